import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { verdictOf } from '../../language/net/codes.js';
import { DEFAULT_SEARCH_LIMITS } from '../../server/analysis/budget.js';
import { Checker } from '../../server/check/checker.js';
import { checked } from '../support/check.js';
import { permutations } from '../support/lists.js';
import { parameters } from '../support/property.js';
import { Random } from '../support/random.js';
import { readTable } from '../support/shared.js';

const { seed, numRuns: MOST_ORDERS } = parameters(24);

/** All orders where they are few, and otherwise a seeded sample. */
function ordersOf<T>(items: readonly T[]): T[][] {
  if (items.reduce((count, _, at) => count * (at + 1), 1) <= MOST_ORDERS) return [...permutations(items)];
  const random = new Random(seed);
  return Array.from({ length: MOST_ORDERS }, () => random.shuffled(items));
}

test.each(readTable('test/faults/proofs/expected.tsv'))(
  '$file is $verdict in any order of its transitions',
  async ({ file, verdict }) => {
    const { source, findings } = await checked(readFileSync(`test/faults/proofs/${file}`, 'utf8'));
    expect(verdictOf(findings)).toBe(verdict);
    const { nets } = source.model;
    for (const [at, net] of nets.entries()) {
      for (const transitions of ordersOf(net.transitions)) {
        const results = new Checker().check(
          { nets: nets.with(at, { ...net, transitions }) },
          { limits: DEFAULT_SEARCH_LIMITS },
        );
        expect(
          verdictOf(results.flatMap((result) => result.findings)),
          transitions.map(({ name }) => name).join(),
        ).toBe(verdict);
      }
    }
  },
);
