import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  closeSync,
  constants,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { wfn } from '../../support/command.js';
import { temporaryFolder } from '../../support/folder.js';
import { caseText } from '../../support/texts.js';

const json = (command: string, name: string, ...more: string[]) =>
  JSON.parse(wfn([command, `test/cases/${name}.wfn`, '--format', 'json', ...more]).stdout);

const wrong = `// 修改计划\n${caseText('modify-plan-wrong-role')}`;
const right = wrong.replace('in  p7: Member', 'in  p7: Recorder');

describe('fix', () => {
  test('prints the fixed text, and says what it did beside it', () => {
    const cwd = temporaryFolder({ 'a.wfn': wrong });
    expect(wfn(['fix', 'a.wfn'], { cwd })).toEqual({
      status: 0,
      stdout: right,
      stderr: expect.stringContaining('Recorder'),
    });
    expect(readFileSync(join(cwd, 'a.wfn'), 'utf8')).toBe(wrong);
  });

  test.each([
    ['utf-8', false],
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16be', true],
    ['gbk', false],
  ])('--write keeps %s, a byte-order mark (%s) and CRLF', (encoding, addBOM) => {
    const saved = (text: string) => iconv.encode(text.replaceAll('\n', '\r\n'), encoding, { addBOM });
    const cwd = temporaryFolder({ 'a.wfn': saved(wrong) });
    expect(wfn(['fix', 'a.wfn', '--write', '--encoding', 'gbk'], { cwd })).toMatchObject({ status: 0, stdout: '' });
    expect(readFileSync(join(cwd, 'a.wfn')).equals(saved(right))).toBe(true);
  });

  test.skipIf(process.platform === 'win32')(
    '--write replaces the file that a link names, in one step and with its mode',
    () => {
      const cwd = temporaryFolder({ 'a.wfn': wrong });
      const [file, link] = [join(cwd, 'a.wfn'), join(cwd, 'link.wfn')];
      symlinkSync('a.wfn', link);
      chmodSync(file, 0o640);
      const before = statSync(file);
      wfn(['fix', 'link.wfn', '--write'], { cwd });
      expect(readFileSync(file, 'utf8')).toBe(right);
      expect(statSync(file).ino).not.toBe(before.ino);
      expect(statSync(file).mode).toBe(before.mode);
      expect(lstatSync(link).isSymbolicLink()).toBe(true);
      expect(readdirSync(cwd).sort()).toEqual(['a.wfn', 'link.wfn']);
    },
  );

  test('removes an unused declaration, unless a file nearby imports this one', () => {
    const text = `role Guard\n${caseText('software-test')}`;
    const fixed = (files: Record<string, string>) =>
      wfn(['fix', 'project/lib/a.wfn'], { cwd: temporaryFolder({ 'project/lib/a.wfn': text, ...files }) }).stdout;
    expect(fixed({})).toBe(caseText('software-test'));
    expect(fixed({ 'project/app/b.wfn': 'import "../lib/a.wfn"' })).toBe(text);
  });

  test('leaves what it cannot mend, and fails', () => {
    const cwd = temporaryFolder({ 'a.wfn': 'process P { place p }' });
    expect(wfn(['fix', 'a.wfn'], { cwd })).toMatchObject({ status: 1, stdout: 'process P { place p }' });
  });
});

describe('fmt', () => {
  const crooked = 'process   P{\r\nstart i // here\r\nend o\r\ntask T{in i out o}}';

  test('checks, prints and writes, keeping comments and line ends', () => {
    const cwd = temporaryFolder({ 'a.wfn': crooked });
    expect(wfn(['fmt', '.', '--check'], { cwd })).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('a.wfn'),
    });
    const { stdout } = wfn(['fmt', 'a.wfn'], { cwd });
    expect(stdout).toMatch(/^process P {\r\n {2}start i \/\/ here\r\n/);
    expect(wfn(['fmt', '.', '--write'], { cwd }).status).toBe(0);
    expect(readFileSync(join(cwd, 'a.wfn'), 'utf8')).toBe(stdout);
    expect(wfn(['fmt', '.', '--check'], { cwd }).status).toBe(0);
  });

  test('leaves text with a syntax error as it is, and goes on', () => {
    const cwd = temporaryFolder({ 'a.wfn': 'process   P {', 'b.wfn': crooked });
    expect(wfn(['fmt', '.', '--write'], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('a.wfn:1:'),
    });
    expect(readFileSync(join(cwd, 'a.wfn'), 'utf8')).toBe('process   P {');
    expect(readFileSync(join(cwd, 'b.wfn'), 'utf8')).not.toBe(crooked);
  });
});

describe('JSON has the fields that scripts depend on', () => {
  test('reduce', () => {
    const { steps, ...rest } = json('reduce', 'modify-plan');
    expect(rest).toMatchObject({ reduced: true, places: 2, transitions: 1 });
    expect(steps.map(({ rule }) => rule)).toEqual(expect.arrayContaining(['R13', 'R14']));
    expect(json('reduce', 'modify-plan-wrong-role').reduced).toBe(false);
  });

  test('states', () =>
    expect(json('states', 'software-test')).toMatchObject({ states: 10, edges: 18, deadlocks: 0, complete: true }));

  test('siphons', () => {
    const { siphons, complete } = json('siphons', 'software-test-merged-loops');
    expect([siphons.map(({ places }) => places).sort(), complete]).toEqual([[['P1'], ['P5'], ['P8']], true]);
  });

  test('matrix', () => {
    const { matrix, places, transitions, steps, smooth } = json('matrix', 'bank-location');
    expect([matrix.length, places.length, transitions.length, smooth]).toEqual([14, 14, 10, true]);
    expect(steps.at(-1).matrix).toEqual([[-1], [1]]);
  });

  test('csp', () => {
    const { assertions } = json('csp', 'unsound-callee', '--process', 'Payment');
    expect(assertions).toMatchObject([
      { kind: 'deadlock', holds: false, trace: expect.any(Array) },
      { kind: 'data', holds: true },
      { kind: 'resource', holds: true },
    ]);
  });
});

describe('convert', () => {
  test('to PNML and back keeps the verdict', () => {
    const cwd = temporaryFolder({ 'a.wfn': wrong });
    expect(wfn(['convert', 'a.wfn', '--to', 'pnml', '-o', 'b.pnml'], { cwd }).status).toBe(0);
    expect(wfn(['convert', 'b.pnml', '--to', 'wfn', '-o', 'c.wfn'], { cwd }).status).toBe(0);
    const { files } = JSON.parse(wfn(['check', '.', '--format', 'json'], { cwd }).stdout);
    expect(files.map(({ findings }) => findings[0].code)).toEqual(Array(3).fill('resource-conflict'));
  });

  test.each([
    ['svg', /<svg/],
    ['dot', /^digraph/],
    ['cspm', /^assert /m],
  ])('to %s', (format, sign) => expect(wfn(['convert', 'test/cases/claim.wfn', '--to', format]).stdout).toMatch(sign));

  test.each(['process B { task T { in j } }', 'proces B { start i }'])(
    'fails on %s, and does not drop it from its file',
    (broken) => {
      const text = `process A { start i  end o  task T { in i  out o } }\n${broken}\n`;
      const cwd = temporaryFolder({ 'a.wfn': text });
      expect(wfn(['convert', 'a.wfn', '--to', 'wfn', '-o', './a.wfn'], { cwd }).status).toBe(1);
      expect(readFileSync(join(cwd, 'a.wfn'), 'utf8')).toBe(text);
    },
  );

  test.skipIf(process.platform === 'win32')('writes into a pipe, and does not replace it', () => {
    const pipe = join(temporaryFolder(), 'pipe');
    execFileSync('mkfifo', [pipe]);
    const reader = openSync(pipe, constants.O_RDONLY | constants.O_NONBLOCK);
    expect(wfn(['convert', 'test/cases/claim.wfn', '--to', 'dot', '-o', pipe]).status).toBe(0);
    expect(readFileSync(reader, 'utf8')).toMatch(/^digraph/);
    closeSync(reader);
  });

  test('says why invalid text has no result, and writes nothing', () => {
    const cwd = temporaryFolder({ 'a.wfn': 'process P { start i  end o  task T { in j  out o } }' });
    const result = wfn(['convert', 'a.wfn', '--to', 'svg', '-o', 'a.svg'], { cwd });
    expect(result).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('unknown-name') });
    expect(readdirSync(cwd)).toEqual(['a.wfn']);
  });
});
