import { lookUp } from '../../../language/net/graph.js';
import type { Budget } from '../budget.js';
import type { Column, Row } from './sparse.js';

/** What happens only if a certain transition wins a choice. The root is the whole net. */
interface Branch {
  readonly depth: number;
  readonly choice?: Row;
}

type BranchOf = (node: Row | Column) => Branch;

const ROOT: Branch = { depth: 0 };

/**
 * Marks the rows that no run brings more transitions than they wait for. That holds where there are no more, or where
 * they lie on branches of earlier choices that let only so many through. `nodes` are in the order of the flow.
 */
export function markCalmRows(nodes: readonly (Row | Column)[], budget: Budget): void {
  // Most of a net lies within no choice, and needs no entry.
  const branches = new Map<Row | Column, Branch>();
  const branchOf: BranchOf = (node) => branches.get(node) ?? ROOT;
  for (const node of nodes) {
    budget.tick();
    let branch: Branch;
    if ('inputs' in node) branch = innermostBranch(node, branchOf);
    else if (node.before.size < 2) {
      node.calm = true;
      branch = node.before.only ? branchOf(node.before.only) : ROOT;
    } else {
      const { most, within } = mostTogether(node.before.items, branchOf, budget);
      node.calm = most <= node.waitsFor;
      branch = within;
    }
    if (branch !== ROOT) branches.set(node, branch);
  }
}

/** Any input would be right. Rivals must pick the same one to be seen as rivals, hence the order of rows. */
function innermostBranch(column: Column, branchOf: BranchOf): Branch {
  let innermost = ROOT;
  let index = Infinity;
  for (const row of column.inputs.items) {
    const within = branchOf(row);
    const branch = row.calm && !row.letsAll ? { depth: within.depth + 1, choice: row } : within;
    if (branch.depth > innermost.depth || (branch.depth === innermost.depth && row.index < index)) {
      innermost = branch;
      index = row.index;
    }
  }
  return innermost;
}

/** How many of the columns can fire in one run at most, and the innermost branch that holds them all. */
function mostTogether(
  columns: readonly Column[],
  branchOf: BranchOf,
  budget: Budget,
): { most: number; within: Branch } {
  const first = branchOf(columns[0]);
  if (columns.every((column) => branchOf(column) === first)) return { most: columns.length, within: first };
  const levels = new Map<number, Map<Branch, number>>();
  let depth = 0;
  const add = (branch: Branch, count: number): void => {
    const level = levels.get(branch.depth) ?? new Map<Branch, number>();
    levels.set(branch.depth, level.set(branch, (level.get(branch) ?? 0) + count));
    depth = Math.max(depth, branch.depth);
  };
  for (const column of columns) add(branchOf(column), 1);
  for (; ; depth--) {
    budget.tick();
    const level = lookUp(levels, depth);
    if (levels.size === 1 && level.size === 1) for (const [within, most] of level) return { most, within };
    levels.delete(depth);
    const rivals = new Map<Row, number[]>();
    for (const [{ choice }, count] of level) {
      if (choice && !rivals.get(choice)?.push(count)) rivals.set(choice, [count]);
    }
    for (const [row, counts] of rivals) {
      for (const count of counts.sort((a, b) => b - a).slice(0, row.lets)) add(branchOf(row), count);
    }
  }
}
