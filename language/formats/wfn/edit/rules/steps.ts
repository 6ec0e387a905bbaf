// Edits of a workflow that make one piece of work come before another.
import type { AstNode } from 'langium';
import type * as ast from '../../../../generated/ast.js';
import { printName } from '../../../../net/notation.js';
import { stepsIn } from '../../../../steps.js';
import { spanOf, transitionsIn } from '../../../../tree.js';
import type { Span, TextEdit, TextFix } from '../../../source.js';
import type { Layout } from '../../layout.js';
import { contains, isBefore, siblingsOf, stepAt, type Site } from '../workflow/site.js';
import { changeTarget } from '../workflow/suspects.js';

export function stepOrderFixes({ layout }: Site, early: ast.Transition, late: ast.Transition): TextFix[] {
  let common: AstNode | undefined = early.$container;
  while (common && !contains(common, late)) common = common.$container;
  if (common?.$type === 'Parallel') return outOfParallel(layout, common as ast.Parallel, early, late);
  if (common?.$type !== 'Block' && common?.$type !== 'Process') return [];
  const [second, first] = [early, late].map((work) => statementOf(common, work));
  if (!first || !second || !isBefore(first, second)) return [];
  const [earlyName, lateName] = [early, late].map(({ name }) => printName(name));
  const moves: TextFix[] = [];
  if (transitionsIn({ elements: [second] }).length === 1) {
    const edits = moved(layout, second, (lines) => layout.insertBefore(spanOf(first), lines));
    moves.push({ title: `Move ${earlyName} before ${lateName}`, edits });
  }
  if (transitionsIn({ elements: [first] }).length === 1) {
    const edits = moved(layout, first, (lines) => layout.insertAfter(spanOf(second), lines));
    moves.push({ title: `Move ${lateName} after ${earlyName}`, edits });
  }
  const siblings = siblingsOf(first);
  return siblings[siblings.indexOf(first) + 1] === second ? moves.slice(0, 1) : moves;
}

/** A `goto` that comes back behind the work that must be done again. */
export function gotoFixes(site: Site, from: ast.Transition, to: ast.Transition): TextFix[] {
  const jump = siblingsOf(from).at(-1);
  const jumps = from.body ? stepsIn(from.body) : jump ? [jump] : [];
  return jumps
    .filter((step): step is ast.Goto => step.$type === 'Goto' && step.target.$refText !== to.name)
    .map((step) => changeTarget(step, to.name));
}

/** The step of this block that the work is or lies in. */
function statementOf(block: AstNode, work: ast.Transition): ast.Step | undefined {
  let part: AstNode | undefined = work;
  while (part && part.$container !== block) part = part.$container;
  return part && stepAt(part);
}

function outOfParallel(layout: Layout, parallel: ast.Parallel, early: ast.Transition, late: ast.Transition): TextFix[] {
  const { branches } = parallel;
  const [first, second] = [early, late].map((work) => branches.findIndex((branch) => contains(branch, work)));
  const [earlyName, lateName] = [early, late].map(({ name }) => printName(name));
  const whole = spanOf(parallel);
  if (branches.length === 2 && branches.every(({ elements }) => elements.length === 1)) {
    const steps = [first, second].map((index) => branches[index].elements[0]);
    const spans = steps.map((step) => withComments(layout, step));
    const losesComment = layout.comments.some(
      ({ start }) => isWithin(start, whole) && !spans.some((span) => isWithin(start, span)),
    );
    if (losesComment) return [];
    const lineBreak = layout.newline + layout.indentAt(whole.start);
    const text = spans.flatMap((span) => linesOf(layout, span)).join(lineBreak);
    const rest = layout.restOfLine(whole.end) === undefined ? lineBreak : '';
    return [{ title: `Do ${earlyName} before ${lateName}, not in parallel`, edits: [{ ...whole, text: text + rest }] }];
  }
  const takeOut = (work: ast.Transition, index: number, insert: (lines: string[]) => TextEdit): TextEdit[] => {
    const edits = moved(layout, work, insert);
    if (branches[index].elements.length > 1) return edits;
    // An empty branch goes too, and with the last but one the `parallel` itself.
    const own = withComments(layout, work);
    const other = branches.length === 2 ? spanOf(branches[1 - index]) : undefined;
    const span = other
      ? whole
      : index === 0
        ? { start: spanOf(branches[0]).start, end: spanOf(branches[1]).start }
        : { start: spanOf(branches[index - 1]).end, end: spanOf(branches[index]).end };
    const kept = branches[other ? 1 - index : index].elements.map((step) => withComments(layout, step));
    const rest = { start: kept[0].start, end: kept[kept.length - 1].end };
    if (layout.comments.some(({ start }) => isWithin(start, span) && !isWithin(start, own) && !isWithin(start, rest)))
      return [];
    const text = other ? linesOf(layout, rest).join(layout.newline + layout.indentAt(whole.start)) : '';
    return [edits[0], { ...span, text }];
  };
  const fixes: TextFix[] = [];
  if (branches[second].elements.at(-1) === late && branches[first].elements.length > 0) {
    const edits = takeOut(late, second, (lines) => layout.insertAfter(whole, lines));
    fixes.push({ title: `Move ${lateName} after the parallel branches`, edits });
  }
  if (branches[first].elements[0] === early) {
    const edits = takeOut(early, first, (lines) => layout.insertBefore(whole, lines));
    fixes.push({ title: `Move ${earlyName} before the parallel branches`, edits });
  }
  return fixes.filter(({ edits }) => edits.length > 0);
}

const isWithin = (offset: number, { start, end }: Span): boolean => start <= offset && offset < end;

/** The insertion, and then the removal. */
function moved(layout: Layout, step: ast.Step, insert: (lines: string[]) => TextEdit): TextEdit[] {
  const span = withComments(layout, step);
  return [insert(linesOf(layout, span)), layout.remove(span, '')];
}

/** With the comments above it and the one that ends its line. */
function withComments(layout: Layout, step: ast.Step): Span {
  const span = spanOf(step);
  return layout.beginsLine(span.start) ? layout.withComments(span) : span;
}

/** Without the indentation of the first. */
function linesOf(layout: Layout, { start, end }: Span): string[] {
  const indent = layout.indentAt(start);
  return layout.text
    .slice(start, end)
    .split(/\r\n?|\n/)
    .map((line, index) => (index > 0 && line.startsWith(indent) ? line.slice(indent.length) : line));
}
