import { readFileSync } from 'node:fs';
import type * as vscode from 'vscode';

let lines: string[] | undefined;

/** VS Code ignores a heading's name in a link to a file, so the link to a code's section gets the heading's line. */
export function linkToSection(diagnostic: vscode.Diagnostic): vscode.Diagnostic {
  if (typeof diagnostic.code !== 'object') return diagnostic;
  const { value, target } = diagnostic.code;
  lines ??= readFileSync(target.fsPath, 'utf8').split('\n');
  const index = lines.findIndex((line) => /^#+ `?([\w-]+)/.exec(line)?.[1] === target.fragment);
  diagnostic.code = { value, target: target.with({ fragment: index < 0 ? '' : `L${index + 1}` }) };
  return diagnostic;
}
