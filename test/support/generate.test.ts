import { expect, test } from 'vitest';
import { soundNet } from './generate.js';
import { anyNets, isWorkflowNet, soundNets } from './nets.js';
import { forAll } from './property.js';
import { reference } from './reference.js';

test('generated processes are sound workflow nets', () => {
  const verdicts: string[] = [];
  forAll(soundNets(12), 300, (net) => {
    expect(isWorkflowNet(net)).toBe(true);
    verdicts.push(reference(net).verdict);
    expect(verdicts.at(-1)).not.toBe('unsound');
  });
  expect(verdicts.filter((verdict) => verdict === 'sound').length).toBeGreaterThan(verdicts.length * 0.9);
});

test('a generated process has about the size asked for', () => {
  expect(soundNet(1, 1000).transitions.length / 1000).toBeCloseTo(1, 0.5);
});

test('the mix of nets shows every kind of fault', () => {
  const seen = new Set<string>();
  forAll(anyNets(8), 600, (net) => {
    expect(isWorkflowNet(net)).toBe(true);
    const { faults, verdict } = reference(net, 500);
    for (const fault of faults) seen.add(fault);
    if (faults.size === 0) seen.add(verdict === 'unsound' ? 'dead' : verdict);
  });
  const kinds = ['stuck', 'cannot-finish', 'unbounded', 'unmet-requirement', 'out-of-range', 'wrong-performer'];
  expect([...seen]).toEqual(expect.arrayContaining([...kinds, 'dead', 'sound']));
});
