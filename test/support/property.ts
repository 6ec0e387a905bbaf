import fc from 'fast-check';
import { Random } from './random.js';

const seed = Number(process.env.WFN_SEED ?? 20_060_417);
const scale = Number(process.env.WFN_RUNS ?? 1);

/** Seeded, so that a failure repeats. WFN_SEED picks other inputs, and WFN_RUNS multiplies their number. */
export function parameters(runs: number) {
  return { seed, numRuns: Math.ceil(runs * scale) };
}

/** For generators of their own. A smaller seed gives no smaller input, so these do not shrink. */
export const seeds = fc.noShrink(fc.noBias(fc.integer()));
export const randoms = seeds.map((seed) => new Random(seed));

export function forAll<T>(inputs: fc.Arbitrary<T>, runs: number, check: (input: T) => void): void {
  fc.assert(fc.property(inputs, check), parameters(runs));
}

export function forAllAsync<T>(inputs: fc.Arbitrary<T>, runs: number, check: (input: T) => Promise<void>) {
  return fc.assert(fc.asyncProperty(inputs, check), parameters(runs));
}
