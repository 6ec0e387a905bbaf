import {
  CompletionItemKind,
  MarkupContent,
  MarkupKind,
  SymbolKind,
  type ClientCapabilities,
  type CodeAction,
  type Command,
  type CompletionList,
  type Diagnostic,
  type DocumentSymbol,
  type DocumentSymbolParams,
  type Hover,
  type InitializeResult,
  type Location,
  type LocationLink,
  type PublishDiagnosticsParams,
  type SymbolInformation,
  type WorkspaceEdit,
  type WorkspaceSymbol,
} from 'vscode-languageserver';
import { APPLY_EDIT } from './edit-commands.js';
import { plainTextOf } from './plain-text.js';

/** A client that lists no kinds knows only those of the protocol's first version. */
const FIRST_SYMBOL_KINDS = new Map<SymbolKind, SymbolKind>([
  [SymbolKind.Struct, SymbolKind.Class],
  [SymbolKind.Operator, SymbolKind.Namespace],
]);
const firstSymbolKind = (kind: SymbolKind): SymbolKind =>
  kind <= SymbolKind.Array ? kind : (FIRST_SYMBOL_KINDS.get(kind) ?? SymbolKind.Constant);
const firstCompletionKind = (kind?: CompletionItemKind): CompletionItemKind | undefined =>
  kind && kind > CompletionItemKind.Reference ? CompletionItemKind.Value : kind;

/**
 * The features answer as for a client that can do everything. This rewrites a message for the capabilities that the
 * client has declared. A property that is set to `undefined` is not sent.
 */
export class ClientAdapter {
  private readonly text: NonNullable<ClientCapabilities['textDocument']>;

  constructor(
    private readonly capabilities: ClientCapabilities,
    private readonly commandFor: (title: string, edit: WorkspaceEdit) => Command,
  ) {
    this.text = capabilities.textDocument ?? {};
  }

  result(method: string, params: unknown, result: unknown): unknown {
    switch (method) {
      case 'initialize':
        return this.announcement(result as InitializeResult);
      case 'textDocument/codeAction':
        return (result as CodeAction[]).flatMap((action) => this.codeAction(action) ?? []);
      case 'textDocument/completion':
        return this.completions(result as CompletionList);
      case 'textDocument/definition':
        return this.definitions(result as LocationLink[]);
      case 'textDocument/documentSymbol':
        return this.outline(result as DocumentSymbol[], (params as DocumentSymbolParams).textDocument.uri);
      case 'textDocument/hover':
        return this.hover(result as Hover);
      case 'workspace/symbol':
        return this.workspaceSymbols(result as WorkspaceSymbol[]);
      default:
        return result;
    }
  }

  published({ uri, version, diagnostics }: PublishDiagnosticsParams): PublishDiagnosticsParams {
    return {
      uri,
      version: this.text.publishDiagnostics?.versionSupport ? version : undefined,
      diagnostics: diagnostics.map((diagnostic) => this.diagnostic(diagnostic)),
    };
  }

  private diagnostic({ relatedInformation, codeDescription, tags, ...plain }: Diagnostic): Diagnostic {
    const can = this.text.publishDiagnostics;
    return {
      ...plain,
      ...(can?.relatedInformation && { relatedInformation }),
      ...(can?.codeDescriptionSupport && { codeDescription }),
      ...(can?.tagSupport && { tags }),
    };
  }

  private announcement(result: InitializeResult): InitializeResult {
    const withoutLiterals = { codeActionProvider: true, executeCommandProvider: { commands: [APPLY_EDIT] } };
    const capabilities = {
      ...result.capabilities,
      ...(!this.text.codeAction?.codeActionLiteralSupport && withoutLiterals),
      ...(!this.text.rename?.prepareSupport && { renameProvider: true }),
    };
    return { ...result, capabilities };
  }

  private codeAction({ isPreferred, diagnostics, ...action }: CodeAction): CodeAction | Command | undefined {
    const { title, edit, command } = action;
    const can = this.text.codeAction;
    if (!can?.codeActionLiteralSupport) return edit ? this.commandFor(title, edit) : command;
    return {
      ...action,
      diagnostics: diagnostics?.map((diagnostic) => this.diagnostic(diagnostic)),
      ...(can.isPreferredSupport && { isPreferred }),
    };
  }

  private completions(list: CompletionList): CompletionList {
    const can = this.text.completion;
    const takesMarkdown = prefersMarkdown(can?.completionItem?.documentationFormat);
    const items = list.items.map(({ kind, documentation, ...item }) => ({
      ...item,
      kind: can?.completionItemKind?.valueSet ? kind : firstCompletionKind(kind),
      documentation:
        takesMarkdown || !MarkupContent.is(documentation) ? documentation : plainTextOf(documentation.value),
    }));
    return { ...list, items };
  }

  private definitions(links: LocationLink[]): LocationLink[] | Location[] {
    if (this.text.definition?.linkSupport) return links;
    return links.map(({ targetUri, targetSelectionRange }) => ({ uri: targetUri, range: targetSelectionRange }));
  }

  private outline(symbols: DocumentSymbol[], uri: string): DocumentSymbol[] | SymbolInformation[] {
    const can = this.text.documentSymbol;
    const kindOf = (kind: SymbolKind): SymbolKind => (can?.symbolKind?.valueSet ? kind : firstSymbolKind(kind));
    const nested = (symbol: DocumentSymbol): DocumentSymbol => ({
      ...symbol,
      kind: kindOf(symbol.kind),
      children: symbol.children?.map(nested),
    });
    const flat = (
      { name, kind, range, children = [] }: DocumentSymbol,
      containerName?: string,
    ): SymbolInformation[] => [
      { name, kind: kindOf(kind), location: { uri, range }, containerName },
      ...children.flatMap((child) => flat(child, name)),
    ];
    return can?.hierarchicalDocumentSymbolSupport ? symbols.map(nested) : symbols.flatMap((symbol) => flat(symbol));
  }

  private workspaceSymbols(symbols: WorkspaceSymbol[]): WorkspaceSymbol[] {
    if (this.capabilities.workspace?.symbol?.symbolKind?.valueSet) return symbols;
    return symbols.map((symbol) => ({ ...symbol, kind: firstSymbolKind(symbol.kind) }));
  }

  private hover(hover: Hover): Hover {
    const { contents } = hover;
    if (prefersMarkdown(this.text.hover?.contentFormat) || !MarkupContent.is(contents)) return hover;
    return { ...hover, contents: { kind: MarkupKind.PlainText, value: plainTextOf(contents.value) } };
  }
}

function prefersMarkdown(formats: readonly MarkupKind[] = []): boolean {
  return formats[0] === MarkupKind.Markdown;
}
