import type Fraction from 'fraction.js';
import { bound, equation, type Atom, type Claim } from './arithmetic/atom.js';
import { Cube } from './arithmetic/cube.js';
import { combine, constantOf, plus, ratioOf, termOf, type Linear, type Ratio } from './arithmetic/linear.js';
import { valueAt, ZERO, type Point } from './arithmetic/point.js';
import { copyOf, inCopy, type Variable } from './arithmetic/variable.js';
import { ROUNDS } from './encoding.js';
import { isLive } from './liveness.js';
import type { Edge, Space } from './space.js';

/** From any values in `guard`, the loop can be gone round so that it adds `shift` to them. */
export interface Stride {
  readonly loop: readonly Edge[];
  readonly guard: Cube;
  readonly shift: Point;
}

/** Strides only speed a search up, so little is spent on finding them. */
const MOST_WORK = 50_000;
const MOST_STRIDES = 4;

/** The short strides of a loop that start, or end, in a cube. */
export function stridesOf(space: Space, loop: readonly Edge[], cube: Cube, side: 'start' | 'end'): Stride[] {
  return space.solver.attempt(() => findStrides(space, loop, cube, side), MOST_WORK) ?? [];
}

function findStrides(space: Space, loop: readonly Edge[], cube: Cube, side: 'start' | 'end'): Stride[] {
  const { solver, images, encoding } = space;
  const { live } = loop[0].source;
  const changed = new Set(loop.flatMap(({ relation }) => [...relation.written]).filter((x) => isLive(live, x)));
  const counters = [...changed].filter((variable) => encoding.numbers.has(variable));
  if (counters.length === 0) return [];
  const asOrigin = [...changed].flatMap((x) => equation(combine(1n, termOf(x), -1n, termOf(inCopy(x, 'origin')))));
  const rounds = loop.reduce<readonly Cube[]>(
    (cubes, edge, index) => {
      const kept = index === loop.length - 1 ? live : space.targetOf(edge).live | live;
      return cubes.flatMap((each) => images.after(each, edge.relation, kept));
    },
    [Cube.of(asOrigin) ?? Cube.ALL],
  );

  // From here on the values now are those before the round, and the `next` copies are what it adds.
  const toEnd = (x: Variable): Ratio | undefined =>
    counters.includes(x) ? { linear: combine(1n, termOf(x), 1n, termOf(inCopy(x, 'next'))), divisor: 1n } : undefined;
  const fromOrigin = (x: Variable): Ratio | undefined =>
    copyOf(x) === 'origin' ? { linear: termOf(inCopy(x, 'now')), divisor: 1n } : toEnd(x);
  const isShift = (variable: Variable): boolean => copyOf(variable) === 'next';
  const strides = new Map<string, Stride>();
  for (const round of rounds) {
    if (round.variables.some((variable) => !isLive(live, variable))) continue;
    const relation = Cube.of(round.with(fromOrigin));
    const placed = relation?.and(side === 'start' ? cube.atoms : cube.with(toEnd));
    for (const progress of counters.flatMap((x) => [1n, -1n].map((sign) => termOf(inCopy(x, 'next'), sign)))) {
      const point = solver.sample(placed?.and([bound(progress, true)]), isShift);
      if (!relation || !point) continue;
      const shift = new Map(counters.map((x) => [x, valueAt(point, inCopy(x, 'next'))]));
      const guard = Cube.of(relation.with((x) => (isShift(x) ? ratioOf(valueAt(point, x)) : undefined)));
      // What holds in the first round and the last holds in between, unless it is a congruence that the shift upsets.
      if (!guard?.atoms.every((atom) => atom.kind === 'bound' || keeps(atom, shift))) continue;
      strides.set(`${guard.key} ${[...shift.values()].join()}`, { loop, guard, shift });
    }
  }
  return [...strides.values()].slice(0, MOST_STRIDES);
}

/** Whether the atom, once true, stays true however often the shift is added. */
export function keeps(atom: Atom, shift: Point): boolean {
  const change = [...atom.linear.terms].reduce((sum, [x, factor]) => sum.add(valueAt(shift, x).mul(factor)), ZERO);
  return atom.kind === 'bound' ? change.gte(0) : change.n % atom.modulus === 0n;
}

/** The cube's claims about the values that lie `rounds` shifts on. */
function shifted(cube: Cube, shift: Point, rounds: Linear): Claim[] {
  const moved = (x: Variable, { s, n, d }: Fraction): Ratio => ({
    linear: combine(d, termOf(x), s * n, rounds),
    divisor: d,
  });
  return cube.with((x) => (shift.has(x) ? moved(x, valueAt(shift, x)) : undefined));
}

/** The values that lie ROUNDS strides after the cube (`start`), or before it (`end`), together with ROUNDS. */
export function leapFrom(cube: Cube, { guard, shift }: Stride, side: 'start' | 'end'): Cube | undefined {
  const rounds = termOf(ROUNDS, side === 'start' ? -1n : 1n);
  const [first, last] = side === 'start' ? [rounds, constantOf(-1n)] : [constantOf(0n), plus(rounds, -1n)];
  return Cube.of([
    bound(termOf(ROUNDS), true),
    ...shifted(cube, shift, rounds),
    ...shifted(guard, shift, first),
    ...shifted(guard, shift, last),
  ]);
}

/** Some or all of the values that one or more strides lead to from the cube, or from which they lead into it. */
export function leap({ solver }: Space, cube: Cube, stride: Stride, side: 'start' | 'end'): Cube[] {
  const project = (): Cube[] => solver.project(leapFrom(cube, stride, side), (variable) => variable === ROUNDS, 'some');
  return solver.attempt(project, MOST_WORK) ?? [];
}
