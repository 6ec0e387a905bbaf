import * as vscode from 'vscode';

/** Opens a small sound process as an untitled file. */
export async function newProcess(extension: vscode.Uri): Promise<void> {
  const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extension, 'client/assets/starter.wfn'));
  const document = await vscode.workspace.openTextDocument({
    language: 'wfn',
    content: new TextDecoder().decode(bytes),
  });
  await vscode.window.showTextDocument(document);
}
