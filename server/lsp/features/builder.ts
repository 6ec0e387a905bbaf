import {
  DefaultDocumentBuilder,
  DocumentState,
  type BuildOptions,
  type LangiumDocument,
  type LangiumSharedCoreServices,
  URI,
} from 'langium';
import type { CancellationToken } from 'vscode-languageserver';
import { messageOf } from '../../../language/error-message.js';
import type { WorkspaceLinks } from './links.js';

/**
 * Loads what a document imports, wherever it lies, before the document is linked. A change links again every document
 * that depends on it. Nothing is validated here: problems come from the document's Source.
 */
export class WfnDocumentBuilder extends DefaultDocumentBuilder {
  override updateBuildOptions: BuildOptions = { validation: false };

  constructor(
    private readonly services: LangiumSharedCoreServices,
    private readonly links: WorkspaceLinks,
  ) {
    super(services);
  }

  override waitUntil(state: DocumentState, cancelToken?: CancellationToken): Promise<void>;
  override waitUntil(state: DocumentState, uri?: URI, cancelToken?: CancellationToken): Promise<URI>;
  /** A request waits for every change that came before it. One about a document of another format is let through. */
  override async waitUntil(state: DocumentState, uri?: URI | CancellationToken): Promise<unknown> {
    await this.services.workspace.WorkspaceLock.read(() => undefined);
    return URI.isUri(uri) && this.serviceRegistry.hasServices(uri) ? super.waitUntil(state, uri) : uri;
  }

  protected override shouldRelink(document: LangiumDocument, changedUris: Set<string>): boolean {
    return this.links.dependsOn(document, changedUris);
  }

  protected override async buildDocuments(
    documents: LangiumDocument[],
    options: BuildOptions,
    cancelToken: CancellationToken,
  ): Promise<void> {
    this.links.forgetScopes();
    await this.runCancelable(documents, DocumentState.Parsed, cancelToken, (document) =>
      this.langiumDocumentFactory.update(document, cancelToken),
    );
    const loaded = await this.loadImports(documents.filter(({ state }) => state < DocumentState.Linked));
    this.links.forgetScopes();
    await super.buildDocuments([...new Set([...documents, ...loaded])], options, cancelToken);
  }

  /** A file that is not open is read again each time, since no client tells of changes outside its workspace. */
  private async loadImports(unlinked: readonly LangiumDocument[]): Promise<LangiumDocument[]> {
    const queue = new Set(unlinked);
    const changed = new Set<string>();
    const failures = new Map<string, string | undefined>();
    const load = async (uri: URI): Promise<string | undefined> => {
      const key = uri.toString();
      if (!failures.has(key)) failures.set(key, await this.refresh(uri, changed));
      const document = failures.get(key) === undefined ? this.langiumDocuments.getDocument(uri) : undefined;
      if (document) queue.add(document);
      return failures.get(key);
    };
    for (const document of queue) await this.links.resolveImports(document, load);
    if (changed.size === 0) return [...queue];
    const affected = this.langiumDocuments.all.filter((document) => this.shouldRelink(document, changed)).toArray();
    for (const document of affected) this.resetToState(document, DocumentState.ComputedScopes);
    return [...queue, ...affected];
  }

  private async refresh(uri: URI, changed: Set<string>): Promise<string | undefined> {
    const known = this.langiumDocuments.getDocument(uri);
    const open = this.textDocuments?.get(uri);
    if (known && open) return undefined;
    try {
      const text = open?.getText() ?? (await this.fileSystemProvider.readFile(uri));
      const diagram = await this.links.loadDiagram(uri, text);
      if (diagram === 'changed') changed.add(uri.toString());
      if (diagram !== 'no diagram') return undefined;
      if (known?.parseResult.value.$cstNode?.root.fullText === text) return undefined;
      this.langiumDocuments.deleteDocument(uri);
      if (known) this.cleanUpDeleted(known);
      this.langiumDocuments.createDocument(uri, text);
      changed.add(uri.toString());
      return undefined;
    } catch (error) {
      return messageOf(error);
    }
  }
}
