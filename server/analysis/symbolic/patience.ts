import { dataIn, type Expr } from '../../../language/net/expression.js';
import { expressionsOf, type Transition } from '../../../language/net/net.js';
import type { Undecided } from '../outcome.js';
import type { Edge, Space } from './space.js';

/** A search that has come back to a marking this often, each time with new values, may be going on for ever. */
export const SUSPECT_LAPS = 2;
/** Numbers that are multiplied in every lap get long, which the count of work does not see. */
const MOST_LAPS = 150;
/** In the solver's units of work. */
export const LITTLE_PATIENCE = 15_000;
export const MUCH_PATIENCE = 120_000;
/** What is too hard has cost much by then, so a few such tasks end a search. */
const MOST_DEBT = 1_000_000;
const WORK_OF_A_STATE = 10;

/** Bounds by counts what a search spends on work that may never end. Other work is bounded by the budget alone. */
export class Patience {
  constructor(
    private readonly space: Space,
    private left: number,
  ) {}

  allows(laps: number): boolean {
    return laps <= SUSPECT_LAPS || (this.left > 0 && laps < MOST_LAPS);
  }

  /** Whether so much was too hard that nothing more should be tried. */
  get isLost(): boolean {
    return this.left < -MOST_DEBT;
  }

  /** Does a task and tells whether that went through. A suspect task, and one that is too hard, use patience up. */
  tries(isSuspect: boolean, task: () => void): boolean {
    const { solver } = this.space;
    const before = solver.work;
    const done = solver.attempt(() => (task(), true)) ?? false;
    if (!done || (isSuspect && this.left > 0)) this.left -= solver.work - before + WORK_OF_A_STATE;
    return done;
  }
}

/** The expression in these steps, or else in the net, that is likeliest to have kept a search from ending. */
export function blame({ net, encoding }: Space, edges: readonly Edge[]): Undecided {
  const suspects = (transition: Transition): { transition: string; expr: Expr; guilt: number }[] => {
    const computed = new Map(transition.writes.map(({ datum, value }) => [value, datum]));
    return expressionsOf(transition).flatMap((expr) => {
      const [data, target] = [dataIn(expr), computed.get(expr)];
      if (target !== undefined && !encoding.data.has(target)) return [];
      const writes = target !== undefined || transition.ensures.includes(expr);
      const guilt =
        (writes && data.length > 0 ? 4 : 0) + (target && data.includes(target) ? 4 : 0) + Math.min(data.length, 2);
      return { transition: transition.name, expr, guilt };
    });
  };
  const near = [...new Set(edges.map(({ move }) => move.rule.transition))].flatMap(suspects);
  const [worst] = (near.length > 0 ? near : net.transitions.flatMap(suspects)).sort((a, b) => b.guilt - a.guilt);
  return worst ? { kind: 'diverges', transition: worst.transition, expr: worst.expr } : { kind: 'token-count' };
}
