import { callsOf, sharedNames, splitEnsures } from '../../language/net/calls.js';
import { isWarning, verdictOf } from '../../language/net/codes.js';
import { cached, lookUp } from '../../language/net/collections.js';
import { allOf, anyOf, conjunctsOf, dataIn, namesActor, not, TRUE, type Expr } from '../../language/net/expression.js';
import { replay, type Case } from '../../language/net/firing/case.js';
import { hasValue, typesOf } from '../../language/net/firing/types.js';
import { graphOf } from '../../language/net/graph.js';
import type { Net, Transition } from '../../language/net/net.js';
import type { Assignment, Step } from '../../language/net/run.js';
import { sameData } from '../../language/net/sharing.js';
import { Analyser } from '../analysis/analyser.js';
import type { Budget } from '../analysis/budget.js';
import { findEnablingRun } from '../analysis/calls/enabling.js';
import { beforeStep, renamed } from '../analysis/calls/step.js';
import type { Summaries } from '../analysis/calls/summaries.js';
import { withInputs } from '../analysis/calls/variants.js';
import { Meter, sizeOfNet, TooMuchWork } from '../analysis/meter.js';
import type { Decide } from '../analysis/outcome.js';
import { withGuard } from '../analysis/probes.js';
import { asWritten, avoidsGaps, everyStep, satisfiesEnsures, isStuckAtFailingCall } from '../findings/after-calls.js';
import { atCall } from '../findings/cause.js';
import { diagnose } from '../findings/diagnose.js';
import { unmetEnsures } from '../findings/errors/unmet-requirement.js';
import {
  missingStartToken,
  searchRunToCall,
  undecidedAtCall,
  unsoundCallee,
  unsoundFromThisCall,
  type Call,
} from '../findings/errors/unsound-subprocess.js';
import type { Finding } from '../findings/finding.js';
import { undecidedBecause, undecidedCall } from '../findings/undecided.js';
import { say, sayTransition } from '../findings/wording.js';

/** For the first try of a callee, with more values than it may get. */
const TICKS = { least: 1_000_000, perNode: 1000 };

/** What a callee does from some values. Without a finding it is sound from all of them. */
interface Trial {
  readonly finding?: Finding;
  /** Values from which it goes wrong, if the finding is an error. */
  readonly values?: readonly Assignment[];
}

const isError = ({ code }: Finding): boolean => !isWarning(code);

/** Checks a process together with what its calls do. Its methods may throw LimitReached. */
export class CallChecker {
  private readonly trials = new Map<string, Trial>();

  /** `errorsOf` gives what was found in a callee by itself. Each question about a callee goes through `confirming`. */
  constructor(
    private readonly summaries: Summaries,
    private readonly errorsOf: (id: string) => readonly Finding[],
    private readonly confirming: (decide: Decide) => Decide,
  ) {}

  /** `findingsOf` judges the process once its calls are ordinary transitions, and `decide` is for variants of it. */
  findings(net: Net, findingsOf: (net: Net) => Finding[], decide: Decide, budget: Budget): Finding[] {
    const calls = callsOf(net);
    if (calls.length === 0) return findingsOf(net);
    const { underApproximation, overApproximation, partialSummaries } = this.summaries.of(net, budget);
    const failing: Transition[] = [];
    const [atCalls, doubts]: Finding[][] = [[], []];
    for (const call of calls) {
      const site: Call = { caller: underApproximation, call, callee: this.summaries.calleeOf(call), decide, budget };
      const found = this.judgeCallee(site);
      atCalls.push(...(found && isError(found) ? [found] : [...brokenClaim(site), ...(found ? [found] : [])]));
      if (found && graphOf(overApproximation).transition(call.name).ensures.length > 0) failing.push(call);
      const question = `what ${say(site.callee)} does when ${sayTransition(call)} calls it`;
      const gap = partialSummaries.get(call.name);
      if (gap) doubts.push(undecidedAtCall(site, question, gap.whyUnknown));
    }
    const hasBrokenClaim = atCalls.some(({ anchor }) => anchor.kind === 'ensures');
    const own = findingsOf(overApproximation)
      .filter(
        (finding, index) =>
          avoidsGaps(overApproximation, partialSummaries, finding, index) &&
          !isStuckAtFailingCall(overApproximation, failing, finding),
      )
      .filter((finding) => !hasBrokenClaim || satisfiesEnsures(net, finding))
      .map((finding) => asWritten(net, finding));
    return [...this.rootCauses(overApproximation, [...own, ...atCalls], budget), ...doubts];
  }

  /** Without the findings whose runs go on after a call with values on which its callee goes wrong. */
  private rootCauses(net: Net, findings: readonly Finding[], budget: Budget): readonly Finding[] {
    const blamed = callsOf(net).filter(
      (call) =>
        this.errorsOf(call.calls ?? '').length === 0 &&
        findings.some(({ code, anchor }) => code === 'unsound-subprocess' && sameData(anchor, atCall(call))),
    );
    if (blamed.length === 0 || findings.length === 1) return findings;
    const isHarmless = ({ transition }: Step, state: Case): boolean => {
      const call = blamed.find(({ name }) => name === transition);
      if (!call) return true;
      const callee = this.summaries.calleeOf(call);
      const names = sharedNames(net, callee);
      const values = this.summaries
        .inputsOf(callee)
        .read.map((datum) => ({ datum, value: state.value(lookUp(names, datum)) }));
      return !this.trial(callee, haveValues(callee, values), budget).values;
    };
    const roots = findings.filter(({ run }) => !run || everyStep(net, run, isHarmless));
    return roots.some(isError) ? roots : findings;
  }

  private judgeCallee(site: Call): Finding | undefined {
    const { caller, call, callee } = site;
    const errors = this.errorsOf(callee.id);
    const verdict = callee.invalid ? 'invalid' : verdictOf(errors);
    if (verdict === 'invalid') return undecidedCall(caller, call, callee, verdict);
    if (verdict === 'unsound') return unsoundCallee(site, errors[0]);
    const missing = missingStartToken(site);
    if (missing && isError(missing)) return missing;
    return verdict === 'unknown' ? undecidedCall(caller, call, callee, verdict) : (this.judgeValues(site) ?? missing);
  }

  /** For a callee that is sound by itself. */
  private judgeValues(site: Call): Finding | undefined {
    const { caller, call, callee, budget } = site;
    const { read } = this.summaries.inputsOf(callee);
    if (!callee.data.some(({ name, initial }) => initial !== undefined && read.includes(name))) return undefined;
    try {
      const metered = new Meter(budget, TICKS.least + TICKS.perNode * sizeOfNet(callee));
      if (!this.trial(callee, promisedAt(site, read), metered).finding) return undefined;
    } catch (error) {
      if (!(error instanceof TooMuchWork)) throw error;
    }

    const { conditions, whyUnknown } = this.summaries.valuesAt(caller, call, read, budget);
    let trials = conditions.length > 0 ? [this.trial(callee, anyOf(conditions), budget)] : [];
    // Single values can be computed with where a set of them cannot.
    if (conditions.length > 1 && trials[0].finding && !trials[0].values) {
      trials = conditions.map((condition) => this.trial(callee, condition, budget));
    }
    for (const { finding, values } of trials) {
      if (!finding || !values) continue;
      const exactly = haveValues(callee, values);
      const { run } = searchRunToCall(site, withGuard(call, renamed(exactly, sharedNames(caller, callee))));
      const named = this.trial(callee, exactly, budget);
      return unsoundFromThisCall(site, values, named.values && named.finding ? named.finding : finding, run);
    }
    const unknown = trials.find(({ finding }) => finding)?.finding;
    if (!unknown)
      return (
        whyUnknown && undecidedAtCall(site, `with which values ${sayTransition(call)} calls ${say(callee)}`, whyUnknown)
      );
    const cause = `${sayTransition(call)} calls ${say(callee)} with values from which it could not be decided. ${unknown.message}`;
    return undecidedBecause(caller, cause, [{ message: `the call of ${say(callee)}`, anchor: atCall(call) }]);
  }

  private trial(callee: Net, from: Expr, budget: Budget): Trial {
    return cached(this.trials, JSON.stringify([callee.id, from]), () => {
      const { read } = this.summaries.inputsOf(callee);
      const net = withInputs(callee, read, from);
      const decide = this.confirming(new Analyser().decide);
      const findings = this.findings(net, (variant) => diagnose(variant, decide, budget), decide, budget);
      // What the clock cut short must not be kept.
      budget.checkLimits();
      const finding = findings.find((each) => isError(each) && each.run);
      if (!finding?.run) return { finding: findings.at(0) };
      const { initial, steps } = finding.run;
      const entering = net.transitions.length > callee.transitions.length ? steps.slice(0, 1) : [];
      const state = replay(net, { initial, steps: entering });
      return { finding, values: read.map((datum) => ({ datum, value: state.value(datum) })) };
    });
  }
}

function haveValues(net: Net, values: readonly Assignment[]): Expr {
  return allOf(values.map(({ datum, value }) => hasValue(datum, lookUp(typesOf(net), datum), value)));
}

/** What the call's own conditions and `requires` say of the callee's inputs, in the callee's names. */
function promisedAt({ caller, call, callee }: Call, inputs: readonly string[]): Expr {
  const names = new Map(
    [...sharedNames(caller, callee)].flatMap(([there, here]) => (inputs.includes(there) ? [[here, there]] : [])),
  );
  const promises = [...call.in.flatMap(({ when }) => when ?? []), ...call.requires]
    .flatMap(conjunctsOf)
    .filter((promise) => !namesActor(promise) && dataIn(promise).every((name) => names.has(name)));
  return promises.length === 0 ? TRUE : renamed(allOf(promises), names);
}

function brokenClaim(site: Call): Finding[] {
  const { caller, call, callee, decide, budget } = site;
  const claims = call.ensures.flatMap((clause) => splitEnsures(call, clause).claims);
  if (claims.length === 0) return [];
  const exact = graphOf(caller).transition(call.name);
  const broken = not(allOf(claims));
  // A product is decided more often in a condition on an arc.
  const guard = beforeStep(exact, broken);
  const breaking = guard ? withGuard(exact, guard) : { ...exact, ensures: [...exact.ensures, broken] };
  const { run, step, whyUnknown } = findEnablingRun(caller, breaking, decide, budget);
  if (run && step) return [unmetEnsures(caller, call, callee, run, step)];
  const question = `whether ${say(callee)} keeps what ${sayTransition(call)} ensures`;
  return run || whyUnknown ? [undecidedAtCall(site, question, whyUnknown ?? { kind: 'values' })] : [];
}
