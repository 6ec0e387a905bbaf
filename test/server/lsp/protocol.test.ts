import { spawnSync } from 'node:child_process';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { plainTextOf } from '../../../server/lsp/session/plain-text.js';
import { code, codeBlock, plain } from '../../../server/lsp/features/markdown.js';
import { WFN } from '../../support/command.js';
import { startServer, type Server } from '../../support/lsp.js';

const TEXT = `role Clerk { ann }  role Boss  resource Printer
/** Signed *twice*. */
data claim
process P {
  start i: claim  end o  place p
  task Assess by Clerk { in i: claim  out p: Clerk }
  task Pay by Boss { in p: Boss  out o }
}`;

async function fixesIn(server: Server) {
  const [{ range }] = await server.open('a.wfn', TEXT).then((all) => all.filter(({ severity }) => severity === 1));
  return server.request('textDocument/codeAction', 'a.wfn', { range, context: { diagnostics: [] } });
}

describe('a client that declares no capabilities', () => {
  let server: Server;
  let actions;
  beforeAll(async () => {
    server = await startServer({ capabilities: {} });
    actions = await fixesIn(server);
  });
  afterAll(async () => expect(await server.stop()).toBe(0));
  const at = (method: string, needle: string) =>
    server.request(`textDocument/${method}`, 'a.wfn', { position: server.positionOf('a.wfn', needle) });

  test('is offered no options that it cannot know', () => {
    const { codeActionProvider, renameProvider, executeCommandProvider } = server.capabilities;
    expect([codeActionProvider, renameProvider, executeCommandProvider.commands]).toEqual([
      true,
      true,
      ['wfn.applyEdit'],
    ]);
  });

  test('gets plain diagnostics', async () => {
    const params = await server.next('textDocument/publishDiagnostics', ({ diagnostics }) => diagnostics.length > 1, 0);
    expect(Object.keys(params)).toEqual(['uri', 'diagnostics']);
    expect(params.diagnostics.map((diagnostic) => diagnostic.code)).toContain('unused-declaration');
    expect(new Set(params.diagnostics.flatMap(Object.keys))).toEqual(
      new Set(['source', 'code', 'severity', 'message', 'range']),
    );
  });

  test('gets locations, and flat symbols of the first kinds', async () => {
    const range = { start: { line: 2, character: 5 }, end: { line: 2, character: 10 } };
    expect(await at('definition', 'claim  end')).toEqual([{ uri: server.uriOf('a.wfn'), range }]);
    const outline = await server.request('textDocument/documentSymbol', 'a.wfn');
    const found = await server.request('workspace/symbol', 'a.wfn', { query: '' });
    for (const symbols of [outline, found]) {
      expect(new Set(symbols.flatMap(Object.keys))).toEqual(new Set(['name', 'kind', 'location', 'containerName']));
      expect(symbols).toContainEqual(expect.objectContaining({ name: 'ann', containerName: 'Clerk' }));
      expect(symbols.filter(({ kind }) => kind > 18)).toEqual([]);
    }
  });

  test('gets no Markdown, no snippets and only the first kinds of completions', async () => {
    const { contents } = await at('hover', 'claim  end');
    expect(contents).toEqual({
      kind: 'plaintext',
      value: expect.stringMatching(/^data claim\n\nSigned \*twice\*\.[^`*]*$/),
    });
    const items = [...(await at('completion', 'claim  end')).items, ...(await at('completion', 'task Pay')).items];
    expect(items.map(({ label }) => label)).toEqual(expect.arrayContaining(['Printer', 'task']));
    expect(items).toContainEqual(expect.objectContaining({ label: 'claim', documentation: 'Signed *twice*.' }));
    expect(items.filter((it) => it.kind > 18 || it.insertTextFormat === 2 || it.documentation?.kind)).toEqual([]);
  });

  test('gets a rename without document changes', async () => {
    const params = { position: server.positionOf('a.wfn', 'Pay'), newName: 'Settle' };
    expect(Object.keys(await server.request('textDocument/rename', 'a.wfn', params))).toEqual(['changes']);
  });

  test('gets fixes as commands, which give their edit and say what to change', async () => {
    expect(new Set(actions.flatMap(Object.keys))).toEqual(new Set(['title', 'command', 'arguments']));
    const { changes } = await server.request('workspace/executeCommand', 'a.wfn', actions[0]);
    const { message } = await server.next('window/showMessage', undefined, 0);
    expect(message).toMatch(/By hand: at \d+:\d+ replace "(Boss|Clerk)" by "(Clerk|Boss)"/);
    const after = await server.change('a.wfn', changes[server.uriOf('a.wfn')]);
    expect(after.filter(({ severity }) => severity === 1)).toEqual([]);
    await expect(server.request('workspace/executeCommand', 'a.wfn', actions[0])).rejects.toThrow('has changed');
    await expect(server.request('workspace/executeCommand', 'a.wfn', { command: 'x' })).rejects.toMatchObject({
      code: -32602,
    });
  });

  test('has been sent no request', () => {
    const notifications = /^(textDocument\/publishDiagnostics|window\/(log|show)Message|wfn\/checked)$/;
    expect(server.received.filter(({ method }) => !notifications.test(method))).toEqual([]);
  });
});

test('a client that takes edits has a fix applied, and is asked for settings without a registration', async () => {
  const server = await startServer({ capabilities: { workspace: { applyEdit: true, configuration: true } } });
  const [fix] = await fixesIn(server);
  expect(await server.request('workspace/executeCommand', 'a.wfn', fix)).toBeNull();
  expect(await server.next('workspace/applyEdit', undefined, 0)).toEqual({
    label: fix.title,
    edit: fix.arguments[0].edit,
  });
  expect(server.received.map(({ method }) => method)).not.toContain('client/registerCapability');
  await server.stop();
});

test.each(['a*b**c', '`', 'a``b`', '\\*', '```\n```'])('%j comes back from Markdown as it was', (text) => {
  const line = text.replace('\n', ' ');
  expect(plainTextOf(`${codeBlock(line)}\n\n**${code(line)}** ${plain(line)}`)).toBe(`${line}\n\n${line} ${line}`);
});

describe('the life cycle', () => {
  /** Sends all at once, and then ends the input. */
  function exchange(...messages: object[]) {
    const framed = messages.map((message) => JSON.stringify({ jsonrpc: '2.0', ...message }));
    const input = framed.map((json) => `Content-Length: ${json.length}\r\n\r\n${json}`).join('');
    const { status, stdout } = spawnSync(process.execPath, [WFN, 'lsp', '--stdio'], { input, encoding: 'utf8' });
    const replies = stdout
      .split(/Content-Length: \d+\r\n\r\n/)
      .slice(1)
      .map((json) => JSON.parse(json));
    return {
      status,
      ...Object.fromEntries(replies.map(({ id, method, error }) => [id ?? method, error?.code ?? 'ok'])),
    };
  }
  const initialize = { method: 'initialize', params: { processId: null, rootUri: null, capabilities: {} } };
  const symbols = { method: 'workspace/symbol', params: { query: '' } };
  const textDocument = { uri: 'untitled:a', languageId: 'wfn', version: 1, text: 'wrong' };
  const open = { method: 'textDocument/didOpen', params: { textDocument } };

  test('refuses requests and drops notifications before initialize and after shutdown', () => {
    const outcome = exchange(
      { id: 'early', ...symbols },
      { id: 'early shutdown', method: 'shutdown' },
      open,
      { id: 'first', ...initialize },
      { method: 'initialized', params: {} },
      { id: 'second', ...initialize },
      { id: 'shutdown', method: 'shutdown' },
      { id: 'late', ...symbols },
      open,
    );
    expect(outcome).toEqual({
      early: -32002,
      'early shutdown': -32002,
      first: 'ok',
      second: -32600,
      shutdown: 'ok',
      late: -32600,
      status: 0,
    });
  });

  test('ends with 1 on exit without shutdown, and when the input ends', () => {
    expect([exchange({ method: 'exit' }), exchange({ id: 1, ...initialize })]).toEqual([
      { status: 1 },
      { 1: 'ok', status: 1 },
    ]);
  });
});
