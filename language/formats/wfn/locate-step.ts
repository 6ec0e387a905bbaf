import type { AstNode } from 'langium';
import { documentFlags } from '../../flow/workflow/model.js';
import type * as ast from '../../generated/ast.js';
import { originAt, type Anchor } from '../../net/anchor.js';
import type { Net } from '../../net/net.js';
import { between, documentsIn, spanOf, spanOfKeyword, spanOfReference } from '../../tree.js';
import { usesIn } from '../../uses.js';
import type { Span } from '../source.js';

/** Work by its name, `goto` and `end` whole, and other routing by its keyword. */
export function spanOfStep(step: ast.Step): Span {
  if (step.$type === 'Transition') return spanOf(step, 'name');
  return step.$type === 'Goto' || step.$type === 'End' ? spanOf(step) : spanOfKeyword(step, step.$type.toLowerCase());
}

/** The text of a part of a workflow's net. Nothing where it is written as in a process with places. */
export function locateInWorkflow(net: Net, steps: ReadonlyMap<string, ast.Step>, anchor: Anchor): Span | undefined {
  const transition = 'transition' in anchor ? anchor.transition : undefined;
  const origin = originAt(net, transition === undefined ? anchor : { kind: 'transition', transition });
  const step = origin && steps.get(origin.element.id);
  if (!step) {
    // A step that has no transition of its own goes by its id.
    const meant = anchor.kind === 'transition' && !origin ? steps.get(anchor.transition) : undefined;
    return meant && spanOfStep(meant);
  }
  if (step.$type === 'Transition') return origin.part === 'work' ? inWork(net, step, anchor) : spanOfStep(step);
  const branch = branchOf(step, origin.branch);
  if (step.$type === 'Using' && anchor.kind === 'arc') {
    const loan = step.loans.find(({ pool }) => pool?.$refText === anchor.place);
    if (loan) return spanOf(loan);
  }
  const condition = branch && 'condition' in branch ? branch.condition : undefined;
  if (condition && anchor.kind === 'reads') return useOf(anchor.datum, condition) ?? spanOf(condition);
  if (condition && anchor.kind === 'arc' && anchor.part === 'when') return spanOf(condition);
  if (branch?.$type === 'Else') return spanOfKeyword(branch, branch.condition ? 'if' : 'else');
  return spanOfStep(step);
}

/** What holds the condition of a routing move. */
function branchOf(step: ast.Step, index: number | undefined): ast.Step | ast.Else | ast.Branch | undefined {
  if (step.$type === 'If' && index) return step.elses.at(index - 1);
  return step.$type === 'Choose' && index !== undefined ? step.branches.at(index) : step;
}

function useOf(name: string, node: AstNode): Span | undefined {
  const use = usesIn(node).find(({ property, reference }) => property === 'value' && reference.$refText === name);
  return use && spanOfReference(use.reference);
}

function inWork(net: Net, work: ast.Transition, anchor: Anchor): Span | undefined {
  const items = (...kinds: ast.Documents['kind'][]): ast.Document[] => kinds.flatMap((kind) => documentsIn(work, kind));
  if (anchor.kind === 'reads' || anchor.kind === 'writes') {
    const candidates = anchor.kind === 'reads' ? items('needs', 'takes') : items('gives', 'takes');
    const item = candidates.find(({ datum }) => documentFlags(net).get(datum?.$refText) === anchor.datum);
    return item && spanOf(item);
  }
  if (anchor.kind !== 'arc') return undefined;
  if (originAt(net, { kind: 'place', place: anchor.place })?.part === 'handover') return spanOf(work, 'calls');
  if (anchor.part !== 'when') return spanOfStep(work);
  const guards = work.clauses.flatMap((clause) => (clause.$type === 'Guard' ? clause.condition : []));
  const [first, ...others] = (guards.length > 0 ? guards : items('needs', 'takes').slice(0, 1)).map((it) => spanOf(it));
  return first && between(first, others.at(-1) ?? first);
}
