import type { EngineName } from '../../../language/flow/engines.js';
import { DEFAULT_INPUT_LIMITS, HIGHEST_INPUT_LIMITS, type InputLimits } from '../../../language/net/limits.js';
import { DEFAULT_SEARCH_LIMITS, type SearchLimits } from '../../analysis/budget.js';

export const SEVERITIES = ['error', 'warning', 'information', 'hint', 'off'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** What one source of settings says: the flags, a `wfn.json` or the editor. */
export interface Settings {
  engine?: EngineName;
  strict?: boolean;
  /** By warning code. */
  severity?: Record<string, Severity | undefined>;
  limits?: { timeout?: number; memory?: number; fileSize?: number; nesting?: number; importDepth?: number };
}

type LimitName = keyof NonNullable<Settings['limits']>;

/** What holds for one file. */
export interface FileSettings {
  readonly reading: { readonly limits: InputLimits; readonly engine?: EngineName; readonly strict?: boolean };
  readonly search: SearchLimits;
  readonly severity: NonNullable<Settings['severity']>;
}

/** Setting by setting, the first source wins over the second. A limit that makes no sense counts as missing. */
export function combineSettings(first: Settings, second: Settings): FileSettings {
  const limit = (name: LimitName, fallback: number): number =>
    [first, second].map(({ limits }) => limits?.[name]).find((value) => typeof value === 'number' && value > 0) ??
    fallback;
  const inputLimit = (name: LimitName, key: keyof InputLimits): number =>
    Math.min(limit(name, DEFAULT_INPUT_LIMITS[key]), HIGHEST_INPUT_LIMITS[key]);
  const limits = {
    fileMegabytes: inputLimit('fileSize', 'fileMegabytes'),
    nesting: inputLimit('nesting', 'nesting'),
    importDepth: inputLimit('importDepth', 'importDepth'),
  };
  return {
    reading: { limits, engine: first.engine ?? second.engine, strict: first.strict ?? second.strict },
    search: {
      seconds: limit('timeout', DEFAULT_SEARCH_LIMITS.seconds),
      megabytes: limit('memory', DEFAULT_SEARCH_LIMITS.megabytes),
    },
    severity: { ...second.severity, ...first.severity },
  };
}

/** The command's flags, which are also the library's options. */
export interface SettingFlags {
  readonly engine?: EngineName;
  readonly strict?: boolean;
  readonly timeout?: number;
  readonly maxMemory?: number;
  readonly maxFileSize?: number;
  readonly maxNesting?: number;
  readonly maxImportDepth?: number;
}

export function settingsOfFlags(flags: SettingFlags): Settings {
  const { engine, strict, timeout, maxMemory, maxFileSize, maxNesting, maxImportDepth } = flags;
  const limits = {
    timeout,
    memory: maxMemory,
    fileSize: maxFileSize,
    nesting: maxNesting,
    importDepth: maxImportDepth,
  };
  return { engine, strict, limits };
}
