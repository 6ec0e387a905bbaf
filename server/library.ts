import { isEncoding } from '../language/formats/decode.js';
import { readSource } from '../language/formats/read.js';
import { DEFAULT_INPUT_LIMITS } from '../language/net/limits.js';
import { DEFAULT_SEARCH_LIMITS } from './analysis/budget.js';
import { checkSource, lacksProcess } from './check/checked-file.js';
import { filesOnDisk, openFile } from './check/disk.js';
import type { FileReport } from './check/report-types.js';
import { reportOf } from './check/report.js';

export type { Code, Verdict } from '../language/net/codes.js';
export type * from './check/report-types.js';

export interface CheckOptions {
  /** Check this text instead of the file's. The path still tells where imports lie. */
  text?: string;
  /** Check only the process of this name. */
  process?: string;
  /** Seconds for each process. */
  timeout?: number;
  /** Megabytes for a search. */
  maxMemory?: number;
  /** Megabytes. */
  maxFileSize?: number;
  maxNesting?: number;
  maxImportDepth?: number;
  /** For files that are not UTF-8 and do not say what they are. */
  encoding?: string;
  /** Whether to look for verified fixes. True unless said otherwise. */
  fixes?: boolean;
}

/**
 * Checks a `.wfn`, PNML, XPDL or BPMN file, on the calling thread. It rejects where the path cannot be read or an
 * option is wrong; whatever is wrong with the content is in the report.
 */
export async function check(path: string, options: CheckOptions = {}): Promise<FileReport> {
  const { text, encoding, process } = options;
  const positive = (name: keyof CheckOptions, fallback: number): number => {
    const value = options[name] ?? fallback;
    if (typeof value === 'number' && value > 0) return value;
    throw new RangeError(`The option ${name} must be a number above zero.`);
  };
  if (encoding !== undefined && !isEncoding(encoding)) throw new RangeError(`The encoding ${encoding} is not known.`);
  const limits = {
    fileMegabytes: positive('maxFileSize', DEFAULT_INPUT_LIMITS.fileMegabytes),
    nesting: positive('maxNesting', DEFAULT_INPUT_LIMITS.nesting),
    importDepth: positive('maxImportDepth', DEFAULT_INPUT_LIMITS.importDepth),
  };
  const search = {
    seconds: positive('timeout', DEFAULT_SEARCH_LIMITS.seconds),
    megabytes: positive('maxMemory', DEFAULT_SEARCH_LIMITS.megabytes),
  };
  const given = text === undefined ? undefined : { path, text, limits, files: filesOnDisk({ limits, encoding }) };
  const { input, source } = given
    ? { input: given, source: await readSource(given) }
    : await openFile(path, { limits, encoding });
  if (process !== undefined && lacksProcess(source, process)) {
    throw new RangeError(`${path} has no process ${process}.`);
  }
  return reportOf(checkSource(input, source, { limits: search, process }), options.fixes ?? true);
}
