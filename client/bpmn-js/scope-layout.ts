import type { Flow, Shape } from '../../language/formats/bpmn/out/diagram.js';
import { LABEL, labelHeight, layOut } from '../../language/formats/bpmn/out/layout.js';
import type { Bounds, Point } from '../../language/geometry.js';
import { listsBy, lookUp } from '../../language/net/collections.js';
import { ranksOf } from '../../server/picture/ranks.js';
import { is, type ModdleElement } from './moddle.js';

export interface Placement {
  readonly bounds?: Bounds;
  readonly waypoints?: readonly Point[];
  readonly label?: Bounds;
}

export interface ScopeLayout {
  readonly frame: Bounds;
  readonly placements: ReadonlyMap<ModdleElement, Placement>;
}

export const nodesOf = ({ flowElements = [] }: ModdleElement): ModdleElement[] =>
  flowElements.filter((each) => is(each, 'FlowNode'));

/** The innermost ones. */
function lanesOf({ lanes = [] }: ModdleElement): ModdleElement[] {
  return lanes.flatMap((lane) => (lane.childLaneSet?.lanes?.length ? lanesOf(lane.childLaneSet) : lane));
}

/** A process or subprocess from left to right, in its lanes. The subprocesses in it are collapsed. */
export function layOutScope(scope: ModdleElement): ScopeLayout {
  const nodes = new Set(nodesOf(scope));
  const hostOf = ({ attachedToRef: host }: ModdleElement): ModdleElement | undefined =>
    host && nodes.has(host) && is(host, 'Activity') ? host : undefined;
  const flows = (scope.flowElements ?? []).filter((each) => is(each, 'SequenceFlow'));
  const joined = flows.flatMap((flow) => {
    const { sourceRef: source, targetRef: target } = flow;
    return source && target && source !== target && nodes.has(source) && nodes.has(target)
      ? { flow, source, target }
      : [];
  });
  const free = [...nodes].filter((node) => !hostOf(node));
  const lanes = (scope.laneSets ?? [])
    .flatMap(lanesOf)
    .filter((lane, index, all) =>
      free.some((node) => all.findIndex(({ flowNodeRef }) => flowNodeRef?.includes(node)) === index),
    );
  const shapes = shapesOf([...nodes], joined, lanes, hostOf);
  const routed = new Map(
    joined.map(({ flow, source, target }): [ModdleElement, Flow] => [
      flow,
      {
        id: flow.id ?? '',
        name: flow.name || undefined,
        source: lookUp(shapes, source),
        target: lookUp(shapes, target),
      },
    ]),
  );
  const layout = layOut({
    shapes: [...shapes.values()],
    flows: [...routed.values()],
    lanes: lanes.map(({ name }) => name),
  });

  const placements = new Map<ModdleElement, Placement>(
    lanes.map((lane, index) => [lane, { bounds: layout.lanes[index] }]),
  );
  for (const [node, shape] of shapes) {
    const { bounds, label } = lookUp(layout.shapes, shape);
    const height = labelHeight(node.name);
    const above = {
      x: bounds.x + (bounds.width - LABEL.width) / 2,
      y: bounds.y - height - 4,
      width: LABEL.width,
      height,
    };
    const isTopTaken = [...layout.flows.values()].some(({ waypoints }) =>
      waypoints.some(({ x, y }) => x === bounds.x + bounds.width / 2 && y === bounds.y),
    );
    const beside = { ...above, x: bounds.x + bounds.width / 2, y: above.y + 10 };
    placements.set(node, { bounds, label: shape.kind !== 'gateway' ? label : isTopTaken ? beside : above });
  }
  for (const [flow, route] of routed) placements.set(flow, lookUp(layout.flows, route));
  for (const [host, events] of listsBy([...nodes], hostOf).entries()) if (host) attach(host, events, flows, placements);
  for (const flow of flows) if (!routed.has(flow)) placements.set(flow, { waypoints: stubOf(flow, placements) });
  return { frame: layout.pool, placements };
}

/** Each node continues the track of the one before it where that is free. Boundary events lie below their activity. */
function shapesOf(
  nodes: readonly ModdleElement[],
  flows: readonly { flow: ModdleElement; source: ModdleElement; target: ModdleElement }[],
  lanes: readonly ModdleElement[],
  hostOf: (node: ModdleElement) => ModdleElement | undefined,
): Map<ModdleElement, Shape> {
  const keys = new Map(nodes.map((node, index) => [node, String(index)]));
  const keyOf = (node: ModdleElement): string => lookUp(keys, hostOf(node) ?? node);
  const free = nodes
    .filter((node) => !hostOf(node))
    .sort((a, b) => Number(is(b, 'StartEvent')) - Number(is(a, 'StartEvent')));
  const edges = flows.map(({ source, target }) => ({ from: keyOf(source), to: keyOf(target) }));
  const ranks = ranksOf({ nodes: free.map((node) => ({ id: keyOf(node) })), edges });
  const rankOf = (node: ModdleElement): number => lookUp(ranks, keyOf(node));
  // A free column after these ranks makes room for the labels of flows.
  const labelled = [...new Set(flows.filter(({ flow }) => flow.name).map(({ source }) => rankOf(source)))];
  const [incoming, events] = [listsBy(flows, ({ target }) => target), listsBy(nodes, hostOf)];
  const outgoing = listsBy(flows, ({ source }) => source);
  const shapes = new Map<ModdleElement, Shape>();
  /** By lane and track, the last rank that a node or the flow out of it takes. */
  const taken = new Map<string, number>();
  for (const node of free.toSorted((a, b) => rankOf(a) - rankOf(b))) {
    const rank = rankOf(node);
    const before = incoming.of(node).flatMap(({ source }) => shapes.get(source) ?? []);
    const own = lanes.findIndex(({ flowNodeRef }) => flowNodeRef?.includes(node));
    const lane = own >= 0 ? own : (before.at(0)?.lane ?? 0);
    const tracks = before.filter((shape) => shape.lane === lane).map(({ track }) => track);
    const group = [node, ...events.of(node)];
    let track = tracks.length > 0 ? Math.min(...tracks) : 0;
    while (group.some((_, below) => (taken.get(`${lane} ${track + below}`) ?? -1) >= rank)) track++;
    const column = rank + labelled.filter((other) => other < rank).length;
    group.forEach((member, below) => {
      const kind = is(member, 'Event') ? 'event' : is(member, 'Gateway') ? 'gateway' : 'activity';
      const name = member.name || undefined;
      shapes.set(member, { id: member.id ?? '', kind, tag: member.$type, name, lane, track: track + below, column });
      const next = outgoing.of(member).map(({ target }) => rankOf(target) - 1);
      taken.set(`${lane} ${track + below}`, Math.max(rank, next.length > 0 ? Math.min(...next) : rank));
    });
  }
  return shapes;
}

/** Moves boundary events from their rows up to their activity. The lowest goes furthest left, so that no flows cross. */
function attach(
  host: ModdleElement,
  events: readonly ModdleElement[],
  flows: readonly ModdleElement[],
  placements: Map<ModdleElement, Placement>,
): void {
  const frame = placements.get(host)?.bounds;
  events.forEach((event, index) => {
    const cell = placements.get(event)?.bounds;
    if (!frame || !cell) return;
    const x = frame.x + (frame.width * (events.length - index - 0.5)) / (events.length + 0.5);
    const [y, row] = [frame.y + frame.height, cell.y + cell.height / 2];
    const height = labelHeight(event.name);
    const label = { x: x + 4, y: row - height - 3, width: LABEL.width, height };
    placements.set(event, { bounds: { ...cell, x: x - cell.width / 2, y: y - cell.height / 2 }, label });
    for (const flow of flows.filter(({ sourceRef }) => sourceRef === event)) {
      const { waypoints: [first, ...rest] = [], label: flowLabel } = placements.get(flow) ?? {};
      if (!first) continue;
      const turn =
        first.y === rest[0].y
          ? [{ x, y: first.y }]
          : [
              { x, y: row },
              { x: first.x, y: row },
            ];
      placements.set(flow, { waypoints: [{ x, y: y + cell.height / 2 }, ...turn, ...rest], label: flowLabel });
    }
  });
}

/** For a flow that has one end only, or leads back into its source. */
function stubOf(
  { sourceRef, targetRef }: ModdleElement,
  placements: ReadonlyMap<ModdleElement | undefined, Placement>,
): Point[] | undefined {
  const [source, target] = [sourceRef, targetRef].map((end) => placements.get(end)?.bounds);
  const bounds = source ?? target;
  if (!bounds) return undefined;
  const [x, y] = [bounds.x + bounds.width / 2, bounds.y];
  const out = [
    { x, y },
    { x, y: y - 20 },
    { x: x + (source ? 1 : -1) * (bounds.width / 2 + 14), y: y - 20 },
  ];
  if (!source) return out.reverse();
  const side = { x: bounds.x + bounds.width, y: y + bounds.height / 2 };
  return target ? [...out, { x: out[2].x, y: side.y }, side] : out;
}
