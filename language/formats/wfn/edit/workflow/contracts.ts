// Edits for a `requires` that a case can break.
import type * as ast from '../../../../generated/ast.js';
import { OPPOSITE } from '../../../../net/expression.js';
import { printName } from '../../../../net/notation.js';
import { enclosing, spanOf, writesIn } from '../../../../tree.js';
import type { TextFix } from '../../../source.js';
import { addToClause } from './clauses.js';
import { boundsIn, change, conditionAt, isRounder, namesIn } from './conditions.js';
import { contains, type Site } from './site.js';

/** In the points of `flow/workflow/slips`. */
const BY_ONE = { toRound: 0.9, fromRound: 2.5 };

const writes = (work: ast.Transition, name: string): boolean =>
  writesIn(work).some(({ datum }) => datum.$refText === name);

function testedAt({ net }: Site, condition: ast.Expression | undefined): string[] {
  return condition ? namesIn(condition).filter((name) => net.data.some((datum) => datum.name === name)) : [];
}

/** Lets the step that chooses a value ensure what a later one requires of it. */
export function contractFixes(site: Site): TextFix[] {
  const clause = enclosing(site.nodes[0], 'Contract');
  if (clause?.kind !== 'requires') return [];
  const required = site.textOf(spanOf(clause.condition));
  const names = testedAt(site, clause.condition);
  const writer = site.done.find((each) => names.some((name) => writes(each, name)));
  if (writer?.kind !== 'task' || /\bactor\b/.test(required)) return [];
  const related = writer.clauses.find(
    (each) => each.$type === 'Contract' && each.kind === 'ensures' && site.nodes.some((node) => contains(each, node)),
  );
  const title = `Let ${printName(writer.name)} ensure ${required}`;
  const givesUp = `it is then assumed, and no longer checked, that ${required}`;
  const added = { title, edits: [addToClause(site.layout, writer, 'ensures', required)], givesUp };
  if (related?.$type !== 'Contract') return [added];
  const [old, span] = [related.condition, spanOf(related.condition)];
  const isSameTest = old.operators.length === 1 && old.operators[0][0] === clause.condition.operators[0]?.[0];
  return [isSameTest ? { title, edits: [site.layout.replace(span, required)] } : added];
}

/** Moves a bound of the claim to that of a test on the way. To let in one more value only closes the gap at the bound. */
export function requirementFixes(site: Site): TextFix[] {
  const clause = enclosing(site.nodes[0], 'Contract');
  if (clause?.kind !== 'requires') return [];
  const tests = site.nodes
    .slice(1)
    .flatMap((node) => conditionAt(node) ?? [])
    .flatMap(boundsIn);
  const givesUp = `${printName(clause.$container.name)} then no longer requires ${site.textOf(spanOf(clause.condition))}`;
  return boundsIn(clause.condition).flatMap((bound) => {
    const [tested, old] = [bound.left, bound.right].map((side) => site.textOf(side.span()));
    const isWhole = site.net.data.some(({ name, type }) => printName(name) === tested && type?.kind === 'int');
    return tests
      .filter(({ left }) => site.textOf(left.span()) === tested)
      .map((test) => {
        // A test that faces the other way turns cases away before they get here.
        const operator = test.operator[0] === bound.operator[0] ? test.operator : OPPOSITE[test.operator];
        const number = site.textOf(test.right.span());
        const fix = change(site, bound, operator, number);
        if (number === old) return fix;
        const isByOne = isWhole && operator === bound.operator && Math.abs(Number(number) - Number(old)) === 1;
        if (!isByOne) return { ...fix, givesUp };
        return { ...fix, cost: isRounder(old, number) ? BY_ONE.fromRound : BY_ONE.toRound };
      });
  });
}
