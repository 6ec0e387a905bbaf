import type { LangiumDocument } from 'langium';
import type { Formatter } from 'langium/lsp';
import type { DocumentRangeFormattingParams, TextEdit } from 'vscode-languageserver';
import { formattingEdits } from '../../../language/formats/wfn/format.js';
import { syntaxOf } from '../../../language/syntax/parser.js';
import { rootOf } from './links.js';

/** The style is fixed, so that the editor and `wfn fmt --check` agree. Text with a syntax error is left alone. */
export class WfnFormatter implements Formatter {
  readonly formatOnTypeOptions = undefined;

  formatDocument(document: LangiumDocument): TextEdit[] {
    return editsWithin(document, 0, Infinity);
  }

  formatDocumentRange(document: LangiumDocument, { range }: DocumentRangeFormattingParams): TextEdit[] {
    return editsWithin(
      document,
      document.textDocument.offsetAt(range.start),
      document.textDocument.offsetAt(range.end),
    );
  }

  formatDocumentOnType(): TextEdit[] {
    return [];
  }
}

function editsWithin(document: LangiumDocument, from: number, to: number): TextEdit[] {
  const { text, problems } = syntaxOf(rootOf(document));
  const { textDocument } = document;
  return (problems.length > 0 ? [] : formattingEdits(text))
    .filter(({ start, end }) => end >= from && start < to)
    .map(({ start, end, text: newText }) => ({
      range: { start: textDocument.positionAt(start), end: textDocument.positionAt(end) },
      newText,
    }));
}
