import type { LexerResult } from 'langium';
import type { Problem, Span } from '../formats/source.js';

type ParserToken = LexerResult['tokens'][number];
export type TokenType = ParserToken['tokenType'];

/** The kinds of token that the grammar does not have. */
export const END = 'END';
export const UNKNOWN = 'UNKNOWN';

export interface Token extends ParserToken {
  /** A keyword, a punctuation mark or a terminal's name, as scanned: a keyword may yet turn out to be a name. */
  readonly kind: string;
  readonly startLine: number;
  readonly startColumn: number;
  readonly isWord: boolean;
  readonly beginsLine: boolean;
  /** What is wrong with a token whose meaning is clear all the same. */
  readonly flaw: Problem | undefined;
}

export function endOf(token: Token): number {
  return token.startOffset + token.image.length;
}

export function spanOfToken(token: Token): Span {
  return { start: token.startOffset, end: endOf(token) };
}
