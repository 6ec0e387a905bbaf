import { setFlagsFromString } from 'node:v8';
import {
  CodeActionKind,
  CodeLensRefreshRequest,
  createConnection,
  InlayHintRefreshRequest,
  IPCMessageReader,
  IPCMessageWriter,
  ProposedFeatures,
  StreamMessageReader,
  StreamMessageWriter,
  type Connection,
  type InitializeParams,
} from 'vscode-languageserver/node';
import { leaveHeapForRevisions } from '../../language/formats/heap.js';
import { version } from '../../package.json';
import { sameData } from '../../language/net/sharing.js';
import type { Settings } from '../check/configuration/settings.js';
import { filesOnDisk } from '../check/disk.js';
import { Checks } from './checks.js';
import { ClientAdapter } from './session/adapter.js';
import { EditCommands } from './session/edit-commands.js';
import { Session } from './session/session.js';
import { codeActions } from './code-actions.js';
import { codeLenses } from './code-lenses.js';
import { signalOf, type ServerContext } from './context.js';
import { createLspServices, startFeatures } from './features/module.js';
import { FIX_ALL } from './fix-all.js';
import { OpenDocuments, pathOf } from './open-documents.js';
import { Projects } from './projects.js';
import { registerRequests } from './requests.js';
import { ruleHints } from './rule-hints.js';
import { CurrentSettings } from './settings.js';
import { JobRunner } from './worker/job-runner.js';

const IDLE_MILLISECONDS = 120_000;

function connect(overIpc: boolean): { connection: Connection; session: Session } {
  const reader = overIpc ? new IPCMessageReader(process) : new StreamMessageReader(process.stdin);
  const session = new Session(overIpc ? new IPCMessageWriter(process) : new StreamMessageWriter(process.stdout));
  // Standard output carries the protocol, and a library's stray log line would break it.
  if (!overIpc) globalThis.console = new console.Console(process.stderr);
  const exit = (): void => void session.finish().then((status) => process.exit(status));
  if (overIpc) process.once('disconnect', exit);
  else process.stdin.once('end', exit).once('error', exit);
  const connection = createConnection(ProposedFeatures.all, reader, session.writer, { messageStrategy: session });
  return { connection, session };
}

/** Langium registers for changes of the settings whenever it may ask for them, even if the client forbids that. */
function forLangium(params: InitializeParams): InitializeParams {
  const { workspace } = params.capabilities;
  const configuration = workspace?.configuration && workspace.didChangeConfiguration?.dynamicRegistration;
  return { ...params, capabilities: { ...params.capabilities, workspace: { ...workspace, configuration } } };
}

export function startServer(overIpc: boolean): void {
  leaveHeapForRevisions();
  // By default V8 lets a heap grow to four times what is in use, which is too much for a long-running process.
  setFlagsFromString('--heap-growing-percent=50');
  const { connection, session } = connect(overIpc);
  const settings = new CurrentSettings(connection);
  const projects = new Projects(settings);
  const report = (error: unknown): void =>
    connection.console.error(error instanceof Error ? String(error.stack) : String(error));
  process.on('unhandledRejection', report);
  let client: InitializeParams | undefined;

  const newRunner = (idleMilliseconds?: number): JobRunner =>
    new JobRunner({
      idleMilliseconds,
      megabytes: () => settings.mostMegabytes,
      onDeath(reason) {
        const message = `The checker's worker died and is started again: ${reason}`;
        connection.console.error(message);
        void connection.sendNotification('window/showMessage', { type: 2, message });
      },
    });
  const [checking, fixing, viewing] = [newRunner(), newRunner(IDLE_MILLISECONDS), newRunner(IDLE_MILLISECONDS)];
  checking.start();

  const { shared } = createLspServices(connection, {
    read: (path) => filesOnDisk(settings.of(path).reading).read(path),
  });
  const checks = new Checks(connection, checking);
  const documents = new OpenDocuments(shared, checks, settings, projects, report);
  const context: ServerContext = {
    connection,
    documents,
    projects,
    hasPreview: () => client?.initializationOptions?.preview === true,
  };
  checks.onResultsChanged = (): void => {
    if (client?.capabilities.workspace?.codeLens?.refreshSupport)
      connection.sendRequest(CodeLensRefreshRequest.type).catch(report);
    if (client?.capabilities.workspace?.inlayHint?.refreshSupport)
      connection.sendRequest(InlayHintRefreshRequest.type).catch(report);
  };

  const readSettings = async (pushed?: Settings): Promise<void> => {
    const pulled =
      !pushed && client?.capabilities.workspace?.configuration && (await connection.workspace.getConfiguration('wfn'));
    const values: Settings = pushed ?? (pulled || {});
    if (sameData(values, settings.values)) return;
    settings.values = values;
    documents.readAll();
  };
  shared.lsp.LanguageServer.onInitialized(() => readSettings().catch(report));

  const commands = new EditCommands(connection, (uri) => shared.workspace.TextDocuments.get(uri));

  // The handlers below replace Langium's, which would wait for a validation that never runs.
  startFeatures(shared);
  connection.onInitialize(async (params) => {
    client = params;
    session.adapter = new ClientAdapter(params.capabilities, (title, edit) => commands.commandFor(title, edit));
    const { capabilities } = await shared.lsp.LanguageServer.initialize(forLangium(params));
    const folders = params.workspaceFolders?.map(({ uri }) => uri) ?? (params.rootUri ? [params.rootUri] : []);
    const isWatching = params.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
    projects.setWorkspaces(folders.map(pathOf), isWatching);
    const added = {
      codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.Refactor, FIX_ALL] },
      inlayHintProvider: true,
      codeLensProvider: { resolveProvider: false },
    };
    const textDocumentSync = { ...Object(capabilities.textDocumentSync), save: true };
    return { capabilities: { ...capabilities, ...added, textDocumentSync }, serverInfo: { name: 'wfn', version } };
  });
  connection.onDidChangeConfiguration((change) => readSettings(change.settings?.wfn).catch(report));
  connection.onCodeAction((params, token) => codeActions(context, fixing, params, signalOf(token)));
  connection.onExecuteCommand((params) => commands.execute(params, client?.capabilities.workspace?.applyEdit === true));
  connection.onCodeLens(({ textDocument }) => codeLenses(context, textDocument.uri));
  connection.languages.inlayHint.on((params) => ruleHints(context, params));
  registerRequests(context, viewing, fixing);
}
