import { every, only, type Column, type Row, type SparseMatrix } from '../sparse.js';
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
    const second = partnerOf(first);
    if (!second) return undefined;
    const between = [...first.after];
    // The start and the ends have no numbers to change, so next to them one of the alternatives stays.
    return first.isSynchronizer && second.isSynchronizer
      ? fuse(first, second, between, matrix)
      : keepOne(between, matrix);
  }),
};

/**
 * Not in the print, and so tried after it: rule 1 for an inner choice that rule 3 has already added to the choice
 * around it. Of its alternatives, which now have the same two arcs, one stays.
 */
export const RULE_1_BRANCH: Rule = {
  rule: '1',
  variant: '1-branch',
  title: 'alternatives between the same two places',
  start: atRow((second, matrix) => {
    const [some] = second.before;
    const first = some && only(some.inputs);
    if (!first?.calm || first.lets > 1 || !allLieBetween(second.before, first, second)) return undefined;
    return keepOne([...second.before], matrix);
  }),
};

function allLieBetween(columns: Iterable<Column>, first: Row, second: Row): boolean {
  return every(columns, ({ pinned, inputs, outputs }) => !pinned && only(inputs) === first && only(outputs) === second);
}

function partnerOf(first: Row): Row | undefined {
  const [some] = first.after;
  const second = some && only(some.outputs);
  if (!second || !first.calm || first.afterHash !== second.beforeHash) return undefined;
  const { size } = first.after;
  const numbersFit = first.lets === second.waitsFor && first.lets <= size;
  return numbersFit && second.before.size === size && allLieBetween(first.after, first, second) ? second : undefined;
}

function fuse(first: Row, second: Row, between: readonly Column[], matrix: SparseMatrix): Touched {
  const passage = between.slice(0, first.lets).map(({ script }) => script);
  for (const column of between) matrix.removeColumn(column);
  for (const column of second.after) {
    column.script = [passage, column.script];
    matrix.addInput(column, first);
  }
  first.lets = second.lets;
  matrix.removeRow(second);
  return touched([first, second], between);
}

function keepOne(between: readonly Column[], matrix: SparseMatrix): Touched | undefined {
  const [kept, ...others] = between;
  if (others.length === 0) return undefined;
  for (const column of others) matrix.removeColumn(column);
  matrix.touchColumn(kept);
  return touched([], between);
}
