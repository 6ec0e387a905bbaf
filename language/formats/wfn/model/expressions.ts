import type * as ast from '../../../generated/ast.js';
import { areComparable, expectedOf, includesAll, literalIn, resolveOperand, type Expected } from '../../../meaning.js';
import { binary, isComparison, literal, type Expr } from '../../../net/expression.js';
import { howToRaise } from '../../../net/limits.js';
import { RESERVED_WORDS } from '../../../net/notation.js';
import { symbolsIn } from '../../../scope.js';
import { backQuote } from '../../../syntax/explain.js';
import { quote } from '../../../syntax/quoting.js';
import { spanOf, type Declared } from '../../../tree.js';
import type { TextFix } from '../../source.js';
import { TYPE_NOUNS, isWhole, numberIn } from './declarations.js';
import { DATUM, LITERAL, MEMBER, TASK, VALUE, type Names } from './names.js';
import { DEEPEST, Malformed, termOf, type Binary, type OperatorTree } from './precedence.js';
import type { FileReport } from './report.js';

interface Typed {
  readonly expr: Expr;
  readonly type: keyof typeof TYPE_NOUNS;
  readonly enumeration?: ast.DataType;
}

/** Where an expression stands. */
export interface ExpressionContext {
  /** None for a condition of a workflow's routing. */
  readonly transition?: ast.Transition;
  readonly allowsOld?: boolean;
}

const isNumber = ({ type }: Typed): boolean => type === 'int' || type === 'real';

/** Resolves and type-checks the expressions of one process. An expression has at most one type error. */
export class Expressions {
  constructor(
    private readonly names: Names,
    private readonly report: FileReport,
    private readonly nesting: number,
  ) {}

  condition(node: ast.Expression, context: ExpressionContext): Expr | undefined {
    const term = this.termOf(node);
    return term && this.expect(term, context, 'a condition')?.expr;
  }

  written(node: ast.Expression, datum: ast.Datum, context: ExpressionContext): Expr | undefined {
    const { type } = datum;
    if (!type) return this.report.error('type-error', hasNoValue(datum), spanOf(node));
    const term = this.termOf(node);
    const value = term && this.typed(term, context);
    if (!term || !value) return undefined;
    const fits = value.enumeration
      ? value.expr.kind === 'symbol'
        ? literalIn(type, value.expr.name) !== undefined
        : includesAll(type, value.enumeration)
      : value.type === type.kind || (value.type === 'int' && type.kind === 'real');
    if (fits) return value.expr;
    const what = value.type === type.kind ? 'belongs to another `enum`' : `is ${TYPE_NOUNS[value.type]}`;
    return this.mismatch(`${quote(datum.name)} is ${TYPE_NOUNS[type.kind]}, but ${this.text(term)} ${what}.`, term);
  }

  private termOf(node: ast.Expression): OperatorTree | undefined {
    // Where the file ends after an operator, the syntax error may stand elsewhere.
    if (node.operands.length <= node.operators.length) return this.report.fail();
    const limit = Math.min(this.nesting, DEEPEST);
    try {
      return termOf(node, limit);
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      const { reason, span } = error;
      if (reason === 'too deep') {
        const raise = howToRaise('nesting', limit, DEEPEST);
        return this.report.error('limit-exceeded', `This expression is more than ${limit} levels deep. ${raise}`, span);
      }
      if (reason === 'too long') {
        const message = `This expression chains more than ${DEEPEST} operators. Group them with parentheses.`;
        return this.report.error('limit-exceeded', message, span);
      }
      const message =
        reason === 'inner not'
          ? 'Here `not` and what it denies need parentheses around them.'
          : 'Comparisons do not chain: join two of them with `and`.';
      return this.report.error('syntax', message, span);
    }
  }

  private expect(
    term: OperatorTree,
    context: ExpressionContext,
    needed: 'a condition' | 'a number',
  ): Typed | undefined {
    const typed = this.typed(term, context);
    if (!typed || (needed === 'a number' ? isNumber(typed) : typed.type === 'bool')) return typed;
    return this.mismatch(`${this.text(term)} is ${TYPE_NOUNS[typed.type]}, but ${needed} is needed here.`, term);
  }

  private typed(term: OperatorTree, context: ExpressionContext): Typed | undefined {
    switch (term.kind) {
      case 'operand':
        return this.operand(term.node, term, context);
      case 'not': {
        const operand = this.expect(term.operand, context, 'a condition');
        return operand && { expr: { kind: 'not', operand: operand.expr }, type: 'bool' };
      }
      case 'negate': {
        const digits = term.operand.kind === 'operand' ? term.operand.node.number : undefined;
        if (digits !== undefined) return number(digits, true);
        const operand = this.expect(term.operand, context, 'a number');
        return operand && { expr: { kind: 'negate', operand: operand.expr }, type: operand.type };
      }
      case 'binary':
        return isComparison(term.operator) ? this.comparison(term, context) : this.operation(term, context);
    }
  }

  private operation({ operator, left, right }: Binary, context: ExpressionContext): Typed | undefined {
    const isLogic = operator === 'and' || operator === 'or';
    const check = (side: OperatorTree): Typed | undefined =>
      this.expect(side, context, isLogic ? 'a condition' : 'a number');
    const a = check(left);
    const b = a || isLogic ? check(right) : this.typed(right, context);
    return a && b && { expr: binary(operator, a.expr, b.expr), type: a.type === b.type ? a.type : 'real' };
  }

  private comparison(term: Binary, context: ExpressionContext): Typed | undefined {
    const { operator, left, right } = term;
    const [a, b] = [this.typed(left, context), this.typed(right, context)];
    if (!a || !b) return undefined;
    if (!areAlike(a, b)) {
      const other = a.type === b.type ? 'belongs to another' : `is ${TYPE_NOUNS[b.type]}`;
      const sides = `${this.text(left)} is ${TYPE_NOUNS[a.type]} and ${this.text(right)} ${other}`;
      return this.mismatch(`${sides}, so they cannot be compared.`, term, [left, right]);
    }
    if (operator !== '==' && operator !== '!=' && !isNumber(a) && a.type !== 'string') {
      const message = `${this.text(left)} is ${TYPE_NOUNS[a.type]}, which has no order: use \`==\` or \`!=\`.`;
      return this.mismatch(message, term);
    }
    return { expr: binary(operator, a.expr, b.expr), type: 'bool' };
  }

  private operand(node: ast.Operand, term: OperatorTree, context: ExpressionContext): Typed | undefined {
    if (node.number !== undefined) return number(node.number, false);
    if (node.text !== undefined) return { expr: literal(node.text), type: 'string' };
    if (node.truth !== undefined) return { expr: literal(node.truth === 'true'), type: 'bool' };
    if (!node.value) return this.actor(node, term, context);
    const { scope } = this.names;
    const use = { node, property: 'value', reference: node.value };
    const found = resolveOperand(node, scope);
    const expected = found || node.old ? undefined : expectedOf(node, scope);
    const wanted = node.old ? DATUM : expected === 'actor' ? MEMBER : expected ? LITERAL : VALUE;
    const target = this.names.check<ast.Valued>(found, wanted, use, expected && this.symbolsFor(expected));
    if (!target) return undefined;
    const { name } = target;
    if (target.$type === 'Member') return { expr: { kind: 'symbol', name }, type: 'actor' };
    if (target.$type === 'EnumLiteral') {
      return { expr: { kind: 'symbol', name }, type: 'enum', enumeration: target.$container };
    }
    if (!target.type) return this.mismatch(hasNoValue(target), term);
    if (node.old && !context.allowsOld) return this.mismatch('`old` has a meaning only in `ensures`.', term);
    const expr: Expr = node.old ? { kind: 'datum', name, old: true } : { kind: 'datum', name };
    return { expr, type: target.type.kind, ...(target.type.kind === 'enum' && { enumeration: target.type }) };
  }

  private actor(node: ast.Operand, term: OperatorTree, { transition }: ExpressionContext): Typed | undefined {
    const reference = node.of;
    const task = reference
      ? this.names.check(this.names.scope.nodes.get(reference.$refText), TASK, { node, property: 'of', reference })
      : transition;
    if (!task && !reference) {
      return this.mismatch(
        'Only a task has an `actor`. Here name the task that is meant, as in `actor(Approve)`.',
        term,
      );
    }
    if (!task) return undefined;
    if (!task.by && this.report.hasSyntaxError(task)) return this.report.fail();
    if (!task.by) return this.mismatch(`${quote(task.name)} has no \`by\`, so it has no actor.`, term);
    return { expr: reference ? { kind: 'actor', of: task.name } : { kind: 'actor' }, type: 'actor' };
  }

  private symbolsFor(expected: NonNullable<Expected>): Declared[] {
    if (expected !== 'actor') return expected.literals;
    return [...this.names.scope.declarations.values()].filter(({ $type }) => $type === 'Role').flatMap(symbolsIn);
  }

  private mismatch(message: string, term: OperatorTree, parts = [term]): undefined {
    const { declarations } = this.names.scope;
    const candidates = (): TextFix[] =>
      parts.flatMap((part) => {
        const word = this.source(part);
        const isDeclared = declarations.has(word) || this.names.scope.symbols().has(word);
        return RESERVED_WORDS.has(word) && isDeclared ? [backQuote(word, part.span())] : [];
      });
    return this.report.error('type-error', message, term.span(), { candidates });
  }

  private source(term: OperatorTree): string {
    const { start, end } = term.span();
    return this.report.syntax.text.slice(start, end);
  }

  private text(term: OperatorTree): string {
    return quote(this.source(term).replace(/\s+/g, ' '));
  }
}

function number(digits: string, negative: boolean): Typed {
  const value = numberIn(digits, negative);
  return { expr: literal(value), type: isWhole(value) ? 'int' : 'real' };
}

function areAlike(a: Typed, b: Typed): boolean {
  if (!a.enumeration || !b.enumeration) return a.type === b.type || (isNumber(a) && isNumber(b));
  if (a.expr.kind === 'symbol') return b.expr.kind === 'symbol' || literalIn(b.enumeration, a.expr.name) !== undefined;
  if (b.expr.kind === 'symbol') return literalIn(a.enumeration, b.expr.name) !== undefined;
  return areComparable(a.enumeration, b.enumeration);
}

function hasNoValue({ name }: ast.Datum): string {
  return `${quote(name)} is declared without a type, so it has no value.`;
}
