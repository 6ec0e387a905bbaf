import type { AstNode, CompositeCstNode, CstNode, Mutable, ParseResult } from 'langium';
import type { Span } from '../formats/source.js';
import type * as ast from '../generated/ast.js';
import type { WfnServices } from '../services.js';
import { firstAfter, processesIn, spanOf } from '../tree.js';
import { move } from './cst.js';
import type { Syntax } from './lexer.js';
import { syntaxOf } from './parser.js';

type Owner = ast.File | ast.Process;

/** Neighbouring elements of the old tree that an edit leaves as they are. The spans are in the new text. */
interface Run extends Span {
  readonly elements: readonly AstNode[];
  /** It lies after the edit, so that its lines may change even where its offsets do not. */
  readonly hasMoved: boolean;
  readonly distance: number;
  readonly ownerType: Owner['$type'];
  readonly before: Span;
  readonly after: Span;
}

/** This many elements on either side of an edit or an error are parsed again, which is further than a repair looks. */
const MARGIN = 8;

/**
 * Gives what `parse(text)` gives, but takes the elements that the edit left alone out of the old tree, which is of no
 * use afterwards. The parser sees the text without them, and they are put back between their old neighbours.
 */
export function reparse(services: Pick<WfnServices, 'parser'>, old: ast.File, text: string): ParseResult<ast.File> {
  const { LangiumParser: parser, Lexer: lexer } = services.parser;
  const runs = unchangedRuns(old, text);
  const result = lexer.skipping(runs, () => parser.parse<ast.File>(text));
  const holes = findHoles(result.value, runs);
  if (!holes) return parser.parse<ast.File>(text);
  for (const [owner, filling] of holes) fill(owner, filling);
  const syntax: Mutable<Syntax> = syntaxOf(result.value);
  if (runs.length > 0) syntax.comments = commentsWith(syntax.comments, syntaxOf(old).comments, runs);
  return result;
}

function unchangedRuns(old: ast.File, text: string): Run[] {
  const { text: oldText, damage } = syntaxOf(old);
  const change = changeBetween(oldText, text);
  const unsettled = [change, ...damage];
  const growth = text.length - oldText.length;
  const runs: Run[] = [];
  const search = (owner: Owner): void => {
    const elements: readonly AstNode[] = owner.elements;
    const isNear = nearTo(unsettled, elements);
    for (let first = 0; first < elements.length; first++) {
      let next = first;
      while (next > 0 && next < elements.length - 1 && !isNear(next)) next++;
      if (next > first) {
        const hasMoved = spanOf(elements[first]).start > change.start;
        const distance = hasMoved ? growth : 0;
        const at = (index: number): Span => shifted(spanOf(elements[index]), distance);
        const [start, end, before, after] = [at(first).start, at(next - 1).end, at(first - 1), at(next)];
        runs.push({
          start,
          end,
          before,
          after,
          hasMoved,
          distance,
          ownerType: owner.$type,
          elements: elements.slice(first, next),
        });
      }
      first = next;
      if (elements[next].$type === 'Process') search(elements[next] as ast.Process);
    }
  };
  search(old);
  return runs;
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
  const ranges = spans.map(({ start, end }) => [countBefore(start) - MARGIN, countBefore(end) + MARGIN]);
  return (index) => ranges.some(([from, to]) => from <= index && index <= to);
}

/**
 * For each owner, its runs by the element before them. Nothing, if the edit changed the meaning of text beyond it, by
 * opening a comment or a block: then the neighbours of some run are no longer what they were.
 */
function findHoles(root: ast.File, runs: readonly Run[]): Map<Owner, Map<AstNode, Run>> | undefined {
  const { damage } = syntaxOf(root);
  const byStart = new Map(runs.map((run) => [run.before.start, run]));
  const holes = new Map<Owner, Map<AstNode, Run>>();
  let found = 0;
  for (const owner of [root, ...processesIn(root)]) {
    const spans = owner.elements.map((element) => spanOf(element));
    spans.slice(0, -1).forEach(({ start, end }, index) => {
      const [run, next] = [byStart.get(start), spans[index + 1]];
      if (run?.ownerType !== owner.$type || end !== run.before.end) return;
      if (next.start !== run.after.start || damage.some((span) => span.start <= next.end && start <= span.end)) return;
      holes.set(owner, (holes.get(owner) ?? new Map<AstNode, Run>()).set(owner.elements[index], run));
      found++;
    });
  }
  return found === runs.length ? holes : undefined;
}

function fill(owner: Owner, holes: ReadonlyMap<AstNode, Run>): void {
  const cst = owner.$cstNode as Mutable<CompositeCstNode>;
  const content: CstNode[] = [];
  for (const parsed of cst.content) {
    content.push(parsed);
    const run = holes.get(parsed.astNode);
    run?.elements.forEach(({ $cstNode }) => {
      if (!$cstNode) return;
      const part: Mutable<CstNode> = $cstNode;
      part.container = cst;
      if (run.hasMoved) move(part, run.distance);
      content.push(part);
    });
  }
  cst.content = content;
  const elements: Mutable<AstNode>[] = [];
  for (const parsed of owner.elements) {
    elements.push(parsed);
    holes.get(parsed)?.elements.forEach((kept) => elements.push(kept));
  }
  elements.forEach((element, index) => {
    element.$container = owner;
    element.$containerIndex = index;
  });
  owner.elements = elements as never[];
}

function commentsWith(parsed: readonly Span[], old: readonly Span[], runs: readonly Run[]): Span[] {
  const comments = [...parsed];
  let index = 0;
  for (const { start, end, distance } of runs) {
    for (; old[index]?.start + distance < end; index++) {
      if (old[index].start + distance > start) comments.push(shifted(old[index], distance));
    }
  }
  return comments.sort((a, b) => a.start - b.start);
}

function shifted({ start, end }: Span, distance: number): Span {
  return { start: start + distance, end: end + distance };
}
