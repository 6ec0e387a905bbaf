import { isWork } from '../../../language/flow/workflow/model.js';
import type { Expr } from '../../../language/net/expression.js';
import type { Net, Transition } from '../../../language/net/net.js';
import { printExpr, printName } from '../../../language/net/notation.js';
import { noteAt } from '../cause.js';
import type { Related } from '../finding.js';
import { say, sayList, sayName, sayTransition } from '../wording.js';
import { outlineOf, type Outline, type OutlineStep } from './outline.js';

/** Work by its label or name, and routing by how it begins: "`if damage > 2500`", "the `choose`". */
export function sayStep(step: OutlineStep): string {
  const { kind, name, conditions, loans } = step;
  if (isWork(step)) return say(step);
  if (kind === 'goto' || kind === 'end') return `\`${kind} ${printName(name)}\``;
  if (kind === 'using') return `\`using ${loans.map(printName).join(', ')}\``;
  const [condition] = conditions;
  if (!condition || kind === 'choose') return `the \`${kind}\``;
  return `\`${kind === 'repeat' ? 'until' : kind} ${printExpr(condition)}\``;
}

/** As `sayTransition`, but a move of a workflow's routing is called by the test that it makes. */
export function sayTransitionIn(net: Net, transition: Transition): string {
  const step = net.workflow && outlineOf(net).stepOf(transition);
  if (!step) return sayTransition(transition);
  const condition = step.conditions[transition.origin?.branch ?? 0];
  return condition && !isWork(step) ? `the test ${printExpr(condition)}` : sayStep(step);
}

export function saySteps(steps: readonly OutlineStep[], conjunction: 'and' | 'or' = 'and'): string {
  return sayList(steps.map(sayStep), conjunction);
}

/** The test that chooses a block, or else the step. */
export function noteDecision(outline: Outline, step: OutlineStep, block: number, message: string): Related {
  const tested = step.conditions[block] ? block : step.kind === 'if' ? step.conditions.findLastIndex(Boolean) : -1;
  return noteAt(tested < 0 ? outline.atStep(step) : outline.atCondition(step, tested), message);
}

export function noteDocument(
  outline: Outline,
  work: OutlineStep,
  verb: 'needs' | 'takes' | 'gives',
  name: string,
): Related {
  return noteAt(outline.atDocument(work, verb, name), `${sayStep(work)} ${verb} ${sayDocument(outline, name)}`);
}

export function sayDocument({ net }: Outline, name: string): string {
  const label = net.data.find((datum) => datum.name === name)?.label;
  return label?.trim() ? say({ name, label }) : `the ${sayName(name)}`;
}

/** The conditions of `if`, `choose` or a loop that a case meets on its way into one block. */
export function testsInto({ kind, conditions }: OutlineStep, block: number): Expr[] {
  return conditions.slice(kind === 'if' ? 0 : block, block + 1).flatMap((condition) => condition ?? []);
}
