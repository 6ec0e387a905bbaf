import type { Column, Row, SparseMatrix } from '../sparse.js';
import { atRow, isNeverBlocked, touched, type Rule, type Touched } from './rule.js';

/**
 * The transitions around a serial synchronizer become one. The print fuses any two, which makes the first wait for
 * what the second needs. Here either the second can always follow at once, or the first can wait without harm.
 */
export const RULE_2: Rule = {
  rule: '2',
  variant: '2',
  title: 'transitions around a serial synchronizer',
  start: atRow((row, matrix) => {
    const [first, second] = [row.before.only, row.after.only];
    if (!row.isSerial || !first || !second || first.pinned || second.pinned) return undefined;
    const fits =
      (second.inputs.size === 1 && followsAtOnce(first, second)) ||
      (first.outputs.size === 1 && first.inputs.items.every(({ letsAll }) => letsAll));
    return fits ? fuse(row, first, second, matrix) : undefined;
  }),
};

/**
 * Not in the print, and so tried last: rule 2 for a branch whose serial synchronizer rule 6 has already added to an
 * and-split. Without it some nets of properly nested blocks do not reduce.
 */
export const RULE_2_BRANCH: Rule = {
  rule: '2',
  variant: '2-branch',
  title: 'a transition and one branch of the and-split after it',
  start: atRow((row, matrix) => {
    const first = row.before.only;
    if (!first || first.pinned || !isAndSplitOf(first, row)) return undefined;
    for (const second of row.after.items) if (followsAtOnce(first, second)) return fuse(row, first, second, matrix);
    return undefined;
  }),
};

function isAndSplitOf(column: Column, row: Row): boolean {
  return row.before.only === column && row.waitsFor === 1 && row.lets === row.after.size;
}

/** Where both give to one row, it must need both, so that one arc can stand for the two. */
function followsAtOnce(first: Column, second: Column): boolean {
  return (
    second.inputs.items.every((row) => isAndSplitOf(first, row)) &&
    isNeverBlocked(second) &&
    second.outputs.items.every((row) => row.waitsForAll || !first.outputs.has(row))
  );
}

function fuse(row: Row, first: Column, second: Column, matrix: SparseMatrix): Touched {
  for (const output of second.outputs.items) {
    if (!first.outputs.has(output)) matrix.addOutput(first, output);
    else if (--output.waitsFor === 1) matrix.touchAfter(output);
  }
  for (const input of second.inputs.items) {
    if (!first.outputs.has(input) && !first.inputs.has(input)) matrix.addInput(first, input);
    else if (--input.lets === 1) matrix.touchAfter(input);
  }
  const spent = second.inputs.items.filter(({ lets }) => lets === 0);
  first.script = [first.script, second.script];
  matrix.fusions.push({ from: second, into: first });
  matrix.removeColumn(second);
  for (const input of spent) matrix.removeRow(input);
  return touched([row], [first, second]);
}
