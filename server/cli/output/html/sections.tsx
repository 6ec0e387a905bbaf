// What the page says in words. It can be read, searched and printed without a script.
import type { VNode } from 'preact';
import { sayFix } from '../../../../language/formats/source.js';
import type { Verdict } from '../../../../language/net/codes.js';
import { escapeInvisible } from '../../../../language/net/notation.js';
import type { FileReport, FindingReport } from '../../../check/report-types.js';
import { sayCount, sayName } from '../../../findings/wording.js';

export const WORST_FIRST: readonly Verdict[] = ['invalid', 'unsound', 'unknown', 'sound'];

export function summaryOf(reports: readonly FileReport[]): string {
  const counts = WORST_FIRST.flatMap((verdict) => {
    const { length } = reports.filter((report) => report.verdict === verdict);
    return length > 0 ? `${length} ${verdict}` : [];
  });
  return reports.length > 0 ? `${sayCount(reports.length, 'file')}: ${counts.join(', ')}` : 'No file was checked';
}

const idOf = (index: number): string => `file-${index + 1}`;

export function Sections({
  reports,
  failures,
}: {
  reports: readonly FileReport[];
  failures: readonly string[];
}): VNode {
  return (
    <>
      <nav aria-label="Files">
        <h1>{summaryOf(reports)}</h1>
        <ul>
          {failures.map((message) => (
            <li class="failure">Not checked: {escapeInvisible(message)}</li>
          ))}
          {reports.map(({ path, verdict }, index) => (
            <li>
              <a href={`#${idOf(index)}`}>
                <Path path={path} /> <span class={verdict}>{verdict}</span>
              </a>
            </li>
          ))}
        </ul>
      </nav>
      <main>
        {reports.map((report, index) => (
          <FileSection report={report} id={idOf(index)} />
        ))}
      </main>
    </>
  );
}

/** A long one breaks after a folder. */
function Path({ path }: { path: string }): VNode {
  const parts = escapeInvisible(path).split(/(?<=[/\\])/);
  return <span>{parts.map((part) => [part, <wbr />])}</span>;
}

function FileSection({ report, id }: { report: FileReport; id: string }): VNode {
  const { path, verdict, processes, findings } = report;
  const counts = (['error', 'warning'] as const).map((wanted) =>
    sayCount(findings.filter(({ severity }) => severity === wanted).length, wanted),
  );
  return (
    <section id={id}>
      <h2>
        {escapeInvisible(path)} <span class={verdict}>{verdict}</span>
      </h2>
      <details open>
        <summary>The whole file: {counts.join(', ')}</summary>
        <ul>
          {processes.map(({ name, verdict: own, exact }) => (
            <li>
              {sayName(name)}: <span class={own}>{own}</span>
              {!exact && ', as far as the file could be read exactly'}
            </li>
          ))}
          {findings.map((finding) => (
            <FindingItem finding={finding} />
          ))}
        </ul>
      </details>
    </section>
  );
}

function FindingItem({ finding }: { finding: FindingReport }): VNode {
  const { severity, baselined, code, message, line, related, fixes } = finding;
  return (
    <li class="finding">
      <span class={severity}>
        {baselined && 'known '}
        {severity}[{code}]
      </span>{' '}
      line {line}: {escapeInvisible(message)}
      <ul>
        {related.map((other) => (
          <li>{escapeInvisible(`${other.path ? `${other.path}, ` : ''}line ${other.line}: ${other.message}`)}</li>
        ))}
        {fixes.map((fix) => (
          <li>Fix: {escapeInvisible(sayFix(fix))}</li>
        ))}
      </ul>
    </li>
  );
}
