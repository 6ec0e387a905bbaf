// The signs in where steps stand. A text mostly lists them in the order of the work, with the ways of a choice and the
// branches of a split one after the other.
import { conjunctsOf } from '../../../../language/net/expression.js';
import { graphOf, type Link, type PlaceNode } from '../../../../language/net/graph.js';
import type { Net } from '../../../../language/net/net.js';
import { perNet } from '../../../../language/net/per-net.js';
import { arcsIntoWayTo, flowsOf } from '../../paths.js';
import { testedBy } from './choices.js';
import type { Count } from './weights.js';

const LONGEST_LOOP = 50;

const positions = perNet((net) => new Map(net.transitions.map(({ name }, at) => [name, at])));
const positionOf = (net: Net, { transition }: Link): number => positions(net).get(transition.name) ?? 0;

/** The logarithm of the shortest of some distances. */
const nearest = (distances: readonly number[]): number => Math.log(Math.min(...distances));

export function signsOfOrder(net: Net, { place, givers, takers }: PlaceNode, count: Count): void {
  const [giving, taking] = [givers, takers].map((links) => links.map((link) => positionOf(net, link)));
  if (place.kind === 'start') giving.push(-1);
  if (place.kind === 'end') count('endWhenTrue', givers.filter((giver) => isTakenWhenTrue(net, giver)).length);
  if (giving.length === 0 || taking.length === 0) return;
  const [first, last] = [Math.min(...giving), Math.max(...taking)];
  const isPastABranch =
    givers.some((link) => hasBranchBetween(net, link, 'out', first, last)) ||
    takers.some((link) => hasBranchBetween(net, link, 'in', first, last));
  const from = (at: number, others: readonly number[]): number[] =>
    others.filter((other) => other < at).map((other) => at - other);
  for (const at of taking) {
    const [afterGivers, afterWays] = [from(at, giving), from(at, taking)];
    if (afterWays.length > 0) count('laterWayDistance', nearest([...afterWays, ...afterGivers]));
    else if (afterGivers.length > 0) count('takerDistance', isPastABranch ? 0 : nearest(afterGivers));
    else {
      count('takerBeforeGivers', 1);
      count('takerDistanceBack', Math.log(1 + first - at));
    }
  }
  for (const giver of givers) {
    const at = positionOf(net, giver);
    const ahead = taking.filter((other) => other > at).map((other) => other - at);
    if (ahead.length > 0) count('giverDistance', isPastABranch ? 0 : nearest(ahead));
    else signsOfLoop(net, giver, last, count);
  }
}

/** Whether the step of a link is a split or a join with another branch that stands between two positions. */
function hasBranchBetween(
  net: Net,
  { transition, arc }: Link,
  side: 'in' | 'out',
  first: number,
  last: number,
): boolean {
  return flowsOf(net, transition[side]).some(({ place }) => {
    const [other] = graphOf(net).place(place)[side === 'out' ? 'takers' : 'givers'];
    return place !== arc.place && other && first < positionOf(net, other) && positionOf(net, other) < last;
  });
}

function signsOfLoop(net: Net, giver: Link, to: number, count: Count): void {
  const from = positionOf(net, giver);
  const tested = [...arcsIntoWayTo(net, giver.transition), giver.arc].flatMap(testedBy);
  const repeated = net.transitions.slice(Math.max(to, from - LONGEST_LOOP), from + 1);
  count('giverDistance', Math.log(1 + from - to));
  count(
    'loopWithAWrite',
    repeated.some(({ writes }) => writes.some(({ datum }) => tested.includes(datum))),
  );
  count('loopWhenTrue', isTakenWhenTrue(net, giver));
}

/** Work is more often done again, or given up, when something does not hold than when it does. */
function isTakenWhenTrue(net: Net, { transition, arc }: Link): boolean {
  const arcs = arc.when ? [arc] : arcsIntoWayTo(net, transition);
  const kinds = arcs.flatMap(({ when }) => (when ? conjunctsOf(when) : [])).map(({ kind }) => kind);
  return kinds.includes('datum') && !kinds.includes('not');
}

/** What is borrowed goes back soon after. */
export function signsOfReturns(net: Net, { givers, takers }: PlaceNode, count: Count): void {
  for (const giver of takers.length > 0 ? givers : []) {
    const since = takers.map((taker) => positionOf(net, giver) - positionOf(net, taker)).filter((steps) => steps > 0);
    if (since.length > 0) count('returnDistance', nearest(since));
    else count('returnBeforeLoan', 1);
  }
}
