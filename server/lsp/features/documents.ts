import {
  DefaultLangiumDocumentFactory,
  DefaultServiceRegistry,
  DefaultWorkspaceManager,
  URI,
  type LangiumCoreServices,
  type LangiumDocument,
  type Stream,
  type TextDocument,
} from 'langium';
import { DefaultDocumentUpdateHandler, type LangiumSharedServices } from 'langium/lsp';
import type { FileSystemWatcher, TextDocumentChangeEvent } from 'vscode-languageserver';

/** A document is ours by its language in the editor, or else by its ending in any case. */
export class WfnServiceRegistry extends DefaultServiceRegistry {
  /** An imported file may have any ending. */
  override getServices(): LangiumCoreServices {
    return this.all[0];
  }

  override hasServices(uri: URI): boolean {
    return this.textDocuments?.get(uri)?.languageId === 'wfn' || /\.wfn$/i.test(uri.path);
  }
}

/** One file that cannot be read must not keep the others from loading. */
export class WfnWorkspaceManager extends DefaultWorkspaceManager {
  protected override async loadWorkspaceDocuments(
    uris: Stream<URI>,
    collect: (document: LangiumDocument) => void,
  ): Promise<void> {
    for (const uri of uris) await this.langiumDocuments.getOrCreateDocument(uri).then(collect, () => undefined);
  }
}

/** Nor must it end a build. Whoever imports the file is told why it cannot be read. */
export class WfnDocumentFactory extends DefaultLangiumDocumentFactory {
  protected override async getUpdatedText(
    ...parameters: Parameters<DefaultLangiumDocumentFactory['getUpdatedText']>
  ): Promise<string> {
    return super.getUpdatedText(...parameters).catch(() => '');
  }
}

export class WfnDocumentUpdateHandler extends DefaultDocumentUpdateHandler {
  constructor(private readonly services: LangiumSharedServices) {
    super(services);
  }

  /** What was not saved is gone, and the file on disk counts again. */
  didCloseDocument({ document }: TextDocumentChangeEvent<TextDocument>): void {
    const uri = URI.parse(document.uri);
    if (!this.services.workspace.LangiumDocuments.hasDocument(uri)) return;
    const isOnDisk = uri.scheme === 'file' && this.services.workspace.FileSystemProvider.existsSync(uri);
    super.fireDocumentUpdate(isOnDisk ? [uri] : [], isOnDisk ? [] : [uri]);
  }

  protected override getWatchers(): FileSystemWatcher[] {
    return [{ globPattern: '**/*.[wW][fF][nN]' }];
  }

  /** Open documents of other formats are not Langium's, and an open document outlives its file. */
  protected override fireDocumentUpdate(changed: URI[], deleted: URI[]): void {
    const isOpen = (uri: URI): boolean => this.services.workspace.TextDocuments.get(uri) !== undefined;
    const ours = changed.filter((uri) => !isOpen(uri) || this.serviceRegistry.hasServices(uri));
    const gone = deleted.filter((uri) => !isOpen(uri));
    if (ours.length + gone.length > 0) super.fireDocumentUpdate(ours, gone);
  }
}
