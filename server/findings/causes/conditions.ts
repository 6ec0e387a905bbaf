// Finds and words the conditions that a finding depends on.
import { writes } from '../../../language/net/access.js';
import { allOf, dataIn, type Expr } from '../../../language/net/expression.js';
import { graphOf, type Link } from '../../../language/net/graph.js';
import type { ArcKind, Net, Transition } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import { atArc, atWrite, linksOf, MOST_RELATED, noteAt } from '../cause.js';
import type { Related } from '../finding.js';
import type { History } from '../runs/history.js';
import { sayList, sayName, sayTransition, sayValues, sentence } from '../wording.js';

export interface Guard extends Link {
  readonly side: ArcKind;
  readonly when: Expr;
}

export function guardsOf(transition: Transition, side: ArcKind): Guard[] {
  return linksOf(transition, side).flatMap((link) => (link.arc.when ? [{ ...link, side, when: link.arc.when }] : []));
}

/** The conditions under which work is sent to a place. */
export function guardsInto(net: Net, place: string): Guard[] {
  const { givers } = graphOf(net).place(place);
  return givers.flatMap((link) => (link.arc.when ? [{ ...link, side: 'out' as const, when: link.arc.when }] : []));
}

export function dataOf(guards: readonly Guard[]): string[] {
  return [...new Set(guards.flatMap(({ when }) => dataIn(when)))];
}

/** Those of the data that keep the literal that they start with. */
export function neverWritten(net: Net, data: readonly string[]): string[] {
  const isWritten = (name: string): boolean => net.transitions.some((transition) => writes(transition, name));
  return data.filter(
    (name) => net.data.some((datum) => datum.name === name && datum.initial !== undefined) && !isWritten(name),
  );
}

/** `PayOut needs amount < 1000`. */
export function sayGuard({ transition, side, when }: Guard): string {
  const verb = side === 'in' ? 'needs' : side === 'out' ? 'goes this way when' : 'is held back when';
  return `${sayTransition(transition)} ${verb} ${printExpr(when)}`;
}

export function sayCondition(guards: readonly Guard[]): string {
  return printExpr(allOf(guards.map(({ when }) => when)));
}

export function sayAnyOf(guards: readonly Guard[]): string {
  const conditions = guards.map(({ when }) => printExpr(when));
  return sayList(conditions, 'or');
}

export function noteGuard(guard: Guard): Related {
  return { message: sentence(sayGuard(guard)), anchor: atArc(guard.side, guard, 'when') };
}

/** The values that some data have at the end of the run. */
export function sayValuesOf({ state }: Pick<History, 'state'>, data: readonly string[]): string {
  const values = data.map((datum) => ({ datum, value: state.value(datum) }));
  return sayValues(state.net, values);
}

export function noteWrite(transition: Transition, datum: string): Related {
  return noteAt(atWrite(transition, datum), `${sayTransition(transition)} writes ${sayName(datum)}`);
}

/** The clauses of one kind that speak of these data. */
export function noteClauses(transition: Transition, kind: 'requires' | 'ensures', data?: readonly string[]): Related[] {
  return transition[kind].flatMap((clause, index) => {
    if (data && !dataIn(clause).some((datum) => data.includes(datum))) return [];
    const message = sentence(`${sayTransition(transition)} ${kind} ${printExpr(clause)}`);
    return [{ message, anchor: { kind, transition: transition.name, index } }];
  });
}

/** The writes of these data, and what the step ensures about them. */
export function noteWrites(transition: Transition, data: readonly string[]): Related[] {
  return [...data.map((datum) => noteWrite(transition, datum)), ...noteClauses(transition, 'ensures', data)];
}

/** How these data came by their values: the last writes, what they ensure, and the tests passed since. */
export function noteOrigins(history: History, data: readonly string[]): Related[] {
  const notes: Related[] = [];
  const open = new Set(data);
  for (const { transition, gave } of history.firings.toReversed()) {
    if (open.size === 0 || notes.length >= MOST_RELATED) break;
    const tests = (guard: Guard): boolean => dataIn(guard.when).some((datum) => open.has(datum));
    const passed = guardsOf(transition, 'out').filter(({ arc }) => gave.some(({ place }) => place === arc.place));
    notes.push(...passed.filter(tests).map(noteGuard));
    const written = transition.writes.map(({ datum }) => datum).filter((datum) => open.delete(datum));
    notes.push(...noteWrites(transition, written), ...guardsOf(transition, 'in').filter(tests).map(noteGuard));
  }
  return notes;
}
