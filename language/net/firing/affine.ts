import Fraction from 'fraction.js';
import type { Expr } from '../expression.js';
import { fraction, isExact } from '../value.js';

type Variable = Extract<Expr, { kind: 'datum' }>;

/** `slope * variable + offset`. A constant has no variable. */
interface Affine {
  readonly variable?: Variable;
  readonly slope: Fraction;
  readonly offset: Fraction;
}

const ZERO = new Fraction(0);
const ONE = new Fraction(1);

/** Nothing if the expression is not a number, is not linear, or has two variables (`x` and `old(x)` are two). */
export function affineOf(expr: Expr): Affine | undefined {
  if (expr.kind === 'literal') return isExact(expr.value) ? { slope: ZERO, offset: fraction(expr.value) } : undefined;
  if (expr.kind === 'datum') return { variable: expr, slope: ONE, offset: ZERO };
  if (expr.kind === 'negate') {
    const operand = affineOf(expr.operand);
    return operand && scaled(operand, ONE.neg());
  }
  if (expr.kind !== 'binary') return undefined;
  const [left, right] = [affineOf(expr.left), affineOf(expr.right)];
  if (!left || !right) return undefined;
  if (expr.operator === '+') return sum(left, right);
  if (expr.operator === '-') return sum(left, scaled(right, ONE.neg()));
  if (expr.operator !== '*' || (left.variable && right.variable)) return undefined;
  return left.variable ? scaled(left, right.offset) : scaled(right, left.offset);
}

function scaled({ variable, slope, offset }: Affine, factor: Fraction): Affine {
  return { variable, slope: slope.mul(factor), offset: offset.mul(factor) };
}

function sum(a: Affine, b: Affine): Affine | undefined {
  if (a.variable && b.variable && (a.variable.name !== b.variable.name || a.variable.old !== b.variable.old)) {
    return undefined;
  }
  return { variable: a.variable ?? b.variable, slope: a.slope.add(b.slope), offset: a.offset.add(b.offset) };
}
