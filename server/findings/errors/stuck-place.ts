// Causes that lie in the very place where work is stuck: the wrong tokens, no condition that holds, no room.
import { covers, minus } from '../../../language/net/bag.js';
import type { Link } from '../../../language/net/graph.js';
import type { Cause } from '../cause.js';
import { conditionGap } from './condition-gap.js';
import type { Guard } from '../causes/conditions.js';
import { noteEarlierCounts } from './count-mismatch.js';
import { closestTaker, mismatchOf, sayNeed, type Mismatch } from '../causes/mismatch.js';
import { actorsFirst, lacksOnlyAnActor, noActor } from './no-actor.js';
import { isPool } from '../paths.js';
import { unbalancedPool } from '../causes/pools.js';
import { bagTaken, carries, givingPorts, noteCapacity, takingPorts, typesIn, type Port } from '../causes/ports.js';
import type { History } from '../runs/history.js';
import { starvationOf } from '../causes/starvation.js';
import { tokenConflict } from './token-conflict.js';
import type { Wait, Waiting } from '../causes/waiting.js';
import { sayBag, sayPlace, sayTransition, sentence } from '../wording.js';

/** Nothing if the place holds the right tokens, and its takers wait for another place. */
export function causeIn(waiting: Waiting, place: string): Cause | undefined {
  const { history } = waiting;
  const node = history.graph.place(place);
  const giving = givingPorts(node);
  const fits = ({ transition }: Link): boolean => !waiting.obstaclesTo(transition).lacks.has(place);
  const isServed = ({ arc }: Link): boolean => arc.bags.some((bag) => carries(giving, bag));
  const hasTheRest = ({ transition }: Link): boolean => waiting.lacksElsewhere(transition, place) === 0;
  const open = node.takers.filter(({ transition }) => !waiting.obstaclesTo(transition).isGuardFalse);
  // A taker that lacks only the right bag was more likely meant than one that also waits for other places.
  const intended = open.some((link) => hasTheRest(link) && (fits(link) || !isServed(link)))
    ? open.filter(hasTheRest)
    : open;
  if (!intended.some(fits) && node.takers.some(fits) && intended.every(isServed)) {
    return falseConditionsIn(waiting, place, node.takers.filter(fits));
  }
  const mismatch =
    remainderIn(waiting, place) ??
    (intended.some(fits) ? undefined : shortageIn(history, place, intended.length > 0 ? intended : node.takers));
  const cause = mismatch && tokenConflict(history.net, mismatch);
  if (cause?.code !== 'count-mismatch') return cause;
  return { ...cause, related: [...cause.related, ...noteEarlierCounts(history, history.waitingIn(place), [place])] };
}

function portsOf(history: History, place: string, takers: readonly Pick<Link, 'transition'>[]): Port[] {
  const wanted = new Set(takers.map(({ transition }) => transition));
  return takingPorts(history.graph.place(place)).filter(({ link }) => link && wanted.has(link.transition));
}

/** Part of a delivery, left by a step that cannot come back for the rest. */
function remainderIn(waiting: Waiting, place: string): Mismatch | undefined {
  const { history } = waiting;
  const rest = history.waitingIn(place).find(({ takers }) => takers.length > 0);
  const taker = rest?.takers.at(-1);
  if (!rest || !taker || waiting.obstaclesTo(taker.transition).lacks.size === 0) return undefined;
  const asTaken = (port: Port): Port => ({ ...port, bags: [bagTaken(taker, place)] });
  return mismatchOf(history, [rest], portsOf(history, place, [taker]).map(asTaken));
}

/** The place holds too little, and the rest is not on its way. */
function shortageIn(history: History, place: string, takers: readonly Link[]): Mismatch | undefined {
  const mismatch = mismatchOf(history, history.waitingIn(place), portsOf(history, place, takers));
  if (!mismatch?.taker.link) return mismatch;
  const taken = typesIn(takingPorts(mismatch.node));
  if (mismatch.given.some(({ token }) => !taken.has(token))) return mismatch;
  const lacking = minus(mismatch.needed, mismatch.given);
  const mayBeGathered = givingPorts(mismatch.node).some(({ bags }) => bags.some((bag) => covers(lacking, bag)));
  const isComing = mayBeGathered && starvationOf(history, mismatch.taker.link.transition, place).pending !== undefined;
  return isComing ? undefined : mismatch;
}

function falseConditionsIn(waiting: Waiting, place: string, takers: readonly Link[]): Cause | undefined {
  const { history } = waiting;
  const closed = takers.flatMap(({ transition }) => waiting.falseGuards(transition));
  const isOnlyReason = takers.some(({ transition }) => waiting.obstaclesTo(transition).lacks.size === 0);
  if (closed.length === 0 || !isOnlyReason) return undefined;
  const withoutActor = closed.find(({ transition }) => lacksOnlyAnActor(history, transition))?.transition;
  if (!withoutActor) return conditionGap(history, history.graph.place(place).place, closed);
  const rank = ({ transition }: Guard): number => Number(transition !== withoutActor);
  const guards = actorsFirst(closed).sort((a, b) => rank(a) - rank(b));
  return noActor(history.net, guards, history);
}

/** A step that finds no room even in an empty place, since it gives more than is ever taken. */
export function causeInFullPlace(history: History, { obstacle, transition }: Wait): Cause | undefined {
  if (obstacle.kind !== 'capacity' || history.waitingIn(obstacle.place).length > 0) return undefined;
  const giver = givingPorts(history.graph.place(obstacle.place)).find(({ link }) => link?.transition === transition);
  const mismatch = giver && closestTaker(history.net, giver);
  if (!mismatch || !covers(mismatch.given, mismatch.needed)) return undefined;
  const cause = tokenConflict(history.net, mismatch);
  const problem = `${sayTransition(transition)} gives ${sayBag(mismatch.given)}, but ${sayPlace(giver.place)} has no room for that`;
  const taken = sayNeed(mismatch, `only ${sayBag(mismatch.needed)}`, 'takes');
  return {
    ...cause,
    message: sentence(`${problem} and ${taken}, so the case stops before ${sayTransition(transition)}.`),
    related: [...cause.related, noteCapacity(giver.place)],
    witnesses: transition.in.flatMap(({ place }) => history.waitingIn(place).map((delivery) => delivery.giver)),
  };
}

/** A step waits for a pool that never holds enough, or to which nothing can give back. */
export function causeInPool(history: History, wait: Wait): Cause | undefined {
  const { obstacle, on, place } = wait;
  if (obstacle.kind !== 'tokens' || on !== undefined || !isPool(history.net, obstacle.place)) return undefined;
  const atFirst = history.deliveredTo(obstacle.place).slice(0, 1);
  const mismatch =
    atFirst.length > 0 ? mismatchOf(history, atFirst, portsOf(history, obstacle.place, [wait])) : undefined;
  if (!mismatch || covers(mismatch.given, mismatch.needed))
    return unbalancedPool(history, history.graph.place(obstacle.place));
  return tokenConflict(history.net, { ...mismatch, witnesses: history.waitingIn(place).map(({ giver }) => giver) });
}
