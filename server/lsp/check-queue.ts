import type { Model } from '../../language/net/net.js';
import type { SearchLimits } from '../analysis/budget.js';
import type { JobEvent } from './worker/jobs.js';
import { WorkerDied, type JobRunner } from './worker/job-runner.js';
import { patchFrom } from './worker/patch.js';

/** How long an edit waits for another document's check before interrupting it. */
const MILLISECONDS_BEFORE_INTERRUPT = 200;

export interface CheckRequest {
  readonly uri: string;
  readonly model: Model;
  readonly limits: SearchLimits;
  readonly isText: boolean;
  /** Aborted when the user cancels. The check then ends with the results so far. */
  readonly signal: AbortSignal;
  onEvent(event: JobEvent): void;
  /** Not called for a check that a newer one of its document has replaced. */
  onEnd(failure?: Error): void;
}

interface QueuedCheck {
  readonly request: CheckRequest;
  /** Aborted so that a newer check can run. */
  readonly interruption: AbortController;
  readonly isRetry: boolean;
}

/** Runs the checks of all documents on one worker, the latest edit first. */
export class CheckQueue {
  private waiting: QueuedCheck[] = [];
  private running?: QueuedCheck;
  private isReplaced = false;
  /** What each thread was last sent, by document. */
  private readonly sent = new WeakMap<object, Map<string, Model>>();

  constructor(private readonly runner: JobRunner) {}

  add(request: CheckRequest): void {
    this.drop(request.uri);
    this.waiting.unshift({ request, interruption: new AbortController(), isRetry: false });
    const { running } = this;
    if (running) setTimeout(() => running.interruption.abort(), MILLISECONDS_BEFORE_INTERRUPT);
    else void this.work();
  }

  /** Cancels a document's check, waiting or running. */
  drop(uri: string): void {
    this.waiting = this.waiting.filter(({ request }) => request.uri !== uri);
    if (this.running?.request.uri !== uri) return;
    this.isReplaced = true;
    this.running.interruption.abort();
  }

  forget(uri: string): void {
    this.drop(uri);
    const input = (thread: object): { uri: string } => {
      this.sent.get(thread)?.delete(uri);
      return { uri };
    };
    // A failure means that the worker died, which frees the document too.
    this.runner.run({ kind: 'forget', input }).catch(() => undefined);
  }

  private async work(): Promise<void> {
    while ((this.running = this.waiting.shift())) {
      const { request, interruption, isRetry } = this.running;
      this.isReplaced = false;
      const failure = await this.check(request, interruption.signal).catch((error: Error) => error);
      if (this.isReplaced) continue;
      const shouldRetry = failure instanceof WorkerDied && !isRetry && !request.signal.aborted;
      if (!interruption.signal.aborted && !shouldRetry) request.onEnd(failure ?? undefined);
      else this.waiting.push({ request, interruption: new AbortController(), isRetry: isRetry || shouldRetry });
    }
  }

  private check(request: CheckRequest, interruption: AbortSignal): Promise<null> {
    const { uri, model, limits, isText } = request;
    return this.runner.run({
      kind: 'check',
      signal: AbortSignal.any([request.signal, interruption]),
      input: (thread) => {
        const models = this.sent.get(thread) ?? new Map<string, Model>();
        const earlier = models.get(uri);
        this.sent.set(thread, models.set(uri, model));
        return { uri, limits, isText, patch: patchFrom(earlier, model) };
      },
      onEvent: (event) => interruption.aborted || request.onEvent(event),
    });
  }
}
