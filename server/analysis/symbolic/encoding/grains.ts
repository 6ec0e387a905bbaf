import type { Expr } from '../../../../language/net/expression.js';
import type { Net } from '../../../../language/net/net.js';
import { fraction, isExact } from '../../../../language/net/value.js';
import { gcd } from '../arithmetic/linear.js';

const MOST_ROUNDS = 8;

/**
 * The numbers that are always a multiple of `1 / grain`, with their grains: the ints, and the reals that start at a
 * literal and only ever get sums of such numbers. As integers they can be counted up to, which reals cannot.
 */
export function grainsOf(net: Net): Map<string, bigint> {
  const grains = new Map<string, bigint>();
  const reals = new Set<string>();
  for (const { name, type, initial } of net.data) {
    if (type?.kind === 'int') grains.set(name, 1n);
    if (type?.kind !== 'real' || !isExact(initial)) continue;
    grains.set(name, fraction(initial).d);
    reals.add(name);
  }
  const writes = net.transitions.flatMap((transition) => transition.writes).filter(({ datum }) => reals.has(datum));
  for (let round = 0, changed = true; changed; round++) {
    changed = false;
    for (const { datum, value } of writes) {
      const [own, needed] = [grains.get(datum), value && grainOf(value, grains)];
      if (!own || (needed && own % needed === 0n)) continue;
      changed = true;
      if (needed && round < MOST_ROUNDS) grains.set(datum, lcm(own, needed));
      else grains.delete(datum);
    }
  }
  return grains;
}

const lcm = (a: bigint, b: bigint): bigint => (a * b) / gcd(a, b);

function grainOf(expr: Expr, grains: ReadonlyMap<string, bigint>): bigint | undefined {
  if (expr.kind === 'literal') return isExact(expr.value) ? fraction(expr.value).d : undefined;
  if (expr.kind === 'datum') return grains.get(expr.name);
  if (expr.kind === 'negate') return grainOf(expr.operand, grains);
  if (expr.kind !== 'binary') return undefined;
  const [left, right] = [grainOf(expr.left, grains), grainOf(expr.right, grains)];
  // A product of two data is beyond linear arithmetic anyway, and its grain would grow too fast to compute.
  const grain = left && right && (expr.operator === '*' ? left * right : lcm(left, right));
  return grain && grain < 10n ** 18n ? grain : undefined;
}
