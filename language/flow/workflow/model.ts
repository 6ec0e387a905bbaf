import { PLAIN, type Bag } from '../../net/bag.js';
import { NONE } from '../../net/collections.js';
import type { Net, Place } from '../../net/net.js';
import { perNet } from '../../net/per-net.js';
import { UniqueNames } from '../../net/unique-names.js';
import type { Block, Handler, Task, Work, WorkflowStep } from '../../net/workflow.js';

// The types stand beside those of the net, since a net carries the workflow that it was lowered from.
export type * from '../../net/workflow.js';

/** Whatever has an id. */
export type StepOrHandler = WorkflowStep | Handler;

export function isWork<Step extends { readonly kind: string }>(step: Step): step is Step & Work {
  return step.kind === 'task' || step.kind === 'subnet' || step.kind === 'on';
}

/** Work that is no `on` event. */
export function isTask(step: StepOrHandler): step is Task {
  return step.kind === 'task' || step.kind === 'subnet';
}

export function makeWork<Kind extends Work['kind']>(
  kind: Kind,
  name: string,
  parts: Partial<Omit<Work, 'kind'>> = {},
): Work & { readonly kind: Kind } {
  const documents = { needs: NONE, takes: NONE, gives: NONE };
  return { kind, id: name, name, ...documents, reads: NONE, writes: NONE, requires: NONE, ensures: NONE, ...parts };
}

/** In the order of the text. Those of a `try` include the blocks of its events. */
export function blocksOf(step: StepOrHandler): readonly Block[] {
  if ('branches' in step) return step.branches.map(({ steps }) => steps);
  if (step.kind === 'try') return [step.steps, ...step.handlers.map(({ steps }) => steps)];
  return 'steps' in step ? [step.steps] : NONE;
}

/** At any depth and in the order of the text, with the `on` events. */
export function stepsIn(block: readonly StepOrHandler[], found: StepOrHandler[] = []): StepOrHandler[] {
  for (const step of block) {
    found.push(step);
    if (step.kind === 'try') stepsIn(step.handlers, stepsIn(step.steps, found));
    else for (const inner of blocksOf(step)) stepsIn(inner, found);
  }
  return found;
}

/** The steps of the workflow that a net was lowered from, by their ids. */
export const stepsById = perNet(
  (net): ReadonlyMap<string, StepOrHandler> =>
    new Map(stepsIn(net.workflow?.steps ?? NONE).map((step) => [step.id, step])),
);

/**
 * The ids of all steps and `on` events of a workflow, given in the order of the text; only work needs its name. Routing
 * is named after the work next to it, so that an edit elsewhere changes no id, and with it no name in the net.
 */
export function stepIds(steps: readonly { readonly kind: StepOrHandler['kind']; readonly name?: string }[]): string[] {
  const names = new UniqueNames();
  const works = steps.map((step) => (isWork(step) ? names.claim(step.name ?? '') : undefined));
  const following = works.slice();
  for (let at = steps.length - 2; at >= 0; at--) following[at] ??= following[at + 1];
  let previous: string | undefined;
  return steps.map(({ kind }, at) => {
    if (works[at] !== undefined) return (previous = works[at]);
    if (kind !== 'goto' && kind !== 'end' && following[at] !== undefined)
      return names.claim(`${kind} ${following[at]}`);
    return names.claim(previous === undefined ? kind : `${kind} after ${previous}`);
  });
}

/** What a loan without a bag borrows. Nothing if the pool holds several types, so that the loan must say which. */
export function defaultLoan({ bag }: Pick<Place, 'bag'>): Bag | undefined {
  return bag.length > 1 ? undefined : [{ token: bag.at(0)?.token ?? PLAIN, count: 1 }];
}

/** By document, the name of the boolean datum that says whether the case has it. */
export const documentFlags = perNet(
  (net: Net): ReadonlyMap<string, string> =>
    new Map(net.data.flatMap(({ name, document }) => (document === undefined ? [] : [[document, name]]))),
);

const flagNames = perNet((net): ReadonlySet<string> => new Set(documentFlags(net).values()));

export function isDocumentFlag(net: Net, datum: string): boolean {
  return flagNames(net).has(datum);
}
