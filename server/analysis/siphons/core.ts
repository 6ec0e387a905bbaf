/** The arcs of a net on numbered nodes. A place's successors are transitions, and a transition's are places. */
export interface Arcs {
  readonly successors: readonly (readonly number[])[];
  readonly predecessors: readonly (readonly number[])[];
}

/**
 * The largest siphon within a set of places, kept up as places are taken out and put back. With the arcs turned round
 * it is the largest trap.
 */
export class Core {
  size = 0;
  /** For a place, whether it is inside. For a transition, how many places inside it takes from. */
  private readonly counts: Int32Array;
  private trail: number[] = [];

  constructor(private readonly arcs: Arcs) {
    this.counts = new Int32Array(arcs.successors.length);
  }

  /** A point that `restore` can go back to. */
  get mark(): number {
    return this.trail.length;
  }

  has(place: number): boolean {
    return this.counts[place] > 0;
  }

  /** Into an empty core. */
  fill(places: readonly number[]): void {
    for (const place of places) this.insert(place);
    const isFedFromOutside = (place: number): boolean =>
      this.arcs.predecessors[place].some((transition) => this.counts[transition] === 0);
    for (const place of places) if (isFedFromOutside(place)) this.remove(place);
    this.trail = [];
  }

  /** Empties a core that was filled with these places. */
  drain(places: readonly number[]): void {
    for (const place of places) this.remove(place);
  }

  /** Takes out the place and all that depends on it. It gives up half-way, with `false`, at a place that is vital. */
  remove(first: number, isVital?: (place: number) => boolean): boolean {
    const { successors } = this.arcs;
    const pending = [first];
    for (const place of pending) {
      if (!this.has(place)) continue;
      if (isVital?.(place)) return false;
      this.counts[place] = 0;
      this.size--;
      this.trail.push(place);
      for (const transition of successors[place]) {
        if (--this.counts[transition] === 0) for (const fed of successors[transition]) pending.push(fed);
      }
    }
    return true;
  }

  restore(mark: number): void {
    for (const place of this.trail.splice(mark)) this.insert(place);
  }

  private insert(place: number): void {
    this.counts[place] = 1;
    this.size++;
    for (const transition of this.arcs.successors[place]) this.counts[transition]++;
  }
}
