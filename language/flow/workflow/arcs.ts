import { plainTokens, plus, type Bag } from '../../net/bag.js';
import { cached, NONE } from '../../net/collections.js';
import type { Expr } from '../../net/expression.js';
import { makeArc, makePlace, type Arc, type Place, type Transition } from '../../net/net.js';
import { countersAt, type Borrowing, type Move, type ThreadPosition, type Spot } from './moves.js';

export type Arcs = Pick<Transition, 'in' | 'out' | 'unless' | 'clears'>;

const isInRegion = ({ scope }: ThreadPosition): boolean => scope.regions.length > 0;

/** Gives moves their arcs, and collects the places that those touch. */
export class ArcWriter {
  private readonly spots = new Set<Spot>();
  /** All events of a `try` clear the same places, and may be many. */
  private readonly cleared = new Map<readonly Spot[], string[]>();

  constructor(
    private readonly start: Spot,
    private readonly startBag: Bag,
  ) {}

  /** The first `in` arc is from the position of the thread, and has the guard. */
  arcsOf(move: Move, guard: Expr | undefined): Arcs {
    const { from, to, borrows, returns = NONE, work } = move;
    const taken = from.map((spot, index) => this.arc(spot, index === 0 ? guard : undefined));
    const given = to.map((spot) => this.arc(spot));
    for (const spot of move.takes ?? NONE) taken.push(this.arc(spot));
    for (const spot of move.gives ?? NONE) given.push(this.arc(spot));
    if (borrows) this.lend([borrows], taken, given);
    if (returns.length > 0) this.lend(returns, given, taken);
    this.count(move, taken, given);

    let unless = move.unless ?? NONE;
    let clears = move.clears ? this.namesOf(move.clears) : NONE;
    for (const [task, jump] of move.interrupts ? NONE : (from[0].jumps ?? NONE)) {
      if (task === work) clears = [jump.name];
      else unless = [...unless, jump];
    }
    const inhibitors = unless.map((spot) => ({ place: this.nameOf(spot), bags: NONE }));
    return { in: taken, out: given, unless: inhibitors.length > 0 ? inhibitors : NONE, clears };
  }

  /** In the order in which the moves touched them. `finish` is among them unless it is unused and no end is missing. */
  places(finish: Spot): Place[] {
    if (![...this.spots].some(({ kind }) => kind === 'end')) this.spots.add(finish);
    return [...this.spots].map(({ name, kind, label, origin }) => {
      const place = makePlace(name, kind, kind === 'start' ? { origin, bag: this.startBag } : { origin });
      return label === undefined ? place : { ...place, label };
    });
  }

  private nameOf(spot: Spot): string {
    this.spots.add(spot);
    return spot.name;
  }

  private namesOf(spots: readonly Spot[]): string[] {
    return cached(this.cleared, spots, () => spots.map(({ name }) => name));
  }

  private arc(spot: Spot, when?: Expr): Arc {
    return makeArc(this.nameOf(spot), spot === this.start ? this.startBag : undefined, when);
  }

  private lend(borrowings: readonly Borrowing[], atPools: Arc[], atHeld: Arc[]): void {
    const bags = new Map<string, Bag>();
    for (const { step, held } of borrowings) {
      for (const { pool, bag } of step.loans) bags.set(pool, plus(bags.get(pool) ?? NONE, bag));
      if (held) atHeld.push(this.arc(held));
    }
    for (const [pool, bag] of bags) atPools.push(makeArc(pool, bag));
  }

  /** Only a change in the number of threads that wait needs an arc to a counter. */
  private count({ from, to }: Move, taken: Arc[], given: Arc[]): void {
    if (!from.some(isInRegion) && !to.some(isInRegion)) return;
    const [left, reached] = [from.flatMap(countersAt), to.flatMap(countersAt)];
    const changes = new Map<Spot, number>();
    for (const counter of left) changes.set(counter, (changes.get(counter) ?? 0) - 1);
    for (const counter of reached) changes.set(counter, (changes.get(counter) ?? 0) + 1);
    for (const [counter, change] of changes) {
      if (change !== 0) (change < 0 ? taken : given).push(makeArc(this.nameOf(counter), plainTokens(Math.abs(change))));
    }
  }
}
