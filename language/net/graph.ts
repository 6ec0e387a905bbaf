import { appended, lookUp, NONE } from './collections.js';
import type { Arc, Net, Place, Transition } from './net.js';
import { perNet } from './per-net.js';
import { freeName } from './unique-names.js';

/** An arc with the transition that it belongs to. */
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
  /** The transitions that clear it. */
  readonly clearers: readonly Transition[];
}

type Side = 'givers' | 'takers' | 'watchers';

/** A net's elements by name, and its arcs by place. */
export class Graph {
  readonly places: ReadonlyMap<string, PlaceNode>;
  readonly transitions: ReadonlyMap<string, Transition>;

  constructor(net: Net) {
    const places = new Map<string, { place: Place; clearers: Transition[] } & Record<Side, Link[]>>();
    const transitions = new Map<string, Transition>();
    net.places.forEach((place) => {
      places.set(place.name, { place, givers: NONE, takers: NONE, watchers: NONE, clearers: NONE });
    });
    net.transitions.forEach((transition) => {
      const { name, in: taken, out, unless, clears } = transition;
      transitions.set(name, transition);
      for (let at = 0; at < out.length; at++) {
        const node = places.get(out[at].place);
        if (node) node.givers = appended(node.givers, { transition, arc: out[at] });
      }
      for (let at = 0; at < taken.length; at++) {
        const node = places.get(taken[at].place);
        if (node) node.takers = appended(node.takers, { transition, arc: taken[at] });
      }
      if (unless.length + clears.length === 0) return;
      for (const arc of unless) {
        const node = places.get(arc.place);
        if (node) node.watchers = appended(node.watchers, { transition, arc });
      }
      for (const place of clears) {
        const node = places.get(place);
        if (node) node.clearers = appended(node.clearers, transition);
      }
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

  giversOf(place: string): Transition[] {
    return this.place(place).givers.map(({ transition }) => transition);
  }

  takersOf(place: string): Transition[] {
    return this.place(place).takers.map(({ transition }) => transition);
  }
}

export const graphOf = perNet((net) => new Graph(net));

/** A name that no place, transition or datum of the net has, and that is not `taken`: `Join`, or else `Join2`. */
export function freshName(net: Net, stem: string, taken: readonly string[] = NONE): string {
  const { places, transitions } = graphOf(net);
  const isUsed = (name: string): boolean =>
    places.has(name) || transitions.has(name) || taken.includes(name) || net.data.some((datum) => datum.name === name);
  return freeName(stem, isUsed);
}
