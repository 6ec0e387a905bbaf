import type { PlacedConnection, Point } from '../picture.js';

export type Course = Pick<PlacedConnection, 'isStraight' | 'isUpright'>;

/** Path data for a line that is level or upright at each point, or straight between them. */
export function pathThrough(points: readonly Point[], { isStraight, isUpright }: Course = {}): string {
  const middle = (a: number, b: number): string => ((a + b) / 2).toFixed(1);
  return points
    .map(({ x, y }, index) => {
      if (index === 0) return `M${x} ${y}`;
      const before = points[index - 1];
      if (isStraight || (isUpright ? before.x === x : before.y === y)) return `L${x} ${y}`;
      if (isUpright) return `C${before.x} ${middle(before.y, y)} ${x} ${middle(before.y, y)} ${x} ${y}`;
      return `C${middle(before.x, x)} ${before.y} ${middle(before.x, x)} ${y} ${x} ${y}`;
    })
    .join('');
}
