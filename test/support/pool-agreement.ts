import assert from 'node:assert';
import { isWarning } from '../../language/net/codes.js';
import { checked } from './check.js';
import { forAllAsync, randoms } from './property.js';
import { Random } from './random.js';
import { ReferenceCases } from './reference-cases.js';

/**
 * Compares the verdict and the smallest number of cases with the plain product, and gives the numbers. Each run is
 * replayed, unless the text is checked in a `disguise`, which may leave it undecided.
 */
export async function agreeOnCases(
  textOf: (random: Random) => string,
  runs: number,
  mostStates: number,
  disguise?: (text: string) => string,
) {
  const numbers: number[] = [];
  const texts = randoms.map(textOf);
  await forAllAsync(texts, runs, async (text) => {
    const { source, findings } = await checked(disguise?.(text) ?? text);
    if (findings.some(({ code }) => !isWarning(code) && code !== 'pool-deadlock')) return;
    const deadlocks = findings.flatMap(({ finding }) => finding?.deadlock ?? []);
    const doubt = findings.find(({ code }) => code === 'undecided');
    if (doubt && deadlocks.length === 0) return assert.ok(disguise, doubt.message);
    const reference = new ReferenceCases(disguise ? (await checked(text)).source.model : source.model);
    const fewest = reference.fewestStuck(mostStates);
    if (fewest === undefined) return;
    assert.equal(Math.min(...deadlocks.map(({ cases }) => cases)), fewest);
    if (!disguise) for (const deadlock of deadlocks) reference.assertReplays(deadlock);
    numbers.push(fewest);
  });
  return numbers;
}
