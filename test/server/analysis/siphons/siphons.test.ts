import { expect, test } from 'vitest';
import { Budget } from '../../../../server/analysis/budget.js';
import { emptySiphon, minimalSiphons } from '../../../../server/analysis/siphons/siphons.js';
import { times } from '../../../support/lists.js';
import { caseNet, netOf } from '../states/net-of.js';

const statusesIn = (net) =>
  minimalSiphons(net, new Budget()).siphons.map(({ places, status }) => `${places} ${status.kind}`);

test('the merged loops of the software test have the siphons of the paper, and the start', async () => {
  expect(statusesIn(await caseNet('software-test-merged-loops'))).toEqual(['P1 start', 'P5 emptied', 'P8 emptied']);
});

test('crossed resources empty one siphon and not those that hold a trap', async () => {
  const net = await caseNet('crossed-resources');
  expect(statusesIn(net)).toEqual([
    'i start',
    'scanners,printers emptied',
    'scanners,a2 never-empty',
    'printers,b2 never-empty',
  ]);
  expect(emptySiphon(net, ['a2', 'b2'], ['printers'], new Budget())).toEqual(['scanners', 'printers']);
});

test('a join that a choice starves is not put down to a siphon', async () => {
  const net = await caseNet('choice-into-join');
  expect(
    emptySiphon(
      net,
      [],
      net.places.map(({ name }) => name),
      new Budget(),
    ),
  ).toBeUndefined();
});

test('a trap that a condition can drain proves nothing', async () => {
  const net = await netOf(
    'data keep: bool = any process P { start i end o pool r task T { in i, r out o, r when not keep } }',
  );
  expect(statusesIn(net)).toEqual(['i start', 'r emptied']);
});

test('beside many parallel branches a siphon without a trap is still settled', async () => {
  const text = (
    guard,
  ) => `process P { start i end o pool x, y, lock place a, a2, a3, b, b2, b3 ${times(40, (n) => `place c${n}, d${n}`)}
    silent Split { in i out ${times(40, (n) => `c${n}`, ',')}, a, b } ${times(40, (n) => `task C${n} { in c${n} out d${n} }`)}
    task A1 { in a, x ${guard} out a2 } task A2 { in a2, y out a3, x, y ${guard} }
    task B1 { in b, y ${guard} out b2 } task B2 { in b2, x out b3, x, y ${guard} }
    silent Join { in a3, b3, ${times(40, (n) => `d${n}`, ',')} out o } }`;
  expect(statusesIn(await netOf(text('')))).toContain('x,y emptied');
  expect(statusesIn(await netOf(text(', lock')))).toContain('x,y never-empty');
});

test('a list that is cut short says so', async () => {
  const net = await netOf(`process P { start i end o pool p0 ${times(30, (n) => `place l${n}, r${n}, p${n + 1}`)}
    ${times(30, (n) => `silent S${n} { in p${n} out l${n}, r${n} } silent J${n} { in l${n}, r${n} out p${n + 1} }`)}
    task Back { in i, p30 out p0, o } }`);
  const { siphons, complete } = minimalSiphons(net, new Budget(), 100);
  expect([new Set(siphons.map(({ places }) => places.join())).size, complete]).toEqual([100, false]);
  const cancelled = minimalSiphons(net, new Budget(undefined, { cancelled: () => true }));
  expect([cancelled.complete, cancelled.stopped]).toEqual([false, { kind: 'cancelled' }]);
});

test('thousands of places with hundreds of pools are listed in full', { tags: 'long' }, async () => {
  const net = await netOf(`process P { start p0 end p400 ${times(399, (n) => `place p${n + 1}`)}
    ${times(
      400,
      (n) => `pool r${n} place a${n}, b${n}, c${n}
      task A${n} { in p${n}, r${n} out a${n}, b${n} } task B${n} { in a${n} out c${n} } task C${n} { in b${n}, c${n} out p${n + 1}, r${n} }`,
    )} }`);
  const { siphons, complete } = minimalSiphons(net, new Budget());
  expect([siphons.length, siphons.filter(({ markedTrap }) => markedTrap).length, complete]).toEqual([801, 800, true]);
});
