import { Case } from '../../../../language/net/firing/case.js';
import type { Step } from '../../../../language/net/run.js';
import type { Budget } from '../../budget.js';
import { assemble, type Assembly } from '../graph/net-of.js';
import type { Region } from '../graph/origin.js';
import { NONE, type Piece } from '../graph/piece.js';
import { chargeAgain, Meter, type Work } from '../meter.js';
import { stateKey } from './state-key.js';

export interface Leg {
  readonly piece: Piece;
  readonly step: Step;
}

interface Visit {
  readonly running: Case;
  readonly from?: { readonly visit: Visit; readonly leg: Leg };
}

/** A region outlives many edits, and the first way through it is always the same. */
const firstPassages = new WeakMap<Region, { readonly legs: readonly Leg[]; readonly work: Work }>();

/** Finds a shortest way through a region, each time that a run passes it. */
export class Passages {
  private assembly: Assembly | undefined;
  /** The region alone, after all passages but the `latest`. */
  private running: Case | undefined;
  private latest: readonly Leg[] | undefined;
  /** What is left of the passage that has begun. */
  private pending: Leg[] | undefined;

  constructor(
    private readonly region: Region,
    private readonly budget: Budget,
  ) {}

  /** The steps up to the one that enters. Nothing if the run is inside already. */
  enter(): Leg[] | undefined {
    if (this.pending) return undefined;
    const legs = (this.latest = this.latest ? this.search(this.budget) : this.first());
    const entered = legs.findIndex(({ piece }) => piece === this.region.enter) + 1;
    this.pending = legs.slice(entered);
    return legs.slice(0, entered);
  }

  /** The other steps, up to the one that leaves. */
  leave(): Leg[] | undefined {
    const { pending } = this;
    this.pending = undefined;
    return pending;
  }

  private first(): readonly Leg[] {
    let known = firstPassages.get(this.region);
    if (known) chargeAgain(known.work, this.budget);
    else {
      const meter = new Meter(this.budget);
      firstPassages.set(this.region, (known = { legs: this.search(meter), work: meter.work }));
    }
    return known.legs;
  }

  private search(budget: Budget): Leg[] {
    const { net, pieces } = (this.assembly ??= assemble(this.region.pieces, NONE, NONE));
    const start = (this.running ??= new Case(net));
    for (const { step } of this.latest ?? NONE) start.fire(step);
    const visits = new Map<string, Visit>([[stateKey(start), { running: start }]]);
    for (const visit of visits.values()) {
      for (const [name, piece] of pieces) {
        for (const step of visit.running.steps(name)) {
          budget.tick();
          const running = visit.running.clone();
          running.fire(step);
          const next = { running, from: { visit, leg: { piece, step } } };
          if (piece === this.region.leave) return legsTo(next);
          const key = stateKey(running);
          if (!visits.has(key)) visits.set(key, next);
        }
      }
    }
    throw new Error('A sound region has no way out');
  }
}

function legsTo(last: Visit): Leg[] {
  const legs: Leg[] = [];
  for (let { from } = last; from; { from } = from.visit) legs.push(from.leg);
  return legs.reverse();
}
