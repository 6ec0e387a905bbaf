import type * as ast from '../../../generated/ast.js';
import type { Operator } from '../../../net/expression.js';
import { COMPARISON, NOT, OR, precedenceOf, SIGN } from '../../../net/notation.js';
import { between, spanOf } from '../../../tree.js';
import type { Span } from '../../source.js';

type Operands = { readonly left: OperatorTree; readonly right: OperatorTree };

/** An expression as a tree, with names not yet resolved. */
export type OperatorTree = { readonly depth: number; span(): Span } & (
  | { readonly kind: 'operand'; readonly node: ast.Operand }
  | { readonly kind: 'not' | 'negate'; readonly operand: OperatorTree }
  | ({ readonly kind: 'binary'; readonly operator: Operator; operatorSpan(): Span } & Operands)
);

export type Binary = Extract<OperatorTree, { kind: 'binary' }>;

/** Why an expression has no tree. */
export class Malformed extends Error {
  constructor(
    readonly reason: 'too deep' | 'too long' | 'chained comparison' | 'inner not',
    readonly span: Span,
  ) {
    super(reason);
  }
}

/** A ceiling on the nesting limit, so that recursive walks of a tree do not overflow the stack. */
export const DEEPEST = 1000;

/** Throws Malformed. `limit` is on parentheses and prefixes: users do not see a chain of `or` as nesting. */
export function termOf(expression: ast.Expression, limit: number, enclosed = 0, prefixed = 0): OperatorTree {
  const { operands, operators } = expression;
  let index = 0;
  let prefix = 0;
  let open = prefixed;

  const within = (depth: number): number => {
    if (depth > limit) throw new Malformed('too deep', spanOf(expression));
    return depth;
  };

  const above = ({ depth }: OperatorTree): number => {
    if (depth >= DEEPEST) throw new Malformed('too long', spanOf(expression));
    return depth + 1;
  };

  const unary = (level: number): OperatorTree => {
    const node = operands[index];
    const { prefixes, inner } = node;
    if (prefix === prefixes.length) {
      prefix = 0;
      if (!inner) return { kind: 'operand', node, depth: 0, span: () => spanOfPrimary(node) };
      return { ...termOf(inner, limit, within(enclosed + 1), open), span: () => spanOfPrimary(node) };
    }
    const at = prefix++;
    within(++open);
    const operatorSpan = (): Span => spanOf(node, 'prefixes', at);
    const kind = prefixes[at] === 'not' ? 'not' : 'negate';
    if (kind === 'not' && level > NOT) throw new Malformed('inner not', operatorSpan());
    const operand = kind === 'not' ? climb(NOT) : unary(SIGN);
    open--;
    return { kind, operand, depth: above(operand), span: () => between(operatorSpan(), operand.span()) };
  };

  const climb = (level: number): OperatorTree => {
    let term = unary(level);
    for (let compared = false; index < operators.length;) {
      const operator = operators[index];
      const own = precedenceOf(operator);
      if (own < level) break;
      if (own === COMPARISON && compared)
        throw new Malformed('chained comparison', spanOf(expression, 'operators', index));
      compared = own === COMPARISON;
      const at = index++;
      const operatorSpan = (): Span => spanOf(expression, 'operators', at);
      const [left, right] = [term, climb(own + 1)];
      const depth = Math.max(above(left), above(right));
      const span = (): Span => between(left.span(), right.span());
      term = { kind: 'binary', operator, left, right, depth, operatorSpan, span };
    }
    return term;
  };

  return climb(OR);
}

/** An operand without its prefixes. */
function spanOfPrimary(node: ast.Operand): Span {
  const { start, end } = spanOf(node);
  const parts = node.$cstNode && 'content' in node.$cstNode ? (node.$cstNode.content as { offset: number }[]) : [];
  return { start: parts[node.prefixes.length]?.offset ?? start, end };
}
