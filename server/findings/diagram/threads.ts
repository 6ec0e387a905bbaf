// More threads than were meant: branches that are merged and not joined, and a loop that keeps starting them.
import { graphOf } from '../../../language/net/graph.js';
import type { Net, Transition } from '../../../language/net/net.js';
import { sayElement } from '../../../language/net/origin.js';
import type { Fault } from '../../analysis/outcome.js';
import { atArc, atTransition, firstOf, minBy, MOST_RELATED, noteAt, type Cause } from '../cause.js';
import { arcOf, pastOf, type Delivery, type Firing, type History } from '../runs/history.js';
import { filledTwice, lastCommonStep, meetingBefore, type Meeting } from '../causes/meetings.js';
import { sayList, sentence } from '../wording.js';
import {
  elementAt,
  elementOf,
  holdsThreads,
  isSame,
  isWork,
  loopAmong,
  noteElementAt,
  noteStep,
  originOf,
  sayFlowOut,
  sayRouter,
  sayStep,
  saySteps,
} from './elements.js';
import type { ElementWait } from './waits.js';

/** The merge that let two threads through, where one of the places has got both. */
export function unjoinedMerge(history: History, places: readonly string[]): Cause | undefined {
  const meeting =
    firstOf(filledTwice(history, places), (place) => {
      const found = meetingBefore(history, place);
      return found && !gathersSideThreads(history.net, found.second.place) ? found : undefined;
    }) ?? doubleDelivery(history, places);
  return meeting && mergedNotJoined(history, meeting);
}

/** The side threads of a loop are no fault. They wait in a place that each round empties first. */
function gathersSideThreads(net: Net, place: string): boolean {
  return graphOf(net)
    .place(place)
    .givers.some(({ transition }) => transition.clears.includes(place));
}

/** An event that does not interrupt and leads straight back to its activity puts both threads there at once. */
function doubleDelivery(history: History, places: readonly string[]): Meeting | undefined {
  const past = pastOf(
    history,
    places.flatMap((place) => history.waitingIn(place)),
  );
  const both = [...past].findLast(({ bag }) => bag.some(({ count }) => count > 1));
  const last = places.flatMap((place) => history.deliveredTo(place).slice(-2));
  return both?.giver && { first: both, second: both, split: both.giver, ends: [last[0], last[last.length - 1]] };
}

function mergedNotJoined(history: History, { first, second, split, ends }: Meeting): Cause {
  const { net } = history;
  const merge = elementAt(net, second.place);
  const next = workAfter(net, second.place);
  const subject = next && isSame(elementOf(next), merge) ? 'it' : next && sayStep(next);
  const verb = next && elementOf(next).kind === 'activity' ? 'runs' : 'is reached';
  const effect = subject ? `${subject} ${verb} twice` : 'what follows happens twice';
  const threads = `${sayThreads(split)}, and ${sayElement(merge)} ${merge.kind === 'gateway' ? 'lets each of them through' : 'does not join them'}`;
  const arrivals = (first === second ? [] : [first, second]).flatMap((delivery, index) => {
    const link = arcOf(delivery);
    return link ? noteAt(atArc('out', link), `${index === 0 ? 'One' : 'Another'} thread comes this way`) : [];
  });
  return {
    code: 'leftover-tokens',
    message: sentence(`${threads}, so ${effect}. ${adviseOnMerge(net, second.place, split.transition)}.`),
    anchor: { kind: 'place', place: second.place },
    related: [
      noteStep(split.transition, runsBeside(split.transition) ? 'does not interrupt' : 'starts the threads'),
      ...arrivals,
    ],
    witnesses: ends.flatMap(({ giver, takers }) => [giver, ...takers]),
  };
}

function adviseOnMerge(net: Net, place: string, split: Transition): string {
  if (runsBeside(split)) return 'Let the event interrupt, or give its thread an end of its own';
  const join = sayRouter(net, isChosen(split) ? 'inclusive' : 'parallel');
  const isOnlyForThese = elementAt(net, place).kind === 'gateway' && graphOf(net).place(place).givers.length <= 2;
  const advice = isOnlyForThese ? `Make it ${join}` : `Join them with ${join} first`;
  const isImplicit = elementOf(split).kind !== 'gateway' && flowsOutOf(split) > 1;
  return isImplicit ? `${advice}, or split with ${sayRouter(net, 'exclusive')} if only one is meant` : advice;
}

/** Whether conditions or a person decide which flows the split takes. */
function isChosen({ origin, out }: Transition): boolean {
  return origin?.part === 'branches' || out.some(({ when }) => when);
}

function flowsOutOf({ out }: Transition): number {
  return out.filter(({ origin }) => origin?.part === 'flow').length;
}

/** An event that does not interrupt. */
function runsBeside(transition: Transition): boolean {
  return elementOf(transition).kind === 'event' && flowsOutOf(transition) < 2;
}

function sayThreads({ transition }: Firing): string {
  const { kind } = elementOf(transition);
  if (runsBeside(transition)) return `${sayStep(transition)} starts a second thread`;
  if (kind === 'process' || transition.origin?.part === 'beginning')
    return `${kind === 'process' ? 'the case' : sayStep(transition)} starts with several threads`;
  return `${sayStep(transition)} ${isChosen(transition) ? 'can start' : 'starts'} parallel threads`;
}

/** The first activity or event that every thread in the place comes to, past gateways that only merge or fork. */
function workAfter(net: Net, from: string): Transition | undefined {
  const passed = new Set([from]);
  for (const place of passed) {
    const element = elementAt(net, place);
    const steps = graphOf(net).takersOf(place);
    const own = steps.filter((step) => isSame(elementOf(step), element));
    if (originOf(net, place)?.part === 'flow' || originOf(net, place)?.part === 'end') return undefined;
    if (element.kind !== 'gateway') return own.find(isWork) ?? own.at(0);
    if (own.length !== 1) return undefined;
    passed.add(own[0].out[0].place);
  }
  return undefined;
}

/** One thread has ended the case, and so dropped the message that another thread of its pool still waits for. */
export function leftBehind(history: History, { place, missing, element }: ElementWait): Cause | undefined {
  const endsCase = ({ transition }: Firing): boolean => elementOf(transition).kind === 'process';
  const dropper = missing
    .flatMap((inbox) => history.deliveredTo(inbox))
    .flatMap(({ takers }) => takers)
    .find(endsCase);
  const [left] = history.waitingIn(place);
  const ended = history.deliveries.filter((delivery) => originOf(history.net, delivery.place)?.part === 'end');
  const splits = dropper ? ended.flatMap((end) => lastCommonStep(history, left, end) ?? []) : [];
  const split = minBy(
    splits.filter(({ transition }) => flowsOutOf(transition) > 1),
    ({ index }) => -index,
  );
  if (!split) return undefined;
  const problem = `${sayThreads(split)} that are not joined, so one can reach the end while another is still at ${sayElement(element)}`;
  return {
    code: 'leftover-tokens',
    message: sentence(`${problem}. Join them with ${sayRouter(history.net, 'inclusive')} where they meet.`),
    anchor: atTransition(split.transition),
    related: [noteElementAt(history.net, place, 'is left waiting')],
    witnesses: [left.giver, dropper],
  };
}

export function growingLoop(history: History, { loopStart, place }: Extract<Fault, { kind: 'unbounded' }>): Cause {
  const { net } = history;
  const round = history.firings.slice(loopStart);
  const threadsOf = (deliveries: readonly Delivery[]): Delivery[] =>
    deliveries.filter((delivery) => holdsThreads(net, delivery.place));
  const past = pastOf(history, history.deliveredTo(place).slice(-1));
  const splits = round.filter(({ took, gave }) => threadsOf(gave).length > threadsOf(took).length);
  const split = splits.findLast(({ gave }) => gave.some((given) => past.has(given))) ?? splits.at(-1) ?? round[0];
  const links = threadsOf(split.gave).flatMap((given) => arcOf(given) ?? []);
  const flows = links.filter(({ arc }) => arc.origin?.part === 'flow');
  const loop = saySteps(
    loopAmong(
      net,
      round.map(({ transition }) => transition),
    ),
  );
  const takes =
    flows.length > 1 ? `takes ${sayList(flows.map(({ arc }) => sayFlowOut(arc.origin)))} at once` : 'starts a thread';
  const problem = `${sayStep(split.transition)} ${takes} in each round of the loop through ${loop}, so threads pile up without limit`;
  const advice = `Join them before looping back, or split with ${sayRouter(net, 'exclusive')} if only one flow is meant.`;
  return {
    code: 'unbounded',
    message: sentence(`${problem}. ${advice}`),
    anchor: atTransition(split.transition),
    related: flows.map((link) => noteAt(atArc('out', link), 'A thread starts on this flow')).slice(0, MOST_RELATED),
    witnesses: round,
  };
}
