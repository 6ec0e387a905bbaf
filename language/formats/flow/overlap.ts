import { dataIn, holds, type Expr } from '../../net/expression.js';
import { Domains } from '../../net/firing/domains.js';
import { product } from '../../net/firing/product.js';
import { ONE_TOKEN } from '../../net/bag.js';
import { makeArc, makeNet, makeTransition, type DataType } from '../../net/net.js';

const MOST_COMBINATIONS = 512;

/** False only if no values make the condition true. It keeps needless clauses out of the net. */
export function mayHold(condition: Expr, typeOf: (datum: string) => DataType | undefined): boolean {
  const data = dataIn(condition).map((name) => ({ name, type: typeOf(name) }));
  const transitions = [makeTransition('test', { in: [makeArc('place', ONE_TOKEN, condition)] })];
  const domains = new Domains(makeNet('test', { data, transitions }));
  const values = data.map(({ name, type }) => (type ? domains.values(name, type) : []));
  if (domains.inexact || values.reduce((count, { length }) => count * length, 1) > MOST_COMBINATIONS) return true;
  for (const picked of product(values)) {
    const value = (datum: string): (typeof picked)[number] => picked[data.findIndex(({ name }) => name === datum)];
    if (holds(condition, { value, actor: () => undefined })) return true;
  }
  return false;
}
