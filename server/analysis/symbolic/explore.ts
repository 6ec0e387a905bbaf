import { TooManyTokens } from '../../../language/net/firing/move.js';
import type { Decide, Outcome, Undecided } from '../outcome.js';
import { Backward } from './backward.js';
import type { Proof } from './faults.js';
import { Forward } from './forward.js';
import { livelock } from './livelock.js';
import { blame } from './patience.js';
import { Space } from './space.js';

const unknown = (reason: Undecided): Outcome => ({ kind: 'unknown', reason });

/** Decides a net by sets of values, where there are too many to try. docs/methods/data.md has the method. */
export const exploreSymbolically: Decide = (net, budget) => {
  const space = new Space(net, budget);
  try {
    // A fault that is found by a leap may have a run too long to show, and yet a short one.
    return decide(space, true) ?? decide(space, false) ?? unknown(blame(space, []));
  } catch (error) {
    if (error instanceof TooManyTokens) return unknown({ kind: 'token-count' });
    throw error;
  }
};

/** Nothing if there is a fault, but no run was found for it. */
function decide(space: Space, leaps: boolean): Outcome | undefined {
  const shown = (proof: Proof): Outcome | undefined => {
    const fault = space.solver.attempt(proof, Infinity);
    return fault && { kind: 'fault', fault };
  };
  const forward = new Forward(space, leaps);
  if (forward.proof) return shown(forward.proof);
  const { stuck, reason } = new Backward(space, forward, 'exact');
  if (stuck.length > 0) return shown(() => livelock(space, stuck));
  const doubt = forward.reason ?? reason ?? doubtAboutWords(space, forward);
  if (doubt) return unknown(doubt);
  const dead = space.net.transitions.filter((transition) => !transition.optional && !forward.fired.has(transition));
  return dead.length > 0 ? { kind: 'dead', transitions: dead.map(({ name }) => name) } : { kind: 'sound' };
}

/** Between two reals there is always a third, and between two strings not: finishing must not rely on one. */
function doubtAboutWords(space: Space, forward: Forward): Undecided | undefined {
  const { order } = space.encoding.words;
  if (!order) return undefined;
  const { stuck, reason } = new Backward(space, forward, 'some');
  return stuck.length > 0 ? { kind: 'nonlinear', ...order } : reason;
}
