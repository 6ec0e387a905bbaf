import { AstUtils, URI, UriUtils, type LangiumDocument, type LangiumSharedCoreServices } from 'langium';
import { formatByEnding, readDiagram } from '../../../language/formats/read.js';
import type { Input, Source } from '../../../language/formats/source.js';
import { fileOfDiagram } from '../../../language/formats/wfn/imported-diagram.js';
import { spellingsOf, type Imported, type WfnFile } from '../../../language/formats/wfn/imports.js';
import { sourceOf } from '../../../language/formats/wfn/source.js';
import type * as ast from '../../../language/generated/ast.js';
import { targetOf } from '../../../language/meaning.js';
import { DEFAULT_INPUT_LIMITS, type InputLimits } from '../../../language/net/limits.js';
import { Scopes } from '../../../language/scope.js';
import { importsIn, type Declared } from '../../../language/tree.js';
import { usesIn } from '../../../language/uses.js';

export function rootOf(document: LangiumDocument): ast.File {
  const root = document.parseResult.value as ast.File;
  // Langium holds a placeholder for a document that it has yet to parse.
  return root.$type === 'File' ? root : { $type: 'File', elements: [] };
}

/** How the documents of the workspace import one another. */
export class WorkspaceLinks {
  scopes = this.newScopes();
  private readonly targets = new WeakMap<ast.Import, { readonly uri: URI; readonly failure?: string }>();
  /** By URI, the BPMN, XPDL and PNML files that are imported. */
  private readonly diagrams = new Map<string, WfnFile>();
  private readonly outdated = new Set<string>();
  /** How such a file is read. The server sets it, since it knows the settings. */
  inputOf?: (path: string, text: string) => Input;

  constructor(private readonly services: LangiumSharedCoreServices) {}

  limitsOf(document: LangiumDocument): InputLimits {
    return this.inputOf?.(pathOf(document.uri), '').limits ?? DEFAULT_INPUT_LIMITS;
  }

  /** The document as read. It must have reached the state Linked. */
  sourceOf(document: LangiumDocument, limits: InputLimits): Source {
    let usedElsewhere: Set<Declared | undefined> | undefined;
    const isUsedElsewhere = (node: Declared): boolean => {
      usedElsewhere ??= new Set(
        this.importersOf(document)
          .flatMap((importer) => usesIn(rootOf(importer)))
          .map((use) => targetOf(this.scopes, use.node, use.property))
          .map((target) => target && (AstUtils.getContainerOfType(target, isTopLevel) ?? target)),
      );
      return usedElsewhere.has(node);
    };
    return sourceOf(fileOf(document), { open: (node) => this.open(node), isUsedElsewhere }, limits);
  }

  documentOf(node: ast.Import): LangiumDocument | undefined {
    const target = this.targets.get(node);
    const isWfn = target && target.failure === undefined && !this.diagramOf(node);
    return isWfn ? this.documents.getDocument(target.uri) : undefined;
  }

  diagramOf(node: ast.Import): WfnFile | undefined {
    const target = this.targets.get(node);
    return target && target.failure === undefined ? this.diagrams.get(target.uri.toString()) : undefined;
  }

  /** Reads the text of an imported file if it is a diagram, and tells whether it is one and has changed. */
  async loadDiagram(uri: URI, text: string): Promise<'changed' | 'unchanged' | 'no diagram'> {
    const [key, path] = [uri.toString(), pathOf(uri)];
    if (!this.outdated.delete(key) && this.diagrams.get(key)?.diagram?.text === text) return 'unchanged';
    this.diagrams.delete(key);
    const input = /^\s*</.test(text) ? this.inputOf?.(path, text) : undefined;
    const source = input && (await readDiagram(input));
    if (!input || !source) return 'no diagram';
    this.diagrams.set(key, fileOfDiagram(input, source));
    return 'changed';
  }

  /** The documents that import a diagram which may be read otherwise now. The next build reads it again. */
  importersOfDiagrams(isOutdated: (uri: URI) => boolean): LangiumDocument[] {
    const importsOne = (node: ast.Import): boolean => {
      const uri = this.targets.get(node)?.uri;
      const isOne = uri && (this.diagrams.has(uri.toString()) || (formatByEnding(uri.path) ?? 'wfn') !== 'wfn');
      return uri !== undefined && isOne === true && isOutdated(uri);
    };
    const importers = this.documents.all.filter((document) => importsIn(rootOf(document)).some(importsOne)).toArray();
    for (const key of this.diagrams.keys()) if (isOutdated(URI.parse(key))) this.outdated.add(key);
    return importers;
  }

  /** Those that import it directly, and so see its names. */
  importersOf(document: LangiumDocument): LangiumDocument[] {
    const imports = (other: LangiumDocument): boolean =>
      other !== document && importsIn(rootOf(other)).some((node) => this.documentOf(node) === document);
    return this.documents.all.filter(imports).toArray();
  }

  /** Whether it imports one of these, however indirectly, or tries to. */
  dependsOn(document: LangiumDocument, uris: ReadonlySet<string>): boolean {
    const reached = new Set([document]);
    for (const next of reached) {
      for (const node of importsIn(rootOf(next))) {
        if (uris.has(this.targets.get(node)?.uri.toString() ?? '')) return true;
        reached.add(this.documentOf(node) ?? document);
      }
    }
    return false;
  }

  /** Finds what a document imports. `load` gives the reason where it cannot have a file. */
  async resolveImports(document: LangiumDocument, load: (uri: URI) => Promise<string | undefined>): Promise<void> {
    for (const node of importsIn(rootOf(document)).filter(({ path }) => path !== undefined)) {
      const tried: { uri: URI; failure?: string }[] = [];
      for (const path of spellingsOf(node)) {
        const isAbsolute = /^(?:[\\/]|[a-z]:[\\/])/i.test(path);
        const uri = isAbsolute ? URI.file(path) : UriUtils.resolvePath(document.uri, '..', path);
        const isLost = document.uri.scheme === 'untitled' && !isAbsolute;
        tried.push({ uri, failure: isLost ? 'this file is not saved yet, so it has no folder' : await load(uri) });
        if (tried.at(-1)?.failure === undefined) break;
      }
      this.targets.set(node, tried.find(({ failure }) => failure === undefined) ?? tried[0]);
    }
  }

  forgetScopes(): void {
    this.scopes = this.newScopes();
  }

  private get documents(): LangiumSharedCoreServices['workspace']['LangiumDocuments'] {
    return this.services.workspace.LangiumDocuments;
  }

  private newScopes(): Scopes {
    return new Scopes((node) => {
      const document = this.documentOf(node);
      return document ? rootOf(document) : this.diagramOf(node)?.root;
    });
  }

  private open(node: ast.Import): Imported {
    const document = this.documentOf(node);
    if (document) return fileOf(document);
    return this.diagramOf(node) ?? { failure: this.targets.get(node)?.failure ?? 'it no longer exists' };
  }
}

function pathOf(uri: URI): string {
  return uri.scheme === 'file' ? uri.fsPath : uri.toString();
}

function fileOf(document: LangiumDocument): WfnFile {
  return { path: pathOf(document.uri), root: rootOf(document) };
}

function isTopLevel(node: { readonly $container?: { readonly $type: string } }): node is ast.Declaration {
  return node.$container?.$type === 'File';
}
