// One fix in the making: changes of a diagram, written as edits of its model and of its layout.
import type { Bounds } from '../../../geometry.js';
import type { TextFix } from '../../source.js';
import type { XmlElement } from '../../xml/element.js';
import { tag, type Tag } from '../../xml/write.js';
import { Canvas, type Approach } from './canvas.js';
import { boundsIn, definitionsOf, idOf, isGateway, type Drawing, type EdgeEnd } from './drawing.js';
import { boxOf, centreOf, contains, gap, overlaps, segmentsOf, type Line } from './geometry.js';
import { prefixedAs, XmlEditor } from './xml-editor.js';

export type GatewayKind = 'exclusive' | 'parallel' | 'inclusive' | 'eventBased';

const GATEWAY_SIZE = 50;
const EVENT_SIZE = 36;
/** How far from its line a label still reads as that line's. */
const LABEL_REACH = 30;
const LISTS = { sourceRef: 'outgoing', targetRef: 'incoming' } as const;
/** The children of a node that the schema puts before its `outgoing`. */
const LEADING = ['documentation', 'extensionElements', 'auditing', 'monitoring', 'categoryValueRef', 'incoming'];
const DI = 'http://www.omg.org/spec/DD/20100524/DI';

const rounded = (value: number): number => Math.round(value * 10) / 10;

export class Change {
  readonly xml: XmlEditor;
  private readonly newIds = new Set<string>();
  private canvas: Canvas | undefined;
  private lacksRoom = false;

  constructor(private readonly drawing: Drawing) {
    this.xml = new XmlEditor(drawing.text);
  }

  /** None if a new element found no room. */
  titled(title: string): TextFix[] {
    return this.lacksRoom ? [] : [{ title, edits: this.xml.edits }];
  }

  setKind(node: XmlElement, kind: GatewayKind): this {
    this.xml.rename(node, `${kind}Gateway`);
    const foreign = ['instantiate', 'eventGatewayType', 'parallelMultiple'];
    if (kind === 'parallel' || kind === 'eventBased') foreign.push('default');
    for (const name of foreign) this.xml.set(node, name, undefined);
    for (const definition of definitionsOf(node)) this.xml.remove(definition);
    const shape = this.drawing.pictureOf(node);
    if (shape) this.xml.set(shape, 'isMarkerVisible', kind === 'exclusive' ? 'true' : undefined);
    return this;
  }

  /** Makes one end of a flow name another node. Its line stays. */
  attach(flow: XmlElement, end: EdgeEnd, node: XmlElement): this {
    this.redirect(flow, end, idOf(node));
    if (flow.name === 'sequenceFlow') this.list(node, end, idOf(flow));
    return this;
  }

  /** Moves these ends of some of a node's flows to a new gateway, which one new flow connects with the node. */
  addGateway(kind: GatewayKind, node: XmlElement, end: EdgeEnd, flows: readonly XmlElement[]): this {
    const [id, link] = [this.freshId('Gateway'), this.freshId('Flow')];
    const isJoin = end === 'targetRef';
    for (const flow of flows) this.redirect(flow, end, id);
    this.list(node, end, link);
    const [incoming, outgoing] = isJoin ? [flows.map(idOf), [link]] : [[link], flows.map(idOf)];
    this.writeNode(node, `${kind}Gateway`, { id }, incoming, outgoing);
    this.writeFlow(node, link, ...((isJoin ? [id, idOf(node)] : [idOf(node), id]) as [string, string]));

    // The canvas routes towards the new shape, so the lines of a split are turned round.
    const turned = (line: Line): Line => (isJoin ? line : line.toReversed());
    const drawn = flows.flatMap((flow) => {
      const other = this.drawing.referred(flow, isJoin ? 'sourceRef' : 'targetRef');
      const [from, line] = [other && this.drawing.boxOf(other), this.drawing.lineOf(flow)];
      return from && line ? { flow, from, line: turned(line) } : [];
    });
    for (const { flow } of drawn) this.canvasAt(node).erase(flow);
    const sizes = node.parent?.children.filter(isGateway).flatMap((other) => this.drawing.boxOf(other)?.width ?? []);
    const size = sizes?.find((width) => width >= EVENT_SIZE) ?? GATEWAY_SIZE;
    const placed = this.place(node, id, size, drawn, kind);
    if (!placed) return this;
    this.writeEdge(node, link, turned(placed.link));
    drawn.forEach(({ flow }, index) => {
      this.reroute(flow, turned(placed.lines[index]));
      this.moveLabel(flow, turned(placed.lines[index]), placed.box);
    });
    return this;
  }

  /** Returns the new flow's id. */
  addFlow(source: XmlElement, target: XmlElement): string {
    const id = this.freshId('Flow');
    this.list(source, 'sourceRef', id);
    this.list(target, 'targetRef', id);
    this.writeFlow(source, id, idOf(source), idOf(target));
    const [from, to] = [this.drawing.boxOf(source), this.drawing.boxOf(target)];
    const route = from && to && this.canvasAt(source).route(from, to);
    if (route) this.writeEdge(source, id, route.line);
    else if (from && to) this.lacksRoom = true;
    return id;
  }

  /** Adds a flow to a new end event, and returns the flow's id. */
  addEnd(source: XmlElement, name: string): string {
    const [id, flow] = [this.freshId('Event'), this.freshId('Flow')];
    this.list(source, 'sourceRef', flow);
    this.writeNode(source, 'endEvent', { id, name }, [flow], []);
    this.writeFlow(source, flow, idOf(source), id);
    const placed = this.place(source, id, EVENT_SIZE, [], 'end');
    if (placed) this.writeEdge(source, flow, placed.link.toReversed());
    return flow;
  }

  private freshId(stem: string): string {
    for (let number = 1; ; number++) {
      const id = `${stem}_${number}`;
      if (this.newIds.has(id) || this.drawing.ids.has(id) || this.drawing.ids.has(`${id}_di`)) continue;
      this.newIds.add(id);
      return id;
    }
  }

  private canvasAt(node: XmlElement): Canvas {
    return (this.canvas ??= new Canvas(this.drawing, node));
  }

  /** `incoming` and `outgoing` are optional, and are written where the file has them. */
  private get listsFlows(): boolean {
    return this.drawing.elements.some(({ name }) => name === 'incoming' || name === 'outgoing');
  }

  private list(node: XmlElement, end: EdgeEnd, flow: string): void {
    if (!this.listsFlows || node.childrenNamed(LISTS[end]).some(({ text }) => text.trim() === flow)) return;
    this.xml.insertInto(node, [...LEADING, LISTS[end]], tag(prefixedAs(node, LISTS[end]), {}, flow));
  }

  private redirect(flow: XmlElement, end: EdgeEnd, id: string): void {
    this.xml.set(flow, end, id);
    for (const entry of this.drawing.named(LISTS[end])) {
      if (entry.text.trim() === idOf(flow) && entry.parent && idOf(entry.parent) !== id) this.xml.remove(entry);
    }
    // An edge may name the shapes at its ends, which is optional.
    const edge = this.drawing.pictureOf(flow);
    if (edge) this.xml.set(edge, end === 'sourceRef' ? 'sourceElement' : 'targetElement', undefined);
  }

  private writeNode(
    sibling: XmlElement,
    name: string,
    attributes: Tag['attributes'],
    incoming: readonly string[],
    outgoing: readonly string[],
  ): void {
    const entries = (list: string, ids: readonly string[]): Tag[] =>
      ids.map((id) => tag(prefixedAs(sibling, list), {}, id));
    const lists = this.listsFlows ? [...entries('incoming', incoming), ...entries('outgoing', outgoing)] : [];
    this.xml.insertAfter(sibling, tagLike(sibling, name, attributes, lists));
  }

  /** It goes last, since the order of a gateway's flows is that in which their conditions are tested. */
  private writeFlow(node: XmlElement, id: string, sourceRef: string, targetRef: string): void {
    const last = node.parent?.childrenNamed('sequenceFlow').at(-1) ?? node;
    this.xml.insertAfter(last, tagLike(last, 'sequenceFlow', { id, sourceRef, targetRef }));
  }

  /** Gives a new node its shape, if its neighbour has one, and its lanes. */
  private place(
    neighbour: XmlElement,
    id: string,
    size: number,
    approaches: readonly Approach[],
    kind: GatewayKind | 'end',
  ): ReturnType<Canvas['place']> {
    const [shape, box] = [this.drawing.pictureOf(neighbour), this.drawing.boxOf(neighbour)];
    const bounds = shape?.child('Bounds');
    const placed = box && this.canvasAt(neighbour).place(size, box, approaches, kind === 'end');
    if (box && !placed) this.lacksRoom = true;
    this.addToLanes(id, neighbour, placed?.box);
    if (!shape || !bounds || !placed) return undefined;
    const { x, y } = placed.box;
    const content = [tagLike(bounds, 'Bounds', { x: rounded(x), y: rounded(y), width: size, height: size })];
    const attributes = { id: `${id}_di`, bpmnElement: id, isMarkerVisible: kind === 'exclusive' ? 'true' : undefined };
    this.xml.insertAfter(shape, tagLike(shape, 'BPMNShape', attributes, content));
    return placed;
  }

  private addToLanes(id: string, neighbour: XmlElement, box: Bounds | undefined): void {
    const lanes = neighbour.parent?.childrenNamed('laneSet').flatMap((set) => set.descendants('lane')) ?? [];
    for (const lane of lanes) {
      const members = lane.childrenNamed('flowNodeRef');
      const frame = this.drawing.boxOf(lane);
      const isInside =
        box && frame ? contains(frame, box) : members.some(({ text }) => text.trim() === idOf(neighbour));
      // Some editors list a node only in its innermost lane.
      if (!isInside || (members.length === 0 && lane.child('childLaneSet', 'lane'))) continue;
      const before = ['documentation', 'extensionElements', 'partitionElement', 'flowNodeRef'];
      this.xml.insertInto(lane, before, tag(prefixedAs(lane, 'flowNodeRef'), {}, id));
    }
  }

  private writeEdge(node: XmlElement, flow: string, line: Line): void {
    const shape = this.drawing.pictureOf(node);
    const pictures = shape?.parent?.children ?? [];
    const edge = pictures.findLast((picture) => picture.child('waypoint'));
    const [last, sample] = [edge ?? pictures.at(-1), edge?.child('waypoint')];
    if (!last) return;
    const waypoints = line.map(({ x, y }) => {
      const at = { x: rounded(x), y: rounded(y) };
      return sample ? tagLike(sample, 'waypoint', at) : tag('waypoint', { xmlns: DI, ...at });
    });
    this.xml.insertAfter(last, tagLike(last, 'BPMNEdge', { id: `${flow}_di`, bpmnElement: flow }, waypoints));
  }

  /** A label that the new shape covers, or that its line has left, goes above the line's longest part. */
  private moveLabel(flow: XmlElement, line: Line, shape: Bounds): void {
    const label = this.drawing.pictureOf(flow)?.child('BPMNLabel');
    const [box, bounds] = [boundsIn(label), label?.child('Bounds')];
    if (!box || !bounds) return;
    const parts = segmentsOf(line).map(boxOf);
    if (!overlaps(box, shape) && parts.some((part) => gap(part, box) <= LABEL_REACH)) return;
    const longest = parts.reduce((a, b) => (a.width + a.height >= b.width + b.height ? a : b));
    const { x, y } = centreOf(longest);
    const isUpright = longest.height > longest.width;
    const above = longest.width > box.width ? y : Math.min(y, shape.y);
    this.xml.set(bounds, 'x', String(rounded(isUpright ? x + 5 : x - box.width / 2)));
    this.xml.set(bounds, 'y', String(rounded(isUpright ? y - box.height / 2 : above - box.height - 5)));
  }

  private reroute(flow: XmlElement, line: Line): void {
    const waypoints = this.drawing.pictureOf(flow)?.childrenNamed('waypoint') ?? [];
    const last = waypoints[waypoints.length - 1];
    for (const extra of waypoints.slice(line.length)) this.xml.remove(extra);
    line.forEach(({ x, y }, index) => {
      const waypoint = waypoints.at(index);
      if (!waypoint) return this.xml.insertAfter(last, tagLike(last, 'waypoint', { x: rounded(x), y: rounded(y) }));
      if (Number(waypoint.attributes.x) !== x) this.xml.set(waypoint, 'x', String(rounded(x)));
      if (Number(waypoint.attributes.y) !== y) this.xml.set(waypoint, 'y', String(rounded(y)));
    });
  }
}

/** An element in the namespace of another, also where that declares it itself. */
function tagLike(other: XmlElement, name: string, attributes: Tag['attributes'], content: readonly Tag[] = []): Tag {
  const declarations = Object.entries(other.attributes).filter(([key]) => /^xmlns(?::|$)/.test(key));
  return tag(prefixedAs(other, name), { ...Object.fromEntries(declarations), ...attributes }, content);
}
