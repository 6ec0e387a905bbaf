// The states in which a case holds something and can get no nearer to its end without more.
import { cached, closure, Lists, lookUp } from '../../../language/net/collections.js';
import { componentsOf, cyclesAmong } from '../../../language/net/components.js';
import type { Budget } from '../budget.js';
import { holdsNothing, type CaseGraph, type CaseState, type Demand } from './case-graph.js';
import { add, fitsIn, present, type Amounts } from './resources.js';

/** So many of a resource must be free. */
export interface Need {
  readonly resource: number;
  readonly count: number;
}

/** States of one process that hold the same and wait for the same. */
export interface Waiting {
  readonly graph: CaseGraph;
  readonly holds: Amounts;
  readonly held: readonly number[];
  /** The case gets on if all the needs of one of these are met. */
  readonly ways: readonly (readonly Need[])[];
  /** Nearest to the start first. */
  readonly states: CaseState[];
}

/** For a case that can always finish by itself, or whose graph ignores data. */
export function waitingStatesOf(graph: CaseGraph, budget: Budget): Waiting[] {
  const components = componentsOf(
    graph.states.filter((state) => !holdsNothing(state)),
    ({ leaving }) => leaving.flatMap(({ to }) => (holdsNothing(to) ? [] : to)),
  );
  const ranks = ranksOf(graph, components, !graph.ignoresData);
  const waitsIn = (state: CaseState): Amounts[][] => {
    if (holdsNothing(state)) return [];
    if (graph.ignoresData) return waitsWithAnyData(state, ranks);
    const extras = extrasToGetOn(state, ranks, budget);
    return extras ? [extras] : [];
  };
  const found = new Map<string, Waiting>();
  for (const state of graph.states) {
    for (const extras of waitsIn(state)) {
      const { holds } = state;
      const key = [holds, ...extras.map(String).sort()].join(' ');
      const ways = extras.map((extra) => present(extra).map((resource) => ({ resource, count: extra[resource] })));
      const { states } = cached(found, key, () => ({ graph, holds, held: present(holds), ways, states: [] }));
      if (states.at(-1) !== state) states.push(state);
    }
  }
  return [...found.values()];
}

/**
 * A state that holds nothing has the rank 0. Any other step lowers the rank, unless it is part of a loop. The states of
 * one loop are ranked by their nearness to its exits, or else are equal.
 */
function ranksOf({ states }: CaseGraph, components: CaseState[][], ordersLoops: boolean): Map<CaseState, number> {
  const exits = states.filter(holdsNothing);
  const ranks = new Map(exits.map((state) => [state, 0]));
  const nearestFirst = closure(exits, ({ arriving }) => arriving.map(({ from }) => from));
  const nearness = new Map([...nearestFirst].map((state, index) => [state, index]));
  for (const component of components) {
    const lowest = ranks.size + 1;
    if (ordersLoops) component.sort((a, b) => lookUp(nearness, a) - lookUp(nearness, b));
    component.forEach((state, index) => ranks.set(state, ordersLoops ? lowest + index : lowest));
  }
  return ranks;
}

/** Each step that takes something may be the only one that the values allow, beside those that need no values. */
function waitsWithAnyData({ holds, leaving, impossible }: CaseState, ranks: Map<CaseState, number>): Amounts[][] {
  const extraFor = ({ peak }: Demand): Amounts => add(peak, holds, -1);
  const certain = leaving.filter(
    ({ from, to, edge }) => !edge.move?.transition.hasValues && lookUp(ranks, to) < lookUp(ranks, from),
  );
  return [...leaving, ...impossible]
    .map((demand) => [...new Set([demand, ...certain])])
    .filter((demands) => demands.every(({ peak }) => peak !== holds))
    .map((demands) => demands.map(extraFor));
}

/** The least free amounts with which the case gets to a lower rank while all others rest. Nothing if it needs none. */
function extrasToGetOn(start: CaseState, ranks: Map<CaseState, number>, budget: Budget): Amounts[] | undefined {
  const rank = lookUp(ranks, start);
  let enough: Amounts[] = [];
  const seen = new Lists<CaseState, Amounts>();
  const pending = [{ state: start, extra: start.holds.map(() => 0) as Amounts }];
  for (const { state, extra: before } of pending) {
    for (const { to, peak } of state.leaving) {
      budget.tick();
      const extra = before.map((amount, at) => Math.max(amount, peak[at] - start.holds[at]));
      if ([...enough, ...seen.of(to)].some((less) => fitsIn(less, extra))) continue;
      if (lookUp(ranks, to) >= rank) {
        seen.add(to, extra);
        pending.push({ state: to, extra });
      } else if (present(extra).length === 0) return undefined;
      else enough = [...enough.filter((more) => !fitsIn(extra, more)), extra];
    }
  }
  return enough;
}

/**
 * Without those that can always get on, since what they need is `sure` to be free or is held by none that is left.
 * The resources that the rest hold are the largest siphon.
 */
export function mayStayWaiting(all: readonly Waiting[], sure: Amounts): readonly Waiting[] {
  for (let left = all; ;) {
    const held = new Set(left.flatMap((waiting) => waiting.held));
    const mayLack = ({ resource, count }: Need): boolean => count > sure[resource] && held.has(resource);
    const next = left.filter(({ ways }) => ways.every((needs) => needs.some(mayLack)));
    if (next.length === left.length) return left;
    left = next;
  }
}

/** Those that wait for a resource whose holders wait, however indirectly, for one of theirs. */
export function inCircles(all: readonly Waiting[]): Waiting[] {
  const holders = new Lists<number, Waiting>();
  for (const waiting of all) for (const resource of waiting.held) holders.add(resource, waiting);
  const circling = cyclesAmong<Waiting | number>(all, (node) =>
    typeof node === 'number' ? holders.of(node) : node.ways.flat().map(({ resource }) => resource),
  );
  return all.filter((waiting) => circling.has(waiting));
}

const waitsFor = ({ ways }: Waiting, { holds }: Waiting): boolean =>
  ways.some((needs) => needs.some(({ resource }) => holds[resource] > 0));

/** The fewest that wait, one for the next, in a circle through `first`. Empty if there is none. */
export function shortestCircle(first: Waiting, all: readonly Waiting[]): Waiting[] {
  const chains = new Map([[first, [first]]]);
  for (const [last, chain] of chains) {
    if (waitsFor(last, first)) return chain;
    for (const next of all) if (!chains.has(next) && waitsFor(last, next)) chains.set(next, [...chain, next]);
  }
  return [];
}

/** Those of a circle, and the others that can help to use up what it waits for, and then wait for it too. */
export function aroundCircle(circle: readonly Waiting[], all: readonly Waiting[]): Waiting[] {
  return all.filter((each) => circle.some((it) => waitsFor(it, each)) && circle.some((it) => waitsFor(each, it)));
}
