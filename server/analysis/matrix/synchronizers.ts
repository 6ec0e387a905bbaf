import { graphOf } from '../../../language/net/graph.js';
import type { Net, Sync } from '../../../language/net/net.js';
import { synchronizerKind, syncOf, type SynchronizerKind } from '../../../language/net/synchronizer.js';

/** The paper's `(T1, T2, (a1, a2))`: a place with its predecessor set, its successor set and its numbers. */
export interface Synchronizer extends Sync {
  readonly place: string;
  readonly kind: SynchronizerKind;
  readonly predecessors: readonly string[];
  readonly successors: readonly string[];
}

export function synchronizersOf(net: Net): Synchronizer[] {
  return [...graphOf(net).places.values()]
    .filter(({ place }) => place.kind === 'place')
    .map(({ place, givers, takers }) => ({
      place: place.name,
      kind: synchronizerKind(syncOf(place), givers.length, takers.length),
      ...syncOf(place),
      predecessors: givers.map(({ transition }) => transition.name),
      successors: takers.map(({ transition }) => transition.name),
    }));
}
