import * as vscode from 'vscode';
import type { Verdict } from '../language/net/codes.js';
import { sayCount } from '../server/findings/wording.js';
import type { Notifications } from '../server/lsp/protocol.js';
import { fileName, isChecked } from './documents.js';
import type { Previews } from './preview/previews.js';
import type { Server } from './server.js';

type Checked = Notifications['wfn/checked'];

/** Most checks end sooner, so that typing does not make the verdict flicker. */
const MILLISECONDS_BEFORE_CHECKING = 300;

const VERDICTS: Record<Verdict, { readonly icon: string; readonly means: string; readonly background?: string }> = {
  sound: { icon: 'pass', means: 'every case can finish, and nothing is left behind' },
  unsound: { icon: 'error', means: 'something goes wrong when it runs', background: 'statusBarItem.errorBackground' },
  invalid: { icon: 'error', means: 'it does not yet describe a whole process' },
  unknown: { icon: 'question', means: 'it could not be decided', background: 'statusBarItem.warningBackground' },
};

/** The verdict on the file in the active editor or preview. */
export class VerdictStatus {
  private readonly item = vscode.window.createStatusBarItem('verdict', vscode.StatusBarAlignment.Left);
  private readonly checks = new Map<string, Checked>();
  private readonly subscriptions: vscode.Disposable[];
  private timer?: NodeJS.Timeout;

  constructor(
    server: Server,
    private readonly previews: Previews,
  ) {
    this.item.name = 'Workflow Verdict';
    const update = (): void => this.update();
    this.subscriptions = [
      this.item,
      server.onChecked((checked) => {
        this.checks.set(vscode.Uri.parse(checked.uri).toString(), checked);
        if (checked.version === this.document?.version) update();
      }),
      vscode.window.onDidChangeActiveTextEditor(update),
      vscode.window.tabGroups.onDidChangeTabGroups(() => this.updateSoon()),
      vscode.window.tabGroups.onDidChangeTabs(() => this.updateSoon()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => document === this.document && this.updateSoon()),
      // A change of language closes a document and opens it again.
      vscode.workspace.onDidOpenTextDocument(update),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.checks.delete(uri.toString())),
    ];
    update();
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private get document(): vscode.TextDocument | undefined {
    const previewed = this.previews.active?.uri.toString();
    if (previewed === undefined) return vscode.window.activeTextEditor?.document;
    return vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === previewed);
  }

  private updateSoon(): void {
    this.timer ??= setTimeout(() => this.update(), MILLISECONDS_BEFORE_CHECKING);
  }

  private update(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { document, item } = this;
    if (!document || !isChecked(document)) return item.hide();
    const [checked, name] = [this.checks.get(document.uri.toString()), fileName(document.uri)];
    if (checked?.version !== document.version) return this.show('sync~spin', 'checking…', `${name} is being checked.`);
    const { verdict, errors } = checked;
    if (!verdict) return item.hide();
    const { icon, means, background } = VERDICTS[verdict];
    const text = errors > 0 ? `${verdict}: ${sayCount(errors, 'error')}` : verdict;
    this.show(icon, text, `${name} is ${verdict}: ${means}.`, background);
    item.command = verdict === 'sound' ? 'wfn.showPreview' : 'workbench.actions.view.problems';
  }

  private show(icon: string, text: string, tooltip: string, background?: string): void {
    const backgroundColor = background && new vscode.ThemeColor(background);
    Object.assign(this.item, { text: `$(${icon}) ${text}`, tooltip, backgroundColor, command: undefined });
    this.item.accessibilityInformation = { label: tooltip };
    this.item.show();
  }
}
