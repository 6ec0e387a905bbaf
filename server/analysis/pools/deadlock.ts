// Stuck cases as plain data, in the names of the processes as written.
import { cached, Lists } from '../../../language/net/collections.js';
import type { Assignment, Step } from '../../../language/net/run.js';
import type { Budget } from '../budget.js';
import { runOf } from '../states/witness.js';
import { wayTo, type CaseEdge, type CaseGraph, type CaseState } from './case-graph.js';
import type { Site } from './inline-calls.js';
import { freeBeside, reachAlone, type Cases, type Stretch } from './multisets.js';
import { add, fitsIn, present, type Resource, type Resources } from './resources.js';
import { withValues } from './without-data.js';

/** Tokens of one type of a shared pool. */
export interface Held extends Resource {
  readonly count: number;
}

/** Those, and the step that takes them. */
export interface Loan extends Held {
  readonly site: Site;
}

/** A step of a case, or of a process that it calls. A call comes before the steps of its callee. */
export type CaseStep = Step & Site;

/** Cases that take the same steps. They are numbered from 1, in the order of the cohorts. */
export interface Cohort {
  /** The id of the process that they are cases of. */
  readonly process: string;
  readonly count: number;
  readonly holds: readonly Loan[];
  /** What the other cases leave too little of, for each step that would get it on. */
  readonly waits: readonly Loan[];
  /** It can still take steps, which get it nowhere. */
  readonly isBusy: boolean;
  readonly initial: readonly Assignment[];
  /** With a workflow's routing. */
  readonly steps: readonly CaseStep[];
  /** What a case holds after each of its steps, and after the calls that return with it. */
  readonly held: readonly (readonly Held[])[];
}

/** Each case of the cohort in turn takes its steps from one index up to another. */
export interface Turn {
  readonly cohort: number;
  readonly from: number;
  readonly to: number;
}

export interface PoolDeadlock {
  readonly cases: number;
  readonly cohorts: readonly Cohort[];
  /** The run in which they get stuck. */
  readonly turns: readonly Turn[];
  /** For each further process that is needed for another deadlock, of no fewer cases: how its cases wait there. */
  readonly others: readonly Cohort[];
}

/** Cases that cannot all finish, and how they get there. */
export interface StuckCases {
  readonly cases: Cases;
  readonly run: readonly Stretch[];
}

interface Route {
  count: number;
  readonly edges: CaseEdge[];
}

/** Nothing if it is of a graph that ignores data, and no values are found for its run. */
export function describeDeadlock(
  { cases, run }: StuckCases,
  resources: Resources,
  budget: Budget,
): PoolDeadlock | undefined {
  const free = freeBeside(cases, resources.full);
  const { routes, turns } = routesOf(run, [...cases.keys()][0]);
  const cohorts = routes.flatMap(({ count, edges, last }): Cohort | [] => {
    const steps = stepsOf(last.graph, edges, budget);
    if (!steps) return [];
    const available = add(free, last.holds);
    const waits = new Map<string, Loan>();
    for (const { holds, leaving, impossible } of reachAlone(last, available, budget)) {
      for (const { edge, peak } of [...leaving, ...impossible]) {
        const site = last.graph.siteOf(edge);
        for (const resource of site ? present(add(peak, available, -1)) : []) {
          const loan = site && { ...resources.all[resource], count: peak[resource] - holds[resource], site };
          if (loan) cached(waits, JSON.stringify([resource, site]), () => loan);
        }
      }
    }
    return {
      process: last.graph.net.id,
      count,
      holds: present(last.holds).flatMap((resource) => {
        const taking = edges.findLast(({ from, to }) => to.holds[resource] > from.holds[resource]);
        const site = taking && siteOf(taking);
        return site ? { ...resources.all[resource], count: last.holds[resource], site } : [];
      }),
      held: [...edges.filter(siteOf).map(({ from }) => from), last]
        .slice(1)
        .map(({ holds }) => present(holds).map((resource) => ({ ...resources.all[resource], count: holds[resource] }))),
      waits: [...waits.values()],
      isBusy: last.leaving.some(({ peak }) => fitsIn(peak, available)),
      ...steps,
    };
  });
  if (cohorts.length < routes.length) return undefined;
  const stepsAmong = (cohort: number, edges: number): number =>
    routes[cohort].edges.slice(0, edges).filter(siteOf).length;
  return {
    cases: cohorts.reduce((sum, { count }) => sum + count, 0),
    cohorts,
    others: [],
    turns: turns
      .map(({ cohort, from, to }) => ({ cohort, from: stepsAmong(cohort, from), to: stepsAmong(cohort, to) }))
      .filter(({ from, to }) => from < to),
  };
}

function siteOf({ edge, from }: CaseEdge): Site | undefined {
  return from.graph.siteOf(edge);
}

export function stepsOf(
  { net, inlined, ignoresData }: CaseGraph,
  edges: readonly CaseEdge[],
  budget: Budget,
): Pick<Cohort, 'initial' | 'steps'> | undefined {
  const path = edges.map(({ edge }) => edge);
  const found = runOf(net, path, [], []);
  const run = ignoresData ? withValues(inlined.net, found.steps, budget) : found;
  if (!run) return undefined;
  const { initial, steps } = run;
  const asWritten = ({ datum, value }: Assignment): Assignment => ({
    datum: inlined.dataNames.get(datum) ?? datum,
    value,
  });
  return {
    initial: initial.filter(({ datum }) => !inlined.dataNames.has(datum)),
    steps: steps.flatMap(({ writes, ...step }) => {
      const site = inlined.sites.get(step.transition);
      const shown = writes && !inlined.entries.has(step.transition) && { writes: writes.map(asWritten) };
      return site ? { ...step, ...site, ...shown } : [];
    }),
  };
}

/** Tells the cases of a run apart. Its turns count edges. `only` is the state of a lone case that has taken no step. */
function routesOf(
  run: readonly Stretch[],
  only: CaseState,
): { routes: (Route & { last: CaseState })[]; turns: Turn[] } {
  const routes: Route[] = [];
  const [lead, later]: Turn[][] = [[], []];
  const at = new Lists<CaseState, Route>();
  const lastOf = ({ edges }: Route): CaseState => edges.at(-1)?.to ?? only;
  for (const { count, edges } of run) {
    const start = edges.at(0)?.from ?? only;
    let route = at.of(start).find((each) => lastOf(each) === start);
    if (!route) {
      // The way to a state that holds nothing may need the pools, so it is gone before anything is held.
      route = { count, edges: wayTo(start) };
      lead.push({ cohort: routes.push(route) - 1, from: 0, to: route.edges.length });
    } else if (route.count > count) {
      const [whole, part] = [routes.indexOf(route), routes.length];
      route.count -= count;
      routes.push((route = { count, edges: [...route.edges] }));
      for (const turns of [lead, later]) {
        const split = turns.flatMap((turn) => (turn.cohort === whole ? [turn, { ...turn, cohort: part }] : turn));
        turns.splice(0, turns.length, ...split);
      }
    }
    later.push({ cohort: routes.indexOf(route), from: route.edges.length, to: route.edges.length + edges.length });
    for (const edge of edges) route.edges.push(edge);
    at.add(lastOf(route), route);
  }
  return { routes: routes.map((route) => ({ ...route, last: lastOf(route) })), turns: [...lead, ...later] };
}

/** The ids of the processes that take part. */
export function processesIn({ cohorts, others }: PoolDeadlock): string[] {
  return [...new Set([...cohorts, ...others].map(({ process }) => process))];
}

/** The number of the first case of a cohort. */
export function firstCaseOf(cohorts: readonly Cohort[], cohort: number): number {
  return cohorts.slice(0, cohort).reduce((sum, { count }) => sum + count, 1);
}

/** The steps of the run in their order, each with the number of its case. */
export function* stepsInTurn({ cohorts, turns }: PoolDeadlock): Generator<CaseStep & { readonly case: number }> {
  for (const { cohort, from, to } of turns) {
    const first = firstCaseOf(cohorts, cohort);
    for (let number = first; number < first + cohorts[cohort].count; number++) {
      for (const step of cohorts[cohort].steps.slice(from, to)) yield { ...step, case: number };
    }
  }
}
