import Fraction from 'fraction.js';
import jsep from 'jsep';
import { anyOf, binary, datum, literal, partsOf, type Expr, type Operator } from '../../net/expression.js';
import { exact, fraction, isExact } from '../../net/value.js';
import { respell, STAND_INS, Unreadable } from './dialects.js';

export type Parsed =
  /** Every name stands in `expr` as a datum, spelled as in the text (`x'`, `order.total`); no type is checked. */
  | { readonly kind: 'parsed'; readonly expr: Expr; readonly prose: boolean }
  /** `reason` is a clause: `it calls indexOf()`. */
  | { readonly kind: 'unreadable'; readonly reason: string }
  | { readonly kind: 'too-deep' };

class TooDeep extends Error {}

type Node = jsep.Expression;

const ORDERS = new Set<string>(['<', '<=', '>', '>=']);
const COMPARISONS = new Set([...ORDERS, '==', '!=']);
const OPERATORS = new Map<string, Operator>([
  ['&&', 'and'],
  ['||', 'or'],
  ...(['==', '!=', '<', '<=', '>', '>=', '+', '-', '*'] as const).map((sign) => [sign, sign] as const),
]);
const UNBOXING = /^(?:int|long|short|float|double|boolean)Value$/;
const LOOK_UP = /^(?:bpmn\d?:)?(?:getDataObject|getVariable|getVariableData|getProcessProperty)$/;
const NO_EXPRESSION = 'it is no expression';

/** Reads a condition or a value in JavaScript, Java, Python, FEEL, JUEL or XPath, as far as they compare and add. */
export function parseCondition(text: string, nesting: number): Parsed {
  try {
    const { script, texts, prose } = respell(text);
    return { kind: 'parsed', expr: new Converter(texts, nesting).convert(parseScript(script), 0), prose };
  } catch (error) {
    if (error instanceof Unreadable) return { kind: 'unreadable', reason: error.message };
    if (error instanceof TooDeep || error instanceof RangeError) return { kind: 'too-deep' };
    throw error;
  }
}

function parseScript(script: string): Node {
  try {
    return jsep(script);
  } catch (error) {
    throw error instanceof RangeError ? error : new Unreadable(NO_EXPRESSION);
  }
}

function isBinary(node: Node, operator?: string): node is jsep.BinaryExpression {
  return node.type === 'BinaryExpression' && (operator === undefined || node.operator === operator);
}

function readNumber(raw: string): Expr {
  const [digits, exponent = '0'] = raw.toLowerCase().split('e');
  return literal(exact(new Fraction(`0${digits}`).mul(new Fraction(10).pow(Number(exponent)))));
}

/** What is written once and used twice must be small, or nesting would double the size at each level. */
function repeatable(expr: Expr): Expr {
  if (partsOf(expr).length > 7) throw new Unreadable('it is too intricate');
  return expr;
}

class Converter {
  constructor(
    private readonly texts: readonly string[],
    private readonly nesting: number,
  ) {}

  convert(general: Node, depth: number): Expr {
    if (depth > this.nesting) throw new TooDeep();
    const node = general as jsep.CoreExpression;
    switch (node.type) {
      case 'Literal':
        if (node.value === null) break;
        return typeof node.value === 'boolean' ? literal(node.value) : readNumber(node.raw);
      case 'Identifier':
        return node.name.startsWith('s') ? literal(this.textOf(node)) : datum(this.textOf(node));
      case 'MemberExpression': {
        const [owner, field] = [this.convert(node.object, depth + 1), this.convert(node.property, depth + 1)];
        const name = node.computed ? field.kind === 'literal' && field.value : field.kind === 'datum' && field.name;
        if (owner.kind !== 'datum' || typeof name !== 'string') break;
        return owner.name === 'Boolean' ? literal(name === 'TRUE') : datum(`${owner.name}.${name}`);
      }
      case 'UnaryExpression': {
        const operand = this.convert(node.argument, depth + 1);
        if (node.operator !== '-') return node.operator === '!' ? { kind: 'not', operand } : operand;
        const constant = operand.kind === 'literal' && isExact(operand.value) && operand.value;
        return constant ? literal(exact(fraction(constant).neg())) : { kind: 'negate', operand };
      }
      case 'BinaryExpression':
        return this.operation(node, depth + 1);
      case 'CallExpression':
        return this.call(node, depth + 1);
    }
    throw new Unreadable(NO_EXPRESSION);
  }

  private textOf(node: Node): string {
    if (node.type !== 'Identifier') throw new Unreadable(NO_EXPRESSION);
    const text = this.texts.at(Number(String(node.name).slice(1)));
    if (text === undefined) throw new Unreadable(NO_EXPRESSION);
    return text;
  }

  private operation({ operator: sign, left, right }: jsep.BinaryExpression, depth: number): Expr {
    if (sign === STAND_INS.not && left.raw === 'null') return { kind: 'not', operand: this.convert(right, depth) };
    if (sign === STAND_INS.in) return this.membership(left, right, depth);
    if (sign === STAND_INS.notIn) return { kind: 'not', operand: this.membership(left, right, depth) };
    if (sign === STAND_INS.upTo && isBinary(left, STAND_INS.in)) return this.range(left.left, left.right, right, depth);
    const operator = OPERATORS.get(sign);
    if (!operator) throw new Unreadable(NO_EXPRESSION);
    const second = this.convert(right, depth);
    if (ORDERS.has(sign) && isBinary(left) && ORDERS.has(left.operator)) {
      const middle = repeatable(this.convert(left.right, depth));
      return binary('and', this.convert(left, depth), binary(operator, middle, second));
    }
    const compared = COMPARISONS.has(sign) && right.raw === '0' && this.method(left, 'compareTo', depth);
    return compared ? binary(operator, ...compared) : binary(operator, this.convert(left, depth), second);
  }

  private range(subject: Node, min: Node, max: Node, depth: number): Expr {
    const value = repeatable(this.convert(subject, depth));
    return binary('and', binary('>=', value, this.convert(min, depth)), binary('<=', value, this.convert(max, depth)));
  }

  private membership(subject: Node, general: Node, depth: number): Expr {
    const list = general as jsep.CoreExpression;
    const items =
      list.type === 'ArrayExpression' ? list.elements : list.type === 'SequenceExpression' ? list.expressions : [];
    if (items.length === 0) throw new Unreadable('it looks into a collection');
    if (depth + items.length > this.nesting) throw new TooDeep();
    // Only `[1..5]` holds its bounds. In a longer list a range stands in parentheses, and lacks them.
    const [first] = items;
    if (items.length === 1 && first && isBinary(first, STAND_INS.upTo)) {
      return this.range(subject, first.left, first.right, depth);
    }
    const value = repeatable(this.convert(subject, depth));
    return anyOf(
      items.map((item) => {
        if (!item) throw new Unreadable(NO_EXPRESSION);
        return binary('==', value, this.convert(item, depth));
      }),
    );
  }

  /** The receiver and the argument of `receiver.name(argument)`. */
  private method(general: Node, name: string, depth: number): [Expr, Expr] | undefined {
    const node = general as jsep.CoreExpression;
    if (node.type !== 'CallExpression' || node.arguments.length !== 1) return undefined;
    const callee = node.callee as jsep.CoreExpression;
    if (callee.type !== 'MemberExpression' || this.textOf(callee.property) !== name) return undefined;
    return [this.convert(callee.object, depth), this.convert(node.arguments[0], depth)];
  }

  private call(node: jsep.CallExpression, depth: number): Expr {
    const equated = this.method(node, 'equals', depth);
    if (equated) return binary('==', ...equated);
    const callee = node.callee as jsep.CoreExpression;
    // XPath's `true()`.
    if (callee.type === 'Literal' && node.arguments.length === 0) return this.convert(callee, depth);
    const name = this.textOf(callee.type === 'MemberExpression' ? callee.property : callee);
    if (callee.type === 'MemberExpression' && node.arguments.length === 0 && UNBOXING.test(name)) {
      return this.convert(callee.object, depth);
    }
    const key = LOOK_UP.test(name) && node.arguments.length === 1 && this.convert(node.arguments[0], depth);
    if (key && key.kind === 'literal' && typeof key.value === 'string' && key.value) return datum(key.value);
    throw new Unreadable(`it calls ${name}()`);
  }
}
