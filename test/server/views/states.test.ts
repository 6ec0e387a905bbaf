import { expect, test } from 'vitest';
import { Budget } from '../../../server/analysis/budget.js';
import { statesView } from '../../../server/views/states.js';
import { caseNet, netOf } from '../analysis/states/net-of.js';

async function shown(net, format, budget = new Budget()) {
  const { output, ...rest } = await statesView({ model: { nets: [net] }, net, chosen: false, format, budget });
  return { text: [...output].join(''), ...rest };
}

const counting = (tokens) =>
  netOf(
    `process P { start i end o place p, q task A { in i out p: ${tokens} } task B { in p out q } task C { in q: ${tokens} out o } }`,
  );

test('text lists the deadlocks with their paths, and then the graph', async () => {
  expect((await shown(await caseNet('choice-into-join'), 'text')).text).toMatchInlineSnapshot(`
    "Order: 3 states, 2 edges, 2 deadlocks

    Deadlock M1: accepted
      after Accept

    Deadlock M2: rejected
      after Reject

    M0: i  (start)
      Accept -> M1
      Reject -> M2
    M1: accepted  (deadlock)
    M2: rejected  (deadlock)
    "
  `);
});

test('text shows the values and actors that tell states apart', async () => {
  expect((await shown(await caseNet('claim'), 'text')).text).toMatchInlineSnapshot(`
    ""Settle a claim": 7 states, 6 edges, 0 deadlocks

    M0: received (Clerk & claim)  (start)
      Assess -> M1
      Assess -> M2
    M1: assessed (Clerk & claim); amount = 500; actor(Assess) = ann
      Waive -> M3
    M2: assessed (Clerk & claim); amount = 501; actor(Assess) = ann
      Approve -> M4
    M3: approved (claim); amount = 500; actor(Assess) = ann
      Pay -> M5
    M4: approved (claim); amount = 501; actor(Assess) = ann
      Pay -> M6
    M5: settled (claim); amount = 500; actor(Assess) = ann  (final)
    M6: settled (claim); amount = 501; actor(Assess) = ann  (final)
    "
  `);
});

test('JSON has the counts, the leaves and the graph', async () => {
  const { text, status } = await shown(await caseNet('crossed-resources'), 'json');
  const report = JSON.parse(text);
  expect([status, report.deadlocks, report.complete, report.graph.length]).toEqual(['ok', 1, true, report.states]);
  expect(report.graph.flatMap(({ next }) => next)).toHaveLength(report.edges);
  expect(report.leaves).toMatchObject([
    { marking: { a2: 'Scanner', b2: 'Printer' }, trace: [{ transition: 'Split' }, {}, {}], deadlock: true },
  ]);
});

test('a large graph is counted in JSON and whole in DOT', async () => {
  const net = await counting(2000);
  expect(JSON.parse((await shown(net, 'json')).text)).toEqual({
    process: 'P',
    states: 2003,
    edges: 2002,
    deadlocks: 0,
    complete: true,
    leaves: [],
  });
  expect((await shown(net, 'dot')).text.match(/ -> /g)).toHaveLength(2002);
});

test('an unbounded net is reported as such', async () => {
  const net = await caseNet('growing-queue');
  const { text, status, notes } = await shown(net, 'json');
  expect([status, JSON.parse(text)]).toMatchObject([
    'incomplete',
    { complete: false, unbounded: { place: 'letters' } },
  ]);
  expect(notes).toEqual([
    'The net is unbounded, so its states have no end. After Open, each round of Remind leaves more in letters.',
  ]);
});

test('a limit is named with the way to raise it', async () => {
  const { status, notes } = await shown(await counting(1e8), 'text', new Budget({ seconds: 60, megabytes: 1 }));
  expect([status, notes]).toEqual(['incomplete', [expect.stringContaining('--max-memory')]]);
});

test('names stay text', async () => {
  const net = await netOf(
    'process P { start __proto__ end `o\\u001b` task `say "hi"];` { in __proto__ out `o\\u001b` } }',
  );
  expect((await shown(net, 'dot')).text).toContain('M0 -> M1 [label="say \\"hi\\"];"];');
  expect((await shown(net, 'text')).text).not.toContain('\u001b');
  expect(Object.keys(JSON.parse((await shown(net, 'json')).text).graph[0].marking)).toEqual(['__proto__']);
});
