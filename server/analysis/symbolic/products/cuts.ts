import Fraction from 'fraction.js';
import { distinctBy, lookUp } from '../../../../language/net/collections.js';
import { isComparison, partsOf, type Expr } from '../../../../language/net/expression.js';
import { sizeOfType, typesOf, valuesOfType } from '../../../../language/net/firing/types.js';
import { conditionsOf, type Net } from '../../../../language/net/net.js';
import { fraction, isExact } from '../../../../language/net/value.js';
import { addIntervals, around, intervalOfType, multiplyIntervals, pointAt } from './intervals.js';
import type { Cut, Interval } from './intervals.js';
import type { Detail } from './laws.js';

const FEW_VALUES = 8;
const MOST_CUTS = 12;

/** Where it may pay to tell a number's values apart: at zero, and at what it is compared with or given. */
export function cutsOf(net: Net, datum: string, detail: Detail): Cut[] {
  const type = lookUp(typesOf(net), datum);
  if (sizeOfType(type) <= FEW_VALUES) {
    return valuesOfType(type).flatMap((value) => (isExact(value) ? around(fraction(value)) : []));
  }
  const compared = net.transitions
    .flatMap(conditionsOf)
    .flatMap(partsOf)
    .flatMap((part) => cutsBy(net, part, datum));
  const written = net.transitions
    .flatMap(({ writes }) => writes)
    .flatMap((write) => (write.datum === datum && write.value ? atEnds(intervalOf(net, write.value)) : []));
  const initial = net.data.flatMap((each) =>
    each.name === datum && isExact(each.initial) ? around(fraction(each.initial)) : [],
  );
  // A case can often choose a small factor, which makes the product known. Planes are too costly for so many cells.
  const small = detail === 'planes' ? [] : [intervalOfType(type).low?.at ?? new Fraction(1), new Fraction(1)];
  const plain = [new Fraction(0), ...small].flatMap(around);
  const cuts = [...plain, ...compared, ...written, ...initial];
  return distinctBy(cuts, ({ side, at }) => `${side} ${at.toFraction()}`).slice(0, MOST_CUTS);
}

function cutsBy(net: Net, part: Expr, datum: string): Cut[] {
  if (part.kind !== 'binary' || !isComparison(part.operator)) return [];
  const { operator, left, right } = part;
  return [left, right].flatMap((side, index): Cut[] => {
    if (side.kind !== 'datum' || side.name !== datum) return [];
    const cuts = atEnds(intervalOf(net, index === 0 ? right : left));
    if (operator === '==' || operator === '!=') return cuts;
    const isAbove = (operator === '<=' || operator === '>') === (index === 0);
    return cuts.map(({ at }) => ({ at, side: isAbove ? 'above' : 'below' }));
  });
}

function atEnds({ low, high }: Interval): Cut[] {
  return [
    ...(low ? [{ at: low.at, side: 'below' } as const] : []),
    ...(high ? [{ at: high.at, side: 'above' } as const] : []),
  ];
}

/** By the types alone. */
function intervalOf(net: Net, expr: Expr): Interval {
  const negated = (operand: Expr): Interval => multiplyIntervals(pointAt(new Fraction(-1)), intervalOf(net, operand));
  if (expr.kind === 'literal' && isExact(expr.value)) return pointAt(fraction(expr.value));
  if (expr.kind === 'datum') return intervalOfType(lookUp(typesOf(net), expr.name));
  if (expr.kind === 'negate') return negated(expr.operand);
  if (expr.kind !== 'binary') return {};
  const left = intervalOf(net, expr.left);
  if (expr.operator === '-') return addIntervals(left, negated(expr.right));
  return (expr.operator === '*' ? multiplyIntervals : addIntervals)(left, intervalOf(net, expr.right));
}
