// For `not-a-workflow-net`: the repairs other than of one arc.
import type { Anchor } from '../../../language/net/anchor.js';
import { digraphOf } from '../../../language/net/digraph.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Net } from '../../../language/net/net.js';
import { placesIn } from '../cause.js';
import { isWayOfAChoice } from '../paths.js';
import { sayPlace } from '../wording.js';
import { removeArc } from './arcs.js';
import { arcsIn, repair, type Repair } from './repair.js';

export function* connectionRepairs(net: Net, anchors: readonly Anchor[]): Generator<Repair> {
  for (const link of arcsIn(net, anchors.slice(0, 1))) yield removeArc(net, link);
  for (const name of placesIn(anchors.filter(({ kind }) => kind === 'place'))) yield* placeRepairs(net, name);
}

function* placeRepairs(net: Net, name: string): Generator<Repair> {
  const { place, givers, takers, watchers, clearers } = graphOf(net).place(name);
  const removal = { kind: 'remove-place', place: name } as const;
  if (givers.length + takers.length + watchers.length + clearers.length === 0) {
    // Without its only end a process would merely have another error.
    const isNeeded =
      place.kind !== 'place' && place.kind !== 'pool' && digraphOf(net).placesOfKind(place.kind).length === 1;
    // An end is an outcome that the author had in mind, so the arc to it has more likely gone astray.
    if (!isNeeded) yield repair(place.kind === 'end' ? 3.2 : 1, `Remove ${sayPlace(place)}`, removal);
  }
  if (place.kind === 'place' && takers.length === 0 && givers.length > 0) {
    const added = { ...place, kind: 'end', bag: givers[0].arc.bags[0] } as const;
    // An outcome is one way out of a choice. Elsewhere the work has more likely lost its way on.
    const cost = givers.every(({ transition }) => isWayOfAChoice(net, transition)) ? 2.3 : 3.4;
    yield repair(cost, `Make ${sayPlace(place)} an end`, removal, { kind: 'add-place', added });
  }
}
