// What is wrong with a JSON text, in words and with its place, which `JSON.parse` does not tell.
import { printParseErrorCode, visit, type ParseErrorCode, type ParseOptions } from 'jsonc-parser';
import type { Unreadable } from './unreadable.js';

const SYNTAX_ERRORS: Record<string, string | undefined> = {
  PropertyNameExpected: 'A name in double quotes is expected here.',
  ValueExpected: 'A value is expected here.',
  ColonExpected: 'A colon is missing before this.',
  CommaExpected: 'A comma is missing before this.',
  CloseBraceExpected: 'A closing brace is missing.',
  CloseBracketExpected: 'A closing bracket is missing.',
  EndOfFileExpected: 'Nothing may follow the closing brace.',
  UnexpectedEndOfString: 'The closing quote is missing.',
  InvalidEscapeCharacter: 'A backslash must be doubled. In a path, write / instead.',
  InvalidCommentToken: 'A comment is not allowed here.',
  InvalidSymbol: 'This is not JSON. Names and texts stand in straight double quotes.',
};

class Stopped extends Error {
  constructor(
    reason: string,
    readonly offset: number,
  ) {
    super(reason);
  }
}

/** The parser is recursive, so it stops at `nesting`. */
export function firstJsonError(text: string, options: ParseOptions, nesting: number): Required<Unreadable> | undefined {
  let depth = 0;
  const enter = (offset: number): void => {
    if (++depth > nesting) throw new Stopped(`The values are nested more than ${nesting} deep.`, offset);
  };
  const leave = (): void => void depth--;
  const onError = (error: ParseErrorCode, offset: number): never => {
    if (text.startsWith('<<<<<<<', offset)) throw new Stopped('A merge conflict is not resolved.', offset);
    throw new Stopped(SYNTAX_ERRORS[printParseErrorCode(error)] ?? 'This is not valid JSON.', offset);
  };
  try {
    visit(text, { onObjectBegin: enter, onArrayBegin: enter, onObjectEnd: leave, onArrayEnd: leave, onError }, options);
    return undefined;
  } catch (error) {
    if (error instanceof Stopped) return { reason: error.message, offset: error.offset };
    throw error;
  }
}
