import type { AstNode, LangiumDocument } from 'langium';
import type { LangiumSharedServices, WorkspaceSymbolProvider } from 'langium/lsp';
import type { DocumentSymbol, WorkspaceSymbol, WorkspaceSymbolParams } from 'vscode-languageserver';
import type * as ast from '../../../language/generated/ast.js';
import { printName } from '../../../language/net/notation.js';
import { symbolsIn } from '../../../language/scope.js';
import { isDeclaration, isDeclared, nameNodeOf, type Declared } from '../../../language/tree.js';
import { KINDS } from './kinds.js';
import { rootOf } from './links.js';

const MOST_FOUND = 1000;

export function outlineOf(document: LangiumDocument): DocumentSymbol[] {
  return partsOf(rootOf(document)).flatMap(symbolOf);
}

function symbolOf(node: Declared): DocumentSymbol[] {
  const [whole, word] = [node.$cstNode, nameNodeOf(node)];
  if (!whole || !word) return [];
  const detail = ('label' in node && node.label) || (node.$type === 'Place' ? node.$container.kind : undefined);
  const children = partsOf(node).flatMap(symbolOf);
  return [
    {
      name: titleOf(node),
      detail,
      kind: KINDS[node.$type].symbol,
      range: whole.range,
      selectionRange: word.range,
      children,
    },
  ];
}

function partsOf(node: ast.File | Declared): Declared[] {
  if (isDeclaration(node)) return symbolsIn(node).filter(isDeclared);
  const elements: AstNode[] = 'elements' in node ? node.elements : [];
  return elements.flatMap((it) => (it.$type === 'Places' ? (it as ast.Places).places : it)).filter(isDeclared);
}

/** Editors refuse a symbol whose name is blank. */
function titleOf({ name }: Declared): string {
  return /^\S/.test(name) && !/\p{Cc}/u.test(name) ? name : printName(name);
}

export class WorkspaceSymbols implements WorkspaceSymbolProvider {
  constructor(private readonly services: LangiumSharedServices) {}

  /** By name or label. */
  getSymbols({ query }: WorkspaceSymbolParams): WorkspaceSymbol[] {
    const wanted = query.normalize().toLowerCase();
    const fits = (text: string): boolean =>
      text.toLowerCase().includes(wanted) || this.services.lsp.FuzzyMatcher.match(wanted, text);
    const found: WorkspaceSymbol[] = [];
    for (const document of this.services.workspace.LangiumDocuments.all) {
      const search = (owner: ast.File | Declared): void => {
        for (const node of partsOf(owner)) {
          const word =
            found.length < MOST_FOUND &&
            (fits(node.name) || fits(('label' in node && node.label) || '')) &&
            nameNodeOf(node);
          const containerName = owner.$type === 'File' ? undefined : titleOf(owner);
          const location = word && { uri: document.textDocument.uri, range: word.range };
          if (location) found.push({ name: titleOf(node), kind: KINDS[node.$type].symbol, containerName, location });
          search(node);
        }
      };
      search(rootOf(document));
    }
    return found;
  }
}
