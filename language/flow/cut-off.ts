// What no run gets to, by the author's evident choice. It stays in the net, since a join may wait for it.
import { closure } from '../net/collections.js';
import { quoted } from '../net/notation.js';
import type { Report } from '../formats/report.js';
import { tidy } from '../formats/tidy.js';
import { capitalised } from '../net/words.js';
import { constantOf, isAlwaysPreempted, sayKnownValues } from './data/constants.js';
import { scopesIn, withInnerNodes, type FlowNode, type Scope, type SequenceFlow } from './model.js';
import type { Structure } from './structure.js';

/** Warns of each element or island that nothing leads to. */
export function markUnconnected(structure: Structure, report: Report): void {
  for (const scope of structure.pools.flatMap(scopesIn)) {
    const reached = reachedIn(scope, structure, () => true);
    if (reached.size === 0) continue;
    const others = scope.nodes.filter((node) => !reached.has(node));
    for (const head of [...others.filter((node) => structure.predecessors(node).length === 0), ...others]) {
      if (head.cutOff) continue;
      const { size } = cutOff(head, reached, structure);
      const way = structure.predecessors(head).length === 0 ? 'No flow leads' : 'No way leads from a start';
      const never = size > 1 ? 'neither it nor what only follows it ever runs' : 'it never runs';
      report.add('unconnected', `${way} to ${structure.say(head)}, so ${never}. Connect it, or delete it.`, head.span);
    }
  }
}

/** Warns of each branch that a constant condition switches off. The conditions must have been read. */
export function markSwitchedOff(structure: Structure, report: Report): void {
  for (const scope of structure.pools.flatMap(scopesIn)) {
    const causes = new Map(scope.nodes.flatMap((node) => switchedOffAfter(node, structure)));
    if (causes.size === 0) continue;
    const reached = reachedIn(scope, structure, (flow) => !causes.has(flow));
    for (const [flow, cause] of causes) {
      if (!reached.has(flow.source) || reached.has(flow.target) || flow.target.cutOff) continue;
      const first = [...cutOff(flow.target, reached, structure)].find(({ kind }) => kind !== 'gateway') ?? flow.target;
      const condition = `the condition ${quoted(tidy(cause.condition?.text) ?? '')}`;
      const why =
        cause === flow && constantOf(flow) === false
          ? `${condition} on the way to it is never true`
          : cause === flow
            ? 'one of the other conditions is always true'
            : `${condition} of another branch is always true`;
      const message = `${capitalised(structure.say(first))} never runs: ${why}${sayKnownValues(cause, structure)}.`;
      report.add('unconnected', message, cause.condition?.span ?? cause.span);
    }
  }
}

/** Each flow that is never taken, and the flow whose constant condition is the reason. */
function switchedOffAfter(node: FlowNode, structure: Structure): [SequenceFlow, SequenceFlow][] {
  const flows = structure.outgoing.of(node);
  const winner = flows.find((flow) => constantOf(flow) === true);
  return flows.flatMap((flow, index): [SequenceFlow, SequenceFlow][] => {
    if (constantOf(flow) === false) return [[flow, flow]];
    if (!winner) return isAlwaysPreempted(flow, structure) ? [[flow, flow]] : [];
    if (flow === winner) return [];
    const comesLater = index > flows.indexOf(winner) || !flow.condition;
    return flow.otherwise || (node.split === 'exclusive' && comesLater) ? [[flow, winner]] : [];
  });
}

/** The nodes of a scope that its starts lead to along the open flows. */
export function reachedIn(scope: Scope, structure: Structure, isOpen: (flow: SequenceFlow) => boolean): Set<FlowNode> {
  const entries = structure.entriesOf(scope);
  const handlers = entries.length > 0 ? scope.nodes.filter(({ triggered }) => triggered) : [];
  return closure([...entries, ...handlers], (node) => [
    ...structure.outgoing.of(node).flatMap((flow) => (isOpen(flow) ? flow.target : [])),
    ...structure.boundaries.of(node),
  ]);
}

function cutOff(head: FlowNode, reached: ReadonlySet<FlowNode>, structure: Structure): Set<FlowNode> {
  const island = closure([head], (node) =>
    structure.successors(node).filter((next) => !reached.has(next) && !next.cutOff),
  );
  for (const outer of island) {
    for (const node of withInnerNodes(outer)) {
      node.cutOff = true;
      node.calls = node.mayCall = undefined;
      node.writes.length = 0;
    }
  }
  return island;
}
