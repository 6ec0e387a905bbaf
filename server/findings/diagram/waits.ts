// What each thread of a stuck case waits for.
import { closure } from '../../../language/net/collections.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Net, Transition } from '../../../language/net/net.js';
import type { WrittenElement } from '../../../language/net/origin.js';
import { guardsOf, type Guard } from '../causes/conditions.js';
import type { Delivery, History } from '../runs/history.js';
import { elementAt, elementOf, holdsThreads, isInbox, isMissingFlow, isSame } from './elements.js';

export interface ElementWait {
  readonly place: string;
  readonly element: WrittenElement;
  /** The element's own ways on. */
  readonly steps: readonly Transition[];
  /** The flows and inboxes on which nothing has come. */
  readonly missing: readonly string[];
  /** The places from which a thread could still bring what is missing, or in which one holds the element back. */
  readonly awaited: ReadonlySet<string>;
  /** Where only conditions keep the thread. */
  readonly falseGuards: readonly Guard[];
}

export function waitIn(history: History, place: string): ElementWait {
  const { net, graph, state } = history;
  const element = elementAt(net, place);
  const isMarked = (name: string): boolean => state.tokens(name).length > 0;
  const steps = graph
    .takersOf(place)
    .filter((step) => isSame(elementOf(step), element) && step.requires.every(({ kind }) => kind !== 'literal'));
  const served = steps.filter((step) => step.in.every((arc) => isMarked(arc.place)));
  const inputs = new Set(steps.flatMap((step) => step.in.map((arc) => arc.place)));
  const missing = served.length > 0 ? [] : [...inputs].filter((name) => !isMarked(name));
  const blockers = served.flatMap(({ unless }) => unless.map((arc) => arc.place)).filter(isMarked);
  const isClosed = (step: Transition): boolean => state.obstacles(step.name).some(({ kind }) => kind === 'condition');
  return {
    place,
    element,
    steps,
    missing,
    awaited: missing.length > 0 ? placesBefore(net, missing, steps) : new Set(blockers),
    falseGuards: served.every(isClosed) ? served.flatMap((step) => guardsOf(step, 'in')) : [],
  };
}

/** Some places, and those from which a thread or a message leads to them without passing the barriers. */
export function placesBefore(net: Net, places: readonly string[], barriers: readonly Transition[]): Set<string> {
  const graph = graphOf(net);
  return closure(places, (place) =>
    graph
      .place(place)
      .givers.filter(({ transition }) => !barriers.includes(transition) && !isMissingFlow(transition))
      .flatMap(({ transition }) => transition.in.map((arc) => arc.place))
      .filter((earlier) => holdsThreads(net, earlier) || isInbox(net, earlier)),
  );
}

/** The threads and messages that have come to the element, and wait there. */
export function arrivalsAt(history: History, { place, steps }: ElementWait): Delivery[] {
  const inputs = new Set([place, ...steps.flatMap((step) => step.in.map((arc) => arc.place))]);
  return [...inputs].flatMap((input) => history.waitingIn(input));
}

export function waitsFor(wait: ElementWait, other: ElementWait): boolean {
  return !isSame(wait.element, other.element) && wait.awaited.has(other.place);
}
