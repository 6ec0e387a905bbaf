import type { Column, Row, SparseMatrix } from '../sparse.js';
import { atRow, touched, type Rule, type Touched } from './rule.js';

/**
 * `(T1, T, (a, b))` and `(T, T2, (b, c))` become `(T1, T2, (a, c))`. Beyond the print: T has no other arc, which
 * would be lost with its columns; T has b members to fire; and the first row opens only once, as T fires only once.
 */
export const RULE_1: Rule = {
  rule: '1',
  variant: '1',
  title: 'synchronizers in series whose numbers fit',
  start: atRow((first, matrix) => {
    const second = first.after.items.at(0)?.outputs.only;
    if (!second || !first.calm || first.afterHash !== second.beforeHash) return undefined;
    const { size, items } = first.after;
    if (first.lets !== second.waitsFor || first.lets > size || second.before.size !== size) return undefined;
    if (!items.every((column) => isPassage(column) && column.outputs.only === second)) return undefined;
    // The start and the ends have no numbers to change, so next to them one of the alternatives stays.
    return first.isSynchronizer && second.isSynchronizer ? fuse(first, second, matrix) : keepOneOfEach(second, matrix);
  }),
};

/**
 * Not in the print, and so tried after it: rule 1 for some of a choice's alternatives, as where rule 3 has added an
 * inner choice to the one around it. Of those that have the same two arcs, one stays.
 */
export const RULE_1_BRANCH: Rule = {
  rule: '1',
  variant: '1-branch',
  title: 'alternatives between the same two places',
  start: atRow(keepOneOfEach),
};

function isPassage({ pinned, inputs, outputs }: Column): boolean {
  return !pinned && inputs.size === 1 && outputs.size === 1;
}

function fuse(first: Row, second: Row, matrix: SparseMatrix): Touched {
  const between = [...first.after.items];
  const passage = between.slice(0, first.lets).map(({ script }) => script);
  for (const column of between) matrix.removeColumn(column);
  for (const column of second.after.items) {
    column.script = [passage, column.script];
    matrix.addInput(column, first);
  }
  first.lets = second.lets;
  matrix.removeRow(second);
  return touched([first, second], between);
}

function keepOneOfEach(second: Row, matrix: SparseMatrix): Touched | undefined {
  const kept = new Map<Row, Column>();
  const alternatives = new Set<Column>();
  for (const column of second.before.items.filter(isPassage)) {
    const [choice] = column.inputs.items;
    const twin = kept.get(choice);
    if (!twin && choice.calm && choice.lets === 1) kept.set(choice, column);
    if (!twin) continue;
    alternatives.add(twin).add(column);
    matrix.fusions.push({ from: column, into: twin });
    matrix.removeColumn(column);
    matrix.touchColumn(twin);
  }
  return alternatives.size > 0 ? touched([], [...alternatives]) : undefined;
}
