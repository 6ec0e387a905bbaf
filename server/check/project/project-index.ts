import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { decode, EncodingError } from '../../../language/formats/decode.js';
import type { DefinitionKind, Project, ProjectFile } from '../../../language/formats/project.js';
import { cached, Lists } from '../../../language/net/collections.js';
import { DEFAULT_INPUT_LIMITS, type InputLimits } from '../../../language/net/limits.js';
import { idsIn, mayDefine, mayDefineAnything, type Ids } from './definitions.js';
import { distance, foldersAbove, foldersUpToRoot, isPassedOver, isWithin } from './folders.js';

/** A folder with more folders than this below it is not searched. docs/limits.md states it. */
const MOST_FOLDERS = 50_000;

export interface ProjectOptions {
  /** Files and folders that are searched before the project is. */
  readonly given?: readonly string[];
  /** The folders that the user works in: the editor's, or the command's current one. */
  readonly workspaces?: readonly string[];
  /** The texts that count instead of what is saved, by absolute path. */
  readonly open?: ReadonlyMap<string, string>;
  readonly encoding?: string;
  isExcluded?(path: string): boolean;
  /** Those under which a file is read. */
  limitsOf?(path: string): InputLimits;
}

/** How a file can have an id: it defines something of that kind, or calls it. */
type Use = DefinitionKind | 'call';

interface Scope {
  readonly name: string;
  files(): readonly string[];
}

interface Listing {
  readonly names: ReadonlySet<string>;
  readonly folders: readonly string[];
  /** Only those that may define something. */
  readonly files: readonly string[];
}

/** Finds definitions by id. It lists each folder and scans each file once, and only when a question needs it. */
export class ProjectIndex {
  private readonly listings = new Map<string, Listing>();
  private readonly ids = new Map<string, Ids>();
  /** By use and scope, the files that have each id. */
  private readonly filesById = new Map<string, Lists<string, string>>();
  /** Only of the files that were an answer. */
  private readonly answers = new Map<string, ProjectFile>();

  constructor(private readonly options: ProjectOptions = {}) {}

  projectOf(path: string): Project {
    const asGiven = (file: ProjectFile): ProjectFile => (file.path === resolve(path) ? { ...file, path } : file);
    return {
      find: (kind, id, from = path) => this.find(kind, id, resolve(from)).map(asGiven),
      callersOf: (id, from = path) => this.callersOf(id, resolve(from)).map(asGiven),
    };
  }

  /** After a file's text has changed, or a file or folder has come or gone. */
  forget(path: string, isNewOrGone = false): void {
    const paths = isNewOrGone ? [...this.ids.keys()].filter((known) => isWithin(path, known)) : [path];
    for (const known of paths) {
      this.ids.delete(known);
      this.answers.delete(known);
    }
    if (isNewOrGone) {
      for (const folder of this.listings.keys()) if (isWithin(path, folder)) this.listings.delete(folder);
      for (const folder of foldersAbove(path)) this.listings.delete(folder);
    }
    if (isNewOrGone || mayDefineAnything(path)) this.filesById.clear();
  }

  private find(kind: DefinitionKind, id: string, from: string): ProjectFile[] {
    for (const scope of this.scopesOf(from)) {
      const found = this.filesWith(kind, id, scope).filter((path) => path !== from);
      if (found.length > 0) return this.nearest(found, from);
    }
    return [];
  }

  private callersOf(id: string, from: string): ProjectFile[] {
    const callers = new Set([...this.scopesOf(from)].flatMap((scope) => this.filesWith('call', id, scope)));
    callers.delete(from);
    return [...callers].sort().map((path) => this.fileAt(path));
  }

  /** In the order in which they are searched. */
  private *scopesOf(from: string): Generator<Scope> {
    const { given = [], workspaces = [] } = this.options;
    yield { name: 'given', files: () => given.flatMap((path) => this.filesAt(resolve(path))) };
    yield { name: `in ${dirname(from)}`, files: () => this.listing(dirname(from)).files };
    for (const folder of foldersUpToRoot(from, (above) => this.listing(above).names, workspaces))
      yield { name: `below ${folder}`, files: () => this.filesAt(folder) };
  }

  private nearest(paths: readonly string[], from: string): ProjectFile[] {
    const compare = (a: string, b: string): number => {
      const [[upA, downA], [upB, downB]] = [distance(from, a), distance(from, b)];
      return upA - upB || downA - downB;
    };
    const sorted = paths.toSorted().sort(compare);
    return sorted
      .filter((path) => compare(path, sorted[0]) === 0)
      .map((path) => this.fileAt(path))
      .filter((file, index, files) => files.findIndex(({ text }) => text === file.text) === index);
  }

  private fileAt(path: string): ProjectFile {
    return cached(this.answers, path, () => this.read(path));
  }

  private filesWith(use: Use, id: string, scope: Scope): readonly string[] {
    return cached(this.filesById, `${use} ${scope.name}`, () => {
      const kind = use === 'call' ? 'process' : use;
      const files = new Lists<string, string>();
      for (const path of new Set(scope.files())) {
        if (!mayDefine(kind, path) || this.options.isExcluded?.(path)) continue;
        const { defined, called } = cached(this.ids, path, () => idsIn(kind, path, this.read(path).text));
        for (const each of use === 'call' ? called : defined) files.add(each, path);
      }
      return files;
    }).of(id);
  }

  /** A file itself, or all the files below a folder. */
  private filesAt(path: string): readonly string[] {
    if (this.listing(path).names.size === 0) return [path];
    const folders = [path];
    for (const folder of folders) {
      for (const below of this.listing(folder).folders) folders.push(below);
      if (folders.length > MOST_FOLDERS) return [];
    }
    return folders.flatMap((folder) => this.listing(folder).files);
  }

  private listing(folder: string): Listing {
    return cached(this.listings, folder, () => {
      try {
        const entries = readdirSync(folder, { withFileTypes: true });
        const names = new Set(entries.map(({ name }) => name));
        const kept = entries.filter(({ name }) => !isPassedOver(name, names));
        const pathsOf = (wanted: typeof kept): string[] => wanted.map(({ name }) => join(folder, name));
        return {
          names,
          folders: pathsOf(kept.filter((entry) => entry.isDirectory())),
          files: pathsOf(kept.filter((entry) => !entry.isDirectory() && mayDefineAnything(entry.name))),
        };
      } catch {
        return { names: new Set<string>(), folders: [], files: [] };
      }
    });
  }

  /** Empty for a file that cannot be read, which then defines no id. Its own check says what is wrong with it. */
  private read(path: string): ProjectFile {
    const open = this.options.open?.get(path);
    if (open !== undefined) return { path, text: open };
    try {
      const stats = statSync(path);
      const { fileMegabytes } = this.options.limitsOf?.(path) ?? DEFAULT_INPUT_LIMITS;
      const isReadable = stats.isFile() && stats.size <= fileMegabytes * 2 ** 20;
      return isReadable ? decoded(path, readFileSync(path), this.options.encoding) : { path, text: '' };
    } catch {
      return { path, text: '' };
    }
  }
}

/** A decision or a form has no check of its own, so it is found in spite of its encoding, and its user is told of it. */
function decoded(path: string, bytes: Buffer, encoding: string | undefined): ProjectFile {
  try {
    return { path, text: decode(bytes, encoding).text };
  } catch (error) {
    if (!(error instanceof EncodingError) || mayDefine('process', path)) throw error;
    return { path, text: bytes.toString('latin1'), undecoded: { line: error.line, reason: error.message } };
  }
}
