import { compareValues, exact, fitsDouble, fraction, isExact, sameValue, type Value } from './value.js';

export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type Operator = 'or' | 'and' | Comparison | '+' | '-' | '*';

/** A well-typed expression whose names are resolved. */
export type Expr =
  | { readonly kind: 'literal'; readonly value: Value }
  /** An enum literal or a member of a role. Its value is its name. */
  | { readonly kind: 'symbol'; readonly name: string }
  | { readonly kind: 'datum'; readonly name: string; readonly old?: true }
  /** `actor`, or `actor(of)`. */
  | { readonly kind: 'actor'; readonly of?: string }
  | { readonly kind: 'not' | 'negate'; readonly operand: Expr }
  | { readonly kind: 'binary'; readonly operator: Operator; readonly left: Expr; readonly right: Expr };

export const TRUE: Expr = { kind: 'literal', value: true };
export const FALSE: Expr = { kind: 'literal', value: false };

export const literal = (value: Value): Expr => ({ kind: 'literal', value });
export const datum = (name: string): Expr => ({ kind: 'datum', name });
export const binary = (operator: Operator, left: Expr, right: Expr): Expr => ({
  kind: 'binary',
  operator,
  left,
  right,
});

/** By a comparison, the one that holds exactly where it does not. */
export const OPPOSITE: Readonly<Record<string, Comparison>> = {
  '==': '!=',
  '!=': '==',
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
};
/** For the four comparisons of order. */
export const OTHER_STRICTNESS: Readonly<Record<string, Comparison>> = { '<': '<=', '<=': '<', '>': '>=', '>=': '>' };

export function isComparison(operator: Operator): operator is Comparison {
  return operator in OPPOSITE;
}

export function not(condition: Expr): Expr {
  if (condition.kind === 'not') return condition.operand;
  if (condition.kind === 'literal') return literal(!condition.value);
  if (condition.kind === 'binary' && isComparison(condition.operator)) {
    return binary(OPPOSITE[condition.operator], condition.left, condition.right);
  }
  return { kind: 'not', operand: condition };
}

/** A longer chain is built as a balanced tree, so that recursive walks do not overflow the stack. */
const LONGEST_CHAIN = 64;

function joinWith(operator: 'and' | 'or', conditions: readonly Expr[]): Expr {
  if (conditions.length <= LONGEST_CHAIN) return conditions.reduce((left, right) => binary(operator, left, right));
  const half = conditions.length >> 1;
  return binary(operator, joinWith(operator, conditions.slice(0, half)), joinWith(operator, conditions.slice(half)));
}

export function allOf(conditions: readonly Expr[]): Expr {
  return conditions.length === 0 ? TRUE : joinWith('and', conditions);
}

export function anyOf(conditions: readonly Expr[]): Expr {
  return conditions.length === 0 ? FALSE : joinWith('or', conditions);
}

/** The expression and everything in it, outermost first. */
export function partsOf(expr: Expr): Expr[] {
  const parts = [expr];
  for (const part of parts) {
    if (part.kind === 'binary') parts.push(part.left, part.right);
    else if (part.kind === 'not' || part.kind === 'negate') parts.push(part.operand);
  }
  return parts;
}

export function dataIn(expr: Expr): string[] {
  return [...new Set(partsOf(expr).flatMap((part) => (part.kind === 'datum' ? [part.name] : [])))];
}

export function namesActor(expr: Expr): boolean {
  return partsOf(expr).some(({ kind }) => kind === 'actor');
}

export function conjunctsOf(condition: Expr): Expr[] {
  const conjuncts: Expr[] = [];
  const rest = [condition];
  for (let next = rest.pop(); next; next = rest.pop()) {
    if (next.kind === 'binary' && next.operator === 'and') rest.push(next.right, next.left);
    else conjuncts.push(next);
  }
  return conjuncts;
}

/** Rebuilds an expression from the leaves up. */
export function rewrite(expr: Expr, change: (part: Expr) => Expr): Expr {
  switch (expr.kind) {
    case 'binary':
      return change(binary(expr.operator, rewrite(expr.left, change), rewrite(expr.right, change)));
    case 'not':
    case 'negate':
      return change({ kind: expr.kind, operand: rewrite(expr.operand, change) });
    default:
      return change(expr);
  }
}

/** The datum and value of a condition that leaves the datum no other. */
export function pinnedBy(condition: Expr): [datum: string, value: Value] | undefined {
  if (condition.kind === 'datum') return [condition.name, true];
  if (condition.kind === 'not' && condition.operand.kind === 'datum') return [condition.operand.name, false];
  if (condition.kind !== 'binary' || condition.operator !== '==' || condition.left.kind !== 'datum') return undefined;
  const { left, right } = condition;
  if (right.kind === 'literal') return [left.name, right.value];
  return right.kind === 'symbol' ? [left.name, right.name] : undefined;
}

/** The expression with `old(x)` for each datum `x`. */
export function asOld(expr: Expr): Expr {
  return rewrite(expr, (part) => (part.kind === 'datum' ? { ...part, old: true } : part));
}

export interface Environment {
  value(datum: string, old: boolean): Value;
  /** Who performs this step, or who last performed `of`: nobody before it has run. */
  actor(of: string | undefined): string | undefined;
}

export function holds(condition: Expr | undefined, environment: Environment): boolean {
  return condition === undefined || evaluate(condition, environment) === true;
}

/** `undefined` is the actor of a transition that has not run. It equals nobody, not even itself. */
export function evaluate(expr: Expr, environment: Environment): Value | undefined {
  switch (expr.kind) {
    case 'literal':
      return expr.value;
    case 'symbol':
      return expr.name;
    case 'datum':
      return environment.value(expr.name, expr.old === true);
    case 'actor':
      return environment.actor(expr.of);
    case 'not':
      return !holds(expr.operand, environment);
    case 'negate':
      return calculate('-', exact(0), evaluate(expr.operand, environment));
    case 'binary': {
      const { operator, left, right } = expr;
      if (operator === 'and') return holds(left, environment) && holds(right, environment);
      if (operator === 'or') return holds(left, environment) || holds(right, environment);
      const [a, b] = [evaluate(left, environment), evaluate(right, environment)];
      return isComparison(operator) ? compare(operator, a, b) : calculate(operator, a, b);
    }
  }
}

function compare(operator: Comparison, a: Value | undefined, b: Value | undefined): boolean {
  if (a === undefined || b === undefined) return operator === '!=';
  if (operator === '==' || operator === '!=') return sameValue(a, b) === (operator === '==');
  const order = compareValues(a, b);
  return order === 0 ? operator.endsWith('=') : order < 0 === operator.startsWith('<');
}

function calculate(operator: '+' | '-' | '*', a: Value | undefined, b: Value | undefined): Value {
  if (!isExact(a) || !isExact(b)) throw new TypeError(`${operator} needs numbers`);
  if (fitsDouble(a) && fitsDouble(b)) {
    const [m, n] = [Number(a.exact), Number(b.exact)];
    const result = operator === '+' ? m + n : operator === '-' ? m - n : m * n;
    if (Number.isSafeInteger(result)) return { exact: `${result}` };
  }
  const [x, y] = [fraction(a), fraction(b)];
  return exact(operator === '+' ? x.add(y) : operator === '-' ? x.sub(y) : x.mul(y));
}
