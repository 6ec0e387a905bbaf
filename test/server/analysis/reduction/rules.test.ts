import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Analyser } from '../../../../server/analysis/analyser.js';
import { Budget } from '../../../../server/analysis/budget.js';
import { reduce } from '../../../../server/analysis/reduction/reduce.js';
import { ALL_RULES, RR_SV } from '../../../../server/analysis/reduction/rule-sets.js';
import { anyNets } from '../../../support/nets.js';
import { forAll } from '../../../support/property.js';
import { assertAgrees } from '../../../support/reference.js';
import { motifNets, sketch } from './motifs.js';

const budget = () => new Budget({ seconds: 5, megabytes: 64 });

test('RR-SV is R1 to R14', () => {
  const ids = RR_SV.flat().map(({ id }) => id);
  expect(ids.toSorted()).toEqual(Array.from({ length: 14 }, (_, index) => `R${index + 1}`).toSorted());
});

describe.each(ALL_RULES.flat())('$id, $name', (rule) => {
  test('alone keeps the verdict, and its runs replay', { tags: 'long' }, async () => {
    const nets = fc.oneof({ arbitrary: await motifNets(rule.id), weight: 3 }, { arbitrary: anyNets(8), weight: 1 });
    const firedIn = new Set();
    forAll(nets, 60, (net) => {
      if (reduce(net, budget(), [[rule]]).steps.length === 0) return;
      const outcome = new Analyser([[rule]]).decide(net, budget());
      assertAgrees(net, outcome, 250);
      firedIn.add(outcome.kind);
    });
    expect([...firedIn]).toEqual(expect.arrayContaining(['sound', 'fault']));
  });
});

describe('a rule holds back', () => {
  test.each([
    [
      'R1',
      'where a write would pass a parallel read',
      't1 { in i out p writes x } t2 { in p when x out o } t3 { in i out o }',
    ],
    [
      'R2',
      'where a place is watched',
      't1 { in i out p, r } t2 { in p out q } t3 { in r unless p, q out s } t4 { in q, s out o }',
    ],
    ['R3', 'at a gap between conditions', 't1 { in i when m < 1 out o } t2 { in i when m > 1 out o }'],
    ['R3', 'at a branch that no value takes', 't1 { in i when n == 0 out o } t2 { in i when n > 0 out o }'],
    ['R3', 'at a bag that never comes', 't0 { in i out p: A } t1 { in p: A out o } t2 { in p: B out o }'],
    ['R4', 'where more is given than taken', 't1 { in i out p: 2, q } t2 { in p, q out o }'],
    [
      'R7',
      'where the datum may change in between',
      't1 { in i out p, q } t2 { in p out r } t3 { in r when x out s } t4 { in r when not x out s } t5 { in q out u writes x } t6 { in s, u out o }',
    ],
    [
      'R10',
      'where the inner join has a rival',
      't1 { in i out p, q, r } t2 { in p, q out s } t3 { in r, s out o } t4 { in p, q, r out o }',
    ],
    ['R11', 'at a loop that cannot fire', 't1 { in i out p } t2 { in p: 2 out p: 2 } t3 { in p out o }'],
    ['R12', 'where the pool is too small', 't1 { in i, pool: 2 out o, pool: 2 }'],
    [
      'R13',
      'where the steps block each other',
      't1 { in i out p, q } t2 { in p unless q out r } t3 { in q unless p out s } t4 { in r, s out o }',
    ],
    [
      'R14',
      'where the loop cannot open its exit',
      't1 { in i out p writes x } t2 { in p out q } t3 { in q when x out p } t4 { in q when not x out o }',
    ],
    [
      'implicit-place',
      'where the place alone orders two steps',
      't1 { in i out p, q } t2 { in p out r, s } t3 { in q, r out u } t4 { in s, u out o }',
      'r',
    ],
  ])('%s %s', async (id, _, text, spared?: string) => {
    const { steps } = reduce(await sketch(text), budget(), [ALL_RULES.flat().filter((rule) => rule.id === id)]);
    expect(steps.filter(({ fused }) => !spared || fused.some(({ name }) => name === spared))).toEqual([]);
  });
});
