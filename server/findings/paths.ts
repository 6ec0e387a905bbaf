import { closure } from '../../language/net/collections.js';
import { graphOf, type Link, type PlaceNode } from '../../language/net/graph.js';
import type { Arc, Net, Transition } from '../../language/net/net.js';
import { perNet } from '../../language/net/per-net.js';

/**
 * The places that work can get to from some places, these included and the nearest first. Conditions are ignored, and
 * so are pools, which link steps that have nothing else to do with each other.
 */
export function placesAfter(
  net: Net,
  from: Iterable<string>,
  passes: (transition: Transition) => boolean,
): Set<string> {
  const graph = graphOf(net);
  const reached = new Set(from);
  const pools = poolsOf(net);
  const joinsPassed = new Set<Transition>();
  const reach = ({ place }: Arc): unknown => pools.has(place) || reached.add(place);
  const pass = ({ transition }: Link): void => {
    const isJoin = transition.in.length > 1;
    if ((isJoin && joinsPassed.has(transition)) || !passes(transition)) return;
    if (isJoin) joinsPassed.add(transition);
    transition.out.forEach(reach);
  };
  reached.forEach((place) => graph.place(place).takers.forEach(pass));
  return reached;
}

/** The transitions that give to a place from which this one takes. */
export function stepsBefore(net: Net, step: Transition): Transition[] {
  const graph = graphOf(net);
  return step.in.flatMap(({ place }) => graph.giversOf(place));
}

const poolsOf = perNet((net) => new Set(net.places.filter(({ kind }) => kind === 'pool').map(({ name }) => name)));

export function isPool(net: Net, place: string): boolean {
  return poolsOf(net).has(place);
}

/** Without those of pools. */
export function flowsOf(net: Net, arcs: readonly Arc[]): Arc[] {
  return arcs.filter(({ place }) => !isPool(net, place));
}

export function startOf(net: Net): string[] {
  return net.places.filter(({ kind }) => kind === 'start').map(({ name }) => name);
}

/** An import adds such a step to connect an element that no flow leads to. */
export function hasFalseCondition(transition: Transition): boolean {
  return transition.in.some(({ when }) => when?.kind === 'literal' && when.value === false);
}

/** A step and those that lead only to it, one after the other, the earliest last. */
export function wayTo(net: Net, step: Transition): Transition[] {
  const before = (later: Transition): Transition[] => {
    const [input, ...others] = inputsOf(net, later);
    const isOnlyWay = input && others.length === 0 && input.takers.length === 1 && input.givers.length === 1;
    return isOnlyWay ? [input.givers[0].transition].filter((giver) => !isSplit(net, giver)) : [];
  };
  return [...closure([step], before)];
}

/** Whether the way to a step begins at a choice. */
export function isWayOfAChoice(net: Net, step: Transition): boolean {
  const isChosen = ({ place, when }: Arc): boolean => when !== undefined || graphOf(net).place(place).takers.length > 1;
  return arcsIntoWayTo(net, step).some(isChosen);
}

/** The arcs by which work comes to the first step of the way: that step's own, and those that give to them. */
export function arcsIntoWayTo(net: Net, step: Transition): Arc[] {
  const first = wayTo(net, step).at(-1) ?? step;
  const given = inputsOf(net, first).flatMap(({ givers }) => givers.map(({ arc }) => arc));
  return [...flowsOf(net, first.in), ...given];
}

function inputsOf(net: Net, step: Transition): PlaceNode[] {
  return flowsOf(net, step.in).map(({ place }) => graphOf(net).place(place));
}

function isSplit(net: Net, step: Transition): boolean {
  return flowsOf(net, step.out).length > 1;
}
