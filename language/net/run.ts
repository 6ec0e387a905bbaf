import type { Value } from './value.js';

export interface Assignment {
  readonly datum: string;
  readonly value: Value;
}

/** One firing with every choice in it made, so that it leads to one state. */
export interface Step {
  readonly transition: string;
  /** Present exactly where the transition has `by`. A role without a list has the members `Role#1`, `Role#2`, … */
  readonly actor?: string;
  /** Every typed datum that the transition writes. */
  readonly writes?: readonly Assignment[];
  /** For each `in` arc, the index of the bag taken. Where absent, the first. */
  readonly takes?: readonly number[];
  /** For each `out` arc, the index of the bag given if its condition holds. Where absent, the first. */
  readonly gives?: readonly number[];
}

export interface Run {
  /** Values that the case comes with. A datum that is left out has its literal, or a value that does not matter. */
  readonly initial: readonly Assignment[];
  readonly steps: readonly Step[];
}
