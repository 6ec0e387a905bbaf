import { PLAIN, type Bag } from './bag.js';
import { isComparison, type Expr, type Operator } from './expression.js';
import type { DataType, Write } from './net.js';
import { isExact, printExact, type Value } from './value.js';

/** Names that always need back-quotes. This layer cannot load the grammar, so the build compares the two. */
export const RESERVED_WORDS: ReadonlySet<string> = new Set(['true', 'false', 'not', 'actor', 'any']);

const IDENTIFIER = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;

/** Control characters and those that reorder text, which could disguise a name or drive a terminal. */
const INVISIBLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

export function escapeInvisible(text: string): string {
  return text.replace(INVISIBLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function printString(text: string): string {
  return escapeInvisible(JSON.stringify(text));
}

const LONGEST_QUOTE = 80;

/** Text from the file, as a message shows it. */
export function quoted(text: string): string {
  const characters = [...text.slice(0, 2 * LONGEST_QUOTE + 1)];
  return printString(characters.length > LONGEST_QUOTE ? `${characters.slice(0, LONGEST_QUOTE).join('')}…` : text);
}

/** Whether it is written without quotes. */
export function isPlainName(name: string): boolean {
  return IDENTIFIER.test(name) && !RESERVED_WORDS.has(name);
}

export function printName(name: string): string {
  if (isPlainName(name)) return name;
  const body = printString(name).slice(1, -1);
  return `\`${body.replace(/\\.|`/g, (match) => (match === '\\"' ? '"' : match === '`' ? '\\`' : match))}\``;
}

/** The type tells an enum literal from a string. */
export function printValue(value: Value, type?: DataType): string {
  if (isExact(value)) return printExact(value);
  if (typeof value === 'boolean') return String(value);
  return type?.kind === 'enum' ? printName(value) : printString(value);
}

export function printBag(bag: Bag): string {
  const items = bag.map(({ token, count }) =>
    token === PLAIN ? String(count) : count === 1 ? printName(token) : `${count} * ${printName(token)}`,
  );
  return items.join(' & ') || '0';
}

export function printBags(bags: readonly Bag[]): string {
  return bags.map(printBag).join(' | ');
}

/** Levels of precedence, from the loosest. */
export const [OR, AND, NOT, COMPARISON, SUM, PRODUCT, SIGN, ATOM] = [0, 1, 2, 3, 4, 5, 6, 7];

export function precedenceOf(operator: Operator): number {
  return isComparison(operator) ? COMPARISON : { or: OR, and: AND, '+': SUM, '-': SUM, '*': PRODUCT }[operator];
}

/** Parentheses stand only where they are needed. */
export function printExpr(expr: Expr, context = OR): string {
  const within = (precedence: number, text: string): string => (precedence < context ? `(${text})` : text);
  switch (expr.kind) {
    case 'literal':
      return printValue(expr.value);
    case 'symbol':
      return printName(expr.name);
    case 'datum':
      return expr.old ? `old(${printName(expr.name)})` : printName(expr.name);
    case 'actor':
      return expr.of === undefined ? 'actor' : `actor(${printName(expr.of)})`;
    case 'not':
      return within(NOT, `not ${printExpr(expr.operand, ATOM)}`);
    case 'negate':
      return within(SIGN, `-${printExpr(expr.operand, ATOM)}`);
    case 'binary': {
      const precedence = precedenceOf(expr.operator);
      const left = printExpr(expr.left, precedence === COMPARISON ? SUM : precedence);
      return within(precedence, `${left} ${expr.operator} ${printExpr(expr.right, precedence + 1)}`);
    }
  }
}

export function printWrite({ datum, value }: Write): string {
  return value ? `${printName(datum)} = ${printExpr(value)}` : printName(datum);
}
