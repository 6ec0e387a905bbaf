// The choices and forks of a run that let it break a rule. They are found by the arcs alone.
import type { Anchor } from '../../../language/net/anchor.js';
import { closure } from '../../../language/net/collections.js';
import type { Expr } from '../../../language/net/expression.js';
import { graphOf, type Link } from '../../../language/net/graph.js';
import type { Arc, Net, Transition } from '../../../language/net/net.js';
import { atArc, atTransition, minBy } from '../cause.js';
import { isPool } from '../paths.js';
import type { Firing, History } from '../runs/history.js';

/** Each that is looked at costs a walk through the net. */
const MOST_TRIED = 32;

export interface Decision {
  readonly firing: Firing;
  readonly anchor: Anchor;
  /** What held for the case to go this way, and whether it is read after the step. */
  readonly condition?: Expr;
  readonly isAfterStep?: boolean;
}

/** A decision, and where the case could have gone instead. */
interface Choice extends Decision {
  readonly others: readonly Transition[];
}

/** Not a pool, nor what a workflow keeps beside its threads. Those link steps that have nothing to do with each other. */
export function isThreadPlace(net: Net, place: string): boolean {
  const part = graphOf(net).place(place).place.origin?.part;
  return !isPool(net, place) && part !== 'waiting' && part !== 'loans';
}

/** An `on` event may have no place of its own, and then follows from whatever waits in its `try`. */
function inputsOf(net: Net, { in: arcs }: Transition): Arc[] {
  const own = arcs.filter(({ place }) => isThreadPlace(net, place));
  return own.length > 0 ? own : arcs.filter(({ place }) => !isPool(net, place));
}

const isEvent = ({ origin }: Transition): boolean =>
  origin?.element.kind === 'activity' && origin.element.noun === 'event';

function choicesAt(net: Net, firing: Firing): Choice[] {
  const { transition, gave } = firing;
  const taking = inputsOf(net, transition).flatMap((arc): Choice | [] => {
    const others = graphOf(net)
      .takersOf(arc.place)
      .filter((other) => other !== transition);
    return others.length > 0 ? { firing, others, condition: arc.when, anchor: atChoice({ transition, arc }) } : [];
  });
  const conditional = transition.out.filter(({ when }) => when);
  const unused = conditional.filter((arc) => !gave.some(({ place }) => place === arc.place));
  if (unused.length === 0) return taking;
  const used = conditional.find((arc) => !unused.includes(arc));
  const anchor = atArc('out', { transition, arc: used ?? unused[0] }, 'when');
  const others = unused.flatMap(({ place }) => graphOf(net).takersOf(place));
  return [...taking, { firing, others, condition: used?.when, isAfterStep: true, anchor }];
}

function atChoice(link: Link): Anchor {
  const { transition, arc } = link;
  if (arc.when) return atArc('in', link, 'when');
  // A task that begins a branch is chosen where the thread stands before it.
  const { origin } = transition;
  const isTask = origin?.part === 'work' && origin.element.kind === 'activity' && !isEvent(transition);
  return isTask ? { kind: 'place', place: arc.place } : atTransition(transition);
}

function stepsLeadingTo(net: Net, step: Transition): Transition[] {
  return inputsOf(net, step).flatMap(({ place }) => graphOf(net).giversOf(place));
}

/** Of the firings' decisions, the one whose other way leads soonest to a step that is missing, and not through `before`. */
export function decisionAgainst(
  net: Net,
  firings: readonly Firing[],
  missing: readonly Transition[],
  before?: Transition,
): Decision | undefined {
  const distances = new Map(missing.map((transition) => [transition, 0]));
  for (const [transition, distance] of distances) {
    for (const earlier of stepsLeadingTo(net, transition)) {
      if (earlier !== before && !distances.has(earlier)) distances.set(earlier, distance + 1);
    }
  }
  const distanceOf = ({ others }: Choice): number =>
    others.reduce((least, other) => Math.min(least, distances.get(other) ?? Infinity), Infinity);
  const choices = firings
    .filter(({ transition }) => !missing.includes(transition))
    .flatMap((each) => choicesAt(net, each));
  const nearest = minBy(choices.reverse(), distanceOf);
  return nearest && distanceOf(nearest) < Infinity ? nearest : undefined;
}

/** A firing and those that its tokens stem from, the latest first. */
export function firingsBefore({ net }: History, firing: Firing): Firing[] {
  const past = closure([firing], ({ transition, took }) => {
    const places = inputsOf(net, transition).map(({ place }) => place);
    return took.flatMap(({ place, giver }) => (giver && places.includes(place) ? giver : []));
  });
  return [...past].sort((a, b) => b.index - a.index);
}

/** The last decision on the way to a firing that has another way which does not lead there. */
export function decisionFor(history: History, firing: Firing): Decision | undefined {
  const { net } = history;
  const choices = firingsBefore(history, firing).flatMap((each) => choicesAt(net, each));
  return choices.slice(0, MOST_TRIED).find(({ firing: { transition: taken }, others }) => {
    const leading = closure([firing.transition], (step) => (step === taken ? [] : stepsLeadingTo(net, step)));
    return others.some((other) => !leading.has(other) && !isEvent(other));
  });
}

/** The last firing that starts a branch to `firing`, and beside it another to one of `others`. */
export function forkBetween(
  history: History,
  firing: Firing,
  others: readonly Transition[],
): { fork: Firing; other: Transition } | undefined {
  const { net } = history;
  const branchesOf = ({ gave }: Firing): string[] =>
    gave.map(({ place }) => place).filter((place) => isThreadPlace(net, place));
  const forks = firingsBefore(history, firing).filter((each) => each !== firing && branchesOf(each).length > 1);
  for (const fork of forks.slice(0, MOST_TRIED)) {
    const startsOf = (step: Transition): string[] => {
      const leading = closure([step], (each) => stepsLeadingTo(net, each).filter((it) => it !== fork.transition));
      return branchesOf(fork).filter((place) =>
        graphOf(net)
          .place(place)
          .takers.some((it) => leading.has(it.transition)),
      );
    };
    const own = startsOf(firing.transition);
    const other = others.find((step) => {
      const theirs = startsOf(step);
      return theirs.length > 0 && !theirs.some((place) => own.includes(place));
    });
    if (other) return { fork, other };
  }
  return undefined;
}
