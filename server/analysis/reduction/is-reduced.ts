import { sameBag } from '../../../language/net/bag.js';
import { expressionsOf, type Arc, type Place } from '../../../language/net/net.js';
import { goesWithoutSaying } from './assumptions.js';
import type { Assembly } from './graph/net-of.js';

/** Start, one transition, end, with bags that agree and nothing left to check: such a net is sound. */
export function isReduced({ net, assumptions }: Assembly): boolean {
  if (net.places.length !== 2 || net.transitions.length !== 1 || !assumptions.every(goesWithoutSaying)) return false;
  const [only] = net.transitions;
  const fills = (arcs: readonly Arc[], kind: Place['kind']): boolean => {
    const place = net.places.find((each) => each.kind === kind && each.name === arcs[0]?.place);
    if (!place || place.capacity !== undefined || arcs.length !== 1) return false;
    return arcs[0].bags.every((bag) => sameBag(bag, place.bag));
  };
  const extras = only.unless.length + only.clears.length + expressionsOf(only).length;
  return extras === 0 && only.by === undefined && fills(only.in, 'start') && fills(only.out, 'end');
}
