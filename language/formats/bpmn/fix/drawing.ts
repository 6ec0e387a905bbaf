import { listsBy, type Lists } from '../../../net/collections.js';
import { quoted } from '../../../net/notation.js';
import type { Bounds } from '../../../geometry.js';
import type { Span } from '../../source.js';
import { tidy } from '../../tidy.js';
import { localName, type XmlElement } from '../../xml/element.js';
import type { Line } from './geometry.js';

export type EdgeEnd = 'sourceRef' | 'targetRef';

export const idOf = (element: XmlElement): string => element.attributes.id?.trim() ?? '';
export const nameOf = (element: XmlElement): string | undefined => tidy(element.attributes.name);
export const isGateway = ({ name }: XmlElement): boolean => name.endsWith('Gateway');
export const isActivity = ({ name }: XmlElement): boolean =>
  /^(?:\w*[tT]ask|\w*[sS]ubProcess|transaction|callActivity)$/.test(name);
export const isNode = (element: XmlElement): boolean =>
  isGateway(element) || isActivity(element) || element.name.endsWith('Event');
export const definitionsOf = (event: XmlElement): XmlElement[] =>
  event.children.filter(({ name }) => /EventDefinition$|^eventDefinitionRef$/.test(name));
export const definitionOf = (event: XmlElement): XmlElement | undefined => definitionsOf(event).at(0);
export const interrupts = (event: XmlElement): boolean => !/false|0/.test(event.attributes.cancelActivity ?? '');

/** A flow's condition, unless it is empty. */
export function conditionOf(flow: XmlElement): XmlElement | undefined {
  const condition = flow.child('conditionExpression');
  return condition?.text.trim() ? condition : undefined;
}

/** A BPMN file as it is written and drawn, also where it is invalid. */
export class Drawing {
  /** Those of BPMN's own namespace, in the order of the text. */
  readonly elements: readonly XmlElement[];
  readonly ids = new Set<string>();
  private readonly byId = new Map<string, XmlElement>();
  private readonly pictures = new Map<XmlElement | undefined, XmlElement>();
  private readonly flowsAt: Record<EdgeEnd, Lists<XmlElement | undefined, XmlElement>>;
  private readonly boundaries: Lists<XmlElement | undefined, XmlElement>;

  constructor(
    readonly text: string,
    readonly root: XmlElement,
  ) {
    const all = root.descendants();
    const { namespace } = root;
    this.elements = all.filter((element) => element.namespace === namespace);
    for (const element of [root, ...all]) this.ids.add(idOf(element));
    for (const element of this.elements.toReversed()) if (idOf(element)) this.byId.set(idOf(element), element);
    for (const picture of all.filter(({ name }) => name === 'BPMNShape' || name === 'BPMNEdge').reverse())
      this.pictures.set(this.referred(picture, 'bpmnElement'), picture);
    const flows = this.named('sequenceFlow');
    this.flowsAt = {
      sourceRef: listsBy(flows, (flow) => this.referred(flow, 'sourceRef')),
      targetRef: listsBy(flows, (flow) => this.referred(flow, 'targetRef')),
    };
    this.boundaries = listsBy(this.named('boundaryEvent'), (event) => this.referred(event, 'attachedToRef'));
  }

  named(name: string): XmlElement[] {
    return this.elements.filter((element) => element.name === name);
  }

  withId(id: string): XmlElement | undefined {
    return this.byId.get(id.trim()) ?? this.byId.get(localName(id.trim()));
  }

  referred(element: XmlElement, attribute: string): XmlElement | undefined {
    return this.withId(element.attributes[attribute] ?? '');
  }

  /** The innermost node or flow that a span lies in. */
  at({ start }: Span): XmlElement | undefined {
    return this.elements.findLast(
      (element) => element.start <= start && start < element.end && (isNode(element) || element.name.endsWith('Flow')),
    );
  }

  incoming(node: XmlElement): readonly XmlElement[] {
    return this.flowsAt.targetRef.of(node);
  }

  outgoing(node: XmlElement): readonly XmlElement[] {
    return this.flowsAt.sourceRef.of(node);
  }

  eventsOn(activity: XmlElement): readonly XmlElement[] {
    return this.boundaries.of(activity);
  }

  /** The nodes and flows that a thread can get to next. */
  after(element: XmlElement): XmlElement[] {
    if (element.name === 'sequenceFlow') return [this.referred(element, 'targetRef') ?? []].flat();
    return [...this.outgoing(element), ...this.eventsOn(element)];
  }

  before(element: XmlElement): readonly XmlElement[] {
    if (element.name === 'sequenceFlow') return [this.referred(element, 'sourceRef') ?? []].flat();
    if (element.name === 'boundaryEvent') return [this.referred(element, 'attachedToRef') ?? []].flat();
    return this.incoming(element);
  }

  /** Its `BPMNShape` or `BPMNEdge`. */
  pictureOf(element: XmlElement): XmlElement | undefined {
    return this.pictures.get(element);
  }

  boxOf(element: XmlElement): Bounds | undefined {
    return boundsIn(this.pictureOf(element));
  }

  lineOf(flow: XmlElement): Line | undefined {
    return waypointsIn(this.pictureOf(flow));
  }

  /** `"Ship"`, `the gateway before "Ship"`. */
  say(node: XmlElement): string {
    const name = nameOf(node);
    const noun = isGateway(node) ? 'gateway' : isActivity(node) ? 'activity' : 'event';
    if (name !== undefined) return noun === 'activity' ? quoted(name) : `the ${noun} ${quoted(name)}`;
    const [next, previous] = [
      this.outgoing(node).flatMap((flow) => this.after(flow)),
      this.incoming(node).flatMap((flow) => this.before(flow)),
    ].map((neighbours) => (neighbours.length === 1 ? nameOf(neighbours[0]) : undefined));
    if (next !== undefined) return `the ${noun} before ${quoted(next)}`;
    return previous === undefined ? `the ${noun}` : `the ${noun} after ${quoted(previous)}`;
  }

  /** `the flow "no"`, `the flow to "Ship"`. */
  sayFlow(flow: XmlElement): string {
    const [name, target] = [nameOf(flow), this.referred(flow, 'targetRef')];
    return name !== undefined ? `the flow ${quoted(name)}` : target ? `the flow to ${this.say(target)}` : 'the flow';
  }
}

export function boundsIn(picture: XmlElement | undefined): Bounds | undefined {
  const bounds = picture?.child('Bounds')?.attributes;
  const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((name) => Number(bounds?.[name]));
  return Number.isFinite(x + y + width + height) ? { x, y, width, height } : undefined;
}

export function waypointsIn(edge: XmlElement | undefined): Line | undefined {
  const line = edge?.childrenNamed('waypoint').map(({ attributes: { x, y } }) => ({ x: Number(x), y: Number(y) }));
  return line && line.length > 1 && line.every(({ x, y }) => Number.isFinite(x + y)) ? line : undefined;
}
