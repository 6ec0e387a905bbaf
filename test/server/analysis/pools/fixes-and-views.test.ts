import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { heldAfter, progressAt, replayOf } from '../../../../client/webview/cases/replay.js';
import { applyTextEdits } from '../../../../language/formats/source.js';
import { formatWfn } from '../../../../language/formats/wfn/format.js';
import { fixAll, fixesIn } from '../../../../server/check/fix.js';
import { findingsAbout } from '../../../../server/check/locate.js';
import { reportOf } from '../../../../server/check/report.js';
import { sarifResults } from '../../../../server/cli/output/sarif.js';
import { checked } from '../../../support/check.js';
import { viewed } from '../../../support/views.js';

const example = (name: string) => readFileSync(new URL(`examples/${name}.wfn`, import.meta.url), 'utf8');
const CELL = readFileSync('examples/broken/cell.wfn', 'utf8');
const crossed = (name: string, first: string, second: string) => `
process ${name} {
  start i
  end o
  place p, q

  task A { in i, ${first}  out p }
  task B { in p, ${second}  out q }
  task C { in q  out o, ${first}, ${second} }
}
`;
const NETS = `pool a, b\n${crossed('One', 'a', 'b')}${crossed('Two', 'b', 'a')}`;
const nested = (name: string, outer: string, inner: string) =>
  `workflow ${name} { using ${outer} { task A  using ${inner} { task B } } }\n`;

/** By title, the text after each fix. */
async function fixed(text: string) {
  const file = await checked(text);
  const fixes = await fixesIn(file, file.findings[0]);
  return new Map(fixes.map(({ title, edits }) => [title.replace(/ \(the process.*/, ''), applyTextEdits(text, edits)]));
}

describe('fixes', () => {
  test('a workflow gets all three kinds, and no larger pool', async () => {
    const fixes = await fixed(example('ward'));
    expect([...fixes.keys()]).toEqual([
      'Take the pools in the same order: rooms before doctors',
      'Take the pools in the same order: doctors before rooms',
      'Borrow from doctors and rooms at once',
      'Borrow from rooms and doctors at once',
      'Admit at most 1 case of Visit at a time',
    ]);
    expect([...fixes.values()][0]).toContain(
      '    using rooms {\n      using doctors {\n        task Triage\n        task Treat\n      }\n    }',
    );
  });

  test('so do processes', async () => {
    expect([...(await fixed(NETS)).keys()]).toEqual([
      'Take the pools in the same order: a before b in Two',
      'Take the pools in the same order: b before a in One',
      'Borrow from b and a at once in Two',
      'Borrow from a and b at once in One',
      'Admit at most 1 case of One and Two at a time',
    ]);
  });

  const texts = ['ward', 'hospital', 'two-processes', 'one-more-of-the-same', 'borrowed-in-a-call'].map(example);
  test.each([...texts, NETS, CELL])(
    'each leaves a sound and formatted file, and admits the most (%#)',
    async (text) => {
      const fixes = await fixed(text);
      for (const after of fixes.values()) {
        expect((await checked(after)).findings).toEqual([]);
        expect(await formatWfn(after)).toBe(after);
      }
      const [, admitting] = [...fixes].find(([title]) => title.startsWith('Admit')) ?? ['', ''];
      const oneMore = admitting.replace(/(?<=pool admissions: )\d+/, (most) => `${Number(most) + 1}`);
      expect((await checked(oneMore)).findings).toMatchObject([{ code: 'pool-deadlock' }]);
    },
  );

  test('two loans of one pool become one', async () => {
    const after = (await fixed(example('one-more-of-the-same'))).get('Borrow all that is needed of cranes at once');
    expect(after).toContain('using cranes: 2 {\n    task Rig\n    task Hoist\n  }');
  });

  test('an admission that is too generous is lowered', async () => {
    const good = example('ward-with-admissions');
    const fixes = await fixed(good.replace('admissions: 2', 'admissions: 9'));
    expect(fixes.get('Admit at most 2 cases of Visit at a time: lower the pool admissions')).toBe(good);
  });

  test('comments and line ends stay', async () => {
    const text = example('ward')
      .replace('{ task Treat }', '{ // first\n        task Treat // second\n      }')
      .replace('  choose', '  // third\n  choose')
      .replaceAll('\n', '\r\n');
    const fixes = await fixed(text);
    expect(fixes.size).toBe(5);
    for (const after of fixes.values()) {
      expect(after.match(/\/\/ \w+/g)).toEqual(['// third', '// first', '// second']);
      expect(after).not.toMatch(/[^\r]\n/);
    }
  });

  test('a comment at the end of the inner block does not swallow the outer brace', async () => {
    const workflow = 'workflow P {\n  using a {\n    task A\n    using b { task B // last\n    } }\n}\n';
    const fixes = await fixed(`pool a, b\n${workflow}${nested('Q', 'b', 'a')}`);
    expect(fixes.get('Borrow from a and b at once in P')).toContain(
      'using a, b {\n    task A\n    task B // last\n  }\n}\n',
    );
  });

  test('the loans of parallel branches are not made one', async () => {
    const both = 'parallel { using b { task B } } and { using b { task C } }';
    const fixes = await fixed(`pool a, b: 2\nworkflow P { using a { task A  ${both} } }\n${nested('Q', 'b', 'a')}`);
    expect([...fixes.keys()].filter((title) => title.endsWith(' in P'))).toEqual([]);
    expect(fixes.has('Borrow from b and a at once in Q')).toBe(true);
  });

  test('two circles are mended', async () => {
    const circles = [nested('P', 'a', 'b'), nested('Q', 'b', 'a'), nested('R', 'c', 'd'), nested('S', 'd', 'c')];
    const text = `pool a, b, c, d\n${circles.join('')}${nested('T', 'a', 'c')}`;
    expect((await fixAll(await checked(text))).file.findings).toEqual([]);
  });
});

describe('siphons between cases', () => {
  async function siphons(text: string) {
    const shown = await viewed('siphons', (await checked(text)).source.model, { format: 'json' });
    const { complete, siphons } = JSON.parse(shown.text).betweenCases;
    return { complete, sets: siphons.map(({ pools, cases }) => `${pools.toSorted().join(' ')}: ${cases}`).sort() };
  }

  test('of the cell', async () => {
    expect(await siphons(CELL)).toEqual({ complete: true, sets: ['M2 R2: 3', 'M3 R2: 3', 'M4 R2: 3', 'M4 R3: 3'] });
  });

  test('a circle that too few are admitted to is none', async () => {
    expect(await siphons(example('hospital'))).toEqual({ complete: true, sets: ['doctors rooms: 240'] });
    expect(await siphons(example('hospital-with-admissions'))).toEqual({ complete: true, sets: [] });
  });

  test('the list is not complete beside a process that is unsound alone', async () => {
    const text = `pool a, b\n${nested('P', 'a', 'b')}${nested('Q', 'b', 'b')}`;
    expect(await siphons(text)).toEqual({ complete: false, sets: [] });
  });
});

test.each([
  ['ward-of-five', undefined],
  ['hospital', [40, 200]],
  ['borrowed-in-a-call', undefined],
])('the replay of %s never lends more than there is, and ends in the deadlock', async (name, counts) => {
  const deadlock = (await checked(example(name))).findings[0].finding!.deadlock!;
  const replay = replayOf(deadlock, () => true);
  const { groups, moves } = replay;
  expect(groups.map(({ count }) => count).sort((a, b) => a - b)).toEqual(counts ?? Array(deadlock.cases).fill(1));
  for (let position = 0; position <= moves.length; position++) {
    const held = progressAt(replay, position).map((steps, index) => heldAfter(groups[index].cohort, steps));
    const lent = held.flatMap((each, index) =>
      each.map(({ pool, count }) => ({ pool, all: count * groups[index].count })),
    );
    for (const { pool } of lent) {
      const sum = lent.reduce((sum, it) => sum + (it.pool.name === pool.name ? it.all : 0), 0);
      expect(sum).toBeLessThanOrEqual(pool.bag[0].count);
    }
    if (position === moves.length) expect(groups.map(({ cohort }) => cohort.holds)).toMatchObject(held);
  }
});

test('the preview of each process has the deadlock on its own arc', async () => {
  const { findings, source } = await checked(NETS);
  expect(source.model.nets.map(({ id }) => findingsAbout(id, findings))).toMatchObject([
    [{ anchor: { transition: 'B', place: 'b' } }],
    [{ anchor: { transition: 'B', place: 'a' } }],
  ]);
});

test('SARIF has each step with its case, and in its own process', async () => {
  const file = await checked(`import "lib.wfn"\n${nested('Main', 'b', 'a')}`, {
    'lib.wfn': `pool a, b\n\n${nested('Lib', 'a', 'b')}`,
  });
  const [{ codeFlows }] = sarifResults(file, await reportOf(file, false));
  const steps = codeFlows![0].threadFlows[0].locations.slice(0, -1).map(({ location }) => location!);
  expect(steps.map(({ message }) => message!.text)).toEqual(['case 1: A', 'case 2: A']);
  const lines = steps.map(
    ({ physicalLocation: at }) => `${at!.artifactLocation!.uri!.split('/').at(-1)}:${at!.region!.startLine}`,
  );
  expect(lines.sort()).toEqual(['lib.wfn:3', 'main.wfn:2']);
});
