/** Bounds on input, past which a reader reports `limit-exceeded`. docs/limits.md states them. */
export interface InputLimits {
  readonly fileMegabytes: number;
  /** Depth of an expression, of XML elements and of subprocesses. */
  readonly nesting: number;
  readonly importDepth: number;
}

export const DEFAULT_INPUT_LIMITS: InputLimits = { fileMegabytes: 64, nesting: 200, importDepth: 64 };

/** Tokens of one type in a bag or a place. Fixed, because markings are 32-bit integers. */
export const MAX_TOKENS = 1_000_000_000;

const SETTINGS: Record<keyof InputLimits, readonly [flag: string, setting: string]> = {
  fileMegabytes: ['--max-file-size', 'wfn.limits.fileSize'],
  nesting: ['--max-nesting', 'wfn.limits.nesting'],
  importDepth: ['--max-import-depth', 'wfn.limits.importDepth'],
};

/** The sentence that ends a `limit-exceeded` message. */
export function howToRaise(limit: keyof InputLimits): string {
  const [flag, setting] = SETTINGS[limit];
  return `Raise the limit with ${flag} or the setting ${setting}.`;
}
