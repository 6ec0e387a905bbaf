// Sources with each expected finding marked on the line under it:
//
//   task Pay { in approved: Clerk  out o }
//   //                      ^^^^^ resource-conflict
import assert from 'node:assert/strict';
import { reported } from './check.js';

const MARK = /^\s*\/\/\s*\^+ /;

/** Asserts that the findings are the marked ones, warnings included, and gives the report. */
export async function assertMarked(text: string, others?: Record<string, string>) {
  const report = await reported(text, others);
  const remarked = text.split('\n').flatMap((line, index) => {
    if (MARK.test(line)) return [];
    const here = report.findings.filter((finding) => finding.line === index + 1).sort((a, b) => a.column - b.column);
    const marks = here.map(({ column, endLine, endColumn, code }) => {
      const end = endLine === index + 1 ? endColumn : line.length + 1;
      return `${' '.repeat(column - 1)}${'^'.repeat(Math.max(1, end - column))} ${code}`;
    });
    return [line, ...marks];
  });
  const expected = text.split('\n').map((line) => (MARK.test(line) ? line.replace('//', '  ') : line));
  assert.equal(remarked.join('\n'), expected.join('\n'));
  return report;
}
