import Fraction from 'fraction.js';
import type { DataType } from '../net.js';
import { freeName } from '../unique-names.js';
import { compareValues, exact, fraction, isExact, type Value } from '../value.js';
import { isOfType, plainValue } from './types.js';

/** A condition tells the values on one side of `at` from `at` itself. An equality makes a cut on both sides. */
export interface Cut {
  readonly at: Value;
  readonly side: 'below' | 'above';
}

/** The values between two cuts that follow each other. Without a cut it goes on for ever. */
type Interval = readonly [low: Cut | undefined, high: Cut | undefined];

/** One value of the type from each interval that the cuts leave, next to a cut where that can be. */
export function representatives(type: DataType, cuts: readonly Cut[]): Value[] {
  if (cuts.length === 0) return [plainValue(type)];
  if (type.kind === 'enum') {
    const named = new Set(cuts.map(({ at }) => at));
    const other = type.literals.find((literal) => !named.has(literal));
    return type.literals.filter((literal) => named.has(literal) || literal === other);
  }
  const sorted = cuts.toSorted((a, b) => compareValues(a.at, b.at) || b.side.localeCompare(a.side));
  return [...sorted, undefined].flatMap((high, index) => {
    const interval: Interval = [sorted[index - 1], high];
    const candidates = type.kind === 'string' ? stringsNear(interval) : numbersNear(interval, type);
    return candidates.find((value) => isOfType(value, type) && isWithin(value, interval)) ?? [];
  });
}

/** For strings that are only tested for equality: those named, and one that is none of them. */
export function stringsAndAnother(cuts: readonly Cut[]): Value[] {
  const named = new Set(cuts.map(({ at }) => at));
  return [...named, freeName('other', (name) => named.has(name), ' ')];
}

function isWithin(value: Value, [low, high]: Interval): boolean {
  const isPast = ({ at, side }: Cut): boolean => compareValues(value, at) >= (side === 'below' ? 0 : 1);
  return (!low || isPast(low)) && !(high && isPast(high));
}

/** The last is the least string after the lower cut, so the interval is empty if none of these is in it. */
function stringsNear([low, high]: Interval): Value[] {
  const from = typeof low?.at === 'string' ? low.at : '';
  return [...(low ? [from] : []), high?.at ?? from, `${from}a`, `${from}0`, from, `${from} `, `${from}\0`];
}

function numbersNear([low, high]: Interval, type: DataType): Value[] {
  const [from, to] = [low?.at, high?.at].map((at) => (isExact(at) ? fraction(at) : undefined));
  const near: Fraction[] = [];
  for (const bound of [from, to]) if (bound && isDecimal(bound)) near.push(bound);
  if (from) near.push(from.ceil(), from.floor().add(1));
  if (to) near.push(to.floor(), to.ceil().sub(1));
  if (type.kind === 'int') return [...near.map(exact), ...(type.range ? [type.range.min, type.range.max] : [])];
  if (from && to) near.push(from.equals(to) ? from : shortestDecimalBetween(from, to));
  return near.map(exact);
}

function isDecimal({ d }: Fraction): boolean {
  return 10n ** BigInt(d.toString(2).length) % d === 0n;
}

function shortestDecimalBetween(from: Fraction, to: Fraction): Fraction {
  const middle = from.add(to).div(2);
  for (let scale = 10n; ; scale *= 10n) {
    const rounded = middle.mul(new Fraction(scale)).round().div(new Fraction(scale));
    if (rounded.gt(from) && rounded.lt(to)) return rounded;
  }
}
