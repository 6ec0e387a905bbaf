import type { GraphNode } from './nodes.js';

/** Nodes of one shape that could not be fused with each other are only remembered up to this many. */
const MOST_ALIKE = 8;

/** Finds nodes with the same neighbours in constant time, even where a neighbour has thousands of arcs. */
export class Twins<Node extends GraphNode> {
  private readonly byShape = new Map<number, Node[]>();

  /** An earlier node of the same shape that `fits`. If there is none, this node waits to be found in its turn. */
  find(node: Node, fits: (twin: Node) => boolean): Node | undefined {
    const known = this.byShape.get(node.shape);
    if (!known) return void this.byShape.set(node.shape, [node]);
    if (known.length === 1 && known[0] === node) return undefined;
    const others = known.filter((other) => other.alive && other.shape === node.shape && other !== node);
    const twin = others.find(fits);
    if (!twin) this.byShape.set(node.shape, [...others.slice(1 - MOST_ALIKE), node]);
    return twin;
  }
}
