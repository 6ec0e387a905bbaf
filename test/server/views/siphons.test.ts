import { expect, test } from 'vitest';
import { Budget } from '../../../server/analysis/budget.js';
import { siphonsView } from '../../../server/views/siphons.js';
import { caseNet, netOf } from '../analysis/states/net-of.js';

const shown = async (name, format) => shownOf(await caseNet(name), format);

async function shownOf(net, format) {
  const { output } = await siphonsView({ model: { nets: [net] }, net, chosen: false, format, budget: new Budget() });
  return [...output].join('');
}

test('text tells harmless siphons from those that run empty', async () => {
  expect(await shown('crossed-resources', 'text')).toMatchInlineSnapshot(`
    "Copying: 4 minimal siphons

    {i}
      Harmless: this is the start, marked at first and meant to be left empty.

    {scanners, printers}
      Emptied: marked at first, but empty for good after Split, Scan, WarmUp. Then Scan, Duplicate, Print and WarmUp can never fire.

    {scanners, a2}
      Harmless: marked at first and itself a trap, so it is never empty.

    {printers, b2}
      Harmless: marked at first and itself a trap, so it is never empty.
    "
  `);
  expect(await shown('software-test-merged-loops', 'text')).toMatchInlineSnapshot(`
    "SoftwareTest: 3 minimal siphons

    {P1}
      Harmless: this is the start, marked at first and meant to be left empty.

    {P5}
      Empty from the start, so D and E can never fire.

    {P8}
      Empty from the start, so F and G can never fire.
    "
  `);
});

test('JSON has the places, the trap and the run', async () => {
  expect(JSON.parse(await shown('crossed-resources', 'json'))).toMatchObject({
    complete: true,
    siphons: [
      { places: ['i'], marked: true, markedTrap: null, fate: 'start' },
      { places: ['scanners', 'printers'], markedTrap: null, fate: 'emptied', trace: [{ transition: 'Split' }, {}, {}] },
      { places: ['scanners', 'a2'], markedTrap: ['scanners', 'a2'], fate: 'never-empty' },
      { places: ['printers', 'b2'], fate: 'never-empty' },
    ],
  });
});

test('JSON escapes what would steer a terminal', async () => {
  const net = await netOf('process P { start `a\\u202eb` end o task T { in `a\\u202eb` out o } }');
  expect(await shownOf(net, 'json')).toContain('"places":["a\\u202eb"]');
});
