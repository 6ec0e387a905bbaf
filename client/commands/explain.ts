import * as vscode from 'vscode';

export const EXPLAIN = 'wfn.explain';

/** VS Code would open the server's link at the top of the file, so a command opens the code's section instead. */
export function linkToExplanation(diagnostic: vscode.Diagnostic): vscode.Diagnostic {
  if (typeof diagnostic.code !== 'object') return diagnostic;
  const { value } = diagnostic.code;
  diagnostic.code = {
    value,
    target: vscode.Uri.from({ scheme: 'command', path: EXPLAIN, query: JSON.stringify([value]) }),
  };
  return diagnostic;
}

export async function explain(extension: vscode.Uri, code: string): Promise<void> {
  const section = vscode.Uri.joinPath(extension, 'docs/findings.md').with({ fragment: code });
  await vscode.commands.executeCommand('markdown.showPreviewToSide', section);
}
