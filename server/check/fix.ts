import { applyTextEdits, type TextEdit, type TextFix } from '../../language/formats/source.js';
import { isWarning, verdictOf } from '../../language/net/codes.js';
import { checkText, type CheckedFile } from './checked-file.js';
import { verdictOfProcess, type Located } from './locate.js';

const MOST_CANDIDATES = 6;
/** More fixes than a file has mistakes; it only ends a series that makes no progress. */
const MOST_ROUNDS = 500;

/** The verified fixes for a finding, the preferred one first. */
export async function fixesIn(file: CheckedFile, finding: Located, options = file.options): Promise<TextFix[]> {
  const { source, checker } = file;
  if (finding.candidates) return verified(file, finding, finding.candidates().slice(0, MOST_CANDIDATES), options);
  const { process, index } = finding;
  if (process === undefined || index === undefined || !source.textEdits) return [];
  return checker
    .fixes(process, index, options)
    .map(({ title, edits }) => ({ title, edits: source.textEdits?.(process, edits) ?? [] }))
    .filter(({ edits }) => edits.length > 0);
}

const errorsIn = ({ findings }: CheckedFile): Located[] => findings.filter(({ code }) => !isWarning(code));

/** Tries edits of the text by reading and checking it again. */
async function verified(
  file: CheckedFile,
  problem: Located,
  candidates: readonly TextFix[],
  options: CheckedFile['options'],
): Promise<TextFix[]> {
  const kept: { fix: TextFix; errors: number }[] = [];
  for (const { title, edits } of candidates) {
    const after = await checkText({ ...file.input, text: applyTextEdits(file.input.text, edits) }, options);
    if (!mends(file, after, problem, edits)) continue;
    const net = after.source.model.nets.find(({ id }) => id === problem.process);
    const isSound = (net ? verdictOfProcess(net, after.findings) : verdictOf(after.findings)) === 'sound';
    const becomesSound = isSound && !isWarning(problem.code) && after.results.length > 0;
    kept.push({
      fix: { title: becomesSound ? `${title} (the process is then sound)` : title, edits },
      errors: errorsIn(after).length,
    });
  }
  return kept.sort((a, b) => a.errors - b.errors).map(({ fix }) => fix);
}

/** Invalid text hides what lies behind it, so of the errors that appear only those in the new text count as added. */
function mends(before: CheckedFile, after: CheckedFile, problem: Located, edits: readonly TextEdit[]): boolean {
  const alike = (findings: readonly Located[], { code, message }: Located): number =>
    findings.filter((other) => other.code === code && other.message === message).length;
  if (alike(after.findings, problem) >= alike(before.findings, problem)) return false;
  const appeared = errorsIn(after).filter((error) => alike(after.findings, error) > alike(before.findings, error));
  if (isWarning(problem.code)) return errorsIn(after).length <= errorsIn(before).length;
  let shift = 0;
  const written = edits
    .toSorted((a, b) => a.start - b.start)
    .map(({ start, end, text }) => {
      const span = { start: start + shift, end: start + shift + text.length };
      shift += text.length - (end - start);
      return span;
    });
  const mayCause = ({ index }: Located): boolean => index === undefined || problem.code !== 'syntax';
  return !appeared.some(
    (error) => mayCause(error) && written.some(({ start, end }) => start <= error.span.start && error.span.start < end),
  );
}

/** Applies preferred fixes, one at a time and root cause first, until none is left. */
export async function fixAll(
  original: CheckedFile,
  mayFix: (finding: Located) => boolean = () => true,
): Promise<{ file: CheckedFile; titles: string[] }> {
  let file = original;
  const titles: string[] = [];
  const tried = new Set([file.input.text]);
  const nextFix = async (): Promise<{ title: string; text: string } | undefined> => {
    // While an error stands, what looks unused may be what the wrong line should have named.
    const errors = errorsIn(file);
    for (const finding of (errors.length > 0 ? errors : file.findings).filter(mayFix)) {
      for (const { title, edits } of await fixesIn(file, finding)) {
        const text = applyTextEdits(file.input.text, edits);
        if (!tried.has(text)) return { title, text };
      }
    }
    return undefined;
  };
  for (let fix = await nextFix(); fix && titles.length < MOST_ROUNDS; fix = await nextFix()) {
    tried.add(fix.text);
    titles.push(fix.title);
    file = await checkText({ ...file.input, text: fix.text }, file.options, file.checker);
  }
  return { file, titles };
}
