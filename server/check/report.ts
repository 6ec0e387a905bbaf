import { isAbsolute, relative } from 'node:path';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Location, OtherFile, Span, TextFix } from '../../language/formats/source.js';
import { verdictOf, type Code } from '../../language/net/codes.js';
import { cached, lookUp } from '../../language/net/collections.js';
import type { Net } from '../../language/net/net.js';
import type { Run } from '../../language/net/run.js';
import { traceOfCases } from './case-trace.js';
import type { CheckedFile } from './checked-file.js';
import { inexactProcesses } from './exactness.js';
import { fixesIn } from './fix.js';
import { locationOf, severityOf, verdictOfProcess, type Located } from './locate.js';
import type { FileReport, FindingReport, Position, ProcessReport, Region } from './report-types.js';
import { shownRun, traceOf } from './trace.js';

/** A report is wanted for its verdict, so the search for fixes gets only this long for each file. */
const SECONDS_FOR_FIXES = 5;

function regionsIn(text: string): (span: Span) => Region {
  const document = TextDocument.create('', '', 0, text);
  return (span) => {
    const [start, end] = [document.positionAt(span.start), document.positionAt(span.end)];
    return { line: start.line + 1, column: start.character + 1, endLine: end.line + 1, endColumn: end.character + 1 };
  };
}

/** What a report needs of a file, whether or not it has been checked. */
export type Findings = Pick<CheckedFile, 'input' | 'source' | 'findings'>;

/** Where a span of the file lies, or one of a file that it imports. */
export function positionsIn({ input, source }: Findings): (location: Location) => Position {
  const regions = new Map<OtherFile | undefined, (span: Span) => Region>();
  return ({ span, file }) => {
    const element = (file ?? source).elementAt?.(span);
    return {
      ...(file && { path: pathBeside(input.path, file.path) }),
      ...(element !== undefined && { element }),
      ...cached(regions, file, () => regionsIn((file ?? input).text))(span),
    };
  };
}

/** The path of another file, relative where the given one is. */
function pathBeside(given: string, other: string): string {
  return isAbsolute(given) || !isAbsolute(other) ? other : relative('', other);
}

export function findingReportsOf(file: Findings, fixes?: ReadonlyMap<Located, TextFix[]>): FindingReport[] {
  const nets = new Map(file.source.model.nets.map((net) => [net.id, net]));
  const regionOf = regionsIn(file.input.text);
  const positionOf = positionsIn(file);
  const tracedIn = (net: Net, run: Run, code: Code): Pick<FindingReport, 'initial' | 'trace'> => {
    const traced = traceOf(net, shownRun(net, run, code));
    if (!file.source.elementAt && !net.imported) return traced;
    const trace = traced.trace?.map((step) => {
      const { element } = positionOf(
        locationOf(file.source, net.id, { kind: 'transition', transition: step.transition }),
      );
      return element === undefined ? step : { ...step, element };
    });
    return { ...traced, trace };
  };
  return file.findings.map((located) => {
    const { code, message, span, process = '', related = [], run } = located;
    const net = nets.get(process);
    return {
      code,
      severity: severityOf(located),
      message,
      ...(net && { process: net.name }),
      ...(located.baselined && { baselined: true }),
      ...positionOf({ span }),
      related: related.map((other) => ({ message: other.message, ...positionOf(other) })),
      ...(net && run && tracedIn(net, run, code)),
      ...(located.finding?.deadlock && traceOfCases(located.finding.deadlock, nets)),
      fixes: (fixes?.get(located) ?? []).map(({ title, edits, givesUp }) => ({
        title,
        safe: givesUp === undefined,
        ...(givesUp !== undefined && { givesUp }),
        edits: edits.map((edit) => ({ ...regionOf(edit), text: edit.text })),
      })),
    };
  });
}

/** `withFixes` says whether, or for which findings, fixes are sought. */
export async function reportOf(
  file: CheckedFile,
  withFixes: boolean | ((located: Located) => boolean),
): Promise<FileReport> {
  const wanted = file.findings.filter(typeof withFixes === 'boolean' ? () => withFixes : withFixes);
  return reportWith(file, await fixesInTime(file, wanted));
}

/** With the fixes that have been found already, if any. */
export function reportWith(file: CheckedFile, fixes?: ReadonlyMap<Located, TextFix[]>): FileReport {
  const findings = findingReportsOf(file, fixes);
  const regionOf = regionsIn(file.input.text);
  const inexact = inexactProcesses(file.source);
  const nets = new Map(file.source.model.nets.map((net) => [net.id, net]));
  const processes = file.results.map(
    ({ id, milliseconds, confirmation, confirmationMilliseconds = 0, rules }): ProcessReport => {
      const net = lookUp(nets, id);
      const verdict = verdictOfProcess(net, file.findings);
      const ruleReports = rules?.map((state, index) => {
        const label = net.rules?.[index].label;
        return {
          ...(label !== undefined && { label }),
          state,
          ...regionOf(file.source.locate(id, { kind: 'rule', index })),
        };
      });
      return {
        name: net.name,
        verdict,
        exact: !inexact.has(id),
        ...(verdict === 'sound' && confirmation === 'confirmed' && { confirmed: true }),
        milliseconds: Number(milliseconds.toFixed(2)),
        ...(confirmation && { confirmationMilliseconds: Number(confirmationMilliseconds.toFixed(2)) }),
        ...(ruleReports && { rules: ruleReports }),
      };
    },
  );
  const verdict = processes.some((process) => process.verdict === 'invalid') ? 'invalid' : verdictOf(file.findings);
  return { path: file.input.path, verdict, processes, findings };
}

/** For the first findings, as far as the time goes. */
async function fixesInTime(file: CheckedFile, wanted: readonly Located[]): Promise<Map<Located, TextFix[]>> {
  const { options } = file;
  const deadline = performance.now() + SECONDS_FOR_FIXES * 1000;
  const fixes = new Map<Located, TextFix[]>();
  for (const finding of wanted) {
    const seconds = Math.min(options.limits.seconds, (deadline - performance.now()) / 1000);
    if (seconds <= 0) break;
    fixes.set(finding, await fixesIn(file, finding, { ...options, limits: { ...options.limits, seconds } }));
  }
  return fixes;
}
