// Fixes for what looks connected in the picture, and is not in the model.
import type { Bounds, Point } from '../../../geometry.js';
import type { TextFix } from '../../source.js';
import type { XmlElement } from '../../xml/element.js';
import { Change } from './change.js';
import { definitionOf, idOf, isActivity, isNode, type Drawing, type EdgeEnd } from './drawing.js';
import { centreOf, contains, distanceTo, grown, overlaps } from './geometry.js';

/** How far from a shape the end of a line still touches it, and how much further the next shape must be. */
const TOUCH = 20;
const LEAD = 5;
/** The widest gap between two shapes in a row that reads as a missing flow. */
const WIDEST_GAP = 200;

function drawnBeside(
  drawing: Drawing,
  element: XmlElement,
  others: readonly XmlElement[] = element.parent?.children ?? [],
): { node: XmlElement; box: Bounds }[] {
  const plane = drawing.pictureOf(element)?.parent;
  return others.flatMap((node) => {
    const box = node !== element && isNode(node) && drawing.pictureOf(node)?.parent === plane && drawing.boxOf(node);
    return box ? { node, box } : [];
  });
}

function mayBeAt(flow: XmlElement, end: EdgeEnd, node: XmlElement): boolean {
  const isSource = end === 'sourceRef';
  if (flow.name === 'sequenceFlow') return !(isSource ? /^endEvent/ : /^(?:start|boundary)Event/).test(node.name);
  return (
    isActivity(node) ||
    (isSource ? /^(?:end|intermediateThrow)/ : /^(?:start|boundary|intermediateCatch)/).test(node.name)
  );
}

const pointAt = (drawing: Drawing, flow: XmlElement, end: EdgeEnd): Point | undefined =>
  drawing.lineOf(flow)?.at(end === 'sourceRef' ? 0 : -1);

/** The one node that an end of a flow's line touches. */
function touched(drawing: Drawing, flow: XmlElement, end: EdgeEnd): XmlElement | undefined {
  const point = pointAt(drawing, flow, end);
  if (!point) return undefined;
  const opposite = drawing.referred(flow, end === 'sourceRef' ? 'targetRef' : 'sourceRef');
  const near = drawnBeside(drawing, flow, flow.name === 'messageFlow' ? drawing.elements : undefined)
    .filter(({ node }) => node !== opposite && mayBeAt(flow, end, node))
    // The inside of an expanded subprocess is not its border.
    .filter(({ node, box }) => !node.children.some(isNode) || distanceTo(grown(box, -TOUCH), point) > 0)
    .map(({ node, box }) => ({ node, distance: distanceTo(box, point) }))
    .sort((a, b) => a.distance - b.distance);
  const [first, second] = [near.at(0), near.at(1)];
  return first && first.distance <= TOUCH && (!second || second.distance >= first.distance + LEAD)
    ? first.node
    : undefined;
}

export function attachFlow(drawing: Drawing, flow: XmlElement): TextFix[] {
  const isLoose = (end: EdgeEnd): boolean => {
    const node = drawing.referred(flow, end);
    if (node?.name === 'participant') {
      // A line that is dropped just beside a task ends up attached to the pool around it.
      const [pool, point] = [drawing.boxOf(node), pointAt(drawing, flow, end)];
      return pool !== undefined && point !== undefined && distanceTo(grown(pool, -TOUCH), point) === 0;
    }
    return !node || (flow.name === 'sequenceFlow' && (!isNode(node) || node.parent !== flow.parent));
  };
  const ends = (['sourceRef', 'targetRef'] as const).filter(isLoose);
  const found = ends.flatMap((end) => touched(drawing, flow, end) ?? []);
  if (ends.length === 0 || found.length < ends.length || found[0] === found[1]) return [];
  const change = new Change(drawing);
  ends.forEach((end, index) => change.attach(flow, end, found[index]));
  const noun = flow.name === 'messageFlow' ? 'message flow' : 'flow';
  const part = ends.length === 2 ? '' : ends[0] === 'sourceRef' ? 'the start of ' : 'the end of ';
  return change.titled(`Attach ${part}the ${noun} to ${found.map((node) => drawing.say(node)).join(' and ')}`);
}

/** For a boundary event without an activity, and a catching event that was only laid on a border. */
export function attachEvent(drawing: Drawing, event: XmlElement): TextFix[] {
  const box = drawing.boxOf(event);
  const isCatch = event.name === 'intermediateCatchEvent' && drawing.incoming(event).length === 0;
  const isKnown = isCatch && !/^link/.test(definitionOf(event)?.name ?? 'link');
  if (!box || !(isKnown || event.name === 'boundaryEvent')) return [];
  const hosts = drawnBeside(drawing, event).filter(
    (other) =>
      isActivity(other.node) && overlaps(grown(box, LEAD), other.box) && !contains(grown(other.box, -LEAD), box),
  );
  if (hosts.length !== 1 || hosts[0].node === drawing.referred(event, 'attachedToRef')) return [];
  const change = new Change(drawing);
  change.xml.rename(event, 'boundaryEvent');
  change.xml.set(event, 'attachedToRef', idOf(hosts[0].node));
  return change.titled(`Attach ${drawing.say(event)} to ${drawing.say(hosts[0].node)}`);
}

/** For a node that nothing leads to, right after one in its row that leads nowhere. */
export function connect(drawing: Drawing, node: XmlElement): TextFix[] {
  const box = drawing.boxOf(node);
  const isAside = (element: XmlElement): boolean =>
    [element.attributes.triggeredByEvent, element.attributes.isForCompensation].includes('true') ||
    /^(?:link|compensate)/.test(definitionOf(element)?.name ?? '');
  if (!box || drawing.incoming(node).length > 0 || /^(?:start|boundary)Event/.test(node.name) || isAside(node))
    return [];
  const row = { x: box.x - WIDEST_GAP, y: centreOf(box).y - LEAD, width: WIDEST_GAP, height: 2 * LEAD };
  const previous = drawnBeside(drawing, node)
    .filter((other) => overlaps(row, other.box))
    .sort((a, b) => b.box.x - a.box.x)
    .at(0)?.node;
  if (!previous || previous.name === 'endEvent' || isAside(previous) || drawing.outgoing(previous).length > 0)
    return [];
  const change = new Change(drawing);
  change.addFlow(previous, node);
  return change.titled(`Add a flow from ${drawing.say(previous)} to ${drawing.say(node)}`);
}
