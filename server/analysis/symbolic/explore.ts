import { TooManyTokens } from '../../../language/net/firing/move.js';
import type { Decide, Outcome } from '../outcome.js';
import { blame } from './blame.js';
import { Forward } from './forward.js';
import { judge, unknown } from './judge.js';
import { LITTLE_PATIENCE, MUCH_PATIENCE } from './patience.js';
import { Space } from './space.js';

const isSettled = (outcome: Outcome | undefined): outcome is Exclude<Outcome, { kind: 'unknown' }> =>
  outcome !== undefined && outcome.kind !== 'unknown';

/** Decides a net by sets of values, where there are too many to try. docs/methods/data.md has the method. */
export const exploreSymbolically: Decide = (net, budget) => {
  try {
    return decide(new Space(net, budget));
  } catch (error) {
    if (error instanceof TooManyTokens) return unknown({ kind: 'token-count' });
    throw error;
  }
};

/** Exactly but briefly, then with widening, then exactly and at length. */
function decide(space: Space): Outcome {
  const brief = new Forward(space, 'leaps', LITTLE_PATIENCE);
  const first = judge(space, brief, brief);
  if (isSettled(first)) return first;
  if (first && brief.open.size > 0) {
    const second = judge(space, brief, new Forward(space, 'widens', LITTLE_PATIENCE));
    if (isSettled(second)) return second;
  }
  // A fault that was found by a leap may have a run too long to show, and yet a short one.
  const long = new Forward(space, first ? 'leaps' : 'steps', MUCH_PATIENCE);
  const third = judge(space, long, long);
  return isSettled(third) ? third : (first ?? third ?? unknown(blame(space, [])));
}
