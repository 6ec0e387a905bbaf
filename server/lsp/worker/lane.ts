import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { JobKind, Jobs, News, Reply, WorkerData } from './jobs.js';

/** A cancelled job that has not ended by then is stopped with its thread. */
const MILLISECONDS_TO_GIVE_UP = 5000;
/** Heap for the nets themselves, on top of what a search may hold. */
const SPARE_MEGABYTES = 1024;

export class WorkerDied extends Error {}

export interface Job<Kind extends JobKind> {
  readonly kind: Kind;
  /** Called when the job's turn comes, with the thread that will do it: a new thread remembers nothing. */
  input(thread: object): Jobs[Kind]['input'];
  readonly signal?: AbortSignal;
  onNews?(news: News): void;
}

export interface LaneOptions {
  megabytes(): number;
  onDeath(reason: string): void;
  /** End the thread, and free its memory, after this long without work. */
  readonly idleMilliseconds?: number;
}

/** One worker thread that does jobs in their order. It starts when it is needed, and again after it has died. */
export class Lane {
  private worker?: Worker;
  private readonly cancelled = new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT);
  private lastId = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private idle?: NodeJS.Timeout;
  private listener?: (reply: Reply | WorkerDied) => void;

  constructor(private readonly options: LaneOptions) {}

  /** A job that is cancelled while it waits is rejected. One that has begun is asked to end, and gives what it has. */
  run<Kind extends JobKind>(job: Job<Kind>): Promise<Jobs[Kind]['result']> {
    const result = this.queue.then(() => this.perform(job));
    this.queue = result.catch(() => undefined);
    return result;
  }

  start(): Worker {
    if (this.worker) return this.worker;
    const workerData: WorkerData = { cancelled: this.cancelled };
    const resourceLimits = { maxOldGenerationSizeMb: Math.ceil(this.options.megabytes()) + SPARE_MEGABYTES };
    // Its standard output is kept apart from ours, which carries the protocol.
    const worker = new Worker(join(__dirname, 'worker.cjs'), { workerData, resourceLimits, stdout: true });
    const died = (reason: string): void => {
      if (this.worker !== worker) return;
      this.options.onDeath(reason);
      this.stop(reason);
    };
    worker.on('message', (reply: Reply) => this.worker === worker && this.listener?.(reply));
    worker.on('error', (error) => died(error.message));
    worker.on('exit', (status) => died(`it ended with status ${status}`));
    return (this.worker = worker);
  }

  stop(reason = 'it was stopped'): void {
    void this.worker?.terminate();
    this.worker = undefined;
    this.listener?.(new WorkerDied(reason));
  }

  private async perform<Kind extends JobKind>(job: Job<Kind>): Promise<Jobs[Kind]['result']> {
    job.signal?.throwIfAborted();
    clearTimeout(this.idle);
    const [worker, id] = [this.start(), ++this.lastId];
    let giveUp: NodeJS.Timeout | undefined;
    const cancel = (): void => {
      Atomics.store(new Int32Array(this.cancelled), 0, id);
      giveUp = setTimeout(() => this.stop('it did not answer'), MILLISECONDS_TO_GIVE_UP);
    };
    job.signal?.addEventListener('abort', cancel);
    try {
      return await new Promise((resolve, reject) => {
        this.listener = (reply) => {
          if (reply instanceof WorkerDied) reject(reply);
          else if ('news' in reply) job.onNews?.(reply.news);
          else if ('error' in reply) reject(new Error(reply.error));
          else resolve(reply.result as Jobs[Kind]['result']);
        };
        worker.postMessage({ id, kind: job.kind, input: job.input(worker) });
      });
    } finally {
      this.listener = undefined;
      job.signal?.removeEventListener('abort', cancel);
      clearTimeout(giveUp);
      if (this.options.idleMilliseconds) this.idle = setTimeout(() => this.stop(), this.options.idleMilliseconds);
    }
  }
}
