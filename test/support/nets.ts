// Generated workflow nets, as inputs of properties.
import fc from 'fast-check';
import { ONE_TOKEN, plainTokens } from '../../language/net/bag.js';
import { makeArc, makeNet, makePlace, makeTransition, type Net } from '../../language/net/net.js';
import { exact } from '../../language/net/value.js';
import { FEATURES, soundNet, type Feature } from './generate.js';
import { mutate, MUTATIONS, type Mutation } from './mutate.js';
import { seeds } from './property.js';
import { Random } from './random.js';

export function isWorkflowNet(net: Net): boolean {
  const named = (...kinds) => net.places.filter(({ kind }) => kinds.includes(kind)).map(({ name }) => name);
  const closure = (from: string[], back: 'in' | 'out', forth: 'in' | 'out') => {
    const seen = new Set(from);
    for (const name of seen) {
      for (const t of net.transitions) {
        if (t[back].some(({ place }) => place === name)) seen.add(t.name);
        if (t.name === name) for (const { place } of t[forth]) seen.add(place);
      }
    }
    return seen;
  };
  const [starts, ends, pools] = [named('start'), named('end'), named('pool')];
  const [reached, leading] = [closure(starts, 'in', 'out'), closure(ends, 'out', 'in')];
  return (
    starts.length === 1 &&
    net.transitions.every((t) => t.out.every(({ place }) => place !== starts[0])) &&
    net.transitions.every((t) => t.in.every(({ place }) => !ends.includes(place))) &&
    [...net.places, ...net.transitions].every(
      ({ name }) => leading.has(name) && (reached.has(name) || pools.includes(name)),
    )
  );
}

/** The net after up to `times` changes, each of which leaves it a workflow net. */
export function mutated(net: Net, random: Random, times: number, mutations: readonly Mutation[] = MUTATIONS): Net {
  for (let done = 0, tries = 0; done < times && tries < times * 10; tries++) {
    const mutant = mutate(net, random, random.pick(mutations))?.net;
    if (mutant && isWorkflowNet(mutant)) [net, done] = [mutant, done + 1];
  }
  return net;
}

/** A workflow net with no block structure, and a few declarations for mutations to use. */
export function tangledNet(seed: number, size: number): Net {
  const random = new Random(seed);
  const last = Math.max(1, random.between(size >> 1, size));
  const arc = (index: number) => makeArc(`p${index}`, random.chance(0.05) ? plainTokens(2) : ONE_TOKEN);
  const some = (first: number, min: number, max: number) =>
    [...new Set(random.chance(0.25) ? [first, random.between(min, max)] : [first])].map(arc);
  const transitions = Array.from({ length: Math.max(size, last) }, (_, index) =>
    makeTransition(`t${index}`, {
      ...(random.chance(0.3) ? { by: 'Clerk' } : {}),
      in: some(index < last ? index : random.between(0, last - 1), 0, last - 1),
      out: some(index < last ? index + 1 : random.between(1, last), 1, last),
    }),
  );
  return makeNet('Tangled', {
    roles: [{ name: 'Clerk', members: ['ann', 'bob'] }],
    data: [
      { name: 'flag', type: { kind: 'bool' }, ...(random.chance(0.5) ? { initial: false } : { given: true }) },
      { name: 'level', type: { kind: 'int', range: { min: exact(0), max: exact(2) } }, initial: exact(0) },
    ],
    places: Array.from({ length: last + 1 }, (_, i) =>
      makePlace(`p${i}`, i === 0 ? 'start' : i === last ? 'end' : 'place'),
    ),
    transitions,
  });
}

const sizes = (max: number) => fc.noBias(fc.integer({ min: 1, max }));

/** Each has a random part of `features`, so that simple nets come up as well as crowded ones. */
export function soundNets(maxSize = 10, features: readonly Feature[] = FEATURES): fc.Arbitrary<Net> {
  return fc.tuple(seeds, sizes(maxSize), fc.subarray([...features])).map((choices) => soundNet(...choices));
}

/** Sound nets after one to three changes. Some stay sound. */
export function mutatedNets(
  maxSize = 10,
  features: readonly Feature[] = FEATURES,
  mutations: readonly Mutation[] = MUTATIONS,
) {
  return fc
    .tuple(soundNets(maxSize, features), seeds, fc.integer({ min: 1, max: 3 }))
    .map(([net, seed, times]) => mutated(net, new Random(seed), times, mutations));
}

export function tangledNets(maxSize = 6, mutations: readonly Mutation[] = MUTATIONS): fc.Arbitrary<Net> {
  return fc
    .tuple(seeds, sizes(maxSize), fc.integer({ min: 0, max: 4 }))
    .map(([seed, size, times]) => mutated(tangledNet(seed, size), new Random(~seed), times, mutations));
}

export function anyNets(maxSize = 10): fc.Arbitrary<Net> {
  return fc.oneof(
    { arbitrary: soundNets(maxSize), weight: 1 },
    { arbitrary: mutatedNets(maxSize), weight: 3 },
    { arbitrary: tangledNets(Math.min(maxSize, 7)), weight: 1 },
  );
}
