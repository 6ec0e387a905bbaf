import { lookUp } from '../../language/net/collections.js';
import { crossedColumns } from './layering.js';
import type { Diagram } from './picture.js';

/** What can be read, and laid out while a person types. */
const WHOLE = { nodes: 300, crossedColumns: 1500 };
const PART = { nodes: 60, crossedColumns: 400 };

export interface Neighbourhood {
  readonly diagram: Diagram;
  /** The nodes that have edges to nodes that are left out. */
  readonly continued: readonly string[];
}

export function isReadable(diagram: Diagram): boolean {
  return diagram.nodes.length <= WHOLE.nodes && crossedColumns(diagram) <= WHOLE.crossedColumns;
}

/** The nodes nearest to the centres, whichever way the edges point. Without a centre, those nearest to the first. */
export function neighbourhoodOf(whole: Diagram, centres: readonly string[]): Neighbourhood {
  const neighbours = new Map<string, string[]>(whole.nodes.map(({ id }) => [id, []]));
  for (const { from, to } of whole.edges) {
    lookUp(neighbours, from).push(to);
    lookUp(neighbours, to).push(from);
  }
  const found = new Set(centres.filter((id) => neighbours.has(id)));
  if (found.size === 0) found.add(whole.nodes[0].id);
  for (const id of found) {
    if (found.size >= PART.nodes) break;
    for (const neighbour of lookUp(neighbours, id)) found.add(neighbour);
  }
  // Where the edges are many, fewer nodes make as much of a tangle.
  for (let size = PART.nodes; ; size = Math.floor(size * 0.7)) {
    const kept = new Set([...found].slice(0, size));
    const diagram = {
      nodes: whole.nodes.filter(({ id }) => kept.has(id)),
      edges: whole.edges.filter(({ from, to }) => kept.has(from) && kept.has(to)),
    };
    if (crossedColumns(diagram) > PART.crossedColumns) continue;
    return { diagram, continued: [...kept].filter((id) => lookUp(neighbours, id).some((other) => !kept.has(other))) };
  }
}
