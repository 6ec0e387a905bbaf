import { LRUCache } from 'lru-cache';
import type { Net } from '../../../language/net/net.js';
import type { Budget } from '../budget.js';
import { chargeAgain, Meter, type Work } from '../meter.js';

/** The texts of the nets that are remembered add up to no more than this. */
const MOST_CHARACTERS = 8_000_000;

/** Remembers what one kind of search found in the nets that were searched last. */
export class Searches<Result> {
  /** By the text of the net. */
  private readonly known: LRUCache<string, { readonly result: Result; readonly work: Work }>;

  constructor(most: number) {
    this.known = new LRUCache({
      max: most,
      maxSize: MOST_CHARACTERS,
      sizeCalculation: (_, text): number => text.length,
    });
  }

  recall(net: Net, budget: Budget, search: (net: Net, budget: Budget) => Result): Result {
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
