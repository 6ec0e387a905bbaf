import { h, type VNode } from 'preact';
import { cached } from '../../../language/net/collections.js';
import { lengthOf, pointAlong, type DrawnElement, type Graphic, type Plane } from '../diagram/plane.js';
import { marksOn, type Mark } from '../marks.js';
import type { Point } from '../picture.js';
import { Badge, badgeFor } from './badge.js';
import { badgeKeys, keyOf } from './legend.js';
import { classesOf, withNotes, type Scene } from './scene.js';

const BADGES = [
  ['error', 'fault'],
  ['warning', 'warning'],
  ['waiting', 'waits'],
  ['enabled', 'can be next'],
] as const;

const HALO_GAP = 5;
/** A token on a flow lies this far before the arrow's tip. */
const TOKEN_DISTANCE = 24;

/** A BPMN diagram with marks, and with so many tokens on each element. */
export function diagramScene(plane: Plane, marks: readonly Mark[], tokens: ReadonlyMap<string, number>): Scene {
  const byId = marksOn('node', marks);
  const shown = plane.elements.flatMap(({ id }) => byId.get(id) ?? []);
  // A large diagram is shown smaller, and its signs must still stand out.
  const scale = Math.min(2, Math.max(1.3, plane.width / 1000, plane.height / 600));
  return {
    layout: plane,
    legend: [...(tokens.size > 0 ? [keyOf('token', <Token count={1} />)] : []), ...badgeKeys(shown, BADGES)],
    draw: (wrap) => (
      <g class="bpmn">
        <defs>{plane.markers.map(vnodeOf)}</defs>
        {plane.elements.map((element) => {
          const own = byId.get(element.id) ?? [];
          const description = withNotes(element.description, own);
          const drawn = (
            <g class={classesOf(own, element.points ? 'arc' : 'node', `bpmn-${element.kind}`)}>
              <title>{description}</title>
              {element.points ? (
                <Flow element={element} />
              ) : (
                <Shape element={element} isMarked={own.some(({ kind }) => kind !== 'warning')} />
              )}
            </g>
          );
          return wrap({ on: 'node', id: element.id }, drawn, description);
        })}
        <g class="signs">
          {plane.elements.map((element) => {
            const [badge, count] = [badgeFor(byId.get(element.id) ?? []), tokens.get(element.id)];
            const sign = ({ x, y }: Point, size: number, drawn: VNode): VNode => (
              <g data-on={element.id} transform={`translate(${x} ${y}) scale(${size})`}>
                {drawn}
              </g>
            );
            return [
              badge &&
                sign(
                  badgePoint(element),
                  badge === 'warning' ? 0.85 * scale : scale,
                  <Badge kind={badge} x={0} y={0} />,
                ),
              count && sign(tokenPoint(element), scale, <Token count={count} />),
            ];
          })}
        </g>
      </g>
    ),
  };
}

/** Kept, since a node that is the same object is not compared again. */
const vnodes = new WeakMap<Graphic, VNode>();

function vnodeOf(graphic: Graphic | string): VNode | string {
  if (typeof graphic === 'string') return graphic;
  return cached(vnodes, graphic, () => h(graphic.tag, graphic.attributes, ...graphic.children.map(vnodeOf)));
}

function Shape({ element, isMarked }: { element: DrawnElement; isMarked: boolean }): VNode {
  return (
    <>
      <g>{element.graphics.map(vnodeOf)}</g>
      {isMarked && <Contour element={element} gap={HALO_GAP} class="halo" />}
      <Contour element={element} gap={0} class="target" />
    </>
  );
}

function Contour({ element, gap, ...look }: { element: DrawnElement; gap: number; class: string }): VNode {
  const { kind, x, y } = element;
  const [across, down] = [element.width / 2 + gap, element.height / 2 + gap];
  if (kind === 'event') return <circle cx={x} cy={y} r={across} {...look} />;
  if (kind === 'gateway') {
    const [wide, tall] = [across + gap / 2, down + gap / 2];
    return <path d={`M${x - wide} ${y}L${x} ${y - tall}L${x + wide} ${y}L${x} ${y + tall}Z`} {...look} />;
  }
  const rx = kind === 'activity' ? 10 + gap : gap;
  return <rect x={x - across} y={y - down} width={2 * across} height={2 * down} rx={rx} {...look} />;
}

function Flow({ element: { graphics, points = [], looseEnds = [] } }: { element: DrawnElement }): VNode {
  const line = points.map(({ x, y }) => `${x},${y}`).join(' ');
  return (
    <>
      <g>{graphics.map(vnodeOf)}</g>
      {graphics.length === 0 && <polyline class="stroke-ink" fill="none" stroke-width={2} points={line} />}
      {looseEnds.map(({ x, y }) => (
        <circle class="loose-end" cx={x} cy={y} r={12} />
      ))}
      <polyline class="target" points={line} />
    </>
  );
}

function Token({ count }: { count: number }): VNode {
  return (
    <g class="thread">
      <circle r={count > 1 ? 9 : 7} />
      {count > 1 && <text y={4}>{count}</text>}
    </g>
  );
}

function badgePoint({ kind, x, y, width, height, points, looseEnds }: DrawnElement): Point {
  if (points) return looseEnds?.at(0) ?? { x, y };
  const reach = kind === 'gateway' ? 0.36 : kind === 'event' ? 0.47 : 0.5;
  return { x: x + reach * width, y: y - reach * height };
}

function tokenPoint({ kind, x, y, width, height, points }: DrawnElement): Point {
  if (points) return pointAlong(points.toReversed(), Math.min(TOKEN_DISTANCE, 0.6 * lengthOf(points)));
  const reach = kind === 'gateway' ? 0.3 : kind === 'event' ? 0.4 : 0.5;
  return { x: x - reach * width, y: y - reach * height };
}
