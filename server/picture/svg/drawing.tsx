import type { VNode } from 'preact';
import { printBag } from '../../../language/net/notation.js';
import { marksOn, type Mark, type Overlay } from '../marks.js';
import { colourOf } from '../palette.js';
import {
  CAPTION_GAP,
  hasCaption,
  isRound,
  labelSizeOf,
  type Picture,
  type PlacedConnection,
  type PlacedFigure,
  type Point,
} from '../picture.js';
import { printable } from '../text.js';
import { Arrow } from './arrow.js';
import { Badge, badgeFor } from './badge.js';
import { legendOf } from './legend.js';
import { Lines } from './lines.js';
import { Body, Outline } from './outline.js';
import { classesOf, withNotes, type Scene, type Wrapper } from './scene.js';
import { Tokens } from './tokens.js';

export function netScene(picture: Picture, overlay: Overlay): Scene {
  const draw = (wrap: Wrapper): VNode => <Drawing {...{ picture, overlay, wrap }} />;
  return { layout: picture, legend: legendOf(picture, overlay), draw };
}

interface DrawingProps {
  readonly picture: Picture;
  readonly overlay: Overlay;
  readonly wrap: Wrapper;
}

function Drawing({ picture, overlay, wrap }: DrawingProps): VNode {
  const { topDown = false } = picture;
  const [nodeMarks, edgeMarks] = [marksOn('node', overlay.marks), marksOn('edge', overlay.marks)];
  return (
    <>
      <g>
        {picture.edges.map((edge) => {
          const marks = edgeMarks.get(edge.id) ?? [];
          const description = withNotes(edge.description, marks);
          return wrap({ on: 'edge', id: edge.id }, <Edge {...{ edge, marks, description }} />, description);
        })}
      </g>
      <g>
        {picture.nodes.map((node) => {
          const marks = nodeMarks.get(node.id) ?? [];
          const bag = overlay.tokens.get(node.id) ?? [];
          const holding = bag.length > 0 ? `\nholds ${printable(printBag(bag))}` : '';
          const description = withNotes(node.description + holding, marks);
          return wrap(
            { on: 'node', id: node.id },
            <Node {...{ node, marks, description, overlay, topDown }} />,
            description,
          );
        })}
      </g>
    </>
  );
}

interface Marked {
  readonly marks: readonly Mark[];
  readonly description: string;
}

function Edge({ edge, marks, description }: Marked & { edge: PlacedConnection }): VNode {
  const { kind, label, above, below, isUpright } = edge;
  const { width, height } = labelSizeOf(edge);
  return (
    <g class={classesOf(marks, 'arc', kind)}>
      <title>{description}</title>
      <Arrow {...edge} />
      {height > 0 && (
        <g class="label" transform={`translate(${label.x} ${label.y})`}>
          {isUpright && <rect class="paper" x={-width / 2} y={-height / 2} {...{ width, height }} />}
          <Lines block={above} top={isUpright ? -height / 2 : -2 - above.height} />
          <Lines block={below} top={isUpright ? above.height - height / 2 : 2} />
        </g>
      )}
    </g>
  );
}

interface NodeProps extends Marked {
  readonly node: PlacedFigure;
  readonly overlay: Overlay;
  readonly topDown: boolean;
}

function Node({ node, marks, description, overlay, topDown }: NodeProps): VNode {
  const { id, shape, width, height, text, role, x, y } = node;
  const colour = colourOf(role, overlay.roles);
  const badge = badgeFor(marks);
  return (
    <g
      class={classesOf(marks, 'node', shape, ...(colour === undefined ? [] : [`role-${colour}`]))}
      transform={`translate(${x} ${y})`}
    >
      <title>{description}</title>
      {marks.some(({ kind }) => kind !== 'continued') && <Outline {...{ shape, width, height }} grow={4} look="halo" />}
      <Body {...{ shape, width, height }} />
      {topDown && hasCaption(shape) ? (
        <g class="beside" transform={`translate(${width / 2 + CAPTION_GAP} 0)`}>
          <Lines block={text} top={-text.height / 2} />
        </g>
      ) : (
        <Lines block={text} top={hasCaption(shape) ? height / 2 + CAPTION_GAP : -text.height / 2} />
      )}
      <Tokens bag={overlay.tokens.get(id) ?? []} roles={overlay.roles} />
      {badge && <Badge kind={badge} {...badgeCorner(node, topDown)} />}
    </g>
  );
}

/** Clear of the caption, and of the arcs that come in. */
function badgeCorner({ shape, width, height }: PlacedFigure, topDown: boolean): Point {
  if (topDown && hasCaption(shape)) return { x: -width * 0.55, y: -height * 0.3 };
  return isRound(shape) ? { x: width * 0.3, y: -height * 0.55 } : { x: width / 2, y: -height / 2 };
}
