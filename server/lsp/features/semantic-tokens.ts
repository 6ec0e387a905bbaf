import type { AstNode, CstNode, LangiumDocument } from 'langium';
import type { SemanticTokenProvider } from 'langium/lsp';
import {
  SemanticTokensBuilder,
  type SemanticTokens,
  type SemanticTokensOptions,
  type Range,
} from 'vscode-languageserver';
import { isDeclared, nameNodeOf, spanOf, type Declared } from '../../../language/tree.js';
import { walk } from '../../../language/uses.js';
import { KINDS } from './kinds.js';
import { rootOf } from './links.js';

const TYPES = [...new Set(Object.values(KINDS).map(({ token }) => token))];
const MODIFIERS = { declaration: 1, modification: 2 };

/** Colours each name by what it stands for, also where it is spelt like a keyword. */
export class SemanticHighlighter implements SemanticTokenProvider {
  readonly tokenTypes = Object.fromEntries(TYPES.map((type, index) => [type, index]));
  readonly tokenModifiers = MODIFIERS;
  readonly semanticTokensOptions: SemanticTokensOptions = {
    legend: { tokenTypes: TYPES, tokenModifiers: Object.keys(MODIFIERS) },
    full: { delta: false },
    range: true,
  };

  semanticHighlight(document: LangiumDocument): SemanticTokens {
    return this.semanticHighlightRange(document, {});
  }

  semanticHighlightDelta(document: LangiumDocument): SemanticTokens {
    return this.semanticHighlight(document);
  }

  semanticHighlightRange(document: LangiumDocument, { range }: { range?: Range }): SemanticTokens {
    const { textDocument } = document;
    const [start, end] = range ? [textDocument.offsetAt(range.start), textDocument.offsetAt(range.end)] : [0, Infinity];
    const builder = new SemanticTokensBuilder();
    const add = (word: CstNode | undefined, target: AstNode | undefined, modifiers: number): void => {
      if (!word || !target || word.end <= start || word.offset >= end) return;
      const { line, character } = word.range.start;
      builder.push(line, character, word.length, this.tokenTypes[KINDS[(target as Declared).$type].token], modifiers);
    };
    walk(
      rootOf(document),
      (node) => {
        if (node.$type === 'Transition' && (spanOf(node).end <= start || spanOf(node).start >= end)) return false;
        if (isDeclared(node)) add(nameNodeOf(node), node, MODIFIERS.declaration);
        return true;
      },
      ({ node, reference }) =>
        add(reference.$refNode, reference.ref, node.$type === 'Write' ? MODIFIERS.modification : 0),
    );
    return { data: builder.build().data };
  }
}
