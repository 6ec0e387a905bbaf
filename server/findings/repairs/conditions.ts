// Close a gap, drop a condition, write the datum that ends a loop.
import { writes } from '../../../language/net/access.js';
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
import { freshName, graphOf } from '../../../language/net/graph.js';
import { makeArc, makePlace, makeTransition, type Net, type Transition } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import { sameData } from '../../../language/net/sharing.js';
import { exact, fraction, isExact } from '../../../language/net/value.js';
import { stepsIn } from '../cause.js';
import { dataOf, guardsOf, neverWritten, type Guard } from '../causes/conditions.js';
import { stepsBefore } from '../paths.js';
import { sayName, sayPlaceIn, sayTransition } from '../wording.js';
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

function otherwise(guards: readonly Guard[]): Expr {
  const rest = [...new Map(guards.map(({ when }) => [printExpr(when), not(when)])).values()];
  const [a, b] = rest;
  if (rest.length !== 2 || a.kind !== 'binary' || !(a.operator === '<=' || a.operator === '>=')) return allOf(rest);
  // `x <= n and x >= n` is written as `x == n`.
  const isPoint = printExpr(b) === printExpr(binary(a.operator === '<=' ? '>=' : '<=', a.left, a.right));
  return isPoint ? binary('==', a.left, a.right) : allOf(rest);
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
    const rest = otherwise(alternatives);
    if (alternatives.length === 0 || printExpr(rest) === printExpr(guard.when) || !isAllowedIn(guard.transition, rest))
      continue;
    const near = variantsOf(guard.when).find(({ expr }) => printExpr(expr) === printExpr(rest));
    yield setCondition(near ? near.cost - 0.15 : movesBound(guard.when, rest) ? 1.15 : 1.6, guard, rest);
  }
  for (const guard of guards)
    for (const { cost, expr } of variantsOf(guard.when)) yield setCondition(cost, guard, expr);
}

const REVERSED: Partial<Record<Comparison, Comparison>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

/** The conditions that differ from this one by one likely typing mistake. The nesting limit bounds the recursion. */
export function variantsOf(condition: Expr): { cost: number; expr: Expr }[] {
  const negated = { cost: 1.3, expr: not(condition) };
  if (condition.kind !== 'binary') return [negated];
  const { operator, left, right } = condition;
  if (!isComparison(operator)) {
    return [
      ...variantsOf(left).map(({ cost, expr }) => ({ cost, expr: binary(operator, expr, right) })),
      ...variantsOf(right).map(({ cost, expr }) => ({ cost, expr: binary(operator, left, expr) })),
      ...(operator === 'and' ? [left, right].map((expr) => ({ cost: 1.45, expr })) : []),
      { cost: 1.4, expr: binary(operator === 'and' ? 'or' : 'and', left, right) },
    ];
  }
  const using = (other: Comparison | undefined, cost: number): { cost: number; expr: Expr }[] =>
    other ? [{ cost, expr: binary(other, left, right) }] : [];
  const bound = right.kind === 'literal' && isExact(right.value) ? fraction(right.value) : undefined;
  const moved = bound ? [1, -1].map((step) => binary(operator, left, literal(exact(bound.add(step))))) : [];
  return [
    ...using(OTHER_STRICTNESS[operator], 1.1),
    ...moved.map((expr) => ({ cost: 1.2, expr })),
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

/** A task for the values that nothing handles. It leads where an existing way leads, or else to an end of its own. */
export function* branchRepairs(net: Net, anchors: readonly Anchor[]): Generator<Repair> {
  const [guard] = guardsIn(net, anchors);
  if (guard.side !== 'in') return;
  const guards = [guard, ...alternativesOf(net, guard)];
  // Who may do the other tasks has no bearing on which values they handle.
  const onValues = (when: Expr): Expr => allOf(conjunctsOf(when).filter((part) => !namesActor(part)));
  const when = otherwise(guards.map((each) => ({ ...each, when: onValues(each.when) })));
  const { by, in: taken, out } = guard.transition;
  const added = makeTransition(freshName(net, 'Otherwise'), {
    ...(by !== undefined && { by }),
    in: taken.map(({ place, bags }) => (place === guard.arc.place ? { place, bags, when } : { place, bags })),
    out,
  });
  if (!isAllowedIn(added, when)) return;
  const after = guards[guards.length - 1].transition.name;
  const title = `Add a task ${sayName(added.name)} that takes from ${sayPlaceIn(net, guard.arc.place)} when ${printExpr(when)}`;
  const givesUp = `those cases then go on as if they had passed ${sayTransition(guard.transition)}`;
  yield { ...repair(3, title, { kind: 'add-transition', added, after }), givesUp };
  const end = makePlace(freshName(net, 'stopped'), 'end', { bag: guard.arc.bags[0] });
  const ending = { ...added, out: [makeArc(end.name, end.bag)] };
  yield repair(
    3.1,
    `${title}, and ends the case`,
    { kind: 'add-place', added: end },
    { kind: 'add-transition', added: ending, after },
  );
}

/** Lets a step just before a test write the datum that it tests, the more readily if no step does. */
export function* forgottenWriteRepairs(net: Net, anchors: readonly Anchor[]): Generator<Repair> {
  for (const guard of guardsIn(net, anchors)) {
    const before = guard.side === 'out' ? [guard.transition] : stepsBefore(net, guard.transition);
    for (const datum of dataOf([guard]).filter((name) => !before.some((step) => writes(step, name)))) {
      const cost = neverWritten(net, [datum]).length > 0 ? 0.8 : 1.5;
      for (const step of before.filter(({ kind }) => kind !== 'silent')) {
        const title = `Let ${sayTransition(step)} write ${sayName(datum)}`;
        yield repair(cost, title, { kind: 'set-write', transition: step.name, write: { datum } });
      }
    }
  }
}

/** Lets a step of the loop write the data that its exit tests. The step just before the test comes first. */
export function* loopWriteRepairs(net: Net, anchors: readonly Anchor[]): Generator<Repair> {
  const [exit] = guardsIn(net, anchors.slice(0, 1));
  if (!exit) return;
  const graph = graphOf(net);
  const before =
    exit.side === 'out' ? [exit.transition] : graph.place(exit.arc.place).givers.map((link) => link.transition);
  const mentioned = stepsIn(net, anchors);
  const steps = [...new Set([...before.filter((step) => mentioned.includes(step)), ...mentioned, ...before])];
  for (const step of steps.filter((candidate) => exit.side === 'out' || candidate !== exit.transition)) {
    for (const datum of dataOf([exit])) {
      const old = step.writes.find((write) => write.datum === datum);
      if (old && !old.value) continue;
      const title = `Let ${sayTransition(step)} write ${old ? 'any value to ' : ''}${sayName(datum)}`;
      const cost = step.kind === 'silent' ? 1.2 : 0.9;
      yield repair(cost, title, { kind: 'set-write', transition: step.name, write: { datum } });
    }
  }
}
