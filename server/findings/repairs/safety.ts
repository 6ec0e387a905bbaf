// Whether a repair weakens a control that the author wrote. Such a fix is offered last, and applied only on request.
import type { NetEdit } from '../../../language/net/edit.js';
import { namesActor, type Expr } from '../../../language/net/expression.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Net } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import { sameData } from '../../../language/net/sharing.js';
import { isExact } from '../../../language/net/value.js';
import { sayName, sayTransition } from '../wording.js';
import { taskSkippedBy } from './work-order.js';

const MOVES_WORK: readonly NetEdit['kind'][] = ['add-arc', 'remove-arc', 'redirect-arc', 'add-transition'];

/** What the edits give up, as a clause. Nothing where they are safe. */
export function weakeningBy(net: Net, edits: readonly NetEdit[]): string | undefined {
  for (const edit of edits) {
    const weakening = weakenedClause(net, edit);
    if (weakening) return weakening;
  }
  // Making a join a merge takes several edits, and loses only an order that no run had.
  const moves = edits.filter(({ kind }) => MOVES_WORK.includes(kind));
  const skipped = moves.length === 1 && !net.logic ? taskSkippedBy(net, edits, moves[0]) : undefined;
  return skipped && `a case can then go round ${sayTransition(skipped)}`;
}

function weakenedClause(net: Net, edit: NetEdit): string | undefined {
  const transition = 'transition' in edit ? graphOf(net).transitions.get(edit.transition) : undefined;
  if (!transition) return undefined;
  const step = sayTransition(transition);
  switch (edit.kind) {
    case 'set-condition':
    case 'remove-arc': {
      const old = transition[edit.arc].find(({ place }) => place === edit.place)?.when;
      return weakenedCondition(step, old, 'when' in edit ? edit.when : undefined);
    }
    case 'set-contract':
      return weakenedCondition(step, transition[edit.clause].at(edit.index), edit.condition);
    case 'set-performer':
      return `${step} is then done by ${sayName(edit.by)}`;
    case 'set-write':
    case 'remove-write': {
      const datum = 'write' in edit ? edit.write.datum : edit.datum;
      const value = transition.writes.find((write) => write.datum === datum)?.value;
      return value && `${step} then no longer sets ${sayName(datum)} to ${printExpr(value)}`;
    }
    case 'remove-transition':
      return transition.kind === 'silent' ? undefined : `${step} is then gone`;
    default:
      return undefined;
  }
}

function weakenedCondition(step: string, old: Expr | undefined, changed: Expr | undefined): string | undefined {
  if (!old || (changed && differsInBounds(old, changed))) return undefined;
  return `${step} is then no longer held to ${printExpr(old)}`;
}

/** Whether two conditions bound the same terms from the same sides, and agree in all else. */
function differsInBounds(old: Expr, changed: Expr): boolean {
  if (sameData(old, changed)) return true;
  if (old.kind !== 'binary' || changed.kind !== 'binary') return false;
  if (/^[<>]/.test(old.operator)) {
    return old.operator[0] === changed.operator[0] && sameData(old.left, changed.left) && !namesActor(old);
  }
  const isNumber = (side: Expr): boolean => side.kind === 'literal' && isExact(side.value);
  if (old.operator === '==' && isNumber(old.right))
    return changed.operator === '==' && sameData(old.left, changed.left) && isNumber(changed.right);
  const isJunction = old.operator === changed.operator && (old.operator === 'and' || old.operator === 'or');
  return isJunction && differsInBounds(old.left, changed.left) && differsInBounds(old.right, changed.right);
}
