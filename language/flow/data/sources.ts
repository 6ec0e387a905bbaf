// Where the value that a choice tests can come from.
import { closure } from '../../net/collections.js';
import { isThrowing, nodesIn, type FlowNode } from '../model.js';
import type { Structure } from '../structure.js';

/** Whether a step may set variables that the file does not name: a worker, a person, or the payload of an event. */
export function maySetOthers(node: FlowNode): boolean {
  const { kind, trigger, setsOthers } = node;
  const carriesData = trigger !== undefined && ['message', 'signal', 'error', 'condition'].includes(trigger.kind);
  return setsOthers ?? (kind === 'activity' || (carriesData && !isThrowing(node)));
}

export interface Sources {
  /** The last node on each way that sets the variable. */
  readonly setters: readonly FlowNode[];
  /** The first nodes of the process on ways without one. */
  readonly starts: readonly FlowNode[];
  /** The nodes between those and the choice. */
  readonly passed: readonly FlowNode[];
}

/** Walks back from a choice to the `writers` of a variable, or to what else `stops` the walk. */
export function sourcesAt(
  choice: FlowNode,
  writers: ReadonlySet<FlowNode>,
  structure: Structure,
  stops: (node: FlowNode) => boolean = () => false,
): Sources {
  const writesWithin = ({ inner }: FlowNode): boolean => !!inner && nodesIn(inner).some((node) => writers.has(node));
  const sets = (node: FlowNode): boolean => writers.has(node) || (stops(node) && !writesWithin(node));
  const before = (node: FlowNode): FlowNode[] => {
    // The work of an activity that an event interrupts is not done, though a part of a subprocess may be.
    if (node.host) return [...before(node.host), ...(node.host.inner ? nodesIn(node.host.inner) : [])];
    const direct = structure.predecessors(node);
    const parent = direct.length === 0 && structure.parentOf(node);
    if (!parent) return node.join === 'parallel' ? writingBranches(direct, writers, structure) : direct;
    return parent.triggered ? structure.scopeOf(parent).nodes.filter(({ triggered }) => !triggered) : before(parent);
  };
  const starts: FlowNode[] = [];
  const visited = closure([choice], (node) => {
    if (sets(node)) return [];
    if (node.inner && writesWithin(node)) return node.inner.nodes.filter((inner) => structure.mayEndThread(inner));
    const earlier = before(node);
    if (earlier.length === 0) starts.push(node);
    return earlier;
  });
  return { setters: [...visited].filter(sets), starts, passed: [...visited].filter((node) => !sets(node)) };
}

/** Of the branches into a parallel join, those that write by themselves. If none does, all. */
function writingBranches(ends: FlowNode[], writers: ReadonlySet<FlowNode>, structure: Structure): FlowNode[] {
  if (ends.length < 2) return ends;
  const earlier = ends.map((end) => closure([end], (node) => structure.predecessors(node)));
  const own = [...writers].filter((writer) => !earlier.every((nodes) => nodes.has(writer)));
  const writing = ends.filter((_, index) => own.some((writer) => earlier[index].has(writer)));
  return writing.length > 0 ? writing : ends;
}
