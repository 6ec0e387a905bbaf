// The condition of the way that a choice lacks, written as its author would.
import { allOf, anyOf, binary, dataIn, holds, not, type Expr } from '../../../language/net/expression.js';
import type { Arc, Net } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import { sameData } from '../../../language/net/sharing.js';
import { onValues, samplesFor } from './coverage.js';

type Conjunction = readonly Expr[];

/** The values that none of the ways takes. Nothing if one of them takes all. */
export function remainingValues(net: Net, ways: readonly Arc[]): Expr | undefined {
  const conditions = ways.map(({ when }) => onValues(when));
  if (ways.length === 0 || conditions.some((parts) => parts.flatMap(dataIn).length === 0)) return undefined;
  const samples = samplesFor(net, conditions.flat());
  const canHold = (parts: Conjunction): boolean =>
    samples.length === 0 || samples.some((sample) => holds(allOf(parts), sample));
  const rest = complementOf(net, conditions).filter(canHold);
  return rest.length > 0 ? anyOf(rest.map(allOf)) : undefined;
}

/** Splits by a part that all conditions decide, so that `a and b` and `not a` leave `a and not b`. */
function complementOf(net: Net, conditions: readonly Conjunction[]): Conjunction[] {
  if (conditions.length === 0) return [[]];
  if (conditions.some((parts) => parts.length === 0)) return [];
  const having = (wanted: Expr): Conjunction[] =>
    conditions
      .filter((parts) => parts.some((part) => sameData(part, wanted)))
      .map((parts) => parts.filter((part) => !sameData(part, wanted)));
  const split = conditions[0].find((part) => having(part).length + having(not(part)).length === conditions.length);
  if (!split) return [noneOf(net, conditions.map(allOf))];
  return [split, not(split)].flatMap((part) => complementOf(net, having(part)).map((rest) => [part, ...rest]));
}

/** That none of the conditions holds, as a conjunction. */
function noneOf(net: Net, conditions: readonly Expr[]): Expr[] {
  const rest = [...new Map(conditions.map((condition) => [printExpr(condition), not(condition)])).values()];
  const only = onlyNumberLeft(rest) ?? onlyLiteralLeft(net, rest);
  return only ? [only] : rest;
}

/** `x <= n and x >= n` is `x == n`. */
function onlyNumberLeft([a, b, ...others]: readonly Expr[]): Expr | undefined {
  if (others.length > 0 || a?.kind !== 'binary' || !(a.operator === '<=' || a.operator === '>=')) return undefined;
  const opposite = binary(a.operator === '<=' ? '>=' : '<=', a.left, a.right);
  return sameData(b, opposite) ? binary('==', a.left, a.right) : undefined;
}

/** `x != a and x != b` is `x == c`, where the enumeration has no others. */
function onlyLiteralLeft(net: Net, parts: readonly Expr[]): Expr | undefined {
  const [first] = parts;
  if (first?.kind !== 'binary' || first.left.kind !== 'datum') return undefined;
  const tested = first.left;
  const type = net.data.find(({ name }) => name === tested.name)?.type;
  if (type?.kind !== 'enum') return undefined;
  const isExcluded = (value: string): boolean =>
    parts.some((part) => sameData(part, binary('!=', tested, { kind: 'symbol', name: value })));
  const left = type.literals.filter((value) => !isExcluded(value));
  const isAll = left.length === 1 && parts.length === type.literals.length - 1;
  return isAll ? binary('==', tested, { kind: 'symbol', name: left[0] }) : undefined;
}
