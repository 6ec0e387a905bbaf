import type { Connection } from 'vscode-languageserver';
import { isWarning, verdictOf } from '../../language/net/codes.js';
import { isSubjectOfFile } from '../../language/net/rule.js';
import { sameData } from '../../language/net/sharing.js';
import type { ProcessResult } from '../check/checker.js';
import { sayOverruled } from '../check/confirmation.js';
import { sayLimit, undecidedBecause } from '../findings/undecided.js';
import { sayCount, sayName } from '../findings/wording.js';
import { CheckQueue } from './check-queue.js';
import { diagnosticOf } from './diagnostics.js';
import type { Notifications } from './protocol.js';
import type { Revision } from './revision.js';
import { CheckProgress } from './check-progress.js';
import type { JobRunner } from './worker/job-runner.js';

/** Checks each revision of each open document, and publishes what is found for as long as it is the current one. */
export class Checks {
  private readonly checks = new Map<string, { revision: Revision; progress: CheckProgress }>();
  private readonly queue: CheckQueue;
  private readonly readListeners = new Map<string, (() => void)[]>();
  /** Called when a verdict may have changed since the client last asked, without an edit to prompt it. */
  onResultsChanged?: () => void;

  constructor(
    private readonly connection: Connection,
    runner: JobRunner,
  ) {
    this.queue = new CheckQueue(runner);
  }

  /** Undefined while an edit is waiting to be read. */
  current(uri: string): Revision | undefined {
    const revision = this.checks.get(uri)?.revision;
    return revision?.isCurrent ? revision : undefined;
  }

  /** The revision of an open document's present text, once that is read. Undefined if it is closed first. */
  async whenRead(uri: string): Promise<Revision | undefined> {
    if (this.current(uri)) return this.current(uri);
    await new Promise<void>((resolve) =>
      this.readListeners.set(uri, [...(this.readListeners.get(uri) ?? []), resolve]),
    );
    return this.current(uri);
  }

  start(revision: Revision): void {
    const { uri, source } = revision;
    const isRepeat = this.current(uri) !== undefined;
    this.cancel(uri);
    const progress = new CheckProgress(this.connection, uri, () => this.publish(revision));
    this.checks.set(uri, { revision, progress });
    this.notifyRead(uri);
    // What is wrong with the text of a draft does not wait for the check of its runs.
    const hasDraft = source.model.nets.some(({ draft }) => draft);
    if (hasDraft) this.publish(revision);
    const finish = (): void => {
      revision.isChecked = true;
      this.publish(revision);
      progress.end();
      if (progress.isShown || isRepeat || hasDraft) this.onResultsChanged?.();
    };
    this.queue.add({
      uri,
      model: source.model,
      limits: revision.settings.search,
      isText: source.format === 'wfn',
      signal: progress.cancellation,
      onEvent: (event) => {
        if ('states' in event) return progress.report(sayCount(event.states, 'state'));
        if ('rechecked' in event) return this.addConfirmation(revision, event.rechecked);
        // A check that was interrupted during its confirmation sends its verdicts again.
        if (revision.isChecked) return;
        if ('isDecided' in event) return finish();
        revision.add(event.checked);
        this.log(revision, event.checked);
        if (progress.isShown) this.publish(revision);
      },
      onEnd: (failure) => {
        if (revision.isChecked) return;
        const cancelled = progress.cancellation.aborted && sayLimit('cancelled', revision.settings.search);
        if (failure) this.leaveUndecided(revision, cancelled || `the checker stopped (${failure.message}).`);
        finish();
      },
    });
  }

  /** Stops the work on a document's last revision, which an edit has outdated. */
  cancel(uri: string): void {
    this.queue.drop(uri);
    const check = this.checks.get(uri);
    this.checks.delete(uri);
    check?.progress.end();
    check?.revision.markPublished();
  }

  close(uri: string): void {
    this.cancel(uri);
    this.notifyRead(uri);
    this.queue.forget(uri);
    void this.connection.sendDiagnostics({ uri, diagnostics: [] });
  }

  private notifyRead(uri: string): void {
    for (const resume of this.readListeners.get(uri) ?? []) resume();
    this.readListeners.delete(uri);
  }

  private publish(revision: Revision): void {
    const { uri, version } = revision;
    if (this.current(uri) !== revision) return;
    const diagnostics = revision.findings.flatMap((finding) => diagnosticOf(finding, revision) ?? []);
    void this.connection.sendDiagnostics({ uri, version, diagnostics });
    revision.markPublished();
    if (!revision.isChecked) return;
    const { findings, source, settings } = revision;
    const errors = findings.filter(({ code }) => !isWarning(code)).length;
    const hasVerdict = !settings.isExcluded && (errors > 0 || source.model.nets.some(isSubjectOfFile));
    const checked: Notifications['wfn/checked'] = {
      uri,
      version,
      errors,
      verdict: hasVerdict ? verdictOf(findings) : undefined,
    };
    void this.connection.sendNotification('wfn/checked', checked);
  }

  private addConfirmation(revision: Revision, result: ProcessResult): void {
    const { id, confirmation, findings, confirmationMilliseconds: milliseconds = 0 } = result;
    const before = revision.resultOf(id);
    const subject = `${sayName(id)}, version ${revision.version}`;
    if (confirmation === 'overruled') this.connection.console.error(`${subject}: ${sayOverruled(result)}`);
    else if (confirmation === 'confirmed' && !before?.confirmation) {
      this.connection.tracer.log(`${subject}: confirmed without reductions, ${milliseconds.toFixed(1)} ms`);
    }
    if (sameData(before?.findings, findings)) return;
    revision.add(result);
    this.publish(revision);
    this.onResultsChanged?.();
  }

  private leaveUndecided(revision: Revision, cause: string): void {
    for (const net of revision.source.model.nets) {
      if (!isSubjectOfFile(net) || net.invalid || revision.resultOf(net.id)) continue;
      revision.add({ id: net.id, findings: [undecidedBecause(net, cause)], milliseconds: 0 });
    }
  }

  private log({ version }: Revision, { id, milliseconds, work, rulesRedone }: ProcessResult): void {
    if (!work && rulesRedone) {
      const cost = `${sayCount(rulesRedone, 'rule')} judged, ${milliseconds.toFixed(1)} ms`;
      return this.connection.console.log(`${sayName(id)}, version ${version}: only ${cost}`);
    }
    if (!work) return this.connection.console.log(`${sayName(id)}, version ${version}: unchanged, no analysis`);
    const steps = `${sayCount(work.reused, 'step')} reused, ${work.redone} redone`;
    const cost = `${steps}, ${sayCount(work.searches, 'search', 'searches')}, ${milliseconds.toFixed(1)} ms`;
    this.connection.console.log(`${sayName(id)}, version ${version}: ${cost}`);
  }
}
