import type { Net } from '../../language/net/net.js';
import { LimitReached, type Budget } from './budget.js';
import type { Outcome } from './outcome.js';
import { explore } from './states/explore.js';

/** What the last call of `decide` cost. */
export interface Counts {
  /** Reduction steps kept from the call before. */
  readonly reused: number;
  /** Reduction steps made anew. */
  readonly redone: number;
  /** Whether the states of the remainder were searched. */
  readonly explored: boolean;
}

/** Decides one process, again and again as it is edited. */
export class Analyser {
  counts: Counts = { reused: 0, redone: 0, explored: false };

  /** Bound, so that it can be passed as a `Decide`. A limit that is reached ends in `unknown`. */
  readonly decide = (net: Net, budget: Budget): Outcome => {
    try {
      this.counts = { reused: 0, redone: 0, explored: true };
      return explore(net, budget);
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      return { kind: 'unknown', reason: { kind: error.limit } };
    }
  };
}
