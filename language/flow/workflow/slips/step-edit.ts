// The small edits of a workflow that undo one slip.
import { rewrite, type Expr } from '../../../net/expression.js';
import { isWork, type Block, type Handler, type StepOrHandler, type Work, type Workflow } from '../model.js';

export type DocumentVerb = 'needs' | 'takes' | 'gives';

/** `step` is an id, and `name` the document or datum that the step has afterwards. */
export type StepEdit =
  | { readonly kind: 'with'; readonly name: string; readonly replaces?: string }
  | { readonly kind: DocumentVerb; readonly step: string; readonly name: string; readonly replaces?: string }
  | {
      readonly kind: 'verb';
      readonly step: string;
      readonly name: string;
      readonly from: DocumentVerb;
      readonly to: DocumentVerb;
    }
  | {
      readonly kind: 'writes';
      readonly step: string;
      readonly name: string;
      readonly replaces?: string;
      readonly value?: Expr;
    }
  /** In the condition of one block, or in all expressions of work. */
  | {
      readonly kind: 'reads';
      readonly step: string;
      readonly block: number;
      readonly name: string;
      readonly replaces: string;
    }
  /** An `end` as the last step of a block, or with a target a `goto`. */
  | { readonly kind: 'exit'; readonly step: string; readonly block: number; readonly target?: string }
  | { readonly kind: 'goto'; readonly step: string; readonly target: string };

const listed = (names: readonly string[], name: string, replaces?: string): string[] => [
  ...names.filter((each) => each !== replaces),
  name,
];

export function editedWorkflow(workflow: Workflow, edit: StepEdit): Workflow {
  if (edit.kind === 'with') return { ...workflow, given: listed(workflow.given, edit.name, edit.replaces) };
  const inBlock = (steps: Block): Block => steps.map(inStep);
  const inStep = <Step extends StepOrHandler>(step: Step): Step => {
    if (step.id === edit.step) return { ...step, ...changedParts(step, edit) };
    if ('branches' in step)
      return { ...step, branches: step.branches.map((branch) => ({ ...branch, steps: inBlock(branch.steps) })) };
    if (step.kind === 'try')
      return { ...step, steps: inBlock(step.steps), handlers: step.handlers.map<Handler>(inStep) };
    return 'steps' in step ? { ...step, steps: inBlock(step.steps) } : step;
  };
  return { ...workflow, steps: inBlock(workflow.steps) };
}

function changedParts(step: StepOrHandler, edit: StepEdit): object {
  if (edit.kind === 'goto') return { target: edit.target };
  if (isWork(step) && edit.kind !== 'exit') return changedClauses(step, edit);
  if (edit.kind !== 'exit' && edit.kind !== 'reads') return {};
  const changed = (part: { readonly condition?: Expr; readonly steps: Block }): object => {
    if (edit.kind === 'reads') return { condition: part.condition && renamed(part.condition, edit) };
    const [id, { target }] = [`exit of ${step.id}`, edit];
    return {
      steps: [...part.steps, target === undefined ? { kind: 'end', id, name: id } : { kind: 'goto', id, target }],
    };
  };
  if (!('branches' in step)) return 'steps' in step ? changed(step) : {};
  return { branches: step.branches.map((it, block) => (block === edit.block ? { ...it, ...changed(it) } : it)) };
}

function changedClauses(work: Work, edit: Exclude<StepEdit, { kind: 'exit' | 'goto' }>): Partial<Work> {
  const { name } = edit;
  switch (edit.kind) {
    case 'with':
      return {};
    case 'verb':
      return { [edit.from]: work[edit.from].filter((each) => each !== name), [edit.to]: listed(work[edit.to], name) };
    case 'writes': {
      const old = work.writes.find(({ datum }) => datum === edit.replaces);
      return { writes: [...work.writes.filter((it) => it !== old), { datum: name, value: edit.value ?? old?.value }] };
    }
    case 'reads':
      return {
        when: work.when && renamed(work.when, edit),
        requires: work.requires.map((claim) => renamed(claim, edit)),
        ensures: work.ensures.map((claim) => renamed(claim, edit)),
        writes: work.writes.map(({ datum, value }) => ({ datum, value: value && renamed(value, edit) })),
      };
    default:
      return { [edit.kind]: listed(work[edit.kind], name, edit.replaces) };
  }
}

function renamed(expr: Expr, { name, replaces }: Extract<StepEdit, { kind: 'reads' }>): Expr {
  return rewrite(expr, (part) => (part.kind === 'datum' && part.name === replaces ? { ...part, name } : part));
}
