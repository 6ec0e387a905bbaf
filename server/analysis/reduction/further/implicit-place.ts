import { confOnOneBag, isCalm } from '../conf.js';
import { edgeBetween, type PlaceNode, type TransitionNode } from '../graph/nodes.js';
import type { Rule } from '../rules/rule.js';

/** The arcs that the search for one place may look at. */
const MOST_WORK = 400;

/**
 * A place is deleted if it always holds as many bags as some other places together, and each of its takers also takes
 * from one of those (Berthelot; Colom and Silva). It then never stops a step, and is empty when they are.
 */
export const implicitPlace: Rule = {
  id: 'implicit-place',
  name: 'deletion of an implicit place',
  atPlace(place, fragment) {
    for (const { transition } of place.takers) if (transition.in.length < 2 || transition.personal) return undefined;
    for (const { transition } of place.givers) if (transition.out.length < 2) return undefined;
    if (place.once.length > 0 || !isCalm(place) || !confOnOneBag(place) || !new Cover(place).exists()) return undefined;
    fragment.removePlace(place);
    return { fused: [place], made: [] };
  },
};

/** Searches for places whose changes add up to those of one place. */
class Cover {
  private readonly chosen = new Set<PlaceNode>();
  /** For each transition, how many more bags it adds to the place than to the chosen ones. Never zero. */
  private readonly excess = new Map<TransitionNode, number>();
  private work = 0;

  constructor(private readonly place: PlaceNode) {
    this.count(place, 1);
  }

  /** Each level of the recursion costs work, so the limit on work bounds its depth. */
  exists(): boolean {
    let [unbalanced, fewest]: [TransitionNode | undefined, number] = [undefined, Infinity];
    for (const [transition, excess] of this.excess) {
      const { length } = excess > 0 ? transition.out : transition.in;
      if (length < fewest) [unbalanced, fewest] = [transition, length];
    }
    this.work += this.excess.size;
    if (!unbalanced) return this.holdsBackEachTaker();
    for (const { place } of (this.excess.get(unbalanced) ?? 0) > 0 ? unbalanced.out : unbalanced.in) {
      this.work += place.givers.length + place.takers.length;
      if (this.work > MOST_WORK) return false;
      if (place === this.place || this.chosen.has(place) || place.clearers.length > 0 || !confOnOneBag(place)) continue;
      this.chosen.add(place);
      this.count(place, -1);
      if (this.exists()) return true;
      this.count(place, 1);
      this.chosen.delete(place);
    }
    return false;
  }

  private holdsBackEachTaker(): boolean {
    const chosen = [...this.chosen];
    return this.place.takers.every(({ transition }) => chosen.some((place) => edgeBetween(transition, 'in', place)));
  }

  private count({ givers, takers }: PlaceNode, sign: number): void {
    for (const { transition } of givers) this.add(transition, sign);
    for (const { transition } of takers) this.add(transition, -sign);
  }

  private add(transition: TransitionNode, amount: number): void {
    const excess = (this.excess.get(transition) ?? 0) + amount;
    if (excess === 0) this.excess.delete(transition);
    else this.excess.set(transition, excess);
  }
}
