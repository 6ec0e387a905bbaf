import { CAPTION_GAP, hasCaption, labelSizeOf, type Picture } from '../../../server/picture/picture.js';

interface Box {
  owner: string;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

const boxAt = (owner: string, x: number, top: number, { width, height }: { width: number; height: number }): Box[] =>
  width > 0 ? [{ owner, left: x - width / 2, right: x + width / 2, top, bottom: top + height }] : [];

const overlap = (a: Box, b: Box) =>
  Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0.5 &&
  Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.5;

/** Shapes and texts that lie on each other, outside the picture, or on the way of another's line. */
export function faultsOf({ nodes, edges, width, height, topDown }: Picture, { lines = true } = {}): string[] {
  const captionOf = ({ id, x, y, text, ...shape }: Picture['nodes'][number]) =>
    topDown
      ? boxAt(`caption of ${id}`, x + shape.width / 2 + CAPTION_GAP + text.width / 2, y - text.height / 2, text)
      : boxAt(`caption of ${id}`, x, y + shape.height / 2 + CAPTION_GAP, text);
  const boxes = [
    ...nodes.flatMap((node) => [
      ...boxAt(node.id, node.x, node.y - node.height / 2, node),
      ...(hasCaption(node.shape) ? captionOf(node) : []),
    ]),
    ...edges.flatMap((edge) => {
      const { id, label, above, below } = edge;
      return topDown
        ? boxAt(id, label.x, label.y - labelSizeOf(edge).height / 2, labelSizeOf(edge))
        : [...boxAt(id, label.x, label.y - 2 - above.height, above), ...boxAt(id, label.x, label.y + 2, below)];
    }),
  ];
  const faults = boxes.flatMap((a, index) => [
    ...(a.left >= 0 && a.top >= 0 && a.right <= width && a.bottom <= height ? [] : [`${a.owner} is cut off`]),
    ...boxes.slice(index + 1).flatMap((b) => (overlap(a, b) ? `${a.owner} lies on ${b.owner}` : [])),
  ]);
  for (const { id, from, to, points } of lines ? edges : []) {
    points.slice(1).forEach((point, index) => {
      const [xs, ys] = [
        [point.x, points[index].x],
        [point.y, points[index].y],
      ];
      const way = {
        owner: id,
        left: Math.min(...xs) - (topDown ? 0.5 : 0),
        right: Math.max(...xs) + (topDown ? 0.5 : 0),
        top: Math.min(...ys) - (topDown ? 0 : 0.5),
        bottom: Math.max(...ys) + (topDown ? 0 : 0.5),
      };
      for (const box of boxes)
        if (![from, to, topDown && id].includes(box.owner) && overlap(way, box))
          faults.push(`${id} crosses ${box.owner}`);
    });
  }
  return faults;
}
