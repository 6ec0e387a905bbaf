import { delayGiver, hurryTaker } from '../agglomerate.js';
import { isSerial } from '../conf.js';
import type { PlaceNode, TransitionNode } from '../graph/nodes.js';
import type { Rule } from './rule.js';

/** p1 → t → p2 becomes one place. t must touch no datum that matters, and nothing may watch either place. */
export const serialPlaces: Rule = {
  id: 'R2',
  name: 'combination of serial places',
  atTransition(transition, fragment) {
    if (!isOnlyWay(transition)) return undefined;
    const first = transition.in[0].place;
    const second = transition.out[0].place;
    const fusedInto = (kept: PlaceNode): ReturnType<typeof hurryTaker> => ({
      fused: [first, transition, second],
      made: [kept],
    });
    // The place with fewer arcs to move goes, if either can.
    if (second.takers.length < first.givers.length && delayGiver(second, fragment)) return fusedInto(first);
    if (hurryTaker(first, fragment)) return fusedInto(second);
    return delayGiver(second, fragment) && fusedInto(first);
  },
};

function isOnlyWay(transition: TransitionNode): boolean {
  return (
    isSerial(transition) && transition.in[0].place.takers.length === 1 && transition.out[0].place.givers.length === 1
  );
}
