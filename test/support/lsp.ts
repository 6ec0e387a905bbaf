// A client of the built language server, over its real standard input and output.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection, type Diagnostic, type Position } from 'vscode-languageserver/node';
import { TextDocument, type TextEdit } from 'vscode-languageserver-textdocument';
import { failOnDisagreement, WFN } from './command.js';
import { temporaryFolder } from './folder.js';

export interface ServerOptions {
  /** Written into the workspace before the server starts. */
  files?: Record<string, string | Uint8Array>;
  settings?: object;
  initializationOptions?: object;
  /** Instead of those of a full editor. */
  capabilities?: { workspace?: { configuration?: boolean; applyEdit?: boolean }; textDocument?: object };
  command?: string;
  nodeOptions?: string[];
}

const ALL_KINDS = { valueSet: Array.from({ length: 25 }, (_, index) => index + 1) };

const CAPABILITIES = {
  window: { workDoneProgress: true },
  workspace: {
    configuration: true,
    workspaceFolders: true,
    codeLens: { refreshSupport: true },
    symbol: { symbolKind: ALL_KINDS },
  },
  textDocument: {
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix', 'refactor'] } },
      isPreferredSupport: true,
    },
    completion: {
      completionItem: { snippetSupport: true, documentationFormat: ['markdown'] },
      completionItemKind: ALL_KINDS,
    },
    definition: { linkSupport: true },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: ALL_KINDS },
    hover: { contentFormat: ['markdown'] },
    publishDiagnostics: {
      relatedInformation: true,
      versionSupport: true,
      codeDescriptionSupport: true,
      tagSupport: { valueSet: [1] },
    },
    rename: { prepareSupport: true },
  },
};

export async function startServer(options: ServerOptions = {}) {
  const folder = temporaryFolder(options.files);
  const child = spawn(process.execPath, [...(options.nodeOptions ?? []), options.command ?? WFN, 'lsp', '--stdio']);
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk)).pipe(process.stderr);
  const connection = createMessageConnection(child.stdout, child.stdin);
  const events = new EventEmitter().setMaxListeners(0);
  /** Every notification and request from the server, in order. */
  const received: { method: string; params }[] = [];
  const documents = new Map<string, TextDocument>();
  const record = (method: string, params) => {
    received.push({ method, params });
    events.emit('received');
  };
  connection.onNotification(record);
  connection.onNotification('$/logTrace', (params) => record('$/logTrace', params));
  connection.onUnhandledProgress((params) => record('$/progress', params));
  connection.onRequest((method, params) => {
    record(method, params);
    if (method === 'workspace/applyEdit') return { applied: true };
    return method === 'workspace/configuration' ? params.items.map(() => options.settings ?? {}) : null;
  });
  connection.listen();
  const ended = once(child, 'exit');

  const uriOf = (name: string) => (/^\w+:/.test(name) ? name : pathToFileURL(join(folder, name)).href);
  const documentOf = (name: string) => documents.get(uriOf(name))!;

  /** The first message from index `from` on that fits, whenever it comes. */
  async function next(method: string, fits: (params) => boolean = () => true, from = received.length) {
    for (let index = from; ; index++) {
      if (index === received.length) {
        await Promise.race([once(events, 'received'), child.exitCode === null ? once(events, 'ended') : undefined]);
        if (child.exitCode !== null) throw new Error(`The server ended while ${method} was awaited`);
      }
      if (received[index].method === method && fits(received[index].params)) return received[index].params;
    }
  }

  /** The diagnostics of the next check of the document's present version that ends. */
  async function checked(name: string, from = received.length): Promise<Diagnostic[]> {
    const { uri, version } = documentOf(name);
    const isIt = (params) => params.uri === uri && (params.version ?? (options.capabilities && version)) === version;
    await next('wfn/checked', isIt, from);
    return received.findLast(({ method, params }) => method === 'textDocument/publishDiagnostics' && isIt(params))!
      .params.diagnostics;
  }

  /** Without waiting for the check. */
  function sendOpen(name: string, text: string, languageId = /\.(pnml|xpdl|bpmn|xml)$/i.test(name) ? 'xml' : 'wfn') {
    const uri = uriOf(name);
    documents.set(uri, TextDocument.create(uri, languageId, 1, text));
    void connection.sendNotification('textDocument/didOpen', { textDocument: { uri, languageId, version: 1, text } });
  }

  /** Without waiting for the check. A string replaces the whole text. */
  function sendChange(name: string, change: string | TextEdit[]) {
    const document = documentOf(name);
    const lastFirst = (a: TextEdit, b: TextEdit) => document.offsetAt(b.range.start) - document.offsetAt(a.range.start);
    const contentChanges =
      typeof change === 'string'
        ? [{ text: change }]
        : change
            .toReversed()
            .sort(lastFirst)
            .map(({ range, newText }) => ({ range, text: newText }));
    const { uri, version } = TextDocument.update(document, contentChanges, document.version + 1);
    void connection.sendNotification('textDocument/didChange', { textDocument: { uri, version }, contentChanges });
  }

  /** Where `needle` first stands, plus `offset` characters. */
  function positionOf(name: string, needle: string, offset = 0): Position {
    const index = documentOf(name).getText().indexOf(needle);
    if (index < 0) throw new Error(`${name} has no ${needle}`);
    return documentOf(name).positionAt(index + offset);
  }

  child.on('exit', () => events.emit('ended'));
  const rootUri = pathToFileURL(folder).href;
  const { capabilities } = await connection.sendRequest<{ capabilities }>('initialize', {
    processId: process.pid,
    rootUri,
    workspaceFolders: [{ uri: rootUri, name: 'workspace' }],
    capabilities: options.capabilities ?? CAPABILITIES,
    initializationOptions: options.initializationOptions,
  });
  await connection.sendNotification('initialized', {});
  if ((options.capabilities ?? CAPABILITIES).workspace?.configuration)
    await next('workspace/configuration', undefined, 0);

  return {
    folder,
    pid: child.pid!,
    capabilities,
    connection,
    received,
    stderr: () => stderr,
    uriOf,
    next,
    checked,
    sendOpen,
    sendChange,
    positionOf,
    textOf: (name: string, range?) => documentOf(name).getText(range),
    open: (name: string, text: string, languageId?: string) => (sendOpen(name, text, languageId), checked(name)),
    change: (name: string, change: string | TextEdit[]) => (sendChange(name, change), checked(name)),
    close: (name: string) =>
      connection.sendNotification('textDocument/didClose', { textDocument: { uri: uriOf(name) } }),
    /** A request about a document, such as `request('textDocument/hover', 'a.wfn', { position })`. */
    request: (method: string, name: string, params = {}) =>
      connection.sendRequest<ReturnType<typeof JSON.parse>>(method, { textDocument: { uri: uriOf(name) }, ...params }),
    async stop() {
      await connection.sendRequest('shutdown');
      await connection.sendNotification('exit');
      const [status] = await ended;
      connection.dispose();
      for (const { method, params } of received) if (method === 'window/logMessage') failOnDisagreement(params.message);
      return status;
    },
  };
}

export type Server = Awaited<ReturnType<typeof startServer>>;
