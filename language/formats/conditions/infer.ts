import { dataIn, isComparison, partsOf, type Expr } from '../../net/expression.js';
import type { DataType } from '../../net/net.js';
import { BOOL, isNumeric, typeOfValue } from './typing.js';

const INT: DataType = { kind: 'int' };

/**
 * Types for the names in parsed conditions that `declared` has none for, from how they are used. A number is whole
 * unless it meets a fraction. Where uses disagree the first wins, and `typeCondition` refuses the others.
 */
export function inferTypes(
  conditions: readonly Expr[],
  declared: (spelled: string) => DataType | undefined = () => undefined,
): Map<string, DataType> {
  const types = new Map<string, DataType>();
  let changed: boolean;
  const expect = (expr: Expr, type: DataType | undefined): void => {
    if (!type || expr.kind !== 'datum' || declared(expr.name)) return;
    const known = types.get(expr.name);
    if (known && !(known.kind === 'int' && type.kind === 'real')) return;
    types.set(expr.name, type.kind === 'int' ? INT : type);
    changed = true;
  };
  const typeOf = (expr: Expr): DataType | undefined => {
    if (expr.kind === 'literal') return typeOfValue(expr.value);
    if (expr.kind === 'datum') return declared(expr.name) ?? types.get(expr.name);
    const arithmetic = expr.kind === 'negate' || (expr.kind === 'binary' && '+-*'.includes(expr.operator));
    if (!arithmetic) return BOOL;
    const leaves = partsOf(expr).filter(({ kind }) => kind === 'literal' || kind === 'datum');
    return leaves.map(typeOf).find((type) => type?.kind === 'real') ?? INT;
  };
  const constrain = (part: Expr): void => {
    if (part.kind === 'not' || part.kind === 'negate') expect(part.operand, typeOf(part));
    if (part.kind !== 'binary') return;
    const { operator, left, right } = part;
    if (!isComparison(operator)) return [left, right].forEach((side) => expect(side, typeOf(part)));
    for (const [side, other] of [
      [left, right],
      [right, left],
    ]) {
      const type = typeOf(other);
      for (const leaf of type && isNumeric(type) ? partsOf(side) : [side]) expect(leaf, type);
    }
  };
  const parts = conditions.flatMap(partsOf);
  for (const condition of conditions) expect(condition, BOOL);
  for (changed = true; changed; parts.reverse()) {
    changed = false;
    parts.forEach(constrain);
  }
  // What is left is only ever compared with its like.
  for (const name of conditions.flatMap(dataIn)) expect({ kind: 'datum', name }, types.get(name) ?? INT);
  return types;
}
