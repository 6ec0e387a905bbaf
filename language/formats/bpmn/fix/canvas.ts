// Finds room for a new shape, and routes for its flows, without moving any shape that is there.
import type { Bounds, Point } from '../../../geometry.js';
import type { XmlElement } from '../../xml/element.js';
import { boundsIn, waypointsIn, type Drawing } from './drawing.js';
import {
  boxAround,
  boxOf,
  centreOf,
  contains,
  gap,
  grown,
  isLevel,
  overlaps,
  portsOf,
  segmentsOf,
  simplified,
  type Line,
} from './geometry.js';

const MARGIN = 12;
const STEP = 15;
/** How far from its neighbour a new shape is put at most. */
const REACH = 270;
const MOST_SPOTS = 40;
/** Keeps a new shape near its neighbour, although all its other flows pull it away. */
const LINK_WEIGHT = 3;
const DETOURS = [25, 60, 110];
/** What a route pays beside its length. */
const COST = { bend: 40, crossing: 60, label: 30, coveredLabel: 500, sharedLine: 400, shape: 5000 };

export interface Route {
  readonly line: Line;
  readonly cost: number;
}

/** A flow that is to end at a new shape. `line` starts at `from`, and is its present route. */
export interface Approach {
  readonly from: Bounds;
  readonly line: Line;
}

export interface Placement {
  readonly box: Bounds;
  /** In the order of the approaches. */
  readonly lines: readonly Line[];
  /** From the new shape to its neighbour. */
  readonly link: Line;
}

/** The plane that a node is drawn on, as seen from that node. */
export class Canvas {
  private readonly shapes: Bounds[] = [];
  private readonly labels = new Map<XmlElement, Bounds>();
  /** Pools, lanes and expanded subprocesses, whose border a new shape must not lie on. */
  private readonly frames: Bounds[] = [];
  /** Those of them that it must stay in. */
  private readonly homes: Bounds[] = [];
  private readonly lines = new Map<XmlElement | Line, Bounds[]>();

  constructor(drawing: Drawing, node: XmlElement) {
    for (const picture of drawing.pictureOf(node)?.parent?.children ?? []) {
      const element = drawing.referred(picture, 'bpmnElement');
      const [box, line, label] = [boundsIn(picture), waypointsIn(picture), boundsIn(picture.child('BPMNLabel'))];
      if (!element || element.name === 'group') continue;
      if (line) this.lines.set(element, segmentsOf(line).map(boxOf));
      const process = element.name === 'participant' ? drawing.referred(element, 'processRef') : element;
      const isHome = process !== undefined && process.start < node.start && node.end <= process.end;
      if (box && isHome) this.homes.push(box);
      if (box && (isHome || element.name === 'lane' || element.name === 'participant')) this.frames.push(box);
      else if (box) this.shapes.push(box);
      if (label && element.attributes.name) this.labels.set(element, label);
    }
  }

  /** Frees the room of a flow that gets a new route, and that of its label. */
  erase(flow: XmlElement): void {
    this.lines.delete(flow);
    this.labels.delete(flow);
  }

  /** Puts a shape beside a neighbour, where its flows are shortest and cross least. Nothing if there is no room. */
  place(size: number, neighbour: Bounds, approaches: readonly Approach[], isNamed: boolean): Placement | undefined {
    const spots = this.centresNear(neighbour, approaches)
      .map((centre) => boxAround(centre, size))
      .filter((box) => this.isFree(box) && (!isNamed || this.isFree(labelUnder(box))))
      .map((box) => {
        const covered = [...this.labels.values()].filter((label) => overlaps(label, box)).length * COST.coveredLabel;
        const least = approaches.reduce((sum, { from }) => sum + gap(from, box), LINK_WEIGHT * gap(box, neighbour));
        return { box, covered, least: covered + least };
      })
      .sort((a, b) => a.least - b.least);
    let best: (Placement & { readonly cost: number }) | undefined;
    for (const { box, covered, least } of spots.slice(0, MOST_SPOTS)) {
      if (best && best.cost <= least) break;
      const link = this.route(box, neighbour);
      if (!link) continue;
      if (isNamed && segmentsOf(link.line).some((segment) => overlaps(boxOf(segment), labelUnder(box)))) continue;
      const taken = segmentsOf(link.line).map(boxOf);
      const routes = approaches.flatMap(({ from, line }) => {
        const route = this.route(from, box, line, taken);
        taken.push(...segmentsOf(route?.line ?? []).map(boxOf));
        return route ?? [];
      });
      const cost = routes.reduce((sum, route) => sum + route.cost, LINK_WEIGHT * link.cost + covered);
      if (routes.length === approaches.length && (!best || cost < best.cost))
        best = { box, link: link.line, lines: routes.map(({ line }) => line), cost };
    }
    if (!best) return undefined;
    this.shapes.push(best.box);
    for (const line of [best.link, ...best.lines]) this.lines.set(line, segmentsOf(line).map(boxOf));
    return best;
  }

  /** The best route with right angles. It may keep the beginning of `old`, and avoids running along `taken`. */
  route(from: Bounds, to: Bounds, old: Line = [], taken: readonly Bounds[] = []): Route | undefined {
    const beginnings = [...old.map((_, index) => old.slice(0, index + 1)), ...portsOf(from).map((port) => [port])];
    const segments = [...this.lines.values(), taken].flat();
    const shapes = [...new Set([...this.shapes, from, to])].map((shape) => grown(shape, -2));
    const lines = beginnings.flatMap((beginning) =>
      portsOf(to).flatMap((port) =>
        bendsBetween(beginning[beginning.length - 1], port).map((bends) => simplified([...beginning, ...bends, port])),
      ),
    );
    let best: Route | undefined;
    for (const line of lines.filter((each) => meetsSquarely(each, to) && meetsSquarely(each.toReversed(), from))) {
      let cost = COST.bend * (line.length - 2);
      for (const part of segmentsOf(line).map(boxOf)) {
        cost += part.width + part.height;
        if (best && cost >= best.cost) break;
        const wide = grown(part, 3);
        for (const shape of shapes) if (overlaps(shape, part)) cost += COST.shape;
        for (const label of this.labels.values()) if (overlaps(label, part)) cost += COST.label;
        for (const other of segments) {
          if (overlaps(wide, other)) cost += isUpright(other) === isUpright(part) ? COST.sharedLine : COST.crossing;
        }
        if (!this.homes.every((home) => contains(home, part))) cost += COST.sharedLine;
      }
      if (!best || cost < best.cost) best = { line, cost };
    }
    return best;
  }

  /** In line with the neighbour, or with a flow that comes by. */
  private centresNear(neighbour: Bounds, approaches: readonly Approach[]): Point[] {
    const centre = centreOf(neighbour);
    const offsets = Array.from({ length: (2 * REACH) / STEP + 1 }, (_, index) => index * STEP - REACH);
    const points = [centre, ...approaches.flatMap(({ line }) => line.slice(-3))];
    const near = (axis: 'x' | 'y'): number[] =>
      [...new Set(points.map((point) => Math.round(point[axis])))].filter((at) => Math.abs(at - centre[axis]) < REACH);
    return [
      ...near('y').flatMap((y) => offsets.map((offset) => ({ x: Math.round(centre.x) + offset, y }))),
      ...near('x').flatMap((x) => offsets.map((offset) => ({ x, y: Math.round(centre.y) + offset }))),
    ];
  }

  private isFree(box: Bounds): boolean {
    const room = grown(box, MARGIN);
    return (
      this.homes.every((home) => contains(home, room)) &&
      this.frames.every((frame) => contains(frame, grown(box, 4)) || !overlaps(frame, grown(box, 4))) &&
      !this.shapes.some((shape) => overlaps(shape, room)) &&
      ![...this.lines.values()].some((line) => line.some((segment) => overlaps(segment, grown(box, 4))))
    );
  }
}

/** Where editors show the name of an event whose label has no bounds. */
const labelUnder = (box: Bounds): Bounds => ({ x: centreOf(box).x - 45, y: box.y + box.height, width: 90, height: 20 });

const isUpright = ({ width, height }: Bounds): boolean => height > width;

function bendsBetween(a: Point, b: Point): Point[][] {
  const across = (x: number): Point[] => [
    { x, y: a.y },
    { x, y: b.y },
  ];
  const along = (y: number): Point[] => [
    { x: a.x, y },
    { x: b.x, y },
  ];
  const around = DETOURS.flatMap((by) => [along(Math.min(a.y, b.y) - by), along(Math.max(a.y, b.y) + by)]);
  return [[{ x: a.x, y: b.y }], [{ x: b.x, y: a.y }], across((a.x + b.x) / 2), along((a.y + b.y) / 2), ...around];
}

/** Whether a line ends with room for an arrowhead, and not along the side of the shape. */
function meetsSquarely(line: Line, box: Bounds): boolean {
  const [previous, last] = line.slice(-2);
  const isBeside = isLevel(last.x, box.x) || isLevel(last.x, box.x + box.width);
  const isAbove = isLevel(last.y, box.y) || isLevel(last.y, box.y + box.height);
  const [dx, dy] = [Math.abs(previous.x - last.x), Math.abs(previous.y - last.y)];
  return (isBeside ? dx : isAbove ? dy : dx + dy) >= MARGIN;
}
