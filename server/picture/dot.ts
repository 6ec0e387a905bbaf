import { sizeOf } from '../../language/net/bag.js';
import { lookUp } from '../../language/net/collections.js';
import type { Net } from '../../language/net/net.js';
import { dotString } from './dot-string.js';
import { overlayOf, type Overlay } from './marks.js';
import { diagramOf, titleOf } from './net-diagram.js';
import { colourOf, ROLE_COLOURS } from './palette.js';
import { hasCaption, type Connection, type Figure, type Shape } from './picture.js';
import type { TextBlock } from './text.js';

const ROUND = 'shape=circle, width=0.4, fixedsize=true';
const SHAPES: Record<Shape, string> = {
  place: ROUND,
  start: `${ROUND}, penwidth=2.5`,
  end: `${ROUND}, peripheries=2`,
  pool: `${ROUND}, style=dashed`,
  task: 'shape=box',
  subnet: 'shape=box, peripheries=2',
  silent: 'shape=box, width=0.15, fixedsize=true, style=filled, fillcolor=black',
  state: 'shape=ellipse',
};

const ARROWS: Record<Connection['kind'], string[]> = {
  flow: [],
  inhibitor: ['arrowhead=odot', 'style=dashed'],
  reset: ['arrowhead=normalnormal', 'style=dashed'],
};

/** A net for Graphviz, line by line. */
export function* dotOf(net: Net): Generator<string> {
  const { nodes, edges } = diagramOf(net);
  const overlay = overlayOf(net);
  const ids = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  yield `digraph ${dotString(titleOf(net))} {\n`;
  yield '  rankdir=LR;\n  nodesep=0.5;\n  node [fontname=Helvetica, fontsize=11];\n  edge [fontname=Helvetica, fontsize=10];\n';
  for (const node of nodes) yield `  ${lookUp(ids, node.id)} [${nodeAttributes(node, overlay).join(', ')}];\n`;
  for (const { from, to, kind, above, below } of edges) {
    const attributes = [...(above.height + below.height > 0 ? [`label=${textOf(above, below)}`] : []), ...ARROWS[kind]];
    yield `  ${lookUp(ids, from)} -> ${lookUp(ids, to)}${attributes.length > 0 ? ` [${attributes.join(', ')}]` : ''};\n`;
  }
  yield '}\n';
}

function nodeAttributes({ id, shape, text, role }: Figure, { tokens, roles }: Overlay): string[] {
  if (hasCaption(shape)) {
    const count = sizeOf(tokens.get(id) ?? []);
    return [SHAPES[shape], `label="${count === 1 ? '•' : count || ''}"`, `xlabel=${textOf(text)}`];
  }
  const colour = colourOf(role, roles);
  const fill =
    colour === undefined ? ['style=rounded'] : ['style="rounded,filled"', `fillcolor="${ROLE_COLOURS[colour]}33"`];
  return [SHAPES[shape], ...fill, `label=${textOf(text)}`];
}

function textOf(...blocks: readonly TextBlock[]): string {
  return dotString(...blocks.flatMap(({ lines }) => lines.map(({ text }) => text)));
}
