import type { Habit } from './habits.js';
import { quote } from './quoting.js';
import { endOf, type Token } from './token.js';

const GROUPED = /^[1-9]\d{0,2}(?:([,_' ])\d{3})(?:\1\d{3})*(?:\.\d+)?$/;
const DECIMAL_COMMA = /^\d+,\d+$/;
const MOST_TOKENS = 16;

/** A number written as `5,000`, `5_000` or `0,5`, where the token at `at` does not fit. It is read as its first part. */
export function groupedNumber(tokens: readonly Token[], at: number): Habit | undefined {
  // In a list the comma fits, and only the digits after it do not.
  const first = at - (tokens[at - 1]?.kind === ',' ? 2 : 1);
  if (tokens[first]?.kind !== 'INT') return undefined;
  let written = tokens[first].image;
  let found: { written: string; last: number } | undefined;
  for (let last = first + 1; last < Math.min(tokens.length, first + MOST_TOKENS) && !tokens[last].beginsLine; last++) {
    written += ' '.repeat(Math.min(2, tokens[last].startOffset - endOf(tokens[last - 1]))) + tokens[last].image;
    if (GROUPED.test(written) || DECIMAL_COMMA.test(written)) found = { written, last };
  }
  if (!found) return undefined;
  const isGrouped = GROUPED.test(found.written);
  const text = isGrouped ? found.written.replace(/[,_' ]/g, '') : found.written.replace(',', '.');
  const reason = isGrouped ? 'The digits of a number are not grouped' : 'A number has a decimal point, not a comma';
  const span = { start: tokens[first].startOffset, end: endOf(tokens[found.last]) };
  const fix = { title: `Change to ${quote(text)}`, edits: [{ ...span, text }] };
  return {
    problem: { code: 'syntax', message: `${reason}: write ${quote(text)}.`, span, candidates: () => [fix] },
    repair: { at: first + 1, skipped: found.last - first, inserted: [] },
  };
}
