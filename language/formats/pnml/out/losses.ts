import { PLAIN, type Bag } from '../../../net/bag.js';
import { namesActor } from '../../../net/expression.js';
import { ARC_KINDS, expressionsOf, type Arc, type Net, type Transition } from '../../../net/net.js';
import { usesSharedPool } from '../../../net/shared-pools.js';

const arcsOf = (transition: Transition): Arc[] => ARC_KINDS.flatMap((kind) => transition[kind]);
const isTyped = (bag: Bag): boolean => bag.some(({ token }) => token !== PLAIN);
const inSomeStep = (has: (transition: Transition) => unknown) => (net: Net) => net.transitions.some(has);

const LOSSES: Record<string, (net: Net) => boolean> = {
  'the types of tokens': (net) =>
    net.places.some(({ bag }) => isTyped(bag)) ||
    net.transitions.flatMap(arcsOf).some(({ bags }) => bags.some(isTyped)),
  'alternative bags': inSomeStep((step) => arcsOf(step).some(({ bags }) => bags.length > 1)),
  'conditions on `out` and `unless` arcs': inSomeStep((step) => [...step.out, ...step.unless].some(({ when }) => when)),
  'conditions on actors': inSomeStep((step) => expressionsOf(step).some(namesActor)),
  '`requires`': inSomeStep(({ requires }) => requires.length > 0),
  'the faults of computed values': inSomeStep(({ writes }) => writes.some(({ value }) => value)),
  'the values of enums': (net) => net.data.some(({ type }) => type?.kind === 'enum'),
  calls: inSomeStep(({ calls }) => calls !== undefined),
  'optional tasks': inSomeStep(({ optional }) => optional),
  rules: ({ rules = [] }) => rules.length > 0,
  'the sharing of pools between cases': usesSharedPool,
  'the gates of a logic process': (net) => net.logic === true,
};

const EXTENSIONS: typeof LOSSES = {
  'data and conditions': (net) => net.data.some(({ type }) => type),
  'inhibitor arcs': inSomeStep(({ unless }) => unless.length > 0),
  'reset arcs': inSomeStep(({ clears }) => clears.length > 0),
  capacities: (net) => net.places.some(({ capacity }) => capacity !== undefined),
};

/** What these nets have that bears on their verdict and has no form in PNML, as nouns. */
export function lossesOf(nets: readonly Net[], extensions = true): string[] {
  const losses = extensions ? LOSSES : { ...EXTENSIONS, ...LOSSES };
  return Object.keys(losses).filter((loss) => nets.some(losses[loss]));
}
