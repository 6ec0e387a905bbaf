import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import { lookUp } from '../../language/net/collections.js';
import { labelRoomOf, roomOf, type Diagram } from './picture.js';
import { ranksOf } from './ranks.js';

/** Columns are told apart and ordered by their numbers, which say nothing of their width. */
export interface Slot {
  readonly column: number;
  readonly y: number;
}

/** Where each node lies, and where each edge passes between its two nodes. Both are in the diagram's order. */
export interface Layering {
  readonly nodes: readonly Slot[];
  readonly edges: readonly { readonly passes: readonly Slot[]; readonly label: Slot }[];
}

const NODE_GAP = 18;
const EDGE_GAP = 12;

/** Dagre recurses along paths, and its time grows with the number of columns that edges cross. */
const DAGRE_LIMITS = { nodes: 700, crossedColumns: 5000 };

export function layeringOf(diagram: Diagram): Layering {
  const ranks = ranksOf(diagram);
  const fits =
    diagram.nodes.length <= DAGRE_LIMITS.nodes && crossedColumns(diagram, ranks) <= DAGRE_LIMITS.crossedColumns;
  return fits && diagram.nodes.length > 0 ? layeredByDagre(diagram, ranks) : stacked(diagram, ranks);
}

/** A measure of how much work a diagram's layout is, and of how tangled it will look. */
export function crossedColumns(diagram: Diagram, ranks = ranksOf(diagram)): number {
  return diagram.edges.reduce(
    (sum, { from, to }) => sum + Math.max(1, Math.abs(lookUp(ranks, from) - lookUp(ranks, to))),
    0,
  );
}

function layeredByDagre({ nodes, edges }: Diagram, ranks: ReadonlyMap<string, number>): Layering {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', nodesep: NODE_GAP, edgesep: EDGE_GAP });
  // Dagre keys objects by node, so it gets numbers and never a name.
  const indices = new Map(nodes.map(({ id }, index) => [id, index]));
  const boxes = nodes.map((node): NodeLabel => ({ ...roomOf(node) }));
  boxes.forEach((box, index) => graph.setNode(`n${index}`, box));

  const routes = edges.map((edge, index) => {
    const [from, to] = [lookUp(indices, edge.from), lookUp(indices, edge.to)];
    const backwards = (lookUp(ranks, edge.from) - lookUp(ranks, edge.to) || from - to) > 0;
    const route: EdgeLabel = { ...labelRoomOf(edge), labelpos: 'c', weight: edge.aside || backwards ? 1 : 3 };
    graph.setEdge(`n${backwards ? to : from}`, `n${backwards ? from : to}`, route, `e${index}`);
    return { route, backwards };
  });
  layout(graph);

  const slotOf = ({ x = 0, y = 0 }: { x?: number; y?: number }): Slot => ({ column: Math.round(x), y });
  return {
    nodes: boxes.map(slotOf),
    edges: routes.map(({ route, backwards }) => {
      const passes = (route.points ?? []).slice(1, -1).map(slotOf);
      return {
        passes: backwards ? passes.reverse() : passes,
        label: route.x === undefined ? passes[0] : slotOf(route),
      };
    }),
  };
}

/** For what is too large for dagre: linear time, no text on other text, and no care for crossings. */
function stacked({ nodes, edges }: Diagram, ranks: ReadonlyMap<string, number>): Layering {
  const filled = new Map<number, number>();
  const take = (column: number, height: number): Slot => {
    const top = filled.get(column) ?? 0;
    filled.set(column, top + height + NODE_GAP);
    return { column, y: top + height / 2 };
  };
  const centred = ({ column, y }: Slot): Slot => ({ column, y: y - lookUp(filled, column) / 2 });
  const nodeSlots = nodes.map((node) => take(2 * lookUp(ranks, node.id), roomOf(node).height));
  const labelSlots = edges.map((edge) => {
    const [from, to] = [lookUp(ranks, edge.from), lookUp(ranks, edge.to)];
    return take(2 * from + (to < from ? -1 : 1), labelRoomOf(edge).height);
  });
  return {
    nodes: nodeSlots.map(centred),
    edges: labelSlots.map(centred).map((label) => ({ passes: [label], label })),
  };
}
