// Threads that classical soundness forbids and that do no harm: those that share an end, and those that a loop leaves behind.
import { closure } from '../net/collections.js';
import { mayOverlap, type TypeOf } from './data/overlap.js';
import {
  approximate,
  isThrowing,
  makeNode,
  scopesIn,
  withInnerNodes,
  type Diagram,
  type FlowNode,
  type Scope,
  type SequenceFlow,
} from './model.js';
import { Structure } from './structure.js';

function communicatingIn({ messages }: Diagram): Set<FlowNode> {
  return new Set(messages.flatMap(({ source, target }) => (source && target ? [source, target] : [])));
}

/** Rewrites a diagram so that its net lets several threads reach one end. */
export function separateSharedEnds(diagram: Diagram, typeOf: TypeOf): void {
  const [structure, communicating] = [new Structure(diagram.pools), communicatingIn(diagram)];
  for (const scope of diagram.pools.flatMap(scopesIn).filter((each) => structure.isConcurrent(each))) {
    new SharedEnds(scope, structure, communicating, typeOf).separate();
  }
}

/** Rewrites a diagram so that the side threads of a loop do not pile up in its net. */
export function boundSideThreads(diagram: Diagram, typeOf: TypeOf): void {
  const [structure, communicating] = [new Structure(diagram.pools), communicatingIn(diagram)];
  for (const scope of diagram.pools.flatMap(scopesIn)) {
    for (const flow of [...scope.flows]) {
      const thread = sideThreadOf(flow, structure, typeOf);
      if (!thread) continue;
      const gate = addGate(scope, flow, thread);
      if (thread.every((node) => isIndependent(node, structure, communicating))) continue;
      const threads = `the threads that ${structure.say(flow.source)} starts in each round`;
      approximate(gate, `${threads} may overlap, and are checked as running one at a time`);
    }
  }
}

/** Whether a node can take two of its flows at once. */
function mayTakeBoth(a: SequenceFlow, b: SequenceFlow, typeOf: TypeOf): boolean {
  if (a === b || a.source.split === 'exclusive' || a.source.split === 'event') return false;
  if ((a.otherwise && b.condition) || (b.otherwise && a.condition)) return false;
  return !a.test || !b.test || mayOverlap(a.test, b.test, typeOf);
}

/**
 * Gives each way into a shared end a copy of that end, and of the merges before it. Two threads in one copy have then
 * both done the work before it, which stays a fault.
 */
class SharedEnds {
  constructor(
    private readonly scope: Scope,
    private readonly structure: Structure,
    private readonly communicating: ReadonlySet<FlowNode>,
    private readonly typeOf: TypeOf,
  ) {}

  separate(): void {
    const { scope, structure } = this;
    const shared = scope.nodes
      .filter((node) => node.kind === 'end' && this.doesNoWork(node))
      .map((end) => {
        const tail = closure([end], (node) => structure.predecessors(node).filter((other) => this.onlyPassesOn(other)));
        const ways = [...tail].flatMap((node) => structure.incoming.of(node).filter(({ source }) => !tail.has(source)));
        return { tail, ways };
      })
      .filter(({ ways }) => ways.length > 1 && this.mayComeApart(ways));
    for (const { tail, ways } of shared) {
      scope.nodes = scope.nodes.filter((node) => !tail.has(node));
      scope.flows = scope.flows.filter(({ source }) => !tail.has(source));
      for (const way of ways) this.copyTail(way);
    }
  }

  private doesNoWork(node: FlowNode): boolean {
    const merges = node.join === 'exclusive' || this.structure.incoming.of(node).length < 2;
    const isPlain = !node.trigger || node.trigger.kind === 'link';
    return merges && isPlain && !node.cutOff && node.writes.length === 0 && !this.communicating.has(node);
  }

  private onlyPassesOn(node: FlowNode): boolean {
    const flows = this.structure.outgoing.of(node);
    const routes = node.kind === 'gateway' || node.kind === 'throw' || node.trigger?.kind === 'link';
    const isEntered = this.structure.incoming.of(node).length > 0 && !node.instantiates;
    return routes && isEntered && flows.length === 1 && !flows[0].condition && this.doesNoWork(node);
  }

  /** Where all threads of a fork have the same ways before them, two that arrive could as well take the same one. */
  private mayComeApart(ways: readonly SequenceFlow[]): boolean {
    const { scope, structure } = this;
    const reach = structure.reachOf(ways.map(({ source }) => source));
    const from = (node: FlowNode): bigint => reach.get(node) ?? 0n;
    const along = (flow: SequenceFlow): bigint =>
      ways.includes(flow) ? 1n << BigInt(ways.indexOf(flow)) : from(flow.target);
    const differ = (a: bigint, b: bigint): boolean => a !== 0n && b !== 0n && a !== b;
    const together = structure.startsOf(scope).length === 0 ? structure.implicitStarts(scope).map(from) : [];
    if (together.some((a) => together.some((b) => differ(a, b)))) return true;
    return scope.nodes.some((node) => {
      if (structure.isNonInterrupting(node)) return from(node) !== 0n;
      const flows = structure.forks(node) ? structure.outgoing.of(node) : [];
      return flows.some((a) => flows.some((b) => differ(along(a), along(b)) && mayTakeBoth(a, b, this.typeOf)));
    });
  }

  private copyTail(way: SequenceFlow): void {
    for (let flow: SequenceFlow | undefined = way; flow;) {
      const original: FlowNode = flow.target;
      const copy: FlowNode = { ...original, copyOf: original, optional: true };
      const next = this.structure.outgoing.of(original).at(0);
      flow.target = copy;
      flow = next && { ...next, source: copy };
      this.scope.nodes.push(copy);
      if (flow) this.scope.flows.push(flow);
    }
  }
}

/** The nodes of a thread that a flow starts while its loop goes on, if nothing else leads to any of them. */
function sideThreadOf(flow: SequenceFlow, structure: Structure, typeOf: TypeOf): FlowNode[] | undefined {
  const { source, target } = flow;
  if (!structure.has(source) || !structure.forks(source) || structure.shareCycle(source, target)) return undefined;
  const goesOn = (other: SequenceFlow): boolean =>
    structure.shareCycle(source, other.target) && mayTakeBoth(flow, other, typeOf);
  if (!structure.outgoing.of(source).some(goesOn)) return undefined;
  const thread = closure([target], (node) => structure.successors(node));
  const isOwn = (other: SequenceFlow): boolean => other === flow || thread.has(other.source);
  const isClosed = [...thread].every((node) => structure.incoming.of(node).every(isOwn));
  return isClosed ? [...thread] : undefined;
}

/** The gate lets one side thread run at a time, and counts those that wait as one. So the loop is never held up. */
function addGate(scope: Scope, flow: SequenceFlow, thread: readonly FlowNode[]): FlowNode {
  const { id, span, target } = flow;
  const noun = 'start of the side thread';
  const gate = makeNode({ id: '', writtenId: id, span, kind: 'gateway', noun, sideThread: thread });
  gate.cutOff = target.cutOff;
  flow.target = gate;
  scope.nodes.push(gate);
  scope.flows.push({ id, source: gate, target, span });
  return gate;
}

/** Threads made of such nodes cannot affect each other or the loop, so any number of them end if one at a time does. */
function isIndependent(outer: FlowNode, structure: Structure, communicating: ReadonlySet<FlowNode>): boolean {
  return withInnerNodes(outer).every((node) => {
    const joins = structure.synchronises(node);
    const throws = isThrowing(node) && node.trigger && node.trigger.kind !== 'message';
    const usesData =
      node.writes.some(({ variable }) => variable.type) || structure.outgoing.of(node).some(({ test }) => test);
    return !joins && !throws && !usesData && !communicating.has(node);
  });
}
