import * as vscode from 'vscode';
import {
  CodeActionKind,
  CodeActionRequest,
  LanguageClient,
  TransportKind,
  type DynamicFeature,
  type StaticFeature,
} from 'vscode-languageclient/node';
import type { Anchor } from '../language/net/anchor.js';
import type { Run } from '../language/net/run.js';
import type { Notifications, Requests } from '../server/lsp/protocol.js';
import { SYNCED_DOCUMENTS, WFN_DOCUMENTS } from './documents.js';
import { linkToSection } from './manual.js';

/** The only features registered for XML files. Its formatting, outline and completion stay with its own language's extension. */
const FEATURES_FOR_XML = /^textDocument\/(did|codeLens|codeAction|diagnostic)/;

class Client extends LanguageClient {
  override registerFeature(feature: StaticFeature | DynamicFeature<unknown>): void {
    if ('registrationType' in feature && !FEATURES_FOR_XML.test(feature.registrationType.method)) {
      const initialize = feature.initialize.bind(feature);
      feature.initialize = (capabilities) => initialize(capabilities, WFN_DOCUMENTS);
    }
    super.registerFeature(feature);
  }
}

/** The language server. Its process starts when it is first needed. */
export class Server {
  private readonly client: Client;
  private readonly checked = new vscode.EventEmitter<Notifications['wfn/checked']>();
  private started?: Promise<void>;

  readonly onChecked = this.checked.event;

  constructor(context: vscode.ExtensionContext) {
    const isDevelopment = context.extensionMode === vscode.ExtensionMode.Development;
    // .vscode/launch.json attaches to this port.
    const options = { execArgv: isDevelopment ? ['--inspect=6009', '--enable-source-maps'] : [] };
    this.client = new Client(
      'wfn',
      'Workflow Nets',
      { module: context.asAbsolutePath('dist/wfn.cjs'), args: ['lsp'], transport: TransportKind.ipc, options },
      {
        documentSelector: SYNCED_DOCUMENTS,
        initializationOptions: { preview: true },
        middleware: { handleDiagnostics: (uri, diagnostics, next) => next(uri, diagnostics.map(linkToSection)) },
      },
    );
    this.client.onNotification('wfn/checked', (checked: Notifications['wfn/checked']) => this.checked.fire(checked));
  }

  start(): Promise<void> {
    return (this.started ??= this.client.start());
  }

  async restart(): Promise<void> {
    await this.stop();
    await this.start();
  }

  async stop(): Promise<void> {
    const started = this.started;
    this.started = undefined;
    await Promise.allSettled([started]);
    if (this.client.isRunning()) await this.client.stop();
  }

  dispose(): void {
    this.checked.dispose();
  }

  async request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]['params'],
    token?: vscode.CancellationToken,
  ): Promise<Requests[Method]['result']> {
    await this.start();
    // An undefined token would be sent as a second parameter.
    return token ? this.client.sendRequest(method, params, token) : this.client.sendRequest(method, params);
  }

  async locate(uri: vscode.Uri, process: string, anchors: Anchor[]): Promise<vscode.Range[]> {
    const ranges = await this.request('wfn/locate', { uri: uri.toString(), process, anchors });
    return ranges.map((range) => this.client.protocol2CodeConverter.asRange(range));
  }

  /** This server's alone, where the editor's own command would ask every extension. */
  async codeActions(
    uri: vscode.Uri,
    at: vscode.Position,
    token: vscode.CancellationToken,
  ): Promise<vscode.CodeAction[]> {
    await this.start();
    const { code2ProtocolConverter, protocol2CodeConverter } = this.client;
    const range = code2ProtocolConverter.asRange(new vscode.Range(at, at));
    const params = {
      textDocument: { uri: uri.toString() },
      range,
      context: { diagnostics: [], only: [CodeActionKind.QuickFix] },
    };
    const found = await this.client.sendRequest(CodeActionRequest.type, params, token);
    const actions = await protocol2CodeConverter.asCodeActionResult(found ?? [], token);
    return actions.filter((action) => action instanceof vscode.CodeAction);
  }

  /** Writes a run down as a `possible` rule, and gives its place. Fails with the reason where that cannot be done. */
  async keepRun(document: vscode.TextDocument, process: string, run: Run): Promise<vscode.Position> {
    const result = await this.request('wfn/scenario', { uri: document.uri.toString(), process, run });
    if ('refusal' in result) throw new Error(result.refusal);
    const { range, newText } = this.client.protocol2CodeConverter.asTextEdit(result.edit);
    const edit = new vscode.WorkspaceEdit();
    edit.replace(document.uri, range, newText);
    const start = document.offsetAt(range.start) + newText.search(/\S/);
    if (document.version !== result.version || !(await vscode.workspace.applyEdit(edit)))
      throw new Error('The text has changed meanwhile.');
    return document.positionAt(start);
  }

  log(what: string, error: unknown): void {
    this.client.error(what, error, false);
  }
}
