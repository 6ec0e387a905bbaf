import type { Column, Row, SparseMatrix } from '../sparse.js';
import { atRow, soleCause, touched, type Rule } from './rule.js';

/** A column with just -1 and 1 goes, and its two rows become one, where it alone feeds the second. */
export const RULE_3: Rule = {
  rule: '3',
  variant: '3',
  title: 'places around a transition that only passes the case on',
  start: atRow((second, matrix) => {
    const column = second.before.only;
    const first = column && column.inputs.only;
    if (!column || !first || column.pinned || column.outputs.size > 1) return undefined;
    if (!first.calm || first.waitsFor * second.waitsFor * second.lets > 1) return undefined;
    if (!(second.isSynchronizer ? keepsTheChoice(first, second) : mayBecomeEnd(first))) return undefined;
    const result = touched([first, second], [column]);
    fuse(first, column, second, matrix);
    return result;
  }),
};

/** What the print leaves out: the transitions after the second row must be able to stand in for the one that goes. */
function keepsTheChoice(first: Row, second: Row): boolean {
  // Two of them would otherwise share what was one transition's turn.
  if (first.lets > 1 && second.after.size > 1) return false;
  if (first.letsAll) return true;
  // Taking the removed transition was a decision, and one that may have led to a join that never gets its rest.
  const canGoOn = second.after.items.some(soleCause);
  return canGoOn && second.after.items.every((next) => !first.after.has(next));
}

function mayBecomeEnd(row: Row): boolean {
  return row.isSynchronizer && row.lets === 1 && row.after.size === 1;
}

function fuse(first: Row, column: Column, second: Row, matrix: SparseMatrix): void {
  for (const next of second.after.items) {
    next.script = [column.script, next.script];
    if (first.after.has(next)) first.lets--;
    else matrix.addInput(next, first);
  }
  if (!second.isSynchronizer) [first.place, first.index] = [second.place, second.index];
  matrix.removeColumn(column);
  matrix.removeRow(second);
}
