import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bagOf } from '../../../language/net/bag.js';
import { makeArc, makeNet, makePlace, makeTransition, type Net } from '../../../language/net/net.js';
import { Budget } from '../../../server/analysis/budget.js';
import { mergingInterchangeableTokens } from '../../../server/analysis/interchangeable-tokens.js';
import { explore } from '../../../server/analysis/states/explore.js';
import { forAll } from '../../support/property.js';
import { assertAgrees } from '../../support/reference.js';

/** A letter is a token, and `R` and `S` are roles. */
const ARCS = ['a', 'b', 'a|b', 'b|a|c', 'aa|b', 'aa|bb', 'aa|ab|bb', 'ac|bc', 'ac|b', 'R|S', 'R|a'];
const arc = (place: string, text: string) => ({
  place,
  bags: text.split('|').map((bag) => bagOf([...bag].map((token) => ({ token, count: 1 })))),
});

interface Shape {
  given: string[];
  taken: string[];
  by?: string;
  unless?: string;
  capacity?: number;
}

/** Parallel steps give to `p`, and others take from it, one after another. */
function netOf({ given, taken, by, unless, capacity }: Shape): Net {
  const transitions = [
    makeTransition('Split', { in: [makeArc('i')], out: [...given.map((_, k) => makeArc(`a${k}`)), makeArc('t0')] }),
    ...given.map((bags, k) => makeTransition(`Give${k}`, { in: [makeArc(`a${k}`)], out: [arc('p', bags)] })),
    ...taken.map((bags, k) =>
      makeTransition(`Take${k}`, { by, in: [makeArc(`t${k}`), arc('p', bags)], out: [makeArc(`t${k + 1}`)] }),
    ),
    makeTransition('Close', { in: [makeArc(`t${taken.length}`)], out: [makeArc('o')] }),
  ];
  const watch = {
    in: [makeArc('t0')],
    out: [makeArc('t0')],
    unless: [arc('p', unless ?? 'a')],
    optional: true as const,
  };
  if (unless) transitions.push(makeTransition('Watch', watch));
  const inner = [...given.map((_, k) => `a${k}`), 't0', ...taken.map((_, k) => `t${k + 1}`)];
  return makeNet('P', {
    roles: [{ name: 'R' }, { name: 'S' }],
    data: [...'abc'].map((name) => ({ name })),
    places: [
      makePlace('i', 'start'),
      makePlace('o', 'end'),
      makePlace('p', 'place', { capacity }),
      ...inner.map((name) => makePlace(name)),
    ],
    transitions,
  });
}

/** Whether tokens were merged. */
function check(shape: Shape): boolean {
  const net = netOf(shape);
  let searched: Net | undefined;
  const decide = mergingInterchangeableTokens((merged, budget) => explore((searched = merged), budget));
  assertAgrees(net, decide(net, new Budget()));
  return searched !== net;
}

test('every two arcs at one place keep their outcome, and a fault has a run of the net as written', () => {
  const extras = [{}, { by: 'R' }, { unless: 'a' }, { unless: 'b' }, { unless: 'a|b' }, { capacity: 1 }];
  const shapes = ARCS.flatMap((given) =>
    ARCS.flatMap((taken) => extras.map((extra) => ({ given: [given], taken: [taken], ...extra }))),
  );
  expect(shapes.filter(check).length).toBeGreaterThan(100);
});

test('so do several arcs', { tags: 'long' }, () => {
  const arcs = fc.array(fc.constantFrom(...ARCS, 'a|b', 'a|b', 'a|b'), { minLength: 1, maxLength: 3 });
  const extras = { by: fc.constant('R'), unless: fc.constantFrom(...ARCS), capacity: fc.constantFrom(1, 2, 3) };
  const shapes = fc.record({ given: arcs, taken: arcs, ...extras }, { requiredKeys: ['given', 'taken'] });
  let merged = 0;
  forAll(shapes, 500, (shape) => void (merged += Number(check(shape))));
  expect(merged).toBeGreaterThan(20);
});
