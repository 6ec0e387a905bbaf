import type { AstNode, CompositeCstNode, CstNode, Mutable, ParseResult } from 'langium';
import { firstAfter, type Span } from '../formats/source.js';
import type * as ast from '../generated/ast.js';
import type { WfnServices } from '../services.js';
import { blocksAround, blocksOf, hasBraces, isStep } from '../steps.js';
import { hasStatements, spanOf, type StatementOwner } from '../tree.js';
import { shiftOffsets } from './cst.js';
import type { Syntax } from './lexer.js';
import { syntaxOf } from './parser.js';

/** Neighbouring elements of the old tree that an edit leaves as they are. The spans are in the new text. */
interface ReusedRange extends Span {
  readonly elements: readonly AstNode[];
  /** It lies after the edit, so that its lines may change even where its offsets do not. */
  readonly hasMoved: boolean;
  readonly distance: number;
  readonly ownerType: StatementOwner['$type'];
  /** The number of blocks around its owner, which the limit on nesting counts. */
  readonly depth: number;
  readonly before: Span;
  readonly after: Span;
}

/** This many elements on either side of an edit or an error are parsed again, which is further than a repair looks. */
const MARGIN = 8;

/**
 * Gives what `parse(text)` gives, but takes the elements that the edit left alone out of the old tree, which is invalid
 * afterwards. The parser sees the text without them, and they are put back between their old neighbours.
 */
export function reparse(services: Pick<WfnServices, 'parser'>, old: ast.File, text: string): ParseResult<ast.File> {
  const { LangiumParser: parser, Lexer: lexer } = services.parser;
  const ranges = reusableRanges(old, text);
  const result = lexer.skipping(ranges, () => parser.parse<ast.File>(text));
  const points = findInsertionPoints(result.value, ranges);
  if (!points) return parser.parse<ast.File>(text);
  for (const [owner, reused] of points) insertReused(owner, reused);
  const syntax: Mutable<Syntax> = syntaxOf(result.value);
  if (ranges.length > 0) syntax.comments = commentsWith(syntax.comments, syntaxOf(old).comments, ranges);
  return result;
}

function reusableRanges(old: ast.File, text: string): ReusedRange[] {
  const { text: oldText, errorSpans } = syntaxOf(old);
  const change = changeBetween(oldText, text);
  const toParse = [change, ...errorSpans];
  const growth = text.length - oldText.length;
  const ranges: ReusedRange[] = [];
  const search = (owner: StatementOwner): void => {
    const elements: readonly AstNode[] = owner.elements;
    const depth = blocksAround(owner).length;
    const isNear = nearTo(toParse, elements);
    for (let first = 0; first < elements.length; first++) {
      let next = first;
      while (next > 0 && next < elements.length - 1 && !isNear(next)) next++;
      if (next > first) {
        const hasMoved = spanOf(elements[first]).start > change.start;
        const distance = hasMoved ? growth : 0;
        const at = (index: number): Span => shifted(spanOf(elements[index]), distance);
        const [start, end, before, after] = [at(first).start, at(next - 1).end, at(first - 1), at(next)];
        const kept = elements.slice(first, next);
        ranges.push({ start, end, before, after, hasMoved, distance, ownerType: owner.$type, depth, elements: kept });
      }
      first = next;
      ownersIn(elements[next]).forEach(search);
    }
  };
  search(old);
  return ranges;
}

/** The outermost lists of statements in a statement. */
function ownersIn(element: AstNode): readonly StatementOwner[] {
  return hasStatements(element) ? [element] : isStep(element) ? blocksOf(element) : [];
}

/** The part of the old text that is not common to both at their starts or their ends. */
function changeBetween(old: string, text: string): Span {
  const shorter = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old.charCodeAt(head) === text.charCodeAt(head)) head++;
  while (tail < shorter - head && old.charCodeAt(old.length - 1 - tail) === text.charCodeAt(text.length - 1 - tail))
    tail++;
  return { start: head, end: old.length - tail };
}

function nearTo(spans: readonly Span[], elements: readonly AstNode[]): (index: number) => boolean {
  const countBefore = (offset: number): number => firstAfter(elements, offset - 1, spanOf);
  const margins = spans.map(({ start, end }) => [countBefore(start) - MARGIN, countBefore(end) + MARGIN]);
  return (index) => margins.some(([from, to]) => from <= index && index <= to);
}

/**
 * For each owner, its ranges by the element before them. Nothing, if the edit changed the meaning of text beyond it, by
 * opening a comment or a block: then the neighbours of some range are no longer what they were.
 */
function findInsertionPoints(
  root: ast.File,
  ranges: readonly ReusedRange[],
): Map<StatementOwner, Map<AstNode, ReusedRange>> | undefined {
  const { errorSpans } = syntaxOf(root);
  const byStart = new Map(ranges.map((range) => [range.before.start, range]));
  const points = new Map<StatementOwner, Map<AstNode, ReusedRange>>();
  let found = 0;
  const owners: StatementOwner[] = [root];
  for (const owner of owners) {
    // Where an unclosed block ends is guessed from the indentation of all that follows it.
    const isUnclosed = owner.$type === 'Block' && !hasBraces(owner) && spanOf(owner).end > spanOf(owner).start;
    if (isUnclosed && ranges.length > 0) return undefined;
    for (const element of owner.elements) for (const inner of ownersIn(element)) owners.push(inner);
    const spans = owner.elements.map((element) => spanOf(element));
    spans.slice(0, -1).forEach(({ start, end }, index) => {
      const [range, next] = [byStart.get(start), spans[index + 1]];
      if (range?.ownerType !== owner.$type || end !== range.before.end || range.depth !== blocksAround(owner).length)
        return;
      if (next.start !== range.after.start || errorSpans.some((span) => span.start <= next.end && start <= span.end))
        return;
      points.set(owner, (points.get(owner) ?? new Map<AstNode, ReusedRange>()).set(owner.elements[index], range));
      found++;
    });
  }
  return found === ranges.length ? points : undefined;
}

function insertReused(owner: StatementOwner, points: ReadonlyMap<AstNode, ReusedRange>): void {
  const cst = owner.$cstNode as Mutable<CompositeCstNode>;
  const content: CstNode[] = [];
  for (const parsed of cst.content) {
    content.push(parsed);
    const range = points.get(parsed.astNode);
    range?.elements.forEach(({ $cstNode }) => {
      if (!$cstNode) return;
      const part: Mutable<CstNode> = $cstNode;
      part.container = cst;
      if (range.hasMoved) shiftOffsets(part, range.distance);
      content.push(part);
    });
  }
  cst.content = content;
  const elements: Mutable<AstNode>[] = [];
  for (const parsed of owner.elements) {
    elements.push(parsed);
    points.get(parsed)?.elements.forEach((kept) => elements.push(kept));
  }
  elements.forEach((element, index) => {
    element.$container = owner;
    element.$containerIndex = index;
  });
  owner.elements = elements as never[];
}

function commentsWith(parsed: readonly Span[], old: readonly Span[], ranges: readonly ReusedRange[]): Span[] {
  const comments = [...parsed];
  let index = 0;
  for (const { start, end, distance } of ranges) {
    for (; old[index]?.start + distance < end; index++) {
      if (old[index].start + distance > start) comments.push(shifted(old[index], distance));
    }
  }
  return comments.sort((a, b) => a.start - b.start);
}

function shifted({ start, end }: Span, distance: number): Span {
  return { start: start + distance, end: end + distance };
}
