import { cached, closure, Lists } from '../../net/collections.js';
import type { MutableTransition, MutablePlace } from './builder.js';
import { approximate, isThrowing, nodesIn, withInnerNodes, type FlowNode, type Scope } from '../model.js';
import { findCatcher, isRaised, raises } from '../throws.js';
import type { Lowering } from './lowering.js';

/** Boundary events and the starts of event subprocesses, which are called handlers here: when they occur, and what they stop. */
export class Events {
  private readonly catchers = new Map<FlowNode, FlowNode>();
  private readonly throwers = new Lists<FlowNode, FlowNode>();
  private readonly permits = new Map<FlowNode, MutablePlace>();
  /** Handlers of a plain task that are chosen or passed over just before it completes, and so need no permit. */
  private readonly inline = new Set<FlowNode>();

  constructor(private readonly lowering: Lowering) {
    const { structure } = lowering;
    for (const node of structure.nodes.filter(raises)) {
      const catcher = findCatcher(node, structure);
      if (catcher ? this.interrupts(catcher) : node.trigger?.kind === 'error') this.excuseEndsAfter(node);
      if (!catcher) continue;
      if (this.interrupts(catcher) || !structure.recurs(node)) {
        this.catchers.set(node, catcher);
        this.throwers.add(catcher, node);
      } else approximate(catcher, `${structure.say(catcher)} is taken to occur at any time, whatever throws it`);
    }
    const signals = structure.nodes.filter(({ trigger }) => trigger?.kind === 'signal');

    const thrown = new Set(signals.filter(isThrowing).map(({ trigger }) => trigger?.code));
    for (const node of signals.filter((signal) => !isThrowing(signal) && thrown.has(signal.trigger?.code))) {
      if (node.failure || lowering.messages.waits(node)) continue;
      approximate(
        node,
        `${structure.say(node)} is taken to get its signal at any time, since it may come from outside`,
      );
    }
  }

  /** BPMN wants an end after a throw and after the subprocesses around it, even where the throw stops them. */
  private excuseEndsAfter(thrower: FlowNode): void {
    const { structure } = this.lowering;
    const isFormality = (node: FlowNode): boolean =>
      (node.kind === 'gateway' && structure.outgoing.of(node).length < 2) ||
      (node.kind === 'end' && (!node.trigger || node.trigger.kind === 'terminate'));
    const next = (node: FlowNode): FlowNode[] =>
      structure.outgoing.of(node).flatMap(({ target }) => (isFormality(target) ? target : []));
    for (const node of closure(structure.withAncestors(thrower).flatMap(next), next)) node.optional = true;
  }

  private interrupts(handler: FlowNode): boolean {
    const { structure } = this.lowering;
    return !structure.isNonInterrupting(handler.host ? handler : (structure.parentOf(handler) ?? handler));
  }

  /** The scope that a handler watches, unless it sits on a task. */
  private watched(handler: FlowNode): Scope | undefined {
    const { structure } = this.lowering;
    return handler.host ? handler.host.inner : structure.scopeOf(structure.parentOf(handler) ?? handler);
  }

  /** Adds what a throw sets off. Returns whether the thread that throws is over. */
  raise(node: FlowNode, transition: MutableTransition): boolean {
    const { lowering } = this;
    const catcher = this.catchers.get(node);
    if (catcher) {
      const stopped = this.interrupts(catcher) && this.watched(catcher);
      transition.out.push({ place: lowering.inputOf(catcher) });
      if (stopped) lowering.cancel(transition, stopped);
      return Boolean(stopped);
    }
    const kind = node.kind === 'end' && node.trigger?.kind;
    if (kind === 'terminate') lowering.cancel(transition, lowering.structure.scopeOf(node));
    if (kind !== 'error' && kind !== 'cancel') return false;
    const pool = lowering.structure.poolOf(node);
    lowering.cancel(transition, pool);
    for (const place of lowering.sinks.get(pool)?.(node) ?? []) transition.out.push({ place });
    return true;
  }

  /** The permits that a scope is given as it starts: one for each thing that may run beside its main threads. */
  permitsOf(scope: Scope): MutablePlace[] {
    const { structure, messages } = this.lowering;
    const beside = scope.nodes.filter((node) => structure.isNonInterrupting(node));
    for (const node of beside) {
      const { host } = node;
      const subject = structure.say(node);
      const isInline = host && !host.inner && !messages.waits(host) && !messages.waits(node) && !structure.recurs(host);
      if (!host)
        approximate(node, `${subject} may run several times at once, and is checked as running once at a time`);
      else if (this.throwers.of(node).length > 0) continue;
      else if (!node.trigger?.once || structure.recurs(host)) {
        const clause = `${subject} may occur again and again, and is checked as occurring at most once`;
        // Such a task can always end, and the event is then over for good. So what goes wrong without a repeat is real.
        approximate(node, clause, node.span, isInline ? { omitsRepeats: true } : {});
      }
      if (isInline) this.inline.add(node);
    }
    return beside
      .filter((node) => !this.inline.has(node) && !(node.host && this.throwers.of(node).length > 0))
      .map((node) => this.permitOf(node));
  }

  permitOf(node: FlowNode): MutablePlace {
    const { lowering } = this;
    const identity = lowering.partOf(node, 'permit', 'may start %');
    return cached(this.permits, node, () => lowering.addPermit(lowering.structure.scopeOf(node), identity));
  }

  /** Lets each inline handler of a task occur or not. Returns where its thread is after them. */
  passInlineHandlers(
    task: FlowNode,
    from: MutablePlace,
    leave: (node: FlowNode, transition: MutableTransition) => void,
  ): MutablePlace {
    const { lowering } = this;
    let place = from;
    for (const event of lowering.structure.boundaries.of(task).filter((node) => this.inline.has(node))) {
      const next = lowering.addThreadPlace(task, lowering.partOf(task, 'at', 'during %'));
      const occurs = lowering.mainTransition(event);
      for (const transition of [occurs, lowering.routingTransition(event, 'absence', 'no %')]) {
        transition.in.push({ place });
        transition.out.push({ place: next });
      }
      leave(event, occurs);
      place = next;
    }
    return place;
  }

  isInline(node: FlowNode): boolean {
    return this.inline.has(node);
  }

  /**
   * Gives a handler's transition its inputs. An event comes only while some node takes time, so that it never hides
   * a deadlock at a gateway.
   */
  connectHandler(handler: FlowNode, transition: MutableTransition): void {
    const { lowering } = this;
    const scope = this.watched(handler);
    const interrupts = this.interrupts(handler);
    if (this.throwers.of(handler).length > 0) {
      const permit = !interrupts && !handler.host && lowering.structure.parentOf(handler);
      transition.in.push(
        { place: lowering.inputOf(handler) },
        ...lowering.messageInput(handler),
        ...(permit ? [{ place: this.permitOf(permit) }] : []),
      );
      return;
    }
    if (scope && interrupts && !isRaised(handler)) {
      const clause = `${lowering.structure.say(handler)} is not taken to free threads that are stuck at gateways`;
      const joins = nodesIn(scope).filter((node) => lowering.structure.synchronises(node));
      for (const { approximations, span } of joins) approximations.push({ clause, span, harmless: true });
    }
    const waits = this.waitsFor(handler, scope);
    for (const [node, place] of waits) {
      const occurs =
        waits.length === 1
          ? transition
          : lowering.routingTransition(handler, 'routing', `% during ${lowering.nameOf(node).replaceAll('%', '')}`);
      occurs.in.push({ place }, ...lowering.messageInput(handler));
      if (interrupts && scope) lowering.cancel(occurs, scope);
      if (!interrupts) {
        occurs.in.push({
          place: this.permitOf(handler.host ? handler : (lowering.structure.parentOf(handler) ?? handler)),
        });
        occurs.out.push({ place });
      }
      if (occurs === transition) return;
      occurs.optional = true;
      occurs.out.push({ place: lowering.inputOf(handler) });
    }
    transition.in.push({ place: lowering.inputOf(handler) });
  }

  private waitsFor(handler: FlowNode, scope: Scope | undefined): (readonly [FlowNode, MutablePlace])[] {
    const { structure, waits } = this.lowering;
    const { host } = handler;
    const inside = (scope?.nodes ?? [])
      .filter((node) => host || !node.triggered || (structure.isNonInterrupting(node) && this.interrupts(handler)))
      .flatMap(withInnerNodes);
    const busy = [...(host ? [host] : []), ...inside].filter((node) => waits.of(node).length > 0);
    const working = isRaised(handler) ? busy.filter(({ kind }) => kind === 'activity') : busy;
    if (working.length > 0) return working.flatMap((node) => waits.of(node).map((place) => [node, place] as const));
    const first = scope && (structure.startsOf(scope).at(0) ?? structure.implicitStarts(scope).at(0));
    return first ? [[first, this.lowering.inputOf(first)]] : [];
  }
}
