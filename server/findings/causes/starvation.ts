// Why a place that a step waits for stays empty.
import { TRUE } from '../../../language/net/expression.js';
import type { Link } from '../../../language/net/graph.js';
import type { Transition } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import { atArc, atTransition, minBy, noteAt } from '../cause.js';
import type { Related } from '../finding.js';
import { hasFalseCondition, isPool, placesAfter, startOf } from '../paths.js';
import { arcOf, futureOf, pastOf, type Delivery, type Firing, type History } from '../runs/history.js';
import { sayPlaceIn, sayTransition, sentence } from '../wording.js';

/** A step of the run after which the work no longer headed for the empty place. */
export interface Diversion {
  readonly firing: Firing;
  /** The `in` arc of the step that should have had the work, or the `out` arc whose condition was false. */
  readonly missed: Link;
  readonly side: 'in' | 'out';
}

/** `pending` is a place whose work could still come. Without it, `choice` diverted the work, if there was any. */
interface Starvation {
  readonly pending?: string;
  readonly choice?: Diversion;
}

/** Searches against the arcs, from the empty place back to where the run last was. */
export function starvationOf(history: History, waiter: Transition, empty: string): Starvation {
  const { net, graph } = history;
  const passed = new Set([waiter]);
  const places = new Set([empty]);
  const choices: Diversion[] = [];
  const lastTaker = (place: string): Firing | undefined => history.deliveredTo(place).at(-1)?.takers.at(-1);
  const [own, competitor] = [waiter.in.find(({ place }) => place === empty), lastTaker(empty)];
  if (own && competitor && competitor.transition !== waiter && history.waitingIn(empty).length === 0) {
    choices.push({ firing: competitor, missed: { transition: waiter, arc: own }, side: 'in' });
  }
  const since = history.lastFiringOf(waiter)?.index ?? -1;
  const isRecent = (firing: Firing | undefined): boolean => firing !== undefined && firing.index > since;
  for (const place of places) {
    // From a place that the work has just left, follow only the arc that it came by: others lead round a loop.
    const wasPassed = place !== empty && isRecent(history.deliveredTo(place).at(-1)?.giver);
    for (const missed of graph.place(place).givers) {
      const { transition } = missed;
      const fired = history.lastFiringOf(transition);
      if ((wasPassed && !isRecent(fired)) || hasFalseCondition(transition)) continue;
      if (fired && missed.arc.when && !fired.gave.some((delivery) => delivery.place === place)) {
        choices.push({ firing: fired, missed, side: 'out' });
      }
      if (passed.has(transition)) continue;
      passed.add(transition);
      for (const arc of transition.in) {
        if (arc.place === empty || isPool(net, arc.place)) continue;
        if (history.waitingIn(arc.place).length > 0) return { pending: arc.place };
        const taker = lastTaker(arc.place);
        if (!taker || taker.transition === transition) places.add(arc.place);
        else choices.push({ firing: taker, missed: { transition, arc }, side: 'in' });
      }
    }
  }
  // A step that also leads to the empty place, by another path, did not divert the work.
  const leadsElsewhere = ({ firing }: Diversion): boolean =>
    firing === competitor || !firing.gave.some(({ place }) => places.has(place));
  return { choice: minBy(choices.filter(leadsElsewhere), ({ firing }) => -firing.index) };
}

/** The choice, the way not taken, and where the way taken runs into others. `place` is where the waiter has work. */
export function noteChoice(
  history: History,
  { firing, missed, side }: Diversion,
  waiter: Transition,
  place: string,
): Related[] {
  const [chosen, other] = [sayTransition(firing.transition), sayTransition(missed.transition)];
  const where = sayPlaceIn(history.net, missed.arc.place);
  if (side === 'out') return [noteAt(atArc('out', missed, 'when'), `${chosen} does not send work to ${where}`)];
  const arc = firing.transition.in.find((candidate) => candidate.place === missed.arc.place);
  const anchor = arc ? atArc('in', { transition: firing.transition, arc }) : atTransition(firing.transition);
  const choice = {
    message: sentence(`${chosen} ${arc ? 'takes the work from' : 'cancels the work in'} ${where}`),
    anchor,
  };
  if (missed.transition === waiter) return [choice];
  const { net, graph } = history;
  const competitors = new Set(graph.takersOf(missed.arc.place));
  const elsewhere = placesAfter(net, startOf(net), (step) => step === missed.transition || !competitors.has(step));
  const taken = futureOf(history, firing);
  const rejoining = taken.find((delivery) => elsewhere.has(delivery.place));
  const way = pastOf(history, history.waitingIn(place));
  const afterMissed = missed.transition.out.map((out) => out.place);
  const intended = placesAfter(net, afterMissed, (step) => step !== waiter && !competitors.has(step));
  const entering = taken.find((delivery) => way.has(delivery) && intended.has(delivery.place));
  return [
    choice,
    { message: sentence(`${other} is the way to ${sayTransition(waiter)}`), anchor: atArc('in', missed) },
    ...[...new Set([entering, rejoining])].flatMap((next) => (next ? noteArrival(history, next, 'leads on to') : [])),
  ];
}

export function noteArrival(history: History, delivery: Delivery, verb: string): Related[] {
  const link = arcOf(delivery);
  const place = sayPlaceIn(history.net, delivery.place);
  return link ? [noteAt(atArc('out', link), `${sayTransition(link.transition)} ${verb} ${place}`)] : [];
}

/** `Accept is chosen instead of Reject`. */
export function sayChoice(history: History, { firing, missed, side }: Diversion, waiter: Transition): string {
  const chosen = sayTransition(firing.transition);
  if (side === 'out') return `${chosen} sends work that way only when ${printExpr(missed.arc.when ?? TRUE)}`;
  if (!firing.transition.in.some(({ place }) => place === missed.arc.place)) {
    return `${chosen} has cancelled the work in ${sayPlaceIn(history.net, missed.arc.place)}`;
  }
  if (missed.transition !== waiter) return `${chosen} is chosen instead of ${sayTransition(missed.transition)}`;
  return `${chosen} has taken the work from ${sayPlaceIn(history.net, missed.arc.place)}`;
}
