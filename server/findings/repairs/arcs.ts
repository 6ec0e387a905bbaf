// Add, remove or redirect one arc.
import type { Anchor } from '../../../language/net/anchor.js';
import { sameBag, type Bag } from '../../../language/net/bag.js';
import { graphOf, type Link } from '../../../language/net/graph.js';
import type { Arc, Net, Transition } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import { perNet } from '../../../language/net/per-net.js';
import { sameData } from '../../../language/net/sharing.js';
import { shareAWord } from '../../../language/net/words.js';
import { isPool } from '../paths.js';
import { sayBags, sayPlaceIn, sayTransition } from '../wording.js';
import { remainingValues } from './remaining-values.js';
import { arcsIn, bagsFor, hasArc, nameOf, repair, type Repair, type SidedLink } from './repair.js';

export const SIDES = ['out', 'in'] as const;
export type Side = (typeof SIDES)[number];

const COST = { redirect: 1.2, likeName: -0.25, otherBag: 1.4, add: 1.5, newToken: 0.4, remove: 2, inhibitor: 0.7 };

const MOST_COUNTS = 4;

export function removeArc(net: Net, link: SidedLink): Repair {
  const [who, where] = [sayTransition(link.transition), sayPlaceIn(net, link.arc.place)];
  const title = {
    in: `Remove the arc from ${where} to ${who}`,
    out: `Remove the arc from ${who} to ${where}`,
    unless: `Remove the inhibitor, so that ${who} no longer waits for ${where} to be empty`,
  }[link.side];
  return repair(link.side === 'unless' ? COST.inhibitor : COST.remove, title, { kind: 'remove-arc', ...nameOf(link) });
}

/** Beside ways that have conditions, also with the condition that they leave over. */
export function addArc(net: Net, transition: Transition, side: Side, place: string): Repair[] {
  if (!mayLink(net, transition, side, place)) return [];
  const [who, where] = [sayTransition(transition), sayPlaceIn(net, place)];
  const bags = bagsFor(net, place, side);
  const edit = { kind: 'add-arc', transition: transition.name, arc: side, place, bags } as const;
  if (side === 'out' && isPool(net, place))
    return [repair(COST.add, `Let ${who} return ${sayBags(bags)} to ${where}`, edit)];
  const title = `Add an arc from ${side === 'in' ? `${where} to ${who}` : `${who} to ${where}`}`;
  // A step's only arc on one side mostly carries what the other side does.
  const isOnly = transition[side].every((arc) => isPool(net, arc.place));
  const isHandedOn = transition[side === 'in' ? 'out' : 'in'].some((arc) => sameBag(arc.bags[0], bags[0]));
  const cost = COST.add + (isOnly && !isHandedOn ? COST.newToken : 0);
  const { givers, takers } = graphOf(net).place(place);
  const ways = side === 'out' ? transition.out.filter(({ when }) => when) : takers.map(({ arc }) => arc);
  const when = remainingValues(net, ways);
  const isFirst = (side === 'in' ? takers : givers).length === 0;
  return [
    repair(cost, title, edit),
    ...(when ? [repair(cost, `${title} when ${printExpr(when)}`, { ...edit, when })] : []),
    ...(isFirst ? otherCountsOf(net, bags) : []).map((bag) =>
      repair(cost, `${title} for ${sayBags([bag])}`, { ...edit, bags: [bag] }),
    ),
  ];
}

const countsIn = perNet(({ transitions }) => {
  const bags = transitions.flatMap((step) => [...step.in, ...step.out]).flatMap((arc) => arc.bags);
  return [...new Set(bags.flat().map(({ count }) => count))].slice(0, MOST_COUNTS);
});

/** The sides of a place may differ on purpose, as when three tokens are given singly and taken at once. */
function otherCountsOf(net: Net, [bag, ...others]: readonly Bag[]): Bag[] {
  if (others.length > 0 || bag.length !== 1) return [];
  const [{ token, count: usual }] = bag;
  return countsIn(net).flatMap((count) => (count === usual ? [] : [[{ token, count }]]));
}

export function redirectArc(net: Net, link: SidedLink, to: string, mayChangeBags: boolean): Repair[] {
  if (link.side === 'unless' || !mayLink(net, link.transition, link.side, to)) return [];
  const name = nameOf(link);
  const bags = bagsFor(net, to, link.side);
  const isSuited = suitsPlace(net, link, to);
  const tokensOf = ([bag]: readonly Bag[]): string[] => bag.map(({ token }) => token);
  const keepsBags = isSuited || sameData(tokensOf(link.arc.bags), tokensOf(bags));
  const changesBags = !isSuited && mayChangeBags;
  if (!keepsBags && !changesBags) return [];
  const way = link.side === 'in' ? 'take from' : 'lead to';
  const title = `Let ${sayTransition(link.transition)} ${way} ${sayPlaceIn(net, to)} instead of ${sayPlaceIn(net, link.arc.place)}`;
  const [was, now] = [link.arc.place, to].map((place) => graphOf(net).place(place).place);
  const cost = COST.redirect + (shareAWord(was, now) ? COST.likeName : 0);
  const moved = { kind: 'redirect-arc', ...name, to } as const;
  return [
    ...(keepsBags ? [repair(cost, title, moved)] : []),
    ...(changesBags ? [repair(cost + COST.otherBag, title, { kind: 'set-bags', ...name, bags }, moved)] : []),
  ];
}

function suitsPlace(net: Net, { arc, side }: SidedLink, place: string): boolean {
  const { givers, takers } = graphOf(net).place(place);
  const carries = (bags: Arc['bags']): boolean => arc.bags.every((bag) => bags.some((other) => sameBag(bag, other)));
  const isCarried = (link: Link): boolean => carries(link.arc.bags);
  return carries(bagsFor(net, place, side)) || givers.some(isCarried) || takers.some(isCarried);
}

function mayLink(net: Net, transition: Transition, side: Side, place: string): boolean {
  return !hasArc(transition, side, place) && graphOf(net).place(place).place.kind !== (side === 'in' ? 'end' : 'start');
}

/** Removes an arc of the finding, if its step and its place each keep another arc on that side. */
export function removalRepairs(net: Net, anchors: readonly Anchor[]): Repair[] {
  return arcsIn(net, anchors)
    .filter((link) => link.side !== 'unless' && link.transition[link.side].length > 1 && hasSiblingArc(net, link))
    .map((link) => removeArc(net, link));
}

/** Whether the place has another arc on the same side, and so can do without this one. */
export function hasSiblingArc(net: Net, { side, arc }: SidedLink): boolean {
  const { place, givers, takers } = graphOf(net).place(arc.place);
  return side === 'out' ? givers.length > 1 || place.kind === 'pool' : takers.length > 1;
}
