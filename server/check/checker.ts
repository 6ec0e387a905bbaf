import { CallGraph, callsOf, usesCarriedDatum, resolveCalls } from '../../language/net/calls.js';
import { verdictOf } from '../../language/net/codes.js';
import { cached, lookUp } from '../../language/net/collections.js';
import { graphOf } from '../../language/net/graph.js';
import type { Model, Net } from '../../language/net/net.js';
import { isSubjectOfFile, type Rule, type RuleState } from '../../language/net/rule.js';
import { poolSharers } from '../../language/net/shared-pools.js';
import { sameData, shareUnchanged } from '../../language/net/sharing.js';
import { Budget, LimitReached, type Observer, type SearchLimits } from '../analysis/budget.js';
import type { Summaries } from '../analysis/calls/summaries.js';
import type { Finding, Fix } from '../findings/finding.js';
import { fixesFor } from '../findings/fixes.js';
import { recursiveCalls } from '../findings/errors/recursive-subprocess.js';
import { undecided, undecidedBecause } from '../findings/undecided.js';
import { usageElsewhere } from '../findings/warnings/usage.js';
import { summariesOf } from './calls-as-steps.js';
import { Confirmer, type Confirmation } from './confirmation.js';
import { lastingErrors } from './drafts.js';
import { PoolChecker, untoldIn, withPoolFindings } from './pool-checker.js';
import { ProcessChecker, type Callee, type Work } from './process-checker.js';
import { isWorse, RuleChecker, stateInUnsoundProcess, stateOfRule } from './rule-checker.js';
import { withJudgedRules, withoutRules, withoutUnusedDataOfRules, withUnjudgedRules } from './with-rules.js';

export interface ProcessResult {
  readonly id: string;
  /** Errors, root cause first, and then warnings. An invalid net has none here: its reader reports them. */
  readonly findings: readonly Finding[];
  /** One for each of `Net.rules`. All are `unknown` until the process is otherwise sound. */
  readonly rules?: readonly RuleState[];
  /** How many of them were judged anew. */
  readonly rulesRedone?: number;
  /** Of an imported process: it goes wrong at shared pools in a way that no process of the file tells of. */
  readonly concernsFile?: true;
  /** Up to the verdict and its findings, without the confirmation. */
  readonly milliseconds: number;
  readonly confirmationMilliseconds?: number;
  /** Absent where the process and its callees are unchanged, so that nothing was done. */
  readonly work?: Work;
  /** Absent where no `sound` was put to the search without reductions. */
  readonly confirmation?: Confirmation;
}

export interface CheckOptions {
  readonly limits: SearchLimits;
  readonly observer?: Observer;
  /** Ids of the processes to check. Without it, all of the file's own and those that it has rules for. */
  readonly only?: readonly string[];
  /** Leaves `sound` unconfirmed, so that it can be shown sooner. A second check of the same model then confirms it. */
  readonly skipsConfirmation?: boolean;
  /** The nets were written as `.wfn` text, so an error can point at the line that is most likely wrong. */
  readonly isText?: boolean;
  /** Called as each process is done, callees first. */
  onChecked?(result: ProcessResult): void;
}

interface Remembered extends Callee {
  readonly findings: readonly Finding[];
  /** All but the net that the findings depend on. */
  readonly context: unknown;
  readonly confirmation?: Confirmation;
  /** Where it shares values, this differs after each check: what it does to them also changes with its own callees. */
  readonly revision: number;
}

/** The one check, for the command line and the editor alike. It belongs to one file, and follows its edits. */
export class Checker {
  private calls = new CallGraph({ nets: [] });
  private revisions = 0;
  private isText = false;
  private summaries = summariesOf(this.calls);
  private readonly checkers = new Map<string, ProcessChecker>();
  private readonly remembered = new Map<string, Remembered>();
  private readonly ruleCheckers = new Map<string, RuleChecker>();
  private readonly poolChecker = new PoolChecker();
  private rules = new Map<string, readonly Rule[]>();
  /** What `ruleStates` has worked out since the last check. */
  private readonly states = new Map<string, readonly RuleState[]>();

  check(read: Model, options: CheckOptions): ProcessResult[] {
    const calls = (this.calls = new CallGraph(shareUnchanged(this.calls.model, resolveCalls(withoutRules(read)))));
    this.rules = new Map(read.nets.flatMap(({ id, rules }) => (rules ? [[id, rules]] : [])));
    this.states.clear();
    this.isText = options.isText ?? false;
    this.summaries = summariesOf(calls);
    for (const kept of [this.checkers, this.remembered, this.ruleCheckers]) {
      for (const id of kept.keys()) if (!calls.has(id)) kept.delete(id);
    }
    const ids = options.only ?? read.nets.filter(isSubjectOfFile).map(({ id }) => id);
    const wanted = new Set(ids);
    const results = new Map<string, ProcessResult>();
    const isWholeFile = read.nets.filter(isSubjectOfFile).every(({ id }) => wanted.has(id));
    const groups = poolSharers(calls).filter((group) => isWholeFile || group.some(({ id }) => wanted.has(id)));
    const sharers = new Set(groups.flat().map(({ id }) => id));
    for (const net of calls.calleesFirst([...ids, ...sharers])) {
      const checked = withoutUnusedDataOfRules(this.checkProcess(net, options), net, read.nets);
      const result = wanted.has(net.id) ? this.withRules(checked, options) : checked;
      results.set(net.id, result);
      if (!sharers.has(net.id)) options.onChecked?.(result);
    }
    this.poolChecker.keep(groups);
    const untold = groups.flatMap((group) => this.checkPools(group, results, wanted, options));
    return [...ids, ...(isWholeFile ? untold : [])].map((id) => lookUp(results, id));
  }

  /** Of a process of the last check: whether one case of it, with full pools, is sound. */
  isSoundAlone({ id, invalid }: Net): boolean {
    return !invalid && lookUp(this.remembered, id).errors.length === 0;
  }

  /** Adds to the results of processes that share pools. It gives those that are not wanted, but have something new. */
  private checkPools(
    group: readonly Net[],
    results: Map<string, ProcessResult>,
    wanted: ReadonlySet<string>,
    options: CheckOptions,
  ): string[] {
    const start = performance.now();
    const found = this.poolChecker.check(group, (net) => this.isSoundAlone(net), this.summaries, options);
    const untold = untoldIn(found, (id) => wanted.has(id));
    const milliseconds = (performance.now() - start) / group.length;
    for (const { id } of group) {
      const judged = withPoolFindings(lookUp(results, id), found.of(id), milliseconds);
      const result = untold.includes(id) ? { ...judged, concernsFile: true as const } : judged;
      results.set(id, result);
      options.onChecked?.(result);
    }
    return untold;
  }

  /**
   * For a fix to compare: the states of a process's rules in the last check's model, whether or not that check took it in.
   * In a process that is not sound a rule is `broken` if a run is found that shows it. An invalid process has none.
   */
  ruleStates(id: string, { limits, observer }: CheckOptions): readonly RuleState[] {
    const rules = this.rules.get(id) ?? [];
    if (rules.length === 0) return [];
    return cached(this.states, id, () => {
      const options = { limits, observer, skipsConfirmation: true };
      const result = this.calls
        .calleesFirst([id])
        .map((net) => this.checkProcess(net, options))
        .find((it) => it.id === id);
      const { net, errors } = lookUp(this.remembered, id);
      if (!result || net.invalid || verdictOf(errors) === 'invalid') return [];
      if (errors.length === 0) return this.withRules(result, options).rules ?? [];
      const budget = new Budget(limits, observer);
      return rules.map((rule) => stateInUnsoundProcess({ net, summaries: this.summaries }, rule, budget));
    });
  }

  /** The edits of the net that mend a finding of the last check, harm no caller and break no rule, best first. */
  fixes(id: string, finding: Finding, { limits, observer }: CheckOptions): Fix[] {
    const { net, errors } = lookUp(this.remembered, id);
    // What is wrong between cases is no error of the net alone, so trying an edit on that would prove nothing.
    if (errors.length === 0 || verdictOf(errors) === 'unknown' || finding.anchor.kind === 'rule') return [];
    const budget = new Budget(limits, observer);
    const { model } = this.calls;
    const callers = [...this.calls.callersOf(id)];
    for (const user of this.calls.calleesFirst(callers)) {
      if (user !== net) this.checkProcess(user, { limits, observer });
    }
    const errorsOf = (edited: Net): readonly Finding[] => {
      // The text could not name such a datum, so the change mends nothing.
      if (usesCarriedDatum(edited)) return errors;
      const calls = new CallGraph(resolveCalls({ nets: model.nets.map((other) => (other === net ? edited : other)) }));
      const summaries = summariesOf(calls);
      const tried = new Map<string, Callee>(this.remembered);
      const affected = new Set([id, ...callers]);
      for (const next of calls.calleesFirst(affected).filter((process) => affected.has(process.id))) {
        tried.set(next.id, { net: next, errors: this.errorsOf(next, summaries, tried, budget) });
      }
      const breaksARule = (process: string): boolean => {
        const after = lookUp(tried, process);
        if (after.errors.length > 0) return false;
        return (this.rules.get(process) ?? []).some((rule, index) => {
          if (
            !rule.events.every(({ transitions }) =>
              transitions.every((name) => graphOf(after.net).transitions.has(name)),
            )
          )
            return true;
          const state = stateOfRule({ net: after.net, summaries }, rule, budget);
          return isWorse(() => this.ruleStates(process, { limits, observer }).at(index), state);
        });
      };
      if ([...affected].some(breaksARule)) return errors;
      const inCallers = callers.flatMap((caller) =>
        addedErrors(lookUp(this.remembered, caller), lookUp(tried, caller)),
      );
      return [...lookUp(tried, id).errors, ...inCallers];
    };
    return fixesFor(net, finding, errors, errorsOf, budget);
  }

  private withRules(result: ProcessResult, { limits, observer, skipsConfirmation }: CheckOptions): ProcessResult {
    const rules = this.rules.get(result.id);
    if (!rules) return result;
    const { net, errors } = lookUp(this.remembered, result.id);
    if (net.invalid || errors.length > 0) return withUnjudgedRules(result, net, rules);
    const start = performance.now();
    // A net with a monitor has no fewer states, so a process that is too large to confirm is so for each rule.
    const options = { limits, observer, skipsConfirmation: skipsConfirmation || result.confirmation === 'too-large' };
    const checker = cached(this.ruleCheckers, result.id, () => new RuleChecker());
    const judged = checker.check({ net, summaries: this.summaries }, rules, errors, options);
    return withJudgedRules(result, judged, performance.now() - start);
  }

  private checkProcess(net: Net, { limits, observer, skipsConfirmation }: CheckOptions): ProcessResult {
    const start = performance.now();
    const { id } = net;
    const elsewhere = usageElsewhere(net, this.calls);
    const isRecursive = this.calls.isRecursive(id);
    const callees =
      isRecursive || net.invalid ? [] : callsOf(net).map(({ calls }) => lookUp(this.remembered, calls ?? ''));
    const context = [limits, elsewhere, callees.map((callee) => [callee.net, callee.errors, callee.revision])];
    const before = this.remembered.get(id);
    const kept = before?.net === net && !isRecursive && sameData(before.context, context) ? before : undefined;
    if (kept && (skipsConfirmation || kept.confirmation || kept.errors.length > 0)) {
      return { id, findings: kept.findings, milliseconds: performance.now() - start, confirmation: kept.confirmation };
    }
    const budget = new Budget(limits, observer);
    const confirmer = skipsConfirmation ? undefined : new Confirmer();
    const errors = this.errorsOf(net, this.summaries, this.remembered, budget, confirmer);
    const confirmation = observer?.cancelled?.() ? undefined : confirmer?.result;
    const resultWith = (findings: readonly Finding[]): ProcessResult => {
      const confirmationMilliseconds = confirmer?.milliseconds ?? 0;
      const milliseconds = performance.now() - start - confirmationMilliseconds;
      return { id, findings, milliseconds, confirmation, confirmationMilliseconds };
    };
    if (kept && confirmation !== 'overruled') {
      this.remembered.set(id, { ...kept, confirmation });
      return resultWith(kept.findings);
    }
    const verdict = verdictOf(errors);
    const checker = this.checkerOf(net);
    const needsWarnings = !net.invalid && !net.imported && verdict !== 'invalid';
    const mayHaveSlip =
      this.isText && !net.invalid && !net.workflow && (verdict === 'unsound' || verdict === 'invalid');
    const told = mayHaveSlip ? checker.withSlip(net, errors, budget) : errors;
    const findings = needsWarnings ? [...told, ...checker.warnings(net, verdict === 'sound', elsewhere, budget)] : told;
    this.remembered.set(id, {
      net,
      errors,
      findings,
      confirmation,
      revision: net.data.some(({ type, declaredIn }) => type && declaredIn !== undefined) ? ++this.revisions : 0,
      context: observer?.cancelled?.() ? undefined : context,
    });
    return { ...resultWith(findings), work: checker.work };
  }

  private errorsOf(
    net: Net,
    summaries: Summaries,
    callees: ReadonlyMap<string, Callee>,
    budget: Budget,
    confirmer?: Confirmer,
  ): Finding[] {
    if (net.invalid) return net.draft ? lastingErrors(this.errorsOf(net.draft, summaries, callees, budget)) : [];
    const recursive = recursiveCalls(net, summaries.calls);
    if (recursive.length > 0) return recursive;
    try {
      return this.checkerOf(net).errors(net, summaries, (id) => lookUp(callees, id).errors, budget, confirmer);
    } catch (error) {
      // What it kept may be half changed.
      this.checkers.delete(net.id);
      if (error instanceof LimitReached) return [undecided(net, { kind: error.limit }, budget)];
      return [undecidedBecause(net, `the checker failed, which is a fault of its own (${String(error)}).`)];
    }
  }

  private checkerOf({ id }: Net): ProcessChecker {
    let checker = this.checkers.get(id);
    if (!checker) this.checkers.set(id, (checker = new ProcessChecker()));
    return checker;
  }
}

/** What a change to a callee does to a process that calls it. */
function addedErrors(before: Callee, after: Callee): Finding[] {
  const isNew = ({ code, anchor }: Finding): boolean =>
    !before.errors.some((known) => known.code === code && sameData(known.anchor, anchor));
  const wasHidden = ({ code }: Finding): boolean =>
    code === 'unsound-subprocess' && verdictOf(before.errors) === 'unknown';
  return after.errors
    .filter((error) => isNew(error) && !wasHidden(error))
    .map(({ code, message }) => ({ code, message, anchor: { kind: 'process' } }));
}
