import { closure } from '../../../language/net/collections.js';
import { componentsOf } from '../../../language/net/components.js';
import type { Budget } from '../budget.js';
import { Candidates, type Candidate } from './candidates.js';
import { wayTo, type CaseGraph, type CaseState } from './case-graph.js';
import { describeDeadlock, type PoolDeadlock, type StuckCases } from './deadlock.js';
import { changed, Multisets, type Cases } from './multisets.js';
import type { Resources } from './resources.js';
import type { Waiting } from './waiting.js';

/** Where data leave solutions open, so many are tried before the answer is `unknown`. */
const MOST_UNSETTLED = 20;

/** A case that cannot finish although it is alone, because of what its calls borrow. */
export function stuckAlone({ states }: CaseGraph): StuckCases | undefined {
  const finishing = closure(
    states.filter(({ isFinal }) => isFinal),
    ({ arriving }) => arriving.map(({ from }) => from),
  );
  const doomed = states.filter((state) => !finishing.has(state));
  if (doomed.length === 0) return undefined;
  const [terminal] = componentsOf(doomed, ({ leaving }) => leaving.map(({ to }) => to));
  const state = terminal.find(({ impossible }) => impossible.length > 0) ?? terminal[0];
  return { cases: new Map([[state, 1]]), run: [{ count: 1, edges: wayTo(state) }] };
}

/** Which deadlocks are looked for. Without either, any. */
export interface Wanted {
  /** It has a case that waits in each of these ways. */
  readonly withAll?: readonly Waiting[];
  /** It has a case of one of these processes, without which the others could finish. */
  readonly needing?: ReadonlySet<CaseGraph>;
}

/** Puts each solution of the integer problem to the test: can it come about, and is there really no way on? */
export class StuckCaseSearch {
  /** The graph that ignores data, if for that reason a solution could be neither confirmed nor ruled out. */
  unsettledBy: CaseGraph | undefined;
  private readonly multisets: Multisets;
  private fewest = (): number => 1;

  constructor(
    private readonly waiting: readonly Waiting[],
    private readonly resources: Resources,
    private readonly budget: Budget,
    private readonly wanted: Wanted = {},
  ) {
    this.multisets = new Multisets(resources.full, budget);
  }

  /** So many cases are proved not to get stuck, even if the search was stopped. */
  get provedUpTo(): number {
    return this.fewest() - 1;
  }

  /** The one with the fewest cases. It may throw LimitReached. */
  find(): PoolDeadlock | undefined {
    const { withAll = [], needing } = this.wanted;
    const some = new Set(this.waiting.filter(({ graph }) => needing?.has(graph) ?? true));
    const required = [some, ...withAll.map((each) => new Set([each]))];
    const candidates = new Candidates(this.waiting, required, this.resources, this.budget);
    let [unsettledAt, unsettled] = [Infinity, 0];
    this.fewest = () => Math.min(candidates.fewest, unsettledAt);
    for (let candidate = candidates.next(); candidate; candidate = candidates.next()) {
      // A larger deadlock would not be known to be the smallest.
      if (candidates.fewest > unsettledAt || unsettled > MOST_UNSETTLED) break;
      const part = this.unreachablePartOf(candidate);
      const found = part ? 'no more' : this.test(candidate);
      if (typeof found === 'object') return found;
      if (this.unsettledBy) [unsettledAt, unsettled] = [candidates.fewest, unsettled + 1];
      if (found === 'no more') candidates.excludeAllWith(part ?? candidate);
      else candidates.excludeOnly(candidate);
    }
    return undefined;
  }

  /** Where the cases are not what is looked for, whether they may be together with more. */
  private test(candidate: Candidate): PoolDeadlock | 'maybe more' | 'no more' {
    const { multisets } = this;
    const { needing } = this.wanted;
    const inexact = [...candidate.keys()].find(({ graph }) => graph.ignoresData)?.graph;
    let reached = 0;
    let mayGrow = false;
    for (const cases of this.statesFor([...candidate])) {
      const run = multisets.runTo(cases);
      if (!run) continue;
      const isNeeded = (state: CaseState): boolean =>
        !needing || (needing.has(state.graph) && multisets.canFinish(changed(cases, state, -1)));
      const canFinish = multisets.canFinish(cases);
      const isFound = !canFinish && [...cases.keys()].some(isNeeded);
      const deadlock = isFound ? describeDeadlock({ cases, run }, this.resources, this.budget) : undefined;
      if (deadlock) return deadlock;
      mayGrow ||= canFinish;
      this.unsettledBy ??= inexact;
      if (inexact && ++reached > MOST_UNSETTLED) break;
    }
    return mayGrow ? 'maybe more' : 'no more';
  }

  /** A few of the cases that can never be there at once, whatever the others do. */
  private unreachablePartOf(candidate: Candidate): Candidate | undefined {
    const isUnreachable = (part: Candidate): boolean => {
      for (const cases of this.statesFor([...part])) if (this.multisets.runTo(cases)) return false;
      return true;
    };
    let part = [1, 2]
      .map((most) => new Map([...candidate].map(([waiting, count]) => [waiting, Math.min(count, most)])))
      .find(isUnreachable);
    for (const waiting of part ? candidate.keys() : []) {
      const fewer = new Map(part);
      fewer.delete(waiting);
      if (isUnreachable(fewer)) part = fewer;
    }
    return part;
  }

  /** Every way to spread the cases over the states in which they wait alike. */
  private *statesFor(counts: readonly (readonly [Waiting, number])[], chosen: Cases = new Map()): Generator<Cases> {
    this.budget.tick();
    if (counts.length === 0) return yield chosen;
    const [[waiting, count], ...others] = counts;
    for (const [index, state] of waiting.states.entries()) {
      yield* this.statesFor(others, changed(chosen, state, count));
      const later = { ...waiting, states: count > 1 ? waiting.states.slice(index + 1) : [] };
      for (let here = count - 1; here > 0 && later.states.length > 0; here--) {
        yield* this.statesFor([[later, count - here], ...others], changed(chosen, state, here));
      }
    }
  }
}
