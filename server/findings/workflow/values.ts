// How the data that a message names came by their values.
import { dataIn, type Expr } from '../../../language/net/expression.js';
import { printExpr } from '../../../language/net/notation.js';
import { MOST_RELATED, noteAt } from '../cause.js';
import { noteWrites, sayValuesOf } from '../causes/conditions.js';
import type { Related } from '../finding.js';
import type { Firing, History } from '../runs/history.js';
import { outlineOf } from './outline.js';

export function dataInAll(conditions: readonly Expr[]): string[] {
  return [...new Set(conditions.flatMap(dataIn))];
}

/** `with damage = 100 `, as the values were just before a firing. Empty without data. */
export function sayValuesBefore(history: History, { index }: Firing, data: readonly string[]): string {
  if (data.length === 0) return '';
  return `with ${sayValuesOf({ state: history.stateAfter(index) }, data)} `;
}

/** The last writes of these data, and the tests of them that the case has met since. */
export function noteValues({ net, firings }: History, data: readonly string[], before = firings.length): Related[] {
  const outline = outlineOf(net);
  const notes: Related[] = [];
  const open = new Set(data);
  for (let index = before - 1; index >= 0 && open.size > 0 && notes.length < MOST_RELATED; index--) {
    const { transition } = firings[index];
    const step = outline.stepOf(transition);
    if (!step) continue;
    notes.push(
      ...noteWrites(
        transition,
        transition.writes.map(({ datum }) => datum).filter((datum) => open.delete(datum)),
      ),
    );
    const block = transition.origin?.branch ?? 0;
    const condition = transition.in.at(0)?.when && step.conditions[block];
    if (condition && dataIn(condition).some((datum) => open.has(datum))) {
      notes.push(noteAt(outline.atCondition(step, block), `${printExpr(condition)} is tested on the way`));
    }
  }
  return notes;
}
