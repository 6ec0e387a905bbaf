import type { Location, Problem, Source } from '../../language/formats/source.js';
import type { Anchor } from '../../language/net/anchor.js';
import { isWarning, verdictOf, type Verdict } from '../../language/net/codes.js';
import { preferring } from '../../language/net/collections.js';
import type { Net } from '../../language/net/net.js';
import { isSubjectOfFile } from '../../language/net/rule.js';
import type { Run } from '../../language/net/run.js';
import { sameData } from '../../language/net/sharing.js';
import { processesIn, type PoolDeadlock } from '../analysis/pools/deadlock.js';
import type { Finding } from '../findings/finding.js';
import type { ProcessResult } from './checker.js';
import type { FileSettings } from './configuration/settings.js';

/** A reader's problem or a finding of the check, with its place in the text. */
export interface Located extends Problem {
  readonly run?: Run;
  /** What the check found. A reader's problem has none. */
  readonly finding?: Finding;
  /** Of a deadlock between cases: the ids of all the processes that take part. */
  readonly processes?: readonly string[];
  /** Of such a deadlock: by process, the finding as it stands there. */
  readonly inProcesses?: ReadonlyMap<string, Finding>;
  /** A warning that `wfn.json` makes an error. It changes no verdict. */
  readonly isRaised?: true;
  /** An error that the baseline knows. */
  readonly baselined?: true;
}

type Findings = Pick<ProcessResult, 'id' | 'findings'>;

/** In this file, or in the one that the process is imported from. */
export function locationOf(source: Source, process: string, anchor: Anchor): Location {
  return source.locateImported?.(process, anchor) ?? { span: source.locate(process, anchor) };
}

/** All that there is to say about a file, errors first, without the warnings that comments silence. */
export function locateFindings(source: Source, results: readonly Findings[]): Located[] {
  const own = new Set(source.model.nets.filter(isSubjectOfFile).map(({ id }) => id));
  const deadlocks: PoolDeadlock[] = [];
  const found = results.flatMap(({ id, findings }) =>
    findings.flatMap((finding): Located | [] => {
      const { code, message, anchor, related = [], run, deadlock } = finding;
      // Each process that takes part has the error, and it is told once.
      if (deadlock && deadlocks.some((told) => sameData(told, deadlock))) return [];
      if (deadlock) deadlocks.push(deadlock);
      const here = related.filter(({ process = id }) => deadlock !== undefined || own.has(process));
      const spans = here.map((other) => ({
        message: other.message,
        ...locationOf(source, other.process ?? id, other.anchor),
      }));
      return {
        code,
        message,
        span: source.locate(id, anchor),
        process: id,
        related: spans,
        run,
        finding,
        ...(deadlock && { processes: processesIn(deadlock), inProcesses: findingsOf(deadlock, results) }),
      };
    }),
  );
  // A rule with an error is left out of its process, and may be what reads a datum.
  const mayHideReads = source.format === 'wfn' && source.problems.some(({ code }) => !isWarning(code));
  const withRules = new Set(source.model.nets.flatMap(({ id, rules }) => (rules ? id : [])));
  const isDoubtful = ({ code, process = '' }: Located): boolean =>
    mayHideReads && code === 'unused-data' && withRules.has(process);
  const all = [...source.problems, ...found.filter((located) => !isDoubtful(located))];
  // Without `undecided` a verdict would read as sound, so no comment can silence it.
  const isSilenced = ({ code, span }: Located): boolean =>
    code !== 'undecided' && source.ignores?.(code, span) === true;
  const warnings = all.filter((located) => isWarning(located.code) && !isSilenced(located));
  return [...all.filter(({ code }) => !isWarning(code)), ...warnings];
}

function findingsOf(deadlock: PoolDeadlock, results: readonly Findings[]): Map<string, Finding> {
  return new Map(
    results.flatMap(({ id, findings }) =>
      findings.filter((it) => it.deadlock && sameData(it.deadlock, deadlock)).map((it) => [id, it] as const),
    ),
  );
}

/** What the check found about a process, with anchors in that process. */
export function findingsAbout(id: string, located: readonly Located[]): Finding[] {
  return located.flatMap(
    ({ process, finding, inProcesses }) => (process === id ? finding : inProcesses?.get(id)) ?? [],
  );
}

export function severityOf({ code, isRaised }: Located): 'error' | 'warning' {
  return isWarning(code) && !isRaised ? 'warning' : 'error';
}

/** Without the warnings that are turned off. Errors and `undecided` stay, since the verdict follows from them. */
export function withSeverities<File extends { readonly findings: readonly Located[] }>(
  file: File,
  severity: FileSettings['severity'],
): File {
  const findings = file.findings.flatMap((located): Located | [] => {
    const { code } = located;
    if (!isWarning(code)) return located;
    if (severity[code] === 'error') return { ...located, isRaised: true };
    return severity[code] === 'off' && code !== 'undecided' ? [] : located;
  });
  return { ...file, findings: preferring(findings, (each) => severityOf(each) === 'error') };
}

export function concerns({ process, processes }: Located, id: string): boolean {
  return process === id || processes?.includes(id) === true;
}

export function verdictOfProcess(net: Net, findings: readonly Located[]): Verdict {
  return net.invalid ? 'invalid' : verdictOf(findings.filter((located) => concerns(located, net.id)));
}
