import { expect, test } from 'vitest';
import { Budget } from '../../../../server/analysis/budget.js';
import { explore } from '../../../../server/analysis/states/explore.js';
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
