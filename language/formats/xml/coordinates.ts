import type { Anchor } from '../../net/anchor.js';
import { listsBy } from '../../net/collections.js';
import type { Net } from '../../net/net.js';
import type { Point } from '../../geometry.js';
import type { Source } from '../source.js';
import { elementsAround } from './annotations.js';
import type { XmlElement } from './element.js';

/** Where a PNML or XPDL file draws the parts of one net. It survives JSON. */
export interface Coordinates {
  /** The centres of places and transitions. Those that the import has added are missing. */
  readonly nodes: readonly (Point & { readonly name: string })[];
  readonly bends: readonly { readonly from: string; readonly to: string; readonly points: readonly Point[] }[];
}

const GROUP_GAP = 90;

export function coordinatesOf(source: Source, root: XmlElement, net: Net): Coordinates | undefined {
  const around = (anchor: Anchor, name: string): XmlElement | undefined =>
    elementsAround(root, source.locate(net.id, anchor).start).findLast((element) => element.name === name);
  const parts = [
    ...net.transitions.map((part) => ({ ...part, anchor: { kind: 'transition', transition: part.name } as const })),
    ...net.places.map((part) => ({ ...part, anchor: { kind: 'place', place: part.name } as const })),
  ];
  const seen = new Set<XmlElement>();
  const found = parts.flatMap(({ name, anchor, origin }) => {
    // An activity is drawn where its work is, or else where its choice is.
    if (origin && !['work', 'routing', 'before'].includes(origin.part)) return [];
    const element = around(anchor, source.format === 'pnml' ? anchor.kind : 'Activity');
    if (!element || seen.has(element)) return [];
    seen.add(element);
    const point = source.format === 'pnml' ? pointOf(element.child('graphics', 'position')) : centreOf(element);
    return { name, point, group: groupOf(element) };
  });
  const placed = found.flatMap(({ point, ...rest }) => (point ? { ...rest, ...point } : []));
  if (placed.length === 0 || 2 * placed.length < found.length) return undefined;
  const groups = listsBy(placed, ({ group }) => group)
    .entries()
    .map(([, members]) => members);
  const nodes = stacked(groups).map(({ name, x, y }) => ({ name, x, y }));
  if (source.format !== 'pnml' || groups.length > 1) return { nodes, bends: [] };

  const bends = net.transitions.flatMap((transition) =>
    (['in', 'out'] as const).flatMap((arc) =>
      transition[arc].flatMap(({ place }) => {
        const graphics = around({ kind: 'arc', transition: transition.name, arc, place }, 'arc')?.child('graphics');
        const points = graphics?.childrenNamed('position').flatMap((position) => pointOf(position) ?? []) ?? [];
        const [from, to] = arc === 'in' ? [place, transition.name] : [transition.name, place];
        return points.length > 0 ? { from, to, points } : [];
      }),
    ),
  );
  return { nodes, bends };
}

function pointOf(element: XmlElement | undefined, across = 'x', down = 'y'): Point | undefined {
  return pointFrom(element?.attribute(across), element?.attribute(down));
}

function pointFrom(...texts: (string | undefined)[]): Point | undefined {
  const [x, y] = texts.map((text) => Number.parseFloat(text ?? ''));
  return Number.isFinite(x + y) ? { x, y } : undefined;
}

function extendedAttribute(activity: XmlElement, name: string): string | undefined {
  const attribute = activity.child('ExtendedAttributes')?.children.find((each) => each.attribute('Name') === name);
  return attribute?.attribute('Value');
}

/** XPDL 2 gives a corner and a size. For XPDL 1, the JaWE editor has written two kinds of extended attribute. */
function centreOf(activity: XmlElement): Point | undefined {
  const info = activity.child('NodeGraphicsInfos', 'NodeGraphicsInfo');
  const corner = pointOf(info?.child('Coordinates'), 'XCoordinate', 'YCoordinate');
  const size = pointOf(info, 'Width', 'Height') ?? { x: 0, y: 0 };
  if (corner) return { x: corner.x + size.x / 2, y: corner.y + size.y / 2 };
  const offset = extendedAttribute(activity, 'JaWE_GRAPH_OFFSET')?.split(',');
  return pointFrom(...(offset ?? ['XOffset', 'YOffset'].map((name) => extendedAttribute(activity, name))));
}

/** The page, activity set or lane, from whose corner the coordinates may count. */
function groupOf(element: XmlElement): string {
  const lane =
    element.child('NodeGraphicsInfos', 'NodeGraphicsInfo')?.attribute('LaneId') ??
    extendedAttribute(element, 'JaWE_GRAPH_PARTICIPANT_ID') ??
    extendedAttribute(element, 'ParticipantID');
  return `${element.parent?.start} ${lane}`;
}

/** Groups that would lie on each other are put one below the other. */
function stacked<T extends Point>(groups: readonly (readonly T[])[]): T[] {
  const ranges = groups.map((members) => {
    const heights = members.map(({ y }) => y).sort((a, b) => a - b);
    return { members, top: heights[0], bottom: heights[heights.length - 1] };
  });
  const sorted = ranges.toSorted((a, b) => a.top - b.top);
  if (sorted.every(({ top }, index) => index === 0 || top > sorted[index - 1].bottom)) return groups.flat();
  let next = 0;
  return ranges.flatMap(({ members, top, bottom }) => {
    const shift = next - top;
    next += bottom - top + GROUP_GAP;
    return members.map((member) => ({ ...member, y: member.y + shift }));
  });
}
