import type { Model } from '../../language/net/net.js';
import type { SearchLimits } from '../analysis/budget.js';
import type { News } from './worker/jobs.js';
import { WorkerDied, type Lane } from './worker/lane.js';
import { patchFrom } from './worker/patch.js';

/** How long an edit waits for another document's check before that one must give way. */
const MILLISECONDS_OF_PATIENCE = 200;

export interface CheckRequest {
  readonly uri: string;
  readonly model: Model;
  readonly limits: SearchLimits;
  /** The person gave up: the check ends with what it has. */
  readonly signal: AbortSignal;
  onNews(news: News): void;
  /** Not called for a check that a newer one of its document has replaced. */
  onEnd(failure?: Error): void;
}

interface Turn {
  readonly request: CheckRequest;
  /** Aborted to make room for a newer check. */
  readonly interruption: AbortController;
  readonly isRetry: boolean;
}

/** Runs the checks of all documents on one worker, the latest edit first. */
export class CheckQueue {
  private waiting: Turn[] = [];
  private running?: Turn;
  private isReplaced = false;
  /** What each thread was last sent, by document. */
  private readonly sent = new WeakMap<object, Map<string, Model>>();

  constructor(private readonly lane: Lane) {}

  add(request: CheckRequest): void {
    this.drop(request.uri);
    this.waiting.unshift({ request, interruption: new AbortController(), isRetry: false });
    const { running } = this;
    if (running) setTimeout(() => running.interruption.abort(), MILLISECONDS_OF_PATIENCE);
    else void this.work();
  }

  /** Gives up a document's check, waiting or running. */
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
    // A worker that has died has forgotten it too.
    this.lane.run({ kind: 'forget', input }).catch(() => undefined);
  }

  private async work(): Promise<void> {
    while ((this.running = this.waiting.shift())) {
      const { request, interruption, isRetry } = this.running;
      this.isReplaced = false;
      const failure = await this.check(request, interruption.signal).catch((error: Error) => error);
      if (this.isReplaced) continue;
      const isWorthRetrying = failure instanceof WorkerDied && !isRetry && !request.signal.aborted;
      if (!interruption.signal.aborted && !isWorthRetrying) request.onEnd(failure ?? undefined);
      else this.waiting.push({ request, interruption: new AbortController(), isRetry: isRetry || isWorthRetrying });
    }
  }

  private check(request: CheckRequest, interruption: AbortSignal): Promise<null> {
    const { uri, model, limits } = request;
    return this.lane.run({
      kind: 'check',
      signal: AbortSignal.any([request.signal, interruption]),
      input: (thread) => {
        const models = this.sent.get(thread) ?? new Map<string, Model>();
        const earlier = models.get(uri);
        this.sent.set(thread, models.set(uri, model));
        return { uri, limits, patch: patchFrom(earlier, model) };
      },
      onNews: (news) => interruption.aborted || request.onNews(news),
    });
  }
}
