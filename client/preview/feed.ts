import * as vscode from 'vscode';
import type { Code } from '../../language/net/codes.js';
import type { DocumentModel } from '../../server/lsp/protocol.js';
import { editorsOf } from '../documents.js';
import type { Server } from '../server.js';
import { landmarkAt, landmarksOf, type Landmark } from './cursor.js';
import type { Approximation, ToPage } from './messages.js';

/** The checker gets each keystroke at once, and the picture once typing pauses for this many milliseconds. */
const PAUSE = 120;

function approximationsIn(uri: vscode.Uri): Approximation[] {
  return vscode.languages
    .getDiagnostics(uri)
    .filter(({ code }) => typeof code === 'object' && code.value === ('approximated-import' satisfies Code))
    .map(({ message, range: { start } }) => ({ message, line: start.line, character: start.character }));
}

/** Keeps a page told of one document's nets, findings and cursor. */
export class Feed {
  /** Where the page itself has sent the cursor. It may have gone on to another process since, and is not told. */
  placed?: vscode.Position;
  private readonly subscriptions: vscode.Disposable[];
  private current?: DocumentModel;
  private landmarks?: Promise<Landmark[]>;
  private timer?: NodeJS.Timeout;
  private updates = Promise.resolve();
  private due = { text: false, cursor: false };

  constructor(
    private readonly server: Server,
    private readonly uri: vscode.Uri,
    private readonly post: (message: ToPage) => void,
  ) {
    const isOurs = (other: vscode.Uri): boolean => other.toString() === uri.toString();
    this.subscriptions = [
      server.onChecked((checked) => isOurs(vscode.Uri.parse(checked.uri)) && this.soon('text')),
      vscode.languages.onDidChangeDiagnostics(({ uris }) => uris.some(isOurs) && this.soon('text')),
      vscode.workspace.onDidChangeTextDocument(({ document }) => isOurs(document.uri) && this.soon('text')),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (isOurs(textEditor.document.uri)) this.soon('cursor');
      }),
    ];
  }

  /** Resolves when the page has been sent everything as it is now. */
  sendAll(): Promise<void> {
    this.due = { text: true, cursor: true };
    return this.update();
  }

  /** A process of another file may have another id here than in its own. */
  nameOf(process: string): string | undefined {
    return this.current?.model.nets.find(({ id }) => id === process)?.name;
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private soon(what: keyof Feed['due']): void {
    this.due[what] = true;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.update(), PAUSE);
  }

  /** One at a time, so that an older answer never overtakes a newer one. */
  private update(): Promise<void> {
    this.updates = this.updates
      .then(async () => {
        const due = this.due;
        this.due = { text: false, cursor: false };
        if (due.text) await this.sendText();
        if (due.cursor) await this.sendCursor();
      })
      .catch((error: unknown) => this.server.log('The preview could not be updated.', error));
    return this.updates;
  }

  private async sendText(): Promise<void> {
    const params = { uri: this.uri.toString() };
    const snapshot = await this.server.request('wfn/snapshot', params);
    const current = snapshot ?? (await this.server.request('wfn/model', params));
    if (!current) return;
    if (current.version !== this.current?.version) this.landmarks = undefined;
    this.current = current;
    this.post({ kind: 'approximations', approximations: approximationsIn(this.uri) });
    this.post(snapshot ? { kind: 'snapshot', ...snapshot } : { kind: 'model', ...current });
  }

  private async sendCursor(): Promise<void> {
    const editors = editorsOf(this.uri);
    const editor = editors.find((candidate) => candidate === vscode.window.activeTextEditor) ?? editors.at(0);
    if (!editor || !this.current || this.placed?.isEqual(editor.selection.active)) return;
    this.placed = undefined;
    this.landmarks ??= landmarksOf(this.server, this.uri, this.current.model);
    const landmark = landmarkAt(await this.landmarks, editor.selection.active);
    if (landmark) this.post({ kind: 'cursor', process: landmark.process, anchor: landmark.anchor });
  }
}
