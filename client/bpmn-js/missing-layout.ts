import type { Bounds, Point } from '../../language/geometry.js';
import { is, picturesIn, type Moddle, type ModdleElement } from './moddle.js';
import { layOutScope, nodesOf, type Placement } from './scope-layout.js';

const POOL_GAP = 60;
const EMPTY_POOL: Bounds = { x: 160, y: 0, width: 400, height: 60 };

/** The elements that have a shape or an edge. */
export function drawnIn(definitions: ModdleElement): Set<ModdleElement | undefined> {
  return new Set(picturesIn(definitions).map(({ bpmnElement }) => bpmnElement));
}

/** Gives a diagram to each process and subprocess that is mostly without shapes. Returns the planes that it made. */
export function addMissingLayout(moddle: Moddle, definitions: ModdleElement): Set<ModdleElement | undefined> {
  const drawn = drawnIn(definitions);
  const lacksLayout = (scope: ModdleElement): boolean =>
    2 * nodesOf(scope).filter((node) => drawn.has(node)).length < nodesOf(scope).length;
  const made = new Map<ModdleElement | undefined, Map<ModdleElement, Placement>>();
  const roots = definitions.rootElements ?? [];
  const inPools = new Set<ModdleElement | undefined>();
  for (const root of roots.filter((each) => is(each, 'Collaboration'))) {
    const processes = (root.participants ?? []).flatMap(({ processRef }) => processRef ?? []);
    if (!processes.some(lacksLayout) || processes.some((each) => nodesOf(each).length > 0 && !lacksLayout(each)))
      continue;
    made.set(root, layOutPools(root));
    for (const process of processes) inPools.add(process);
  }
  const visit = (scope: ModdleElement, isOuterMade: boolean): void => {
    const isMade = nodesOf(scope).length > 0 && (isOuterMade || lacksLayout(scope));
    if (isMade && !inPools.has(scope)) made.set(scope, new Map(layOutScope(scope).placements));
    for (const node of nodesOf(scope)) visit(node, isMade);
  };
  for (const process of roots.filter((each) => is(each, 'Process'))) visit(process, false);

  let unnamed = 0;
  const diagrams = [...made].map(([root, placements]) => {
    for (const element of [root, ...placements.keys()]) if (element) element.id ??= `unnamed ${++unnamed}`;
    const planeElement = [...placements].flatMap(([element, placement]) => interchangeOf(moddle, element, placement));
    const plane = moddle.create('bpmndi:BPMNPlane', { bpmnElement: root, planeElement });
    return moddle.create('bpmndi:BPMNDiagram', { plane });
  });
  const kept = (definitions.diagrams ?? []).filter(({ plane }) => !made.has(plane?.bpmnElement));
  definitions.diagrams = [...kept, ...diagrams];
  return new Set(diagrams.map(({ plane }) => plane));
}

/** One below the other, and all of one width. */
function layOutPools({ participants = [], messageFlows = [] }: ModdleElement): Map<ModdleElement, Placement> {
  const pools = participants.map((participant) => {
    const process = participant.processRef;
    const isEmpty = !process || nodesOf(process).length === 0;
    return { participant, ...(isEmpty ? { frame: EMPTY_POOL, placements: [] } : layOutScope(process)) };
  });
  const right = Math.max(...pools.map(({ frame }) => frame.x + frame.width));
  const all = new Map<ModdleElement, Placement>();
  const frames = new Map<ModdleElement | undefined, Bounds>();
  let top = 0;
  for (const { participant, frame, placements } of pools) {
    const down = <T extends Point>(point: T): T => ({ ...point, y: point.y + top - frame.y });
    for (const [element, { bounds, waypoints, label }] of [
      [participant, { bounds: frame }] as [ModdleElement, Placement],
      ...placements,
    ]) {
      const isStrip = element === participant || is(element, 'Lane');
      all.set(element, {
        bounds: bounds && down(isStrip ? { ...bounds, width: right - bounds.x } : bounds),
        waypoints: waypoints?.map(down),
        label: label && down(label),
      });
      frames.set(element, down(frame));
    }
    top += frame.height + POOL_GAP;
  }
  messageFlows.forEach((flow, index) => {
    const [source, target] = [flow.sourceRef, flow.targetRef].map((end) => {
      // What lies in a collapsed subprocess has no shape here.
      const [bounds, pool] = [end && all.get(end)?.bounds, frames.get(end)];
      return bounds && pool && { bounds, pool, isPool: is(end, 'Participant') };
    });
    if (source && target) all.set(flow, { waypoints: messageRoute(source, target, index) });
  });
  return all;
}

interface MessageEnd {
  readonly bounds: Bounds;
  readonly pool: Bounds;
  readonly isPool: boolean;
}

/** It turns in the gap next to its source's pool. Flows up and down keep to different sides, and to several heights. */
function messageRoute(source: MessageEnd, target: MessageEnd, index: number): Point[] {
  const isDown = target.pool.y > source.pool.y;
  const xOf = ({ bounds: { x, width } }: MessageEnd): number => x + width / 2 + (width < 100 ? 0 : isDown ? -15 : 15);
  const [from, to] = [xOf(source.isPool ? target : source), xOf(target.isPool ? source : target)];
  const sideOf = ({ y, height }: Bounds, isBottom: boolean): number => y + (isBottom ? height : 0);
  const turn = sideOf(source.pool, isDown) + (isDown ? 1 : -1) * POOL_GAP * (0.2 + 0.15 * (index % 5));
  const bends = from === to ? [] : [from, to].map((x) => ({ x, y: turn }));
  return [{ x: from, y: sideOf(source.bounds, isDown) }, ...bends, { x: to, y: sideOf(target.bounds, !isDown) }];
}

function interchangeOf(
  moddle: Moddle,
  bpmnElement: ModdleElement,
  { bounds, waypoints, label }: Placement,
): ModdleElement[] {
  const boundsOf = (box: Bounds): ModdleElement => moddle.create('dc:Bounds', { ...box });
  const common = { bpmnElement, label: label && moddle.create('bpmndi:BPMNLabel', { bounds: boundsOf(label) }) };
  if (bounds) {
    const looks = { isHorizontal: true, isMarkerVisible: true };
    return [moddle.create('bpmndi:BPMNShape', { ...common, ...looks, bounds: boundsOf(bounds) })];
  }
  const waypoint = waypoints?.map((point) => moddle.create('dc:Point', { ...point }));
  return waypoint ? [moddle.create('bpmndi:BPMNEdge', { ...common, waypoint })] : [];
}
