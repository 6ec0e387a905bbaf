import { BYTES_IN_ANY_HEAP, heapSize } from '../../language/net/heap-size.js';

export interface SearchLimits {
  /** For each process. */
  readonly seconds: number;
  readonly megabytes: number;
}

export const DEFAULT_SEARCH_LIMITS: SearchLimits = { seconds: 30, megabytes: 1024 };

/** For work that is known to end. */
export const NO_LIMITS: SearchLimits = { seconds: Infinity, megabytes: Infinity };

export interface Observer {
  /** Polled during long work. */
  cancelled?(): boolean;
  /** Called a few times a second during long work, with the states or steps so far. */
  progress?(done: number): void;
}

/** `heap`: the thread has less memory than the limit allows. `storage`: a table is full, whatever the limit. */
export type Limit = 'time' | 'memory' | 'heap' | 'storage' | 'cancelled';

/** Thrown out of a search by its budget. Whoever started the search answers `unknown`. */
export class LimitReached extends Error {
  constructor(readonly limit: Limit) {
    super(`The search was stopped: ${limit}`);
  }
}

/** What some work gives, or nothing if it throws one of these kinds of error. */
export function unlessThrown<T>(kinds: readonly (new (...args: never[]) => Error)[], work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (kinds.some((kind) => error instanceof kind)) return undefined;
    throw error;
  }
}

/** Heap for the nets themselves, on top of what a search holds. */
export const MEGABYTES_FOR_NETS = 1024;

let heapForSearch: number | undefined;

/** In bytes. V8 ends the process when its heap is full. */
function heapForSearchInThread(): number {
  const heap = heapSize();
  return heap - Math.min(MEGABYTES_FOR_NETS * 2 ** 20, heap / 2);
}

const TICKS_BETWEEN_CHECKS = 256;
const MILLISECONDS_BETWEEN_REPORTS = 100;

/** The time and memory that one piece of work may use. Every loop whose length the input decides calls `tick`. */
export class Budget {
  private readonly deadline: number;
  private ticks = 0;
  private nextReport = 0;

  constructor(
    readonly limits: SearchLimits = DEFAULT_SEARCH_LIMITS,
    private readonly observer: Observer = {},
  ) {
    this.deadline = performance.now() + limits.seconds * 1000;
  }

  /** Cheap enough for an inner loop. */
  tick(done?: number): void {
    if (++this.ticks % TICKS_BETWEEN_CHECKS === 0) this.checkLimits(done);
  }

  /** Throws if the time is up or the work is cancelled. It reads the clock, so an inner loop calls `tick` instead. */
  checkLimits(done?: number): void {
    const now = performance.now();
    if (this.observer.cancelled?.()) throw new LimitReached('cancelled');
    if (now > this.deadline) throw new LimitReached('time');
    if (done === undefined || now < this.nextReport) return;
    this.nextReport = now + MILLISECONDS_BETWEEN_REPORTS;
    this.observer.progress?.(done);
  }

  /** Throws if `bytes` exceed the memory limit. A search calls it with its total size, before it grows to that. */
  hold(bytes: number): void {
    this.holdInBuffers(bytes);
    if (bytes > BYTES_IN_ANY_HEAP && bytes > (heapForSearch ??= heapForSearchInThread()))
      throw new LimitReached('heap');
  }

  /** The same for a search that keeps its states in typed arrays, which lie outside the heap. */
  holdInBuffers(bytes: number): void {
    if (bytes > this.limits.megabytes * 2 ** 20) throw new LimitReached('memory');
  }

  /** A budget for a side task, which ends after `seconds` or with this one. */
  share(seconds: number, megabytes = this.limits.megabytes): Budget {
    const left = (this.deadline - performance.now()) / 1000;
    return new Budget({ megabytes, seconds: Math.min(seconds, left) }, this.observer);
  }
}
