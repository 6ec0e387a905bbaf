import { arrange } from './layout.js';
import {
  labelSizeOf,
  type Connection,
  type Diagram,
  type Figure,
  type Picture,
  type Point,
  type Size,
} from './picture.js';
import { blockOf } from './text.js';

const mirrored = ({ x, y }: Point): Point => ({ x: y, y: x });
const turned = ({ width, height }: Size): Size => ({ width: height, height: width });

/**
 * A diagram from the top down: the mirror image of its layout from left to right, for which each box and text is turned
 * on its side. A caption then stands to the right of its shape, and a label on its line.
 */
export function arrangeTopDown(diagram: Diagram, previous?: Picture): Picture {
  const lying = arrange(
    { nodes: diagram.nodes.map(lyingFigure), edges: diagram.edges.map(lyingConnection) },
    previous && { ...previous, nodes: previous.nodes.map((node) => ({ ...node, ...mirrored(node) })) },
  );
  return {
    ...turned(lying),
    topDown: true,
    nodes: lying.nodes.map((node, index) => ({ ...diagram.nodes[index], ...turned(node), ...mirrored(node) })),
    edges: lying.edges.map(({ points, label }, index) => ({
      ...diagram.edges[index],
      points: points.map(mirrored),
      label: mirrored(label),
      isUpright: true,
    })),
  };
}

/** A bar lies across the flow, whichever way that runs. */
function lyingFigure(node: Figure): Figure {
  return { ...node, ...(node.shape !== 'silent' && turned(node)), text: { ...node.text, ...turned(node.text) } };
}

/** With half of the label on each side of the line. */
function lyingConnection(edge: Connection): Connection {
  const { width, height } = turned(labelSizeOf(edge));
  return { ...edge, above: { lines: [], width, height: height / 2 }, below: blockOf([]) };
}
