// Change or drop a condition.
import type { Anchor } from '../../../language/net/anchor.js';
import {
  allOf,
  binary,
  conjunctsOf,
  isComparison,
  literal,
  namesActor,
  not,
  OTHER_STRICTNESS,
  partsOf,
  type Comparison,
  type Expr,
} from '../../../language/net/expression.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Net, Transition } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import { sameData } from '../../../language/net/sharing.js';
import { exact, fraction, isExact } from '../../../language/net/value.js';
import { stepsIn } from '../cause.js';
import { guardsOf, type Guard } from '../causes/conditions.js';
import { sayTransition } from '../wording.js';
import { numbersIn } from './coverage.js';
import { remainingValues } from './remaining-values.js';
import { arcsIn, nameOf, repair, type Repair } from './repair.js';

export function guardsIn(net: Net, anchors: readonly Anchor[]): Guard[] {
  return arcsIn(net, anchors).flatMap((link) => (link.arc.when ? [{ ...link, when: link.arc.when }] : []));
}

/** `actor` needs `by`, and `old` belongs to `ensures`. */
export function isAllowedIn(transition: Transition, condition: Expr): boolean {
  return partsOf(condition).every(
    (part) =>
      !(part.kind === 'actor' && part.of === undefined && transition.by === undefined) &&
      !(part.kind === 'datum' && part.old),
  );
}

function setCondition(cost: number, guard: Guard, when: Expr): Repair {
  const title = `Change ${printExpr(guard.when)} to ${printExpr(when)} in ${sayTransition(guard.transition)}`;
  return repair(cost, title, { kind: 'set-condition', ...nameOf(guard), when });
}

/** The conditions of the other ways out of the same place, or out of the same step. */
function alternativesOf(net: Net, { side, transition, arc }: Guard): Guard[] {
  if (side === 'out') return guardsOf(transition, 'out').filter((other) => other.arc !== arc);
  const others = graphOf(net)
    .place(arc.place)
    .takers.filter((link) => link.transition !== transition);
  return side === 'in'
    ? others.flatMap((link) => guardsOf(link.transition, 'in').filter((g) => g.arc === link.arc))
    : [];
}

/** Whether both bound the same term from the same side, so that the change only moves the bound. */
function movesBound(from: Expr, to: Expr): boolean {
  if (from.kind !== 'binary' || to.kind !== 'binary') return false;
  return from.operator in REVERSED && from.operator[0] === to.operator[0] && sameData(from.left, to.left);
}

/** Replaces each condition by the negation of its alternatives, and then by each of its variants. */
export function* conditionRepairs(net: Net, anchors: readonly Anchor[]): Generator<Repair> {
  const guards = guardsIn(net, anchors);
  for (const guard of guards) {
    const alternatives = alternativesOf(net, guard);
    const left = remainingValues(
      net,
      alternatives.map(({ arc }) => arc),
    );
    const rest = left && allOf([...conjunctsOf(left), ...conjunctsOf(guard.when).filter(namesActor)]);
    if (!rest || printExpr(rest) === printExpr(guard.when) || !isAllowedIn(guard.transition, rest)) continue;
    const near = variantsOf(guard.when).find(({ expr }) => printExpr(expr) === printExpr(rest));
    // In doubt, the value at a bound goes the way that tests who does the task.
    const discount = namesActor(rest) ? 0.17 : 0.15;
    yield setCondition(near ? near.cost - discount : movesBound(guard.when, rest) ? 1.15 : 1.6, guard, rest);
  }
  for (const guard of guards) {
    const others = alternativesOf(net, guard).map(({ when }) => when);
    for (const { cost, expr } of variantsOf(guard.when, others)) yield setCondition(cost, guard, expr);
  }
}

const REVERSED: Partial<Record<Comparison, Comparison>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

/**
 * The conditions that differ from this one by one likely typing mistake, such as a number other than the one that
 * `others` compare the same term with. The nesting limit bounds the recursion.
 */
export function variantsOf(condition: Expr, others: readonly Expr[] = []): { cost: number; expr: Expr }[] {
  const negated = { cost: 1.3, expr: not(condition) };
  if (condition.kind !== 'binary') return [negated];
  const { operator, left, right } = condition;
  if (!isComparison(operator)) {
    return [
      ...variantsOf(left, others).map(({ cost, expr }) => ({ cost, expr: binary(operator, expr, right) })),
      ...variantsOf(right, others).map(({ cost, expr }) => ({ cost, expr: binary(operator, left, expr) })),
      ...(operator === 'and' ? [left, right].map((expr) => ({ cost: 1.45, expr })) : []),
      { cost: 1.4, expr: binary(operator === 'and' ? 'or' : 'and', left, right) },
    ];
  }
  const using = (other: Comparison | undefined, cost: number): { cost: number; expr: Expr }[] =>
    other ? [{ cost, expr: binary(other, left, right) }] : [];
  const bound = right.kind === 'literal' && isExact(right.value) ? fraction(right.value) : undefined;
  const moved = bound ? [1, -1].map((step) => binary(operator, left, literal(exact(bound.add(step))))) : [];
  const copied = others
    .flatMap(partsOf)
    .flatMap((part) => (bound && part.kind === 'binary' && sameData(part.left, left) ? numbersIn([part.right]) : []))
    .filter((number) => !bound?.equals(fraction(number)));
  return [
    // "Up to" and "over" are more usual than "under" and "from".
    ...using(OTHER_STRICTNESS[operator], operator === '<' || operator === '>=' ? 1.09 : 1.1),
    ...copied.map((number) => ({ cost: 1, expr: binary(operator, left, literal(number)) })),
    ...moved.map((expr) => ({ cost: 1.3, expr })),
    negated,
    ...using(REVERSED[operator], 1.3),
  ];
}

export function* dropRepairs(net: Net, anchors: readonly Anchor[]): Generator<Repair> {
  for (const guard of guardsIn(net, anchors)) {
    if (guard.side !== 'out' && guard.transition !== stepsIn(net, anchors)[0]) continue;
    const title = `Drop the condition ${printExpr(guard.when)} from ${sayTransition(guard.transition)}`;
    yield repair(1.25, title, { kind: 'set-condition', ...nameOf(guard) });
  }
}
