import { existsSync } from 'node:fs';
import * as vscode from 'vscode';
import { showError } from './notifications.js';

const SECTION_SCHEME = 'wfn-finding';

/** A link to a Markdown file would open its source, and a hover follows no link to a command. */
export function linkToSection(diagnostic: vscode.Diagnostic): vscode.Diagnostic {
  if (typeof diagnostic.code !== 'object') return diagnostic;
  const { value } = diagnostic.code;
  diagnostic.code = { value, target: vscode.Uri.from({ scheme: SECTION_SCHEME, path: `/${value}` }) };
  return diagnostic;
}

/** The editor that such a link opens. It makes way for the Markdown preview of that section. */
export function registerSections(root: vscode.Uri): vscode.Disposable {
  return vscode.window.registerCustomEditorProvider('wfn.finding', {
    openCustomDocument: (uri) => ({ uri, dispose: () => undefined }),
    resolveCustomEditor({ uri }, panel) {
      const section = vscode.Uri.joinPath(root, 'docs/findings.md').with({ fragment: uri.path.slice(1) });
      // A panel must not be closed before it is resolved.
      setTimeout(() => render(section).then(() => panel.dispose(), showError));
    },
  });
}

export function openManual(root: vscode.Uri): Promise<void> {
  // Packaging makes the first from the second.
  const [packaged, readme] = ['manual.md', 'README.md'].map((name) => vscode.Uri.joinPath(root, name));
  return render(existsSync(packaged.fsPath) ? packaged : readme);
}

async function render(page: vscode.Uri): Promise<void> {
  await vscode.commands.executeCommand('markdown.showPreview', page);
}
