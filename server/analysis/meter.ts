import type { Net } from '../../language/net/net.js';
import { unlessThrown, Budget, LimitReached } from './budget.js';

/** About how many ticks a search saves up for one check of its limits. */
const TICKS_PER_CHECK = 2048;
const SIDE_TICKS = { least: 10_000, perNode: 30, perCheck: 100 };

export interface TickCount {
  readonly ticks: number;
  readonly checks: number;
}

export class TooMuchWork extends Error {}

/** Counts what is spent of a budget. Past `most` ticks or `mostChecks` checks it throws, on every machine at the same point. */
export class Meter extends Budget {
  private ticked = 0;
  private checked = 0;

  constructor(
    private readonly whole: Budget,
    private readonly most = Infinity,
    private readonly mostChecks = most / TICKS_PER_CHECK,
    private readonly error = (): Error => new TooMuchWork(),
  ) {
    super(whole.limits);
  }

  get work(): TickCount {
    return { ticks: this.ticked, checks: this.checked };
  }

  override tick(done?: number): void {
    if (++this.ticked > this.most) throw this.error();
    this.whole.tick(done);
  }

  override checkLimits(done?: number): void {
    if (++this.checked > this.mostChecks) throw this.error();
    this.whole.checkLimits(done);
  }

  override share(seconds: number, megabytes?: number): Budget {
    return this.whole.share(seconds, megabytes);
  }
}

/** A remembered result is charged like a new one, so a budget that counts work ends at the same point either way. */
export function chargeAgain({ ticks, checks }: TickCount, budget: Budget): void {
  for (let tick = 0; tick < ticks; tick++) budget.tick();
  for (let check = 0; check < checks; check++) budget.checkLimits();
}

/**
 * The budget for an extra search that only improves a finding. It depends on the net's size alone, so the findings are
 * the same on every machine. It throws LimitReached, since a search takes TooMuchWork to come from a meter of its own.
 */
export function sideBudget(net: Net, whole = new Budget()): Meter {
  const most = SIDE_TICKS.least + SIDE_TICKS.perNode * sizeOfNet(net);
  return new Meter(whole, most, most / SIDE_TICKS.perCheck, () => new LimitReached('time'));
}

export function sizeOfNet({ places, transitions }: Net): number {
  return places.length + transitions.length;
}

/** How many variants of a net to check: as many as have `nodesInAll` together, within the bounds. */
export function triesFor(
  net: Net,
  { least, most, nodesInAll }: Record<'least' | 'most' | 'nodesInAll', number>,
): number {
  return Math.min(most, Math.max(least, Math.floor(nodesInAll / sizeOfNet(net))));
}

/** What some work gives, or nothing if it reaches a limit. */
export function withinLimits<T>(work: () => T): T | undefined {
  return unlessThrown([LimitReached], work);
}
