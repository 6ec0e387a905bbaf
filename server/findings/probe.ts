import { ONE_TOKEN } from '../../language/net/bag.js';
import { dataIn, not, type Expr } from '../../language/net/expression.js';
import { makeArc, makeNet, makePlace, makeTransition, type Net, type Transition } from '../../language/net/net.js';
import type { Assignment, Run } from '../../language/net/run.js';
import type { Budget } from '../analysis/budget.js';
import type { Decide } from '../analysis/outcome.js';

/** A name that the net does not use. */
export function freshName(net: Net, wish: string): string {
  const isTaken = (name: string): boolean =>
    [net.places, net.transitions, net.data].some((list) => list.some((element) => element.name === name));
  let name = wish;
  while (isTaken(name)) name += "'";
  return name;
}

/**
 * A run to a state in which `probe` could fire and `goal` holds. The probe claims the opposite, so that the checker
 * finds the run as it finds any broken claim. Another fault of the net may hide it.
 */
export function runEnabling(net: Net, probe: Transition, goal: Expr, decide: Decide, budget: Budget): Run | undefined {
  const { name } = probe;
  const others = net.transitions.filter((transition) => transition.name !== name);
  const outcome = decide({ ...net, transitions: [...others, { ...probe, requires: [not(goal)] }] }, budget);
  if (outcome.kind !== 'fault') return undefined;
  const { fault } = outcome;
  if (fault.kind === 'unmet-requirement' && fault.step.transition === name) return fault.run;
  const first = fault.run.steps.findIndex(({ transition }) => transition === name);
  return first >= 0 && goal.kind === 'literal' ? { ...fault.run, steps: fault.run.steps.slice(0, first) } : undefined;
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
