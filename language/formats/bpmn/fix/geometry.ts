import type { Bounds, Point } from '../../../geometry.js';

export type Line = readonly Point[];
export type Segment = readonly [Point, Point];

/** Editors leave fractions in coordinates, so what differs by less counts as level. */
const LEVEL = 1.5;

export const isLevel = (a: number, b: number): boolean => Math.abs(a - b) < LEVEL;
export const centreOf = ({ x, y, width, height }: Bounds): Point => ({ x: x + width / 2, y: y + height / 2 });
export const segmentsOf = (line: Line): Segment[] => line.slice(1).map((point, index) => [line[index], point]);

export function boxAround({ x, y }: Point, size: number): Bounds {
  return { x: x - size / 2, y: y - size / 2, width: size, height: size };
}

export function boxOf([a, b]: Segment): Bounds {
  return { x: Math.min(a.x, b.x), y: Math.min(a.y, b.y), width: Math.abs(a.x - b.x), height: Math.abs(a.y - b.y) };
}

export function grown({ x, y, width, height }: Bounds, by: number): Bounds {
  return { x: x - by, y: y - by, width: width + 2 * by, height: height + 2 * by };
}

export function overlaps(a: Bounds, b: Bounds): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

export function contains(outer: Bounds, { x, y, width, height }: Bounds): boolean {
  return outer.x <= x && outer.y <= y && x + width <= outer.x + outer.width && y + height <= outer.y + outer.height;
}

/** 0 for a point inside. */
export function distanceTo({ x, y, width, height }: Bounds, point: Point): number {
  return Math.hypot(Math.max(x - point.x, 0, point.x - x - width), Math.max(y - point.y, 0, point.y - y - height));
}

/** The length of the shortest way with right angles from one box to another. */
export function gap(a: Bounds, b: Bounds): number {
  return (
    Math.max(a.x - b.x - b.width, 0, b.x - a.x - a.width) + Math.max(a.y - b.y - b.height, 0, b.y - a.y - a.height)
  );
}

/** The middles of the four sides, which are also the corners of a gateway. */
export function portsOf(box: Bounds): Point[] {
  const { x, y } = centreOf(box);
  return [
    { x: box.x + box.width, y },
    { x: box.x, y },
    { x, y: box.y },
    { x, y: box.y + box.height },
  ];
}

/** Without the points that lie on a straight line with their neighbours. */
export function simplified(line: Line): Point[] {
  const kept: Point[] = [];
  for (const point of line) {
    const isStraight = (a: Point, b: Point): boolean =>
      (isLevel(a.x, b.x) && isLevel(b.x, point.x)) || (isLevel(a.y, b.y) && isLevel(b.y, point.y));
    while (kept.length > 1 && isStraight(kept[kept.length - 2], kept[kept.length - 1])) kept.pop();
    kept.push(point);
  }
  return kept;
}
