import jsep from 'jsep';
import type { Comparison } from '../../net/expression.js';
import { printString } from '../../net/notation.js';
import type { Dialect } from './dialects.js';
import { meaningOf, opaque, remainderType } from './functions.js';
import { GROUP, respell, STAND_INS } from './respell.js';
import {
  among,
  between,
  comparison,
  constant,
  isSubject,
  lengthOf,
  minus,
  negation,
  NO_EXPRESSION,
  quotient,
  readNumber,
  TooDeep,
  Unreadable,
  type Term,
} from './terms.js';
import { BOOL } from './typing.js';

type Node = jsep.Expression;

const ORDERS = new Set(['<', '<=', '>', '>=']);
const COMPARISONS = new Set([...ORDERS, '==', '!=']);
const WORDS = new Map<string, string>(Object.entries(STAND_INS).map(([word, sign]) => [sign, word]));
/** Classes whose methods take all their operands as arguments. */
const STATIC = /^(?:KieFunctions|Objects|Math)$/;
/** Dialects in which 1 / 2 is not 0, whatever the types. */
const DIVIDES_EXACTLY = new Set<Dialect | undefined>(['juel', 'xpath', 'feel']);

/** Reads JUEL, JavaScript, Java, Python and XPath, and without a dialect what these and FEEL have in common. */
export function parseScript(
  text: string,
  dialect: Dialect | undefined,
  nesting: number,
): { term: Term; prose: boolean } {
  const { script, texts, prose } = respell(text, dialect);
  return { term: new Converter(texts, dialect, nesting).convert(syntaxOf(script), 0), prose };
}

function syntaxOf(script: string): Node {
  try {
    return jsep(script);
  } catch (error) {
    throw error instanceof RangeError ? error : new Unreadable(NO_EXPRESSION);
  }
}

function isBinary(node: Node, operator?: string): node is jsep.BinaryExpression {
  return node.type === 'BinaryExpression' && (operator === undefined || node.operator === operator);
}

/** What stands between a pair of parentheses. */
function grouped(general: Node): Node[] | undefined {
  const node = general as jsep.CoreExpression;
  return node.type === 'CallExpression' && node.callee.name === GROUP ? node.arguments : undefined;
}

/** The operands and operators of comparisons that follow each other without parentheses. */
function chainOf(node: Node): { operands: Node[]; operators: Comparison[] } {
  if (!isBinary(node) || !COMPARISONS.has(node.operator)) return { operands: [node], operators: [] };
  const [left, right] = [chainOf(node.left), chainOf(node.right)];
  return {
    operands: [...left.operands, ...right.operands],
    operators: [...left.operators, node.operator as Comparison, ...right.operators],
  };
}

type Arithmetic = jsep.BinaryExpression & { readonly operator: '+' | '-' | '*' };

const isArithmetic = (node: Node): node is Arithmetic => ['+', '-', '*'].some((operator) => isBinary(node, operator));

class Converter {
  constructor(
    private readonly texts: readonly string[],
    private readonly dialect: Dialect | undefined,
    private readonly nesting: number,
  ) {}

  convert(general: Node, depth: number): Term {
    if (depth > this.nesting) throw new TooDeep();
    const node = general as jsep.CoreExpression;
    const inner = (part: Node | null): Term => {
      if (!part) throw new Unreadable(NO_EXPRESSION);
      return this.convert(part, depth + 1);
    };
    const group = grouped(node);
    if (group) return group.length === 1 ? this.convert(group[0], depth) : { kind: 'list', parts: group.map(inner) };
    switch (node.type) {
      case 'Literal':
        return node.value === null || typeof node.value === 'boolean' ? constant(node.value) : readNumber(node.raw);
      case 'Identifier':
        return node.name.startsWith('s') ? constant(this.textOf(node)) : { kind: 'name', name: this.textOf(node) };
      case 'ArrayExpression':
        return { kind: 'list', parts: node.elements.map(inner) };
      case 'MemberExpression':
        return this.member(node, inner(node.object), inner(node.property));
      case 'UnaryExpression': {
        if (!node.argument) throw new Unreadable(NO_EXPRESSION);
        const operand = this.convert(node.argument, depth + 1);
        if (node.operator === STAND_INS.empty) return { kind: 'empty', parts: [operand] };
        return node.operator === '!' ? negation(operand) : node.operator === '-' ? minus(operand) : operand;
      }
      case 'ConditionalExpression':
        return { kind: 'if', parts: [inner(node.test), inner(node.consequent), inner(node.alternate)] };
      case 'BinaryExpression':
        return isArithmetic(node) ? this.arithmetic(node, depth) : this.operation(node, inner);
      case 'CallExpression':
        return this.call(node, inner);
    }
    throw new Unreadable(NO_EXPRESSION);
  }

  private textOf(node: Node): string {
    const text = node.type === 'Identifier' ? this.texts[Number(String(node.name).slice(1))] : undefined;
    if (text === undefined) throw new Unreadable(NO_EXPRESSION);
    return text;
  }

  /** The same for texts that differ only in spaces and in their kind of quotation marks. */
  private print(general: Node | null): string {
    const node = general as jsep.CoreExpression | null;
    const list = (nodes: readonly (Node | null)[]): string => nodes.map((item) => this.print(item)).join(', ');
    switch (node?.type) {
      case 'Literal':
        return node.raw;
      case 'Identifier':
        return node.name === GROUP
          ? ''
          : node.name.startsWith('s')
            ? printString(this.textOf(node))
            : this.textOf(node);
      case 'ArrayExpression':
        return `[${list(node.elements)}]`;
      case 'MemberExpression':
        return this.print(node.object) + (node.computed ? `[${list([node.property])}]` : `.${list([node.property])}`);
      case 'CallExpression':
        return `${this.print(node.callee)}(${list(node.arguments)})`;
      case 'UnaryExpression':
        return (node.operator === STAND_INS.empty ? 'empty ' : node.operator) + this.print(node.argument);
      case 'ConditionalExpression':
        return `${this.print(node.test)} ? ${this.print(node.consequent)} : ${this.print(node.alternate)}`;
      case 'BinaryExpression': {
        const left = node.operator === STAND_INS.not ? '' : `${this.print(node.left)} `;
        return `${left}${WORDS.get(node.operator) ?? node.operator} ${this.print(node.right)}`;
      }
    }
    throw new Unreadable(NO_EXPRESSION);
  }

  private member(node: jsep.MemberExpression, owner: Term, field: Term): Term {
    if (!isSubject(owner)) throw new Unreadable(NO_EXPRESSION);
    const name = node.computed ? field.kind === 'literal' && field.value : field.kind === 'name' && field.name;
    if (owner.name === 'Boolean' && (name === 'TRUE' || name === 'FALSE')) return constant(name === 'TRUE');
    if (name === 'length' && this.dialect !== 'feel') {
      return lengthOf(owner, `${owner.name}.length`, owner.kind === 'call' ? owner.reason : undefined);
    }
    if (owner.kind === 'name' && typeof name === 'string') return { kind: 'name', name: `${owner.name}.${name}` };
    const reason = (owner.kind === 'call' && owner.reason) || 'it looks into a collection';
    return opaque(this.print(node), node.computed ? [owner, field] : [owner], reason);
  }

  /** A long sum is as deep as it is long, so a loop follows it and spares the stack. */
  private arithmetic(last: Arithmetic, depth: number): Term {
    const row: Arithmetic[] = [];
    let first: Node = last;
    for (; isArithmetic(first); first = first.left) row.push(first);
    let term = this.convert(first, depth + row.length);
    for (let index = row.length - 1; index >= 0; index--) {
      const { operator, right } = row[index];
      term = { kind: 'arithmetic', operator, parts: [term, this.convert(right, depth + index + 1)] };
    }
    return term;
  }

  private operation(node: jsep.BinaryExpression, inner: (part: Node) => Term): Term {
    const { operator, left, right } = node;
    if (COMPARISONS.has(operator)) return this.comparisons(node, inner);
    switch (operator) {
      case '&&':
      case '||': {
        // A long row of operands is no nesting.
        const operands: Node[] = [];
        let rest: Node = node;
        for (; isBinary(rest, operator); rest = rest.left) operands.push(rest.right);
        return { kind: operator === '&&' ? 'all' : 'any', parts: [rest, ...operands.reverse()].map(inner) };
      }
      case '/':
      case '%': {
        const [dividend, divisor] = [inner(left), inner(right)];
        const product = operator === '/' && DIVIDES_EXACTLY.has(this.dialect) && quotient(dividend, divisor);
        const type = operator === '%' ? remainderType(divisor) : undefined;
        return product || opaque(this.print(node), [dividend, divisor], `it holds "${operator}"`, type);
      }
      case STAND_INS.not:
        if (left.raw === 'null') return negation(inner(right));
        break;
      case STAND_INS.in:
        return this.membership(left, right, inner);
      case STAND_INS.notIn:
        return negation(this.membership(left, right, inner));
      case STAND_INS.upTo:
        if (isBinary(left, STAND_INS.in)) return between(inner(left.left), inner(left.right), inner(right));
    }
    throw new Unreadable(NO_EXPRESSION);
  }

  /** Python reads `a == b == c` as two comparisons, and so does anyone who writes `0 < n < 5` in no language. */
  private comparisons(node: jsep.BinaryExpression, inner: (part: Node) => Term): Term {
    const { operands, operators } = chainOf(node);
    const orders = operators.filter((operator) => ORDERS.has(operator)).length;
    if (operators.length > 1 && (this.dialect === 'python' || (!this.dialect && orders === operators.length))) {
      const terms = operands.map(inner);
      return { kind: 'all', parts: operators.map((operator, at) => comparison(operator, terms[at], terms[at + 1])) };
    }
    if (operators.length > 1 && !this.dialect && orders === 0) {
      throw new Unreadable('languages differ on a chain of comparisons, and the file names none');
    }
    const operator = node.operator as Comparison;
    const call = node.left as jsep.CoreExpression;
    if (node.right.raw === '0' && call.type === 'CallExpression' && call.arguments.length === 1) {
      const callee = call.callee as jsep.CoreExpression;
      if (callee.type === 'MemberExpression' && !callee.computed && this.textOf(callee.property) === 'compareTo') {
        return comparison(operator, inner(callee.object), inner(call.arguments[0]));
      }
    }
    return comparison(operator, inner(node.left), inner(node.right));
  }

  private membership(item: Node, general: Node, inner: (part: Node) => Term): Term {
    const list = general as jsep.CoreExpression;
    const [only, second] = list.type === 'ArrayExpression' ? list.elements : [];
    // Only `[1..5]` holds its bounds. In a longer list a range stands in parentheses, and lacks them.
    if (only && !second && isBinary(only, STAND_INS.upTo))
      return between(inner(item), inner(only.left), inner(only.right));
    const [subject, collection] = [inner(item), inner(list)];
    if (collection.kind === 'list') return among(subject, collection.parts);
    // In Python `("ab")` is a string, in which `in` seeks a part.
    if (collection.kind === 'literal' && grouped(list) && this.dialect !== 'python')
      return among(subject, [collection]);
    return opaque(
      `${this.print(item)} in ${this.print(list)}`,
      [subject, collection],
      'it looks into a collection',
      BOOL,
    );
  }

  private call(node: jsep.CallExpression, inner: (part: Node) => Term): Term {
    const callee = node.callee as jsep.CoreExpression;
    // XPath's `true()`.
    if (callee.type === 'Literal' && node.arguments.length === 0) return inner(callee);
    const text = this.print(node);
    if (callee.type !== 'MemberExpression') return meaningOf(this.textOf(callee), node.arguments.map(inner), text);
    const [receiver, method] = [inner(callee.object), `.${this.textOf(callee.property)}`];
    const operands = node.arguments.map(inner);
    return receiver.kind === 'name' && STATIC.test(receiver.name)
      ? meaningOf(receiver.name + method, operands, text)
      : meaningOf(method, [receiver, ...operands], text);
  }
}
