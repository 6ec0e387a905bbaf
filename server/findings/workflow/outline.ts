// A workflow's steps in one shape, with what lies around each and the parts of the net that it was lowered to.
import { blocksOf, documentFlags, isWork, type StepOrHandler } from '../../../language/flow/workflow/model.js';
import type { Anchor } from '../../../language/net/anchor.js';
import { listsBy, lookUp, NONE, type Lists } from '../../../language/net/collections.js';
import type { Expr } from '../../../language/net/expression.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Net, Transition } from '../../../language/net/net.js';
import { perNet } from '../../../language/net/per-net.js';

export interface OutlineStep {
  readonly id: string;
  readonly kind: StepOrHandler['kind'];
  /** Of work, of the target of a `goto`, or of the outcome of an `end`. */
  readonly name: string;
  readonly label?: string;
  /** Its position in the order of the text, and that of the last step in it. */
  readonly index: number;
  last: number;
  readonly parent?: OutlineStep;
  /** Which block of its parent it stands in. A `try` has its own block, and then one for each event, with that alone. */
  readonly block: number;
  readonly blocks: OutlineStep[][];
  /** That of each block, or the `when` of work. */
  readonly conditions: readonly (Expr | undefined)[];
  readonly needs: readonly string[];
  readonly takes: readonly string[];
  readonly gives: readonly string[];
  /** The pools that it borrows from. */
  readonly loans: readonly string[];
}

/** A step is inside itself. */
export function isInside({ index }: OutlineStep, outer: OutlineStep): boolean {
  return outer.index <= index && index <= outer.last;
}

/** The innermost first. */
export function around({ parent }: OutlineStep): OutlineStep[] {
  return parent ? [parent, ...around(parent)] : [];
}

export function areParallel(first: OutlineStep, second: OutlineStep): boolean {
  const branches = [first, ...around(first)].filter(({ parent }) => parent?.kind === 'parallel');
  return [second, ...around(second)].some(({ parent, block }) =>
    branches.some((other) => other.parent === parent && other.block !== block),
  );
}

/** Whether it begins a branch of a `choose` that has no condition, and so chooses it. */
export function choosesBranch(step: OutlineStep): boolean {
  const { parent, block } = step;
  return parent?.kind === 'choose' && !parent.conditions[block] && parent.blocks[block][0] === step;
}

export class Outline {
  /** In the order of the text. */
  readonly steps: OutlineStep[] = [];
  private readonly byId = new Map<string, OutlineStep>();
  private readonly transitions: Lists<string | undefined, Transition>;

  constructor(readonly net: Net) {
    for (const step of net.workflow?.steps ?? NONE) this.add(step, undefined, 0);
    this.transitions = listsBy(net.transitions, ({ origin }) => origin?.element.id);
  }

  stepOf({ origin }: Transition): OutlineStep | undefined {
    return origin && this.byId.get(origin.element.id);
  }

  workOf(transition: Transition): OutlineStep | undefined {
    return transition.origin?.part === 'work' ? this.stepOf(transition) : undefined;
  }

  workNamed(name: string): OutlineStep | undefined {
    return this.byId.get(name);
  }

  /** Of work. */
  transitionOf(step: OutlineStep): Transition | undefined {
    return isWork(step) ? graphOf(this.net).transitions.get(step.name) : undefined;
  }

  /** That of work, or the one by which a `using` borrows. */
  entryOf(step: OutlineStep): Transition | undefined {
    return this.transitionOf(step) ?? this.transitions.of(step.id).find((each) => this.blockEnteredBy(each) === 0);
  }

  /** The step that a thread in this place stands before, or at the end of a block of. */
  stepAt(place: string): OutlineStep | undefined {
    const { origin } = graphOf(this.net).place(place).place;
    return origin?.part === 'at' || origin?.part === 'block end' ? this.byId.get(origin.element.id) : undefined;
  }

  blockEnteredBy({ origin }: Transition): number | undefined {
    return origin?.part === 'enter' || origin?.part === 'again' ? (origin.branch ?? 0) : undefined;
  }

  giversOf(document: string): OutlineStep[] {
    return this.steps.filter(({ gives }) => gives.includes(document));
  }

  /** The boolean datum that says whether the case has the document. */
  flagOf(document: string): string {
    return lookUp(documentFlags(this.net), document);
  }

  atStep(step: OutlineStep): Anchor {
    const transition = this.transitionOf(step) ?? this.transitions.of(step.id).at(0);
    return transition ? { kind: 'transition', transition: transition.name } : { kind: 'process' };
  }

  atCondition(step: OutlineStep, block: number): Anchor {
    const transition =
      this.transitionOf(step) ?? this.transitions.of(step.id).find((each) => this.blockEnteredBy(each) === block);
    const place = transition?.in.at(0)?.place;
    return transition && place !== undefined
      ? { kind: 'arc', transition: transition.name, arc: 'in', place, part: 'when' }
      : this.atStep(step);
  }

  atDocument({ name }: OutlineStep, verb: 'needs' | 'takes' | 'gives', document: string): Anchor {
    return { kind: verb === 'gives' ? 'writes' : 'reads', transition: name, datum: this.flagOf(document) };
  }

  atLoan(step: OutlineStep, place: string): Anchor {
    const borrower = this.entryOf(step);
    return borrower ? { kind: 'arc', transition: borrower.name, arc: 'in', place } : this.atStep(step);
  }

  private add(written: StepOrHandler, parent: OutlineStep | undefined, block: number): OutlineStep {
    const work = 'needs' in written ? written : undefined;
    const step: OutlineStep = {
      id: written.id,
      kind: written.kind,
      name: 'name' in written ? written.name : 'target' in written ? written.target : '',
      label: work?.label,
      index: this.steps.length,
      last: this.steps.length,
      parent,
      block,
      blocks: [],
      conditions:
        'branches' in written
          ? written.branches.map(({ condition }) => condition)
          : ['condition' in written ? written.condition : work?.when],
      needs: work?.needs ?? NONE,
      takes: work?.takes ?? NONE,
      gives: work?.gives ?? NONE,
      loans: written.kind === 'using' ? written.loans.map(({ pool }) => pool) : NONE,
    };
    this.steps.push(step);
    this.byId.set(step.id, step);
    const blocks: readonly (readonly StepOrHandler[])[] =
      written.kind === 'try' ? [written.steps, ...written.handlers.map((handler) => [handler])] : blocksOf(written);
    blocks.forEach((steps, index) => step.blocks.push(steps.map((inner) => this.add(inner, step, index))));
    step.last = this.steps.length - 1;
    return step;
  }
}

export const outlineOf = perNet((net) => new Outline(net));
