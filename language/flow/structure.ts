import { cached, closure, Lists, lookUp } from '../net/collections.js';
import { cyclesAmong } from '../net/components.js';
import { sayElement, type WrittenElement } from '../net/origin.js';
import { inFlowOrder } from './order.js';
import { scopesIn, type SequenceFlow, type FlowNode, type Pool, type Scope } from './model.js';
import { elementKindOf } from './wording.js';

/** How far from a node without a name one with a name is sought, to describe it by. */
const NEARBY = 3;

/** An end event that also stops the other threads of its scope. */
export function cancels({ kind, trigger }: FlowNode): boolean {
  return kind === 'end' && (trigger?.kind === 'terminate' || trigger?.kind === 'error' || trigger?.kind === 'cancel');
}

/** How the nodes of a diagram are connected and nested. */
export class Structure {
  readonly nodes: FlowNode[] = [];
  readonly incoming = new Lists<FlowNode, SequenceFlow>();
  readonly outgoing = new Lists<FlowNode, SequenceFlow>();
  readonly boundaries = new Lists<FlowNode, FlowNode>();
  private readonly homes = new Map<FlowNode, { scope: Scope; pool: Pool }>();
  private readonly owners = new Map<Scope, FlowNode>();
  private readonly concurrent = new Map<Scope, boolean>();
  private readonly apart = new Map<Scope, boolean>();
  private readonly withEventSubprocess = new Set<Pool>();
  private readonly inSideThreads: ReadonlySet<FlowNode>;
  private readonly cycles: ReadonlyMap<FlowNode, FlowNode>;

  constructor(readonly pools: readonly Pool[]) {
    for (const pool of pools) for (const scope of scopesIn(pool)) this.index(scope, pool);
    this.cycles = cyclesAmong(this.nodes, (node) => this.successors(node));
    this.inSideThreads = new Set(this.nodes.flatMap(({ sideThread = [] }) => sideThread));
  }

  hasEventSubprocess(pool: Pool): boolean {
    return this.withEventSubprocess.has(pool);
  }

  private index(scope: Scope, pool: Pool): void {
    for (const node of scope.nodes) {
      this.nodes.push(node);
      this.homes.set(node, { scope, pool });
      if (node.inner) this.owners.set(node.inner, node);
      if (node.triggered) this.withEventSubprocess.add(pool);
      if (node.host) this.boundaries.add(node.host, node);
    }
    for (const flow of scope.flows) {
      this.outgoing.add(flow.source, flow);
      this.incoming.add(flow.target, flow);
    }
  }

  has(node: FlowNode): boolean {
    return this.homes.has(node);
  }

  scopeOf(node: FlowNode): Scope {
    return lookUp(this.homes, node).scope;
  }

  poolOf(node: FlowNode): Pool {
    return lookUp(this.homes, node).pool;
  }

  ownerOf(scope: Scope): FlowNode | undefined {
    return this.owners.get(scope);
  }

  /** The subprocess that a node lies in. */
  parentOf(node: FlowNode): FlowNode | undefined {
    return this.ownerOf(this.scopeOf(node));
  }

  /** A node and the subprocesses around it, innermost first. */
  withAncestors(node: FlowNode): FlowNode[] {
    return [...closure([node], (inner) => [this.parentOf(inner) ?? []].flat())];
  }

  successors(node: FlowNode): FlowNode[] {
    return [...this.outgoing.of(node).map(({ target }) => target), ...this.boundaries.of(node)];
  }

  predecessors(node: FlowNode): FlowNode[] {
    return node.host ? [node.host] : this.incoming.of(node).map(({ source }) => source);
  }

  /** Whether it can be reached again within one run of its pool. */
  recurs(node: FlowNode): boolean {
    return this.withAncestors(node).some(
      (outer) => this.cycles.has(outer) || this.isNonInterrupting(outer) || this.isInSideThread(outer),
    );
  }

  /** Whether it waits for threads on several incoming flows. Otherwise they merge. */
  synchronises(node: FlowNode): boolean {
    return node.join !== 'exclusive' && this.incoming.of(node).length > 1;
  }

  shareCycle(a: FlowNode, b: FlowNode): boolean {
    return this.cycles.has(a) && this.cycles.get(a) === this.cycles.get(b);
  }

  isInSideThread(node: FlowNode): boolean {
    return this.inSideThreads.has(node);
  }

  /** Whether it is a catch or a receive task that nothing but its own message or signal lets a thread get past. */
  onlyWaits(node: FlowNode): boolean {
    const hasRivals =
      this.boundaries.of(node).length > 0 || this.predecessors(node).some(({ split }) => split === 'event');
    return (node.kind === 'catch' || node.receivesFirst === true) && !node.instantiates && !hasRivals;
  }

  /** The alternative ways to start a scope. Without any, all its `implicitStarts` start together. */
  startsOf(scope: Scope): FlowNode[] {
    const starts = scope.nodes.filter(({ kind, instantiates }) => kind === 'start' || instantiates);
    const implicitStarts = starts.length === 0 ? this.implicitStarts(scope) : [];
    return implicitStarts.length === 1 ? implicitStarts : starts;
  }

  /** The nodes that a scope can begin at, as alternatives or together. */
  entriesOf(scope: Scope): FlowNode[] {
    const starts = this.startsOf(scope);
    return starts.length > 0 ? starts : this.implicitStarts(scope);
  }

  implicitStarts(scope: Scope): FlowNode[] {
    return scope.nodes.filter((node) => this.predecessors(node).length === 0 && !node.triggered);
  }

  /** The start events of a scope's event subprocesses. */
  handlersOf(scope: Scope): FlowNode[] {
    return scope.nodes.flatMap(({ triggered, inner }) => (triggered && inner ? this.startsOf(inner) : []));
  }

  /** A boundary event or an event subprocess that does not interrupt. */
  isNonInterrupting(node: FlowNode): boolean {
    if (node.kind === 'boundary') return !node.interrupts;
    return node.triggered === true && node.inner?.nodes.find(({ kind }) => kind === 'start')?.interrupts === false;
  }

  forks(node: FlowNode): boolean {
    return (node.split === 'parallel' || node.split === 'inclusive') && this.outgoing.of(node).length > 1;
  }

  /** Whether more than one thread can be in a scope at once. */
  isConcurrent(scope: Scope): boolean {
    return cached(
      this.concurrent,
      scope,
      () =>
        (this.startsOf(scope).length === 0 && this.implicitStarts(scope).length > 1) ||
        scope.nodes.some(
          (node) => this.forks(node) || this.isNonInterrupting(node) || (node.inner && this.isConcurrent(node.inner)),
        ),
    );
  }

  /**
   * Whether threads may end apart, so that a scope is only complete when none is left in it. Where all branches of
   * each fork lead to the same ends, either one thread arrives or the same end can be reached twice, which is a fault.
   */
  endsApart(scope: Scope): boolean {
    return cached(this.apart, scope, () => {
      if (scope.nodes.some((node) => this.isNonInterrupting(node) || node.sideThread)) return true;
      const ends = scope.nodes.filter((node) => this.mayEndThread(node));
      const reach = this.reachOf(ends);
      const forks = scope.nodes.filter((node) => this.forks(node));
      const branches = forks.map((fork) => this.outgoing.of(fork).map(({ target }) => target));
      if (this.startsOf(scope).length === 0) branches.push(this.implicitStarts(scope));
      return branches.some((heads) => heads.some((head) => reach.get(head) !== reach.get(heads[0])));
    });
  }

  /** For each node that leads to some of the goals without passing `barrier`, a bit for each of those goals. */
  reachOf(goals: readonly FlowNode[], barrier?: FlowNode, throughBoundaries = true): Map<FlowNode, bigint> {
    const before = (node: FlowNode): FlowNode[] =>
      node === barrier || (node.host && !throughBoundaries) ? [] : this.predecessors(node);
    const reach = new Map<FlowNode, bigint>();
    const add = (node: FlowNode, bits: bigint): boolean => {
      const known = reach.get(node) ?? 0n;
      if (node === barrier || (known | bits) === known) return false;
      reach.set(node, known | bits);
      return true;
    };
    goals.forEach((goal, index) => add(goal, 1n << BigInt(index)));
    const order = inFlowOrder(goals, before);
    for (let changed = true; changed;) {
      changed = false;
      for (const node of order) {
        for (const earlier of before(node)) changed = add(earlier, reach.get(node) ?? 0n) || changed;
      }
    }
    return reach;
  }

  /** Whether a thread can come to a normal end at a node. */
  mayEndThread(node: FlowNode): boolean {
    const flows = this.outgoing.of(node);
    if (node.triggered || (cancels(node) && node.trigger?.kind !== 'terminate')) return false;
    return flows.length === 0 || (node.split === 'parallel' && flows.every(({ condition }) => condition));
  }

  private namedNeighbourOf(node: FlowNode): WrittenElement['near'] {
    if (node.host) return { side: 'on', name: node.host.name ?? node.host.id };
    const trigger = node.triggered && node.inner?.nodes.find(({ kind, name }) => kind === 'start' && name);
    if (trigger && trigger.name) return { side: 'for', name: trigger.name };
    let [back, ahead] = [[node], [node]];
    for (let distance = 0; distance < NEARBY; distance++) {
      back = back.length === 1 ? this.predecessors(back[0]) : [];
      ahead = ahead.length === 1 ? this.successors(ahead[0]) : [];
      if (back.length === 1 && back[0].name) return { side: 'after', name: back[0].name };
      if (ahead.length === 1 && ahead[0].name) return { side: 'before', name: ahead[0].name };
      const [earlier, later] = [back, ahead].map((nodes) => nodes.find(({ name }) => name)?.name);
      if (earlier) return { side: 'after', name: earlier };
      if (later) return { side: 'before', name: later };
    }
    return undefined;
  }

  /** Nobody sees ids in a diagram, so a node without a name goes by a neighbour. */
  describe(node: FlowNode): WrittenElement {
    const { id, writtenId = id, noun, name } = node;
    const near = name === undefined ? this.namedNeighbourOf(node) : undefined;
    return {
      id: writtenId,
      kind: elementKindOf(node),
      noun,
      ...(name !== undefined && { name }),
      ...(near && { near }),
    };
  }

  say(node: FlowNode): string {
    return sayElement(this.describe(node));
  }
}
