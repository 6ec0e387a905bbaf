import { ONE_TOKEN } from '../../net/bag.js';
import { allOf, dataIn, holds, pinnedBy, type Expr } from '../../net/expression.js';
import { Domains } from '../../net/firing/domains.js';
import { product } from '../../net/firing/product.js';
import { makeArc, makeNet, makeTransition, type DataType } from '../../net/net.js';
import { sameValue, type Value } from '../../net/value.js';

const MOST_COMBINATIONS = 512;

export type TypeOf = (datum: string) => DataType | undefined;

/** False only if no values make the condition true. It keeps needless clauses out of the net. */
export function mayHold(condition: Expr, typeOf: TypeOf): boolean {
  const data = dataIn(condition).map((name) => ({ name, type: typeOf(name) }));
  const transitions = [makeTransition('test', { in: [makeArc('place', ONE_TOKEN, condition)] })];
  const domains = new Domains(makeNet('test', { data, transitions }));
  const values = data.map(({ name, type }) => (type ? domains.values(name, type) : []));
  if (domains.inexact || values.reduce((count, { length }) => count * length, 1) > MOST_COMBINATIONS) return true;
  for (const picked of product(values)) {
    const value = (datum: string): Value => picked[data.findIndex(({ name }) => name === datum)];
    if (holds(condition, { value, actor: () => undefined })) return true;
  }
  return false;
}

/** Most wide choices compare one datum with one constant after another, which needs no search. */
export function mayOverlap(a: Expr, b: Expr, typeOf: TypeOf): boolean {
  const [x, y] = [pinnedBy(a), pinnedBy(b)];
  return x && x[0] === y?.[0] ? sameValue(x[1], y[1]) : mayHold(allOf([a, b]), typeOf);
}
