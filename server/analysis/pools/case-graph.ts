import { bagOf } from '../../../language/net/bag.js';
import { cached, listsBy } from '../../../language/net/collections.js';
import { stepOf } from '../../../language/net/firing/case.js';
import type { CompiledTransition } from '../../../language/net/firing/compiled-transition.js';
import { countOf, type Move } from '../../../language/net/firing/move.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Net, Place } from '../../../language/net/net.js';
import type { Budget } from '../budget.js';
import { StateSpace, type Edge } from '../states/space.js';
import { type InlinedNet, type Site } from './inline-calls.js';
import { add, fitsIn, type Amounts, type Resources } from './resources.js';
import { contradictsItself, withoutData } from './without-data.js';

/** A state of one case. Other cases see nothing of it but what it holds. */
export interface CaseState {
  readonly graph: CaseGraph;
  /** Breadth first, from 0 at the start. */
  readonly number: number;
  readonly holds: Amounts;
  readonly leaving: CaseEdge[];
  /** The first is the last of a shortest way from the start, unless this is the start. */
  readonly arriving: CaseEdge[];
  /** The steps for which even full pools are too small. */
  readonly impossible: Demand[];
  isFinal: boolean;
}

export interface Demand {
  readonly edge: Edge;
  /** What the case holds before the step, and what the step takes. The other cases must leave that much. */
  readonly peak: Amounts;
}

export interface CaseEdge extends Demand {
  readonly from: CaseState;
  readonly to: CaseState;
}

const BYTES_PER_EDGE = 300;

export class TooManyStates extends Error {}

/** The states of one case that has the pools to itself. It may throw what a search throws. */
export class CaseGraph {
  readonly states: CaseState[] = [];
  /** The net that is searched. Its pools have spare tokens, so that the steps which wait for them show. */
  readonly net: Net;
  /** Any condition may hold or not, so it has states and edges that are not real. */
  readonly ignoresData: boolean;
  /** A step after which the case has given back more than it took. The search ends there. */
  overdrawn: CaseEdge | undefined;
  private readonly space: StateSpace;
  /** By slot of a shared pool: its resource. */
  private readonly resourceAt = new Map<number, number>();
  private readonly effects = new WeakMap<Move, Map<Amounts, { peak: Amounts; holds: Amounts }>>();
  private readonly unhindered = new Map<CompiledTransition, boolean>();
  private readonly contradictory = new Map<string, boolean>();
  private readonly observed: ReadonlySet<string>;

  constructor(
    readonly inlined: InlinedNet,
    private readonly resources: Resources,
    budget: Budget,
    { ignoresData = false, mostStates = Infinity } = {},
  ) {
    this.ignoresData = ignoresData;
    const spare = withSpareTokens(inlined);
    const net = (this.net = ignoresData ? withoutData(spare) : spare);
    const space = (this.space = new StateSpace(net, budget, true));
    const { placeOf, tokenOf } = space.game.slots;
    placeOf.forEach((place, slot) => {
      const pool = place && inlined.pools.get(place.definition.name);
      const resource = pool && resources.numberOf({ pool, token: tokenOf[slot] ?? '' });
      if (resource !== undefined) this.resourceAt.set(slot, resource);
    });
    this.observed = new Set([
      ...net.transitions.flatMap(({ unless, clears }) => [...unless.map(({ place }) => place), ...clears]),
      ...net.places.flatMap(({ name, capacity }) => (capacity === undefined ? [] : name)),
    ]);
    space.start();
    this.addState(resources.none);
    for (const state of this.states) {
      if (this.states.length > mostStates) throw new TooManyStates();
      if (!this.overdrawn) this.expand(state);
    }
  }

  /** The transition as written. A case split and a return from a call have none. */
  siteOf({ move }: Edge): Site | undefined {
    return move && this.inlined.sites.get(move.transition.definition.name);
  }

  private addState(holds: Amounts): CaseState {
    const number = this.states.length;
    this.states.push({ graph: this, number, holds, leaving: [], arriving: [], impossible: [], isFinal: false });
    return this.states[number];
  }

  private expand(from: CaseState): void {
    const { space } = this;
    space.cursor.load(from.number);
    from.isFinal = space.isFinal();
    for (const edge of space.edgesOf(this.firstOf(space.supplied()))) {
      if (edge.move && (edge.update?.outOfRange || this.isContradictory(edge.move))) continue;
      const { peak, holds } = edge.move
        ? this.effectOf(edge.move, from.holds)
        : { peak: from.holds, holds: from.holds };
      if (!fitsIn(peak, this.resources.full)) {
        from.impossible.push({ edge, peak });
        continue;
      }
      const to = this.states.at(space.follow(edge)) ?? this.addState(holds);
      const step = { from, to, edge, peak };
      from.leaving.push(step);
      to.arriving.push(step);
      space.searchBytes += BYTES_PER_EDGE;
      if (!fitsIn(this.resources.none, holds)) this.overdrawn ??= step;
    }
  }

  private isContradictory(move: Move): boolean {
    const { ignoresData, inlined, space } = this;
    if (!ignoresData || !move.transition.hasAlternatives) return false;
    const key = `${move.transition.index} ${move.gives}`;
    return cached(this.contradictory, key, () =>
      contradictsItself(inlined.net, stepOf(move, undefined, []), space.budget),
    );
  }

  private effectOf(move: Move, before: Amounts): { peak: Amounts; holds: Amounts } {
    const byHoldings = cached(this.effects, move, () => new Map());
    return cached(byHoldings, before, () => {
      const [taken, gained] = [[...this.resources.none], [...this.resources.none]];
      for (const { place, takes, inArc } of move.transition.incidences) {
        for (const slot of place.slots) {
          const resource = this.resourceAt.get(slot);
          if (resource === undefined) continue;
          taken[resource] = inArc < 0 ? 0 : countOf(takes[move.takes[inArc]], slot);
          gained[resource] = -countOf(move.changes, slot);
        }
      }
      return { peak: this.resources.shared(add(before, taken)), holds: this.resources.shared(add(before, gained)) };
    });
  }

  /** A thread that nothing can hinder, and that hinders nothing, goes first. So few orders of parallel work are tried. */
  private firstOf(supplied: CompiledTransition[]): CompiledTransition[] {
    const first = supplied.find((each) => cached(this.unhindered, each, () => this.isUnhindered(each)));
    const place = first?.definition.in[0].place;
    return first ? supplied.filter(({ definition }) => definition.in[0]?.place === place) : supplied;
  }

  /** Whether it and all its rivals take the same tokens, none of a pool, and have nothing else to do with other steps. */
  private isUnhindered({ definition }: CompiledTransition): boolean {
    const graph = graphOf(this.net);
    const inputs = definition.in.map(({ place }) => graph.place(place));
    if (inputs.length === 0 || inputs.some(({ place }) => place.kind === 'pool')) return false;
    const needs = (rival: CompiledTransition): string | undefined => rival.needs?.join();
    const own = this.space.game.transitionNamed(definition.name);
    return inputs
      .flatMap(({ takers }) => takers.map(({ transition }) => this.space.game.transitionNamed(transition.name)))
      .every(
        (rival) =>
          needs(rival) !== undefined &&
          needs(rival) === needs(own) &&
          !rival.hasValues &&
          rival.inhibitors.length === 0 &&
          this.space.variables.access[rival.index].writes.length === 0 &&
          rival.incidences.every(({ place }) => !this.observed.has(place.definition.name)),
      );
  }
}

function withSpareTokens({ net, pools }: InlinedNet): Net {
  const arcs = listsBy(
    net.transitions.flatMap((transition) => transition.in),
    ({ place }) => place,
  );
  const enlarged = (pool: Place): Place => {
    const most = new Map<string, number>();
    for (const { token, count } of arcs.of(pool.name).flatMap(({ bags }) => bags.flat())) {
      most.set(token, Math.max(count, most.get(token) ?? 0));
    }
    return { ...pool, bag: bagOf([...pool.bag, ...[...most].map(([token, count]) => ({ token, count }))]) };
  };
  return { ...net, places: net.places.map((place) => (pools.has(place.name) ? enlarged(place) : place)) };
}

/** A shortest way from the start. */
export function wayTo(state: CaseState): CaseEdge[] {
  const way: CaseEdge[] = [];
  for (let at = state; at.number > 0; at = at.arriving[0].from) way.push(at.arriving[0]);
  return way.reverse();
}

export function holdsNothing({ holds }: CaseState): boolean {
  return holds.every((amount) => amount === 0);
}
