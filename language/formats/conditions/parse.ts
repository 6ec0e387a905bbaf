import { allOf, anyOf, binary, datum, literal, type Expr } from '../../net/expression.js';
import { DEEPEST_CONDITION, howToRaise } from '../../net/limits.js';
import type { Dialect } from './dialects.js';
import type { parseFeel } from './feel.js';
import { parseScript } from './script.js';
import { NO_EXPRESSION, termsIn, TooDeep, Unreadable, type Term } from './terms.js';

/** `reason` is a clause: `it calls indexOf()`. */
export type Unparsed = { readonly kind: 'unreadable'; readonly reason: string } | TooDeepToRead;

/** `overflows`: the stack was full before the limit was reached. */
interface TooDeepToRead {
  readonly kind: 'too-deep';
  readonly overflows?: true;
}

/** `prose` is only words, with no mark of an expression. */
export type ParsedTerm = { readonly kind: 'parsed'; readonly term: Term; readonly prose: boolean } | Unparsed;

/** Every name stands in `expr` as a datum, spelled as in the text (`x'`, `order.total`); no type is checked. */
export type Parsed = { readonly kind: 'parsed'; readonly expr: Expr; readonly prose: boolean } | Unparsed;

/** In characters. The time that FEEL's parser takes grows faster than the text. */
const LONGEST_FEEL = 20_000;

let feelParser: typeof parseFeel | undefined;

/** A reader calls this before it hands on any text as FEEL. Most files have none, and are spared the parser's tables. */
export async function loadFeel(): Promise<void> {
  feelParser ??= (await import('./feel.js')).parseFeel;
}

/** For a reader that cannot wait for `loadFeel`, and imports the parser itself. */
export function setFeelParser(parser: typeof parseFeel): void {
  feelParser = parser;
}

/** Runs a step that may refuse its text. */
export function orUnparsed<T>(step: () => T): T | Unparsed {
  try {
    return step();
  } catch (error) {
    if (error instanceof Unreadable) return { kind: 'unreadable', reason: error.message };
    if (error instanceof TooDeep) return { kind: 'too-deep' };
    if (error instanceof RangeError) return { kind: 'too-deep', overflows: true };
    throw error;
  }
}

/** What follows the subject in the message. */
export function sayTooDeep({ overflows }: TooDeepToRead, limit: number): string {
  if (overflows) return 'is nested too deeply to be read, whatever the limit is set to.';
  const nesting = Math.min(limit, DEEPEST_CONDITION);
  return `is nested more than ${nesting} deep. ${howToRaise('nesting', nesting, DEEPEST_CONDITION)}`;
}

/** Reads a condition or a value of a diagram. */
export function parseTerm(text: string, dialect: Dialect | undefined, limit: number): ParsedTerm {
  const nesting = Math.min(limit, DEEPEST_CONDITION);
  return orUnparsed(() => {
    const feel = dialect === 'feel' ? inFeel(text, nesting) : undefined;
    // Engines add to FEEL, as with back-quoted names, so what its parser refuses gets a second try.
    const { term, prose } = feel ? { term: feel, prose: false } : parseScript(text, dialect, nesting);
    termsIn(term);
    return { kind: 'parsed', term, prose } as const;
  });
}

function inFeel(text: string, nesting: number): Term | undefined {
  if (!feelParser) throw new Error('The FEEL parser is not loaded');
  return text.length > LONGEST_FEEL ? undefined : feelParser(text.normalize('NFC').trim().replace(/^=/, ''), nesting);
}

/** Reads a condition or a value that only compares and adds: one without calls and missing values. */
export function parseCondition(text: string, nesting: number): Parsed {
  const parsed = parseTerm(text, undefined, nesting);
  if (parsed.kind !== 'parsed') return parsed;
  return orUnparsed(() => ({ kind: 'parsed', expr: plainly(parsed.term), prose: parsed.prose }) as const);
}

function plainly(term: Term): Expr {
  switch (term.kind) {
    case 'literal':
      if (term.value === null) throw new Unreadable('it tests for a missing value (null)');
      return literal(term.value);
    case 'empty':
      throw new Unreadable('it tests for a missing value (empty)');
    case 'name':
    case 'call':
      if (term.kind === 'call' && term.reason) throw new Unreadable(term.reason);
      return datum(term.name);
    case 'not':
    case 'negate':
      return { kind: term.kind, operand: plainly(term.parts[0]) };
    case 'all':
    case 'any':
      return (term.kind === 'all' ? allOf : anyOf)(term.parts.map(plainly));
    case 'comparison':
    case 'arithmetic':
      return binary(term.operator, plainly(term.parts[0]), plainly(term.parts[1]));
    case 'if':
      throw new Unreadable('it chooses between values');
    case 'list':
      throw new Unreadable(NO_EXPRESSION);
  }
}
