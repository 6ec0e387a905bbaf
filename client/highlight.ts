import * as vscode from 'vscode';
import { editorsOf } from './documents.js';

/** Marks ranges of one document until its text changes or others are marked. */
export class Highlight {
  private readonly decoration: vscode.TextEditorDecorationType;
  private readonly subscriptions: vscode.Disposable[];
  private shown?: { uri: vscode.Uri; ranges: readonly vscode.Range[] };

  constructor(extent: 'words' | 'lines') {
    this.decoration = vscode.window.createTextEditorDecorationType({
      isWholeLine: extent === 'lines',
      backgroundColor: new vscode.ThemeColor(
        extent === 'lines' ? 'editor.stackFrameHighlightBackground' : 'editor.findMatchHighlightBackground',
      ),
      borderStyle: 'solid',
      borderWidth: extent === 'lines' ? '0 0 0 3px' : '1px',
      borderColor: new vscode.ThemeColor('focusBorder'),
      overviewRulerColor: new vscode.ThemeColor('editorOverviewRuler.rangeHighlightForeground'),
    });
    this.subscriptions = [
      this.decoration,
      vscode.window.onDidChangeVisibleTextEditors(() => this.paint()),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0 && this.isIn(document)) this.clear();
      }),
    ];
  }

  show(uri: vscode.Uri, ranges: readonly vscode.Range[]): void {
    this.shown = { uri, ranges };
    this.paint();
    if (ranges.length === 0) return;
    for (const editor of editorsOf(uri))
      editor.revealRange(ranges[0], vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  clear(): void {
    this.shown = undefined;
    this.paint();
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private isIn(document: vscode.TextDocument): boolean {
    return document.uri.toString() === this.shown?.uri.toString();
  }

  private paint(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      editor.setDecorations(this.decoration, this.shown && this.isIn(editor.document) ? this.shown.ranges : []);
    }
  }
}
