import type * as ast from '../../generated/ast.js';
import { syntaxOf } from '../../syntax/parser.js';
import { hasStatements, spanOf } from '../../tree.js';
import { firstAfter, type Span, type TextEdit } from '../source.js';
import { INDENT } from './print.js';

const isLineEnd = (character: string | undefined): boolean => character === '\n' || character === '\r';
const isBlank = (character: string | undefined): boolean => !isLineEnd(character) && /\s/.test(character ?? '');

/** The lines and comments of a file, and edits that follow its indentation and line ends. */
export class Layout {
  readonly text: string;
  readonly comments: readonly Span[];

  constructor(private readonly file: ast.File) {
    ({ text: this.text, comments: this.comments } = syntaxOf(file));
  }

  get newline(): string {
    return newlineOf(this.text);
  }

  /** Puts the file's own step of indentation before a line. */
  indented(line: string): string {
    const starts = this.file.elements
      .filter(hasStatements)
      .flatMap(({ elements }) => elements.map((it) => spanOf(it).start));
    const first = starts.find((start) => this.beginsLine(start) && this.indentAt(start) !== '');
    return (first === undefined ? INDENT : this.indentAt(first)) + line;
  }

  lineStart(offset: number): number {
    let start = offset;
    while (start > 0 && !isLineEnd(this.text[start - 1])) start--;
    return start;
  }

  lineEnd(offset: number): number {
    let end = offset;
    while (end < this.text.length && !isLineEnd(this.text[end])) end++;
    return end;
  }

  indentAt(offset: number): string {
    const start = this.lineStart(offset);
    return this.text.slice(start, this.blanksAfter(start)).replace('\ufeff', '');
  }

  beginsLine(offset: number): boolean {
    const before = this.blanksBefore(offset);
    return before === 0 || isLineEnd(this.text[before - 1]);
  }

  /** The index of the first comment that ends after an offset. */
  commentAfter(offset: number): number {
    return firstAfter(this.comments, offset, (comment) => comment);
  }

  /** The comments right before an offset, with no empty line between, that trail no other text. Nearest first. */
  commentsBefore(offset: number): Span[] {
    const found: Span[] = [];
    for (let index = this.commentAfter(offset) - 1; index >= 0; index--) {
      const comment = this.comments[index];
      const gap = this.text.slice(comment.end, found.at(-1)?.start ?? offset);
      const breaks = gap.match(/\r\n?|\n/g)?.length ?? 0;
      if (gap.trim() !== '' || breaks > 1 || (breaks === 1 && !this.beginsLine(comment.start))) break;
      found.push(comment);
    }
    return found;
  }

  /** A span with the comments before it, and those that end its line. */
  withComments({ start, end }: Span): Span {
    return { start: this.commentsBefore(start).at(-1)?.start ?? start, end: this.restOfLine(end) ?? end };
  }

  /** The doc comment before an offset, if only white space lies between. */
  docComment(offset: number): Span | undefined {
    const comment = this.comments[this.commentAfter(offset) - 1] as Span | undefined;
    const isDoc = comment && /^\/\*\*[^/]/.test(this.text.slice(comment.start, comment.start + 4));
    return isDoc && this.text.slice(comment.end, offset).trim() === '' ? comment : undefined;
  }

  /** The end of the line, if only comments follow on it. */
  restOfLine(offset: number): number | undefined {
    let end = this.blanksAfter(offset);
    for (let index = this.commentAfter(offset); this.comments[index]?.start === end; index++) {
      end = this.blanksAfter(this.comments[index].end);
    }
    return end === this.text.length || isLineEnd(this.text[end]) ? end : undefined;
  }

  /** Inserts new lines if the span has its lines to itself, and otherwise on the same line. */
  insertAfter({ start, end }: Span, lines: readonly string[]): TextEdit {
    const lineEnd = this.restOfLine(end);
    if (lineEnd === undefined || !this.beginsLine(start)) return insertion(end, `  ${onOneLine(lines)}`);
    const [indent, { newline }] = [this.indentAt(start), this];
    const own = (line: string): string => (line.startsWith(INDENT) ? this.indented(line.slice(INDENT.length)) : line);
    return insertion(lineEnd, lines.map((line) => newline + (line && indent + own(line))).join(''));
  }

  /** At the start of a block, laid out like `first`, which is first in it. */
  insertFirst(brace: Span, first: Span | undefined, lines: readonly string[]): TextEdit {
    const lineEnd = this.restOfLine(brace.end);
    if (lineEnd === undefined) return insertion(brace.end, ` ${onOneLine(lines)} `);
    const indent = first ? this.indentAt(first.start) : this.indented(this.indentAt(brace.start));
    return insertion(lineEnd, lines.map((line) => this.newline + indent + line).join(''));
  }

  /** Before the comments that belong to it. */
  insertBefore(span: Span, lines: readonly string[]): TextEdit {
    const start = this.commentsBefore(span.start).at(-1)?.start ?? span.start;
    if (!this.beginsLine(start)) return insertion(start, `${onOneLine(lines)}  `);
    const [indent, { newline }] = [this.indentAt(start), this];
    return insertion(start, lines.map((line) => line + newline + indent).join(''));
  }

  /** Comments inside the span stay, before the new text. */
  replace(span: Span, text: string): TextEdit {
    return { ...span, text: this.commentsIn(span) + text };
  }

  /** With its line, if it has one to itself. Comments stay. */
  remove(span: Span, kept = this.commentsIn(span)): TextEdit {
    if (kept) return { ...span, text: kept };
    const [before, after] = [this.blanksBefore(span.start), this.blanksAfter(span.end)];
    if (!this.beginsLine(span.start)) return { start: before, end: span.end, text: '' };
    if (after < this.text.length && !isLineEnd(this.text[after])) return { start: span.start, end: after, text: '' };
    // Remove the line end before it: another edit may insert at the one after it.
    if (before > 0) return { start: before - (this.text.endsWith('\r\n', before) ? 2 : 1), end: after, text: '' };
    return {
      start: span.start,
      end: after + (/^(?:\r\n?|\n)*/.exec(this.text.slice(after))?.[0].length ?? 0),
      text: '',
    };
  }

  /** A doc comment goes with its declaration, or it would document the next one. */
  removeDocumented(span: Span): TextEdit {
    const doc = this.docComment(span.start);
    const start = doc?.start ?? span.start;
    return this.remove({ start, end: span.end }, this.commentsIn(span));
  }

  /** Removes a span within a line, but keeps its comments. */
  cut(span: Span): TextEdit {
    const kept = this.commentsIn(span);
    return { ...span, text: kept && ` ${kept}` };
  }

  /** Removes some items of a list with commas, or all of it. */
  removeItems(list: Span, items: readonly Span[], isRemoved: (index: number) => boolean): TextEdit[] {
    const firstKept = items.findIndex((_, index) => !isRemoved(index));
    if (firstKept < 0) return [this.remove(list)];
    return items.flatMap(({ start, end }, index) => {
      if (!isRemoved(index)) return [];
      return this.cut(
        index < firstKept ? { start, end: items[index + 1].start } : { start: items[index - 1].end, end },
      );
    });
  }

  private commentsIn({ start, end }: Span): string {
    let kept = '';
    for (let index = this.commentAfter(start); this.comments[index]?.start < end; index++) {
      const comment = this.text.slice(this.comments[index].start, this.comments[index].end);
      kept += comment + (comment.startsWith('//') ? this.newline + this.indentAt(start) : ' ');
    }
    return kept;
  }

  private blanksBefore(offset: number): number {
    let start = offset;
    while (isBlank(this.text[start - 1])) start--;
    return start;
  }

  private blanksAfter(offset: number): number {
    let end = offset;
    while (isBlank(this.text[end])) end++;
    return end;
  }
}

export function newlineOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '\n';
}

export function insertion(offset: number, text: string): TextEdit {
  return { start: offset, end: offset, text };
}

function onOneLine(lines: readonly string[]): string {
  const parts = lines.map((line) => line.trim()).filter((line) => line !== '');
  return parts
    .map((part) => (part.startsWith('//') ? `/*${part.slice(2).replaceAll('*/', '* /')} */` : part))
    .join(' ');
}
