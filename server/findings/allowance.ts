import type { Net } from '../../language/net/net.js';
import { Budget, LimitReached } from '../analysis/budget.js';

const TICKS = { least: 10_000, perNode: 30, perLook: 100 };

/**
 * The budget for one question on the side. It ends after an amount of work that depends on the net's size alone, so a
 * mended copy with very many states delays no error and the answer is the same on every machine.
 */
export class Allowance extends Budget {
  private left: number;

  constructor(
    net: Net,
    private readonly whole = new Budget(),
  ) {
    super(whole.limits);
    this.left = TICKS.least + TICKS.perNode * sizeOfNet(net);
  }

  override tick(): void {
    if (--this.left < 0) throw new LimitReached('time');
    this.whole.tick();
  }

  override look(): void {
    this.left -= TICKS.perLook;
    this.tick();
    this.whole.look();
  }

  override share(): Budget {
    return this;
  }
}

export function sizeOfNet({ places, transitions }: Net): number {
  return places.length + transitions.length;
}

/** What some work gives, or nothing if it reaches a limit. */
export function withinLimits<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof LimitReached) return undefined;
    throw error;
  }
}
