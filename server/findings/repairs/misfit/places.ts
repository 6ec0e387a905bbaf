// The signs in the arcs of one place.
import { countIn, sameBag, type Bag } from '../../../../language/net/bag.js';
import { cached } from '../../../../language/net/collections.js';
import type { Link, PlaceNode } from '../../../../language/net/graph.js';
import type { Named, Net } from '../../../../language/net/net.js';
import { perNet } from '../../../../language/net/per-net.js';
import { shareAWord } from '../../../../language/net/words.js';
import { flowsOf } from '../../paths.js';
import { signsOfChoice, testedBy } from './choices.js';
import { MOST_ARCS } from './steps.js';
import { signsOfOrder, signsOfReturns } from './text-order.js';
import type { Count } from './weights.js';

export function looseEndsOf({ place: { kind }, givers, takers }: PlaceNode): number {
  const leadingIn = kind === 'start' ? givers.length : Number(givers.length === 0);
  const leadingOut = kind === 'end' ? takers.length : Number(takers.length === 0);
  // What nothing uses is one loose end.
  return Math.min(leadingIn + leadingOut, Math.max(1, givers.length + takers.length));
}

export function signsAtPlace(net: Net, node: PlaceNode, count: Count): void {
  const { place, givers, takers } = node;
  count('looseEnd', looseEndsOf(node));
  if (givers.length + takers.length > MOST_ARCS) return;
  signsOfBags(node, count);
  signsOfNames(net, node, count);
  if (place.kind === 'pool') {
    count('unevenLoan', Math.abs(givers.length - takers.length));
    return signsOfReturns(net, node, count);
  }
  const ways = takers.map(({ arc }) => arc);
  signsOfChoice(net, ways, count);
  signsOfOrder(net, node, count);
  if (givers.length > 1) signsOfMerge(net, node, count);
  const roles = new Set(takers.flatMap(({ transition }) => transition.by ?? []));
  count('choiceOfOtherRole', Math.max(0, roles.size - 1));
}

function signsOfBags({ place, givers, takers }: PlaceNode, count: Count): void {
  const [given, taken] = [givers, takers].map((links) => links.flatMap(({ arc }) => arc.bags));
  const foreign = (bags: readonly Bag[], others: readonly Bag[]): number =>
    bags.filter((bag) => bag.some(({ token }) => others.every((other) => countIn(other, token) === 0))).length;
  if (place.kind === 'pool') return count('foreignToken', foreign([...given, ...taken], [place.bag]));
  if (place.kind === 'start') given.push(place.bag);
  if (place.kind === 'end') taken.push(place.bag);
  if (given.length === 0 || taken.length === 0) return;
  count(
    'unlikeBags',
    [...given, ...taken].some((bag) => !sameBag(bag, given[0])),
  );
  count('foreignToken', Math.max(foreign(given, taken), foreign(taken, given)));
}

const likenesses = perNet(() => new Map<string, boolean>());

function signsOfNames(net: Net, { place, givers, takers }: PlaceNode, count: Count): void {
  const areAlike = (a: Named, b: Named): boolean =>
    cached(likenesses(net), `${a.name}\n${b.name}`, () => shareAWord(a, b));
  const likePlace = (links: readonly Link[]): number =>
    links.filter(({ transition }) => areAlike(place, transition)).length;
  const isLikeAnEarlier = ({ transition }: Link, at: number): boolean =>
    takers.slice(0, at).some((other) => areAlike(transition, other.transition));
  count('giverNamedLikePlace', likePlace(givers));
  count('takerNamedLikePlace', likePlace(takers));
  count('takersNamedAlike', takers.filter(isLikeAnEarlier).length);
}

function signsOfMerge(net: Net, { place, givers, takers }: PlaceNode, count: Count): void {
  count(place.kind === 'end' ? 'mergeAtEnd' : 'merge', givers.length - 1);
  for (const [at, { transition }] of givers.entries()) {
    const inputs = flowsOf(net, transition.in).map((arc) => arc.place);
    const other = givers.slice(0, at).find((giver) => giver.transition.in.some((arc) => inputs.includes(arc.place)));
    // A silent way that meets a task's is a plain bypass.
    const isSilent = transition.kind === 'silent';
    if (other && isSilent === (other.transition.kind === 'silent'))
      count(isSilent ? 'silentWaysMeet' : 'tasksOfAChoiceMeet', 1);
  }
  const testedNext = takers.flatMap(({ arc }) => testedBy(arc));
  const writers = givers.filter(({ transition }) => transition.writes.some(({ datum }) => testedNext.includes(datum)));
  if (writers.length > 0) count('unwrittenBeforeTest', givers.length - writers.length);
}
