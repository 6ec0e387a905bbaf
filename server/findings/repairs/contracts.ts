// Make `ensures` and `requires` agree, and keep a write in its range. A `requires` is never dropped.
import type { Anchor } from '../../../language/net/anchor.js';
import { accumulationsOf } from '../../../language/net/commuting.js';
import { allOf, binary, dataIn, literal, namesActor, type Expr } from '../../../language/net/expression.js';
import { typesOf } from '../../../language/net/firing/types.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Net, Transition } from '../../../language/net/net.js';
import { printExpr, printValue } from '../../../language/net/notation.js';
import { compareValues } from '../../../language/net/value.js';
import { Counter, DIRECTIONS } from '../../analysis/states/counters.js';
import { sayName, sayTransition } from '../wording.js';
import { isAllowedIn, variantsOf } from './conditions.js';
import { nameOf, repair, type Repair } from './repair.js';

interface Clause {
  readonly transition: Transition;
  readonly clause: 'requires' | 'ensures';
  readonly index: number;
}

function clausesIn(net: Net, anchors: readonly Anchor[]): Clause[] {
  return anchors.flatMap((anchor) =>
    anchor.kind === 'requires' || anchor.kind === 'ensures'
      ? [{ transition: graphOf(net).transition(anchor.transition), clause: anchor.kind, index: anchor.index }]
      : [],
  );
}

const conditionOf = ({ transition, clause, index }: Clause): Expr => transition[clause][index];

function setClause(cost: number, { transition, clause, index }: Clause, condition: Expr): Repair {
  const [name, old] = [sayTransition(transition), transition[clause].at(index)];
  const title = old
    ? `Change ${clause} ${printExpr(old)} to ${printExpr(condition)} in ${name}`
    : `Let ${name} ensure ${printExpr(condition)}`;
  return repair(cost, title, { kind: 'set-contract', transition: transition.name, clause, index, condition });
}

export function* contractRepairs(net: Net, anchors: readonly Anchor[]): Generator<Repair> {
  const clauses = clausesIn(net, anchors);
  const [broken, ...others] = clauses;
  if (broken?.clause === 'requires' && !namesActor(conditionOf(broken))) {
    const required = conditionOf(broken);
    for (const other of others) yield setClause(1, other, required);
    for (const anchor of anchors) {
      if (anchor.kind !== 'writes') continue;
      const transition = graphOf(net).transition(anchor.transition);
      yield setClause(1.5, { transition, clause: 'ensures', index: transition.ensures.length }, required);
    }
    for (const ensured of others.map(conditionOf)) {
      if (isAllowedIn(broken.transition, ensured)) yield setClause(1.1, broken, ensured);
    }
  }
  for (const clause of clauses) {
    for (const { cost, expr } of variantsOf(conditionOf(clause))) yield setClause(cost + 0.5, clause, expr);
  }
}

export function* rangeRepairs(net: Net, [anchor]: readonly Anchor[]): Generator<Repair> {
  if (anchor.kind !== 'writes') return;
  const { datum } = anchor;
  const transition = graphOf(net).transition(anchor.transition);
  const type = typesOf(net).get(datum);
  const formula = transition.writes.find((write) => write.datum === datum)?.value;
  if (type?.kind !== 'int' || !type.range || !formula) return;
  const { min, max } = type.range;
  const name = sayTransition(transition);
  if (dataIn(formula).length === 0) {
    const bound = formula.kind === 'literal' && compareValues(formula.value, max) > 0 ? max : min;
    const write = { datum, value: literal(bound) };
    const title = `Let ${name} write ${sayName(datum)} = ${printValue(bound)}`;
    yield repair(1, title, { kind: 'set-write', transition: transition.name, write });
    return;
  }
  const [arc] = transition.in;
  const adds = accumulationsOf(transition).get(datum)?.operator === '+';
  const counter = new Counter(net, datum);
  // A step that only adds cannot pass the lower end, nor one that only subtracts the upper.
  for (const end of DIRECTIONS.filter((direction) => !adds || counter.maxChange(transition, direction) > 0)) {
    const inside = end > 0 ? binary('<=', formula, literal(max)) : binary('>=', formula, literal(min));
    const when = arc.when ? allOf([arc.when, inside]) : inside;
    const title = `Let ${name} run only when ${printExpr(inside)}`;
    yield repair(1.7, title, { kind: 'set-condition', ...nameOf({ transition, arc, side: 'in' }), when });
  }
  const title = `Let ${name} write any ${sayName(datum)} in its range`;
  yield repair(4, title, { kind: 'set-write', transition: transition.name, write: { datum } });
}
