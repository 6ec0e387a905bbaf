// wfn.json and the baseline through the built command and language server.
import { cpSync, linkSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { wfn } from '../../support/command.js';
import { temporaryFolder } from '../../support/folder.js';
import { startServer } from '../../support/lsp.js';
import { APPROXIMATED, STUCK, UNUSED } from '../../support/pipeline-texts.js';
import { caseText } from '../../support/texts.js';

function project(files: Record<string, string>) {
  const folder = temporaryFolder(files);
  return {
    folder,
    check: (call: string, below = '.') => wfn(['check', ...call.split(' ')], { cwd: join(folder, below) }),
    write: (name: string, text: string) => writeFileSync(join(folder, name), text),
    read: (name: string) => readFileSync(join(folder, name), 'utf8'),
  };
}

test('a clean project prints a line a file, without what is excluded or copied', () => {
  const { check } = project({
    'wfn.json': '{"exclude": ["drafts/"], "severity": {"unused-data": "off"}}',
    'pom.xml': '',
    'a.bpmn': APPROXIMATED,
    'b.wfn': UNUSED,
    'drafts/c.bpmn': STUCK,
    'target/c.bpmn': STUCK,
  });
  const { status, stdout } = check('.');
  expect([status, stdout.replace(/\.[\\/]/g, '')]).toEqual([
    0,
    'a.bpmn: sound (1 approximation)\nb.wfn: sound\n2 files: 2 sound; --verbose shows 1 more warning\n',
  ]);
  expect(check('a.bpmn drafts/c.bpmn --verbose')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/warning\[approximated-import\].*error\[deadlock\]/s),
  });
});

test('a faulty wfn.json is told once, and stops only the files below it', () => {
  const { check } = project({ 'a/wfn.json': '{\n"strict": 1}', 'a/a.wfn': UNUSED, 'a/b.wfn': UNUSED, 'c.wfn': UNUSED });
  const { status, stdout, stderr } = check('.');
  expect([status, stdout]).toEqual([2, expect.stringContaining('c.wfn: sound')]);
  expect(stderr).toMatch(/^wfn: .*wfn\.json:2:11: "strict" must be true or false.*\n$/);
});

test('a baseline accepts the known errors, wherever their lines move, and no others', () => {
  const gap = caseText('condition-gap');
  const { folder, check, write, read } = project({ 'p/a.bpmn': STUCK, 'p/b.wfn': gap, 'p/c.bpmn': STUCK });
  expect(check('. --baseline known.json').status).toBe(2);
  expect(check('. --baseline known.json --update-baseline').status).toBe(0);
  const [a, b] = JSON.parse(read('known.json')).errors;
  expect(a).toEqual({ file: 'p/a.bpmn', code: 'deadlock', element: 'Join', count: 1 });

  write('p/a.bpmn', `\n\n${STUCK}`);
  write('p/b.wfn', `\n\n${gap}`);
  const moved = check('. --baseline ../known.json --format json', 'p');
  const known = { verdict: 'unsound', findings: [{ severity: 'error', baselined: true }] };
  expect([moved.status, JSON.parse(moved.stdout).files]).toMatchObject([0, [known, known, known]]);

  write('p/a.bpmn', STUCK.replaceAll('"Join"', '"Other"'));
  const changed = check('. --baseline known.json');
  expect([changed.status, changed.stderr]).toEqual([1, expect.stringContaining('1 error no longer found')]);
  expect(changed.stdout).toMatch(/c\.bpmn:\d+:\d+: known error\[deadlock\].*2 known errors, 1 new/s);

  rmSync(join(folder, 'p/c.bpmn'));
  const sarif = check('p/a.bpmn --baseline known.json --update-baseline --format sarif');
  expect(JSON.parse(sarif.stdout).runs[0].results).toMatchObject([{ suppressions: [{ kind: 'external' }] }]);
  expect(JSON.parse(read('known.json'))).toEqual({ version: 1, errors: [{ ...a, element: 'Other' }, b] });

  write('known.json', '{\n<<<<<<< HEAD');
  expect(check('. --baseline known.json --update-baseline')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('known.json:2:1: A merge conflict is not resolved.'),
  });
  expect(read('known.json')).toContain('HEAD');
});

// The folder's wfn.json and baseline are as the first wfn that had them wrote and read them. Never renew them.
test('files of format version 1 still hold, are replaced in one step, and are not read as of a later version', () => {
  const { folder, check, write, read } = project({});
  cpSync('test/server/cli/version-1', folder, { recursive: true });
  const run = (more = '') => check(`. --no-fixes --baseline wfn-baseline.json${more}`);
  expect(run()).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining('5 known errors, 0 new') });

  // A second name of the file keeps the old text only if the file is replaced, and not written over.
  const before = read('wfn-baseline.json');
  linkSync(join(folder, 'wfn-baseline.json'), join(folder, 'second name'));
  run(' --update-baseline');
  expect(read('second name')).toBe(before);
  const updated = read('wfn-baseline.json');
  expect(updated).toContain('"Claim: rule Pay when amount >= 1000 only after Assess"');

  check('claim.wfn --process Refund --baseline wfn-baseline.json --update-baseline');
  expect(read('wfn-baseline.json')).toBe(updated);

  write(
    'claim.wfn',
    read('claim.wfn').replace('>= 1000', '> 1000').replace('Open leads to Pay', 'Open leads to Assess'),
  );
  expect(run()).toMatchObject({ status: 1, stdout: expect.stringContaining('4 known errors, 1 new') });

  const later = '{\n"findings": [], "version": 2}';
  write('wfn-baseline.json', later);
  const refusal = /wfn-baseline\.json:2:28: The file has format version 2, and this wfn reads 1\. Update wfn\./;
  expect(run(' --update-baseline')).toMatchObject({ status: 2, stderr: expect.stringMatching(refusal) });
  expect(read('wfn-baseline.json')).toBe(later);
});

test('the editor follows wfn.json', async () => {
  const server = await startServer({ settings: { severity: { 'unused-data': 'hint' } } });
  const save = (text: string) => {
    writeFileSync(join(server.folder, 'wfn.json'), text);
    const changes = [{ uri: server.uriOf('wfn.json'), type: 2 }];
    void server.connection.sendNotification('workspace/didChangeWatchedFiles', { changes });
    return server.checked('a.wfn');
  };
  const ofConfiguration = () =>
    server.received.findLast(({ params }) => params?.uri === server.uriOf('wfn.json'))?.params.diagnostics;
  expect(await server.open('a.wfn', UNUSED)).toMatchObject([{ severity: 4 }]);
  expect(await save('{"severity": {"unused-data": "error"}}')).toMatchObject([{ severity: 1 }]);
  expect(await save('{\n"severty": {}}')).toMatchObject([{ severity: 4 }]);
  expect(ofConfiguration()).toMatchObject([{ range: { start: { line: 1 } } }]);
  expect(await save('{"exclude": ["*.wfn"]}')).toEqual([]);
  expect(ofConfiguration()).toEqual([]);
  await server.stop();
});
