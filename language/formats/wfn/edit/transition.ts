import type { AstNode } from 'langium';
import type * as ast from '../../../generated/ast.js';
import { ARC_KINDS, type Arc, type ArcKind, type Transition, type Write } from '../../../net/net.js';
import { printExpr, printName, printWrite } from '../../../net/notation.js';
import { arcsIn, contractsIn, spanOf, spanOfKeyword, writesIn } from '../../../tree.js';
import type { TextEdit } from '../../source.js';
import { editBags, editExpression, editOptional } from './parts.js';
import { insertion, type Layout } from '../layout.js';
import { areImplied, clauseOnItsLine, printArc } from '../print.js';

type Clause = ast.Transition['clauses'][number];

/** Where a clause of a new kind goes. */
const ORDER: readonly Clause['kind'][] = ['in', 'unless', 'clears', 'out', 'reads', 'writes', 'requires', 'ensures'];

/** One kind of clause, before and after. */
interface List<Node extends AstNode, Item> {
  readonly kind: Clause['kind'];
  readonly nodes: readonly Node[];
  readonly old: readonly Item[];
  readonly wanted: readonly Item[];
  key(item: Item): string;
  print(item: Item): string;
  edit(node: Node, old: Item, wanted: Item): TextEdit[];
  /** Whether it is a name alone, which may join a list of others. */
  isBare?(item: Item): boolean;
}

/** The edits that turn the text of one transition into another, by what differs between the two. */
export class TransitionEditor {
  private readonly edits: TextEdit[] = [];
  private readonly added = new Map<Clause['kind'], string[]>();

  constructor(
    private readonly layout: Layout,
    private readonly node: ast.Transition,
  ) {}

  edit(old: Transition, wanted: Transition): TextEdit[] {
    const { layout, node } = this;
    if (wanted.by !== undefined && old.by !== wanted.by) this.setPerformer(printName(wanted.by));
    for (const kind of ARC_KINDS) {
      this.editList<ast.Arc, Arc>({
        ...{ kind, nodes: arcsIn(node, kind), old: old[kind], wanted: wanted[kind] },
        key: ({ place }) => place,
        print: (arc) => printArc(kind, arc),
        edit: (...pair) => this.editArc(kind, ...pair),
        isBare: ({ bags, when }) => !when && areImplied(kind, bags),
      });
    }
    this.editList<ast.Write, Write>({
      ...{ kind: 'writes', nodes: writesIn(node), old: old.writes, wanted: wanted.writes },
      key: ({ datum }) => datum,
      print: printWrite,
      edit: (write, from, to) => [
        ...rename(write, 'datum', from.datum, to.datum),
        ...editOptional(
          layout,
          { node: write.value, after: spanOf(write, 'datum').end, lead: '=' },
          from.value,
          to.value,
        ),
      ],
      isBare: ({ value }) => !value,
    });
    for (const kind of ['requires', 'ensures'] as const) {
      this.editList({
        ...{ kind, nodes: contractsIn(node, kind), old: old[kind], wanted: wanted[kind] },
        key: (condition) => printExpr(condition),
        print: (condition) => printExpr(condition),
        edit: ({ condition }, from, to) => editExpression(layout, condition, from, to),
      });
    }
    return [...this.edits, ...ORDER.flatMap((kind) => this.addClauses(kind))];
  }

  private setPerformer(name: string): void {
    const { node } = this;
    const { end } = spanOf(node, node.calls ? 'calls' : node.label === undefined ? 'name' : 'label');
    this.edits.push(node.by ? { ...spanOf(node, 'by'), text: name } : insertion(end, ` by ${name}`));
  }

  private editArc(kind: ArcKind, node: ast.Arc, old: Arc, wanted: Arc): TextEdit[] {
    const place = spanOf(node, 'place');
    const bags = areImplied(kind, wanted.bags) ? [] : wanted.bags;
    const { end } = node.bags.length > 0 ? spanOf(node.bags[node.bags.length - 1]) : place;
    return [
      ...rename(node, 'place', old.place, wanted.place),
      ...(old.bags === wanted.bags ? [] : editBags(this.layout, node.bags, place.end, bags)),
      ...editOptional(this.layout, { node: node.when, after: end, lead: 'when' }, old.when, wanted.when),
    ];
  }

  /** Each old item is kept, changed in place or removed, and the new ones that are left over come last. */
  private editList<Node extends AstNode, Item>(list: List<Node, Item>): void {
    const { kind, nodes, old, wanted } = list;
    if (old === wanted) return;
    const [oldKeys, wantedKeys] = [old.map(list.key), wanted.map(list.key)];
    const kept = new Map<AstNode, Item>();
    nodes.forEach((node, index) => {
      const next = kept.size;
      if (next === wanted.length) return;
      if (oldKeys[index] !== wantedKeys[next] && oldKeys.includes(wantedKeys[next], index)) return;
      this.edits.push(...list.edit(node, old[index], wanted[next]));
      kept.set(node, wanted[next]);
    });
    let last: Item[] = [];
    for (const clause of this.node.clauses.filter((it) => it.kind === kind)) {
      const items: readonly AstNode[] = 'items' in clause ? clause.items : [clause];
      const spans = items.map((item) => spanOf(item));
      this.edits.push(...this.layout.removeItems(spanOf(clause), spans, (index) => !kept.has(items[index])));
      last = items.flatMap((item) => kept.get(item) ?? []);
    }
    const added = wanted.slice(kept.size);
    const clause = this.node.clauses.findLast((it) => it.kind === kind);
    if (clause && last.length > 0 && [...last, ...added].every((item) => list.isBare?.(item))) {
      this.edits.push(...added.map((item) => insertion(spanOf(clause).end, `, ${list.print(item)}`)));
    } else if (added.length > 0) this.added.set(kind, added.map(list.print));
  }

  private addClauses(kind: Clause['kind']): TextEdit[] {
    const { layout, node } = this;
    const items = this.added.get(kind);
    if (!items) return [];
    const previous =
      node.clauses.findLast((clause) => clause.kind === kind) ??
      node.clauses.findLast((clause) => ORDER.indexOf(clause.kind) < ORDER.indexOf(kind));
    const neighbour = previous ?? node.clauses.at(0);
    const isPadded = neighbour && layout.beginsLine(spanOf(neighbour).start) && /^\s*in {2}/m.test(layout.text);
    const lines = items.map((item) => `${kind} ${item}`).map((line) => (isPadded ? clauseOnItsLine(line) : line));
    if (previous) return [layout.insertAfter(spanOf(previous), lines)];
    return [layout.insertFirst(spanOfKeyword(node, '{'), neighbour && spanOf(neighbour), lines)];
  }
}

function rename<Node extends AstNode>(
  node: Node,
  property: keyof Node & string,
  old: string,
  wanted: string,
): TextEdit[] {
  return old === wanted ? [] : [{ ...spanOf(node, property), text: printName(wanted) }];
}
