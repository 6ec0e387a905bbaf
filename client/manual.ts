import { existsSync } from 'node:fs';
import * as vscode from 'vscode';

/** A link to a Markdown file would open its source, so a code's link runs the command that renders it. */
export function linkToSection(diagnostic: vscode.Diagnostic): vscode.Diagnostic {
  if (typeof diagnostic.code !== 'object') return diagnostic;
  const { value } = diagnostic.code;
  const target = vscode.Uri.from({ scheme: 'command', path: 'wfn.openManual', query: JSON.stringify([value]) });
  diagnostic.code = { value, target };
  return diagnostic;
}

/** The section of a finding's code, or else the first page. */
export async function openManual(root: vscode.Uri, code?: unknown): Promise<void> {
  if (typeof code === 'string') {
    const section = vscode.Uri.joinPath(root, 'docs/findings.md').with({ fragment: code });
    return vscode.commands.executeCommand('markdown.showPreviewToSide', section);
  }
  // Packaging makes the first from the second.
  const pages = ['manual.md', 'README.md'].map((name) => vscode.Uri.joinPath(root, name));
  return vscode.commands.executeCommand(
    'markdown.showPreview',
    pages.find(({ fsPath }) => existsSync(fsPath)),
  );
}
