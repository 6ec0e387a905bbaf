export const INVALID_CODES = [
  'syntax',
  'unknown-name',
  'duplicate-name',
  'type-error',
  'recursive-subprocess',
  'limit-exceeded',
  'not-a-workflow-net',
] as const;

export const UNSOUND_CODES = [
  'resource-conflict',
  'data-conflict',
  'count-mismatch',
  'condition-gap',
  'no-actor',
  'deadlock',
  'livelock',
  'leftover-tokens',
  'unbounded',
  'dead-task',
  'unmet-requirement',
  'out-of-range',
  'unsound-subprocess',
] as const;

export const WARNING_CODES = [
  'unset-data',
  'unused-data',
  'data-race',
  'overlapping-conditions',
  'unused-declaration',
  'approximated-import',
  'undecided',
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];
export type Code = (typeof INVALID_CODES)[number] | (typeof UNSOUND_CODES)[number] | WarningCode;

export type Verdict = 'invalid' | 'unsound' | 'unknown' | 'sound';

export function isWarning(code: string): code is WarningCode {
  return (WARNING_CODES as readonly string[]).includes(code);
}

/** The verdict that some findings add up to. A verdict is never stored apart from them, so the two cannot disagree. */
export function verdictOf(findings: readonly { readonly code: Code }[]): Verdict {
  const has = (codes: readonly Code[]): boolean => findings.some(({ code }) => codes.includes(code));
  return has(INVALID_CODES) ? 'invalid' : has(UNSOUND_CODES) ? 'unsound' : has(['undecided']) ? 'unknown' : 'sound';
}
