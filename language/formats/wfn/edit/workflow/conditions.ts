// Edits for a wrong bound. None drops a condition.
import type { AstNode } from 'langium';
import type * as ast from '../../../../generated/ast.js';
import { OPPOSITE, OTHER_STRICTNESS } from '../../../../net/expression.js';
import { printName, printValue } from '../../../../net/notation.js';
import { stepsIn } from '../../../../steps.js';
import { enclosing, writesIn } from '../../../../tree.js';
import { usesIn } from '../../../../uses.js';
import type { TextFix } from '../../../source.js';
import { termOf, type Binary, type OperatorTree } from '../../model/precedence.js';
import type { Site } from './site.js';

export function binariesIn(term: OperatorTree): Binary[] {
  if (term.kind === 'binary') return [term, ...binariesIn(term.left), ...binariesIn(term.right)];
  return term.kind === 'operand' ? [] : binariesIn(term.operand);
}

export const treeOf = (condition: ast.Expression): OperatorTree => termOf(condition, Infinity);

export function boundsIn(condition: ast.Expression): Binary[] {
  return binariesIn(treeOf(condition)).filter(({ operator }) => operator in OTHER_STRICTNESS);
}

export function namesIn(node: AstNode): string[] {
  return [
    ...new Set(usesIn(node).flatMap(({ property, reference }) => (property === 'value' ? reference.$refText : []))),
  ];
}

/** The condition of the clause, branch or loop that a node is or lies in. */
export function conditionAt(node: AstNode): ast.Expression | undefined {
  let part: AstNode | undefined = node;
  while (part?.$type === 'Operand' || part?.$type === 'Expression') part = part.$container;
  return part && 'condition' in part ? (part.condition as ast.Expression | undefined) : undefined;
}

/** Those that the error and its related locations stand on. A `requires` is the author's claim, and stays. */
export function conditionsAt({ nodes }: Site): ast.Expression[] {
  const conditions = new Set(nodes.flatMap((node) => conditionAt(node) ?? []));
  return [...conditions].filter((condition) => enclosing(condition, 'Contract')?.kind !== 'requires');
}

export function change(site: Site, term: Binary, operator: string, right = site.textOf(term.right.span())): TextFix {
  const [left, oldRight] = [site.textOf(term.left.span()), site.textOf(term.right.span())];
  const edits = [{ ...term.operatorSpan(), text: operator }];
  if (right !== oldRight) edits.push(site.layout.replace(term.right.span(), right));
  return { title: `Change ${left} ${term.operator} ${oldRight} to ${left} ${operator} ${right}`, edits };
}

/** `<` for `<=`, and so on. */
export function strictnessFixes(site: Site, conditions = conditionsAt(site)): TextFix[] {
  return conditions.flatMap(boundsIn).map((bound) => change(site, bound, OTHER_STRICTNESS[bound.operator]));
}

/** `and` between two tests of one datum, such as `kind == a and kind == b`, was often meant as `or`. */
export function conjunctionFixes(site: Site): TextFix[] {
  const leftOf = (term: OperatorTree): string | undefined =>
    term.kind === 'binary' && term.operator in OPPOSITE ? site.textOf(term.left.span()) : undefined;
  return conditionsAt(site)
    .flatMap((condition) => binariesIn(treeOf(condition)))
    .filter(
      ({ operator, left, right }) => operator === 'and' && leftOf(left) !== undefined && leftOf(left) === leftOf(right),
    )
    .map((term) => change(site, term, 'or'));
}

export function meetsAnother(site: Site, bound: Binary, others: readonly Binary[]): boolean {
  const isAlike = (other: Binary): boolean =>
    (['left', 'right'] as const).every((side) => site.textOf(bound[side].span()) === site.textOf(other[side].span()));
  return others.some((other) => OPPOSITE[other.operator] === bound.operator && isAlike(other));
}

/** Whether a step computes it from itself. */
export function isCounter({ work }: Site, name: string): boolean {
  return work
    .flatMap(writesIn)
    .some(({ datum, value }) => datum.$refText === name && value && namesIn(value).includes(name));
}

/** By the zeros at their ends, and then by a last digit of 5. */
export function isRounder(number: string, other: string): boolean {
  const roundness = (text: string): number => {
    const [, digit = '', zeros = ''] = /([1-9])(0*)$/.exec(text) ?? [];
    return 2 * zeros.length + Number(digit === '5');
  };
  return roundness(number) > roundness(other);
}

/** Lets the tests of a counter stop it at the end of its range. */
export function rangeFixes(site: Site): TextFix[] {
  const name = enclosing(site.nodes[0], 'Write')?.datum.$refText;
  const type = site.net.data.find((datum) => datum.name === name)?.type;
  if (name === undefined || type?.kind !== 'int' || !type.range) return [];
  const ends = [type.range.max, type.range.min].map((value) => printValue(value));
  const bounds = [...new Set([...conditionsAt(site), ...stepsIn(site.process).flatMap(testsOf)])]
    .flatMap(boundsIn)
    .filter(({ left }) => site.textOf(left.span()) === printName(name));
  return bounds.flatMap((bound) => {
    const right = site.textOf(bound.right.span());
    const [toMax, toMin] = ends.map((end) => Math.abs(Number(end) - Number(right)));
    const [below, above, end] = toMin < toMax ? ['<=', '>', ends[1]] : ['<', '>=', ends[0]];
    const operator = bound.operator[0] === '<' ? below : above;
    const moved =
      Number.isNaN(toMax) || (operator === bound.operator && end === right) ? [] : [change(site, bound, operator, end)];
    // Where both work they mean the same, and the second changes more.
    return [change(site, bound, OTHER_STRICTNESS[bound.operator]), ...moved.map((fix) => ({ ...fix, cost: 2.5 }))];
  });
}

export function testsOf(step: ast.Step): ast.Expression[] {
  const parts: readonly AstNode[] =
    step.$type === 'If'
      ? step.elses
      : step.$type === 'Choose'
        ? step.branches
        : step.$type === 'Transition'
          ? step.clauses.filter(({ kind }) => kind === 'when')
          : [];
  return [step, ...parts].flatMap((part) => conditionAt(part) ?? []);
}
