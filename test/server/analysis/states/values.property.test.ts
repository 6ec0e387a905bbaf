import fc from 'fast-check';
import { expect, test } from 'vitest';
import { binary, datum, literal } from '../../../../language/net/expression.js';
import { makeArc, makeNet, makePlace, makeTransition } from '../../../../language/net/net.js';
import { exact } from '../../../../language/net/value.js';
import { Budget } from '../../../../server/analysis/budget.js';
import { explore } from '../../../../server/analysis/states/explore.js';
import { forAll, seeds } from '../../../support/property.js';
import { Random } from '../../../support/random.js';
import { assertAgrees } from '../../../support/reference.js';

/** A sequence of choices and loops over two small ints, all of whose values the reference tries. */
function calculatingNet(seed: number) {
  const random = new Random(seed);
  const name = () => random.pick(['x', 'y']);
  const number = () => literal(exact(random.between(-3, 4)));
  const term = () =>
    random.pick([
      () => datum(name()),
      () => datum(name()),
      () =>
        binary(
          random.pick(['+', '-', '*']),
          ...random.pick([
            [datum(name()), number()],
            [number(), datum(name())],
          ]),
        ),
    ])();
  const atom = () => {
    const sides = [term(), random.chance(0.1) ? term() : number()];
    return binary(random.pick(['<', '<=', '>', '>=', '==', '!=']), ...(random.chance(0.5) ? sides : sides.reverse()));
  };
  const write = () => {
    const target = name();
    return random.pick([
      () => ({ writes: [{ datum: target }], ensures: random.chance(0.4) ? [atom()] : [] }),
      () => ({ writes: [{ datum: target, value: random.chance(0.7) ? datum(name()) : term() }] }),
      () => ({ writes: [{ datum: 'b', value: atom() }] }),
      () => ({}),
    ])();
  };
  const length = random.between(1, 3);
  const step = (label, from, to, when) =>
    makeTransition(label, { in: [makeArc(`p${from}`, undefined, when)], out: [makeArc(`p${to}`)], ...write() });
  const transitions = Array.from({ length }, (_, at) => {
    const when = random.chance(0.2) ? datum('b') : atom();
    const otherwise = random.chance(0.8) ? { kind: 'not', operand: when } : atom();
    return [
      step(`a${at}`, at, at + 1, when),
      step(`b${at}`, at, at > 0 && random.chance(0.3) ? random.between(1, at) : at + 1, otherwise),
    ];
  }).flat();
  const int = (label) => ({
    name: label,
    type: { kind: 'int', range: { min: exact(random.between(-3, -2)), max: exact(3) } },
    ...(random.chance(0.3) && { initial: exact(1) }),
  });
  return makeNet('Calculating', {
    data: [int('x'), int('y'), { name: 'b', type: { kind: 'bool' }, initial: false }],
    places: Array.from({ length: length + 1 }, (_, at) =>
      makePlace(`p${at}`, at === 0 ? 'start' : at === length ? 'end' : 'place'),
    ),
    transitions,
  });
}

test('intervals, open values and forgetting give the outcome of trying every value', { tags: 'long' }, () => {
  const seen = new Set();
  forAll(seeds.map(calculatingNet), 200, (net) => {
    const outcome = explore(net, new Budget());
    expect(assertAgrees(net, outcome).complete).toBe(true);
    seen.add(outcome.fault?.kind ?? outcome.kind);
  });
  expect([...seen].sort()).toEqual(['dead', 'deadlock', 'livelock', 'out-of-range', 'sound']);
});

test('a counter that stops being told apart gives the outcome of counting on', () => {
  const comparison = fc.tuple(fc.constantFrom('<', '<=', '>', '>=', '==', '!='), fc.integer({ min: -8, max: 8 }));
  const counters = fc.tuple(fc.constantFrom(-2, -1, 1, 3), comparison, comparison);
  forAll(counters, 80, ([increment, ...tests]) => {
    const [again, exit] = tests.map(([operator, at]) => binary(operator, datum('n'), literal(exact(at))));
    const netWith = (guard) =>
      makeNet('Counting', {
        data: [{ name: 'n', type: { kind: 'int' }, initial: exact(0) }],
        places: [makePlace('i', 'start'), makePlace('p'), makePlace('o', 'end')],
        transitions: [
          makeTransition('Open', { in: [makeArc('i')], out: [makeArc('p')] }),
          makeTransition('Again', {
            in: [makeArc('p', undefined, binary('and', again, guard))],
            out: [makeArc('p')],
            writes: [{ datum: 'n', value: binary('+', datum('n'), literal(exact(increment))) }],
          }),
          makeTransition('Close', { in: [makeArc('p', undefined, exit)], out: [makeArc('o')] }),
        ],
      });
    // Far beyond the constants, stopping changes a livelock into a deadlock and nothing else.
    const stopped = netWith(binary('<', binary('*', datum('n'), datum('n')), literal(exact(400))));
    const outcome = explore(stopped, new Budget());
    assertAgrees(stopped, outcome);
    expect(explore(netWith(literal(true)), new Budget()).kind).toBe(outcome.kind);
  });
});
