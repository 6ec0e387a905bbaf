import { DocumentState, inject, MultiMap, type Module, type URI } from 'langium';
import {
  createDefaultModule,
  createDefaultSharedModule,
  createRequestHandler,
  startLanguageServer,
  type LangiumServices,
  type LangiumSharedServices,
  type PartialLangiumServices,
  type PartialLangiumSharedServices,
} from 'langium/lsp';
import { NodeFileSystemProvider } from 'langium/node';
import type { Connection, Range, SemanticTokens, SemanticTokensParams } from 'vscode-languageserver';
import type { Files } from '../../../language/formats/source.js';
import { WfnGeneratedModule, WfnGeneratedSharedModule } from '../../../language/generated/module.js';
import { WfnSyntaxModule, type WfnSyntaxServices } from '../../../language/services.js';
import { WfnDocumentBuilder } from './builder.js';
import { Completion } from './completion/provider.js';
import { WfnDocumentFactory, WfnDocumentUpdateHandler, WfnServiceRegistry, WfnWorkspaceManager } from './documents.js';
import { foldingOf } from './folding.js';
import { WfnFormatter } from './formatter.js';
import { Hovers } from './hover.js';
import { LazyLinker } from './linker.js';
import { WorkspaceLinks } from './links.js';
import { Navigation } from './navigation.js';
import { Rename } from './rename.js';
import { SemanticHighlighter } from './semantic-tokens.js';
import { outlineOf, WorkspaceSymbols } from './symbols.js';

interface Links {
  readonly workspace: { readonly Links: WorkspaceLinks };
}

export type WfnSharedServices = LangiumSharedServices & Links;
export type WfnLspServices = LangiumServices & WfnSyntaxServices;

const SharedModule: Module<WfnSharedServices, PartialLangiumSharedServices & Links> = {
  ServiceRegistry: (services) => new WfnServiceRegistry(services),
  workspace: {
    Links: (services) => new WorkspaceLinks(services),
    DocumentBuilder: (services) => new WfnDocumentBuilder(services, services.workspace.Links),
    LangiumDocumentFactory: (services) => new WfnDocumentFactory(services),
    WorkspaceManager: (services) => new WfnWorkspaceManager(services),
  },
  lsp: {
    DocumentUpdateHandler: (services) => new WfnDocumentUpdateHandler(services),
    WorkspaceSymbolProvider: (services) => new WorkspaceSymbols(services),
  },
};

function featureModule(links: WorkspaceLinks): Module<WfnLspServices, PartialLangiumServices> {
  const navigation = new Navigation(links);
  return {
    references: {
      Linker: (services) => new LazyLinker(services, links),
      // Scopes and references are found on demand, so Langium's indexes stay empty.
      ScopeComputation: () => ({
        collectExportedSymbols: () => Promise.resolve([]),
        collectLocalSymbols: () => Promise.resolve(new MultiMap()),
      }),
    },
    workspace: { ReferenceDescriptionProvider: () => ({ createDescriptions: () => Promise.resolve([]) }) },
    lsp: {
      CompletionProvider: (services) => new Completion(services, links),
      DefinitionProvider: () => navigation,
      DocumentHighlightProvider: () => navigation,
      DocumentSymbolProvider: () => ({ getSymbols: outlineOf }),
      FoldingRangeProvider: () => ({ getFoldingRanges: foldingOf }),
      Formatter: () => new WfnFormatter(),
      HoverProvider: () => new Hovers(links),
      ReferencesProvider: () => navigation,
      RenameProvider: () => new Rename(links),
      SemanticTokenProvider: () => new SemanticHighlighter(),
    },
  };
}

class DecodingFileSystem extends NodeFileSystemProvider {
  constructor(private readonly files: Pick<Files, 'read'>) {
    super();
  }

  override readFile(uri: URI): Promise<string> {
    return this.files.read(uri.fsPath);
  }
}

/** Langium's services with every feature that needs no analysis. */
export function createLspServices(
  connection: Connection | undefined,
  files: Pick<Files, 'read'>,
): { shared: WfnSharedServices; wfn: WfnLspServices } {
  const context = { connection, fileSystemProvider: () => new DecodingFileSystem(files) };
  const shared = inject(createDefaultSharedModule(context), WfnGeneratedSharedModule, SharedModule);
  const features = featureModule(shared.workspace.Links);
  const wfn = inject(createDefaultModule({ shared }), WfnGeneratedModule, WfnSyntaxModule, features);
  shared.ServiceRegistry.register(wfn);
  return { shared, wfn };
}

/** Starts to answer requests. Langium's own handlers of semantic tokens fail on a document of another format. */
export function startFeatures(shared: WfnSharedServices): void {
  // Diagrams and PNML files are open here too, and Langium logs each request about one as a service that it lacks.
  console.debug = (): void => undefined;
  startLanguageServer(shared);
  const highlighter = new SemanticHighlighter();
  const highlight = createRequestHandler<SemanticTokensParams & { range?: Range }, SemanticTokens, undefined>(
    (_, document, { range }) => highlighter.semanticHighlightRange(document, { range }),
    shared,
    DocumentState.Linked,
  );
  shared.lsp.Connection?.languages.semanticTokens.on(highlight);
  shared.lsp.Connection?.languages.semanticTokens.onRange(highlight);
}
