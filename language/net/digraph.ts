import { appended } from './lists.js';
import type { Arc, Net, Place, Transition } from './net.js';
import { perNet } from './per-net.js';

const NONE: never[] = [];

/** A net's `in` and `out` arcs as a graph on numbers: first its places, then its transitions, each in their order. */
export class Digraph {
  readonly successors: number[][];
  readonly predecessors: number[][];
  readonly size: number;
  private readonly kinds: Record<Place['kind'], number[]> = { start: [], end: [], pool: [], place: [] };

  constructor(readonly net: Net) {
    const { places, transitions } = net;
    const numbers = new Map<string, number>();
    places.forEach(({ name, kind }, node) => {
      numbers.set(name, node);
      this.kinds[kind].push(node);
    });
    this.size = places.length + transitions.length;
    this.successors = places.map(() => NONE);
    this.predecessors = places.map(() => NONE);
    const { successors, predecessors } = this;
    const numberOf = ({ place }: Arc): number => numbers.get(place) ?? 0;
    transitions.forEach((transition, index) => {
      const node = places.length + index;
      predecessors.push(transition.in.map(numberOf));
      successors.push(transition.out.map(numberOf));
      predecessors[node].forEach((place) => (successors[place] = appended(successors[place], node)));
      successors[node].forEach((place) => (predecessors[place] = appended(predecessors[place], node)));
    });
  }

  place(node: number): Place | undefined {
    return this.net.places[node];
  }

  transition(node: number): Transition {
    return this.net.transitions[node - this.net.places.length];
  }

  placesOfKind(kind: Place['kind']): readonly number[] {
    return this.kinds[kind];
  }

  /** Marks what can be reached from `roots` along `edges`, without passing what is marked already. */
  spread(
    roots: readonly number[],
    edges: readonly number[][],
    marks: Uint8Array = new Uint8Array(this.size),
  ): Uint8Array {
    const pending = [...roots];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (marks[node]) continue;
      marks[node] = 1;
      const onward = edges[node];
      for (let index = 0; index < onward.length; index++) pending.push(onward[index]);
    }
    return marks;
  }

  /**
   * For each node, when a depth-first search from `roots` leaves it, from 1; 0 where it is not reached. An edge closes
   * a cycle exactly where it leads to a node that is left later.
   */
  finishingOrder(roots: readonly number[], edgesOf: (node: number) => readonly number[]): Int32Array {
    const order = new Int32Array(this.size);
    const entered = new Uint8Array(this.size);
    const pending = roots.toReversed();
    let time = 0;
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (node < 0) order[~node] = ++time;
      if (node < 0 || entered[node]) continue;
      entered[node] = 1;
      pending.push(~node);
      const edges = edgesOf(node);
      for (let index = edges.length - 1; index >= 0; index--) pending.push(edges[index]);
    }
    return order;
  }
}

export const digraphOf = perNet((net) => new Digraph(net));
