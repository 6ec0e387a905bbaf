import { escapeInvisible } from '../../language/net/notation.js';

export type TextStyle = 'title' | 'detail' | 'condition';

export interface Line {
  readonly text: string;
  readonly style: TextStyle;
}

export interface TextBlock {
  readonly lines: readonly Line[];
  readonly width: number;
  readonly height: number;
}

export const FONT_SIZE: Record<TextStyle, number> = { title: 13, detail: 11, condition: 11 };
export const LINE_HEIGHT: Record<TextStyle, number> = { title: 17, detail: 14, condition: 14 };

/** Past this a text ends in an ellipsis. Its node's tooltip still has all of it. */
const MAX_LINES = 12;

/** No font is at hand to measure, so these widths in em are those of a wide one. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/\p{M}/u, 0],
  [/[ijl.,:;'|!I ]/, 0.3],
  [/[frt()[\]/\\"`*-]/, 0.41],
  [/[mwMW@%]/, 0.95],
  [/[a-z0-9_?]/, 0.6],
  [/[!-~\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}]/u, 0.75],
  [/\p{Extended_Pictographic}/u, 1.3],
];
const FULL_WIDTH = 1.02;
const known = new Map<string, number>();

function widthInEm(character: string): number {
  let width = known.get(character);
  if (width === undefined) {
    width = WIDTHS.find(([pattern]) => pattern.test(character))?.[1] ?? FULL_WIDTH;
    known.set(character, width);
  }
  return width;
}

export function widthOf(text: string, style: TextStyle): number {
  let width = 0;
  for (const character of text) width += widthInEm(character);
  return width * FONT_SIZE[style];
}

/** One line of text, without the characters that XML and DOT cannot hold. */
export function printable(text: string): string {
  return escapeInvisible(text.replace(/[ \t\r\n]+/g, ' ').trim()).replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd');
}

/** Where a word that is too long breaks: after punctuation, inside camelCase, and failing that between letters. */
const BREAKS = [/(?<= )/u, /(?<=[._/,-])|(?<=\p{Ll})(?=\p{Lu})/u, /(?!\p{M})/u];

/** Up to this width a word stays whole, even where it stands out of its line. */
const WIDEST_WORD = 140;

function piecesOf(text: string, style: TextStyle, width: number, level = 0): string[] {
  const allowed = level === 0 ? width : WIDEST_WORD;
  if (level === BREAKS.length || widthOf(text, style) <= allowed) return [text];
  return text.split(BREAKS[level]).flatMap((piece) => piecesOf(piece, style, width, level + 1));
}

export function wrap(text: string, style: TextStyle, width: number): Line[] {
  const lines: string[] = [];
  for (const piece of piecesOf(printable(text), style, width)) {
    const last = lines.length - 1;
    if (last >= 0 && widthOf((lines[last] + piece).trimEnd(), style) <= width) lines[last] += piece;
    else if (piece !== '') lines.push(piece);
  }
  if (lines.length > MAX_LINES) lines.splice(MAX_LINES - 1, Infinity, '…');
  return lines.map((line) => ({ text: line.trimEnd(), style }));
}

export function blockOf(lines: readonly Line[]): TextBlock {
  return {
    lines,
    width: Math.ceil(lines.reduce((widest, { text, style }) => Math.max(widest, widthOf(text, style)), 0)),
    height: lines.reduce((sum, { style }) => sum + LINE_HEIGHT[style], 0),
  };
}
