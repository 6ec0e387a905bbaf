// Which handler takes an error, an escalation or a cancellation. A handler is a boundary event or the start of an event subprocess.
import { isThrowing, type FlowNode } from './model.js';
import type { Structure } from './structure.js';

/** What a node inside raises, as opposed to what comes from outside. */
export function isRaised({ trigger }: FlowNode): boolean {
  return trigger?.kind === 'error' || trigger?.kind === 'escalation' || trigger?.kind === 'cancel';
}

export function raises(node: FlowNode): boolean {
  return isThrowing(node) && isRaised(node) && !node.cutOff;
}

/** The innermost handler that takes what a node throws. One that names it goes before one that takes all. */
export function findCatcher(thrower: FlowNode, structure: Structure, from = thrower): FlowNode | undefined {
  const { kind, code, ref } = thrower.trigger ?? {};
  for (const node of structure.withAncestors(from)) {
    const beside = node.triggered ? [] : structure.handlersOf(structure.scopeOf(node));
    for (const handlers of [structure.boundaries.of(node), beside]) {
      const fitting = handlers.filter(({ trigger }) => trigger?.kind === kind);
      const catcher =
        fitting.find(({ trigger }) => trigger?.code === code && (code !== undefined || trigger?.ref === ref)) ??
        fitting.find(({ trigger }) => trigger?.code === undefined) ??
        fitting.find(() => code === undefined);
      if (catcher) return catcher;
    }
  }
  return undefined;
}

/** The errors and escalations that nothing in their own process catches. */
export function uncaughtIn(nodes: readonly FlowNode[], structure: Structure): FlowNode[] {
  return nodes.filter((node) => raises(node) && node.trigger?.kind !== 'cancel' && !findCatcher(node, structure));
}
