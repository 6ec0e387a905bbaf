import { lookUp } from '../../language/net/collections.js';
import { flowOrderOf, type Graph } from './flow-order.js';

/** How far along the flow each node lies: the longest path to it, without the edges that close a loop. */
export function ranksOf(diagram: Graph): Map<string, number> {
  const successors = new Map<string, string[]>(diagram.nodes.map(({ id }) => [id, []]));
  const inFlow = new Set<string>();
  for (const { from, to, aside } of diagram.edges) {
    if (aside) continue;
    lookUp(successors, from).push(to);
    inFlow.add(from).add(to);
  }

  const ranks = new Map<string, number>();
  const least = new Map<string, number>();
  for (const id of flowOrderOf(diagram)) {
    const rank = least.get(id) ?? 0;
    ranks.set(id, rank);
    for (const next of lookUp(successors, id)) least.set(next, Math.max(least.get(next) ?? 0, rank + 1));
  }

  // A pool gets the mean rank of the transitions that use it.
  const neighbours = new Map<string, number[]>([...ranks.keys()].filter((id) => !inFlow.has(id)).map((id) => [id, []]));
  for (const { from, to } of diagram.edges) {
    neighbours.get(from)?.push(lookUp(ranks, to));
    neighbours.get(to)?.push(lookUp(ranks, from));
  }
  for (const [id, around] of neighbours) {
    if (around.length > 0) ranks.set(id, Math.floor(around.reduce((sum, rank) => sum + rank) / around.length));
  }
  return ranks;
}
