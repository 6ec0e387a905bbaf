import type * as ast from '../../../../generated/ast.js';
import { OPPOSITE, OTHER_STRICTNESS } from '../../../../net/expression.js';
import { enclosing } from '../../../../tree.js';
import { walk } from '../../../../uses.js';
import type { TextFix } from '../../../source.js';
import type { Binary } from '../../model/precedence.js';
import { boundsIn, change, conditionAt } from '../workflow/conditions.js';
import type { Site } from '../workflow/site.js';

interface Bound {
  readonly term: Binary;
  readonly condition: ast.Expression;
}

/** Moves a bound that decides a case's way to where the rule has it, or changes its strictness. */
export function boundFixes(site: Site, rule: ast.Rule): TextFix[] {
  const sideOf = (term: Binary, side: 'left' | 'right'): string => site.textOf(term[side].span());
  const bounds = decidingConditions(site.process).flatMap((condition) =>
    boundsIn(condition).map((term) => ({ term, condition })),
  );
  const isBlamed = ({ condition }: Bound): boolean =>
    site.nodes.some((node) => enclosing(node, 'Arc')?.when === condition || conditionAt(node) === condition);
  const blamed = bounds.filter(isBlamed);

  // The other ways of a decision move with it, or a gap or an overlap would open.
  const move = ({ term, condition }: Bound, operator: string, right: string): TextFix => {
    const facing = bounds.filter(
      (other) =>
        other.term.operator === OPPOSITE[term.operator] &&
        (['left', 'right'] as const).every((side) => sideOf(other.term, side) === sideOf(term, side)) &&
        areWaysOfOneDecision(condition, other.condition),
    );
    const { title, edits } = change(site, term, operator, right);
    return {
      title: title + (facing.length > 0 ? ', and the other way to match' : ''),
      edits: [...edits, ...facing.flatMap((other) => change(site, other.term, OPPOSITE[operator], right).edits)].sort(
        (a, b) => a.start - b.start,
      ),
    };
  };
  const wanted = [rule, ...rule.events].flatMap(({ condition }) => (condition ? boundsIn(condition) : []));
  const toTheRule = [...new Set([...blamed, ...bounds])].flatMap((bound) =>
    wanted.flatMap((goal) => {
      const operator = goal.operator[0] === bound.term.operator[0] ? goal.operator : OPPOSITE[goal.operator];
      const right = sideOf(goal, 'right');
      const differs = operator !== bound.term.operator || right !== sideOf(bound.term, 'right');
      return differs && sideOf(goal, 'left') === sideOf(bound.term, 'left') ? move(bound, operator, right) : [];
    }),
  );
  const stricter = blamed.map((it) => move(it, OTHER_STRICTNESS[it.term.operator], sideOf(it.term, 'right')));
  return [...toTheRule, ...stricter];
}

/** Rules and contracts are the author's claims, and stay. */
function decidingConditions(process: ast.Process): ast.Expression[] {
  const found: ast.Expression[] = [];
  walk(
    process,
    (node) => {
      if (node.$type !== 'Expression') return !['Rule', 'Contract', 'Writes'].includes(node.$type);
      found.push(node as ast.Expression);
      return false;
    },
    () => undefined,
  );
  return found;
}

function areWaysOfOneDecision(first: ast.Expression, second: ast.Expression): boolean {
  const [a, b] = [first, second].map((condition) => enclosing(condition, 'Arc'));
  if (a && b) return a.place.$refText === b.place.$refText || enclosing(a, 'Transition') === enclosing(b, 'Transition');
  const choice = enclosing(first, 'Choose');
  return choice !== undefined && choice === enclosing(second, 'Choose');
}
