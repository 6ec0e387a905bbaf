import { totalmem } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { MEGABYTES_FOR_NETS } from '../../analysis/budget.js';
import type { JobKind, Jobs, JobEvent, WorkerReply, WorkerData } from './jobs.js';

/** A cancelled job that has not ended by then is stopped with its thread. */
const MILLISECONDS_BEFORE_TERMINATE = 5000;

export class WorkerDied extends Error {}

export interface Job<Kind extends JobKind> {
  readonly kind: Kind;
  /** Called when the job starts. It gets the thread, since a restarted thread has lost what it was sent before. */
  input(thread: object): Jobs[Kind]['input'];
  readonly signal?: AbortSignal;
  onEvent?(event: JobEvent): void;
}

export interface JobRunnerOptions {
  /** The most that a search may hold. */
  megabytes(): number;
  onDeath(reason: string): void;
  /** End the thread, and free its memory, after this long without work. */
  readonly idleMilliseconds?: number;
}

/** One worker thread that does jobs in their order. It starts when it is needed, and again after it has died. */
export class JobRunner {
  private worker?: Worker;
  private readonly cancelled = new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT);
  private heapMegabytes = 0;
  private lastId = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private idle?: NodeJS.Timeout;
  private listener?: (reply: WorkerReply | WorkerDied) => void;

  constructor(private readonly options: JobRunnerOptions) {}

  /** A job that is cancelled while it waits is rejected. One that has begun is asked to end, and gives its result so far. */
  run<Kind extends JobKind>(job: Job<Kind>): Promise<Jobs[Kind]['result']> {
    const result = this.queue.then(() => this.perform(job));
    this.queue = result.catch(() => undefined);
    return result;
  }

  start(): Worker {
    const heapMegabytes = Math.ceil(Math.min(this.options.megabytes(), totalmem() / 2 ** 20)) + MEGABYTES_FOR_NETS;
    if (this.worker && heapMegabytes <= this.heapMegabytes) return this.worker;
    // A heap gets its size when the thread starts, so a raised limit needs a new thread.
    this.stop();
    this.heapMegabytes = heapMegabytes;
    const workerData: WorkerData = { cancelled: this.cancelled };
    const resourceLimits = { maxOldGenerationSizeMb: heapMegabytes };
    // Its standard output is kept apart from ours, which carries the protocol.
    const worker = new Worker(join(__dirname, 'worker.cjs'), { workerData, resourceLimits, stdout: true });
    const died = (reason: string): void => {
      if (this.worker !== worker) return;
      this.options.onDeath(reason);
      this.stop(reason);
    };
    worker.on('message', (reply: WorkerReply) => this.worker === worker && this.listener?.(reply));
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
    let timeout: NodeJS.Timeout | undefined;
    const cancel = (): void => {
      Atomics.store(new Int32Array(this.cancelled), 0, id);
      timeout = setTimeout(() => this.stop('it did not answer'), MILLISECONDS_BEFORE_TERMINATE);
    };
    job.signal?.addEventListener('abort', cancel);
    try {
      return await new Promise((resolve, reject) => {
        this.listener = (reply) => {
          if (reply instanceof WorkerDied) reject(reply);
          else if ('event' in reply) job.onEvent?.(reply.event);
          else if ('error' in reply) reject(new Error(reply.error));
          else resolve(reply.result as Jobs[Kind]['result']);
        };
        worker.postMessage({ id, kind: job.kind, input: job.input(worker) });
      });
    } finally {
      this.listener = undefined;
      job.signal?.removeEventListener('abort', cancel);
      clearTimeout(timeout);
      if (this.options.idleMilliseconds) this.idle = setTimeout(() => this.stop(), this.options.idleMilliseconds);
    }
  }
}
