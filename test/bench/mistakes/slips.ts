// Where in a text a person can slip, found in its syntax tree.
import { AstUtils, type AstNode } from 'langium';
import { applyTextEdits, type Span, type TextEdit } from '../../../language/formats/source.js';
import { parseFile } from '../../../language/formats/wfn/read.js';
import type * as ast from '../../../language/generated/ast.js';
import { printName } from '../../../language/net/notation.js';
import { spanOf } from '../../../language/tree.js';
import type { Random } from '../../support/random.js';

export const KINDS = ['name', 'arc', 'write', 'branch', 'bound'] as const;
export type Kind = (typeof KINDS)[number];

export interface Slip {
  kind: Kind;
  edit: TextEdit;
  text: string;
  /** Those of the slipped text, from 1, of which one must be shown. */
  lines: number[];
}

interface Site {
  kind: Kind;
  edit: TextEdit;
  /** Where the slip shows, in the original. */
  shown: Span[];
}

export const lineAt = (text: string, offset: number) => text.slice(0, offset).split('\n').length;

const OTHER_STRICTNESS = { '<': '<=', '<=': '<', '>': '>=', '>=': '>' };
const firstLineOf = (node: AstNode): Span => ({ start: spanOf(node).start, end: spanOf(node).start });

/** One slip for each site. Where several are possible there, `random` picks one. */
export function slipsIn(original: string, random: Random): Slip[] {
  const nodes = AstUtils.streamAllContents(parseFile('/main.wfn', original).root).toArray();
  const sites = [wrongNames, forgottenArcs, forgottenWrites, forgottenBranches, wrongBounds].flatMap((find) =>
    find(nodes, random),
  );
  return sites.map(({ kind, edit, shown }) => {
    const text = applyTextEdits(original, [edit]);
    const shift = edit.text.length - (edit.end - edit.start);
    const lineOf = (offset: number) => lineAt(text, offset >= edit.end ? offset + shift : Math.min(offset, edit.start));
    const lines = shown.flatMap(({ start, end }) =>
      Array.from({ length: lineOf(end) - lineOf(start) + 1 }, (_, index) => lineOf(start) + index),
    );
    return { kind, edit, text, lines };
  });
}

const ofType = (nodes, ...types: string[]) => nodes.filter(({ $type }) => types.includes($type));
const isInWorkflow = (node: AstNode) =>
  !AstUtils.hasContainerOfType(node, ({ $type }) => $type === 'Rule') &&
  AstUtils.hasContainerOfType(node, (it) => it.$type === 'Process' && (it as ast.Process).workflow);

/** In a process a place on an arc. In a workflow any name that a step uses. */
function wrongNames(nodes, random: Random): Site[] {
  const namesOf = (declared): string[] => declared.map(({ name }) => name);
  const [data, work] = [ofType(nodes, 'Datum'), ofType(nodes, 'Transition')];
  const [places, valued] = [namesOf(ofType(nodes, 'Place')), namesOf(data.filter(({ type }) => type))];
  const literals = data.map(({ type }) => namesOf(type?.literals ?? []));
  const site = (node, property: string, names: string[] = []): Site[] => {
    const others = names.filter((name) => name !== node[property]?.$refText);
    if (!node[property] || others.length === 0) return [];
    const span = spanOf(node, property);
    return [{ kind: 'name', edit: { ...span, text: printName(random.pick(others)) }, shown: [span] }];
  };
  return nodes.flatMap((node) => {
    if (node.$type === 'Arc') return node.$container.kind === 'unless' ? [] : site(node, 'place', places);
    if (!isInWorkflow(node)) return [];
    const likeValue = [valued, ...literals].find((names) => names.includes(node.value?.$refText));
    switch (node.$type) {
      case 'Document':
        return site(node, 'datum', namesOf(data.filter(({ type }) => !type)));
      case 'Read':
      case 'Write':
        return site(node, 'datum', valued);
      case 'Transition':
        return site(node, 'by', namesOf(ofType(nodes, 'Role')));
      case 'Loan':
        return site(node, 'pool', places);
      case 'Goto':
        return site(node, 'target', namesOf(work.filter(({ kind }) => kind !== 'on')));
      case 'Operand':
        return [...site(node, 'value', likeValue), ...site(node, 'of', namesOf(work.filter(({ by }) => by)))];
      default:
        return [];
    }
  });
}

/** With the comma or keyword that parts it from its neighbour. */
function withoutItem(items: AstNode[], item: AstNode): TextEdit {
  const index = items.indexOf(item);
  const { start, end } = spanOf(item);
  return index > 0
    ? { start: spanOf(items[index - 1]).end, end, text: '' }
    : { start, end: spanOf(items[1]).start, text: '' };
}

const without = (node: AstNode): TextEdit => ({ ...spanOf(node), text: '' });

/** The task lacks it, so any line of that task shows the slip. */
function forgottenItem(kind: Kind, item): Site {
  const clause = item.$container;
  const task = clause.$container;
  const edit = clause.items.length > 1 ? withoutItem(clause.items, item) : without(clause);
  const end = task.body ? spanOf(task.body).start : spanOf(task).end;
  return { kind, edit, shown: [{ start: spanOf(task).start, end }] };
}

/** A workflow's arcs are its documents, its loans, and the `goto` or `end` that a block lacks. */
function forgottenArcs(nodes): Site[] {
  const items = ofType(nodes, 'Arc', 'Document').filter(({ $container }) => $container.$type !== 'Process');
  const loans = ofType(nodes, 'Loan').filter(({ $container }) => $container.loans.length > 1);
  const lackingExit = (exit): Span[] => {
    const before = exit.$container.elements[exit.$containerIndex - 1];
    return [firstLineOf(exit.$container), spanOf(exit), ...(before ? [spanOf(before)] : [])];
  };
  return [
    ...items.map((item) => forgottenItem('arc', item)),
    ...loans.map((it): Site => ({ kind: 'arc', edit: withoutItem(it.$container.loans, it), shown: [spanOf(it)] })),
    ...ofType(nodes, 'Goto', 'End').map((it): Site => ({ kind: 'arc', edit: without(it), shown: lackingExit(it) })),
  ];
}

function forgottenWrites(nodes): Site[] {
  return ofType(nodes, 'Write').map((write) => forgottenItem('write', write));
}

/** In a process, a transition that competes for a place. In a workflow, an `else` or a branch of a `choose`. */
function forgottenBranches(nodes): Site[] {
  const pools = ofType(nodes, 'Place').flatMap(({ name, $container }) => ($container.kind === 'pool' ? name : []));
  const inputs = ofType(nodes, 'Arc').filter((it) => it.$container.kind === 'in' && !pools.includes(it.place.$refText));
  const ownerOf = (arc) => arc.$container.$container;
  const transitions = ofType(nodes, 'Transition').flatMap((transition): Site[] => {
    const places = inputs.filter((arc) => ownerOf(arc) === transition).map(({ place }) => place.$refText);
    const rivals = inputs.filter((arc) => ownerOf(arc) !== transition && places.includes(arc.place.$refText));
    const shown = rivals.flatMap((arc) => [firstLineOf(ownerOf(arc)), spanOf(arc)]);
    return rivals.length > 0 ? [{ kind: 'branch', edit: without(transition), shown }] : [];
  });
  const branches = ofType(nodes, 'Branch', 'Else').map((branch): Site => {
    const step = branch.$container;
    const siblings = (step.branches ?? step.elses).filter((other: AstNode) => other !== branch);
    const shown = [step, ...siblings].map(firstLineOf);
    return { kind: 'branch', edit: step.branches ? withoutItem(step.branches, branch) : without(branch), shown };
  });
  return [...transitions, ...branches];
}

/** `<` for `<=` and the like, and a number that is compared with: one more or less, or a digit more or less. */
function wrongBounds(nodes, random: Random): Site[] {
  const site = (span: Span, text: string): Site => ({ kind: 'bound', edit: { ...span, text }, shown: [span] });
  const conditions = ofType(nodes, 'Expression').filter(({ $container }) => !/^(Rule|Event)$/.test($container.$type));
  return conditions.flatMap((condition) =>
    condition.operators.flatMap((operator: string, index: number) => {
      const operand = condition.operands[index + 1];
      const sites: Site[] = [];
      if (operator in OTHER_STRICTNESS) {
        const between = { start: spanOf(condition.operands[index]).end, end: spanOf(operand).start };
        sites.push(site(between, ` ${OTHER_STRICTNESS[operator]} `));
      }
      const number = Number(operand.number);
      if (/[<>=]/.test(operator) && !Number.isNaN(number)) {
        const others = [number + 1, number - 1, number * 10, Math.floor(number / 10)];
        sites.push(site(spanOf(operand, 'number'), `${random.pick(others.filter((it) => it >= 0 && it !== number))}`));
      }
      return sites;
    }),
  );
}
