/** The arcs of a net on numbered nodes. A place's successors are transitions, and a transition's are places. */
interface Arcs {
  readonly successors: readonly (readonly number[])[];
  readonly predecessors: readonly (readonly number[])[];
}

/** The largest siphon among some places, in their order. With the arcs turned round it is the largest trap. */
export function largestSiphon({ successors, predecessors }: Arcs, places: readonly number[]): number[] {
  const inside = new Set(places);
  const takenFrom = new Map<number, number>();
  for (const place of places) {
    for (const transition of successors[place]) takenFrom.set(transition, (takenFrom.get(transition) ?? 0) + 1);
  }
  const fedFromOutside = places.filter((place) => predecessors[place].some((transition) => !takenFrom.has(transition)));
  for (const place of fedFromOutside) {
    if (!inside.delete(place)) continue;
    for (const transition of successors[place]) {
      const left = (takenFrom.get(transition) ?? 0) - 1;
      takenFrom.set(transition, left);
      if (left === 0) for (const fed of successors[transition]) fedFromOutside.push(fed);
    }
  }
  return [...inside];
}
