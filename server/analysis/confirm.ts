import type { Net } from '../../language/net/net.js';
import { unlessThrown, LimitReached, type Budget } from './budget.js';
import { Meter, TooMuchWork } from './meter.js';
import type { Outcome } from './outcome.js';
import { exploreWithAnyEngine } from './search.js';
import { exploreFully } from './states/explore-fully.js';
import { isEnumerable } from './states/explore.js';

const MOST_CONFIRMED_STATES = 30_000;
/** States differ in how many steps leave them, so the work is bounded too. */
const MOST_TICKS = { byValues: 600_000, bySets: 200_000 };

/**
 * A second opinion that rests on no reduction rule: the outcome of a search of the net as written. Nothing where the
 * net has too many states. The bounds are counts, so that is the same on every machine.
 */
export function searchUnreduced(net: Net, budget: Budget): Outcome | undefined {
  return unlessThrown([TooMuchWork, LimitReached], () => {
    if (isEnumerable(net)) {
      const outcome = exploreFully(net, new Meter(budget, MOST_TICKS.byValues), MOST_CONFIRMED_STATES);
      if (outcome?.kind !== 'unknown') return outcome;
    }
    const outcome = exploreWithAnyEngine(net, new Meter(budget, MOST_TICKS.bySets));
    return outcome.kind === 'unknown' ? undefined : outcome;
  });
}
