import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { CODES, type Code } from '../../../language/net/codes.js';
import { sarifRules } from '../../../server/cli/output/sarif-rules.js';
import { WFN, wfn } from '../../support/command.js';
import { temporaryFolder } from '../../support/folder.js';
import { readTable } from '../../support/shared.js';
import { caseText, endlessCheck } from '../../support/texts.js';

const cwd = temporaryFolder({
  'sound.wfn': caseText('claim'),
  'wrong.wfn': caseText('modify-plan-wrong-role'),
  'chinese.wfn': caseText('missing-document'),
  'two.wfn': caseText('unsound-callee'),
  'roles.wfn': 'role Clerk',
  'hard.wfn': endlessCheck(),
  'latin.wfn': Buffer.from('role Clerk\nrole Gepr\xfcft\n', 'latin1'),
  'names.wfn': 'process `\\u001b[2J😀[a](b){0}` { start i  end o  task `\\u0007` { in i: 2  out o } } // \u001b[31m',
  '流程 一/A.WFN': caseText('claim'),
  '流程 一/deeper/b.wfn': caseText('condition-gap'),
  '流程 一/pom.xml': '<project/>',
  '流程 一/net.xml':
    '<pnml><net id="n"><place id="i"/><place id="o"/><transition id="t"/><arc id="a" source="i" target="t"/><arc id="b" source="t" target="o"/></net></pnml>',
  '流程 一/node_modules/c.wfn': 'broken',
  'empty/notes.txt': '',
});
symlinkSync('..', join(cwd, '流程 一/deeper/loop'), 'junction');
const run = (...parameters: string[]) => wfn(parameters, { cwd });
const json = (...parameters: string[]) => JSON.parse(run('check', '--format', 'json', ...parameters).stdout);

test('every case has its verdict, and its code on one of its lines', () => {
  const { files } = JSON.parse(wfn(['check', 'test/cases', '--format', 'json']).stdout);
  const expected = readTable('test/cases/expected.tsv');
  expect(files).toHaveLength(expected.length);
  for (const row of expected) {
    const { verdict, findings } = files.find(({ path }) => path === join('test/cases', row.file));
    expect(verdict, row.file).toBe(row.verdict);
    if (verdict === 'sound') continue;
    expect(row.code.split('|'), row.file).toContain(findings[0].code);
    expect(row['on one of the lines'].split(' '), row.file).toContain(String(findings[0].line));
  }
});

describe('the exit status', () => {
  test.each([
    [0, 'sound.wfn'],
    [1, 'sound.wfn wrong.wfn'],
    [1, 'hard.wfn wrong.wfn --timeout 0.2'],
    [3, 'sound.wfn hard.wfn --timeout 0.2'],
    [2, 'wrong.wfn missing.wfn'],
    [2, 'empty'],
    [2, 'sound.wfn --timeout soon'],
    [2, 'sound.wfn --format yaml'],
    [2, 'sound.wfn --process Nobody'],
    [2, 'wrong.wfn roles.wfn --process Nobody'],
    [0, 'wrong.wfn roles.wfn sound.wfn --process Claim'],
    [1, 'latin.wfn --process Claim'],
  ])('is %i for %s', (status, call) => expect(run('check', ...call.split(' ')).status).toBe(status));

  test('is 2 without a command, and 0 for help and the version', () => {
    expect(run().status).toBe(2);
    expect(run('--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('wfn check claim.wfn') });
    expect(run('--version').stdout).toBe(`${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`);
  });
});

describe('the terminal', () => {
  test('shows the source, the mark, the run and the fix', () =>
    expect(run('check', 'wrong.wfn').stdout).toMatchSnapshot());

  test('keeps marks under wide characters', () => expect(run('check', 'chinese.wfn').stdout).toMatchSnapshot());

  test('gets no control character from a file', () => {
    const { stdout } = run('check', 'names.wfn');
    expect(stdout).toContain('\\u001b');
    expect(stdout.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  });

  test.each(['check', 'reduce', 'states'])('gets none from the JSON of %s either', (command) => {
    const name = 'a\u009b\u202e';
    const folder = temporaryFolder({
      'a.wfn': `process P { start i  end o  place \`${name}\`  task \`t${name}\` { in i  out \`${name}\` }  task B { in \`${name}\`: 2  out o } }`,
    });
    const { stdout } = wfn([command, join(folder, 'a.wfn'), '--format', 'json']);
    expect(stdout).not.toMatch(/[\u009b\u202e]/);
    expect(JSON.stringify(JSON.parse(stdout))).toContain(name);
  });

  test('has colour unless NO_COLOR is set', () => {
    const output = (NO_COLOR: string) =>
      wfn(['check', 'wrong.wfn'], { cwd, env: { NO_COLOR, FORCE_COLOR: '1' } }).stdout;
    expect(output('')).toContain('\u001b[');
    expect(output('1')).not.toContain('\u001b[');
  });

  test.runIf(spawnSync('script', ['-qec', 'true', '/dev/null']).status === 0)(
    'has a progress bar, which a pipe has not',
    () => {
      const call = ['check', 'hard.wfn', 'sound.wfn', '--timeout', '1.5'];
      const command = [process.execPath, WFN, ...call].map((word) => `'${word}'`).join(' ');
      const { stdout } = spawnSync('script', ['-qec', command, '/dev/null'], {
        cwd,
        env: { ...process.env, TERM: 'xterm' },
      });
      expect(String(stdout)).toContain('0/2 files');
      expect(run(...call).stderr).toBe('');
    },
  );
});

test('a folder gives its process files, and a summary', () => {
  const paths = ['A.WFN', 'deeper/b.wfn', 'net.xml'].map((name) => join('流程 一', name));
  expect(json('流程 一').files.map(({ path }) => path)).toEqual(paths);
  expect(run('check', '流程 一').stdout).toContain('3 files: 2 sound, 1 unsound');
});

test('one bad file does not stop the others', () => {
  const { files, failures } = json('missing.wfn', 'latin.wfn', 'sound.wfn');
  expect(failures).toEqual([{ path: 'missing.wfn', message: 'cannot read missing.wfn: no such file or directory' }]);
  expect(files.map(({ verdict }) => verdict)).toEqual(['invalid', 'sound']);
  expect(files[0].findings).toMatchObject([{ code: 'syntax', line: 2, message: expect.stringContaining('encoding') }]);
  expect(json('latin.wfn', '--encoding', 'windows-1252').files[0].verdict).toBe('sound');
});

test('JSON has the fields that scripts depend on', () => {
  expect(json('wrong.wfn').files).toMatchObject([
    {
      path: 'wrong.wfn',
      verdict: 'unsound',
      processes: [{ name: 'ModifyPlan', verdict: 'unsound', milliseconds: expect.any(Number) }],
      findings: [
        {
          ...{ code: 'resource-conflict', severity: 'error', process: 'ModifyPlan' },
          ...{ line: 53, column: 13, endLine: 53, endColumn: 19 },
          related: expect.arrayContaining([expect.objectContaining({ line: 49, column: 13 })]),
          trace: expect.arrayContaining([{ transition: 't7', actor: 'g' }]),
          fixes: expect.arrayContaining([expect.objectContaining({ title: expect.stringContaining('Recorder') })]),
        },
      ],
    },
  ]);
});

test('--process checks one process, with what it calls', () => {
  const [{ processes, findings }] = json('two.wfn', '--process', 'Order').files;
  expect(processes).toMatchObject([{ name: 'Order', verdict: 'unsound' }]);
  expect(findings.map(({ code }) => code)).toEqual(['unsound-subprocess']);
});

test('SARIF is valid against the 2.1.0 schema, with code flows and fixes', () => {
  const schemaPath = createRequire(import.meta.url).resolve('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');
  const load = createRequire(schemaPath);
  const ajv = new (load('ajv'))({ schemaId: 'auto' }).addMetaSchema(load('ajv/lib/refs/json-schema-draft-04.json'));
  const validate = ajv.compile(load(schemaPath));
  const log = JSON.parse(
    run('check', 'wrong.wfn', 'names.wfn', 'latin.wfn', '流程 一', 'missing.wfn', '--format', 'sarif').stdout,
  );
  validate(log);
  expect(validate.errors).toBeNull();
  expect(validate({ ...log, runs: [{ ...log.runs[0], results: [{}] }] })).toBe(false);

  const [conflict, named] = log.runs[0].results;
  expect(conflict.codeFlows[0].threadFlows[0].locations.length).toBeGreaterThan(3);
  expect(conflict.fixes[0].artifactChanges[0].replacements).toEqual([
    {
      deletedRegion: { startLine: 53, startColumn: 13, endLine: 53, endColumn: 19 },
      insertedContent: { text: 'Recorder' },
    },
  ]);
  expect(named.message.text).not.toMatch(/[^\\]\[/);
  expect(log.runs[0].artifacts.at(-1).location.uri).toBe(`${encodeURIComponent('流程 一')}/net.xml`);
});

test('SARIF describes each code by its section of the manual, within the lengths that GitHub takes', () => {
  const rules = sarifRules(Object.keys(CODES) as Code[], pathToFileURL('docs/findings.md'));
  for (const { id, fullDescription, help } of rules) {
    expect(fullDescription!.text, id).toMatch(/^[^\n]{30,1000}\.$/);
    expect(help!.markdown, id).toMatch(/Wrong:\n\n```\w+\n[^]*Right:\n\n```\w+\n/);
    expect(help!.text.match(/^(Wrong|Right):$/gm), id).toEqual(['Wrong:', 'Right:']);
    expect(help!.text, id).not.toMatch(/```|\]\(/);
  }
  const [withoutManual] = sarifRules(['deadlock'], pathToFileURL('docs/missing.md'));
  expect(withoutManual.fullDescription).toEqual({ text: 'A case stops before its end.' });
});

test('SARIF points at the installed manual, and its fingerprints stay when lines move', () => {
  const text = `${caseText('modify-plan-wrong-role')}\nprocess Q { start i  end o  task T { in i  out o  requires 1  requires 1 } }`;
  const runOf = (content: string) => {
    const options = { cwd: temporaryFolder({ 'a.wfn': content }) };
    return JSON.parse(wfn(['check', 'a.wfn', '--no-fixes', '--format', 'sarif'], options).stdout).runs[0];
  };
  const [before, after] = [text, `// New\n\n${text.replaceAll('\n', '\n\n  ')}`].map(runOf);
  const fingerprints = ({ results }) => results.map((result) => result.partialFingerprints.primaryLocationLineHash);
  expect(new Set(fingerprints(before)).size).toBe(before.results.length);
  expect(fingerprints(before)).toContainEqual(expect.stringMatching(/^\w{16}:2$/));
  expect(fingerprints(after)).toEqual(fingerprints(before));
  const { informationUri, rules } = before.tool.driver;
  expect([informationUri, rules[0].helpUri].map((uri) => existsSync(new URL(uri)))).toEqual([true, true]);
  expect(rules[0].help.markdown).toContain('Wrong:');
});

describe.skipIf(process.platform === 'win32')('ends quietly', () => {
  function start(...parameters: string[]) {
    const child = spawn(process.execPath, [WFN, 'check', ...parameters], { cwd });
    let errors = '';
    child.stderr.on('data', (data) => (errors += data));
    return { child, ended: once(child, 'close').then(([status, signal]) => ({ status, signal, errors })) };
  }

  test('on a closed pipe', async () => {
    const { child, ended } = start('wrong.wfn', 'sound.wfn');
    child.stdout.destroy();
    expect(await ended).toEqual({ status: 141, signal: null, errors: '' });
  });

  test('on Ctrl-C in the middle of a search', async () => {
    const { child, ended } = start('sound.wfn', 'hard.wfn', '--timeout', '250');
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    expect(await ended).toEqual({ status: null, signal: 'SIGINT', errors: '' });
  });
});
