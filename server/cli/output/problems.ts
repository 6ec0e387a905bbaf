import { Checker } from '../../check/checker.js';
import type { CheckedFile } from '../../check/checked-file.js';
import type { OpenedFile } from '../../check/disk.js';
import type { Located } from '../../check/locate.js';
import { reportOf } from '../../check/report.js';
import { DEFAULT_SEARCH_LIMITS } from '../../analysis/budget.js';
import { coloursFor } from './terminal.js';

/** Shows findings on standard error, for the commands whose output is something else. */
export async function tellFindings({ input, source }: OpenedFile, findings: readonly Located[]): Promise<void> {
  if (findings.length === 0) return;
  const options = { limits: DEFAULT_SEARCH_LIMITS };
  const file: CheckedFile = { input, source, options, checker: new Checker(), results: [], findings };
  const { findingsText } = await import('./finding-text.js');
  process.stderr.write(findingsText(file, await reportOf(file, false), coloursFor(process.stderr)));
}
