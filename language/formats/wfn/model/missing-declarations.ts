import type { AstNode } from 'langium';
import type * as ast from '../../../generated/ast.js';
import { distinctBy } from '../../../net/collections.js';
import { makePlace, type Place } from '../../../net/net.js';
import { printName } from '../../../net/notation.js';
import { quote } from '../../../syntax/quoting.js';
import {
  arcsIn,
  enclosing,
  fileOf,
  kindOf,
  placesIn,
  spanOf,
  spanOfKeyword,
  transitionsIn,
  type Declared,
} from '../../../tree.js';
import type { ReferenceUse } from '../../../uses.js';
import type { TextEdit, TextFix } from '../../source.js';
import { addPlaces } from '../edit/places.js';
import { insertion, Layout } from '../layout.js';
import { INDENT, printPlace } from '../print.js';
import { bagAsWritten } from './unfinished.js';

const MOST_LISTINGS = 3;
/** In characters. */
const LONGEST_LIST = 100;

const DECLARED_BY: Record<string, ast.Declaration['$type']> = { role: 'Role', resource: 'Resource', data: 'Datum' };

/** Adds a name to the enum or to each of the roles that `listed` are in, where that is in the file of the use. */
export function listingsOf(name: string, listed: readonly Declared[], { node }: ReferenceUse): TextFix[] {
  const lasts = distinctBy(listed, (it) => it.$container).filter((it) => fileOf(it) === fileOf(node));
  return lasts.slice(0, MOST_LISTINGS).map((last) => ({
    title: `Add ${quote(name)} to ${quote((enclosing(last, 'Role') ?? enclosing(last, 'Datum'))?.name ?? '')}`,
    edits: [insertion(spanOf(last).end, `, ${printName(name)}`)],
  }));
}

/** The ways to declare a name, as its uses suggest them. */
export function declarationsOf(name: string, uses: readonly ReferenceUse[]): TextFix[] {
  const [{ node, property }] = uses;
  const process = enclosing(node, 'Process');
  if (!process || ['of', 'target', 'step'].includes(property)) return [];
  const layout = new Layout(fileOf(node));
  const written = printName(name);
  if (property === 'place') {
    return guessPlaces(name, uses, process).map((place) => ({
      title: `Declare the ${place.kind} ${quote(name)}`,
      edits: declaring(place, process, layout),
    }));
  }
  if (property === 'pool') {
    const { bag } = node as ast.Loan;
    const line = `pool ${written}: ${bag?.$cstNode?.text ?? 1}`;
    const edit = layout.insertFirst(spanOfKeyword(process, '{'), spanOf(process.elements[0]), [line]);
    return [{ title: `Declare ${quote(line)}`, edits: [edit] }];
  }
  if (property === 'calls') {
    const body = process.workflow ? ['task Work'] : ['start i', 'end o', 'task Work { in i  out o }'];
    const lines = [`${kindOf(process)} ${written} {`, ...body.map((line) => INDENT + line), '}'];
    const edit = layout.insertAfter(spanOf(process), ['', ...lines]);
    return [{ title: `Declare the ${kindOf(process)} ${quote(name)}`, edits: [edit] }];
  }
  const before = fileOf(node).elements.slice(0, process.$containerIndex);
  return guessDeclarations(name, uses).map(([keyword, type]) => {
    const line = `${keyword} ${written}${type}`;
    const last =
      before.findLast((element) => element.$type === DECLARED_BY[keyword]) ??
      before.findLast((element) => element.$type !== 'Process');
    return {
      title: `Declare ${quote(line)}`,
      edits: [last ? layout.insertAfter(spanOf(last), [line]) : layout.insertBefore(spanOf(process), [line, ''])],
    };
  });
}

/** In the last list of its kind while that is short, so that a draft's places stand together. */
function declaring(place: Place, process: ast.Process, layout: Layout): TextEdit[] {
  const list = process.elements.findLast((element) => element.$type === 'Places' && element.kind === place.kind);
  if (!list) return addPlaces(layout, process, [place]);
  const [span, written] = [spanOf(list), printPlace(place)];
  const isFull = span.end - span.start + written.length > LONGEST_LIST;
  return [isFull ? layout.insertAfter(span, [`${place.kind} ${written}`]) : insertion(span.end, `, ${written}`)];
}

/** A place that is only taken from may be the start, and one that is only given to an end. */
function guessPlaces(name: string, uses: readonly ReferenceUse[], process: ast.Process): Place[] {
  const arcs = uses.flatMap(({ node }) => (node.$type === 'Arc' ? (node as ast.Arc) : []));
  const isOnlyOn = (side: string): boolean =>
    arcs.filter(({ $container }) => $container.kind === side).length === uses.length;
  const kind = isOnlyOn('in') ? 'start' : isOnlyOn('out') ? 'end' : undefined;
  const declared = placesIn(process).filter(({ $container }) => $container.kind === kind);
  const given = new Set(transitionsIn(process).flatMap((it) => arcsIn(it, 'out').map(({ place }) => place?.$refText)));
  // There is one start, and no call for another end while one is not reached.
  if (!kind || declared.some((place) => kind === 'start' || !given.has(place.name))) return [makePlace(name)];
  const bag = arcs[0].bags.at(0);
  const outer = makePlace(name, kind, bag && { bag: bagAsWritten(bag) });
  return declared.length > 0 ? [makePlace(name), outer] : [outer, makePlace(name)];
}

function guessDeclarations(name: string, uses: readonly ReferenceUse[]): (readonly [keyword: string, type: string])[] {
  if (uses.some(({ property }) => property === 'by')) return [['role', '']];
  const valued = uses.filter(({ node, property }) => property !== 'token' && node.$type !== 'Document');
  if (valued.length === 0 && uses.some(({ node }) => node.$type === 'Document')) return [['data', '']];
  if (valued.length === 0) {
    const keywords = /^\p{Lu}/u.test(name) ? ['role', 'resource', 'data'] : ['data', 'resource', 'role'];
    return keywords.map((keyword) => [keyword, '']);
  }
  const types = new Set([...valued.flatMap(({ node }) => guessType(node) ?? []), 'int', 'bool']);
  const isWritten = valued.some(({ node }) => node.$type === 'Write');
  return [...types].slice(0, 2).map((type) => ['data', `: ${type}${isWritten ? '' : ' = any'}`]);
}

function guessType(node: AstNode): string | undefined {
  if (node.$type === 'Write') return typeOfLiteral((node as ast.Write).value?.operands[0]);
  const expression = node.$type === 'Operand' ? enclosing(node, 'Expression') : undefined;
  if (!expression) return undefined;
  const index = node.$containerIndex ?? 0;
  const beside = [index, index - 1].find((at) => !['and', 'or', undefined].includes(expression.operators[at]));
  if (beside === undefined) return 'bool';
  return typeOfLiteral(expression.operands[beside === index ? index + 1 : beside]) ?? 'int';
}

function typeOfLiteral(operand: ast.Operand | undefined): string | undefined {
  if (operand?.number !== undefined) return /[./]/.test(operand.number) ? 'real' : 'int';
  return operand?.text !== undefined ? 'string' : operand?.truth && 'bool';
}
