import type { Switches } from '../../../../language/net/firing/token-game.js';
import { lookUp } from '../../../../language/net/collections.js';
import type { Transition } from '../../../../language/net/net.js';
import type { Undecided } from '../../outcome.js';
import { Cube } from '../arithmetic/cube.js';
import { restrict } from '../arithmetic/sets.js';
import type { Solver } from '../arithmetic/solver.js';
import { inCopy, type Variable } from '../arithmetic/variable.js';
import type { Clause } from './clauses.js';
import { Conditions, NotLinear } from './conditions.js';
import type { Encoding } from './encoding.js';

/** Relates the values now to the next values of the written variables. All others stay as they are. */
export interface Relation {
  readonly cube: Cube;
  readonly written: ReadonlySet<Variable>;
}

/** The ways for the data half of a step to go that tell the token half the same. */
export interface Branch {
  readonly switches: Switches;
  readonly relations: readonly Relation[];
  /** Those that break `requires` or a range. */
  readonly faulty: readonly Relation[];
}

/** A transition's branches, or why it has none that can be relied on. */
export type Branching = { readonly branches: readonly Branch[]; readonly reason?: Undecided };

/** Shared by all transitions without data, so that what is known of one is known of all. */
const IDLE: Relation = { cube: Cube.ALL, written: new Set() };

export function branchingOf(transition: Transition, encoding: Encoding, solver: Solver): Branching {
  const conditions = new Conditions(encoding, solver, transition.name);
  let current: Clause | undefined;
  const where: Where = (cubes, clause, truth) => conditions.where(cubes, (current = clause).expr, truth);
  const beyond = (kind: 'nonlinear' | 'diverges'): Branching => ({
    branches: [],
    reason: current ? { kind, transition: transition.name, expr: current.written } : { kind: 'memory' },
  });
  try {
    const branches = solver.attempt(() => branchesOf(transition, encoding, solver, where));
    return branches ? { branches } : beyond('diverges');
  } catch (error) {
    if (error instanceof NotLinear) return beyond('nonlinear');
    throw error;
  }
}

type Where = (cubes: readonly Cube[], clause: Clause, truth: boolean) => readonly Cube[];

function branchesOf(transition: Transition, encoding: Encoding, solver: Solver, where: Where): Branch[] {
  const { guards, promises, unless, out, writes } = lookUp(encoding.clauses, transition);
  const written = new Set<Variable>();
  let cubes: readonly Cube[] = [Cube.ALL];
  const actor = encoding.actors.get(transition.name)?.variable;
  if (actor !== undefined && transition.by !== undefined) {
    written.add(actor);
    cubes = encoding.membership(inCopy(actor, 'next'), transition.by).flatMap((claims) => Cube.of(claims) ?? []);
  }
  for (const [datum, equation] of writes) {
    const variable = encoding.data.get(datum)?.variable;
    if (variable === undefined) continue;
    written.add(variable);
    if (equation) cubes = where(cubes, equation, true);
    // A computed number may leave its range, which is a fault and no obstacle.
    if (equation && encoding.numbers.has(variable)) continue;
    const ways = encoding.domain(inCopy(variable, 'next'), lookUp(encoding.types, datum));
    cubes = ways.flatMap((claims) => restrict(solver, cubes, claims));
  }
  for (const guard of guards) cubes = where(cubes, guard, true);

  let cases = [{ cubes, failing: [] as Clause[] }];
  for (const clause of [...unless, ...out].filter((each) => !!each)) {
    cases = cases
      .flatMap(({ cubes: all, failing }) => [
        { cubes: where(all, clause, true), failing },
        { cubes: where(all, clause, false), failing: [...failing, clause] },
      ])
      .filter((each) => each.cubes.length > 0);
  }
  const holding = (clauses: typeof out, failing: readonly Clause[]): boolean[] =>
    clauses.map((clause) => !clause || !failing.includes(clause));
  const relate = (cube: Cube): Relation => (cube.atoms.length + written.size === 0 ? IDLE : { cube, written });
  return cases.map((each) => ({
    switches: { unless: holding(unless, each.failing), out: holding(out, each.failing) },
    relations: promises.reduce((kept, promise) => where(kept, promise, true), each.cubes).map(relate),
    faulty: promises.flatMap((promise) => where(each.cubes, promise, false)).map(relate),
  }));
}
