import { Case } from '../../../../language/net/firing/case.js';
import type { Step } from '../../../../language/net/run.js';
import type { Budget } from '../../budget.js';
import { assemble, type Assembly } from '../graph/net-of.js';
import type { Region } from '../graph/origin.js';
import { NONE, type Piece } from '../graph/piece.js';
import { stateKey } from './state-key.js';

export interface Leg {
  readonly piece: Piece;
  readonly step: Step;
}

interface Visit {
  readonly running: Case;
  readonly from?: { readonly visit: Visit; readonly leg: Leg };
}

/** Finds a shortest way through a region, each time that a run passes it. */
export class Passages {
  private readonly assembly: Assembly;
  private running: Case;
  /** What is left of the passage that has begun. */
  private pending: Leg[] | undefined;

  constructor(
    private readonly region: Region,
    private readonly budget: Budget,
  ) {
    this.assembly = assemble(region.pieces, NONE, NONE);
    this.running = new Case(this.assembly.net);
  }

  /** The steps up to the one that enters. Nothing if the run is inside already. */
  enter(): Leg[] | undefined {
    if (this.pending) return undefined;
    const legs = this.search();
    this.pending = legs.splice(legs.findIndex(({ piece }) => piece === this.region.enter) + 1);
    return legs;
  }

  /** The other steps, up to the one that leaves. */
  leave(): Leg[] | undefined {
    const { pending } = this;
    this.pending = undefined;
    return pending;
  }

  private search(): Leg[] {
    const visits = new Map<string, Visit>([[stateKey(this.running), { running: this.running }]]);
    for (const visit of visits.values()) {
      for (const [name, piece] of this.assembly.pieces) {
        for (const step of visit.running.steps(name)) {
          this.budget.tick();
          const running = visit.running.clone();
          running.fire(step);
          const next = { running, from: { visit, leg: { piece, step } } };
          if (piece === this.region.leave) return this.arriveAt(next);
          const key = stateKey(running);
          if (!visits.has(key)) visits.set(key, next);
        }
      }
    }
    throw new Error('A sound region has no way out');
  }

  private arriveAt(last: Visit): Leg[] {
    this.running = last.running;
    const legs: Leg[] = [];
    for (let { from } = last; from; { from } = from.visit) legs.push(from.leg);
    return legs.reverse();
  }
}
