import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { writeWfn } from '../../../../language/formats/wfn/write.js';
import { writePnml } from '../../../../language/formats/pnml/write.js';
import { makeArc, makeNet, makePlace, type Net } from '../../../../language/net/net.js';
import { CallGraph } from '../../../../language/net/calls.js';
import { Budget, DEFAULT_SEARCH_LIMITS, LimitReached } from '../../../../server/analysis/budget.js';
import { Meter } from '../../../../server/analysis/meter.js';
import { judgePools } from '../../../../server/analysis/pools/judge.js';
import { minimalSiphons } from '../../../../server/analysis/siphons/siphons.js';
import { reachabilityGraph } from '../../../../server/analysis/states/graph.js';
import { checkText } from '../../../../server/check/checked-file.js';
import { Checker } from '../../../../server/check/checker.js';
import { summariesOf } from '../../../../server/check/calls-as-steps.js';
import { fixAll } from '../../../../server/check/fix.js';
import { reportOf } from '../../../../server/check/report.js';
import { ReferenceCases } from '../../../support/reference-cases.js';
import { checked, inputOf, reported } from '../../../support/check.js';
import { agreeOnCases } from '../../../support/pool-agreement.js';
import { processesOnPools, withEndlessValues, workflowsOnPools } from '../../../support/pool-texts.js';

const FOLDER = 'test/server/analysis/pools/examples';
const example = (name: string) => readFileSync(`${FOLDER}/${name}.wfn`, 'utf8');
const crossing = (name: string, first: string, second: string) =>
  `workflow ${name} { using ${first} { task A using ${second} { task B } } }\n`;

async function verdicts(text: string, others?: Record<string, string>) {
  const { processes } = await reported(text, others);
  return Object.fromEntries(processes.map(({ name, verdict }) => [name, verdict]));
}

describe('the examples', () => {
  const UNSOUND: [name: string, lines: number[], cases: number][] = [
    ['ward', [8, 13], 2],
    ['ward-of-five', [8, 13], 5],
    ['hospital', [8, 13], 240],
    ['two-processes', [6, 13], 2],
    ['one-more-of-the-same', [6], 3],
    ['cell', [10, 11], 2],
    ['borrowed-in-a-call', [6, 11], 2],
  ];
  const SOUND = ['ward-with-admissions', 'hospital-with-admissions', 'gives-up-waiting'];

  test('are all listed', () => {
    const names = [...UNSOUND.map(([name]) => name), ...SOUND];
    expect(readdirSync(FOLDER).sort()).toEqual(names.map((name) => `${name}.wfn`).sort());
  });

  test.each(UNSOUND)('%s waits on lines %j with %i cases', async (name, lines, cases) => {
    const { verdict, findings } = await reported(example(name));
    expect({ verdict, findings }).toMatchObject({ verdict: 'unsound', findings: [{ code: 'pool-deadlock', cases }] });
    const [finding] = findings;
    expect([finding, ...finding.related].map(({ line }) => line).sort((a, b) => a - b)).toEqual(lines);
    expect(new Set(finding.trace!.map((step) => step.case)).size).toBe(cases);
  });

  test.each(SOUND)('%s is sound', async (name) => {
    expect(await reported(example(name))).toMatchObject({ verdict: 'sound', findings: [] });
  });

  test.each([
    [
      'ward',
      'Two cases of Visit can wait for each other for ever: one holds `rooms` (Admit) and waits for `doctors`, and the other holds `doctors` (Triage) and waits for `rooms`.',
    ],
    [
      'hospital',
      '240 cases of Visit can wait for each other for ever: 200 each hold 1 of `rooms` (Admit) and wait for 1 of `doctors`, and 40 each hold 1 of `doctors` (Triage) and wait for 1 of `rooms`.',
    ],
    [
      'one-more-of-the-same',
      'Three cases of Lift can wait for each other for ever: each holds 1 of `cranes` (Rig) and waits for 1 more of `cranes`.',
    ],
  ])('%s says who holds what', async (name, message) => {
    expect((await reported(example(name))).findings[0].message).toBe(message);
  });

  test.each(['two-processes', 'cell'])('%s keeps its shared pools as .wfn and as PNML', async (name) => {
    const { model } = (await checked(example(name))).source;
    const pnml = writePnml(model, () => ({ centreOf: () => ({ x: 0, y: 0 }), bendsOf: () => [] })).text;
    for (const report of [await reported(writeWfn(model)), await reported(pnml, {}, 'main.pnml')]) {
      expect(report.findings).toMatchObject([{ code: 'pool-deadlock', cases: 2 }]);
    }
  });
});

describe('the cell of Ezpeleta, Colom and Martínez', () => {
  const text = readFileSync('examples/broken/cell.wfn', 'utf8');

  test('is unsound in each route', async () => {
    expect(await verdicts(text)).toEqual({ Pin: 'unsound', Shaft: 'unsound', Gear: 'unsound' });
    expect((await reported(text)).findings[0].cases).toBe(3);
  });

  test('has, as one net, the published states, deadlocks and strict minimal siphons', async () => {
    const { nets } = (await checked(text)).source.model;
    const parts = { Pin: 3, Shaft: 11, Gear: 7 };
    const pools = new Map(
      nets.flatMap(({ places }) => places.filter((it) => it.declaredIn).map((it) => [it.name, it])),
    );
    const placeIn = ({ id }: Net, name: string) =>
      pools.has(name) ? name : `${id} ${name.replace('done', 'waiting')}`;
    const whole = makeNet('Cell', {
      places: [
        ...pools.values(),
        ...nets.flatMap((net) => [
          makePlace(placeIn(net, 'waiting'), 'pool', { bag: [{ token: '', count: parts[net.id] }] }),
          ...net.places.filter(({ kind }) => kind === 'place').map(({ name }) => makePlace(placeIn(net, name))),
        ]),
      ],
      transitions: nets.flatMap((net) =>
        net.transitions.map((it) => ({
          ...it,
          name: `${net.id} ${it.name}`,
          in: it.in.map(({ place }) => makeArc(placeIn(net, place))),
          out: it.out.map(({ place }) => makeArc(placeIn(net, place))),
        })),
      ),
    });
    const graph = reachabilityGraph(whole, new Budget());
    expect([graph.states, graph.deadlocks.length]).toEqual([26_750, 120]);
    const { siphons } = minimalSiphons(whole, new Budget());
    expect(siphons.filter(({ markedTrap }) => !markedTrap)).toHaveLength(18);
  });
});

describe('against the product of 1 to R + 1 cases', () => {
  test('workflows with loops, parallel branches, try and calls', { tags: 'long' }, async () => {
    expect(await agreeOnCases(workflowsOnPools, 25, 3000)).toEqual(expect.arrayContaining([2, Infinity]));
  });

  test('processes that take and give back in any order', async () => {
    expect(await agreeOnCases(processesOnPools, 60, 4000)).toEqual(expect.arrayContaining([2, 3, Infinity]));
  });
});

describe('who takes part', () => {
  const circle = `pool a, b\n${crossing('One', 'a', 'b')}${crossing('Two', 'b', 'a')}`;

  test('a process that only waits behind the others does not', async () => {
    const text = `${circle}pool c\n${crossing('Behind', 'c', 'a')}`;
    expect(await verdicts(text)).toEqual({ One: 'unsound', Two: 'unsound', Behind: 'sound' });
  });

  test('one that is in another deadlock does', async () => {
    const text = `${circle}pool c: 5\n${crossing('Three', 'c', 'a')}${crossing('Four', 'a', 'c')}`;
    expect(Object.values(await verdicts(text))).toEqual(Array(4).fill('unsound'));
    const message = expect.stringContaining('Cases of Three and Four can be part of another deadlock');
    expect((await reported(text)).findings).toMatchObject([{ cases: 2, message }]);
  });

  test('checking one process takes the others in', async () => {
    const { findings } = await checkText(inputOf(circle), { limits: DEFAULT_SEARCH_LIMITS, process: 'Two' });
    expect(findings).toMatchObject([{ code: 'pool-deadlock', process: 'Two' }]);
  });

  test('an edit of one process changes the verdict of another', async () => {
    const checker = new Checker();
    const codes = async (text: string) =>
      (await checkText(inputOf(text), { limits: DEFAULT_SEARCH_LIMITS }, checker)).results[0].findings.map(
        (it) => it.code,
      );
    expect(await codes(circle)).toEqual(['pool-deadlock']);
    expect(await codes(`pool a, b\n${crossing('One', 'a', 'b')}${crossing('Two', 'a', 'b')}`)).toEqual([]);
    expect(await codes(circle.replace('pool a, b', 'pool a: 2, b'))).toEqual(['pool-deadlock']);
  });

  test('the processes of an imported file do, although nothing calls them', async () => {
    const others = { 'lib.wfn': `pool a, b\n${crossing('Lib', 'a', 'b')}` };
    const { findings } = await reported(`import "lib.wfn"\n${crossing('Main', 'b', 'a')}`, others);
    expect(findings).toMatchObject([{ process: 'Main', line: 2, related: [{ path: '/lib.wfn', line: 2 }] }]);
    expect(findings[0].trace!.map(({ process }) => process).sort()).toEqual(['Lib', 'Main']);
  });

  test('a deadlock between two imported files stands on an import', async () => {
    const others = {
      'pools.wfn': 'pool a, b',
      'one.wfn': `import "pools.wfn"\n${crossing('One', 'a', 'b')}`,
      'two.wfn': `import "pools.wfn"\n${crossing('Two', 'b', 'a')}`,
    };
    const report = await reported('\nimport "one.wfn"\nimport "two.wfn"', others);
    expect(report).toMatchObject({ verdict: 'unsound', findings: [{ code: 'pool-deadlock', cases: 2 }] });
  });

  test('beside a process that is not sound alone, nothing is proved', async () => {
    const text = `pool a, b\n${crossing('One', 'a', 'b')}${crossing('Two', 'b', 'b')}`;
    expect(await verdicts(text)).toEqual({ One: 'unknown', Two: 'unsound' });
  });
});

describe('what one case does', () => {
  test('a call can wait for what its caller holds', async () => {
    const { findings } = await reported(example('borrowed-in-a-call').replace(': 2', ''));
    expect(findings[0]).toMatchObject({ code: 'pool-deadlock', cases: 1, line: 6, related: [{ line: 11 }] });
  });

  test('another branch goes on while a call waits', async () => {
    const text =
      'pool a workflow W { parallel { using a { task T } } and { subnet S calls V } } workflow V { using a { task U } }';
    expect(await verdicts(text)).toEqual({ W: 'sound', V: 'sound' });
  });

  test('a callee borrows as the values of its call say', async () => {
    const text = (value: boolean) => `pool a: 2 data big: bool = false
      workflow W { using a { task T writes big = ${value} subnet S calls V } }
      workflow V { if big { using a { optional task U } } }`;
    expect([(await verdicts(text(true))).W, (await verdicts(text(false))).W]).toEqual(['unsound', 'sound']);
  });

  test('giving back before taking is a count-mismatch', async () => {
    const text = 'pool a process P { start s end e place p\ntask Give { in s out p, a }\ntask Take { in p, a out e } }';
    expect((await reported(text)).findings).toMatchObject([
      { code: 'count-mismatch', line: 2, trace: [{ transition: 'Give' }] },
    ]);
  });

  test('so is giving without ever taking', async () => {
    const { findings } = await reported('pool a process P { start s end e task Give { in s out e, a } }');
    expect(findings).toMatchObject([{ code: 'count-mismatch' }]);
  });

  test('many branches that can be stopped need no search', async () => {
    const pools = Array.from({ length: 8 }, (_, index) => `p${index}`);
    const branches = pools.map((pool) => `{ using ${pool} { task T${pool} } }`).join(' and ');
    const { model } = (await checked(`pool ${pools} workflow W { try { parallel ${branches} } on Stop { } }`)).source;
    const { deadlocks, doubts } = judgePools(model.nets, summariesOf(new CallGraph(model)), new Meter(new Budget(), 0));
    expect([deadlocks, doubts.size]).toEqual([[], 0]);
  });

  test('cases that retry for ever while they hold are stuck too', async () => {
    const retrying = (name: string, first: string, second: string) => `workflow ${name} { data ok: bool = false
      using ${first} { repeat { try { using ${second} { task A writes ok = true } } on Retry { } } until ok } }`;
    const { findings } = await reported(`pool a: 200, b: 40 ${retrying('One', 'a', 'b')} ${retrying('Two', 'b', 'a')}`);
    expect(findings).toMatchObject([
      { cases: 240, message: expect.stringContaining('keep each other from finishing') },
    ]);
  });

  test('types of token in one pool are apart', async () => {
    const text = `resource Drill resource Saw pool tools: 2 * Drill & Saw
      ${crossing('One', 'tools: Drill', 'tools: Saw')}`;
    expect(await verdicts(text)).toEqual({ One: 'sound' });
    expect((await reported(text + crossing('Two', 'tools: Saw', 'tools: Drill'))).findings).toMatchObject([
      { cases: 3 },
    ]);
  });

  test('one order is a proof for data of any kind', async () => {
    const text = `pool a, b data x: real = any data y: real = any
      workflow W { using a { if x > y { using b { task T } } } }
      process P { start s end e place p task A { in s, a out p } task B { in p when x > y, b out e, a, b } task C { in p when x <= y out e, a } }`;
    expect(await verdicts(text)).toEqual({ W: 'sound', P: 'sound' });
  });
});

describe('what the integer problem alone does not tell', () => {
  test('waiting states that cannot be there at once are no deadlock', async () => {
    const text = `pool a: 200, b: 40 process P { start s end e place p, q
      task A { in s, a, b: 40 out p, b: 40 } task AB { in p, b out e, a, b }
      task B { in s, b, a: 200 out q, a: 200 } task BA { in q, a out e, a, b } }`;
    expect(await verdicts(text)).toEqual({ P: 'sound' });
  });

  test('cases may have to take turns to get stuck', async () => {
    // Each can begin only while the other has yet to take its pool.
    const process = (name: string, own: string, other: string) => `process ${name} { start s end e place p, q
      task A { in s, ${other}, seat${own} out p, ${other} } task B { in p, ${own} out q }
      task C { in q, ${other} out e, ${own}, ${other}, seat${own} } }`;
    const text = `pool a, b, seata, seatb ${process('P', 'a', 'b')} ${process('Q', 'b', 'a')}`;
    const { source, findings } = await checked(text);
    const deadlock = findings[0].finding!.deadlock!;
    expect(deadlock.cases).toBe(2);
    new ReferenceCases(source.model).assertReplays(deadlock);
  });

  test('loans of several tokens are counted in whole cases', async () => {
    const text = (admitted: number) => `pool a: 101, b: 77, gate: ${admitted} workflow W { using gate {
      choose { using a: 2 { using b: 3 { task X } } } or { using b: 3 { using a: 2 { task Y } } } } }`;
    expect((await reported(text(75))).findings).toMatchObject([{ cases: 75 }]);
    expect(await verdicts(text(74))).toEqual({ W: 'sound' });
  });

  test('a limit ends in unknown, and says up to how many cases all is proved', async () => {
    const { model } = (await checked(example('hospital'))).source;
    const summaries = summariesOf(new CallGraph(model));
    const proved = new Set<number>();
    for (let ticks = 0; ; ticks++) {
      const budget = new Meter(new Budget(), ticks, Infinity, () => new LimitReached('time'));
      const { doubts, deadlocks } = judgePools(model.nets, summaries, budget);
      if (deadlocks.length > 0) break;
      const doubt = doubts.get('Visit')!;
      proved.add(doubt.kind === 'limit' ? doubt.provedUpTo : NaN);
    }
    expect(Math.max(...proved)).toBe(239);
  });
});

describe('values that are too many to list', () => {
  const hospital = (first: string, second: string, name = 'hospital') =>
    `data x: real = any data y: real = any\n${example(name)}`
      .replace('task Admit', `task Admit writes x ${first}`)
      .replace('task Triage', `task Triage writes y ${second}`);

  test('a deadlock comes with values that lead to it', async () => {
    const [finding] = (await reported(hospital('ensures x > y + 5', 'ensures y > x'))).findings;
    expect(finding).toMatchObject({ code: 'pool-deadlock', cases: 240 });
    const { writes, initial } = finding.trace!.find(({ transition }) => transition === 'Admit')!;
    expect(Number(writes!.x)).toBeGreaterThan(Number(initial?.y ?? 0) + 5);
  });

  test('admissions are a proof', async () => {
    expect(await verdicts(hospital('ensures x > y', '', 'hospital-with-admissions'))).toEqual({ Visit: 'sound' });
  });

  test('a deadlock that no values lead to is not reported, and the answer says how far the proof goes', async () => {
    const text = hospital('ensures x > y', '').replace(
      'using doctors { task Examine }',
      'if x < y { using doctors { optional task Examine } }',
    );
    expect((await reported(text)).findings).toMatchObject([
      { code: 'undecided', message: expect.stringContaining('up to 239 cases') },
    ]);
  });

  test('conditions on out arcs that exclude each other are not taken to hold at once', async () => {
    const text = `pool a: 3, b: 2 data x: real = any data y: real = any
      process P { start s end e place p, q, hasA, hasB task Sort { in s out p when x > y, q when x <= y }
        task A { in p, a out hasA } task AB { in hasA, b out e, a, b } task B { in q, b out hasB } task BA { in hasB, a out e, a, b } }`;
    expect((await reported(text)).findings).toMatchObject([{ code: 'pool-deadlock', cases: 5 }]);
  });

  test('random workflows get the answer of the product, or none', async () => {
    const numbers = await agreeOnCases(workflowsOnPools, 12, 3000, withEndlessValues);
    expect(numbers).toContain(Infinity);
  });
});

describe('the text', () => {
  const process = (clause: string) => `process P { start s end e task T { in s, a out e, a\n${clause} } }`;
  test.each([
    ['type-error', `pool a ${process('unless a')}`],
    ['type-error', `pool a ${process('clears a')}`],
    ['type-error', `${process('')} pool a capacity 2`],
    ['type-error', 'pool a logic process P { start s end e task T { in s,\na out e } }'],
    ['duplicate-name', 'pool a workflow W {\npool a using a { task T } }'],
    ['duplicate-name', 'pool a\npool a workflow W { using a { task T } }'],
    ['unknown-name', 'pool a:\nDrill workflow W { using a { task T } }'],
    ['unused-declaration', '\npool a workflow W { task T }'],
  ])('%s in %j', async (code, text) => {
    expect((await reported(text)).findings).toMatchObject([{ code, line: 2 }]);
  });

  test('a pool of another file is shown where it is used, and a fix leaves it there', async () => {
    const text = 'import "lib.wfn"\n\nprocess P { start s end e task T { in s, a out e } }';
    const file = await checked(text, { 'lib.wfn': 'pool a' });
    expect((await reportOf(file, false)).findings).toMatchObject([{ line: 3, related: [{ line: 3 }, { line: 3 }] }]);
    expect((await fixAll(file)).file.input.text).toBe(text.replace('out e', 'out e, a'));
  });

  test('a pool inside a process is still each case’s own', async () => {
    const steps = example('ward').replace(/^[^{]*\{/, '');
    expect(await verdicts(`workflow Visit { pool rooms, doctors ${steps}`)).toEqual({ Visit: 'sound' });
  });
});
