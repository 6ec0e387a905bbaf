// Both sides of the approximation, forced on types that are small enough for the reference explorer.
import Fraction from 'fraction.js';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { binary, datum, holds, literal, not, type Expr } from '../../../../language/net/expression.js';
import { makeArc, makeNet, makePlace, makeTransition, type Net } from '../../../../language/net/net.js';
import { exact } from '../../../../language/net/value.js';
import { Budget } from '../../../../server/analysis/budget.js';
import { proveFaultless } from '../../../../server/analysis/symbolic/products/faultless.js';
import { around } from '../../../../server/analysis/symbolic/products/intervals.js';
import { DETAILS, lawOf } from '../../../../server/analysis/symbolic/products/laws.js';
import { narrowingsOf } from '../../../../server/analysis/symbolic/samples/narrowings.js';
import { tryOut } from '../../../../server/analysis/symbolic/samples/trial.js';
import { forAll, seeds } from '../../../support/property.js';
import { Random } from '../../../support/random.js';
import { assertTrueFault, reference } from '../../../support/reference.js';
import { dataNets } from './data-nets.js';

const budget = () => new Budget({ seconds: 250, megabytes: 1024 });
const number = (value: number) => literal(exact(value));
const [x, y, z] = ['x', 'y', 'z'].map(datum);
const old = (name: string): Expr => ({ kind: 'datum', name, old: true });
const times = (...factors: Expr[]) => factors.reduce((a, b) => binary('*', a, b));
const int = (name: string, min: number, max: number, initial?: number) => ({
  name,
  type: { kind: 'int', range: { min: exact(min), max: exact(max) } } as const,
  ...(initial !== undefined && { initial: exact(initial) }),
});

/** Counts in `seen` what was proved, so that a test can tell that it proved something. */
function check(net: Net, seen: Map<string, number>, trials: number): void {
  const count = (what: string) => seen.set(what, (seen.get(what) ?? 0) + 1);
  const expected = reference(net);
  if (!expected.complete) return;
  for (const detail of DETAILS) {
    const mayFire = proveFaultless(net, budget(), detail);
    if (!mayFire) continue;
    count(detail);
    expect([...expected.faults], detail).toEqual([]);
    const unfired = net.transitions.filter(({ name, optional }) => !optional && !mayFire.has(name));
    expect(expected.dead).toEqual(expect.arrayContaining(unfired.map(({ name }) => name)));
  }
  for (const narrowing of narrowingsOf(net)) {
    if (trials-- === 0) break;
    const { fired, fault } = tryOut(net, budget(), narrowing, true);
    expect(fired.filter((name) => expected.dead.includes(name))).toEqual([]);
    if (!fault) continue;
    assertTrueFault(net, fault);
    count(fault.kind);
  }
}

/** A loop from p over q, left by `exit`. With `idles`, a case that cannot leave is in a livelock and no deadlock. */
function loopNet(data, first, again, exit: Expr, idles: boolean, back = {}): Net {
  const step = (name: string, from: string, to: string, when?: Expr, parts = {}) =>
    makeTransition(name, { in: [makeArc(from, undefined, when)], out: [makeArc(to)], ...parts });
  return makeNet('Products', {
    data,
    places: [makePlace('i', 'start'), makePlace('o', 'end'), makePlace('p'), makePlace('q')],
    transitions: [
      step('open', 'i', 'p', undefined, first),
      step('again', 'p', 'q', again.when ?? not(exit), again.parts),
      step('back', 'q', 'p', undefined, back),
      step('close', 'p', 'o', exit),
      ...(idles ? [step('idle', 'p', 'p')] : []),
    ],
  });
}

const STEPS = [
  {},
  { writes: [{ datum: 'x' }] },
  { writes: [{ datum: 'x' }, { datum: 'y' }] },
  { writes: [{ datum: 'x', value: y }] },
  { writes: [{ datum: 'x', value: binary('+', x, number(1)) }] },
  { writes: [{ datum: 'x', value: times(x, y) }] },
  { writes: [{ datum: 'z', value: times(x, y) }, { datum: 'y' }] },
  { writes: [{ datum: 'x' }], ensures: [binary('==', times(x, y), number(2))] },
  { writes: [{ datum: 'x' }], ensures: [binary('<=', times(x, old('x')), y)] },
  { writes: [{ datum: 'x' }], ensures: [binary('<=', times(x, y), times(old('x'), y))] },
];

it('proves nothing false of any small loop that a product must leave', { tags: 'long' }, () => {
  const seen = new Map<string, number>();
  const exits = [times(x, y), z].flatMap((term) => [binary('==', term, number(2)), binary('<=', term, number(3))]);
  exits.push(binary('<=', times(x, y), number(9)));
  for (const least of process.env.WFN_RUNS ? [0, 1, -1] : [0]) {
    const data = [int('x', least, 3), int('y', least, 3), int('z', 0, 9, 4)];
    for (const parts of STEPS) for (const exit of exits) check(loopNet(data, {}, { parts }, exit, false), seen, 6);
  }
  expect([...seen.keys()]).toEqual(expect.arrayContaining([...DETAILS, 'livelock', 'deadlock', 'out-of-range']));
});

// With more than a few values for each factor, no set of laws says exactly what the product is.
it('does not let a case choose the product, in a loop that is counted or one that is not', () => {
  const seen = new Map<string, number>();
  const n = datum('n');
  const data = [int('x', 2, 10, 2), int('y', 2, 10), int('z', 0, 100, 0), int('n', 0, 5, 0)];
  const sum = { datum: 'z', value: times(x, y) };
  const count = { datum: 'n', value: binary('+', n, number(1)) };
  for (const [operator, limit] of [
    ['==', 30],
    ['<=', 19],
    ['<=', 20],
    ['>=', 20],
    ['>=', 21],
    ['>=', 4],
  ] as const) {
    const test = binary(operator, z, number(limit));
    const parts = { writes: [{ datum: 'x' }] };
    check(loopNet(data, {}, { parts }, test, true, { writes: [sum] }), seen, 1);
    const [when, exit] = [binary('<', n, number(5)), binary('and', binary('>=', n, number(5)), test)];
    check(loopNet(data, {}, { parts, when }, exit, true, { writes: [sum, count] }), seen, 1);
  }
  expect([...seen.keys()]).toEqual(expect.arrayContaining(DETAILS));
});

function randomNet(seed: number): Net {
  const random = new Random(seed);
  const term = () =>
    random.pick([x, z, times(x, y), times(y, x), times(x, x), times(x, y, y), times(binary('-', x, number(1)), y)]);
  const condition = () =>
    binary(
      random.pick(['==', '!=', '<', '<=', '>', '>='] as const),
      term(),
      random.pick([y, z, number(random.between(-1, 5))]),
    );
  const parts = () => ({
    ...random.pick(STEPS),
    ...(random.chance(0.15) && { ensures: [condition()] }),
    ...(random.chance(0.05) && { requires: [condition()] }),
  });
  const ranged = (name: string) =>
    int(name, random.between(-2, 1), random.between(1, 3), random.chance(0.2) ? 1 : undefined);
  const again = { parts: parts(), when: random.chance(0.3) ? condition() : undefined };
  const data = [ranged('x'), ranged('y'), int('z', -6, 9, 0)];
  const net = loopNet(
    data,
    random.chance(0.5) ? parts() : {},
    again,
    condition(),
    random.chance(0.5),
    random.chance(0.4) ? parts() : {},
  );
  if (random.chance(0.7)) return net;
  const when = condition();
  const out = [makeArc('q', undefined, when), makeArc('p', undefined, not(when))];
  return { ...net, transitions: net.transitions.map((each) => (each.name === 'again' ? { ...each, out } : each)) };
}

it.each([
  ['loops over products', seeds.map(randomNet), 25],
  ['small ranges', dataNets('finite'), 40],
])('proves nothing false of random nets with %s', { tags: 'long' }, (_, nets, runs) => {
  const seen = new Map<string, number>();
  forAll(nets, runs, (net) => check(net, seen, 4));
  expect([...seen.keys()]).toEqual(expect.arrayContaining([...DETAILS, 'deadlock']));
});

/** Enough branches that only some of their orders are searched, and then a test of what they wrote. */
function parallelNet(seed: number): Net {
  const random = new Random(seed);
  const branches = [0, 1, 2, 3];
  const test = () =>
    binary(random.pick(['==', '!=', '<=', '>='] as const), random.pick([z, times(x, y)]), number(random.between(1, 4)));
  const adding = { writes: [{ datum: 'z', value: binary('+', z, times(x, y)) }] };
  const step = (name: string, from: string[], to: string[], parts = {}, when?: Expr) =>
    makeTransition(name, {
      in: from.map((place) => makeArc(place, undefined, when)),
      out: to.map((place) => makeArc(place)),
      ...parts,
    });
  const [starts, ends] = ['a', 'b'].map((stem) => branches.map((branch) => stem + branch));
  const last = test();
  return makeNet('Parallel', {
    data: [int('x', 1, 2), int('y', 1, 2), int('z', 0, 16, 0)],
    places: [makePlace('i', 'start'), makePlace('o', 'end'), ...[...starts, ...ends].map((name) => makePlace(name))],
    transitions: [
      step('split', ['i'], starts),
      ...branches.map((branch) => {
        const parts = random.pick([{}, adding, random.pick(STEPS), random.pick(STEPS)]);
        return step(`t${branch}`, [starts[branch]], [ends[branch]], parts, random.chance(0.1) ? test() : undefined);
      }),
      step('yes', ends, ['o'], {}, last),
      step('no', ends, ['o'], {}, random.chance(0.7) ? not(last) : test()),
    ],
  });
}

it('proves nothing false of parallel branches that share the factors', { tags: 'long' }, () => {
  const seen = new Map<string, number>();
  forAll(seeds.map(parallelNet), 15, (net) => check(net, seen, 3));
  expect([...seen.keys()]).toEqual(expect.arrayContaining(['cells', 'deadlock']));
});

it('states only laws that every product keeps', () => {
  const half = fc.integer({ min: -6, max: 6 }).map((n) => new Fraction(n, 2));
  const operand = fc.record({
    value: half,
    cuts: fc.array(half, { maxLength: 3 }),
    isInteger: fc.boolean(),
    ends: fc.array(fc.nat(2), { maxLength: 2 }),
  });
  forAll(fc.tuple(operand, operand), 400, (pair) => {
    const values = pair.map(({ value, isInteger }) => (isInteger ? value.floor() : value));
    const [a, b] = pair.map(({ cuts, isInteger, ends: [below, above] }, side) => ({
      expr: [x, y][side],
      isInteger,
      cuts: cuts.flatMap(around).filter((_, index) => index !== 2),
      interval: {
        low: below === undefined ? undefined : { at: values[side].sub(below) },
        high: above === undefined ? undefined : { at: values[side].add(above) },
      },
    }));
    const known = { x: values[0], y: values[1], z: values[0].mul(values[1]) };
    const environment = { value: (name: string) => exact(known[name]), actor: () => undefined };
    for (const detail of DETAILS) expect(holds(lawOf(z, a, b, detail), environment)).toBe(true);
  });
});
