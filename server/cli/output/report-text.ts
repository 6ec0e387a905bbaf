import type { Verdict } from '../../../language/net/codes.js';
import { escapeInvisible } from '../../../language/net/notation.js';
import type { CheckedFile } from '../../check/checked-file.js';
import type { FileReport } from '../../check/report-types.js';
import { sayCount, sayName } from '../../findings/wording.js';
import type { Colours } from './terminal.js';

const VERDICTS: readonly Verdict[] = ['sound', 'unsound', 'invalid', 'unknown'];

function painted(verdict: Verdict, colours: Colours): string {
  return (verdict === 'sound' ? colours.green : verdict === 'unknown' ? colours.yellow : colours.red)(verdict);
}

/** A file's findings, and then its verdict. */
export async function reportText(file: CheckedFile, report: FileReport, colours: Colours): Promise<string> {
  const findings =
    report.findings.length > 0 ? (await import('./finding-text.js')).findingsText(file, report.findings, colours) : '';
  const processes = report.processes.map(({ name, verdict }) => `  ${sayName(name)}: ${painted(verdict, colours)}\n`);
  const verdict = `${escapeInvisible(report.path)}: ${colours.bold(painted(report.verdict, colours))}`;
  const isEmpty = processes.length === 0 && report.verdict === 'sound';
  return `${findings}${verdict}${isEmpty ? ' (it has no process)' : ''}\n${processes.length > 1 ? processes.join('') : ''}`;
}

export function summaryText(reports: readonly FileReport[], unreadable: number, colours: Colours): string {
  const counts = VERDICTS.flatMap((verdict) => {
    const { length } = reports.filter((report) => report.verdict === verdict);
    return length > 0 ? `${length} ${painted(verdict, colours)}` : [];
  });
  if (unreadable > 0) counts.push(`${unreadable} ${colours.red('unreadable')}`);
  return `\n${sayCount(reports.length + unreadable, 'file')}: ${counts.join(', ')}\n`;
}
