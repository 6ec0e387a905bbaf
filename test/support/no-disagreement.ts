// Set up for every test file. A `sound` that the second search overrules is a wrong shortcut, which the right verdict
// would hide, so it fails the test that met it.
import { afterAll, afterEach, expect, vi } from 'vitest';
import * as confirm from '../../server/analysis/confirm.js';

const overruled: string[] = [];
const { searchUnreduced } = confirm;

vi.spyOn(confirm, 'searchUnreduced', 'get').mockReturnValue((net, budget) => {
  const outcome = searchUnreduced(net, budget);
  if (outcome && outcome.kind !== 'sound') overruled.push(JSON.stringify(net));
  return outcome;
});

/** For the tests that provoke a disagreement. */
export const takeOverruled = () => overruled.splice(0);

afterEach(() => expect(takeOverruled(), 'nets that a shortcut wrongly found sound').toEqual([]));

// The next file shares the modules of this one.
afterAll(() => void vi.restoreAllMocks());
