// From the parts of a lowered diagram back to the elements that were drawn.
import { graphOf } from '../../../language/net/graph.js';
import type { Net, Transition } from '../../../language/net/net.js';
import { sayElement, type Origin, type WrittenElement } from '../../../language/net/origin.js';
import { atTransition, noteAt } from '../cause.js';
import type { Related } from '../finding.js';
import { sayList } from '../wording.js';

/** For what a trial repair has added. */
const UNDRAWN: WrittenElement = { id: '', kind: 'gateway', noun: 'gateway' };

export function originOf(net: Net, place: string): Origin | undefined {
  return graphOf(net).place(place).place.origin;
}

/** The activity, event or gateway that a transition is a part of. */
export function elementOf({ origin }: Transition): WrittenElement {
  return origin?.part === 'branch' ? origin.from : (origin?.element ?? UNDRAWN);
}

/** The element that a thread in the place is at, or on its way into. */
export function elementAt(net: Net, place: string): WrittenElement {
  const origin = originOf(net, place);
  if (origin && origin.part !== 'start place') return 'to' in origin ? origin.to : origin.element;
  const taker = graphOf(net).place(place).takers.at(0);
  return taker ? elementOf(taker.transition) : UNDRAWN;
}

export function isSame(a: WrittenElement, b: WrittenElement): boolean {
  return a.id === b.id && a.kind === b.kind && a.occurrence === b.occurrence;
}

export function isInbox(net: Net, place: string): boolean {
  const part = originOf(net, place)?.part;
  return part === 'message' || part === 'messages';
}

/** The other places hold messages, or only record what may still happen and what has ended. */
export function holdsThreads(net: Net, place: string): boolean {
  const part = originOf(net, place)?.part;
  if (part === 'at' && elementAt(net, place).kind === 'event') return false;
  return part !== 'permit' && part !== 'running' && part !== 'end after' && !isInbox(net, place);
}

export function isWork(transition: Transition): boolean {
  return transition.origin?.part === 'work';
}

/** It stands for a flow that the diagram lacks, and never fires. */
export function isMissingFlow(transition: Transition): boolean {
  return transition.origin?.part === 'missing flow';
}

/** Whether the transition is a boundary event, or the start of an event subprocess, that watches a thread in the place. */
export function watches(net: Net, transition: Transition, place: string): boolean {
  const [event, part] = [elementOf(transition), originOf(net, place)?.part];
  return event.kind === 'event' && part !== 'start' && part !== 'start place' && !isSame(event, elementAt(net, place));
}

export function sayStep(transition: Transition): string {
  return sayElement(elementOf(transition));
}

/** The activities among some steps, or else the events, or else the gateways. */
export function mainSteps(steps: readonly Transition[]): readonly Transition[] {
  const ofKind = (kind: WrittenElement['kind']): Transition[] => steps.filter((step) => elementOf(step).kind === kind);
  return [ofKind('activity'), ofKind('event').filter(isWork)].find(({ length }) => length > 0) ?? steps;
}

export function stepsAfter(net: Net, { out }: Transition): Transition[] {
  const places = out.map(({ place }) => place).filter((place) => holdsThreads(net, place));
  return places.flatMap((place) => graphOf(net).takersOf(place));
}

/** The main steps of a round that lie on its cycle, and not on a thread that leaves it. */
export function loopAmong(net: Net, round: readonly Transition[]): readonly Transition[] {
  const cyclic = new Set(round);
  for (let size = Infinity; cyclic.size < size;) {
    size = cyclic.size;
    for (const step of round.toReversed())
      if (!stepsAfter(net, step).some((next) => cyclic.has(next))) cyclic.delete(step);
  }
  return mainSteps(cyclic.size > 0 ? [...cyclic] : round);
}

export function saySteps(steps: readonly Transition[], conjunction: 'and' | 'or' = 'and'): string {
  return sayList(steps.map(sayStep), conjunction);
}

/** `the flow "yes"`, `the default flow`, `the flow to "Ship"`. */
export function sayFlowOut(origin: Origin | undefined): string {
  if (!origin || !('to' in origin)) return 'another flow';
  if (origin.element.name !== undefined) return sayElement(origin.element);
  return origin.part === 'branch' && origin.knownBy === 'default'
    ? 'the default flow'
    : `the flow to ${sayElement(origin.to)}`;
}

export function noteStep(transition: Transition, predicate: string): Related {
  return noteAt(atTransition(transition), `${sayStep(transition)} ${predicate}`);
}

/** A note on the element itself. A branch's own anchor would be its flow. */
export function noteElementAt(net: Net, place: string, predicate: string): Related {
  return noteAt({ kind: 'place', place }, `${sayElement(elementAt(net, place))} ${predicate}`);
}

type Routing = 'exclusive' | 'parallel' | 'inclusive';

const GATEWAYS = {
  exclusive: 'an exclusive gateway',
  parallel: 'a parallel gateway',
  inclusive: 'an inclusive gateway',
};
const ROUTES = { exclusive: 'an XOR route', parallel: 'an AND route', inclusive: 'an OR route' };

/** What to route with. XPDL that does not follow BPMN has routes where BPMN has gateways. */
export function sayRouter(net: Net, routing: Routing): string {
  const nouns = net.transitions.map((transition) => elementOf(transition).noun);
  const isPlainXpdl = nouns.includes('activity') && !nouns.some((noun) => / (gateway|event)$/.test(noun));
  return (isPlainXpdl ? ROUTES : GATEWAYS)[routing];
}
