// What the product makes of one slip.
import { applyTextEdits, sayFix } from '../../../language/formats/source.js';
import { isWarning } from '../../../language/net/codes.js';
import type { CheckedFile } from '../../../server/check/checked-file.js';
import { fixAll, fixesIn } from '../../../server/check/fix.js';
import { checked } from '../../support/check.js';
import { behavesAlike } from './behaviour.js';
import type { Original } from './originals.js';
import { lineAt, type Slip } from './slips.js';

export interface Trial {
  single: boolean;
  shown: boolean;
  result: 'restored' | 'left alone' | 'something else';
  /** The result had too many states to compare, and so counts as something else. */
  undecided: boolean;
  firstRestores: boolean;
  /** For a person who looks into a miss. */
  account: string;
}

const errorsIn = ({ findings }: CheckedFile) => findings.filter(({ code }) => !isWarning(code));

function changedLines(before: string, after: string): string[] {
  const only = (sign: string, text: string, other: string[]) =>
    text.split('\n').flatMap((line, index) => (other.includes(line) ? [] : `    ${sign} ${index + 1}: ${line.trim()}`));
  return [...only('-', before, after.split('\n')), ...only('+', after, before.split('\n'))];
}

/** Nothing where the slip gives no error. */
export async function trialOf({ name, file: original }: Original, slip: Slip): Promise<Trial | undefined> {
  const { text } = slip;
  const file = await checked(text);
  const errors = errorsIn(file);
  if (errors.length === 0) return undefined;
  const linesOf = (error) => [error, ...(error.related ?? [])].map(({ span }) => lineAt(text, span.start));
  const restores = (after: CheckedFile) =>
    errorsIn(after).length === 0 &&
    behavesAlike(original.source.model.nets[0], after.source.model.nets[0], slip.kind === 'branch');

  const offered = await fixesIn(file, errors[0]);
  const firstText = offered.length > 0 ? applyTextEdits(text, offered[0].edits) : undefined;
  // The warnings of a generated original are not the slip's.
  const fixed = await fixAll(file, ({ code }) => original.findings.length === 0 || !isWarning(code));
  const fixedText = fixed.file.input.text;
  const isRestored = restores(fixed.file);
  const result = isRestored ? 'restored' : fixedText === text ? 'left alone' : 'something else';
  const first = firstText === fixedText ? isRestored : firstText !== undefined && restores(await checked(firstText));

  const single = errors.length === 1;
  const shown = errors.flatMap(linesOf).some((line) => slip.lines.includes(line));
  const misses = [!single && 'several errors', !shown && 'line not shown', !isRestored && result].filter(Boolean);
  const account = [
    `${name}, ${slip.kind}: ${misses.join(', ')}${isRestored === undefined ? ' (too many states)' : ''}`,
    ...changedLines(original.input.text, text),
    ...errors.map((error) => `  ${error.code} at ${linesOf(error).join(', ')}: ${error.message}`),
    ...offered.map((fix) => `  offered: ${sayFix(fix)}${fix.isUncertain ? ' [uncertain]' : ''}`),
    ...fixed.titles.map((title) => `  applied: ${title}`),
    ...(isRestored ? [] : changedLines(text, fixedText)),
  ].join('\n');
  return { single, shown, result, undecided: isRestored === undefined, firstRestores: first === true, account };
}
