import { Blocks } from './blocks.js';
import type { MutableArc, MutableTransition, MutablePlace } from './builder.js';
import { endThreadsIn } from './ends.js';
import { Events } from './events.js';
import { join } from './joins.js';
import { approximate, type FlowNode, type Scope } from '../model.js';
import { Splits } from './splits.js';
import type { Lowering } from './lowering.js';

/** Work that pauses while the scope that it yields is lowered, so that deep subprocesses do not fill the stack. */
type Pausing<Result = void> = Generator<Scope, Result, undefined>;

/** Turns the nodes of a scope into transitions. */
export class Nodes {
  readonly events: Events;
  private readonly blocks: Blocks;
  private readonly splits: Splits;
  /** What a start of a pool takes instead of a thread. */
  readonly startInputs = new Map<FlowNode, MutableArc[]>();
  /** What such a start gives besides its thread. */
  readonly startOutputs = new Map<FlowNode, MutableArc[]>();
  /** The places that inhibit such a start. */
  readonly startBlockers = new Map<FlowNode, MutablePlace[]>();
  /** The boundary events and starts of event subprocesses, whose inputs can only be known at the end. */
  private readonly handlers: [FlowNode, MutableTransition][] = [];

  constructor(private readonly lowering: Lowering) {
    this.events = new Events(lowering);
    this.blocks = new Blocks(lowering.structure);
    this.splits = new Splits(lowering, this.blocks);
  }

  /** Where the transition that starts a scope puts threads. */
  entriesOf(scope: Scope, owner: FlowNode | undefined, starts: readonly FlowNode[]): MutableArc[] {
    const { lowering } = this;
    if (starts.length === 0)
      return lowering.structure.implicitStarts(scope).map((node) => ({ place: lowering.inputOf(node) }));
    if (starts.length === 1) return [{ place: lowering.inputOf(starts[0]) }];
    const identity = owner
      ? lowering.partOf(owner, 'start', 'in %')
      : lowering.partOfPool(lowering.structure.poolOf(starts[0]), 'start', 'ready');
    const place = lowering.addThreadPlace(scope, identity);
    for (const start of starts) this.startInputs.set(start, [{ place }]);
    return [{ place }];
  }

  lower(scope: Scope): void {
    const open = [this.nodesOf(scope)];
    for (let innermost = open.at(-1); innermost; innermost = open.at(-1)) {
      const next = innermost.next();
      if (next.done) open.pop();
      else open.push(this.nodesOf(next.value));
    }
  }

  private *nodesOf(scope: Scope): Pausing {
    const { structure } = this.lowering;
    const owner = structure.ownerOf(scope);
    const triggers = new Set(owner?.triggered ? structure.startsOf(scope) : []);
    for (const node of scope.nodes) {
      if (this.events.isInline(node)) continue;
      if (node.triggered && node.inner) yield* this.eventSubprocess(node, node.inner);
      else if (node.host || triggers.has(node)) this.handler(node);
      else {
        const inputs = this.startInputs.get(node) ?? join(this.lowering, this.blocks, node);
        const extra = this.startOutputs.get(node) ?? [];
        if (node.kind === 'activity') yield* this.activity(node, inputs, extra);
        else this.ordinary(node, inputs, extra);
      }
    }
  }

  finish(): void {
    for (const [node, transition] of this.handlers) this.events.connectHandler(node, transition);
    for (const work of this.lowering.deferred) work();
  }

  private handler(node: FlowNode): void {
    const transition = this.lowering.mainTransition(node);
    this.handlers.push([node, transition]);
    transition.out.push(...(this.startOutputs.get(node) ?? []));
    this.splits.leave(node, transition);
  }

  private ordinary(node: FlowNode, inputs: readonly MutableArc[], extra: readonly MutableArc[]): void {
    const { lowering, splits } = this;
    const idle = node.reads.length + node.writes.length + extra.length === 0;
    if (node.kind === 'gateway' && idle && inputs.length === 1 && splits.decides(node)) {
      return splits.decide(node, inputs[0].place);
    }
    if (node.kind === 'catch' && node.trigger?.kind !== 'link' && inputs.length === 1 && !this.startInputs.has(node)) {
      lowering.waits.add(node, inputs[0].place);
    }
    const transition = lowering.mainTransition(node);
    for (const arc of [...inputs, ...lowering.messageInput(node)]) transition.in.push(arc);
    transition.out.push(...extra);
    transition.unless = this.startBlockers.get(node);
    if (node.sideThread) this.admitOneThread(node.sideThread, transition, inputs[0].place);
    this.send(node, transition);
    if (!this.events.raise(node, transition)) splits.leave(node, transition);
  }

  private admitOneThread(thread: readonly FlowNode[], gate: MutableTransition, waiting: MutablePlace): void {
    const { lowering } = this;
    waiting.holdsOne = true;
    lowering.deferred.push(() => {
      gate.unless = thread.flatMap((node) => lowering.placesAt(node));
      gate.clears = thread.flatMap((node) => lowering.arrivals.of(node));
    });
  }

  private *activity(node: FlowNode, inputs: readonly MutableArc[], extra: readonly MutableArc[]): Pausing {
    const { lowering } = this;
    const { structure, messages } = lowering;
    const watched = structure.boundaries.of(node).length > 0;
    const sends = messages.sent.of(node).length > 0;
    // A message that starts a pool, or that an event-based gateway has seen, is there from the beginning.
    const startsPool = !structure.parentOf(node) && this.startInputs.has(node);
    const receivesEarly = startsPool || structure.predecessors(node).some(({ split }) => split === 'event');
    const sendsEarly = sends && !node.receivesFirst && !receivesEarly && messages.waits(node);
    const staged =
      node.inner ||
      sendsEarly ||
      startsPool ||
      (watched && (inputs.length > 1 || receivesEarly || this.startInputs.has(node)));
    const begin = staged ? lowering.routingTransition(node, 'beginning', 'begin %') : undefined;
    for (const arc of [...inputs, ...(receivesEarly ? lowering.messageInput(node) : [])]) begin?.in.push(arc);
    begin?.out.push(...extra);
    if (begin) begin.unless = this.startBlockers.get(node);
    if (begin && sendsEarly) this.send(node, begin);

    let from = inputs;
    if (begin && node.inner) from = yield* this.subprocess(node, node.inner, begin);
    else if (begin) {
      from = [{ place: lowering.addThreadPlace(node, lowering.partOf(node, 'at', 'during %')) }];
      begin.out.push(...from);
    }
    if (!node.inner && from.length === 1) {
      const place = this.events.passInlineHandlers(node, from[0].place, (event, transition) =>
        this.splits.leave(event, transition),
      );
      from = [{ place }];
      if (place.kind === 'place' && !(this.startInputs.has(node) && !begin)) place.performers = node.performers;
      lowering.waits.add(node, place);
    }
    const transition = lowering.mainTransition(node);
    for (const arc of [...from, ...(begin && receivesEarly ? [] : lowering.messageInput(node))])
      transition.in.push(arc);
    if (!begin) transition.out.push(...extra);
    if (node.inner) this.complete(node.inner, transition, from[0].place);
    if (!sendsEarly) this.send(node, transition);
    this.splits.leave(node, transition);
  }

  /** Returns the place that its threads end in. */
  private *subprocess(node: FlowNode, scope: Scope, begin: MutableTransition): Pausing<MutableArc[]> {
    const { lowering } = this;
    const done = this.doneIn(node, scope);
    const permits = this.events.permitsOf(scope).map((place) => ({ place }));
    for (const arc of [...this.entriesOf(scope, node, lowering.structure.startsOf(scope)), ...permits])
      begin.out.push(arc);
    // A second thread waits outside, since completing the scope would remove the tokens of both.
    if (lowering.structure.endsApart(scope))
      lowering.deferred.push(() => (begin.unless = [...(begin.unless ?? []), ...lowering.placesIn(scope)]));
    yield scope;
    if (lowering.messages.waits(node)) lowering.waits.add(node, done);
    return [{ place: done }];
  }

  private *eventSubprocess(node: FlowNode, scope: Scope): Pausing {
    const { lowering } = this;
    const done = this.doneIn(node, scope);
    const permits = this.events.permitsOf(scope).map((place) => ({ place }));
    for (const start of lowering.structure.startsOf(scope)) this.startOutputs.set(start, permits);
    yield scope;
    const transition = lowering.mainTransition(node);
    transition.in.push({ place: done }, ...lowering.messageInput(node));
    this.complete(scope, transition, done);
    this.send(node, transition);
    if (lowering.structure.isNonInterrupting(node)) transition.out.push({ place: this.events.permitOf(node) });
    else this.splits.leave(node, transition);
  }

  private doneIn(node: FlowNode, scope: Scope): MutablePlace {
    const done = this.lowering.addThreadPlace(scope, this.lowering.partOf(node, 'end', 'end of %'));
    endThreadsIn(this.lowering, scope, done, false);
    return done;
  }

  /** Makes a transition wait until no thread is left in a scope, if its threads can end apart. */
  complete(scope: Scope, transition: MutableTransition, done: MutablePlace): void {
    const { lowering } = this;
    // Where every way through the scope ends in an error it never fires, which is no fault.
    transition.optional = true;
    if (!lowering.structure.endsApart(scope)) return;
    lowering.deferred.push(() => {
      transition.unless = lowering.placesIn(scope).filter((place) => place !== done);
      transition.clears = [...(transition.clears ?? []), done, ...lowering.permits.of(scope)];
    });
  }

  private send(node: FlowNode, transition: MutableTransition): void {
    const { lowering } = this;
    for (const delivery of lowering.messages.sent.of(node)) {
      const place = lowering.inboxOf(delivery.target);
      transition.out.push({ place, origin: lowering.originOf(delivery, 'message') });
      if (!lowering.messages.repeats(node)) continue;
      transition.clears = [...(transition.clears ?? []), place];
      approximate(
        node,
        `${lowering.structure.say(node)} may send again and again, and its unread messages count as one`,
        delivery.span,
      );
    }
  }
}
