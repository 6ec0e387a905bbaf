import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Span, TextFix } from '../../language/formats/source.js';
import { isWarning, verdictOf } from '../../language/net/codes.js';
import { lookUp } from '../../language/net/collections.js';
import type { CheckedFile } from './checked-file.js';
import { fixesIn } from './fix.js';
import { verdictOfProcess, type Located } from './locate.js';
import type { FileReport, FindingReport, Region } from './report-types.js';
import { traceOf } from './trace.js';

/** A report is wanted for its verdict, so the search for fixes gets only this long for each file. */
const SECONDS_FOR_FIXES = 5;

export function regionsIn(text: string): (span: Span) => Region {
  const document = TextDocument.create('', '', 0, text);
  return (span) => {
    const [start, end] = [document.positionAt(span.start), document.positionAt(span.end)];
    return { line: start.line + 1, column: start.character + 1, endLine: end.line + 1, endColumn: end.character + 1 };
  };
}

/** Its findings correspond to the file's, one for one. */
export async function reportOf(file: CheckedFile, withFixes: boolean): Promise<FileReport> {
  const nets = new Map(file.source.model.nets.map((net) => [net.id, net]));
  const regionOf = regionsIn(file.input.text);
  const deadline = performance.now() + SECONDS_FOR_FIXES * 1000;
  const fixesOf = async (finding: Located): Promise<TextFix[]> => {
    const seconds = Math.min(file.options.limits.seconds, (deadline - performance.now()) / 1000);
    if (!withFixes || seconds <= 0) return [];
    return fixesIn(file, finding, { ...file.options, limits: { ...file.options.limits, seconds } });
  };

  const findings: FindingReport[] = [];
  for (const finding of file.findings) {
    const { code, message, span, related = [], run } = finding;
    const net = nets.get(finding.process ?? '');
    findings.push({
      code,
      severity: isWarning(code) ? 'warning' : 'error',
      message,
      ...(net && { process: net.name }),
      ...regionOf(span),
      related: related.map((other) => ({ message: other.message, ...regionOf(other.span) })),
      ...(net && run && traceOf(net, run)),
      fixes: (await fixesOf(finding)).map(({ title, edits }) => ({
        title,
        edits: edits.map((edit) => ({ ...regionOf(edit), text: edit.text })),
      })),
    });
  }
  const processes = file.results.map(({ id, milliseconds }) => {
    const net = lookUp(nets, id);
    return {
      name: net.name,
      verdict: verdictOfProcess(net, file.findings),
      milliseconds: Number(milliseconds.toFixed(2)),
    };
  });
  const verdict = processes.some((process) => process.verdict === 'invalid') ? 'invalid' : verdictOf(file.findings);
  return { path: file.input.path, verdict, processes, findings };
}
