// What a process's engine makes of it, where that differs from the drawing.
import { FALSE } from '../net/expression.js';
import { quoted } from '../net/notation.js';
import type { Report } from '../formats/report.js';
import { capitalised } from '../net/words.js';
import { reachedIn } from './cut-off.js';
import { engineOf, hasEngine } from './engines.js';
import {
  approximate,
  isThrowing,
  nodesIn,
  scopesIn,
  type Diagram,
  type FlowNode,
  type MessageFlow,
  type Pool,
  type Scope,
  type SequenceFlow,
} from './model.js';
import { Structure } from './structure.js';
import { uncaughtIn } from './throws.js';
import { mention, sayThrown } from './wording.js';

/** Marks where a run goes wrong in the engine. Returns what a node waits for there: messages, and some signals. */
export function applyEngines({ pools, messages }: Diagram, report: Report): readonly MessageFlow[] {
  const deployed = pools.filter(hasEngine);
  if (deployed.length === 0) return messages;
  const structure = new Structure(pools);
  for (const pool of deployed) {
    for (const scope of scopesIn(pool)) markShadowedFlows(scope, pool, structure, report);
    for (const node of nodesIn(pool)) noteConditionalFlows(node, pool, structure);
    for (const node of uncaughtIn(nodesIn(pool), structure)) markUncaught(node, pool, structure);
  }
  const isDeployed = (node: FlowNode): boolean => structure.has(node) && deployed.includes(structure.poolOf(node));
  for (const { source, target } of messages) {
    if (source && target && isDeployed(source) && isDeployed(target)) compareNames(source, target, structure);
  }
  // An engine knows nothing of message flows, so of its activities only a receive task waits for one.
  const isAwaited = ({ target }: MessageFlow): boolean =>
    !target || !isDeployed(target) || target.kind !== 'activity' || target.receivesFirst === true;
  const confining = deployed.filter((pool) => engineOf(pool).hasInstanceSignals);
  return [...messages.filter(isAwaited), ...confining.flatMap((pool) => pairSignals(pool, structure))];
}

/** No engine that is known holds up a task for a message flow, unless it is a receive task. Others are taken to agree. */
export function withoutWaitsInUnknownEngines(pools: readonly Pool[], messages: readonly MessageFlow[]): MessageFlow[] {
  const nodes = new Set(pools.filter(({ hasUnknownEngine }) => hasUnknownEngine).flatMap(nodesIn));
  return messages.filter(({ source, target, span }) => {
    if (!source || !target || !nodes.has(target) || target.kind !== 'activity') return true;
    if (target.receivesFirst || target.instantiates) return true;
    const clause = `${mention(target)} is no receive task, so its engine is taken not to wait for this message`;
    approximate(target, clause, span);
    return false;
  });
}

function noteConditionalFlows(node: FlowNode, pool: Pool, structure: Structure): void {
  const { title, hasConditionalFlows } = engineOf(pool);
  if (node.kind === 'gateway' || hasConditionalFlows) return;
  const clause = `${title} supports conditions only after gateways, and this one is checked as BPMN means it`;
  for (const { condition } of structure.outgoing.of(node)) if (condition) approximate(node, clause, condition.span);
}

/** A flow that the engine never takes is an error where it is the only way to something. Otherwise the net lacks it too. */
function markShadowedFlows(scope: Scope, pool: Pool, structure: Structure, report: Report): void {
  const shadowed = new Map(scope.nodes.flatMap((node) => shadowedAfter(node, pool, structure)));
  if (shadowed.size === 0) return;
  const reached = reachedIn(scope, structure, (flow) => !shadowed.has(flow));
  for (const [flow, message] of shadowed) {
    if (flow.source.split !== 'exclusive' || !reached.has(flow.target)) {
      flow.failure = { code: 'shadowed-flow', message };
      continue;
    }
    flow.test = FALSE;
    const clause = `${engineOf(pool).title} takes a flow without a condition as true, and so none after it`;
    flow.source.approximations.unshift({ clause, span: flow.span, harmless: true });
    report.add('unconnected', message, flow.span);
  }
}

/** The flows that lose to one without a condition, each with the sentence that says so. */
function shadowedAfter(node: FlowNode, pool: Pool, structure: Structure): [SequenceFlow, string][] {
  const { title, missingConditionHolds, hasConditionalFlows } = engineOf(pool);
  const flows = structure.outgoing.of(node);
  const first = flows.findIndex(({ condition, otherwise }) => !condition && !otherwise);
  const chooses = node.split === 'exclusive' || (node.split === 'inclusive' && hasConditionalFlows);
  if (!missingConditionHolds || !chooses || first < 0 || node.cutOff || node.writtenId !== undefined) return [];
  const winner = `the flow to ${structure.say(flows[first].target)}`;
  return flows
    .filter(({ otherwise }, index) => otherwise || (node.split === 'exclusive' && index > first))
    .map((flow) => {
      const problem = `${title} never takes the flow from ${structure.say(node)} to ${structure.say(flow.target)}`;
      const why = flow.otherwise
        ? `it is the default, and ${winner} has no condition, which counts as true. Give that flow a condition`
        : `${winner} comes before it in the file and has no condition, which counts as true. Give that flow a condition, or make it the default`;
      return [flow, `${problem}: ${why}.`];
    });
}

function markUncaught(node: FlowNode, pool: Pool, structure: Structure): void {
  const { title, uncaughtError } = engineOf(pool);
  if (node.trigger?.kind !== 'error') return;
  const endsThread = uncaughtError === 'ends the thread';
  const matters = structure.isConcurrent(pool) || structure.parentOf(node) !== undefined;
  if (pool.isCalled) {
    if (endsThread && matters) approximate(node, `${sayThrown(node)} is taken to be caught by the process that calls`);
  } else if (endsThread) {
    const clause = `nothing is seen to catch ${sayThrown(node)}, and in ${title} it then ends only its own thread`;
    if (matters) node.approximations.push({ clause, span: node.span, harmless: true });
    node.trigger = undefined;
  } else {
    const thrower = node.thrownBy ?? structure.say(node);
    const problem = `${capitalised(thrower)} throws ${sayThrown(node)}, which nothing catches, so ${title} ${uncaughtError}`;
    const advice = node.thrownBy
      ? 'Put an error boundary event for it on the call'
      : 'Catch it with a boundary event or an event subprocess, or use a plain end event';
    node.failure = { code: 'uncaught-error', message: `${problem}. ${advice}.` };
  }
}

/** An engine delivers a message by its name. */
function compareNames(source: FlowNode, target: FlowNode, structure: Structure): void {
  const [sent, awaited] = [source.messageName, target.messageName];
  if (sent === undefined || awaited === undefined || sent === awaited || source.receivesFirst) return;
  const { title } = engineOf(structure.poolOf(target));
  const problem = `${capitalised(structure.say(source))} sends the message ${quoted(sent)}, but ${structure.say(target)} waits for ${quoted(awaited)}`;
  const message = `${problem}. ${title} delivers messages by name, so it never arrives. Give both the same message.`;
  source.failure = { code: 'lost-message', message };
}

/** A signal that is confined to its instance cannot come from elsewhere, if the process throws it itself. */
function pairSignals(pool: Pool, structure: Structure): MessageFlow[] {
  const signals = nodesIn(pool).filter(({ trigger, cutOff }) => trigger?.confined && !cutOff);
  const throwers = signals.filter(isThrowing);
  return signals.flatMap((target) => {
    const sources = throwers.filter(({ trigger }) => trigger?.code === target.trigger?.code);
    if (sources.length === 0 || !structure.onlyWaits(target)) return [];
    const [source] = sources;
    if (structure.isConcurrent(pool)) {
      return sources.length > 1 || structure.recurs(source) ? [] : { id: target.id, source, target, span: target.span };
    }
    const problem = `${capitalised(structure.say(target))} waits for ever for the signal ${quoted(target.trigger?.code ?? '')}`;
    const why = `${engineOf(pool).title} keeps no signal, this one is for its own instance alone, and ${structure.say(source)} never throws it while it waits`;
    target.failure = { code: 'lost-message', message: `${problem}: ${why}. Wait for it in a parallel branch.` };
    return [];
  });
}
