// Who takes from a shared pool, and what the case may hold then.
import { CallGraph, resolveCalls } from '../../../language/net/calls.js';
import { cached } from '../../../language/net/collections.js';
import { TooManyTokens } from '../../../language/net/firing/move.js';
import type { Model, Net, Place } from '../../../language/net/net.js';
import { poolKey, poolsReachedBy } from '../../../language/net/shared-pools.js';
import { LimitReached, unlessThrown, type Budget } from '../budget.js';
import { CaseGraph, TooManyStates } from './case-graph.js';
import { inlineCalls, type Site } from './inline-calls.js';
import { present, Resources, resourcesIn } from './resources.js';

export interface Borrowing {
  readonly site: Site;
  /** Each of them in some run, if the data allow it. */
  readonly holding: Set<Place>;
}

export interface Borrower {
  readonly net: Net;
  /** Absent where the states of a case could not be listed. */
  readonly borrowings?: readonly Borrowing[];
}

const MOST_STATES = 5000;

/** The file's own processes that take from a pool, themselves or in a call. */
export function borrowersOf(pool: Place, model: Model, budget: Budget): Borrower[] {
  const calls = new CallGraph(resolveCalls(model));
  const key = poolKey(pool);
  return calls.model.nets
    .filter(({ id, imported }) => !imported && poolsReachedBy(calls, id).some((it) => poolKey(it) === key))
    .map((net) => {
      const involved = calls.calleesFirst([net.id]);
      if (involved.some(({ id, invalid }) => invalid || calls.isRecursive(id))) return { net };
      const resources = new Resources(involved.flatMap(resourcesIn));
      const options = { ignoresData: true, mostStates: MOST_STATES };
      const graph = unlessThrown(
        [TooManyStates, TooManyTokens, LimitReached],
        () => new CaseGraph(inlineCalls(net, calls, budget), resources, budget, options),
      );
      return graph && !graph.overdrawn ? { net, borrowings: borrowingsIn(graph, resources, key) } : { net };
    });
}

function borrowingsIn(graph: CaseGraph, { all }: Resources, key: string): Borrowing[] {
  const wanted = [...all.keys()].filter((resource) => poolKey(all[resource].pool) === key);
  const found = new Map<string, Borrowing>();
  for (const { holds, leaving, impossible } of graph.states) {
    for (const { edge, peak } of [...leaving, ...impossible]) {
      const site = graph.siteOf(edge);
      if (!site || wanted.every((resource) => peak[resource] === holds[resource])) continue;
      const { holding } = cached(found, JSON.stringify(site), () => ({ site, holding: new Set<Place>() }));
      for (const resource of present(holds)) holding.add(all[resource].pool);
    }
  }
  return [...found.values()];
}
