import { isAbsolute } from 'node:path';
import type { Project, ProjectFile } from '../../language/formats/project.js';
import { sameData } from '../../language/net/sharing.js';
import { isWithin } from '../check/project/folders.js';
import { ProjectIndex } from '../check/project/project-index.js';
import type { CurrentSettings } from './settings.js';

interface Lookup {
  ask(project: Project): readonly ProjectFile[];
  readonly answer: readonly ProjectFile[];
}

/** The projects of the open documents, and what each document's reader looked up in its own. All go by path. */
export class Projects {
  private workspaceFolders: readonly string[] = [];
  private isWatching = false;
  private readonly open = new Map<string, string>();
  private readonly lookups = new Map<string, Lookup[]>();
  private index: ProjectIndex;

  constructor(private readonly settings: CurrentSettings) {
    this.index = this.newIndex();
  }

  get workspaces(): readonly string[] {
    return this.workspaceFolders;
  }

  /** `isWatching` says whether the editor tells of changes on disk in these folders. */
  setWorkspaces(folders: readonly string[], isWatching: boolean): void {
    [this.workspaceFolders, this.isWatching] = [folders, isWatching];
    this.forgetAll();
  }

  isWatched(path: string): boolean {
    return this.isWatching && this.workspaces.some((folder) => isWithin(folder, path));
  }

  /** For one reading of a document. One that is not on disk has no project. */
  projectOf(path: string): Project | undefined {
    if (!isAbsolute(path)) return undefined;
    const lookups: Lookup[] = [];
    this.lookups.set(path, lookups);
    const record = (ask: Lookup['ask']): readonly ProjectFile[] => {
      const answer = ask(this.index.projectOf(path));
      lookups.push({ ask, answer });
      return answer;
    };
    return {
      find: (...question) => record((project) => project.find(...question)),
      callersOf: (...question) => record((project) => project.callersOf(...question)),
    };
  }

  /** Whether the document's reader would now get another answer. */
  isOutdated(path: string): boolean {
    const project = this.index.projectOf(path);
    return this.lookups.get(path)?.some(({ ask, answer }) => !sameData(ask(project), answer)) ?? false;
  }

  edited(path: string, text: string): void {
    this.open.set(path, text);
    this.index.forget(path);
  }

  closed(path: string): void {
    this.open.delete(path);
    this.lookups.delete(path);
    this.index.forget(path);
  }

  /** A file or folder has changed on disk. */
  changed(path: string, isNewOrGone: boolean): void {
    this.index.forget(path, isNewOrGone);
  }

  forgetAll(): void {
    this.index = this.newIndex();
  }

  private newIndex(): ProjectIndex {
    return new ProjectIndex({
      workspaces: this.workspaces,
      open: this.open,
      isExcluded: (path) => this.settings.excludes(path),
      limitsOf: (path) => this.settings.of(path).reading.limits,
    });
  }
}
