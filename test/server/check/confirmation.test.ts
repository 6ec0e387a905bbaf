import { expect, test, vi } from 'vitest';
import { verdictOf } from '../../../language/net/codes.js';
import * as analyser from '../../../server/analysis/analyser.js';
import { Budget, DEFAULT_SEARCH_LIMITS } from '../../../server/analysis/budget.js';
import { Checker } from '../../../server/check/checker.js';
import { exploreFully } from '../../../server/analysis/states/explore-fully.js';
import { isEnumerable } from '../../../server/analysis/states/explore.js';
import { checked, reported } from '../../support/check.js';
import { anyNets } from '../../support/nets.js';
import { takeOverruled } from '../../support/no-disagreement.js';
import { forAll } from '../../support/property.js';
import { reference, stateAfter } from '../../support/reference.js';
import { caseText } from '../../support/texts.js';

// As a wrong rule would, it calls every process sound that has a datum named `fooled`.
class Fooled extends analyser.Analyser {
  constructor() {
    super();
    const { decide } = this;
    const fooled: typeof decide = (net, budget) =>
      net.data.some(({ name }) => name === 'fooled') ? { kind: 'sound' } : decide(net, budget);
    Object.assign(this, { decide: fooled });
  }
}
vi.spyOn(analyser, 'Analyser', 'get').mockReturnValue(Fooled);

function parallel(width: number) {
  const list = (prefix: string) => Array.from({ length: width }, (_, index) => `${prefix}${index}`);
  const tasks = list('').map((index) => `task T${index} { in a${index}  out b${index} }`);
  return `process P { start i  end o  place ${list('a')}, ${list('b')}
    silent Split { in i  out ${list('a')} }  ${tasks.join('\n')}  silent Join { in ${list('b')}  out o } }`;
}

const gap = (type: string) => `process Gap { data fooled: ${type} = any  start i  end o
  task Low { in i when fooled * 2 < 10  out o }  task High { in i when fooled * 2 > 10  out o } }`;

test('a sound process of few states is confirmed, and no other is', async () => {
  const confirmed = async (text: string) => (await reported(text)).processes.map((p) => [p.verdict, p.confirmed]);
  expect(await confirmed(caseText('modify-plan'))).toEqual([['sound', true]]);
  expect(await confirmed(caseText('bank-location'))).toEqual([['sound', true]]);
  expect(await confirmed(parallel(14))).toEqual([['sound', true]]);
  expect(await confirmed(parallel(15))).toEqual([['sound', undefined]]);
  expect(await confirmed(caseText('modify-plan-wrong-role'))).toEqual([['unsound', undefined]]);
});

test.each(['int 0..9', 'real'])('the search wins where a rule is wrong about a datum of type %s', async (type) => {
  const { results, findings } = await checked(gap(type));
  expect(results[0].confirmation).toBe('overruled');
  expect(findings[0].code).toBe('condition-gap');
  expect(takeOverruled()).toHaveLength(1);
});

test('a confirmation that was skipped follows in the next check, and reaches the callers', async () => {
  const caller = 'process Caller { start i  end o  subnet S calls Gap { in i  out o } }';
  const { source } = await checked(`${gap('int 0..9')} ${caller}`);
  const checker = new Checker();
  const verdicts = (skipsConfirmation: boolean) =>
    checker.check(source.model, { limits: DEFAULT_SEARCH_LIMITS, skipsConfirmation }).map((r) => verdictOf(r.findings));
  expect(verdicts(true)).toEqual(['sound', 'sound']);
  expect(verdicts(false)).toEqual(['unsound', 'unsound']);
  expect(verdicts(true)).toEqual(['unsound', 'unsound']);
  expect(takeOverruled()).not.toEqual([]);
});

test('the full search agrees with the reference explorer, and its runs replay', () => {
  const seen = new Set<string>();
  forAll(anyNets(8), 300, (net) => {
    const { verdict } = reference(net, 1000);
    const outcome = isEnumerable(net) ? exploreFully(net, new Budget(), 5000) : undefined;
    if (verdict === 'unknown' || !outcome || outcome.kind === 'unknown') return;
    expect(outcome.kind === 'sound' ? 'sound' : 'unsound').toBe(verdict);
    if (outcome.kind === 'fault') stateAfter(net, outcome.fault.run);
    seen.add(outcome.kind === 'fault' ? outcome.fault.kind : outcome.kind);
  });
  expect([...seen]).toEqual(expect.arrayContaining(['sound', 'dead', 'deadlock', 'livelock']));
});
