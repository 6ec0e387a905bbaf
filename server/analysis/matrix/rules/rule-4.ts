import { addingRows, type Rule } from './rule.js';

/** Splits `({ti}, T2, (1, b))` into the same transitions become `(T1, T2, (a, b))`. */
export const RULE_4_1: Rule = {
  rule: '4',
  variant: '4-1',
  title: 'splits into the same transitions',
  start: addingRows(
    (row) => (row.before.size === 1 && row.waitsFor === 1 && row.after.size > 1 ? row.afterHash + row.lets : undefined),
    ['before'],
    (a, b) => a.lets === b.lets && a.after.equals(b.after),
  ),
};

/** Joins `(T1, {ti}, (a, 1))` of the same transitions become `(T1, T2, (a, b))`, if no more than `a` of T1 can come. */
export const RULE_4_2: Rule = {
  rule: '4',
  variant: '4-2',
  title: 'joins of the same transitions',
  start: addingRows(
    (row) =>
      row.after.size === 1 && row.lets === 1 && row.before.size > 1 ? row.beforeHash + row.waitsFor : undefined,
    ['after'],
    (a, b) => a.waitsFor === b.waitsFor && a.before.equals(b.before),
  ),
};
