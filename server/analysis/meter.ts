import { Budget } from './budget.js';

/** About how many ticks a search saves up for one look. */
const TICKS_PER_LOOK = 2048;

export interface Work {
  readonly ticks: number;
  readonly looks: number;
}

export class TooMuchWork extends Error {}

/** Counts what is spent of a budget. Past `most` ticks it throws TooMuchWork, on every machine at the same point. */
export class Meter extends Budget {
  private ticked = 0;
  private looked = 0;

  constructor(
    private readonly whole: Budget,
    private readonly most = Infinity,
  ) {
    super(whole.limits);
  }

  get work(): Work {
    return { ticks: this.ticked, looks: this.looked };
  }

  override tick(done?: number): void {
    if (++this.ticked > this.most) throw new TooMuchWork();
    this.whole.tick(done);
  }

  override look(done?: number): void {
    if (++this.looked * TICKS_PER_LOOK > this.most) throw new TooMuchWork();
    this.whole.look(done);
  }

  override share(seconds: number, megabytes?: number): Budget {
    return this.whole.share(seconds, megabytes);
  }
}

/** A remembered result is charged like a new one, so a budget that counts work ends at the same point either way. */
export function chargeAgain({ ticks, looks }: Work, budget: Budget): void {
  for (let tick = 0; tick < ticks; tick++) budget.tick();
  for (let look = 0; look < looks; look++) budget.look();
}
