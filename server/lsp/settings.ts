import { DiagnosticSeverity } from 'vscode-languageserver';
import { isWarning, type Code } from '../../language/net/codes.js';
import { DEFAULT_INPUT_LIMITS, type InputLimits } from '../../language/net/limits.js';
import { DEFAULT_SEARCH_LIMITS, type SearchLimits } from '../analysis/budget.js';
import type { Settings } from './protocol.js';

const SEVERITIES = new Map<string | undefined, DiagnosticSeverity | 'off'>([
  ['error', DiagnosticSeverity.Error],
  ['information', DiagnosticSeverity.Information],
  ['hint', DiagnosticSeverity.Hint],
  ['off', 'off'],
]);

const positive = (value: unknown, fallback: number): number =>
  typeof value === 'number' && value > 0 ? value : fallback;

/** The editor's settings, with the default for whatever is missing or makes no sense. */
export class CurrentSettings {
  values: Settings = {};

  get search(): SearchLimits {
    const { timeout, memory } = this.values.limits ?? {};
    const { seconds, megabytes } = DEFAULT_SEARCH_LIMITS;
    return { seconds: positive(timeout, seconds), megabytes: positive(memory, megabytes) };
  }

  get input(): InputLimits {
    const { fileSize, nesting, importDepth } = this.values.limits ?? {};
    return {
      fileMegabytes: positive(fileSize, DEFAULT_INPUT_LIMITS.fileMegabytes),
      nesting: positive(nesting, DEFAULT_INPUT_LIMITS.nesting),
      importDepth: positive(importDepth, DEFAULT_INPUT_LIMITS.importDepth),
    };
  }

  severityOf(code: Code): DiagnosticSeverity | 'off' {
    if (!isWarning(code)) return DiagnosticSeverity.Error;
    return SEVERITIES.get(this.values.severity?.[code]) ?? DiagnosticSeverity.Warning;
  }
}
