import { lookUp } from '../../language/net/collections.js';
import type { Net } from '../../language/net/net.js';
import { spaceColumns, type Column } from './columns.js';
import { layeringOf, type Slot } from './layering.js';
import { diagramOf } from './net-diagram.js';
import { upright } from './orientation.js';
import { labelRoomOf, roomOf, type Diagram, type Picture, type Point, type Size } from './picture.js';
import { portsOf, type End } from './ports.js';

const MARGIN = 20;

/** A net from left to right. Each node of the picture has its name as `id`, and the centre of its shape as `x` and `y`. */
export function layOut(net: Net, previous?: Picture): Picture {
  return arrange(diagramOf(net), previous);
}

/** No edge may lead from a node to itself. */
export function arrange(diagram: Diagram, previous?: Picture): Picture {
  const layering = upright(layeringOf(diagram), diagram, previous);
  const nodes = new Map(diagram.nodes.map((node, index) => [node.id, { node, at: layering.nodes[index] }]));

  const widths = new Map<number, number>();
  let [top, bottom] = [Infinity, -Infinity];
  const occupy = ({ column, y }: Slot, { width, height }: Size): void => {
    if (width > 0) widths.set(column, Math.max(widths.get(column) ?? 0, width));
    top = Math.min(top, y - height / 2);
    bottom = Math.max(bottom, y + height / 2);
  };
  for (const { node, at } of nodes.values()) occupy(at, roomOf(node));
  const nodeColumns = new Set(widths.keys());
  layering.edges.forEach(({ passes, label }, index) => {
    occupy(label, labelRoomOf(diagram.edges[index]));
    for (const slot of passes) occupy(slot, { width: 0, height: 0 });
  });

  const routes = diagram.edges.map(({ from, to }, index) => {
    const [source, target] = [lookUp(nodes, from), lookUp(nodes, to)];
    // A line goes straight through a column that holds nothing.
    const passes = layering.edges[index].passes.filter(({ column }) => widths.has(column));
    const first: End = { ...source, towards: passes.at(0) ?? target.at };
    const last: End = { ...target, towards: passes.at(-1) ?? source.at };
    return { first, last, slots: [source.at, ...passes, target.at] };
  });
  const columns = spaceColumns(
    widths,
    nodeColumns,
    routes.map(({ slots }) => slots),
  );
  const ports = portsOf(routes.flatMap(({ first, last }) => [first, last]));

  const place = ({ x, y }: Point): Point => ({ x: tenths(x + MARGIN), y: tenths(y - top + MARGIN) });
  const centreOf = ({ column, y }: Slot): Point => {
    const { left, right } = lookUp(columns, column);
    return { x: (left + right) / 2, y };
  };
  const portOf = (end: End): Point => {
    const [centre, port] = [centreOf(end.at), lookUp(ports, end)];
    return { x: centre.x + port.x, y: centre.y + port.y };
  };
  return {
    width: Math.ceil(([...columns.values()].at(-1)?.right ?? 0) + 2 * MARGIN),
    height: Math.ceil(Math.max(0, bottom - top) + 2 * MARGIN),
    nodes: [...nodes.values()].map(({ node, at }) => ({ ...node, ...place(centreOf(at)) })),
    edges: diagram.edges.map((edge, index) => {
      const { first, last, slots } = routes[index];
      const points = pointsAlong(slots, portOf(first), portOf(last), columns);
      const { label } = layering.edges[index];
      return {
        ...edge,
        points: points.map(place),
        label: place(columns.has(label.column) ? centreOf(label) : points[0]),
      };
    }),
  };
}

/** Where a line leaves and enters each column on its way. */
function pointsAlong(slots: readonly Slot[], start: Point, end: Point, columns: ReadonlyMap<number, Column>): Point[] {
  const heights = [start.y, ...slots.slice(1, -1).map(({ y }) => y), end.y];
  const points = [start];
  for (let index = 1; index < slots.length; index++) {
    const [from, to] = [lookUp(columns, slots[index - 1].column), lookUp(columns, slots[index].column)];
    const forwards = from.left <= to.left;
    points.push({ x: forwards ? from.right : from.left, y: heights[index - 1] });
    points.push({ x: forwards ? to.left : to.right, y: heights[index] });
  }
  points.push(end);
  return points.filter(({ y }, index) => y !== points[index - 1]?.y || y !== points[index + 1]?.y);
}

function tenths(length: number): number {
  return Math.round(length * 10) / 10;
}
