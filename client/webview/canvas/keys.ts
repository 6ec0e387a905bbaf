import type { Picture, PlacedFigure, Point } from '../../../server/picture/picture.js';

export const ARROWS = new Map<string, Point>([
  ['ArrowLeft', { x: -1, y: 0 }],
  ['ArrowRight', { x: 1, y: 0 }],
  ['ArrowUp', { x: 0, y: -1 }],
  ['ArrowDown', { x: 0, y: 1 }],
]);

/** Left and right follow an arc where there is one. Up and down go to the nearest node that way. */
export function nodeTowards(
  { nodes, edges }: Picture,
  origin: PlacedFigure,
  direction: Point,
): PlacedFigure | undefined {
  const ahead = (node: Point): number => (node.x - origin.x) * direction.x + (node.y - origin.y) * direction.y;
  const aside = (node: Point): number =>
    Math.abs((node.x - origin.x) * direction.y + (node.y - origin.y) * direction.x);
  const distance = (node: Point): number => ahead(node) + (direction.x === 0 ? 1000 : 2) * aside(node);
  const joined = new Set(edges.flatMap(({ from, to }) => (from === origin.id ? [to] : to === origin.id ? [from] : [])));
  const candidates = nodes.filter((node) => ahead(node) > 1).sort((a, b) => distance(a) - distance(b));
  return (direction.x === 0 ? undefined : candidates.find(({ id }) => joined.has(id))) ?? candidates.at(0);
}
