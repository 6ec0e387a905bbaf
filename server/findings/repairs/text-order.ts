// The misfit of arcs between steps that stand apart. A text mostly lists its steps in the order of the work, with the
// ways of a choice and the branches of a split one after the other.
import { sum } from '../../../language/net/collections.js';
import { dataIn } from '../../../language/net/expression.js';
import { graphOf, type Link, type PlaceNode } from '../../../language/net/graph.js';
import type { Net } from '../../../language/net/net.js';
import { arcsIntoWayTo, isPool } from '../paths.js';

/** `ahead` and `back` are multiplied by the logarithm of the distance in steps, and `backwards` is added to `back`. */
interface Weights {
  readonly ahead: number;
  readonly back: number;
  readonly backwards: number;
}

const TAKER: Weights = { ahead: 0.35, back: 0.35, backwards: 1 };
const GIVER: Weights = { ahead: 0.15, back: 0.15, backwards: 0.1 };
const RETURN: Weights = { ahead: 0.2, back: 0.2, backwards: 1 };
/** The share of a distance that counts where the steps between are those of another branch. */
const PAST_A_BRANCH = 0.3;
const LOOP_WITH_A_WRITE = -0.3;
const LONGEST_LOOP = 50;

export class TextOrder {
  private readonly positions: ReadonlyMap<string, number>;

  constructor(private readonly net: Net) {
    this.positions = new Map(net.transitions.map(({ name }, index) => [name, index]));
  }

  ofPlace({ place, givers, takers }: PlaceNode): number {
    const [giving, taking] = [this.positionsOf(givers), this.positionsOf(takers)];
    if (place.kind === 'start') giving.push(-1);
    if (giving.length === 0 || taking.length === 0) return 0;
    const [first, last] = [Math.min(...giving), Math.max(...taking)];
    const isPastABranch =
      givers.some((link) => this.hasBranchBetween(link, 'out', first, last)) ||
      takers.some((link) => this.hasBranchBetween(link, 'in', first, last));
    const share = isPastABranch ? PAST_A_BRANCH : 1;
    const ofTaker = (at: number): number => {
      const earlier = [...giving, ...taking.filter((other) => other < at)];
      return ofDistances(
        earlier.map((other) => at - other),
        TAKER,
        share,
      );
    };
    const ofGiver = (at: number): number =>
      ofDistances(
        taking.map((other) => other - at),
        GIVER,
        share,
      );
    const loops = givers.filter((giver) => this.repeatsAWrite(giver, Math.min(...taking)));
    return sum(taking, ofTaker) + sum(giving, ofGiver) + loops.length * LOOP_WITH_A_WRITE;
  }

  /** What is borrowed goes back soon after. */
  ofPool({ givers, takers }: PlaceNode): number {
    const taking = this.positionsOf(takers);
    if (taking.length === 0) return 0;
    return sum(this.positionsOf(givers), (at) =>
      ofDistances(
        taking.map((other) => at - other),
        RETURN,
        1,
      ),
    );
  }

  /** Whether a way out of a choice leads back to a position at or before a write of what it tested. */
  private repeatsAWrite({ transition, arc }: Link, to: number): boolean {
    const from = this.positions.get(transition.name) ?? 0;
    if (to > from || from - to > LONGEST_LOOP) return false;
    const tested = [...arcsIntoWayTo(this.net, transition), arc].flatMap(({ when }) => (when ? dataIn(when) : []));
    const repeated = this.net.transitions.slice(to, from + 1);
    return repeated.some(({ writes }) => writes.some(({ datum }) => tested.includes(datum)));
  }

  /** Whether the step of a link is a split or a join with another branch that stands between two positions. */
  private hasBranchBetween({ transition, arc }: Link, side: 'in' | 'out', first: number, last: number): boolean {
    return transition[side].some(({ place }) => {
      if (place === arc.place || isPool(this.net, place)) return false;
      const [other] = graphOf(this.net).place(place)[side === 'out' ? 'takers' : 'givers'];
      return other !== undefined && this.positionsOf([other]).some((at) => first < at && at < last);
    });
  }

  private positionsOf(links: readonly Link[]): number[] {
    return links.map(({ transition }) => this.positions.get(transition.name) ?? 0);
  }
}

/** By the shortest distance forwards, or else the shortest backwards. */
function ofDistances(distances: readonly number[], { ahead, back, backwards }: Weights, share: number): number {
  const forwards = distances.filter((steps) => steps > 0);
  if (forwards.length === 0) return backwards + Math.log(1 - Math.max(...distances)) * back;
  return Math.log(Math.min(...forwards)) * ahead * share;
}
