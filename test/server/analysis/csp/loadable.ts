import { expect } from 'vitest';
import { Budget } from '../../../../server/analysis/budget.js';
import { name } from '../../../../server/analysis/csp/build.js';
import { printScript } from '../../../../server/analysis/csp/print.js';
import { membersOf } from '../../../../server/analysis/csp/semantics/events.js';
import { Interpreter } from '../../../../server/analysis/csp/semantics/interpreter.js';
import type { Script } from '../../../../server/analysis/csp/terms.js';
import { parseScript } from './parse.js';
import { assertWellTyped } from './types.js';

/** That the printed text has the same terms, and that they are well typed. */
export function assertPrintsFaithfully(script: Script): void {
  const parsed = parseScript([...printScript(script)].join(''));
  expect(JSON.stringify(parsed, sortedKeys)).toBe(
    JSON.stringify(
      script.filter(({ kind }) => kind !== 'comment'),
      sortedKeys,
    ),
  );
  assertWellTyped(parsed);
}

const sortedKeys = (_, value) =>
  value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** FDR compiles each sequential process on its own: it must be finite, and keep within its channels' types. */
export function assertCompiles(script: Script): void {
  const interpreter = new Interpreter(script, new Budget({ seconds: 60, megabytes: 300 }));
  for (const declaration of script) {
    if (declaration.kind !== 'definition' || !/^(ACT_.*|PART|DIO|GL_.*)$/.test(declaration.name)) continue;
    const states = new Set([
      interpreter.state(declaration.name === 'PART' ? declaration.body : name(declaration.name)),
    ]);
    for (const state of states) {
      for (const event of membersOf(state.initials)) for (const next of state.after(event)) states.add(next);
      for (const { to } of state.internal()) states.add(to);
    }
  }
}
