import {
  isTask,
  stepsIn,
  type Block,
  type Branch,
  type Task,
  type Workflow,
  type WorkflowStep,
} from '../../../flow/workflow/model.js';
import { lookUp } from '../../../net/collections.js';
import { namesActor, type Expr } from '../../../net/expression.js';
import { printExpr } from '../../../net/notation.js';
import type { ExportedDiagram, Flow, Shape } from './diagram.js';
import type { Ids } from './ids.js';

type StepOf<Kind extends WorkflowStep['kind']> = Extract<WorkflowStep, { kind: Kind }>;
type OpenFlow = Omit<Flow, 'id' | 'target'>;

/** The process, or the body of a `try`. */
interface Scope {
  readonly shape?: Shape;
  readonly outer?: Scope;
  /** The `goto`s and `end`s that leave it for the scope around it, by the code of their escalation. */
  readonly exits: Map<string, StepOf<'goto' | 'end'>>;
  readonly work: ReadonlySet<string>;
}

/** Where the next shape goes, and what leads to it. */
interface Cursor {
  readonly scope: Scope;
  /** Whether other threads may run in this scope. */
  readonly isConcurrent: boolean;
  readonly column: number;
  readonly lane: number;
  readonly track: number;
  /** The first track that nothing so far has used. */
  readonly freeTrack: number;
  /** Nothing after an `end` or a `goto`. */
  readonly flow?: OpenFlow;
}

type Parts = Pick<Shape, 'kind' | 'tag'> & Partial<Shape>;

const EXCLUSIVE: Parts = { kind: 'gateway', tag: 'exclusiveGateway' };
const PARALLEL: Parts = { kind: 'gateway', tag: 'parallelGateway' };
const START: Parts = { kind: 'event', tag: 'startEvent' };
const END: Parts = { kind: 'event', tag: 'endEvent' };
const BOUNDARY: Parts = { kind: 'event', tag: 'boundaryEvent' };

function workIn(block: Block): Task[] {
  return stepsIn(block).filter(isTask);
}

export function diagramOf(workflow: Workflow, ids: Ids): ExportedDiagram {
  return new Builder(workflow, ids).diagram();
}

class Builder {
  private readonly shapes: Shape[] = [];
  private readonly flows: Flow[] = [];
  private readonly lanes: (string | undefined)[];
  private readonly tasks = new Map<string, Shape>();
  private readonly jumps: { flow: OpenFlow; target: string }[] = [];

  constructor(
    private readonly workflow: Workflow,
    private readonly ids: Ids,
  ) {
    this.lanes = [...new Set(workIn(workflow.steps).map(({ by }) => by))];
    if (this.lanes.length === 0) this.lanes.push(undefined);
  }

  diagram(): ExportedDiagram {
    const { steps } = this.workflow;
    const scope = { exits: new Map(), work: new Set(workIn(steps).map(({ name }) => name)) };
    const first = { scope, isConcurrent: false, column: 0, lane: 0, track: 0, freeTrack: 1 };
    const last = this.block(steps, this.add(START, first));
    if (last.flow) this.finish(END, last);
    for (const { flow, target } of this.jumps) this.connect(flow, lookUp(this.tasks, target));
    return { shapes: this.shapes, flows: this.flows, lanes: this.lanes };
  }

  private block(block: Block, at: Cursor): Cursor {
    return block.reduce((cursor, step) => this.step(step, cursor), at);
  }

  private step(step: WorkflowStep, at: Cursor): Cursor {
    switch (step.kind) {
      case 'task':
      case 'subnet': {
        const tag = step.kind === 'task' ? 'task' : 'callActivity';
        const parts: Parts = { kind: 'activity', tag, name: step.label ?? step.name, work: step };
        const next = this.add(parts, { ...at, lane: this.lanes.indexOf(step.by) });
        this.tasks.set(step.name, next.flow.source);
        return next;
      }
      case 'if': {
        const hasElse = step.branches.some(({ condition }) => !condition);
        return this.choice(hasElse ? step.branches : [...step.branches, { steps: [] }], at, true);
      }
      case 'choose':
        return this.choice(step.branches, at, false);
      case 'parallel':
        return this.parallel(step.branches, at);
      case 'while': {
        const merge = this.add(EXCLUSIVE, at);
        const test = this.add(EXCLUSIVE, merge);
        const round = this.block(step.steps, guarded(test, step.condition));
        this.connect(round.flow, merge.flow.source);
        return { ...round, lane: at.lane, flow: { ...test.flow, isDefault: true } };
      }
      case 'repeat': {
        const merge = this.add(EXCLUSIVE, at);
        const round = this.block(step.steps, merge);
        if (!round.flow) return round;
        const test = this.add(EXCLUSIVE, round);
        this.connect({ ...test.flow, isDefault: step.condition !== undefined }, merge.flow.source);
        return guarded(test, step.condition);
      }
      case 'using':
        return this.block(step.steps, at);
      case 'try':
        return this.subprocess(step, at);
      case 'goto':
      case 'end':
        return this.leave(step, at);
    }
  }

  private choice(branches: readonly Branch[], at: Cursor, hasDefault: boolean): Cursor {
    const split = this.add(EXCLUSIVE, at);
    const starts = branches.map(({ steps: body, condition }, branch) => {
      const isDefault = hasDefault && !condition;
      const start = guarded({ ...split, flow: { ...split.flow, isDefault, branch } }, condition);
      return { body, ...start };
    });
    const column = Math.max(...starts.map((start) => start.column));
    const { ends, next } = this.sideBySide(starts, { ...split, column });
    return this.merge(ends, next);
  }

  private parallel(branches: readonly Branch[], at: Cursor): Cursor {
    const fork = this.add(PARALLEL, at);
    const starts = branches.map(({ steps }) => ({ body: steps, flow: fork.flow }));
    const { ends, next } = this.sideBySide(starts, { ...fork, isConcurrent: true });
    const after = { ...next, isConcurrent: at.isConcurrent };
    if (ends.every(({ flow }) => flow)) return this.join(PARALLEL, ends, after);
    // A join would not wait for a branch that has no flow to it, so the other threads end by themselves.
    for (const end of ends) if (end.flow) this.finish(END, { ...end, column: next.column });
    return { ...after, column: next.column + 1 };
  }

  /** A subprocess may reach across all lanes, so a branch with one shares no column with another. */
  private sideBySide(
    branches: readonly { body: Block; flow?: OpenFlow }[],
    at: Cursor,
    firstTrack = at.track,
  ): { ends: Cursor[]; next: Cursor } {
    const takeTurns = branches.some(({ body }) => stepsIn(body).some(({ kind }) => kind === 'try'));
    let [column, track] = [at.column, firstTrack];
    const ends = branches.map(({ body, flow }) => {
      const end = this.block(body, {
        ...at,
        column: takeTurns ? column : at.column,
        track,
        freeTrack: track + 1,
        flow,
      });
      [column, track] = [Math.max(column, end.column), end.freeTrack];
      return end;
    });
    return { ends, next: { ...at, column, freeTrack: Math.max(at.freeTrack, track), flow: undefined } };
  }

  private merge(ends: readonly Cursor[], at: Cursor): Cursor {
    const open = ends.filter(({ flow }) => flow);
    return open.length > 1 ? this.join(EXCLUSIVE, open, at) : { ...at, flow: open.at(0)?.flow };
  }

  private join(gateway: Parts, ends: readonly Cursor[], at: Cursor): Cursor {
    const next = this.add(gateway, at);
    for (const { flow } of ends) this.connect(flow, next.flow.source);
    return next;
  }

  private subprocess({ steps: body, handlers }: StepOf<'try'>, before: Cursor): Cursor {
    const work = workIn(body);
    const at = { ...before, lane: work.length > 0 ? this.lanes.indexOf(work[0].by) : before.lane };
    const opened = this.add({ kind: 'subprocess', tag: 'subProcess' }, at);
    const host = opened.flow.source;
    const scope: Scope = {
      shape: host,
      outer: at.scope,
      exits: new Map(),
      work: new Set(work.map(({ name }) => name)),
    };
    const inside = { ...opened, scope, isConcurrent: false, freeTrack: at.track + 1, flow: undefined };
    const last = this.block(body, this.add(START, inside));
    const filled = last.flow ? this.finish(END, last) : last;

    const catches = [
      ...handlers.map((handler) => ({
        parts: { name: handler.label ?? handler.name, work: handler, trigger: { kind: 'message' } } as const,
        body: handler.steps,
      })),
      ...[...scope.exits].map(([code, exit]) => ({
        parts: { trigger: { kind: 'escalation', code } } as const,
        body: [exit],
      })),
    ];
    const border = (host.lastColumn = Math.max(filled.column, opened.column + catches.length));
    const starts = catches.map(({ parts, body }, index) => ({
      body,
      flow: this.add({ ...BOUNDARY, ...parts, host }, { ...at, column: border - 1 - index, flow: undefined }).flow,
    }));
    const { ends, next } = this.sideBySide(starts, { ...at, column: border + 1 }, filled.freeTrack);
    return this.merge([{ ...next, flow: last.flow && opened.flow }, ...ends], next);
  }

  /** No flow may cross the border of a subprocess, so an escalation takes the thread to the outermost one that it leaves. */
  private leave(step: StepOf<'goto' | 'end'>, at: Cursor): Cursor {
    let left: Scope | undefined;
    for (let { scope } = at; scope.outer && !(step.kind === 'goto' && scope.work.has(step.target)); scope = scope.outer)
      left = scope;
    const name = step.kind === 'end' ? (step.label ?? step.name) : `on to ${step.target}`;
    if (left) {
      const code = step.kind === 'end' ? `end ${step.name}` : `goto ${step.target}`;
      left.exits.set(code, step);
      return this.finish({ ...END, name, trigger: { kind: 'escalation', code } }, at);
    }
    if (step.kind === 'end')
      return this.finish({ ...END, name, ...(at.isConcurrent && { trigger: { kind: 'terminate' } }) }, at);
    if (at.flow) this.jumps.push({ flow: at.flow, target: step.target });
    return { ...at, flow: undefined };
  }

  private finish(parts: Parts, at: Cursor): Cursor {
    return { ...this.add(parts, at), flow: undefined };
  }

  private add(parts: Parts, at: Cursor): Cursor & { flow: OpenFlow } {
    const { scope, column, lane, track } = at;
    const id = this.ids.claim(parts.tag, parts.work?.name);
    const shape = { id, parent: scope.shape, column, lane, track, ...parts };
    this.shapes.push(shape);
    this.connect(at.flow, shape);
    return { ...at, column: column + 1, flow: { source: shape } };
  }

  private connect(flow: OpenFlow | undefined, target: Shape): void {
    if (flow) this.flows.push({ ...flow, id: this.ids.claim('flow'), target });
  }
}

/** Puts the condition on the flow that leaves a gateway, and leaves a column free for its label. */
function guarded(at: Cursor & { flow: OpenFlow }, condition: Expr | undefined): Cursor {
  if (!condition) return at;
  const flow = { ...at.flow, name: printExpr(condition), condition: namesActor(condition) ? undefined : condition };
  return { ...at, column: at.column + 1, flow };
}
