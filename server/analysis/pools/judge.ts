// Whether any number of cases can share some pools. docs/methods/pools.md has the method.
import { Lists, lookUp } from '../../../language/net/collections.js';
import { cyclesAmong } from '../../../language/net/components.js';
import { domainsOf } from '../../../language/net/firing/domains.js';
import { TooManyTokens } from '../../../language/net/firing/move.js';
import type { Net } from '../../../language/net/net.js';
import { poolKey, poolsReachedBy } from '../../../language/net/shared-pools.js';
import { unlessThrown, type Budget, LimitReached } from '../budget.js';
import type { Summaries } from '../calls/summaries.js';
import { Meter, TooMuchWork } from '../meter.js';
import type { Undecided } from '../outcome.js';
import { beyondEnumeration, reasonFor } from '../states/undecided.js';
import { CaseGraph, TooManyStates, wayTo } from './case-graph.js';
import { describeDeadlock, stepsOf, type Cohort, type PoolDeadlock } from './deadlock.js';
import { inlineCalls, type InlinedNet } from './inline-calls.js';
import { orderOf } from './order.js';
import { Resources, resourcesIn, type Resource } from './resources.js';
import { NumberTooLarge } from './simplex.js';
import { stuckAlone, StuckCaseSearch, type Wanted } from './stuck-cases.js';
import { aroundCircle, inCircles, mayStayWaiting, shortestCircle, waitingStatesOf, type Waiting } from './waiting.js';

/** A run of one case, whose last step gives back more than the case has taken. */
export interface Overdraft extends Resource, Pick<Cohort, 'process' | 'initial' | 'steps'> {}

export type WhyNotListed = Undecided | { readonly kind: 'calls' };

export type Doubt =
  /** The states of one case of this process could not be listed. */
  | { readonly kind: 'states'; readonly process: string; readonly reason: WhyNotListed; readonly provedUpTo: number }
  /** A case of this process goes wrong by itself, so nothing is known of what it does to others. */
  | { readonly kind: 'partner'; readonly process: string }
  | { readonly kind: 'limit'; readonly reason: Undecided; readonly provedUpTo: number }
  /** Other processes have a deadlock, and the search for one more was given up. */
  | { readonly kind: 'further' };

export interface Judgement {
  /** One for each process whose case gets stuck alone, and then the smallest among the other processes. */
  readonly deadlocks: PoolDeadlock[];
  readonly overdrafts: Overdraft[];
  /** By process. One that is in none of the three takes part in no deadlock. */
  readonly doubts: Map<string, Doubt>;
  /** The ways of waiting among which deadlocks of several cases were sought. Absent if a limit came first. */
  searched?: { readonly waiting: readonly Waiting[]; readonly resources: Resources };
}

/** For the searches after the smallest deadlock, which change no file's verdict. */
const TICKS = { forACircle: 2000, forAllTheRest: 10_000 };

const MOST_STATES_WITHOUT_DATA = 200_000;

/** For processes that are sound alone, as are their callees. */
export function judgePools(nets: readonly Net[], summaries: Summaries, budget: Budget): Judgement {
  return new Judge(nets, summaries, budget).judgement;
}

class Judge {
  readonly judgement: Judgement = { deadlocks: [], overdrafts: [], doubts: new Map() };
  private readonly resources: Resources;
  private readonly blamed = new Set<string>();
  /** Of the graphs that ignore data. */
  private readonly reasons = new Map<CaseGraph, WhyNotListed>();

  constructor(
    nets: readonly Net[],
    private readonly summaries: Summaries,
    private readonly budget: Budget,
  ) {
    this.resources = new Resources(nets.flatMap(resourcesIn));
    let suspects = nets;
    let search: StuckCaseSearch | undefined;
    try {
      suspects = this.withoutOrdered(nets);
      const graphs = suspects.flatMap((net) => this.graphOf(net) ?? []);
      const [leftOut] = this.judgement.doubts.values();
      const possible = mayStayWaiting(
        graphs.flatMap((graph) => waitingStatesOf(graph, budget)),
        this.resources.none,
      );
      const circling = inCircles(possible);
      // Once those in circles are ruled out, the others are too.
      const waiting = [...new Set([...circling, ...possible])];
      this.judgement.searched = { waiting, resources: this.resources };
      search = new StuckCaseSearch(waiting, this.resources, budget);
      const deadlock = waiting.length > 0 ? search.find() : undefined;
      const { unsettledBy: graph, provedUpTo } = search;
      if (deadlock) {
        for (const { process } of deadlock.cohorts) this.blamed.add(process);
        this.judgement.deadlocks.push({ ...deadlock, others: this.furtherCohorts(waiting, circling) });
      } else if (graph && !leftOut) {
        this.doubt(suspects, {
          kind: 'states',
          process: graph.net.id,
          reason: lookUp(this.reasons, graph),
          provedUpTo,
        });
      }
      const [wrong] = [...this.blamed].filter((id) => !graphs.some(({ net }) => net.id === id));
      if (leftOut) this.doubt(suspects, leftOut);
      else if (wrong !== undefined) this.doubt(suspects, { kind: 'partner', process: wrong });
    } catch (error) {
      const reason = error instanceof NumberTooLarge ? ({ kind: 'token-count' } as const) : reasonFor(error);
      const provedUpTo = this.judgement.doubts.size > 0 ? 0 : (search?.provedUpTo ?? 0);
      this.doubt(suspects, { kind: 'limit', reason, provedUpTo });
    }
  }

  /** A process that takes no pool on a cycle of "holds one while it waits for another" is in no smallest deadlock. */
  private withoutOrdered(nets: readonly Net[]): Net[] {
    const { calls } = this.summaries;
    const after = new Lists<string, string>();
    const cyclesWith = (some: readonly Net[], withStops: boolean): ReadonlyMap<string, string> => {
      for (const net of some)
        for (const pair of orderOf(net, calls, this.resources, this.budget, withStops)) after.add(...pair);
      return cyclesAmong(
        after.entries().map(([pool]) => pool),
        (pool) => after.of(pool),
      );
    };
    if (cyclesWith(nets, false).size === 0) return [];
    // Where a holder is stuck it matters whether it can be stopped.
    const cyclic = cyclesWith(
      nets.filter(({ workflow }) => workflow),
      true,
    );
    return nets.filter(({ id }) => poolsReachedBy(calls, id).some((pool) => cyclic.has(poolKey(pool))));
  }

  /** Nothing if one case goes wrong by itself, or is not known not to. */
  private graphOf({ id: process }: Net): CaseGraph | undefined {
    const { resources, budget, summaries } = this;
    const inlined = inlineCalls(summaries.calls.net(process), summaries.calls, budget);
    if (inlined.keepsActors) return this.leaveOut(process, { kind: 'calls' });
    const { underApproximation: net, partialSummaries } = summaries.of(inlined.net, budget);
    if (partialSummaries.size > 0) return this.graphWithoutData({ ...inlined, net }, { kind: 'calls' });
    const { inexact } = domainsOf(net);
    if (inexact) return this.graphWithoutData({ ...inlined, net }, beyondEnumeration(inexact));
    try {
      return this.unlessWrongAlone(new CaseGraph({ ...inlined, net }, resources, budget));
    } catch (error) {
      if (error instanceof LimitReached) throw error;
      return this.graphWithoutData({ ...inlined, net }, reasonFor(error));
    }
  }

  private graphWithoutData(inlined: InlinedNet, reason: WhyNotListed): CaseGraph | undefined {
    const options = { ignoresData: true, mostStates: MOST_STATES_WITHOUT_DATA };
    const graph = unlessThrown(
      [TooManyStates, TooManyTokens],
      () => new CaseGraph(inlined, this.resources, this.budget, options),
    );
    if (!graph) return this.leaveOut(inlined.net.id, reason);
    this.reasons.set(graph, reason);
    return this.unlessWrongAlone(graph);
  }

  private unlessWrongAlone(graph: CaseGraph): CaseGraph | undefined {
    const { judgement, resources, budget } = this;
    const { overdrawn, net, ignoresData } = graph;
    // Without data, that is left to the search for stuck cases.
    const stuck = overdrawn || ignoresData ? undefined : stuckAlone(graph);
    if (!overdrawn && !stuck) return graph;
    const steps = overdrawn && stepsOf(graph, [...wayTo(overdrawn.from), overdrawn], budget);
    const deadlock = stuck && describeDeadlock(stuck, resources, budget);
    if (steps) {
      const resource = resources.all[overdrawn.to.holds.findIndex((amount) => amount < 0)];
      judgement.overdrafts.push({ process: net.id, ...resource, ...steps });
    } else if (deadlock && deadlock.cohorts[0].waits.length > 0) judgement.deadlocks.push(deadlock);
    else return this.leaveOut(net.id, this.reasons.get(graph) ?? { kind: 'calls' });
    this.blamed.add(net.id);
    return undefined;
  }

  private leaveOut(process: string, reason: WhyNotListed): undefined {
    this.judgement.doubts.set(process, { kind: 'states', process, reason, provedUpTo: 0 });
    return undefined;
  }

  /** Looks for a deadlock for each process that is in none yet: on the shortest circles through it, and then anywhere. */
  private furtherCohorts(waiting: readonly Waiting[], circling: readonly Waiting[]): Cohort[] {
    const others: Cohort[] = [];
    const isOpen = ({ net }: CaseGraph): boolean => !this.blamed.has(net.id);
    const search = (among: readonly Waiting[], wanted: Wanted, meter: Meter): 'found' | 'none' | undefined =>
      unlessThrown([TooMuchWork, LimitReached, NumberTooLarge], () => {
        const further = new StuckCaseSearch(among, this.resources, meter, wanted);
        const deadlock = further.find();
        for (const cohort of deadlock?.cohorts ?? []) {
          if (!this.blamed.has(cohort.process)) others.push(cohort);
          this.blamed.add(cohort.process);
        }
        return deadlock ? 'found' : further.unsettledBy ? undefined : 'none';
      });
    for (const first of circling) {
      if (!isOpen(first.graph)) continue;
      const circle = shortestCircle(first, circling);
      search(aroundCircle(circle, circling), { withAll: circle }, new Meter(this.budget, TICKS.forACircle));
    }
    const meter = new Meter(this.budget, TICKS.forAllTheRest);
    for (;;) {
      const needing = new Set(circling.map(({ graph }) => graph).filter(isOpen));
      const result = needing.size > 0 ? search(waiting, { needing }, meter) : 'none';
      const nets = [...needing].map(({ net }) => net);
      if (result === undefined) this.doubt(nets, { kind: 'further' });
      if (result !== 'found') return others;
    }
  }

  private doubt(nets: readonly Net[], doubt: Doubt): void {
    const { doubts } = this.judgement;
    for (const { id } of nets) if (!this.blamed.has(id) && !doubts.has(id)) doubts.set(id, doubt);
  }
}
