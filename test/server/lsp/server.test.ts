import { cpSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { temporaryFolder } from '../../support/folder.js';
import { startServer, type Server } from '../../support/lsp.js';
import { UNUSED } from '../../support/pipeline-texts.js';
import { caseText, endlessCheck } from '../../support/texts.js';

const codes = (diagnostics) => diagnostics.map(({ code }) => code);
const RISK = readFileSync('examples/loans/risk.dmn', 'utf8');
const PNML = `<pnml><net id="n"><place id="i"/><place id="o"/>
<transition id="t"><name><text>Ship</text></name></transition>
<arc id="a" source="i" target="t"><inscription><text>2</text></inscription></arc><arc id="b" source="t" target="o"/>
</net></pnml>`;

let server: Server;
beforeAll(async () => {
  const settings = { limits: { timeout: 250 } };
  server = await startServer({
    settings,
    initializationOptions: { preview: true },
    files: { 'saved.wfn': caseText('claim'), 'risk.dmn': RISK },
  });
});
afterAll(async () => expect(await server.stop()).toBe(0));

const actionsFor = (name: string, { range }) =>
  server.request('textDocument/codeAction', name, { range, context: { diagnostics: [] } });
const lenses = async (name: string) =>
  (await server.request('textDocument/codeLens', name)).map(({ command }) => command.title);
const logSince = (from: number) =>
  server.received.slice(from).flatMap(({ method, params }) => (method === 'window/logMessage' ? params.message : []));

test('a wrong role is underlined as it is typed, and the preferred fix puts it right', async () => {
  const name = 'modify-plan.wfn';
  expect(await server.open(name, caseText('modify-plan'))).toEqual([]);
  expect(await lenses(name)).toEqual(['sound', 'Preview']);

  const at = (offset: number) => server.positionOf(name, 'in  p7: Recorder', offset);
  const [diagnostic, ...others] = await server.change(name, [
    { range: { start: at(8), end: at(16) }, newText: 'Member' },
  ]);
  expect(others).toEqual([]);
  expect(diagnostic).toMatchObject({
    code: 'resource-conflict',
    severity: 1,
    message: expect.stringMatching(/Member.*Recorder|Recorder.*Member/),
  });
  expect([diagnostic.range.start.line + 1, server.textOf(name, diagnostic.range)]).toEqual([53, 'Member']);
  expect(server.textOf(name, diagnostic.relatedInformation![0].location.range)).toContain('Recorder');
  const page = new URL(diagnostic.codeDescription!.href);
  expect(readFileSync(fileURLToPath(page), 'utf8')).toContain(`\n## ${page.hash.slice(1)}\n`);
  expect(await lenses(name)).toEqual(['unsound: 1 error', 'Preview', 'Show the run']);

  const actions = await actionsFor(name, diagnostic);
  expect(actions.at(-1).command).toMatchObject({
    command: 'wfn.showRun',
    arguments: [server.uriOf(name), 'ModifyPlan', 0],
  });
  const [preferred, ...rest] = actions.filter(({ isPreferred }) => isPreferred);
  expect(rest).toEqual([]);
  expect(await server.change(name, preferred.edit.changes[server.uriOf(name)])).toEqual([]);
  expect(server.textOf(name)).toBe(caseText('modify-plan'));
});

test('the preview is not told of a silenced warning, and “Show the run” counts without it', async () => {
  const text = `data n: int = 0  data m: int = 0
    process P { start i  end o  place a, b, c, d
      // wfn-ignore unused-data
      task Split { in i  out a, b  writes m }
      task Write { in a  out c  writes n }
      task Read { in b  out d  reads n }
      task Join { in c, d  out o } }`;
  const [race] = await server.open('race.wfn', text);
  const { processes } = await server.connection.sendRequest('wfn/snapshot', { uri: server.uriOf('race.wfn') });
  expect(codes(processes[0].findings)).toEqual(['data-race']);
  expect((await actionsFor('race.wfn', race)).at(-1).command.arguments.at(-1)).toBe(0);
});

test('invalid text has fixes too, in an untitled document, and hides no other process', async () => {
  const name = 'untitled:Untitled-1';
  const text = `${caseText('choice-into-join')}process Q { start first  end o  task T { in frist  out o } }`;
  const diagnostics = await server.open(name, text);
  expect(codes(diagnostics)).toEqual(['unknown-name', 'deadlock']);
  const [fix] = await actionsFor(name, diagnostics[0]);
  expect(codes(await server.change(name, fix.edit.changes[name]))).toEqual(['deadlock']);
});

test('editing an imported file checks its users again, and closing it unsaved brings back what is saved', async () => {
  const caller =
    'import "saved.wfn"\nprocess Top { start i: Clerk & claim  end o  subnet S calls Claim { in i: Clerk & claim  out o } }';
  expect(await server.open('caller.wfn', caller)).toEqual([]);
  const broken = server.checked('caller.wfn');
  server.sendOpen('saved.wfn', caseText('claim').replace('amount <= 500', 'amount < 500'));
  expect(codes(await broken)).toEqual(['unsound-subprocess']);
  const mended = server.checked('caller.wfn');
  await server.close('saved.wfn');
  expect(await mended).toEqual([]);
});

test('editing a decision table checks the process that uses it again', async () => {
  const process = readFileSync('test/faults/imports/third-string-value-dmn.bpmn', 'utf8')
    .replace('"rating"', '"risk"')
    .replace('"green"', '"low"')
    .replace('"red"', '"high"');
  server.sendOpen('risk.dmn', RISK, 'xml');
  expect(await server.open('rating.bpmn', process)).toEqual([]);
  const broken = server.checked('rating.bpmn');
  server.sendChange('risk.dmn', RISK.replace('"high"</text>', '"medium"</text>'));
  expect(codes(await broken)).toContain('condition-gap');
});

test('findings are underlined in XML, where the features of .wfn keep quiet', async () => {
  const [diagnostic] = await server.open('net.PNML', PNML);
  expect(diagnostic).toMatchObject({
    severity: 1,
    message: expect.stringContaining('Ship'),
    range: { start: { line: 2 } },
  });
  expect(await server.request('textDocument/hover', 'net.PNML', { position: { line: 0, character: 2 } })).toBeNull();
  expect(await server.change('net.PNML', PNML.replace('>2<', '>1<'))).toEqual([]);
  const { text } = await server.connection.sendRequest<{ text }>('wfn/view', {
    uri: server.uriOf('net.PNML'),
    view: 'wfn',
  });
  expect(text).toContain('task Ship');
});

test('the log counts the steps reused and redone, and layout costs no analysis', async () => {
  const steps = Array.from({ length: 600 }, (_, at) => `place p${at + 1}  task t${at} { in p${at}  out p${at + 1} }`);
  const long = `process Long { start p0  end o\n${steps.join('\n')}\ntask last { in p600  out o } }\n`;
  const text = long + caseText('split-into-merge');
  const [before] = await server.open('two.wfn', text);
  let from = server.received.length;
  const [moved] = await server.change('two.wfn', `// a comment\n${text}`);
  expect(moved.range.start.line).toBe(before.range.start.line + 1);
  expect(logSince(from)).toEqual([
    'Long, version 2: unchanged, no analysis',
    'Order, version 2: unchanged, no analysis',
  ]);

  from = server.received.length;
  await server.change('two.wfn', text.replace('task t200 ', 'task renamed '));
  expect(logSince(from)).toEqual([
    expect.stringMatching(/^Long, version 3: 5\d\d steps reused, \d\d? redone/),
    expect.stringContaining('no analysis'),
  ]);
});

test('a sound verdict is shown first, and then confirmed', async () => {
  await server.connection.sendNotification('$/setTrace', { value: 'messages' });
  const from = server.received.length;
  expect(await server.open('confirmed.wfn', caseText('modify-plan'))).toEqual([]);
  await server.next('$/logTrace', ({ message }) => message.startsWith('ModifyPlan, version 1: confirmed'), from);
  const methods = server.received.slice(from).map(({ method }) => method);
  expect(methods.indexOf('wfn/checked')).toBeLessThan(methods.lastIndexOf('$/logTrace'));
  await server.connection.sendNotification('$/setTrace', { value: 'off' });
});

test('a result for an older version is never shown', async () => {
  await server.open('burst.wfn', caseText('claim'));
  const from = server.received.length;
  const texts = [caseText('claim'), caseText('full-tray'), 'process {'];
  for (let version = 2; version <= 30; version++) {
    server.sendChange('burst.wfn', texts[version % 3]);
    await new Promise((resolve) => setTimeout(resolve, version % 7));
  }
  expect(await server.checked('burst.wfn', from)).toEqual([]);
  const published = server.received
    .slice(from)
    .filter(({ method }) => method === 'textDocument/publishDiagnostics')
    .map(({ params }) => params);
  expect(published.map(({ version }) => version)).toEqual(
    published.map(({ version }) => version).sort((a, b) => a - b),
  );
  for (const { version, diagnostics } of published) {
    if (version % 3 === 0) expect(diagnostics).toEqual([]);
    else expect(codes(diagnostics).includes('syntax')).toBe(version % 3 === 2);
  }
});

describe('a long check', () => {
  async function startLong(name: string, more = '') {
    const begun = server.next('$/progress', ({ value }) => value.kind === 'begin');
    server.sendOpen(name, more + endlessCheck());
    return begun;
  }

  test('shows progress and what it has, lets the rest of the server work, and can be cancelled', async () => {
    const from = server.received.length;
    const { token, value } = await startLong('long.wfn', caseText('choice-into-join'));
    expect(value).toMatchObject({ title: 'Checking long.wfn', cancellable: true });
    const early = await server.next(
      'textDocument/publishDiagnostics',
      ({ diagnostics }) => diagnostics.length > 0,
      from,
    );
    expect(codes(early.diagnostics)).toEqual(['deadlock']);
    expect(await lenses('long.wfn')).toContain('checking…');

    const position = server.positionOf('long.wfn', 'in a0', 4);
    expect((await server.request('textDocument/hover', 'long.wfn', { position })).contents.value).toContain('Up0');
    expect((await server.request('textDocument/completion', 'long.wfn', { position })).items.length).toBeGreaterThan(0);
    expect(await actionsFor('long.wfn', early.diagnostics[0])).not.toEqual([]);
    expect(codes(await server.open('other.wfn', caseText('surplus-token')))).toEqual(['count-mismatch']);

    await server.connection.sendNotification('window/workDoneProgress/cancel', { token });
    const diagnostics = await server.checked('long.wfn', from);
    expect(diagnostics).toContainEqual(
      expect.objectContaining({ code: 'undecided', message: expect.stringContaining('cancelled') }),
    );
    await server.next('$/progress', (progress) => progress.token === token && progress.value.kind === 'end', from);
  });

  test('is cancelled by a newer edit', async () => {
    const from = server.received.length;
    await startLong('edited.wfn');
    expect(await server.change('edited.wfn', caseText('claim'))).toEqual([]);
    const ended = server.received.slice(from).filter(({ method }) => method === 'wfn/checked');
    expect(ended.map(({ params }) => params.version)).toEqual([2]);
  });
});

test('settings change the severity of a warning, and of no error, and the limits', async () => {
  const own = await startServer({ settings: { severity: { 'unused-data': 'hint', deadlock: 'off' } } });
  const severities = (diagnostics) => diagnostics.map(({ code, severity }) => [code, severity]);
  expect(severities(await own.open('a.wfn', UNUSED + caseText('choice-into-join')))).toEqual([
    ['deadlock', 1],
    ['unused-data', 4],
  ]);
  const again = own.checked('a.wfn');
  await own.connection.sendNotification('workspace/didChangeConfiguration', {
    settings: { wfn: { severity: { 'unused-data': 'off' } } },
  });
  expect(severities(await again)).toEqual([['deadlock', 1]]);
  const limited = own.checked('a.wfn');
  await own.connection.sendNotification('workspace/didChangeConfiguration', {
    settings: { wfn: { limits: { fileSize: 0.0001 } } },
  });
  expect(codes(await limited)).toEqual(['limit-exceeded']);
  await own.stop();
});

test('a worker that dies is reported and started again', async () => {
  const dist = temporaryFolder();
  cpSync('dist', dist, { recursive: true });
  renameSync(join(dist, 'worker.cjs'), join(dist, 'real-worker.cjs'));
  const dying = `require('node:worker_threads').parentPort.on('message', (job) => JSON.stringify(job).includes('Fatal') && process.exit(9));`;
  writeFileSync(join(dist, 'worker.cjs'), `${dying}\nrequire('./real-worker.cjs');`);
  const own = await startServer({ command: join(dist, 'wfn.cjs') });
  expect(await own.open('a.wfn', caseText('claim'))).toEqual([]);
  const diagnostics = await own.change('a.wfn', caseText('claim').replace('Claim', 'Fatal'));
  expect(diagnostics).toMatchObject([{ code: 'undecided', message: expect.stringContaining('status 9') }]);
  expect((await own.next('window/showMessage', undefined, 0)).message).toContain('died');
  expect(codes(await own.change('a.wfn', caseText('surplus-token')))).toEqual(['count-mismatch']);
  await own.stop();
});
