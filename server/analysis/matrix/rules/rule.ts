import { lookUp } from '../../../../language/net/graph.js';
import type { Budget } from '../../budget.js';
import { Line } from '../line.js';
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
      const row = changed[position++];
      if (!row) continue;
      budget.tick();
      return row;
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
    const groups = new Map<unknown, Line<Row>>();
    const crowded: unknown[] = [];
    let position = 0;
    const enter = (row: Row): void => {
      const key = keyAt(row);
      if (key === undefined) return;
      let group = groups.get(key);
      if (!group) groups.set(key, (group = new Line()));
      if (group.has(row)) return;
      group.add(row);
      if (group.size === 2) crowded.push(key);
    };
    const take = (key: unknown): Row[] => {
      const rows = lookUp(groups, key).items.filter((row) => !row.removed && keyAt(row) === key);
      groups.delete(key);
      // Rows that only share a hash with the first are left to exploration.
      return rows.filter((row) => alike(rows[0], row));
    };
    return () => {
      for (let row = next(); row; row = next()) enter(row);
      while (position < crowded.length) {
        const rows = take(crowded[position++]);
        if (rows.length > 1) return addUp(rows, all, matrix);
        rows.forEach(enter);
      }
      return undefined;
    };
  };
}

function addUp(rows: readonly Row[], all: readonly ('before' | 'after')[], matrix: SparseMatrix): Touched {
  const sum = rows.reduce((first, row) => (row.index < first.index ? row : first));
  for (const row of rows) {
    if (row === sum) continue;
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
