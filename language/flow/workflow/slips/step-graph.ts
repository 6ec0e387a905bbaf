// Which steps of a workflow can come just before which, whatever their conditions say. Only a `while` that
// tests nothing but first values is known to begin.
import { NONE } from '../../../net/collections.js';
import { dataIn, holds, namesActor, type Expr } from '../../../net/expression.js';
import type { Datum } from '../../../net/net.js';
import { isWork, type Block, type StepOrHandler, type Work, type Workflow } from '../model.js';

/** One block of a step. That of an event is its block 0. */
export interface BlockOf {
  readonly step: StepOrHandler;
  readonly block: number;
}

export interface StepNode {
  /** None at the start, the finish, the head of a `repeat`, the exit of a `while` that always begins, and the join of a `parallel`. */
  readonly step?: StepOrHandler;
  readonly work?: Work;
  /** How much work stands before it in the text. */
  readonly position: number;
  /** The outermost first. */
  readonly around: readonly BlockOf[];
  readonly before: StepNode[];
  /** The data that it tests or computes with. */
  readonly reads: readonly string[];
  /** Of a join: the nodes of each branch. */
  branches?: readonly (readonly StepNode[])[];
}

/** Those of routing by its blocks, and all that work has. */
export function expressionsIn(step: StepOrHandler): (Expr | undefined)[] {
  if (isWork(step)) return [step.when, ...step.requires, ...step.ensures, ...step.writes.map(({ value }) => value)];
  if ('branches' in step) return step.branches.map(({ condition }) => condition);
  return 'condition' in step ? [step.condition] : NONE;
}

export function isIn({ around }: StepNode, { step, block }: BlockOf): boolean {
  return around.some((outer) => outer.step === step && outer.block === block);
}

/** The step in two of whose blocks they stand. */
export function stepBetween(first: StepNode, second: StepNode): StepOrHandler | undefined {
  const apart = ({ step, block }: BlockOf, depth: number): boolean =>
    second.around.at(depth)?.step === step && second.around[depth].block !== block;
  return first.around.find(apart)?.step;
}

/** Whether they stand in two branches of one decision. */
export function areAlternatives(first: StepNode, second: StepNode): boolean {
  const kind = stepBetween(first, second)?.kind;
  return kind === 'if' || kind === 'choose';
}

export class StepGraph {
  /** In the order of the text, but a `repeat` comes after its block. */
  readonly nodes: StepNode[] = [];
  readonly start: StepNode;
  /** Behind the last step. */
  readonly finish: StepNode;
  /** The tests of the loops that no case enters. */
  readonly neverEntered: StepNode[] = [];
  private readonly byId = new Map<string, StepNode>();
  private position = 0;

  constructor(
    readonly workflow: Workflow,
    private readonly data: readonly Datum[],
  ) {
    this.start = this.add(undefined, NONE, NONE);
    this.finish = this.add(undefined, this.block(workflow.steps, [this.start], NONE), NONE);
    for (const node of this.nodes) if (node.step?.kind === 'goto') this.nodeOf(node.step.target)?.before.push(node);
  }

  nodeOf(id: string): StepNode | undefined {
    return this.byId.get(id);
  }

  /** Of the test of a loop, or a decision with a `goto` that leads back: the nodes of one round. */
  roundOf(test: StepNode): StepNode[] | undefined {
    const { step, position } = test;
    if (step?.kind === 'while' || step?.kind === 'repeat')
      return this.nodes.filter((node) => isIn(node, { step, block: 0 }));
    const rounds = this.nodes.flatMap((jump) => {
      const target = jump.step?.kind === 'goto' && jump.around.at(-1)?.step === step && this.nodeOf(jump.step.target);
      if (
        !target ||
        target.position > jump.position ||
        (target.position >= position && !isIn(target, jump.around[jump.around.length - 1]))
      )
        return [];
      const isOnTheWay = (node: StepNode): boolean => node.position < jump.position && !stepBetween(node, jump);
      return [this.nodes.filter((node) => node.position >= target.position && isOnTheWay(node))];
    });
    return rounds.length > 0 ? rounds.flat() : undefined;
  }

  private add(step: StepOrHandler | undefined, before: readonly StepNode[], around: readonly BlockOf[]): StepNode {
    const work = step && isWork(step) ? step : undefined;
    // An `ensures` speaks of the values that the step leaves.
    const isOfResult = (expr: Expr, name: string): boolean =>
      work !== undefined && work.ensures.includes(expr) && work.writes.some(({ datum }) => datum === name);
    const tested = (step ? expressionsIn(step) : NONE).flatMap((expr) =>
      expr ? dataIn(expr).filter((name) => !isOfResult(expr, name)) : NONE,
    );
    const reads = [...new Set([...tested, ...(work?.reads ?? NONE)])];
    const node = { step, work, position: work ? this.position++ : this.position, around, before: [...before], reads };
    this.nodes.push(node);
    if (step) this.byId.set(step.id, node);
    return node;
  }

  /** Nothing where a datum of it has no first value, or a step so far may have changed one. */
  private holdsAtFirst(condition: Expr): boolean | undefined {
    const firstValues = new Map(
      dataIn(condition).map((name) => [name, this.data.find((it) => it.name === name)?.initial]),
    );
    const isChanged = this.nodes.some(
      ({ work }) => work?.kind === 'subnet' || work?.writes.some(({ datum }) => firstValues.has(datum)),
    );
    if (isChanged || namesActor(condition) || [...firstValues.values()].includes(undefined)) return undefined;
    return holds(condition, { value: (name) => firstValues.get(name) ?? false, actor: () => undefined });
  }

  /** Gives the nodes by which a case leaves the block. */
  private block(steps: Block, before: readonly StepNode[], around: readonly BlockOf[]): readonly StepNode[] {
    return steps.reduce((last, step) => this.step(step, last, around), before);
  }

  private step(step: StepOrHandler, before: readonly StepNode[], around: readonly BlockOf[]): readonly StepNode[] {
    const node = this.add(step.kind === 'repeat' ? undefined : step, before, around);
    const through = (steps: Block, block = 0): readonly StepNode[] =>
      this.block(steps, [node], [...around, { step, block }]);
    const first = this.nodes.length;
    switch (step.kind) {
      case 'task':
      case 'subnet':
        return [node];
      case 'on':
      case 'using':
        return through(step.steps);
      case 'if':
      case 'choose': {
        const mayPass = step.kind === 'if' && step.branches.every(({ condition }) => condition);
        return [...step.branches.flatMap(({ steps }, block) => through(steps, block)), ...(mayPass ? [node] : NONE)];
      }
      case 'parallel': {
        const lasts = step.branches.flatMap(({ steps }, block) => through(steps, block));
        const inner = this.nodes.slice(first);
        const join = this.add(undefined, lasts, around);
        join.branches = step.branches.map((_, block) => inner.filter((each) => isIn(each, { step, block })));
        return [join];
      }
      case 'while': {
        const begins = this.holdsAtFirst(step.condition);
        if (begins === false) this.neverEntered.push(node);
        const lasts = through(step.steps);
        node.before.push(...lasts);
        if (!begins) return [node];
        return [this.add(undefined, lasts, around)];
      }
      case 'repeat': {
        const test = this.add(step, through(step.steps), around);
        node.before.push(test);
        return [test];
      }
      case 'try': {
        const lasts = through(step.steps);
        const stopped = this.nodes.slice(first).flatMap((each) => (each.work ? each.before : NONE));
        const events = step.handlers.map((event, index) =>
          this.step(event, stopped, [...around, { step, block: index + 1 }]),
        );
        return [...lasts, ...events.flat()];
      }
      case 'goto':
      case 'end':
        return NONE;
    }
  }
}
