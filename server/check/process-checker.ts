import { isWarning } from '../../language/net/codes.js';
import type { Net } from '../../language/net/net.js';
import { sameData } from '../../language/net/sharing.js';
import { Analyser } from '../analysis/analyser.js';
import { LimitReached, type Budget } from '../analysis/budget.js';
import type { Summaries } from '../analysis/calls/summaries.js';
import { withinLimits } from '../analysis/meter.js';
import type { Decide, Outcome } from '../analysis/outcome.js';
import { searchIfSmall } from '../analysis/short-search.js';
import { asWritten } from '../findings/after-calls.js';
import { diagnose } from '../findings/diagnose.js';
import type { Finding } from '../findings/finding.js';
import { notAWorkflowNet } from '../findings/errors/not-a-workflow-net.js';
import { withLikeliestSlip } from '../findings/slip.js';
import { dataRaces } from '../findings/warnings/data-race.js';
import { Overlaps } from '../findings/warnings/overlapping-conditions.js';
import { sharedEnds } from '../findings/warnings/shared-end.js';
import { readsUnsetIn, unsetData } from '../findings/warnings/unset-data.js';
import { unusedData } from '../findings/warnings/unused-data.js';
import type { Elsewhere } from '../findings/warnings/usage.js';
import { CallChecker } from './call-checker.js';
import type { Confirmer } from './confirmation.js';

/** A process that is called, and its errors. */
export interface Callee {
  readonly net: Net;
  readonly errors: readonly Finding[];
}

/** What a check cost, over all the nets that it had decided: reduction steps, and searches of a remainder. */
export interface Work {
  reused: number;
  redone: number;
  searches: number;
}

const WORDING: ReadonlySet<string> = new Set(['label', 'origin', 'workflow', 'approximation', 'omitsRepeats']);

function analyserOnDemand(): Decide {
  let analyser: Analyser | undefined;
  return (net, budget) => (analyser ??= new Analyser()).decide(net, budget);
}

/** Checks one process again and again as it is edited, and keeps what an edit leaves true. */
export class ProcessChecker {
  work: Work = { reused: 0, redone: 0, searches: 0 };
  private analyser: Analyser | undefined;
  /** Questions on the side have analysers of their own, so that they undo none of the process's reduction. */
  private readonly probes = analyserOnDemand();
  private readonly overlaps = new Overlaps(analyserOnDemand());
  /** The net of the last `errors`, with its calls as ordinary transitions. */
  private judged: Net | undefined;
  private decided: { net: Net; outcome: Outcome }[] = [];

  /** The errors, or the reason why the verdict is unknown. Every `sound` that they rest on goes by the confirmer. */
  errors(
    net: Net,
    summaries: Summaries,
    errorsOf: (id: string) => readonly Finding[],
    budget: Budget,
    confirmer?: Confirmer,
  ): Finding[] {
    this.work = { reused: 0, redone: 0, searches: 0 };
    const malformed = notAWorkflowNet(net);
    if (malformed.length > 0) return malformed;
    const confirming = (decide: Decide): Decide => confirmer?.confirming(decide) ?? decide;
    const remembering = this.remembering();
    const findingsOf = (judged: Net): Finding[] => {
      this.judged = judged;
      // The variants that explain a fault decide no verdict.
      const decide: Decide = (asked, left) => (asked === judged ? confirming(remembering) : remembering)(asked, left);
      return diagnose(judged, decide, budget);
    };
    const findings = new CallChecker(summaries, errorsOf, confirming).findings(
      net,
      findingsOf,
      confirming(this.probes),
      budget,
    );
    const errors = findings.filter(({ code }) => !isWarning(code));
    return errors.length > 0 ? errors : findings.slice(0, 1);
  }

  /** The errors as they are told to the author of the net's text. */
  withSlip(net: Net, errors: readonly Finding[], budget: Budget): Finding[] {
    return withLikeliestSlip(net, errors, this.probes, budget);
  }

  /** For a workflow net. What a limit leaves no time for is left out. */
  warnings(net: Net, isSound: boolean, elsewhere: Elsewhere, budget: Budget): Finding[] {
    const ends = isSound ? (withinLimits(() => sharedEnds(this.judged ?? net, this.probes, budget)) ?? []) : [];
    const atEnds = ends.map((end) => asWritten(net, end));
    if (net.data.length === 0) return atEnds;
    const isReadUnset = isSound ? readsUnsetIn(this.judged ?? net, this.probes, budget) : undefined;
    const plain = [...atEnds, ...unsetData(net, elsewhere, isReadUnset), ...unusedData(net, elsewhere)];
    try {
      const overlaps = this.overlaps.find(net, budget);
      const races = isSound ? dataRaces(this.judged ?? net, this.probes, budget) : [];
      return [...plain, ...overlaps, ...races.map((race) => asWritten(net, race))];
    } catch (error) {
      if (error instanceof LimitReached) return plain;
      throw error;
    }
  }

  /** Explaining a fault asks about several variants of the net. After a change of labels it asks the same again. */
  private remembering(): Decide {
    const [earlier, decided] = [this.decided, (this.decided = [] as typeof this.decided)];
    return (net, budget) => {
      const twin = earlier.at(decided.length);
      const isKnown = twin && twin.outcome.kind !== 'unknown' && sameData(twin.net, net, WORDING);
      const outcome = isKnown ? twin.outcome : this.decideAnew(net, budget);
      decided.push({ net, outcome });
      return outcome;
    };
  }

  private decideAnew(net: Net, budget: Budget): Outcome {
    const found = searchIfSmall(net, budget);
    if (found) {
      this.work.searches++;
      return found;
    }
    this.analyser ??= new Analyser();
    const outcome = this.analyser.decide(net, budget);
    const { reused, redone, explored } = this.analyser.counts;
    this.work.reused ||= reused;
    this.work.redone += redone;
    this.work.searches += Number(explored);
    return outcome;
  }
}
