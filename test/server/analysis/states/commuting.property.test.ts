import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Budget } from '../../../../server/analysis/budget.js';
import { faultInOneOrder } from '../../../../server/analysis/one-order.js';
import { Counter } from '../../../../server/analysis/states/counters.js';
import { explore } from '../../../../server/analysis/states/explore.js';
import { exploreSymbolically } from '../../../../server/analysis/symbolic/explore.js';
import { anyNets } from '../../../support/nets.js';
import { forAll } from '../../../support/property.js';
import { assertAgrees, assertTrueFault, reference } from '../../../support/reference.js';
import { BRANCHES, CLAIMS, commutingNet, widened, type Branch, type Shape } from './commuting-nets.js';
import { entangledNets } from './entangled-nets.js';

const ALL = Object.keys(BRANCHES) as Branch[];
const ADDING: Branch[] = ['up', 'down', 'up or down', 'up then down', 'later down', 'adds y'];
const FLAGGING: Branch[] = ['up and copies', 'ors', 'ands', 'raises', 'lowers'];
const RANGES: Shape['range'][] = [
  [0, 1],
  [-1, 0],
  [-1, 1],
  [0, 2],
  [-2, 1],
  [-3, 3],
];
const pairsOf = (branches: Branch[]) => branches.flatMap((a) => branches.map((b) => [a, b]));

/** With the padding that the symbolic search needs before it prunes. */
function check(shape: Shape, decide = explore) {
  const net = commutingNet({ ...shape, padding: decide === explore ? 0 : 2 });
  try {
    return assertAgrees(net, decide(net, new Budget()), 400).verdict;
  } catch (error) {
    throw new Error(JSON.stringify(shape), { cause: error });
  }
}

test('every two branches, in either order, have the outcome of all their orders', { tags: 'long' }, () => {
  const verdicts = pairsOf(ALL).flatMap((branches) => {
    const hasFlag = branches.some((branch) => FLAGGING.includes(branch));
    const claims: Shape['claim'][] = hasFlag ? ['raised', 'lowered'] : ['not zero', 'not two'];
    return claims.map((claim) => check({ branches, claim, range: [-3, 3] }));
  });
  expect(verdicts.filter((verdict) => verdict === 'sound').length).toBeGreaterThan(200);
  expect(verdicts.filter((verdict) => verdict === 'unsound').length).toBeGreaterThan(200);
});

test.each([
  ['by values', explore],
  ['by sets of values', exploreSymbolically],
])('a range that only some order of + and - leaves is a fault, %s', (_, decide) => {
  const verdicts = pairsOf(ADDING).flatMap((branches) =>
    RANGES.map((range, at) => check({ branches, range, repeats: at % 2 ? 'from zero' : undefined }, decide)),
  );
  expect(new Set(verdicts)).toEqual(new Set(['sound', 'unsound']));
});

const shapes = fc.record({
  branches: fc.array(fc.oneof(fc.constantFrom(...ADDING), fc.constantFrom(...ALL)), { minLength: 2, maxLength: 4 }),
  range: fc.constantFrom(...RANGES, [-4, 4], [-8, 8]),
  claim: fc.constantFrom(...Object.keys(CLAIMS)),
  repeats: fc.constantFrom(undefined, undefined, 'from zero', 'from there'),
}) as fc.Arbitrary<Shape>;

test('random branches have the outcome of all their orders', { tags: 'long' }, () => {
  forAll(shapes, 300, (shape) => void check(shape));
  forAll(shapes, 120, (shape) => void check(shape, exploreSymbolically));
});

test('so have those round a counter without a range', () => {
  const ending = shapes.filter(({ branches }) => !branches.includes('loops up'));
  forAll(ending, 100, ({ branches, claim }) => void check({ branches, claim }));
  forAll(ending, 50, ({ branches, claim }) => void check({ branches, claim }, exploreSymbolically));
});

test('a fault that sets of values show in one order is true', () => {
  let found = 0;
  forAll(shapes, 100, (shape) => {
    const net = commutingNet({ ...shape, padding: 2 });
    const outcome = faultInOneOrder(net, new Budget());
    if (outcome?.kind !== 'fault') return;
    found++;
    assertTrueFault(net, outcome.fault);
  });
  expect(found).toBeGreaterThan(10);
});

test('sets of values are pruned rightly in any net that is made wide', { tags: 'long' }, () => {
  forAll(fc.oneof(entangledNets, anyNets(6)), 150, (narrow) => {
    const net = widened(narrow);
    const outcome = exploreSymbolically(net, new Budget());
    if (outcome.kind !== 'unknown') assertAgrees(net, outcome, 400);
  });
});

test('a counter that is said to stay in its range does', () => {
  let proved = 0;
  forAll(shapes, 300, ({ branches, range, repeats }) => {
    const adding = branches.filter((branch) => branch !== 'mirrors' && branch !== 'doubles');
    const net = commutingNet({ branches: [...adding, 'idles'], range, repeats });
    const counter = new Counter(net, 'x');
    if (counter.mayLeaveRange(1) || counter.mayLeaveRange(-1)) return;
    proved++;
    expect(reference(net).faults).not.toContain('out-of-range');
  });
  expect(proved).toBeGreaterThan(30);
});
