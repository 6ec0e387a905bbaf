import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DiagnosticSeverity, MessageType, Range, type Connection } from 'vscode-languageserver';
import { ENGINE_NAMES } from '../../language/flow/engines.js';
import { DEFAULT_SEARCH_LIMITS } from '../analysis/budget.js';
import { Configurations } from '../check/configuration/configurations.js';
import { JsonFileError } from '../check/configuration/json-file.js';
import { combineSettings, type FileSettings, type Settings } from '../check/configuration/settings.js';

export interface DocumentSettings extends FileSettings {
  /** Its `wfn.json` excludes it, so no finding is shown. */
  readonly isExcluded: boolean;
}

/** The editor's settings and the saved `wfn.json` files. Those win, so that a team sees what its pipeline will. */
export class CurrentSettings {
  values: Settings = {};
  /** The highest limit on memory that a document has had. */
  mostMegabytes = DEFAULT_SEARCH_LIMITS.megabytes;
  private configurations = new Configurations();
  /** The `wfn.json` files whose faults are shown. */
  private readonly faulty = new Set<string>();

  constructor(private readonly connection: Connection) {}

  of(path: string): DocumentSettings {
    const configuration = isAbsolute(path) ? this.configurations.of(path) : undefined;
    if (configuration instanceof JsonFileError) this.showFault(configuration);
    else if (configuration) return { ...this.over(configuration.settings), isExcluded: configuration.excludes(path) };
    return { ...this.over({}), isExcluded: false };
  }

  excludes(path: string): boolean {
    return this.configurations.excludes(path);
  }

  /** After a `wfn.json` may have changed. A fault that is still there is shown again when a document meets it. */
  forgetConfigurations(): void {
    this.configurations = new Configurations();
    for (const uri of this.faulty) void this.connection.sendDiagnostics({ uri, diagnostics: [] });
    this.faulty.clear();
  }

  private over(configured: Settings): FileSettings {
    const { engine, strict } = this.values;
    const own = { ...this.values, engine: ENGINE_NAMES.find((known) => known === engine), strict: strict === true };
    const combined = combineSettings(configured, own);
    this.mostMegabytes = Math.max(this.mostMegabytes, combined.search.megabytes);
    return combined;
  }

  private showFault({ path, reason, message, line, column }: JsonFileError): void {
    const uri = pathToFileURL(path).href;
    if (this.faulty.has(uri)) return;
    this.faulty.add(uri);
    const range = Range.create(line - 1, column - 1, line - 1, column);
    const diagnostics = [{ source: 'wfn', severity: DiagnosticSeverity.Error, message: reason, range }];
    void this.connection.sendDiagnostics({ uri, diagnostics });
    void this.connection.sendNotification('window/showMessage', {
      type: MessageType.Warning,
      message: `${message} The file is ignored until this is mended.`,
    });
  }
}
