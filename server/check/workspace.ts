import type { InputLimits } from '../../language/net/limits.js';
import { Configurations } from './configuration/configurations.js';
import { JsonFileError } from './configuration/json-file.js';
import { combineSettings, settingsOfFlags, type FileSettings, type SettingFlags } from './configuration/settings.js';
import type { ReadOptions } from './disk.js';
import { ProjectIndex } from './project/project-index.js';

/** What the files of one run of the command, or one call of the library, share: flags, `wfn.json` files and projects. */
export class Workspace {
  private readonly configurations = new Configurations();
  private readonly index: ProjectIndex;

  /** `given` are the files and folders that were named. */
  constructor(
    private readonly flags: SettingFlags & { readonly encoding?: string },
    given: readonly string[] = [],
  ) {
    this.index = new ProjectIndex({
      given,
      workspaces: [process.cwd()],
      encoding: flags.encoding,
      isExcluded: (path) => this.excludes(path),
      limitsOf: (path) => this.limitsOf(path),
    });
  }

  excludes(path: string): boolean {
    return this.configurations.excludes(path);
  }

  /** Throws a JsonFileError where the file's `wfn.json` is faulty. */
  settingsOf(path: string): FileSettings {
    const configuration = this.configurations.of(path);
    if (configuration instanceof JsonFileError) throw configuration;
    return combineSettings(settingsOfFlags(this.flags), configuration.settings);
  }

  /** A faulty `wfn.json` is reported by the check of its own files, not by a caller's. */
  private limitsOf(path: string): InputLimits {
    const configuration = this.configurations.of(path);
    const configured = configuration instanceof JsonFileError ? {} : configuration.settings;
    return combineSettings(settingsOfFlags(this.flags), configured).reading.limits;
  }

  readOptionsOf(path: string): ReadOptions {
    return { ...this.settingsOf(path).reading, encoding: this.flags.encoding, project: this.index.projectOf(path) };
  }
}
