import { NONE } from '../../net/collections.js';
import type { Expr } from '../../net/expression.js';
import type { Origin, WrittenElement } from '../../net/origin.js';
import type { Parallel, Using, Work } from './model.js';

// The control flow of a workflow, between its steps and its net: where threads can stand, and how they move.

/** Becomes a place. */
export interface Spot {
  readonly name: string;
  readonly origin: Origin;
  readonly kind?: 'start' | 'end';
  readonly label?: string;
}

/** Where a thread can stand. */
export interface ThreadPosition extends Spot {
  readonly scope: StepScope;
  /** An `on` event can occur: the thread stands before work, or gets there by routing that nothing can stop. */
  waits: boolean;
  /** By task: marked while a `goto` has led here to go on at that task alone, and at no other branch of its `choose`. */
  jumps?: Map<Work, Spot>;
}

/** What lies around a step, each outermost first. */
export interface StepScope {
  readonly regions: readonly Region[];
  readonly borrowings: readonly Borrowing[];
  readonly branches: readonly { readonly parallel: Parallel; readonly index: number }[];
}

export const OUTERMOST: StepScope = { regions: NONE, borrowings: NONE, branches: NONE };

/** Threads that can be stopped together: those of a `try`, or of an outermost `parallel`, which an `end` stops. */
export interface Region {
  readonly kind: 'try' | 'parallel';
  readonly positions: ThreadPosition[];
  /** The other places in it that stopping must empty. */
  readonly spots: Spot[];
  /** It is not stopped while one of these is marked. */
  readonly blockers: Spot[];
  readonly borrowings: Borrowing[];
  /** The moves that stop it. */
  readonly stops: Move[];
  /** What the `end`s in a `try` empty. Its counter joins these lists. */
  readonly clearedByEnds: Spot[][];
  hasParallel: boolean;
  /** Of a `try` with several positions that wait: it has a token for each thread at one of them. */
  counter?: ThreadPosition;
}

export interface Borrowing {
  readonly step: Using;
  readonly element: WrittenElement;
  /** Marked while the loans are out, if a thread can be stopped without its position being known. */
  held?: Spot;
}

/** Becomes a transition. */
export interface Move {
  readonly name: string;
  readonly origin: Origin;
  readonly scope: StepScope;
  from: readonly ThreadPosition[];
  to: readonly ThreadPosition[];
  readonly work?: Work;
  readonly condition?: Expr;
  readonly borrows?: Borrowing;
  returns?: readonly Borrowing[];
  /** Of the last move of a `parallel`. */
  readonly joins?: Parallel;
  /** Of an `on` event. */
  readonly interrupts?: Region;
  takes?: readonly Spot[];
  gives?: readonly Spot[];
  unless?: readonly Spot[];
  clears?: readonly Spot[];
}

/** The counters that have a token for a thread at this position. */
export function countersAt({ waits, scope }: ThreadPosition): ThreadPosition[] {
  return waits ? scope.regions.flatMap(({ counter }) => counter ?? []) : [];
}

/** Whether a thread at the position waits inside every `try` of the scope. */
export function waitsWithin({ waits, scope }: ThreadPosition, { regions }: StepScope): boolean {
  const innermost = regions.findLast(({ kind }) => kind === 'try');
  return waits && (!innermost || scope.regions.includes(innermost));
}
