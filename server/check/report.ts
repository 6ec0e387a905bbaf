import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Span, TextFix } from '../../language/formats/source.js';
import { isWarning, verdictOf } from '../../language/net/codes.js';
import { graphOf, lookUp } from '../../language/net/graph.js';
import type { Arc, Net } from '../../language/net/net.js';
import { printBag } from '../../language/net/notation.js';
import type { Assignment, Run } from '../../language/net/run.js';
import { isExact, printExact, type Value } from '../../language/net/value.js';
import type { CheckedFile } from './checked-file.js';
import { fixesIn } from './fix.js';
import { verdictOfProcess, type Located } from './locate.js';
import type { FileReport, FindingReport, Region, ReportedValue } from './report-types.js';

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

function reported(value: Value): ReportedValue {
  if (!isExact(value)) return value;
  const text = printExact(value);
  return String(Number(text)) === text && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER ? Number(text) : text;
}

function valuesOf(assignments: readonly Assignment[]): Record<string, ReportedValue> {
  return Object.fromEntries(assignments.map(({ datum, value }) => [datum, reported(value)]));
}

function chosenBags(arcs: readonly Arc[], chosen: readonly number[] = []): Record<string, string> | undefined {
  const entries = arcs.flatMap(({ place, bags }, index) =>
    bags.length > 1 ? [[place, printBag(bags[chosen[index] ?? 0])]] : [],
  );
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function traceOf(net: Net, run: Run): Pick<FindingReport, 'initial' | 'trace'> {
  const graph = graphOf(net);
  const trace = run.steps.map(({ transition, actor, writes = [], takes, gives }) => {
    const arcs = graph.transition(transition);
    const [taken, given] = [chosenBags(arcs.in, takes), chosenBags(arcs.out, gives)];
    return {
      transition,
      ...(actor !== undefined && { actor }),
      ...(writes.length > 0 && { writes: valuesOf(writes) }),
      ...(taken && { takes: taken }),
      ...(given && { gives: given }),
    };
  });
  return run.initial.length > 0 ? { initial: valuesOf(run.initial), trace } : { trace };
}
