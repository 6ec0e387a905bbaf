import { expect, test } from 'vitest';
import { Budget } from '../../../../server/analysis/budget.js';
import { DepthFirst } from '../../../../server/analysis/states/depth-first.js';
import { explore } from '../../../../server/analysis/states/explore.js';
import { StateSpace } from '../../../../server/analysis/states/space.js';
import { anyNets } from '../../../support/nets.js';
import { forAll } from '../../../support/property.js';
import { assertAgrees } from '../../../support/reference.js';
import { logicNets } from '../matrix/logic-nets.js';
import { entangledNets } from './entangled-nets.js';

const kindOf = (outcome) => (outcome.kind === 'fault' ? outcome.fault.kind : outcome.kind);

function kindsAgreedOn(nets, runs) {
  const seen = new Set();
  forAll(nets, runs, (net) => {
    const outcome = explore(net, new Budget());
    assertAgrees(net, outcome, 400);
    seen.add(kindOf(outcome));
  });
  return [...seen].sort();
}

test('it agrees with the reference, and finds every kind of fault', () => {
  expect(kindsAgreedOn(anyNets(), 600)).toEqual([
    ...['dead', 'deadlock', 'livelock', 'out-of-range', 'overfull-end'],
    ...['sound', 'unbounded', 'unmet-requirement', 'wrong-performer'],
  ]);
});

test('it agrees with the reference on logic nets', () => {
  expect(kindsAgreedOn(logicNets(), 150)).toEqual(expect.arrayContaining(['sound', 'deadlock', 'overfull-end']));
});

test('it agrees with the reference where parallel branches interfere', () => {
  expect(kindsAgreedOn(entangledNets, 30)).toEqual(expect.arrayContaining(['sound', 'dead', 'deadlock']));
});

// The reference is too slow for the thousands of nets that it takes to meet each rare order of steps.
test('stubborn sets give the outcome of following every edge', () => {
  const seen = new Set();
  forAll(entangledNets, 1000, (net) => {
    const space = new StateSpace(net, new Budget(), true);
    space.start();
    const full = new DepthFirst(space, () => space.edgesOf(space.supplied()));
    const found = full.search(3000);
    if (found === 'paused') return;
    const outcome = explore(net, new Budget());
    const dead = net.transitions.filter(({ optional }, index) => !optional && !full.fired[index]).map((t) => t.name);
    if (found) expect(outcome.kind).toBe('fault');
    else expect(outcome).toEqual(dead.length > 0 ? { kind: 'dead', transitions: dead } : { kind: 'sound' });
    seen.add(kindOf(outcome));
  });
  expect([...seen]).toEqual(expect.arrayContaining(['sound', 'dead', 'deadlock', 'livelock', 'unbounded']));
});
