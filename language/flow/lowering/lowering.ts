import { cached, Lists, lookUp } from '../../net/collections.js';
import { UniqueNames } from '../../net/unique-names.js';
import { sayElement, type Ends, type Origin, type Part, type WrittenElement } from '../../net/origin.js';
import type { Identity, NetBuilder, MutableArc, MutableTransition, MutablePlace } from './builder.js';
import type { Delivery, Messages } from '../messages.js';
import type { SequenceFlow, FlowNode, Pool, Scope } from '../model.js';
import type { Structure } from '../structure.js';

/** The names, elements and places of a diagram's nodes, which every part of the lowering shares. */
export class Lowering {
  /** Where threads stand, by the node that they are at or on their way into, or by their scope if at none. */
  private readonly threadPlaces = new Lists<FlowNode | Scope, MutablePlace>();
  /** Tokens that only say what may still happen in a scope. They go when it completes. */
  readonly permits = new Lists<Scope, MutablePlace>();
  /** Those of the permits that count how often a thread has ended at a node. */
  readonly arrivals = new Lists<FlowNode, MutablePlace>();
  /** Where a thread is while the node takes time, and so while an event can come. */
  readonly waits = new Lists<FlowNode, MutablePlace>();
  /** Where a wide inclusive split has started only some of its branches, so that no inclusive join may fire yet. */
  readonly partialSplits = new Lists<Scope, MutablePlace>();
  /** Where a thread that ends at a node goes, by the node's scope. */
  readonly sinks = new Map<Scope, (node: FlowNode) => MutablePlace[]>();
  /** What can be done only when all places exist. */
  readonly deferred: (() => void)[] = [];
  private readonly known = new Map<FlowNode, { name: string; element: WrittenElement }>();
  private readonly inputs = new Map<FlowNode | SequenceFlow, MutablePlace>();
  private readonly inboxes = new Map<FlowNode, MutablePlace>();

  constructor(
    readonly builder: NetBuilder,
    readonly structure: Structure,
    readonly messages: Messages,
  ) {
    const descriptions = new UniqueNames();
    const seen = new Set<FlowNode>();
    // Activities choose their names first.
    const rank = ({ name, kind }: FlowNode): number => (name === undefined ? 2 : kind === 'activity' ? 0 : 1);
    for (const node of structure.nodes.toSorted((a, b) => rank(a) - rank(b))) {
      const described = structure.describe(node);
      const [wanted, words] = [this.wantedName(node, described), sayElement(described)];
      const name = builder.names.claim(wanted);
      const written = node.copyOf ?? node;
      if (!seen.has(written)) descriptions.claim(words);
      seen.add(written);
      const number = rank(node) === 0 ? builder.names.lastNumber(wanted) : descriptions.lastNumber(words);
      this.known.set(node, {
        name,
        element: builder.elements.of(written, number ? { ...described, number } : described),
      });
    }
  }

  private wantedName(node: FlowNode, { near }: WrittenElement): string {
    if (node.name !== undefined) return node.name;
    if (node.kind === 'start' || node.kind === 'end') return node.noun;
    if (node.kind === 'gateway' && this.structure.outgoing.of(node).length === 0) return `last ${node.noun}`;
    const isTask = node.kind === 'activity' && !node.inner;
    return near && !isTask ? `${node.noun} ${near.side} ${near.name}` : node.id || node.noun;
  }

  nameOf(node: FlowNode): string {
    return lookUp(this.known, node).name;
  }

  elementOf(node: FlowNode): WrittenElement {
    return lookUp(this.known, node).element;
  }

  /** The identity of a part of a node. In `name`, `%` stands for the node's. */
  partOf(node: FlowNode, part: Part, name = '%'): Identity {
    return { name: name.replace('%', () => this.nameOf(node)), origin: { part, element: this.elementOf(node) } };
  }

  partOfPool(pool: Pool, part: Part, name: string): Identity {
    const element = this.builder.elements.of(pool, { id: pool.writtenId, kind: 'pool', noun: 'pool', name: pool.name });
    return { name, origin: { part, element } };
  }

  originOf(flow: SequenceFlow | Delivery, kind: 'flow' | 'message' = 'flow'): Origin & Ends {
    const name = 'name' in flow ? flow.name : undefined;
    const element = this.builder.elements.of(flow, { id: flow.id, kind, noun: kind, ...(name && { name }) });
    return { part: kind, element, from: this.elementOf(flow.source), to: this.elementOf(flow.target) };
  }

  /** The transition that bears the node's name. */
  mainTransition(node: FlowNode): MutableTransition {
    return this.builder.addTransition(this.partOf(node, node.kind === 'gateway' ? 'routing' : 'work'), node, true);
  }

  routingTransition(node: FlowNode, part: Part, name: string): MutableTransition {
    return this.builder.addTransition(this.partOf(node, part, name), node);
  }

  addThreadPlace(holder: FlowNode | Scope, identity: Identity): MutablePlace {
    const place = this.builder.addPlace(identity);
    this.threadPlaces.add(holder, place);
    return place;
  }

  addPermit(scope: Scope, identity: Identity): MutablePlace {
    const place = this.builder.addPlace(identity);
    this.permits.add(scope, place);
    return place;
  }

  inputOf(node: FlowNode): MutablePlace {
    return cached(this.inputs, node, () => this.addThreadPlace(node, this.partOf(node, 'before', 'before %')));
  }

  /** Lets a node that starts a scope take from the scope's entry. */
  enterAt(node: FlowNode, entry: MutablePlace): void {
    this.inputs.set(node, entry);
  }

  placeOf(flow: SequenceFlow): MutablePlace {
    const { source, target } = flow;
    if (!this.structure.synchronises(target)) return this.inputOf(target);
    const name = `from ${this.nameOf(source)} to ${this.nameOf(target)}`;
    return cached(this.inputs, flow, () => this.addThreadPlace(target, { name, origin: this.originOf(flow) }));
  }

  arcFor(flow: SequenceFlow): MutableArc {
    return { place: this.placeOf(flow), origin: this.originOf(flow) };
  }

  inboxOf(node: FlowNode): MutablePlace {
    return cached(this.inboxes, node, () => {
      const [first, ...others] = this.messages.awaited.of(node);
      const origin: Origin = { ...this.originOf(first, 'message'), part: others.length > 0 ? 'messages' : 'message' };
      return this.builder.addPlace({ name: `message for ${this.nameOf(node)}`, origin });
    });
  }

  /** The arc on which a node takes its message, if it waits for one. */
  messageInput(node: FlowNode): MutableArc[] {
    return this.messages.waits(node) ? [{ place: this.inboxOf(node) }] : [];
  }

  sinkOf(node: FlowNode): MutableArc[] {
    return lookUp(this.sinks, this.structure.scopeOf(node))(node).map((place) => ({ place }));
  }

  /** Every place at a node or inside it where a thread can stand. */
  placesAt(node: FlowNode): MutablePlace[] {
    return [...this.threadPlaces.of(node), ...(node.inner ? this.placesIn(node.inner) : [])];
  }

  placesIn(scope: Scope): MutablePlace[] {
    return [...this.threadPlaces.of(scope), ...scope.nodes.flatMap((node) => this.placesAt(node))];
  }

  /** Makes a transition stop all other threads of a scope. Where there can be none it needs no reset arcs. */
  cancel(transition: MutableTransition, scope: Scope): void {
    if (!this.structure.isConcurrent(scope)) return;
    const permitsIn = (outer: Scope): MutablePlace[] => [
      ...this.permits.of(outer),
      ...outer.nodes.flatMap(({ inner }) => (inner ? permitsIn(inner) : [])),
    ];
    this.deferred.push(() => {
      const places = [...this.placesIn(scope), ...permitsIn(scope)].filter(({ kind }) => kind === 'place');
      transition.clears = [...(transition.clears ?? []), ...places];
      for (const place of this.placesIn(scope)) place.isStoppable = true;
    });
  }
}
