import { cached, lookUp, NONE } from '../../net/collections.js';
import { not } from '../../net/expression.js';
import type { Origin, Part, WrittenElement } from '../../net/origin.js';
import { elementOf, MoveBuilder, WORKFLOW } from './builder.js';
import { isTask, isWork, stepsIn } from './model.js';
import type { Block, Choose, End, Goto, If, Parallel, Repeat, Task, Try, Using, While } from './model.js';
import type { Workflow, WorkflowStep } from './model.js';
import { OUTERMOST, waitsWithin, type Move, type StepScope, type ThreadPosition } from './moves.js';
import { connectEnds, connectEvents, makeRegion } from './stopping.js';

/** Where a step stands. */
interface Site {
  readonly element: WrittenElement;
  readonly scope: StepScope;
  /** Where its thread goes on. */
  readonly next: ThreadPosition;
  /** The position of the `choose` whose branch this step begins, and chooses by its first move. */
  readonly choice: ThreadPosition | undefined;
}

/** The moves of a workflow. Each block is lowered from its last step to its first, so that what follows is known. */
export class ControlFlow {
  /** In the order of the text, but that the clean-up after a stop stands before its block. */
  readonly moves: readonly Move[];
  readonly start: ThreadPosition;
  /** Where a case is that has passed the last step. */
  readonly finish: ThreadPosition;
  /** Where a thread stands before each step. */
  readonly entries = new Map<WorkflowStep, ThreadPosition>();
  readonly scopes = new Map<WorkflowStep, StepScope>();
  readonly builder: MoveBuilder;
  private readonly outcomes = new Map<string, ThreadPosition>();
  private readonly targets = new Map<string, Task>();
  /** They are connected last, when every task has its position. */
  private readonly gotos: { readonly move: Move; readonly target: string }[] = [];
  /** The names of the tasks that a `goto` leads to. */
  readonly jumpedTo = new Set<string>();

  /** No thread is stopped inside an `uninterrupted` step: whatever would stop it waits until it is through. */
  constructor(
    { pools, steps }: Workflow,
    private readonly uninterrupted: ReadonlySet<Parallel> = new Set(),
  ) {
    const written = pools.map(({ name }) => name);
    for (const step of stepsIn(steps)) {
      if (isWork(step)) written.push(step.name);
      if (isTask(step)) this.targets.set(step.name, step);
      else if (step.kind === 'goto') this.jumpedTo.add(step.target);
    }
    const builder = (this.builder = new MoveBuilder(written));
    const origin = (part: Part): Origin => ({ element: WORKFLOW, part });
    this.start = { ...builder.position('started', origin('start'), OUTERMOST), kind: 'start' };
    this.finish = { ...builder.position('finished', origin('end'), OUTERMOST), kind: 'end' };
    builder.route('begin', origin('beginning'), this.start, [this.block(steps, OUTERMOST, this.finish)]);
    for (const { move, target } of this.gotos) this.connectGoto(move, lookUp(this.targets, target));
    this.moves = builder.moves.reverse();
  }

  /** Gives the position before the block. */
  private block(steps: Block, scope: StepScope, after: ThreadPosition, choice?: ThreadPosition): ThreadPosition {
    let next = after;
    for (let index = steps.length - 1; index >= 0; index--) {
      const step = steps[index];
      next = this.step(step, { element: elementOf(step), scope, next, choice: index === 0 ? choice : undefined });
      this.entries.set(step, next);
      this.scopes.set(step, scope);
    }
    return next;
  }

  private step(step: WorkflowStep, site: Site): ThreadPosition {
    switch (step.kind) {
      case 'task':
      case 'subnet':
        return this.task(step, site);
      case 'if':
        return this.if(step, site);
      case 'choose':
        return this.choose(step, site);
      case 'parallel':
        return this.parallel(step, site);
      case 'while':
        return this.entered(site, this.while(step, site));
      case 'repeat':
        return this.entered(site, this.repeat(step, site));
      case 'using':
        return this.using(step, site);
      case 'try':
        return this.entered(site, this.try(step, site));
      case 'goto':
        return this.goto(step, site);
      case 'end':
        return this.end(step, site);
    }
  }

  private before({ element, scope, choice }: Site, waits = false): ThreadPosition {
    return choice ?? this.builder.position(`before ${element.id}`, { element, part: 'at' }, scope, waits);
  }

  /** A step that a thread can come back to, or be stopped in, cannot share the position of a `choose`. */
  private entered({ element, choice }: Site, entry: ThreadPosition): ThreadPosition {
    if (choice) this.builder.route(`${element.id} begin`, { element, part: 'beginning' }, choice, [entry]);
    return choice ?? entry;
  }

  /** Notes that a position waits if all the ways of its routing lead to one that does. */
  private leadsOn(position: ThreadPosition, ways: readonly ThreadPosition[]): void {
    position.waits ||= ways.every((way) => waitsWithin(way, position.scope));
  }

  private task(work: Task, site: Site): ThreadPosition {
    const { element, scope, next, choice } = site;
    const at = this.before(site, true);
    this.builder.add({ name: work.name, origin: { element, part: 'work' }, scope, from: [at], to: [next], work });
    if (choice && this.jumpedTo.has(work.name)) {
      const jump = this.builder.spot(`jump to ${work.name}`, { element, part: 'jump' });
      (choice.jumps ??= new Map()).set(work, jump);
      for (const region of scope.regions) region.spots.push(jump);
    }
    return at;
  }

  private if({ id, branches }: If, site: Site): ThreadPosition {
    const { element, scope, next } = site;
    let otherwise = next;
    for (let branch = branches.length - 1; branch >= 0; branch--) {
      const { condition, steps } = branches[branch];
      const body = this.block(steps, scope, next);
      if (!condition) {
        otherwise = body;
        continue;
      }
      const name = branch === 0 ? id : `${id} ${branch + 1}`;
      const at =
        branch === 0
          ? this.before(site)
          : this.builder.position(`before ${name}`, { element, part: 'at', branch }, scope);
      this.builder.route(`${name} no`, { element, part: 'skip', branch }, at, [otherwise], {
        condition: not(condition),
      });
      this.builder.route(`${name} yes`, { element, part: 'enter', branch }, at, [body], { condition });
      this.leadsOn(at, [body, otherwise]);
      otherwise = at;
    }
    return otherwise;
  }

  private choose({ id, branches }: Choose, site: Site): ThreadPosition {
    const { element, scope, next } = site;
    const at = this.before(
      site,
      branches.some(({ condition }) => !condition),
    );
    for (let branch = branches.length - 1; branch >= 0; branch--) {
      const { condition, steps } = branches[branch];
      const body = this.block(steps, scope, next, condition ? undefined : at);
      if (condition || steps.length === 0) {
        this.builder.route(`${id} ${branch + 1}`, { element, part: 'enter', branch }, at, [body], { condition });
      }
    }
    return at;
  }

  private parallel(step: Parallel, site: Site): ThreadPosition {
    const { builder } = this;
    const { element, scope, next } = site;
    const isUninterrupted = this.uninterrupted.has(step);
    const around = isUninterrupted ? NONE : scope.regions;
    for (const region of around) region.hasParallel = true;
    const own = around.some(({ kind }) => kind === 'parallel') ? undefined : makeRegion('parallel');
    const regions = own ? [...around, own] : around;
    const ends = step.branches.map((_, branch) => {
      const branches = [...scope.branches, { parallel: step, index: branch }];
      const origin = { element, part: 'block end', branch } as const;
      return builder.position(`after ${step.id} ${branch + 1}`, origin, { ...scope, regions, branches });
    });
    const join = builder.route(`${step.id} join`, { element, part: 'leave' }, ends[0], [next], {
      from: ends,
      scope,
      joins: step,
    });
    const starts = ends
      .toReversed()
      .map((end, fromLast) => this.block(step.branches[ends.length - 1 - fromLast].steps, end.scope, end))
      .reverse();
    if (own) connectEnds(builder, own, scope);
    const at = this.before(site, isUninterrupted || starts.some(({ waits }) => waits));
    const split = builder.route(`${step.id} split`, { element, part: 'enter' }, at, starts);
    // A region with no other thread cannot be stopped meanwhile anyway.
    const blocked = isUninterrupted
      ? scope.regions.filter(({ hasParallel, kind }) => hasParallel || kind === 'parallel')
      : NONE;
    if (blocked.length > 0) {
      const running = builder.spot(`in ${step.id}`, { element, part: 'running' });
      split.gives = join.takes = [running];
      for (const region of blocked) region.blockers.push(running);
    }
    return at;
  }

  private while({ id, condition, steps }: While, site: Site): ThreadPosition {
    const { element, scope, next } = site;
    const at = this.before({ ...site, choice: undefined });
    const body = this.block(steps, scope, at);
    this.builder.route(`${id} no`, { element, part: 'skip' }, at, [next], { condition: not(condition) });
    this.builder.route(`${id} yes`, { element, part: 'enter' }, at, [body], { condition });
    this.leadsOn(at, [body, next]);
    return at;
  }

  private repeat({ id, condition, steps }: Repeat, { element, scope, next }: Site): ThreadPosition {
    const { builder } = this;
    const test = builder.position(`after ${id}`, { element, part: 'block end' }, scope);
    builder.route(`${id} done`, { element, part: 'leave' }, test, [next], { condition });
    const again = builder.route(`${id} again`, { element, part: 'again' }, test, NONE, {
      condition: condition && not(condition),
    });
    again.to = [this.block(steps, scope, test)];
    return again.to[0];
  }

  private using(step: Using, site: Site): ThreadPosition {
    const { builder } = this;
    const { element, scope, next } = site;
    const borrowing = { step, element };
    if (step.loans.length > 0) for (const region of scope.regions) region.borrowings.push(borrowing);
    const inside = { ...scope, borrowings: [...scope.borrowings, borrowing] };
    const end = builder.position(`after ${step.id}`, { element, part: 'block end' }, inside);
    builder.route(`${step.id} return`, { element, part: 'leave' }, end, [next], { returns: [borrowing] });
    const body = this.block(step.steps, inside, end);
    const at = this.before(site, true);
    builder.route(`${step.id} borrow`, { element, part: 'enter' }, at, [body], { borrows: borrowing });
    return at;
  }

  private try({ steps, handlers }: Try, { element, scope, next }: Site): ThreadPosition {
    const region = makeRegion('try');
    for (const work of handlers.toReversed()) {
      const to = [this.block(work.steps, scope, next)];
      const origin = { element: elementOf(work), part: 'work' } as const;
      region.stops.push(this.builder.add({ name: work.name, origin, scope, from: NONE, to, work, interrupts: region }));
    }
    const entry = this.block(steps, { ...scope, regions: [...scope.regions, region] }, next);
    connectEvents(this.builder, region, scope, element);
    return entry;
  }

  private goto({ id, target }: Goto, site: Site): ThreadPosition {
    const at = this.before(site);
    const move = this.builder.route(id, { element: site.element, part: 'routing' }, at, NONE);
    this.gotos.push({ move, target });
    return at;
  }

  private connectGoto(move: Move, target: Task): void {
    const to = lookUp(this.entries, target);
    const jump = to.jumps?.get(target);
    move.to = [to];
    move.returns = move.scope.borrowings.slice(to.scope.borrowings.length);
    if (jump) move.gives = [jump];
  }

  private end({ id, name, label }: End, site: Site): ThreadPosition {
    const { element, scope } = site;
    const outcome = cached(this.outcomes, name, (): ThreadPosition => {
      return { ...this.builder.position(name, { element, part: 'end' }, OUTERMOST), kind: 'end', label };
    });
    const at = this.before(site);
    const move = this.builder.route(id, { element, part: 'routing' }, at, [outcome], { returns: scope.borrowings });
    scope.regions.find(({ kind }) => kind === 'parallel')?.stops.push(move);
    return at;
  }
}
