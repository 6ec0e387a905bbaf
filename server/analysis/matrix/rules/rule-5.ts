import type { Row } from '../sparse.js';
import { addingRows, soleCause, type Rule } from './rule.js';

// The printed sum is no synchronizer, and forgets which transition leads to which. Ours waits for all and lets all
// fire. That is harmless where all the transitions before it follow one and-split, and nothing can hold them up.

export const RULE_5_1: Rule = {
  rule: '5',
  variant: '5-1',
  title: 'and-splits on the branches of one and-split',
  start: addingRows(
    (row) => (row.before.size === 1 && row.after.size > 1 ? splitBefore(row) : undefined),
    ['before', 'after'],
  ),
};

export const RULE_5_2: Rule = {
  rule: '5',
  variant: '5-2',
  title: 'and-joins of the branches of one and-split',
  start: addingRows(
    (row) => (row.before.size > 1 && row.after.size === 1 ? splitBefore(row) : undefined),
    ['before', 'after'],
  ),
};

/** The and-split whose opening is all that the row needs to open. */
function splitBefore(row: Row): Row | undefined {
  if (row.waitsFor !== row.before.size || row.lets !== row.after.size) return undefined;
  const split = soleCause(row.before.items[0]);
  return split?.letsAll && split.lets > 1 && row.before.items.every((column) => soleCause(column) === split)
    ? split
    : undefined;
}
