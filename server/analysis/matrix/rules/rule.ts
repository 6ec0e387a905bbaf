import type { Budget } from '../../budget.js';
import type { Column, Row, SparseMatrix } from '../sparse.js';

/** What a step fused or removed, by the names in the net before it. */
export interface Touched {
  readonly places: readonly string[];
  readonly transitions: readonly string[];
}

/** Applies a rule once, if it fits anywhere. */
export type Apply = () => Touched | undefined;

export interface Rule {
  readonly rule: '1' | '2' | '3' | '4' | '5' | '6';
  readonly variant: string;
  readonly title: string;
  start(matrix: SparseMatrix, budget: Budget): Apply;
}

export function touched(rows: readonly Row[], columns: readonly Column[] = []): Touched {
  return {
    places: rows.map(({ place }) => place.name),
    transitions: columns.map(({ transition }) => transition.name),
  };
}

/** Gives the next row that has changed since it was last given. */
function reader({ changed }: SparseMatrix, budget: Budget): () => Row | undefined {
  let position = 0;
  return () => {
    while (position < changed.length) {
      budget.tick();
      const row = changed[position];
      if (row.changedAt === position++ && !row.removed) return row;
    }
    return undefined;
  };
}

/** A rule that is found from one of its rows. */
export function atRow(apply: (row: Row, matrix: SparseMatrix) => Touched | undefined): Rule['start'] {
  return (matrix, budget) => {
    const next = reader(matrix, budget);
    return () => {
      for (let row = next(); row; row = next()) {
        const result = apply(row, matrix);
        if (result) return result;
      }
      return undefined;
    };
  };
}

/**
 * A rule that adds up all synchronizers with one key. The sum waits for all its transitions or lets all fire on the
 * `all` sides, and keeps the rows' common number on another. Where the key is a hash, `alike` confirms it.
 */
export function addingRows(
  keyOf: (row: Row) => number | Row | Column | undefined,
  all: readonly ('before' | 'after')[],
  alike: (a: Row, b: Row) => boolean = () => true,
): Rule['start'] {
  const keyAt: typeof keyOf = (row) => (row.isSynchronizer && row.calm ? keyOf(row) : undefined);
  return (matrix, budget) => {
    const next = reader(matrix, budget);
    const groups = new Map<unknown, Row[]>();
    const crowded: unknown[] = [];
    let position = 0;
    return () => {
      for (let row = next(); row; row = next()) {
        const key = keyAt(row);
        if (key === undefined) continue;
        const size = groups.get(key)?.push(row);
        if (size === undefined) groups.set(key, [row]);
        else if (size === 2) crowded.push(key);
      }
      while (position < crowded.length) {
        const key = crowded[position++];
        const rows = [...new Set(groups.get(key))].filter((row) => !row.removed && keyAt(row) === key);
        const [first] = rows.sort((a, b) => a.index - b.index);
        // Rows that only share a hash with the first are left to exploration.
        const fitting = rows.filter((row) => row === first || alike(first, row));
        groups.set(key, fitting.length === 1 ? fitting : []);
        if (fitting.length > 1) return addUp(fitting, all, matrix);
      }
      return undefined;
    };
  };
}

function addUp(rows: readonly Row[], all: readonly ('before' | 'after')[], matrix: SparseMatrix): Touched {
  const [sum, ...others] = rows;
  for (const row of others) {
    for (const column of row.before.items) matrix.addOutput(column, sum);
    for (const column of row.after.items) matrix.addInput(column, sum);
    matrix.removeRow(row);
  }
  if (all.includes('before')) sum.waitsFor = sum.before.size;
  if (all.includes('after')) sum.lets = sum.after.size;
  matrix.touchAfter(sum);
  return touched(rows);
}

/** The column's only input, if nothing else can hold it up: it can fire as soon as that row is open. */
export function soleCause(column: Column): Row | undefined {
  const row = column.inputs.only;
  return row && isNeverBlocked(column) ? row : undefined;
}

/** Nothing but its inputs decides whether it can fire: no value, and no output that is still full. */
export function isNeverBlocked({ pinned, outputs }: Column): boolean {
  return !pinned && outputs.items.every(({ calm, place }) => calm || place.kind === 'end');
}
