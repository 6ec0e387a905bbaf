// Whether, and with which values, a step can fire.
import { lookUp } from '../../../language/net/collections.js';
import { allOf, anyOf, holds, not, type Expr } from '../../../language/net/expression.js';
import { replay } from '../../../language/net/firing/case.js';
import { environmentOf } from '../../../language/net/firing/data-step.js';
import { hasValue, typesOf } from '../../../language/net/firing/types.js';
import { freshName } from '../../../language/net/graph.js';
import type { Net, Transition } from '../../../language/net/net.js';
import type { Run, Step } from '../../../language/net/run.js';
import { Analyser } from '../analyser.js';
import type { Budget } from '../budget.js';
import { Meter, TooMuchWork } from '../meter.js';
import type { Decide, Undecided } from '../outcome.js';
import { asProbe, searchPlainly, withGuard, withoutRequires } from '../probes.js';
import { setsEnabling } from './sets.js';

const MOST_RUNS = 64;
const TICKS = { least: 300_000, perTransition: 2000 };

/** Why it is not known: a search gave up, or the values are too many to gather. */
export type WhyUnknown = Undecided | { readonly kind: 'values' };

/** With neither `run` nor `whyUnknown`, the step can never fire. */
export interface EnablingRun {
  readonly run?: Run;
  readonly step?: Step;
  readonly whyUnknown?: WhyUnknown;
}

export interface Values {
  /** Each holds only for values that occur. Without `whyUnknown`, they cover all of those. */
  readonly conditions: readonly Expr[];
  readonly whyUnknown?: WhyUnknown;
}

/** A run after which the transition could fire. It is added to the net as a probe, whose firing is a fault. */
export function findEnablingRun(net: Net, transition: Transition, decide: Decide, budget: Budget): EnablingRun {
  const probe = asProbe(transition, freshName(net, transition.name));
  const probed = { ...net, transitions: [...withoutRequires(net), probe] };
  const outcome = decide(probed, budget);
  if (outcome.kind === 'unknown') {
    const { reason } = outcome;
    return {
      whyUnknown:
        'expr' in reason && reason.transition === probe.name ? { ...reason, transition: transition.name } : reason,
    };
  }
  if (outcome.kind !== 'fault') return {};
  const { fault } = outcome;
  if ('step' in fault && fault.step.transition === probe.name) return { run: fault.run, step: fault.step };

  const { found, complete } = searchPlainly(probed, (name) => name === probe.name, budget);
  if (found) return { run: found.run, step: replay(probed, found.run).steps(probe.name, 1).at(0) };
  return complete ? {} : { whyUnknown: { kind: 'values' } };
}

/**
 * The values of some data with which the transition could fire if it were added to the net. It gives up after
 * `mostSingles` runs that each yield only one combination of values.
 */
export function valuesEnabling(
  whole: Net,
  transition: Transition,
  data: readonly string[],
  budget: Budget,
  mostSingles = MOST_RUNS,
): Values {
  const net = { ...whole, transitions: withoutRequires(whole) };
  const probe = asProbe(transition, freshName(net, transition.name));
  const all = setsEnabling(net, probe, data, budget);
  if (all === 'inexpressible') return { conditions: [], whyUnknown: { kind: 'values' } };
  if (all) return { conditions: all };

  // The full check, with its reductions, is asked for a run to values that are not yet known, until there is none.
  const conditions: Expr[] = [];
  const { decide } = new Analyser();
  const metered = new Meter(budget, TICKS.least + TICKS.perTransition * net.transitions.length);
  try {
    for (let [runs, singles] = [0, 0]; runs < MOST_RUNS; runs++) {
      const { run, whyUnknown } = findEnablingRun(net, withGuard(transition, not(anyOf(conditions))), decide, metered);
      if (!run) return { conditions, whyUnknown };
      const state = replay(net, run);
      const like = setsEnabling(net, probe, data, metered, run) ?? [];
      if (like === 'inexpressible') break;
      const point = allOf(data.map((name) => hasValue(name, lookUp(typesOf(net), name), state.value(name))));
      const isFound = like.some((condition) => holds(condition, environmentOf(state, undefined)));
      if (!isFound && ++singles > mostSingles) break;
      conditions.push(...(isFound ? like : [point]));
    }
  } catch (error) {
    if (!(error instanceof TooMuchWork)) throw error;
  }
  return { conditions, whyUnknown: { kind: 'values' } };
}
