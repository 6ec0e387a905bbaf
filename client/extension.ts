import * as vscode from 'vscode';
import { convert } from './commands/convert.js';
import { newProcess } from './commands/new-process.js';
import { Reports, REPORTS } from './commands/reports.js';
import { pickSiphon } from './commands/siphons.js';
import { isChecked } from './documents.js';
import { reopenAsDeclared } from './encoding.js';
import { Highlight } from './highlight.js';
import { openManual, registerSections } from './manual.js';
import { showError } from './notifications.js';
import { PREVIEW_TYPE, Previews } from './preview/previews.js';
import { Server } from './server.js';
import { VerdictStatus } from './status-bar.js';

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context));
  const previews = new Previews(server, context.extensionUri);
  const reports = new Reports(server);
  const siphon = new Highlight('words');

  /** A menu passes its file, a code lens the file's address, and the palette nothing. */
  const onFile = <Rest extends unknown[]>(
    name: string,
    run: (uri: vscode.Uri, ...rest: Rest) => Promise<void>,
  ): vscode.Disposable =>
    command(name, async (given: vscode.Uri | string | undefined, ...rest: Rest) => {
      const named = typeof given === 'string' ? vscode.Uri.parse(given) : given;
      const uri = named ?? previews.active?.uri ?? vscode.window.activeTextEditor?.document.uri;
      const document = uri && (await vscode.workspace.openTextDocument(uri));
      if (!document || !isChecked(document)) throw new Error('Open a .wfn, PNML, XPDL or BPMN file first.');
      await run(document.uri, ...rest);
    });

  const startFor = (document: vscode.TextDocument): void => {
    if (!isChecked(document)) return;
    // The language client reports a failed start itself.
    server.start().catch(() => undefined);
    reopenAsDeclared(document).catch(showError);
  };
  vscode.workspace.textDocuments.forEach(startFor);

  context.subscriptions.push(
    server,
    siphon,
    new VerdictStatus(server, previews),
    reports.register(),
    registerSections(context.extensionUri),
    vscode.workspace.onDidOpenTextDocument(startFor),
    vscode.window.registerWebviewPanelSerializer(PREVIEW_TYPE, previews),
    onFile('wfn.showPreview', (uri, process: unknown) =>
      previews.show(uri, typeof process === 'string' ? { kind: 'process', process } : undefined),
    ),
    onFile('wfn.showRun', (uri, process: string, finding: number) => previews.showRun(uri, process, finding)),
    onFile('wfn.convertToWfn', (uri) => convert(server, uri, 'wfn')),
    onFile('wfn.convertToBpmn', (uri) => convert(server, uri, 'bpmn')),
    onFile('wfn.showSiphons', (uri) => pickSiphon(server, uri, siphon, previews)),
    ...Object.entries(REPORTS).map(([name, report]) => onFile(name, (uri) => reports.show(uri, report))),
    command('wfn.newProcess', () => newProcess(context.extensionUri)),
    command('wfn.openManual', () => openManual(context.extensionUri)),
    command('wfn.restartServer', () => server.restart()),
  );
}

export function deactivate(): Promise<void> | undefined {
  return running?.stop();
}

function command<Args extends unknown[]>(name: string, run: (...args: Args) => Promise<void>): vscode.Disposable {
  return vscode.commands.registerCommand(name, (...args: Args) => run(...args).catch(showError));
}
