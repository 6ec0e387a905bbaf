// Every way to add, remove or redirect one arc near a finding, since a slip often shows far from where it is.
import type { Anchor } from '../../../language/net/anchor.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Net } from '../../../language/net/net.js';
import { linksOf, placesIn, transitionsIn } from '../cause.js';
import { isPool } from '../paths.js';
import { addArc, hasSiblingArc, redirectArc, removeArc, SIDES } from './arcs.js';
import { looseEndsOf } from './misfit/places.js';
import { looseSidesOf } from './misfit/steps.js';
import { surroundingsOf } from './surroundings.js';
import { withMoreCost, type Repair } from './repair.js';

/** An arc is more often forgotten than too many. A wrong name may be anywhere, but an error mostly shows it. */
const COST = { removal: 0.8, farFromFinding: 0.3, betweenSuspects: -1.2 };

export function* arcSearch(net: Net, anchors: readonly Anchor[]): Generator<Repair> {
  const { steps, places } = surroundingsOf(net, anchors);
  const loose = new Set([
    ...steps.filter((step) => looseSidesOf(net, step) > 0).map(({ name }) => name),
    ...places.filter((name) => looseEndsOf(graphOf(net).place(name)) > 0),
  ]);
  // An edit that ties up no loose end leaves the net invalid.
  const suspects = loose.size > 0 ? loose : new Set([...transitionsIn(anchors), ...placesIn(anchors)]);
  const isSuspect = (...names: string[]): boolean => names.some((name) => suspects.has(name));
  for (const step of steps) {
    for (const side of SIDES) {
      for (const place of places.filter((name) => isSuspect(step.name, name))) {
        // An error that names both a step and a place mostly tells of the arc that they lack.
        const more =
          loose.size === 0 && suspects.has(step.name) && suspects.has(place) && !isPool(net, place)
            ? COST.betweenSuspects
            : 0;
        yield* addArc(net, step, side, place).map((repair) => withMoreCost(repair, more));
      }
      for (const link of linksOf(step, side).map((each) => ({ ...each, side }))) {
        const from = link.arc.place;
        if (!loose.has(from) && !hasSiblingArc(net, link)) continue;
        if (step[side].length > 1 && isSuspect(step.name, from)) yield withMoreCost(removeArc(net, link), COST.removal);
        for (const to of places) {
          if (isSuspect(step.name, from) || loose.has(to)) yield* redirectArc(net, link, to, isSuspect(from, to));
          else if (loose.size === 0)
            yield* redirectArc(net, link, to, false).map((repair) => withMoreCost(repair, COST.farFromFinding));
        }
      }
    }
  }
}
