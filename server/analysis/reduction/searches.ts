import type { Net } from '../../../language/net/net.js';
import type { Budget } from '../budget.js';
import { chargeAgain, Meter, type Work } from '../meter.js';

/** The texts of the nets that are remembered add up to no more than this. */
const MOST_CHARACTERS = 4_000_000;

/** Remembers what one kind of search found in the nets that were searched last. */
export class Searches<Result> {
  /** By the text of the net, the least recently used first. */
  private readonly known = new Map<string, { readonly result: Result; readonly work: Work }>();
  private characters = 0;

  constructor(private readonly most: number) {}

  recall(net: Net, budget: Budget, search: (net: Net, budget: Budget) => Result): Result {
    const key = JSON.stringify(net);
    let entry = this.known.get(key);
    if (entry) {
      chargeAgain(entry.work, budget);
      this.forget(key);
    } else {
      const meter = new Meter(budget);
      entry = { result: search(net, meter), work: meter.work };
    }
    this.known.set(key, entry);
    this.characters += key.length;
    if (!this.isFull) return entry.result;
    for (const oldest of this.known.keys()) {
      if (oldest === key || !this.isFull) break;
      this.forget(oldest);
    }
    return entry.result;
  }

  private get isFull(): boolean {
    return this.known.size > this.most || this.characters > MOST_CHARACTERS;
  }

  private forget(key: string): void {
    this.known.delete(key);
    this.characters -= key.length;
  }
}
