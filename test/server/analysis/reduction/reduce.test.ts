import { expect, test } from 'vitest';
import { readWfn } from '../../../../language/formats/wfn/read.js';
import type { Net } from '../../../../language/net/net.js';
import { Budget } from '../../../../server/analysis/budget.js';
import { reduce } from '../../../../server/analysis/reduction/reduce.js';
import { EXACT_RULES } from '../../../../server/analysis/reduction/rule-sets.js';
import { reduceView } from '../../../../server/views/reduce.js';
import { inputOf } from '../../../support/check.js';
import { anyNets } from '../../../support/nets.js';
import { forAll } from '../../../support/property.js';
import { reference } from '../../../support/reference.js';
import { caseText } from '../../../support/texts.js';
import { sequence } from './shapes.js';

async function example(name: string): Promise<Net> {
  return (await readWfn(inputOf(caseText(name)))).model.nets[0];
}

async function shown(name: string, format: 'text' | 'json'): Promise<string> {
  const net = await example(name);
  const { output } = await reduceView({ model: { nets: [net] }, net, chosen: false, format, budget: new Budget() });
  return [...output].join('');
}

const namesIn = ({ places, transitions }: Net) => [...places, ...transitions].map(({ name }) => name);

test('modify-plan reduces by RR-SV alone, R13 and R14 among its rules', async () => {
  const { steps, ...left } = JSON.parse(await shown('modify-plan', 'json'));
  expect(left).toMatchObject({ reduced: true, places: 2, transitions: 1 });
  expect(steps.map(({ rule }) => rule)).toEqual(expect.arrayContaining(['R1', 'R2', 'R3', 'R4', 'R13', 'R14']));
  expect(steps.filter(({ set }) => set !== 'RR-SV')).toEqual([]);
});

test('with the wrong role the last two places stay, and show the conflict', async () => {
  const { reduced, remainder, originals } = reduce(await example('modify-plan-wrong-role'), new Budget());
  expect([reduced, remainder.places.length, remainder.transitions.length]).toEqual([false, 4, 2]);
  const behind = remainder.places.map(({ name }) =>
    originals(name)
      .map((element) => element.name)
      .sort()
      .join(' '),
  );
  expect(behind).toContain('p3 p5 p7 t4 t7');
});

test.each(['modify-plan-wrong-role', 'nested-choice', 'needed-inhibitor', 'two-of-three'])(
  'the text for %s',
  async (name) => {
    expect(await shown(name, 'text')).toMatchSnapshot();
  },
);

test.each([
  'mutual-inhibitors',
  'ordering-inhibitor',
  'surplus-token',
  'loop-never-exits',
  'condition-gap',
  'nested-choice-dead',
])('%s, which the printed rules would call correct, does not reduce', async (name) =>
  expect(reduce(await example(name), new Budget()).reduced).toBe(false),
);

test('each step names nodes of the nets before and after it, and keeps whether there is a fault', () => {
  forAll(anyNets(9), 60, (net) => {
    const { steps, netAfter, remainder, originals } = reduce(net, new Budget(), EXACT_RULES);
    steps.forEach(({ fused, made }, index) => {
      expect(namesIn(netAfter(index))).toEqual(expect.arrayContaining(fused.map(({ name }) => name)));
      const after = namesIn(netAfter(index + 1));
      expect(after).toEqual(expect.arrayContaining(made.map(({ name }) => name)));
      expect(new Set(after).size).toBe(after.length);
    });
    for (const name of namesIn(remainder)) expect(originals(name)).not.toEqual([]);
    const [before, after] = [reference(net, 400), reference(remainder, 400)];
    if (before.complete && after.complete) expect(after.faults.size > 0).toBe(before.faults.size > 0);
  });
});

test('names do not grow, and all of a long sequence lies behind what is left', () => {
  const { remainder, originals } = reduce(sequence(3000), new Budget());
  expect(remainder.transitions.map(({ name }) => name)).toEqual(['t0…t2999']);
  expect(originals('t0…t2999')).toHaveLength(3000 + 2999);
});
