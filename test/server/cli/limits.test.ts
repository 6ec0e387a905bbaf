import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { wfn } from '../../support/command.js';
import { temporaryFolder } from '../../support/folder.js';
import { startServer } from '../../support/lsp.js';
import { nestedBlocks, nestedGuard, nestedPages, nestedSubprocesses } from '../../support/nested.js';
import { caseText, endlessCheck } from '../../support/texts.js';

const simple = (clause: string) => `data x: bool = any\nprocess P { start i  end o  task T { ${clause} } }`;
const chain = Array.from({ length: 70 }, (_, index) => [`import${index}.wfn`, `import "import${index + 1}.wfn"`]);
const laughs = Array.from({ length: 12 }, (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`).join(
  '',
);

const cwd = temporaryFolder({
  'large.wfn': `${caseText('claim')}// ${'x'.repeat(2 ** 21)}`,
  'deep.wfn': simple(`in i  out o  requires ${'('.repeat(220)}x or not x${')'.repeat(220)}`),
  'deeper.wfn': simple(`in i  out o  requires ${'('.repeat(200_000)}x${')'.repeat(200_000)}`),
  'deep.pnml': `<pnml><net id="n">${'<page>'.repeat(200_000)}${'</page>'.repeat(200_000)}</net></pnml>`,
  'deep.bpmn': nestedSubprocesses(5000),
  'deep.xpdl': nestedBlocks(1100),
  'guard.pnml': nestedGuard(5000),
  'pages.pnml': nestedPages(20_000),
  'sum.pnml': nestedGuard(1990),
  'dense.wfn': `workflow W { ${Array.from({ length: 100_000 }, (_, index) => `task t${index}`).join('\n')} }`,
  'dense.pnml': `<pnml><net id="n">${'<place/>'.repeat(200_000)}</net></pnml>`,
  'nearly.wfn': `workflow W { ${Array.from({ length: 25_000 }, (_, index) => `task t${index}`).join('\n')} }`,
  'huge.wfn': '',
  'row.wfn': simple(`in i  out o  requires ${'x or '.repeat(900)}not x`),
  'longer-row.wfn': simple(`in i  out o  requires ${'x or '.repeat(1100)}not x`),
  'many.wfn': simple('in i  out o: 99999999999'),
  'hard.wfn': endlessCheck(),
  'laughs.pnml': `<!DOCTYPE pnml [<!ENTITY e0 "ha">${laughs}]><pnml><net id="n"><name><text>&e12;</text></name></net></pnml>`,
  'outside.pnml':
    '<!DOCTYPE pnml [<!ENTITY e SYSTEM "private.txt">]><pnml><net id="n"><name><text>&e;</text></name></net></pnml>',
  'private.txt': 'not to be read',
  'a.wfn': 'import "b.wfn"',
  'b.wfn': 'import "a.wfn"',
  ...Object.fromEntries(chain),
  'import70.wfn': '',
});

truncateSync(join(cwd, 'huge.wfn'), 513 * 2 ** 20);

/** Under a cap on memory and time. The time only catches a hang. */
function check(call: string) {
  const options = { cwd, env: { NODE_OPTIONS: '--max-old-space-size=512' }, timeout: 120_000 };
  const { stdout } = wfn(['check', '--format', 'json', ...call.split(' ')], options);
  return JSON.parse(stdout).files[0];
}

test.each([
  ['large.wfn --max-file-size 1', 'limit-exceeded', '--max-file-size'],
  ['deep.wfn', 'limit-exceeded', '--max-nesting'],
  ['deeper.wfn', 'limit-exceeded', 'nest'],
  ['deeper.wfn --max-nesting 1000000', 'limit-exceeded', 'nest'],
  ['deep.pnml', 'limit-exceeded', '--max-nesting'],
  ['deep.bpmn', 'limit-exceeded', '--max-nesting'],
  ['deep.bpmn --max-nesting 20000', 'limit-exceeded', '1000 deep. That is the most that can be read'],
  ['deep.xpdl --max-nesting 20000', 'limit-exceeded', '1000 deep. That is the most that can be read'],
  ['guard.pnml --max-nesting Infinity', 'limit-exceeded', '2000 deep. That is the most that can be read'],
  ['huge.wfn --max-file-size 1e30', 'limit-exceeded', '512 MB. That is the most that can be read'],
  ['import0.wfn', 'limit-exceeded', '--max-import-depth'],
  ['longer-row.wfn', 'limit-exceeded', 'Group them'],
  ['many.wfn', 'limit-exceeded', '1,000,000,000'],
  ['hard.wfn --timeout 0.3', 'undecided', '--timeout'],
  ['hard.wfn --timeout 100 --max-memory 4', 'undecided', '--max-memory'],
])('%s is %s, and speaks of %s', (call, code, advice) => {
  const { verdict, findings } = check(call);
  expect(verdict).toBe(code === 'undecided' ? 'unknown' : 'invalid');
  expect(findings[0]).toMatchObject({ code, message: expect.stringContaining(advice) });
});

test.each([
  'large.wfn',
  'row.wfn',
  'deep.wfn --max-nesting 240',
  'pages.pnml --max-nesting 30000',
  'sum.pnml --max-nesting 2000',
  'import0.wfn --max-import-depth 80',
  'a.wfn',
])('%s is within the limits', (call) => {
  expect(check(call).verdict).toBe('sound');
});

const smallHeap = { cwd, env: { NODE_OPTIONS: '--max-old-space-size=32 --max-semi-space-size=1' } };

test.each(['check dense.wfn', 'check dense.pnml', 'fmt dense.wfn', 'states dense.wfn'])(
  '%s says that the file does not fit in the heap',
  (call) => {
    const { status, stdout, stderr } = wfn(call.split(' '), smallHeap);
    expect([status, stdout + stderr]).toEqual([1, expect.stringMatching(/limit-exceeded.*too large for Node's heap/)]);
  },
);

test('a heap that fills all the same ends the command with one line', { tags: 'long' }, () => {
  const { status, stderr } = wfn(['check', 'nearly.wfn'], smallHeap);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^wfn: Node's heap .* is full.*nearly\.wfn.*\n$/)]);
});

test('the server refuses a file that does not fit in its heap, and goes on', { tags: 'long' }, async () => {
  const server = await startServer({ nodeOptions: ['--max-old-space-size=128', '--max-semi-space-size=1'] });
  const opened = (name: string) => server.open(name, readFileSync(join(cwd, name), 'utf8'));
  for (const name of ['dense.wfn', 'dense.pnml'])
    expect(await opened(name)).toMatchObject([{ code: 'limit-exceeded' }]);
  expect(await opened('row.wfn')).toEqual([]);
  await server.stop();
});

test('a search ends before the heap is full, whatever the limit on memory', { tags: 'long' }, () => {
  const options = { cwd, env: { NODE_OPTIONS: '--max-old-space-size=64 --max-semi-space-size=1' } };
  const { status, stdout, stderr } = wfn(['csp', 'hard.wfn', '--max-memory', '100000', '--timeout', '100'], options);
  expect([status, stdout + stderr]).toEqual([3, expect.stringContaining('--max-old-space-size')]);
});

test('the limit on size also holds for a diagram that is called', { tags: 'long' }, () => {
  const diagram = (id: string, step: string) =>
    `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"><process id="${id}">${step}</process></definitions>`;
  const folder = temporaryFolder({
    'caller.bpmn': diagram('Caller', '<callActivity id="call" calledElement="Callee"/>'),
    'callee.bpmn': `${diagram('Callee', '<task id="work"/>')}${' '.repeat(65 * 2 ** 20)}`,
  });
  const { stdout } = wfn(['check', 'caller.bpmn', '--format', 'json', '--max-file-size', '70'], { cwd: folder });
  expect(JSON.parse(stdout).files[0]).toMatchObject({ verdict: 'sound', findings: [] });
});

test.each(['laughs.pnml', 'outside.pnml'])('no entity of %s is expanded', (name) => {
  const report = check(name);
  expect(report.verdict).toBe('invalid');
  expect(JSON.stringify(report)).not.toMatch(/haha|not to be read/);
});
