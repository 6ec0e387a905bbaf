import { expect, test } from 'vitest';
import { assertClaimsAreTrue } from '../server/findings/claims/check.js';

test.each([
  ['generated processes', 1000, 0],
  ['slips in realistic processes', 0, 500],
])('every clause of a message is true of %s', async (_, generated, slips) => {
  const { confirmed } = await assertClaimsAreTrue(generated, slips);
  expect([...confirmed.values()].reduce((sum, count) => sum + count)).toBeGreaterThan(500);
});
