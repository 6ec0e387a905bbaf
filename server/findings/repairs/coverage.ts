// How the conditions of a choice share out the values, judged at and beside their constants. It only ranks repairs.
import {
  allOf,
  conjunctsOf,
  dataIn,
  holds,
  namesActor,
  partsOf,
  type Environment,
  type Expr,
} from '../../../language/net/expression.js';
import { lookUp } from '../../../language/net/collections.js';
import type { Datum, Net } from '../../../language/net/net.js';
import { exact, fraction, isExact, type Exact, type Value } from '../../../language/net/value.js';

const MOST_SAMPLES = 500;

/** Without the tests of who does the task, which have no bearing on the values that it handles. */
export function onValues(when: Expr | undefined): Expr[] {
  return when ? conjunctsOf(when).filter((part) => !namesActor(part)) : [];
}

export function numbersIn(conditions: readonly Expr[]): Exact[] {
  return conditions
    .flatMap(partsOf)
    .flatMap((part) => (part.kind === 'literal' && isExact(part.value) ? part.value : []));
}

/** Values of the tested data that tell the conditions apart. None where there would be too many. */
export function samplesFor(net: Net, conditions: readonly Expr[]): Environment[] {
  const tested = new Set(conditions.flatMap(dataIn));
  let samples = [new Map<string, Value>()];
  for (const datum of net.data.filter(({ name }) => tested.has(name))) {
    const values = valuesOf(datum, conditions);
    if (samples.length * values.length > MOST_SAMPLES) return [];
    samples = samples.flatMap((sample) => values.map((value) => new Map(sample).set(datum.name, value)));
  }
  return samples.map((sample) => ({ value: (name) => lookUp(sample, name), actor: () => undefined }));
}

function valuesOf({ name, type }: Datum, conditions: readonly Expr[]): readonly Value[] {
  if (!type || type.kind === 'bool') return [false, true];
  if (type.kind === 'enum') return type.literals;
  const tests = conditions
    .flatMap(partsOf)
    .filter((part) => part.kind === 'binary' && !['and', 'or'].includes(part.operator) && dataIn(part).includes(name));
  if (type.kind === 'string')
    return ['', ...tests.flatMap(partsOf).flatMap((part) => (part.kind === 'literal' ? part.value : []))];
  const range = type.kind === 'int' ? type.range : undefined;
  const step = type.kind === 'int' ? '1' : '1/1000';
  const numbers = [range?.min ?? exact(0), ...numbersIn(tests)]
    .map(fraction)
    .flatMap((number) => [number.sub(step), number, number.add(step)])
    .map((number) => (type.kind === 'int' ? number.floor() : number))
    .filter((number) => !range || (number.gte(fraction(range.min)) && number.lte(fraction(range.max))));
  return [...new Set(numbers.map((number) => number.toFraction()))].map(exact);
}

export interface Coverage {
  readonly hasGap: boolean;
  readonly hasOverlap: boolean;
  /** The parts of conditions that are the same for all values. */
  readonly constantParts: number;
}

export function coverageOf(net: Net, ways: readonly (Expr | undefined)[]): Coverage {
  const conditions = ways.map((when) => allOf(onValues(when)));
  const samples = samplesFor(net, conditions);
  const counts = samples.map((sample) => conditions.filter((condition) => holds(condition, sample)).length);
  const isConstant = (part: Expr): boolean => new Set(samples.map((sample) => holds(part, sample))).size === 1;
  return {
    hasGap: counts.includes(0),
    hasOverlap: counts.some((count) => count > 1),
    constantParts: ways.flatMap(onValues).filter(isConstant).length,
  };
}
