import type { DataType } from '../net.js';
import { perNet } from '../per-net.js';
import { compareValues, exact, isExact, type Value } from '../value.js';
import { binary, datum, literal, not, type Expr } from '../expression.js';

/** By name, for the data that have one. */
export const typesOf = perNet(
  (net): ReadonlyMap<string, DataType> => new Map(net.data.flatMap(({ name, type }) => (type ? [[name, type]] : []))),
);

export function isOfType(value: Value, type: DataType): boolean {
  switch (type.kind) {
    case 'bool':
      return typeof value === 'boolean';
    case 'string':
      return typeof value === 'string';
    case 'enum':
      return typeof value === 'string' && type.literals.includes(value);
    case 'real':
      return isExact(value);
    case 'int':
      if (!isExact(value) || value.exact.includes('/')) return false;
      return !type.range || (compareValues(type.range.min, value) <= 0 && compareValues(value, type.range.max) <= 0);
  }
}

/** What a datum holds where its value does not matter. */
export function plainValue(type: DataType): Value {
  switch (type.kind) {
    case 'bool':
      return false;
    case 'string':
      return '';
    case 'enum':
      return type.literals[0];
    case 'real':
      return exact(0);
    case 'int':
      return type.range && !isOfType(exact(0), type) ? type.range.min : exact(0);
  }
}

export function hasRange(type: DataType | undefined): boolean {
  return type?.kind === 'int' && type.range !== undefined;
}

/** The two conditions that a value lies in the type's range. None if it has no range. */
export function inRange(value: Expr, type: DataType | undefined): Expr[] {
  if (type?.kind !== 'int' || !type.range) return [];
  return [binary('>=', value, literal(type.range.min)), binary('<=', value, literal(type.range.max))];
}

/** The value as it is written where one of this type is meant. */
export function constantOfType(value: Value, type: DataType | undefined): Expr {
  return type?.kind === 'enum' && typeof value === 'string' ? { kind: 'symbol', name: value } : literal(value);
}

/** The condition that a datum has a value. */
export function hasValue(name: string, type: DataType | undefined, value: Value): Expr {
  if (typeof value === 'boolean') return value ? datum(name) : not(datum(name));
  return binary('==', datum(name), constantOfType(value, type));
}

/** Whether the expression has a truth value. */
export function isCondition(expr: Expr, types: ReadonlyMap<string, DataType>): boolean {
  if (expr.kind === 'datum') return types.get(expr.name)?.kind === 'bool';
  if (expr.kind === 'binary') return !['+', '-', '*'].includes(expr.operator);
  return expr.kind === 'not' || (expr.kind === 'literal' && typeof expr.value === 'boolean');
}

/** How many values the type has. */
export function sizeOfType(type: DataType): number {
  if (type.kind === 'bool') return 2;
  if (type.kind === 'enum') return type.literals.length;
  if (type.kind !== 'int' || !type.range) return Infinity;
  return Number(BigInt(type.range.max.exact) - BigInt(type.range.min.exact)) + 1;
}

/** For a finite type. */
export function valuesOfType(type: DataType): readonly Value[] {
  if (type.kind === 'enum') return type.literals;
  if (type.kind !== 'int' || !type.range) return [false, true];
  const min = BigInt(type.range.min.exact);
  return Array.from({ length: sizeOfType(type) }, (_, offset) => ({ exact: `${min + BigInt(offset)}` }));
}
