/** Bounds on input, past which a reader reports `limit-exceeded`. docs/limits.md states them. */
export interface InputLimits {
  readonly fileMegabytes: number;
  /** Depth of an expression, of XML elements and of subprocesses. */
  readonly nesting: number;
  readonly importDepth: number;
}

export const DEFAULT_INPUT_LIMITS: InputLimits = { fileMegabytes: 64, nesting: 200, importDepth: 64 };

/**
 * A higher setting counts as this one. V8 has no longer string. XML elements and imports are followed by a loop.
 */
export const HIGHEST_INPUT_LIMITS: InputLimits = { fileMegabytes: 512, nesting: Infinity, importDepth: Infinity };

/** The highest limits on the nesting of what is walked by recursion. */
export const DEEPEST_SUBPROCESS = 1000;
export const DEEPEST_CONDITION = 2000;

/** Tokens of one type in a bag or a place. Fixed, because markings are 32-bit integers. */
export const MAX_TOKENS = 1_000_000_000;

const SETTINGS: Record<keyof InputLimits, readonly [flag: string, setting: string]> = {
  fileMegabytes: ['--max-file-size', 'wfn.limits.fileSize'],
  nesting: ['--max-nesting', 'wfn.limits.nesting'],
  importDepth: ['--max-import-depth', 'wfn.limits.importDepth'],
};

/** The sentence that ends a `limit-exceeded` message, for a limit that stands at `current`. */
export function howToRaise(limit: keyof InputLimits, current: number, highest = HIGHEST_INPUT_LIMITS[limit]): string {
  const [flag, setting] = SETTINGS[limit];
  if (current >= highest) return 'That is the most that can be read, whatever the limit is set to.';
  return `Raise the limit with ${flag} or the setting ${setting}${highest < Infinity ? `, up to ${highest}` : ''}.`;
}
