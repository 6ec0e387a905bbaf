// The signs in the arcs of one step.
import { countIn } from '../../../../language/net/bag.js';
import { sum } from '../../../../language/net/collections.js';
import { graphOf } from '../../../../language/net/graph.js';
import type { Arc, Net, Transition } from '../../../../language/net/net.js';
import { perNet } from '../../../../language/net/per-net.js';
import { flowsOf } from '../../paths.js';
import { signsOfChoice } from './choices.js';
import type { Count } from './weights.js';

/** The arcs of a place or step that has more tell nothing about each other. */
export const MOST_ARCS = 16;

export function looseSidesOf(net: Net, step: Transition): number {
  return [step.in, step.out].filter((arcs) => flowsOf(net, arcs).length === 0).length;
}

const declared = perNet(
  (net) => new Map(net.places.filter(({ kind }) => kind === 'place').map(({ name }, at) => [name, at])),
);

export function signsAtStep(net: Net, step: Transition, count: Count): void {
  count('looseEnd', looseSidesOf(net, step));
  if (step.in.length + step.out.length > MOST_ARCS) return;
  const [taken, given] = [flowsOf(net, step.in), flowsOf(net, step.out)];
  const [always, guarded] = [given.filter(({ when }) => !when), given.filter(({ when }) => when)];
  signsOfChoice(net, guarded, count);
  count('selfLoop', given.filter(({ place }) => taken.some((arc) => arc.place === place)).length);
  // A silent step is there to split or to join.
  if (step.kind !== 'silent') count('splitOrJoin', [taken, always].filter(({ length }) => length > 1).length);
  count('joinInChoice', taken.length > 1 && taken.some(({ when }) => when));
  count('partialEnd', given.length > 1 && always.some(({ place }) => graphOf(net).place(place).place.kind === 'end'));
  for (const { name } of net.resources) {
    const countOn = (arcs: readonly Arc[]): number => sum(arcs, ({ bags }) => countIn(bags[0], name));
    count('unbalancedResource', countOn([...taken, ...given]) > 0 && countOn(step.in) !== countOn(step.out));
  }
  const [from, to] = [taken, given].map((arcs) => arcs.flatMap(({ place }) => declared(net).get(place) ?? []));
  for (const at of from.length > 0 ? to : []) {
    const ahead = at - Math.max(...from);
    count('declaredBefore', ahead < 0);
    count('declaredApart', Math.log(Math.max(1, Math.abs(ahead))));
  }
}
