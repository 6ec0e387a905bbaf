import { inject, MultiMap, type Module, type URI } from 'langium';
import {
  createDefaultModule,
  createDefaultSharedModule,
  type LangiumServices,
  type LangiumSharedServices,
  type PartialLangiumServices,
  type PartialLangiumSharedServices,
} from 'langium/lsp';
import { NodeFileSystemProvider } from 'langium/node';
import type { Connection } from 'vscode-languageserver';
import type { Files } from '../../../language/formats/source.js';
import { WfnGeneratedModule, WfnGeneratedSharedModule } from '../../../language/generated/module.js';
import { WfnSyntaxModule, type WfnSyntaxServices } from '../../../language/services.js';
import { WfnDocumentBuilder } from './builder.js';
import { WfnDocumentFactory, WfnDocumentUpdateHandler, WfnServiceRegistry, WfnWorkspaceManager } from './documents.js';
import { LazyLinker } from './linker.js';
import { WorkspaceLinks } from './links.js';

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
  },
};

function featureModule(links: WorkspaceLinks): Module<WfnLspServices, PartialLangiumServices> {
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

/** Langium's services with every feature that needs no analysis. `more` adds those that do. */
export function createLspServices(
  connection: Connection | undefined,
  files: Pick<Files, 'read'>,
  more: Module<WfnLspServices, PartialLangiumServices> = {},
): { shared: WfnSharedServices; wfn: WfnLspServices } {
  const context = { connection, fileSystemProvider: () => new DecodingFileSystem(files) };
  const shared = inject(createDefaultSharedModule(context), WfnGeneratedSharedModule, SharedModule);
  const features = featureModule(shared.workspace.Links);
  const wfn = inject(createDefaultModule({ shared }), WfnGeneratedModule, WfnSyntaxModule, features, more);
  shared.ServiceRegistry.register(wfn);
  return { shared, wfn };
}
