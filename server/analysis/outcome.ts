import type { Expr } from '../../language/net/expression.js';
import type { Net } from '../../language/net/net.js';
import type { Run, Step } from '../../language/net/run.js';
import type { Budget, Limit } from './budget.js';

/** A proof that a net is unsound. Its run replays, from the start, on the net that was analysed. */
export type Fault =
  /** The run ends in a state that is not final and in which nothing can fire. */
  | { readonly kind: 'deadlock'; readonly run: Run }
  /** The run ends where `place`, an end, holds what is no part of its bag, so that no final state can follow. */
  | { readonly kind: 'overfull-end'; readonly run: Run; readonly place: string }
  /** No final state can follow the run, and from its end `loop` can be fired for ever. */
  | { readonly kind: 'livelock'; readonly run: Run; readonly loop: readonly string[] }
  /** The steps from index `loopStart` on can be repeated for ever, and each round leaves more in `place`. */
  | { readonly kind: 'unbounded'; readonly run: Run; readonly loopStart: number; readonly place: string }
  /** After the run `step` could fire, but breaks `requires`, a range, or the match of `by` and the role tokens taken. */
  | { readonly kind: 'unmet-requirement' | 'out-of-range' | 'wrong-performer'; readonly run: Run; readonly step: Step };

/**
 * What an analysis proved. `dead` is given only for a net without any other fault: from each of its states a final
 * one can be reached, and these are all its transitions that are not optional and never fire.
 */
export type Outcome =
  | { readonly kind: 'sound' }
  | { readonly kind: 'fault'; readonly fault: Fault }
  | { readonly kind: 'dead'; readonly transitions: readonly string[] }
  | { readonly kind: 'unknown'; readonly reason: Undecided };

/** The outcome of a net without a fault, in which these transitions must fire and never do. */
export function soundUnlessDead(transitions: readonly string[]): Outcome {
  return transitions.length > 0 ? { kind: 'dead', transitions } : { kind: 'sound' };
}

export type Undecided =
  | { readonly kind: Limit | 'token-count' }
  /**
   * A condition or written value that multiplies data or orders strings (`nonlinear`), that gave too many values
   * (`diverges`), that the solver gave up on (`unsolved`), or that guards a step which may or may not fire (`unwitnessed`).
   */
  | {
      readonly kind: 'nonlinear' | 'diverges' | 'unsolved' | 'unwitnessed';
      readonly transition: string;
      readonly expr: Expr;
    };

/** Decides a workflow net, taking each call as one step. It may throw LimitReached. */
export type Decide = (net: Net, budget: Budget) => Outcome;
