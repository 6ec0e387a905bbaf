import { graphOf, type Link } from '../../language/net/graph.js';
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

export function startOf(net: Net): string[] {
  return net.places.filter(({ kind }) => kind === 'start').map(({ name }) => name);
}

/** An import adds such a step to connect an element that no flow leads to. */
export function hasFalseCondition(transition: Transition): boolean {
  return transition.in.some(({ when }) => when?.kind === 'literal' && when.value === false);
}
