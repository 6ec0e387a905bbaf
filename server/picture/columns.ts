import { lookUp } from '../../language/net/collections.js';
import type { Slot } from './layering.js';

export interface Column {
  readonly left: number;
  readonly right: number;
}

/** Between two columns, level lines need the least room and steep ones the most. */
const GAP = { least: 13, withoutLabel: 30, most: 110, perRise: 0.3 };

/** Sets the columns side by side. Lines bend only in the gaps, where no text is. */
export function spaceColumns(
  widths: ReadonlyMap<number, number>,
  nodeColumns: ReadonlySet<number>,
  routes: readonly (readonly Slot[])[],
): Map<number, Column> {
  const rises = new Map<number, number>();
  for (const route of routes) {
    for (let index = 1; index < route.length; index++) {
      const [a, b] = [route[index - 1], route[index]];
      const column = Math.max(a.column, b.column);
      rises.set(column, Math.max(rises.get(column) ?? 0, Math.abs(a.y - b.y)));
    }
  }
  const columns = new Map<number, Column>();
  let previous: number | undefined;
  for (const column of [...widths.keys()].sort((a, b) => a - b)) {
    let left = 0;
    if (previous !== undefined) {
      const least = nodeColumns.has(previous) && nodeColumns.has(column) ? GAP.withoutLabel : GAP.least;
      left = lookUp(columns, previous).right + Math.min(GAP.most, least + GAP.perRise * (rises.get(column) ?? 0));
    }
    columns.set(column, { left, right: left + lookUp(widths, column) });
    previous = column;
  }
  return columns;
}
