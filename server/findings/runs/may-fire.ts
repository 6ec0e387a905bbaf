import { countIn, covers, type Bag } from '../../../language/net/bag.js';
import { cached } from '../../../language/net/collections.js';
import { allOf, dataIn, holds, partsOf, type Expr } from '../../../language/net/expression.js';
import type { Case } from '../../../language/net/firing/case.js';
import { actorClassesOf } from '../../../language/net/firing/actor-classes.js';
import { environmentOf } from '../../../language/net/firing/data-step.js';
import { graphOf, type Graph } from '../../../language/net/graph.js';
import type { Arc, Net, Transition } from '../../../language/net/net.js';
import type { Run } from '../../../language/net/run.js';
import { actorKey, datumKey, keysRead } from './variables.js';

/**
 * An over-approximation, in linear time, of what can happen after a run. A transition that is not in `mayFire` never
 * fires again.
 */
export class MayFireAnalysis {
  private readonly mayFire = new Set<Transition>();
  private readonly graph: Graph;
  /** The token types that may yet be given to each place, in any number. */
  private readonly mayGain = new Map<string, Set<string>>();
  private readonly mayLose = new Set<string>();
  /** Data whose value may change or is not fixed by the run, and transitions whose last actor may change. */
  private readonly mayChange = new Set<string>();
  private readonly readers = new Map<string, Transition[]>();
  /** How many `in` arcs of a transition are known to be served, so that a wide join is gone through once. */
  private readonly satisfiedArcs = new Map<Transition, number>();
  private readonly queue = new Set<Transition>();

  constructor(
    private readonly net: Net,
    private readonly state: Case,
    run: Run,
  ) {
    this.graph = graphOf(net);
    for (const { name, initial } of net.data) if (initial === undefined) this.mayChange.add(datumKey(name));
    for (const { datum } of run.initial) this.mayChange.delete(datumKey(datum));
    for (const { writes = [] } of run.steps) for (const { datum } of writes) this.mayChange.delete(datumKey(datum));
    for (const place of state.marked()) this.enqueue(place, 'takers');
    for (const transition of this.queue) {
      this.queue.delete(transition);
      if (this.isPossible(transition)) this.markMayFire(transition);
    }
  }

  /** Whether the place holds something that will never leave it. */
  isStuck(place: string): boolean {
    const { takers } = this.graph.place(place);
    const isTaken = (token: string): boolean =>
      takers.some(({ transition, arc }) => this.mayFire.has(transition) && arc.bags.some((bag) => countIn(bag, token)));
    return !this.mayChange.has(clearedKey(place)) && !this.state.tokens(place).every(({ token }) => isTaken(token));
  }

  /** True only where no final state can follow. */
  cannotFinish(): boolean {
    for (const name of this.state.marked()) {
      const { kind, bag } = this.graph.place(name).place;
      if (kind === 'end' ? !covers(bag, this.state.tokens(name)) : kind !== 'pool' && this.isStuck(name)) return true;
      if (kind === 'pool' && !covers(bag, this.state.tokens(name)) && !this.mayLose.has(name)) return true;
    }
    const { places } = this.net;
    return (
      places.some(({ kind, name, bag }) => kind === 'pool' && !this.mayHold(name, bag)) ||
      !places.some(({ kind, name, bag }) => kind === 'end' && this.mayHold(name, bag))
    );
  }

  mayHold(place: string, bag: Bag): boolean {
    const mayGain = this.mayGain.get(place);
    return bag.every(({ token, count }) => mayGain?.has(token) || countIn(this.state.tokens(place), token) >= count);
  }

  private isPossible(transition: Transition): boolean {
    if (this.mayFire.has(transition)) return true;
    for (let index = this.satisfiedArcs.get(transition) ?? 0; index < transition.in.length; index++) {
      const { place, bags } = transition.in[index];
      if (!bags.some((bag) => this.mayHold(place, bag))) return false;
      this.satisfiedArcs.set(transition, index + 1);
    }
    if (transition.unless.some((arc) => this.blocksForever(arc))) return false;
    const isUnwritten = (clause: Expr): boolean =>
      !transition.writes.some(({ datum }) => dataIn(clause).includes(datum));
    const conditions = [...transition.in.flatMap(({ when }) => when ?? []), ...transition.ensures.filter(isUnwritten)];
    return conditions.length === 0 || this.mayBeTrue(transition, allOf(conditions));
  }

  private blocksForever({ place, bags, when }: Arc): boolean {
    if (when || this.mayLose.has(place)) return false;
    const held = this.state.tokens(place);
    return bags.length === 0 ? held.length > 0 : bags.some((bag) => covers(held, bag));
  }

  /** If it is false now, the transition is queued again once a variable that it reads may change. */
  private mayBeTrue(transition: Transition, condition: Expr): boolean {
    const inputs = partsOf(condition).flatMap(keysRead);
    if (inputs.some((key) => this.mayChange.has(key))) return true;
    const actors = actorClassesOf(this.net).candidates(transition, this.state);
    if (actors.some((actor) => holds(condition, environmentOf(this.state, actor)))) return true;
    for (const key of inputs) cached(this.readers, key, () => []).push(transition);
    return false;
  }

  private markMayFire(transition: Transition): void {
    this.mayFire.add(transition);
    for (const { datum } of transition.writes) this.markMayChange(datumKey(datum));
    if (transition.by !== undefined) this.markMayChange(actorKey(transition.name));
    for (const { place } of transition.in) this.markMayLose(place);
    for (const place of transition.clears) {
      this.markMayChange(clearedKey(place));
      this.markMayLose(place);
    }
    for (const arc of transition.out) if (!arc.when || this.mayBeTrue(transition, arc.when)) this.markMayGain(arc);
  }

  private markMayGain({ place, bags }: Arc): void {
    const types = cached(this.mayGain, place, () => new Set<string>());
    const known = types.size;
    for (const bag of bags) for (const { token } of bag) types.add(token);
    if (types.size > known) this.enqueue(place, 'takers');
  }

  private markMayLose(place: string): void {
    if (!this.mayLose.has(place)) this.enqueue(place, 'watchers');
    this.mayLose.add(place);
  }

  private markMayChange(key: string): void {
    this.mayChange.add(key);
    for (const reader of this.readers.get(key) ?? []) this.queue.add(reader);
    this.readers.delete(key);
  }

  private enqueue(place: string, side: 'takers' | 'watchers'): void {
    for (const { transition } of this.graph.place(place)[side]) {
      if (!this.mayFire.has(transition)) this.queue.add(transition);
    }
  }
}

const clearedKey = (place: string): string => `cleared ${place}`;
