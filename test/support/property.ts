import fc from 'fast-check';

const seed = Number(process.env.WFN_SEED ?? 20_060_417);
const scale = Number(process.env.WFN_RUNS ?? 1);

/** Seeded, so that a failure repeats. WFN_SEED picks other inputs, and WFN_RUNS multiplies their number. */
export function parameters(runs: number) {
  return { seed, numRuns: Math.ceil(runs * scale) };
}

export function forAll<T>(inputs: fc.Arbitrary<T>, runs: number, check: (input: T) => void): void {
  fc.assert(fc.property(inputs, check), parameters(runs));
}

export function forAllAsync<T>(inputs: fc.Arbitrary<T>, runs: number, check: (input: T) => Promise<void>) {
  return fc.assert(fc.asyncProperty(inputs, check), parameters(runs));
}
