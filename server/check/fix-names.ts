import { readSource } from '../../language/formats/read.js';
import { applyTextEdits, type Problem, type Source, type TextFix } from '../../language/formats/source.js';
import type { CheckedFile } from './checked-file.js';
import type { Located } from './locate.js';

/** Each costs a reading of the file. Those that are left wait for the next call. */
const MOST_NAMES = 500;

const unknownNames = ({ problems }: Source): Problem[] => problems.filter(({ code }) => code === 'unknown-name');
const keyOf = ({ process, span }: Problem | Located, text: string): string =>
  JSON.stringify([process, text.slice(span.start, span.end)]);

/**
 * Corrects each misspelt name and declares each missing one, and leaves those that may be either. That is decided on the
 * text as it was given: a name that one fix declares must not make a similar one look misspelt.
 */
export async function fixNames(
  { input, source, findings, options }: CheckedFile,
  mayFix: (finding: Located) => boolean = () => true,
): Promise<{ text: string; titles: string[] }> {
  let now = { text: input.text, source };
  const titles: string[] = [];
  const plans = findings
    .filter((finding) => finding.code === 'unknown-name' && mayFix(finding))
    .slice(0, MOST_NAMES)
    .map((problem) => ({ key: keyOf(problem, input.text), first: problem.candidates?.().at(0) }));
  const decided = plans.filter(({ first }) => first && !first.isUncertain);
  // One that was in doubt beside another missing name may be clear once that is declared.
  for (const plan of [...decided, ...plans.filter(({ first }) => first?.isUncertain)]) {
    if (options.observer?.cancelled?.()) break;
    const problemsIn = (state: typeof now): Problem[] =>
      unknownNames(state.source).filter((problem) => keyOf(problem, state.text) === plan.key);
    const problems = problemsIn(now);
    const fix = chosen(problems.at(0)?.candidates?.() ?? [], plan.first);
    if (!fix) continue;
    const text = applyTextEdits(now.text, fix.edits);
    const after = { text, source: await readSource({ ...input, text }) };
    if (problemsIn(after).length >= problems.length) continue;
    now = after;
    titles.push(fix.title);
  }
  return { text: now.text, titles };
}

/** The planned fix. Where that was in doubt or is gone, as a second start is, the one that is preferred now. */
function chosen(fixes: readonly TextFix[], planned: TextFix | undefined): TextFix | undefined {
  const same = planned?.isUncertain ? undefined : fixes.find(({ title }) => title === planned?.title);
  return same ?? fixes.find(({ isUncertain }) => !isUncertain);
}
