import { cached } from '../../../../language/net/collections.js';
import { LimitReached, type Budget } from '../../budget.js';
import { Events, ONLY_TICK, TAU, type EventSet } from './events.js';

export interface CspTransition {
  /** TAU, or an event that is hidden. */
  readonly event: number;
  readonly to: CspState;
}

/** Measured, with the entry in the table that finds a state again. */
const BYTES_OF_A_STATE = 170;
const BYTES_OF_AN_EVENT = 100;

/** No Map holds more, whatever the limit on memory. */
export const MOST_STATES = 2 ** 24;

/** What the states of one script share. */
export class Machine {
  readonly events = new Events();
  private states = 0;
  private bytes = 0;
  readonly stop: CspState;
  /** What a process is after it has terminated. */
  readonly terminated: CspState;
  readonly skip: CspState;

  constructor(readonly budget: Budget) {
    this.stop = new Leaf(this, 0n, () => []);
    this.terminated = new Leaf(this, 0n, () => []);
    this.skip = new Leaf(this, ONLY_TICK, () => [this.terminated]);
  }

  declare(event: string): void {
    this.budget.tick();
    this.spend(BYTES_OF_AN_EVENT);
    if (this.events.names.length === MOST_STATES) throw new LimitReached('storage');
    this.events.declare(event);
  }

  newId(): number {
    this.budget.tick();
    this.spend(BYTES_OF_A_STATE + this.events.names.length / 8);
    if (this.states === MOST_STATES) throw new LimitReached('storage');
    return this.states++;
  }

  spend(bytes: number): void {
    this.budget.hold((this.bytes += bytes));
  }
}

/** A state of CSP's operational semantics. What follows it is worked out only when it is asked for. */
export abstract class CspState {
  readonly id: number;

  constructor(
    machine: Machine,
    /** The visible events that it can do now. */
    readonly initials: EventSet,
    /** It has no internal move. */
    readonly stable: boolean,
  ) {
    this.id = machine.newId();
  }

  get canTerminate(): boolean {
    return BigInt.asUintN(1, this.initials) === ONLY_TICK;
  }

  /** For one of its initials. */
  abstract after(event: number): readonly CspState[];

  internal(): readonly CspTransition[] {
    return [];
  }
}

/** A prefix, STOP or SKIP. */
export class Leaf extends CspState {
  private readonly known = new Map<number, readonly CspState[]>();

  constructor(
    private readonly machine: Machine,
    initials: EventSet,
    private readonly next: (event: number) => readonly CspState[],
  ) {
    super(machine, initials, true);
    machine.spend(3 * BYTES_OF_A_STATE);
  }

  after(event: number): readonly CspState[] {
    if (!this.known.has(event)) this.machine.spend(BYTES_OF_A_STATE);
    return cached(this.known, event, () => this.next(event));
  }
}

export class InternalChoice extends CspState {
  private moves: readonly CspTransition[] | undefined;

  constructor(
    machine: Machine,
    private readonly options: () => readonly CspState[],
  ) {
    super(machine, 0n, false);
  }

  after(): readonly CspState[] {
    return [];
  }

  override internal(): readonly CspTransition[] {
    return (this.moves ??= this.options().map((to) => ({ event: TAU, to })));
  }
}
