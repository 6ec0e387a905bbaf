import { ONE_TOKEN, sameBag, type Bag } from '../../net/bag.js';
import type { Arc, ArcKind, DataType, Datum, Named, Place, Role, Sync, Transition } from '../../net/net.js';
import { ARC_KINDS } from '../../net/net.js';
import {
  escapeInvisible,
  printBag,
  printBags,
  printExpr,
  printName,
  printString,
  printValue,
  printWrite,
} from '../../net/notation.js';

export const INDENT = '  ';
export const WIDTH = 100;
const MOST_CLAUSES_ON_A_LINE = 3;

export function printTitle({ name, label }: Named): string {
  return label === undefined ? printName(name) : `${printName(name)} ${printString(label)}`;
}

export function printRole(role: Role): string[] {
  const head = `role ${printTitle(role)}`;
  return role.members?.length ? braced(head, role.members.map(printName), '') : [head];
}

export function printDatum(datum: Datum): string[] {
  const { type, initial, given } = datum;
  const head = `data ${printTitle(datum)}`;
  if (!type) return [head];
  const start = initial !== undefined ? ` = ${printValue(initial, type)}` : given ? ' = any' : '';
  if (type.kind === 'enum') return braced(`${head}: enum`, type.literals.map(printName), start);
  return [`${head}: ${printScalar(type)}${start}`];
}

function printScalar(type: DataType): string {
  return type.kind === 'int' && type.range ? `int ${type.range.min.exact}..${type.range.max.exact}` : type.kind;
}

function braced(head: string, items: readonly string[], tail: string): string[] {
  const line = `${head} { ${items.join(', ')} }${tail}`;
  return line.length <= WIDTH
    ? [line]
    : [`${head} {`, ...fill(items).map((row, i, rows) => INDENT + row + (i < rows.length - 1 ? ',' : '')), `}${tail}`];
}

/** Joins items with commas into as few rows as fit the width. */
export function fill(items: readonly string[]): string[] {
  const rows: string[] = [];
  for (const item of items) {
    const last = rows.length - 1;
    if (last >= 0 && rows[last].length + item.length + 12 <= WIDTH) rows[last] += `, ${item}`;
    else rows.push(item);
  }
  return rows;
}

export function printSync({ waitsFor, lets }: Sync): string {
  return `sync(${waitsFor}, ${lets})`;
}

/** Without its keyword. */
export function printPlace(place: Place): string {
  const { kind, bag, capacity, sync } = place;
  const holds = kind === 'place' || sameBag(bag, ONE_TOKEN) ? '' : `: ${printBag(bag)}`;
  const limit = capacity === undefined ? '' : ` capacity ${capacity}`;
  return printTitle(place) + holds + limit + (sync && kind === 'place' ? ` ${printSync(sync)}` : '');
}

/** Whether an arc means these bags when it names none. */
export function areImplied(kind: ArcKind, bags: readonly Bag[]): boolean {
  return kind === 'unless' ? bags.length === 0 : bags.length === 1 && sameBag(bags[0], ONE_TOKEN);
}

export function printArc(kind: ArcKind, { place, bags, when }: Arc): string {
  return (
    printName(place) + (areImplied(kind, bags) ? '' : `: ${printBags(bags)}`) + (when ? ` when ${printExpr(when)}` : '')
  );
}

/** On a line of its own `in` is padded, so that its place stands above that of `out`. */
export function clauseOnItsLine(clause: string): string {
  return clause.replace(/^in /, 'in  ');
}

/** `callee` is the name of the process that it calls. */
export function printTransition(transition: Transition, callee = transition.calls): string[] {
  const { kind, by, optional, approximation } = transition;
  const calls = callee === undefined ? '' : ` calls ${printName(callee)}`;
  const head = `${optional ? 'optional ' : ''}${kind} ${printTitle(transition)}${calls}${by === undefined ? '' : ` by ${printName(by)}`}`;
  const note = approximation === undefined ? [] : [`// Approximated: ${escapeInvisible(approximation).trim()}`];
  const clauses = clausesOf(transition);
  const line = clauses.length === 0 ? `${head} {}` : `${head} { ${clauses.join('  ')} }`;
  if (clauses.length === 0 || (clauses.length <= MOST_CLAUSES_ON_A_LINE && line.length <= WIDTH))
    return [...note, line];
  return [...note, `${head} {`, ...clauses.map((clause) => INDENT + clauseOnItsLine(clause)), '}'];
}

function clausesOf(transition: Transition): string[] {
  const list = (keyword: string, items: readonly string[]): string[] => fill(items).map((row) => `${keyword} ${row}`);
  const [takes, gives, blockers] = ARC_KINDS.map((kind) => {
    const arcs = transition[kind];
    const areBare = arcs.every(({ bags, when }) => !when && areImplied(kind, bags));
    const items = arcs.map((arc) => printArc(kind, arc));
    return areBare ? list(kind, items) : items.map((item) => `${kind} ${item}`);
  });
  return [
    ...takes,
    ...blockers,
    ...list('clears', transition.clears.map(printName)),
    ...gives,
    ...list('reads', transition.reads.map(printName)),
    ...list('writes', transition.writes.map(printWrite)),
    ...transition.requires.map((condition) => `requires ${printExpr(condition)}`),
    ...transition.ensures.map((condition) => `ensures ${printExpr(condition)}`),
  ];
}
