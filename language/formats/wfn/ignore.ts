import { AstUtils, type AstNode } from 'langium';
import type * as ast from '../../generated/ast.js';
import { codesIgnoredBy, type Code } from '../../net/codes.js';
import { spanOf } from '../../tree.js';
import { firstAfter, type Span } from '../source.js';
import { Layout } from './layout.js';

/** Reads the comments `// wfn-ignore code, code`. */
export function ignoresIn(file: ast.File): (code: Code, span: Span) => boolean {
  const layout = new Layout(file);
  const directives = layout.comments.flatMap((comment, index) => {
    const codes = codesIgnoredBy(layout.text.slice(comment.start, comment.end).replace(/^\/[/*]+/, ''));
    return codes.length > 0 ? [{ codes, ...reachOf(file, layout, index) }] : [];
  });
  return (code, span) =>
    directives.some(({ codes, start, end }) => start <= span.start && span.start < end && codes.includes(code));
}

/** The line that the comment trails, or else the next line of text, and all of whatever starts on that line. */
function reachOf(file: ast.File, layout: Layout, index: number): Span {
  const { comments, text } = layout;
  let offset = comments[index].start;
  if (layout.beginsLine(offset)) {
    for (let next = index; comments[next]?.start === offset; next++) {
      offset = comments[next].end;
      while (/\s/.test(text[offset] ?? '')) offset++;
    }
  }
  const line = { start: layout.lineStart(offset), end: layout.lineEnd(offset) };
  let { end } = line;
  const extend = (nodes: readonly AstNode[]): void => {
    for (let at = firstAfter(nodes, line.start, spanOf); at < nodes.length; at++) {
      const span = spanOf(nodes[at]);
      if (span.start >= line.end) return;
      if (span.start >= line.start) end = Math.max(end, span.end);
      else
        extend(
          AstUtils.streamContents(nodes[at])
            .toArray()
            .sort((a, b) => spanOf(a).start - spanOf(b).start),
        );
    }
  };
  extend(file.elements);
  return { start: line.start, end };
}
