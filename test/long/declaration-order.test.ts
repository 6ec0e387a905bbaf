import { expect, test } from 'vitest';
import { readWfn } from '../../language/formats/wfn/read.js';
import type { Net } from '../../language/net/net.js';
import { Analyser } from '../../server/analysis/analyser.js';
import { Budget } from '../../server/analysis/budget.js';
import { reduce } from '../../server/analysis/reduction/reduce.js';
import { ALL_RULES } from '../../server/analysis/reduction/rule-sets.js';
import { inputOf } from '../support/check.js';
import { permutations } from '../support/lists.js';
import { assertAgrees } from '../support/reference.js';
import { TINY_CHUNKS } from '../server/analysis/reduction/shapes.js';

const budget = () => new Budget({ seconds: 20, megabytes: 256 });
const decide = (net: Net, sizes?) => new Analyser(ALL_RULES, sizes).decide(net, budget());

const DISPATCH = `data parcels: int 1..2 = any
data open: bool = false
process Dispatch {
  start ordered  end done  place waiting, opened, closed, pair
  task One   { in ordered when parcels == 1  out waiting }
  task Two   { in ordered when parcels == 2  out waiting: 2 }
  task Open  { in waiting when parcels > 0  out opened  writes open = true }
  task Close { in opened when open  out closed  writes open = false }
  task Ship  { in closed when parcels == 1  out done }
  task Hold  { in closed when parcels == 2  out pair }
  task ShipBoth { in pair: 2  out done }
}`;

test('a region that only one branch of a later choice shows to be entered twice, in every order', async () => {
  const [net] = (await readWfn(inputOf(DISPATCH))).model.nets;
  expect(reduce(net, budget()).steps.map(({ rule }) => rule)).toEqual(expect.arrayContaining(['region', 'R7']));
  for (const sizes of [undefined, TINY_CHUNKS]) expect(assertAgrees(net, decide(net, sizes)).verdict).toBe('unsound');
  const analyser = new Analyser();
  const kinds = [...permutations(net.transitions)].map((transitions) => {
    const outcome = analyser.decide({ ...net, transitions }, budget());
    return outcome.kind === 'fault' ? outcome.fault.kind : outcome.kind;
  });
  expect([kinds.length, ...new Set(kinds)]).toEqual([5040, 'deadlock']);
});
