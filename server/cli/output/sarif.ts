import { createHash } from 'node:crypto';
import { isAbsolute, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Sarif from 'sarif';
import { sayFix } from '../../../language/formats/source.js';
import type { Code } from '../../../language/net/codes.js';
import { version } from '../../../package.json';
import { subjectsOf, type CheckedFile } from '../../check/checked-file.js';
import type { FileReport, FindingReport, Position, Region, TraceStep } from '../../check/report-types.js';
import { locationOf } from '../../check/locate.js';
import { positionsIn } from '../../check/report.js';
import { README } from '../../manual.js';
import { subjectOf } from '../baseline.js';
import { sarifRules } from './sarif-rules.js';

/** In a SARIF message, brackets make a link and braces a placeholder. */
function message(text: string): Sarif.Message {
  return { text: text.replace(/[[\]\\]/g, '\\$&').replace(/[{}]/g, '$&$&') };
}

function artifactOf(path: string): Sarif.ArtifactLocation {
  return { uri: isAbsolute(path) ? pathToFileURL(path).href : path.split(sep).map(encodeURIComponent).join('/') };
}

function regionOf({ line, column, endLine, endColumn }: Region): Sarif.Region {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

function stepText({ case: number, transition, actor, writes = {} }: TraceStep): string {
  const written = Object.entries(writes).map(([datum, value]) => `${datum} = ${JSON.stringify(value)}`);
  return (
    (number === undefined ? '' : `case ${number}: `) +
    transition +
    (actor === undefined ? '' : ` by ${actor}`) +
    (written.length > 0 ? `, writing ${written.join(', ')}` : '')
  );
}

/** Findings are told apart as in a baseline, and those that it would count together by their order. */
function fingerprintsOf(file: CheckedFile): string[] {
  const counts = new Map<string, number>();
  return file.findings.map((located) => {
    const { element, name } = subjectOf(file, located);
    const hash = createHash('sha256')
      .update(JSON.stringify([located.code, element, name]))
      .digest('hex')
      .slice(0, 16);
    const count = (counts.get(hash) ?? 0) + 1;
    counts.set(hash, count);
    return `${hash}:${count}`;
  });
}

export function sarifResults(file: CheckedFile, report: FileReport): Sarif.Result[] {
  const artifactLocation = artifactOf(report.path);
  const positionOf = positionsIn(file);
  const location = (region: Position, text?: string): Sarif.Location => ({
    physicalLocation: { artifactLocation: artifactOf(region.path ?? report.path), region: regionOf(region) },
    ...(region.element !== undefined && { logicalLocations: [{ name: region.element, kind: 'element' }] }),
    ...(text !== undefined && { message: message(text) }),
  });
  // The steps of several cases may also lie in imported processes.
  const nets = [...subjectsOf(file.source), ...file.source.model.nets];
  const idOf = (process?: string): string => nets.find(({ name }) => name === process)?.id ?? '';
  const flowOf = (finding: FindingReport, trace: TraceStep[]): Sarif.CodeFlow => {
    const steps = trace.map((step) => {
      const anchor = { kind: 'transition', transition: step.transition } as const;
      return location(
        positionOf(locationOf(file.source, idOf(step.process ?? finding.process), anchor)),
        stepText(step),
      );
    });
    const locations = [...steps, location(finding, finding.message)].map((at, index) => ({
      location: at,
      executionOrder: index,
    }));
    return { threadFlows: [{ locations }] };
  };
  const fingerprints = fingerprintsOf(file);
  return report.findings.map((finding, index) => ({
    ruleId: finding.code,
    level: finding.severity,
    message: message(finding.message),
    locations: [location(finding)],
    // GitHub reads no other key.
    partialFingerprints: { primaryLocationLineHash: fingerprints[index] },
    ...(finding.baselined && { baselineState: 'unchanged', suppressions: [{ kind: 'external' }] }),
    relatedLocations: finding.related.map((other, id) => ({ id, ...location(other, other.message) })),
    ...(finding.trace && { codeFlows: [flowOf(finding, finding.trace)] }),
    fixes: finding.fixes.map((fix) => {
      const replacements = fix.edits.map((edit) => ({
        deletedRegion: regionOf(edit),
        insertedContent: { text: edit.text },
      }));
      return { description: message(sayFix(fix)), artifactChanges: [{ artifactLocation, replacements }] };
    }),
  }));
}

export function sarifLog(
  results: Sarif.Result[],
  reports: readonly FileReport[],
  failures: readonly string[],
): Sarif.Log {
  const rules = sarifRules([...new Set(results.map(({ ruleId }) => ruleId as Code))]);
  const toolExecutionNotifications = failures.map((text) => ({ level: 'error' as const, message: message(text) }));
  const run: Sarif.Run = {
    tool: { driver: { name: 'wfn', version, informationUri: README.href, rules } },
    invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications }],
    artifacts: reports.map(({ path, verdict, processes }) => ({
      location: artifactOf(path),
      properties: { verdict, exact: processes.every(({ exact }) => exact) },
    })),
    columnKind: 'utf16CodeUnits',
    results,
  };
  return { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
}
