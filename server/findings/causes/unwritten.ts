// A condition that is false because a write was forgotten.
import { conjunctsOf, dataIn, holds, namesActor, type Expr } from '../../../language/net/expression.js';
import { Case } from '../../../language/net/firing/case.js';
import { environmentOf } from '../../../language/net/firing/data-step.js';
import type { Net, Transition } from '../../../language/net/net.js';
import { stepsBefore } from '../paths.js';
import { sayList, sayName } from '../wording.js';
import { neverWritten, sayValuesOf } from './conditions.js';

/** Data that nothing writes, and whose first values alone make a condition false. */
export function keptFalseBy(net: Net, condition: Expr): string[] {
  const constant = neverWritten(net, dataIn(condition));
  return falseAtFirst(net, condition, (datum) => constant.includes(datum));
}

/** The same for data that is written, but by no step on a way to this one. */
export function writtenTooLate(net: Net, step: Transition, condition: Expr): string[] {
  const earlier = new Set(stepsBefore(net, step));
  for (const transition of earlier) for (const giver of stepsBefore(net, transition)) earlier.add(giver);
  const written = new Set([...earlier].flatMap(({ writes }) => writes.map(({ datum }) => datum)));
  const hasFirstValue = (datum: string): boolean =>
    net.data.some(({ name, initial }) => name === datum && initial !== undefined);
  return falseAtFirst(net, condition, (datum) => hasFirstValue(datum) && !written.has(datum));
}

function falseAtFirst(net: Net, condition: Expr, keepsValue: (datum: string) => boolean): string[] {
  const fixed = conjunctsOf(condition).filter((part) => !namesActor(part) && dataIn(part).every(keepsValue));
  if (fixed.length === 0) return [];
  const environment = environmentOf(new Case(net), undefined);
  return [...new Set(fixed.filter((part) => !holds(part, environment)).flatMap(dataIn))];
}

/** `nothing writes paid in this process, so paid = false throughout`. */
export function sayUnwritten(net: Net, data: readonly string[]): string {
  const values = sayValuesOf({ state: new Case(net) }, data);
  return `nothing writes ${sayList(data.map(sayName), 'or')} in this process, so ${values} throughout`;
}
