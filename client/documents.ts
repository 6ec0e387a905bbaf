import * as vscode from 'vscode';

const XML_ENDINGS = ['pnml', 'pnmlx', 'xpdl', 'bpmn', 'bpmn2', 'bpmn20.xml'];

/** A glob for these endings in any case. */
function globOf(endings: readonly string[]): string {
  const anyCase = endings.map((ending) => ending.replace(/./g, (letter) => `[${letter}${letter.toUpperCase()}]`));
  return `**/*.{${anyCase.join(',')}}`;
}

export const WFN_DOCUMENTS = [
  { language: 'wfn', scheme: 'file' },
  { language: 'wfn', scheme: 'untitled' },
];

/** XML files are known by their ending, so that they keep their language mode. */
const CHECKED_DOCUMENTS = [...WFN_DOCUMENTS, { scheme: 'file', pattern: globOf(XML_ENDINGS) }];

/** The server also follows the unsaved texts of the decisions and forms that diagrams use. */
export const SYNCED_DOCUMENTS = [...CHECKED_DOCUMENTS, { scheme: 'file', pattern: globOf(['dmn', 'form']) }];

export function isChecked(document: vscode.TextDocument): boolean {
  return vscode.languages.match(CHECKED_DOCUMENTS, document) > 0;
}

export function fileName(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf('/') + 1);
}

/** The name of a file that is made from this one. */
export function withEnding(uri: vscode.Uri, ending: string): string {
  return `${fileName(uri).replace(/\.[^.]*$/, '')}.${ending}`;
}

export function editorsOf(uri: vscode.Uri): vscode.TextEditor[] {
  return vscode.window.visibleTextEditors.filter(({ document }) => document.uri.toString() === uri.toString());
}
