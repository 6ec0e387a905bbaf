import type { Anchor } from '../../language/net/anchor.js';
import type { Code } from '../../language/net/codes.js';
import type { NetEdit } from '../../language/net/edit.js';
import type { Run } from '../../language/net/run.js';
import type { PoolDeadlock } from '../analysis/pools/deadlock.js';

/** Something to say about one process. It has no positions yet, and survives JSON. */
export interface Finding {
  readonly code: Code;
  /** The problem, what follows from it, and a concrete case, in the process's own words. */
  readonly message: string;
  readonly anchor: Anchor;
  readonly related?: readonly Related[];
  /** A run of the process as written. Every error about a run has one. */
  readonly run?: Run;
  /** In place of a run, where several cases are needed. Each process that takes part has a finding with the same one. */
  readonly deadlock?: PoolDeadlock;
}

export interface Related {
  readonly message: string;
  readonly anchor: Anchor;
  /** The id of another process of the model that the anchor lies in. */
  readonly process?: string;
}

/** A change that was tried: it removes its finding and adds no error. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly NetEdit[];
  /** As in a TextFix. */
  readonly givesUp?: string;
  readonly isUncertain?: true;
}
