import type { LangiumDocument } from 'langium';
import type { DefinitionProvider, DocumentHighlightProvider, ReferencesProvider } from 'langium/lsp';
import {
  DocumentHighlightKind,
  Range,
  type DocumentHighlight,
  type Location,
  type LocationLink,
  type ReferenceParams,
  type TextDocumentPositionParams,
} from 'vscode-languageserver';
import { enclosing } from '../../../language/tree.js';
import type { WorkspaceLinks } from './links.js';
import { declarationOf, occurrenceAt, occurrencesOf, tokensAt, type Occurrence } from './occurrences.js';

export class Navigation implements DefinitionProvider, ReferencesProvider, DocumentHighlightProvider {
  constructor(private readonly links: WorkspaceLinks) {}

  getDefinition(document: LangiumDocument, { position }: TextDocumentPositionParams): LocationLink[] {
    const origin = occurrenceAt(document, position);
    if (!origin)
      return tokensAt(document, position)
        .slice(0, 1)
        .flatMap((token) => {
          const node = enclosing(token.astNode, 'Import');
          const imported = node && this.links.documentOf(node);
          const top = Range.create(0, 0, 0, 0);
          const link = { originSelectionRange: token.range, targetRange: top, targetSelectionRange: top };
          return imported ? { ...link, targetUri: imported.textDocument.uri } : [];
        });
    return declarationOf(origin.target).map(({ document: { textDocument }, word, target }) => ({
      originSelectionRange: origin.word.range,
      targetUri: textDocument.uri,
      targetRange: target.$cstNode?.range ?? word.range,
      targetSelectionRange: word.range,
    }));
  }

  findReferences(document: LangiumDocument, params: ReferenceParams): Location[] {
    return this.occurrences(document, params)
      .filter(({ use }) => use ?? params.context.includeDeclaration)
      .map(({ document: { textDocument }, word }) => ({ uri: textDocument.uri, range: word.range }));
  }

  getDocumentHighlight(document: LangiumDocument, params: TextDocumentPositionParams): DocumentHighlight[] {
    const { Read, Text, Write } = DocumentHighlightKind;
    return this.occurrences(document, params)
      .filter((occurrence) => occurrence.document === document)
      .map(({ word, use }) => ({ range: word.range, kind: !use ? Text : use.node.$type === 'Write' ? Write : Read }));
  }

  private occurrences(document: LangiumDocument, { position }: TextDocumentPositionParams): Occurrence[] {
    const origin = occurrenceAt(document, position);
    return origin ? occurrencesOf(origin.target, this.links) : [];
  }
}
