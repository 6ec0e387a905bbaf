// Reads and edits the clauses of a task, a subnet or an event.
import type * as ast from '../../../../generated/ast.js';
import { between, documentsIn, spanOf } from '../../../../tree.js';
import type { Span, TextEdit } from '../../../source.js';
import { insertion, type Layout } from '../../layout.js';

type Kind = ast.Transition['clauses'][number]['kind'];

/** Where a clause of a new kind goes. */
const ORDER: readonly Kind[] = ['needs', 'takes', 'gives', 'when', 'reads', 'writes', 'requires', 'ensures'];

export function findDocument(
  work: ast.Transition,
  name: string,
  ...kinds: ast.Documents['kind'][]
): ast.Document | undefined {
  return documentsIn(work, ...kinds).find(({ datum }) => datum.$refText === name);
}

/** Adds to the list of a clause of that kind, or else a clause: on a line of its own where its neighbour has one. */
export function addToClause(layout: Layout, work: ast.Transition, kind: Kind, text: string): TextEdit {
  const list = work.clauses.findLast((clause) => clause.kind === kind);
  if (list && 'items' in list) return insertion(spanOf(list).end, `, ${text}`);
  const previous = work.clauses.findLast((clause) => ORDER.indexOf(clause.kind) <= ORDER.indexOf(kind));
  const [next] = work.clauses;
  const clause = `${kind} ${text}`;
  if (previous && layout.beginsLine(spanOf(previous).start)) return layout.insertAfter(spanOf(previous), [clause]);
  if (!previous && next && layout.beginsLine(spanOf(next).start)) return layout.insertBefore(spanOf(next), [clause]);
  return insertion((previous ? spanOf(previous) : headOf(work)).end, ` ${clause}`);
}

function headOf(work: ast.Transition): Span {
  const last = (['by', 'calls', 'label'] as const).find((property) => work[property] !== undefined) ?? 'name';
  return between(spanOf(work), spanOf(work, last));
}

export function removeDocument(layout: Layout, item: ast.Document): TextEdit[] {
  const clause = item.$container as ast.Documents;
  const spans = clause.items.map((each) => spanOf(each));
  return layout.removeItems(spanOf(clause), spans, (index) => clause.items[index] === item);
}

/** Makes a document of one clause a document of another kind of clause. */
export function changeKind(layout: Layout, item: ast.Document, kind: ast.Documents['kind']): TextEdit[] {
  const clause = item.$container as ast.Documents;
  if (clause.items.length === 1) return [{ ...spanOf(clause, 'kind'), text: kind }];
  const name = layout.text.slice(spanOf(item).start, spanOf(item).end);
  return [...removeDocument(layout, item), addToClause(layout, clause.$container, kind, name)];
}
