import { expect, test } from 'vitest';
import { assertClaimsAreTrue } from './check.js';

test('every clause of a message that can be checked is true, and each kind of clause comes up', async () => {
  const { confirmed } = await assertClaimsAreTrue(150, 20);
  expect([...confirmed.keys()].filter((clause) => confirmed.get(clause) === 0)).toEqual([]);
});
