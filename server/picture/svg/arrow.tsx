import type { VNode } from 'preact';
import { pointAlong } from '../diagram/plane.js';
import type { PlacedConnection, Connection } from '../picture.js';
import { pathThrough, type Course } from './path.js';

const HEAD_LENGTH = 8;

/** Each points to the right and ends at the origin. */
const HEADS: Record<Connection['kind'], string> = {
  flow: 'M-1 0-8-3.2V3.2Z',
  inhibitor: 'M0 0a4 4 0 0 0-8 0a4 4 0 0 0 8 0Z',
  reset: 'M-1 0-6-3.2V3.2ZM-7 0-12-3.2V3.2Z',
};

export function Arrow({
  kind,
  points,
  isStraight,
  isUpright,
}: Pick<PlacedConnection, 'kind' | 'points'> & Course): VNode {
  if (isUpright) {
    // The mirror image of a level one.
    return (
      <g transform="matrix(0 1 1 0 0 0)">
        <Arrow kind={kind} points={points.map(({ x, y }) => ({ x: y, y: x }))} />
      </g>
    );
  }
  const tip = points[points.length - 1];
  if (isStraight) {
    const base = pointAlong(points.toReversed(), HEAD_LENGTH);
    const degrees = (Math.atan2(tip.y - base.y, tip.x - base.x) * 180) / Math.PI;
    return (
      <>
        <path class="line" d={pathThrough([...points.slice(0, -1), base], { isStraight })} />
        <path class="head" d={HEADS[kind]} transform={`translate(${tip.x} ${tip.y}) rotate(${degrees})`} />
      </>
    );
  }
  const direction = tip.x < points[0].x ? -1 : 1;
  // The line stops behind its head, which lies level.
  const neck = tip.x - direction * HEAD_LENGTH;
  const last = points.length - 1;
  const shaft = points.map(({ x, y }, index) => ({ x: index === last || (x - neck) * direction > 0 ? neck : x, y }));
  return (
    <>
      <path class="line" d={pathThrough(shaft)} />
      <path class="head" d={HEADS[kind]} transform={`translate(${tip.x} ${tip.y}) scale(${direction} 1)`} />
    </>
  );
}
