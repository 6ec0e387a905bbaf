import { LRUCache } from 'lru-cache';
import type { Net } from '../../../language/net/net.js';
import type { Budget } from '../budget.js';
import { chargeAgain, Meter, type TickCount } from '../meter.js';

/** The limit on the total length of the cache's keys. */
const MOST_CHARACTERS = 8_000_000;

/** Caches the results of one kind of search for the nets that were searched last. */
export class SearchCache<Result> {
  /** By the text of the net. */
  private readonly known: LRUCache<string, { readonly result: Result; readonly work: TickCount }>;

  constructor(most: number) {
    // The option `max` would allocate room for all entries at once, and each section of a workflow has a cache.
    const leastSize = Math.floor(MOST_CHARACTERS / most);
    this.known = new LRUCache({
      maxSize: MOST_CHARACTERS,
      sizeCalculation: (_, text): number => Math.max(text.length, leastSize),
    });
  }

  resultFor(net: Net, budget: Budget, search: (net: Net, budget: Budget) => Result): Result {
    const text = JSON.stringify(net);
    const known = this.known.get(text);
    if (known) {
      chargeAgain(known.work, budget);
      return known.result;
    }
    const meter = new Meter(budget);
    const result = search(net, meter);
    this.known.set(text, { result, work: meter.work });
    return result;
  }
}
