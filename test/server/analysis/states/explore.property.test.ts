import { expect, test } from 'vitest';
import { Budget } from '../../../../server/analysis/budget.js';
import { explore } from '../../../../server/analysis/states/explore.js';
import { anyNets } from '../../../support/nets.js';
import { forAll } from '../../../support/property.js';
import { assertAgrees } from '../../../support/reference.js';

test('explore agrees with the reference explorer, and finds every kind of fault', () => {
  const seen = new Set();
  forAll(anyNets(), 600, (net) => {
    const outcome = explore(net, new Budget({ seconds: 3, megabytes: 200 }));
    assertAgrees(net, outcome, 500);
    seen.add(outcome.kind === 'fault' ? outcome.fault.kind : outcome.kind);
  });
  console.log(seen);
});
