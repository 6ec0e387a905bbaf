import { ONE_TOKEN } from '../../language/net/bag.js';
import { allOf, dataIn, not, type Expr } from '../../language/net/expression.js';
import { makeArc, makeNet, makePlace, makeTransition, type Net, type Transition } from '../../language/net/net.js';
import type { Assignment, Run } from '../../language/net/run.js';
import type { Budget } from '../analysis/budget.js';
import type { Decide } from '../analysis/outcome.js';
import { searchPlainly } from '../analysis/probes.js';

/**
 * A run to a state in which `probe` could fire and `goal` holds. The probe is given `requires not goal`, so that the
 * checker finds the run as an unmet requirement.
 */
export function runEnabling(net: Net, probe: Transition, goal: Expr, decide: Decide, budget: Budget): Run | undefined {
  const others = net.transitions.filter(({ name }) => name !== probe.name);
  const outcome = decide({ ...net, transitions: [...others, { ...probe, requires: [not(goal)] }] }, budget);
  if (outcome.kind !== 'fault') return undefined;
  const { fault } = outcome;
  if (fault.kind === 'unmet-requirement' && fault.step.transition === probe.name) return fault.run;

  const guarded = probe.in.map((arc) => ({ ...arc, when: arc.when ? allOf([arc.when, goal]) : goal }));
  const watched = { ...net, transitions: [...others, { ...probe, in: guarded }] };
  return searchPlainly(watched, (name) => name === probe.name, budget).found?.run;
}

/** Values of their types for which a condition on data alone holds. */
export function valuesWhere(
  net: Net,
  condition: Expr,
  decide: Decide,
  budget: Budget,
): readonly Assignment[] | undefined {
  const names = dataIn(condition);
  const data = net.data.filter(({ name }) => names.includes(name)).map(({ name, type }) => ({ name, type }));
  const places = [makePlace('start', 'start'), makePlace('end', 'end')];
  const probe = makeTransition('probe', { in: [makeArc('start', ONE_TOKEN)], out: [makeArc('end', ONE_TOKEN)] });
  return runEnabling(makeNet('probe', { data, places }), probe, condition, decide, budget)?.initial;
}
