import type { Arc, Net, Place, Transition } from './net.js';
import { perNet } from './per-net.js';

/** An arc, as its place sees it. */
export interface Link {
  readonly transition: Transition;
  readonly arc: Arc;
}

export interface PlaceNode {
  readonly place: Place;
  /** The `out`, `in` and `unless` arcs that name the place. */
  readonly givers: readonly Link[];
  readonly takers: readonly Link[];
  readonly watchers: readonly Link[];
}

/** A net's elements by name, and its arcs by place. */
export class Graph {
  readonly places: ReadonlyMap<string, PlaceNode>;
  readonly transitions: ReadonlyMap<string, Transition>;

  constructor(net: Net) {
    const places = new Map<string, { place: Place; givers: Link[]; takers: Link[]; watchers: Link[] }>();
    const transitions = new Map<string, Transition>();
    net.places.forEach((place) => places.set(place.name, { place, givers: [], takers: [], watchers: [] }));
    net.transitions.forEach((transition) => {
      transitions.set(transition.name, transition);
      transition.out.forEach((arc) => places.get(arc.place)?.givers.push({ transition, arc }));
      transition.in.forEach((arc) => places.get(arc.place)?.takers.push({ transition, arc }));
      transition.unless.forEach((arc) => places.get(arc.place)?.watchers.push({ transition, arc }));
    });
    this.places = places;
    this.transitions = transitions;
  }

  place(name: string): PlaceNode {
    return lookUp(this.places, name);
  }

  transition(name: string): Transition {
    return lookUp(this.transitions, name);
  }
}

export const graphOf = perNet((net) => new Graph(net));

/** For a key that must be there. */
export function lookUp<K, V>(map: ReadonlyMap<K, V>, key: K): V {
  const value = map.get(key);
  if (value === undefined) throw new Error(`No entry for ${String(key)}`);
  return value;
}
