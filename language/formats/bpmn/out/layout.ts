import { distinctBy, listsBy, lookUp } from '../../../net/collections.js';
import type { Bounds, Point } from '../../../geometry.js';
import { Axis } from './axis.js';
import type { ExportedDiagram, Flow, Shape } from './diagram.js';
import { headingOf, Router, type Area, type GridPoint, type Terminal } from './routes.js';

export interface BpmnLayout {
  readonly pool: Bounds;
  readonly lanes: readonly Bounds[];
  readonly shapes: ReadonlyMap<Shape, { readonly bounds: Bounds; readonly label?: Bounds }>;
  readonly flows: ReadonlyMap<Flow, { readonly waypoints: readonly Point[]; readonly label?: Bounds }>;
}

/** Lane, track, and how many borders of subprocesses above or below that track. Rows stand in this order. */
type Row = readonly [lane: number, track: number, border: number];

const ORIGIN = { x: 160, y: 80 };
/** The strips that have the names of the pool and of a lane. */
const NAME_STRIP = 30;
const SIZES = { activity: [100, 80], event: [36, 36], gateway: [50, 50], subprocess: [0, 0] };
export const LABEL = { width: 90, lineHeight: 14, charactersInLine: 15 };
const [ROW_HEIGHT, BOUNDARY_ROW_HEIGHT] = [80, 60];

export function layOut({ shapes, flows, lanes }: ExportedDiagram): BpmnLayout {
  const { rows, cellOf, areas } = gridOf(shapes);
  const plain = shapes.filter(({ kind }) => kind !== 'subprocess');
  const router = new Router(plain.map(cellOf), [...areas.values()], 2 * rows.length);
  const xs = new Axis(columnWidths(shapes));
  const ys = new Axis(rows.map(([, , border]) => (border === 0 ? ROW_HEIGHT : border > 0 ? BOUNDARY_ROW_HEIGHT : 0)));

  const routes = flows.map((flow) => {
    const { source, target } = flow;
    const exit = { ...cellOf(source), x: areas.get(source)?.to.x ?? cellOf(source).x };
    const corners = router.route({
      source: terminalOf(source, exit, source.host ? ['upright'] : ['level', 'upright']),
      target: terminalOf(target, cellOf(target), target.kind === 'event' ? ['level'] : ['level', 'upright']),
      within: ancestorsOf(source).map((parent) => lookUp(areas, parent)),
    });
    const slots = corners.slice(1).map((to, index) => {
      const from = corners[index];
      return from.x === to.x ? xs.reserve(to.x, [from.y, to.y], target) : ys.reserve(to.y, [from.x, to.x], target);
    });
    return { flow, corners, slots };
  });
  xs.beginAt(ORIGIN.x + 2 * NAME_STRIP);
  ys.beginAt(ORIGIN.y);

  const boundsOf = (shape: Shape): Bounds => {
    const { from, to } = areas.get(shape) ?? { from: cellOf(shape), to: cellOf(shape) };
    const [width, height] = SIZES[shape.kind];
    const [x, y] = [xs.at(from.x), ys.at(from.y)];
    return { x: x - width / 2, y: y - height / 2, width: xs.at(to.x) - x + width, height: ys.at(to.y) - y + height };
  };
  const waypointsOf = ({ flow, corners, slots }: (typeof routes)[number]): Point[] =>
    corners.map((corner, index) => {
      const slotIf = (axis: keyof Point): number | undefined =>
        corners[index - 1]?.[axis] === corner[axis] ? slots[index - 1] : slots.at(index);
      const point = { x: xs.at(corner.x, slotIf('x')), y: ys.at(corner.y, slotIf('y')) };
      if (index === 0) return onOutline(flow.source, point, headingOf(corner, corners[1]));
      return index < slots.length ? point : onOutline(flow.target, point, headingOf(corner, corners[index - 1]));
    });
  // A lane begins just above its first row, so that a flow in the gap before does not run along its border.
  const tops = lanes.map((_, lane) =>
    lane === 0 ? ORIGIN.y : ys.startOf(2 * rows.findIndex(([own]) => own === lane) + 1) - 12,
  );
  const pool = { ...ORIGIN, width: xs.end - ORIGIN.x, height: ys.end - ORIGIN.y };
  return {
    pool,
    lanes: tops.map((y, lane) => ({
      x: pool.x + NAME_STRIP,
      y,
      width: pool.width - NAME_STRIP,
      height: (tops.at(lane + 1) ?? ys.end) - y,
    })),
    shapes: new Map(
      shapes.map((shape) => [shape, { bounds: boundsOf(shape), label: shapeLabel(shape, boundsOf(shape)) }]),
    ),
    flows: new Map(
      routes.map((route) => {
        const waypoints = waypointsOf(route);
        return [route.flow, { waypoints, label: flowLabel(route.flow, waypoints) }];
      }),
    ),
  };
}

function ancestorsOf({ parent }: Shape): Shape[] {
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

function compareRows(a: Row, b: Row): number {
  return a[0] - b[0] || a[1] - b[1] || a[2] - b[2];
}

/** The cell of a subprocess is where flows enter it, on its left border. */
function gridOf(shapes: readonly Shape[]): {
  rows: Row[];
  cellOf: (shape: Shape) => GridPoint;
  areas: Map<Shape, Area>;
} {
  const children = listsBy(shapes, ({ parent }) => parent);
  const borders = new Map<Shape, [Row, Row]>();
  const rowOf = ({ lane, track, host }: Shape): Row => (host ? lookUp(borders, host)[1] : [lane, track, 0]);
  // A subprocess comes before what is in it.
  for (const shape of shapes.filter(({ kind }) => kind === 'subprocess').reverse()) {
    const inside = children.of(shape).flatMap((child) => borders.get(child) ?? [rowOf(child)]);
    const [first, last] = [inside.sort(compareRows)[0], inside[inside.length - 1]];
    borders.set(shape, [
      [first[0], first[1], first[2] - 1],
      [last[0], last[1], last[2] + 1],
    ]);
  }
  const all = [...shapes.map(rowOf), ...[...borders.values()].flat()];
  const rows = distinctBy(all, (row) => row.join()).sort(compareRows);
  const lines = new Map(rows.map((row, index) => [row.join(), 2 * index + 1]));
  const pointOf = (column: number, row: Row): GridPoint => ({ x: 2 * column + 1, y: lookUp(lines, row.join()) });
  const areas = [...borders].map(([shape, [top, bottom]]): [Shape, Area] => [
    shape,
    { from: pointOf(shape.column, top), to: pointOf(shape.lastColumn ?? shape.column, bottom) },
  ]);
  return { rows, cellOf: (shape) => pointOf(shape.column, rowOf(shape)), areas: new Map(areas) };
}

/** A column without a shape was left free for the labels of flows. */
function columnWidths(shapes: readonly Shape[]): number[] {
  const widths: (number | undefined)[] = [];
  for (const { kind, name, host, column, lastColumn = column } of shapes) {
    const width = kind === 'event' && name !== undefined ? (host ? LABEL.width : 60) : SIZES[kind][0];
    for (const at of [column, lastColumn]) widths[at] = Math.max(widths[at] ?? 0, width);
  }
  return Array.from(widths, (width) => width ?? LABEL.width - 40);
}

function terminalOf({ kind }: Shape, cell: GridPoint, sides: Terminal['sides']): Terminal {
  return { ...cell, sides: kind === 'subprocess' ? ['level'] : sides, reluctance: kind === 'gateway' ? 0 : 6 };
}

function onOutline({ kind }: Shape, centre: Point, heading: GridPoint): Point {
  const [width, height] = SIZES[kind];
  return { x: centre.x + (heading.x * width) / 2, y: centre.y + (heading.y * height) / 2 };
}

export function labelHeight(text = ''): number {
  return Math.ceil(text.length / LABEL.charactersInLine) * LABEL.lineHeight;
}

/** Below an event, and for a boundary event beside the flow that leaves it there. */
function shapeLabel({ kind, name, host }: Shape, { x, y, width, height }: Bounds): Bounds | undefined {
  if (kind !== 'event' || name === undefined) return undefined;
  const left = host ? x + width / 2 : x + (width - LABEL.width) / 2;
  return { x: left, y: y + height + (host ? -2 : 5), width: LABEL.width, height: labelHeight(name) };
}

/** Above the first level stretch that has room for it. */
function flowLabel({ name }: Flow, waypoints: readonly Point[]): Bounds | undefined {
  if (name === undefined) return undefined;
  const index = waypoints.findIndex(({ x }, at) => Math.abs((waypoints.at(at + 1)?.x ?? x) - x) >= LABEL.width);
  const [from, to] = waypoints.slice(Math.max(0, index));
  const height = labelHeight(name);
  return {
    x: to.x < from.x ? from.x - LABEL.width - 8 : from.x + 8,
    y: from.y - height - 4,
    width: LABEL.width,
    height,
  };
}
