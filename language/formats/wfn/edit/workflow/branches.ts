// Edits for a decision that lacks a branch, or that has two for one literal.
import type * as ast from '../../../../generated/ast.js';
import { OPPOSITE } from '../../../../net/expression.js';
import { printName } from '../../../../net/notation.js';
import { capitalised, shareAWord } from '../../../../net/words.js';
import { spanOf, spanOfReference, transitionsIn } from '../../../../tree.js';
import { usesIn } from '../../../../uses.js';
import type { TextFix } from '../../../source.js';
import { insertion } from '../../layout.js';
import type { OperatorTree } from '../../model/precedence.js';
import { binariesIn, boundsIn, conditionsAt, meetsAnother, namesIn, treeOf } from './conditions.js';
import { stepAt, type Site } from './site.js';

/** In the points of `flow/workflow/slips`. */
const FORGOTTEN_BRANCH = 2.5;
/** More, for one that ends the case. */
const ENDS_THE_CASE = 0.9;
const WRONG_LITERAL = { inOrder: 0.7, skipping: 1.3, outOfOrder: 1.5, namedInBranch: 1.4 };

/**
 * A literal that two branches test gives way to one that none does. People mostly test them in their declared order or
 * its reverse, and often name the work or the outcome of a branch after its literal.
 */
export function literalFixes(site: Site): TextFix[] {
  const step = conditionsAt(site).map(stepAt).at(0);
  const branches = step?.$type === 'If' ? [step, ...step.elses] : step?.$type === 'Choose' ? step.branches : [];
  const conditions = branches.flatMap(({ condition }) => condition ?? []);
  const names = conditions.flatMap(namesIn);
  return site.net.data.flatMap(({ name, type }) => {
    if (type?.kind !== 'enum' || !names.includes(name)) return [];
    const uses = branches
      .flatMap(({ condition, body }) => (condition ? usesIn(condition).map((use) => ({ ...use, body })) : []))
      .filter(({ reference }) => type.literals.includes(reference.$refText));
    const tested = uses.map(({ reference }) => reference.$refText);
    return uses.flatMap(({ reference, body }, index) => {
      if (tested.filter((each) => each === tested[index]).length < 2) return [];
      return type.literals
        .filter((literal) => !tested.includes(literal))
        .map((literal) => {
          const order = tested.with(index, literal).map((each) => type.literals.indexOf(each));
          const named = Number(isNamedIn(body, literal)) - Number(isNamedIn(body, tested[index]));
          const cost = costOfOrder(order) - WRONG_LITERAL.namedInBranch * named;
          const [old, text] = [tested[index], literal].map(printName);
          const which = tested.indexOf(tested[index]) === index ? 'first' : 'later';
          return {
            title: `Change the ${which} ${old} to ${text}`,
            edits: [{ ...spanOfReference(reference), text }],
            cost,
          };
        });
    });
  });
}

function costOfOrder(ranks: readonly number[]): number {
  const steps = ranks.slice(1).map((rank, index) => rank - ranks[index]);
  if (steps.every((step) => step === 1) || (steps.length > 1 && steps.every((step) => step === -1)))
    return WRONG_LITERAL.inOrder;
  return steps.every((step) => step > 0) ? WRONG_LITERAL.skipping : WRONG_LITERAL.outOfOrder;
}

function isNamedIn(block: ast.Block, literal: string): boolean {
  const ends = block.elements.filter((step) => step.$type === 'End');
  return [...transitionsIn(block), ...ends].some((step) => shareAWord(step, { name: literal }));
}

/**
 * A branch for all that the others leave open. It has a task to rename, so that no case passes unhandled. Only the author
 * knows what it has to do, and whether the case goes on after it.
 */
export function missingBranch(site: Site): TextFix[] {
  const { step, layout } = site;
  if (step?.$type !== 'Choose') return [];
  const conditions = step.branches.flatMap(({ condition }) => condition ?? []);
  if (conditions.length < step.branches.length && step.branches.length > 1) return [];
  const { when, name } = otherLiterals(site, conditions) ?? {
    when: otherNumbers(site, conditions) ?? noneOf(site, conditions),
    name: 'other',
  };
  const { body } = step.branches[step.branches.length - 1];
  const roles = new Set(step.branches.map((branch) => transitionsIn(branch.body).at(0)?.by?.$refText));
  const [role] = roles.size === 1 ? roles : [];
  const task = `task ${printName(site.freshName(`Handle${capitalised(name)}`))}${role ? ` by ${printName(role)}` : ''}`;
  const { end } = spanOf(body);
  const indent = layout.indentAt(end - 1);
  const hasOwnLine = layout.text.slice(layout.lineStart(end), end).trimStart().startsWith('or ');
  const branchOf = (title: string, ...steps: string[]): TextFix => {
    const block = layout.beginsLine(end - 1)
      ? ['{', ...steps.map((line) => layout.indented(indent + line)), `${indent}}`].join(layout.newline)
      : `{ ${steps.join('  ')} }`;
    const edit = insertion(
      end,
      `${hasOwnLine ? layout.newline + indent : ' '}or ${when ? `when ${when} ` : ''}${block}`,
    );
    return { title, edits: [edit], cost: FORGOTTEN_BRANCH, isUncertain: true };
  };
  const title = when ? `Add a branch for ${when}` : 'Add a second branch';
  return [
    branchOf(title, task),
    {
      ...branchOf(`${title} that ends the case`, task, `end ${printName(site.freshName(name))}`),
      cost: FORGOTTEN_BRANCH + ENDS_THE_CASE,
    },
  ];
}

/** Where all branches only ask which literal one enum has. */
function otherLiterals(site: Site, conditions: readonly ast.Expression[]): { when: string; name: string } | undefined {
  const names = conditions.flatMap(namesIn);
  const data = site.net.data.filter(({ name }) => names.includes(name));
  const isPlain = conditions.every(
    (condition) =>
      binariesIn(treeOf(condition)).every(({ operator }) => operator === '==' || operator === 'or') &&
      condition.operands.every(({ prefixes }) => prefixes.length === 0),
  );
  const type = data.length === 1 && isPlain ? data[0].type : undefined;
  const others = type?.kind === 'enum' ? type.literals.filter((literal) => !names.includes(literal)) : [];
  const when = others.map((literal) => `${printName(data[0].name)} == ${printName(literal)}`).join(' or ');
  return others.length > 0 ? { when, name: others.length === 1 ? others[0] : 'other' } : undefined;
}

/** Where each branch is one stretch of the same number, and one stretch is left. */
function otherNumbers(site: Site, conditions: readonly ast.Expression[]): string | undefined {
  const textOf = (term: OperatorTree): string => site.textOf(term.span());
  const bounds = conditions.flatMap(boundsIn);
  const isPlain = (condition: ast.Expression): boolean =>
    condition.operands.length === 2 * boundsIn(condition).length &&
    !condition.operators.includes('or') &&
    condition.operands.every(({ prefixes }) => prefixes.length === 0);
  const isOfOneDatum = bounds.every(
    ({ left, right }) => textOf(left) === textOf(bounds[0].left) && !Number.isNaN(Number(textOf(right))),
  );
  if (!conditions.every(isPlain) || !isOfOneDatum) return undefined;
  const open = bounds.filter((bound) => !meetsAnother(site, bound, bounds));
  const [upper, lower] = ['<', '>'].map((side) => open.filter(({ operator }) => operator[0] === side));
  if (upper.length > 1 || lower.length > 1 || open.length === 0) return undefined;
  const ends = [...upper, ...lower];
  if (ends.length === 2) {
    const [from, to] = ends.map(({ right }) => Number(textOf(right)));
    if (from >= to) return from === to ? `${textOf(ends[0].left)} == ${textOf(ends[0].right)}` : undefined;
  }
  return ends
    .map(({ left, operator, right }) => `${textOf(left)} ${OPPOSITE[operator]} ${textOf(right)}`)
    .join(' and ');
}

function noneOf(site: Site, conditions: readonly ast.Expression[]): string {
  const text = (term: OperatorTree): string => site.textOf(term.span());
  const negated = conditions.map(treeOf).map((term) => {
    if (term.kind === 'not') return text(term.operand);
    if (term.kind !== 'binary') return `not ${text(term)}`;
    const opposite = OPPOSITE[term.operator] as string | undefined;
    return opposite ? `${text(term.left)} ${opposite} ${text(term.right)}` : `not (${text(term)})`;
  });
  return negated.join(' and ');
}
