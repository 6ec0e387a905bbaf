import { Growth } from './growth.js';
import type { Edge, StateSpace } from './space.js';
import { ABSENT } from './store.js';
import { unlessEndless } from './undecided.js';
import { stepFaultOf, type Witness } from './witness.js';

/** A state, and a shortest way to it. */
interface Visit {
  readonly state: number;
  readonly from?: { readonly visit: Visit; readonly edge: Edge };
}

const BYTES_PER_VISIT = 200;
/** How much further to look for growth once another fault is found, which may be only its consequence. */
const STATES_FOR_GROWTH = 300;
const LONGEST_LOOP = 200;

/** Finds the fault with the shortest run, among the states of a space and a limited number of new ones. */
export class BreadthFirst {
  private readonly growth: Growth;

  constructor(
    private readonly space: StateSpace,
    private readonly edges: () => Edge[],
    private newStates: number,
  ) {
    this.growth = new Growth(space);
  }

  /** `isTrapped` tells the states that are known to lie on a loop with no way out. */
  search(isTrapped: (state: number) => boolean = () => false): Witness | undefined {
    const mayGrow = this.space.flow.repeaters.length > 0;
    let stuck: { witness: Witness; visit: Visit } | undefined;
    let patience = STATES_FOR_GROWTH;
    for (const [visit, edges] of this.visits(0)) {
      const witness = (mayGrow && this.growthAt(visit)) || (stuck ? undefined : this.faultAt(visit, edges));
      if (witness && witness.kind !== 'deadlock' && witness.kind !== 'overfull-end') return witness;
      if (witness) stuck = { witness, visit };
      else if (!stuck && isTrapped(visit.state)) {
        stuck = { witness: { kind: 'livelock', path: pathTo(visit), loop: [] }, visit };
      }
      if (stuck && (!mayGrow || patience-- === 0)) break;
    }
    return stuck?.witness.kind === 'livelock' ? { ...stuck.witness, loop: this.loopAt(stuck.visit) } : stuck?.witness;
  }

  /** Each with its state loaded. */
  private *visits(root: number): Generator<[Visit, readonly Edge[]]> {
    const { space } = this;
    const queue: Visit[] = [{ state: root }];
    const seen = new Set([root]);
    for (const visit of queue) {
      space.cursor.load(visit.state);
      const edges = space.overfullEnd() ? [] : unlessEndless(this.edges);
      if (!edges) continue;
      yield [visit, edges];
      for (const edge of edges) {
        if (stepFaultOf(edge)) continue;
        const known = space.store.size;
        const state = unlessEndless(() => space.follow(edge, this.newStates > 0)) ?? ABSENT;
        if (state === known) this.newStates--;
        if (state === ABSENT || seen.has(state)) continue;
        seen.add(state);
        queue.push({ state, from: { visit, edge } });
        space.searchBytes += BYTES_PER_VISIT;
      }
    }
  }

  private faultAt(visit: Visit, edges: readonly Edge[]): Witness | undefined {
    const overfull = this.space.overfullEnd();
    if (overfull) return { kind: 'overfull-end', path: pathTo(visit), place: overfull.place.name };
    for (const edge of edges) {
      const kind = stepFaultOf(edge);
      if (kind) return { kind, path: [...pathTo(visit), edge] };
    }
    return edges.length === 0 && !this.space.isFinal() ? { kind: 'deadlock', path: pathTo(visit) } : undefined;
  }

  private growthAt(visit: Visit): Witness | undefined {
    const loop: Edge[] = [];
    for (let { from } = visit; from && loop.length < LONGEST_LOOP; { from } = from.visit) {
      loop.push(from.edge);
      const site = this.growth.place(from.visit.state, loop);
      if (site) return { kind: 'unbounded', path: pathTo(from.visit), loop: loop.reverse(), place: site.place.name };
    }
    return undefined;
  }

  private loopAt({ state }: Visit): Edge[] {
    for (const [visit, edges] of this.visits(state)) {
      const back = edges.find((edge) => this.space.follow(edge, false) === state);
      if (back) return [...pathTo(visit), back];
    }
    throw new Error('A trapped state lies on no loop');
  }
}

function pathTo(visit: Visit): Edge[] {
  const path: Edge[] = [];
  for (let { from } = visit; from; { from } = from.visit) path.push(from.edge);
  return path.reverse();
}
