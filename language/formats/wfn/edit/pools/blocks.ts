// Edits that put steps into a block, or take them out of one. They change nothing else of a line than its indentation.
import type * as ast from '../../../../generated/ast.js';
import { spanOf } from '../../../../tree.js';
import type { Span, TextEdit } from '../../../source.js';
import type { Layout } from '../../layout.js';

/** Where the lines begin that start within a span and are not empty. */
function lineStartsIn({ text }: Layout, { start, end }: Span): number[] {
  const breaks = text.slice(start, end).matchAll(/[\r\n](?=[^\S\r\n]*\S)/g);
  return [...breaks].map(({ index }) => start + index + 1);
}

/** The text of a span with `head {` before it and `}` after. */
export function wrapped(
  layout: Layout,
  span: Span,
  head: string,
  text = layout.text.slice(span.start, span.end),
): string {
  if (!layout.beginsLine(span.start)) return `${head} { ${text}${/\/\/[^\r\n]*$/.test(text) ? layout.newline : ' '}}`;
  const [line, step] = [layout.newline + layout.indentAt(span.start), layout.indented('')];
  return `${head} {${line}${step}${text.replace(/[\r\n](?=[^\S\r\n]*\S)/g, (end) => end + step)}${line}}`;
}

/** Leaves the steps of a `using`, and all comments. */
export function unwrap(layout: Layout, using: ast.Using): TextEdit[] {
  const [whole, body] = [spanOf(using), spanOf(using.body)];
  const inside = layout.text.slice(body.start + 1, body.end - 1);
  if (inside.trim() === '') return [layout.remove(whole)];
  const start = body.end - 1 - inside.trimStart().length;
  const end = body.start + 1 + inside.trimEnd().length;
  const step = layout.indented('');
  const outdented = lineStartsIn(layout, { start, end })
    .filter((at) => layout.text.startsWith(step, at))
    .map((at) => ({ start: at, end: at + step.length, text: '' }));
  // What follows the brace on its line must not become part of a comment.
  const endsInComment = layout.comments.some((it) => it.end === end && layout.text.startsWith('//', it.start));
  const needsBreak = endsInComment && layout.restOfLine(whole.end) === undefined;
  const [gap] = /^[^\S\r\n]*/.exec(layout.text.slice(whole.end)) ?? [''];
  const next = whole.end + gap.length;
  // The brace of the block around it goes under the line that opens that block.
  const above = layout.text[next] === '}' ? spanOf(using.$container) : whole;
  const lineBreak = { start: whole.end, end: next, text: layout.newline + layout.indentAt(above.start) };
  return [
    layout.replace({ start: whole.start, end: start }, ''),
    ...outdented,
    { start: end, end: whole.end, text: '' },
    ...(needsBreak ? [lineBreak] : []),
  ];
}
