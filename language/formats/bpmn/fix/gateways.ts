// Fixes for a split and a join that disagree.
import { closure } from '../../../net/collections.js';
import type { TextFix } from '../../source.js';
import type { XmlElement } from '../../xml/element.js';
import { isMarkedExecutable } from '../engine.js';
import { Branches, relationAfter, type Relation } from './branches.js';
import { Change, type GatewayKind } from './change.js';
import {
  conditionOf,
  definitionOf,
  definitionsOf,
  interrupts,
  isGateway,
  isNode,
  nameOf,
  type Drawing,
} from './drawing.js';
import { answersYesOrNo, asksQuestion, labelsEachFlow, marksChoices, suggestsChoice } from './evidence.js';

/** How many joins before a finding are looked at, the nearest first. */
const MOST_JOINS = 8;
const A_GATEWAY: Record<GatewayKind, string> = {
  exclusive: 'an exclusive gateway',
  parallel: 'a parallel gateway',
  inclusive: 'an inclusive gateway',
  eventBased: 'an event-based gateway',
};

/** `involved` are the elements that a finding points at. */
export function* gatewayFixes(drawing: Drawing, involved: readonly XmlElement[]): Generator<TextFix> {
  const near = involved.flatMap((element) => (isNode(element) ? element : drawing.after(element)));
  const earlier = [...closure(near, (element) => drawing.before(element))].filter(isNode);
  const races = earlier.filter((node) => isRace(drawing, node));
  for (const node of races) yield* changeKind(drawing, node, 'eventBased');
  for (const join of earlier.filter((node) => drawing.incoming(node).length > 1).slice(0, MOST_JOINS)) {
    const branches = new Branches(drawing, join);
    // Threads that only a mistaken split starts are not to be joined.
    if (branches.splitsOf().some((split) => races.includes(split) && !isGateway(split))) continue;
    // Ends need no join, unless the finding is about them.
    if (join.name !== 'endEvent' || near.includes(join)) yield* fixesAt(drawing, branches, near.includes(join));
  }
  for (const node of earlier) if (isMeantAsChoice(drawing, node)) yield* makeChoice(drawing, node);
}

/** For an exclusive split without conditions, which an engine refuses or always leaves by its first flow. */
export function bareSplitFixes(drawing: Drawing, split: XmlElement): TextFix[] {
  if (split.name !== 'exclusiveGateway' || drawing.outgoing(split).length < 2) return [];
  if (isRace(drawing, split)) return changeKind(drawing, split, 'eventBased');
  const isJoined = [...closure([split], (element) => drawing.after(element))]
    .filter((node) => node.name === 'parallelGateway' && drawing.incoming(node).length > 1)
    .slice(0, MOST_JOINS)
    .some((join) => mayBeMeantAsFork(drawing, split) && new Branches(drawing, join).splitsOf().includes(split));
  return isJoined ? changeKind(drawing, split, 'parallel') : [];
}

/** Nothing is decided at the node, and each flow out of it leads to an event that is waited for. */
function isRace(drawing: Drawing, node: XmlElement): boolean {
  const flows = drawing.outgoing(node);
  // The "multiple" event has the gateway's pentagon. Signavio writes it with two definitions that nothing can wait for.
  const isBlankEvent =
    /^intermediate/.test(node.name) && definitionsOf(node).every(({ name }) => /^(?:cancel|terminate)/.test(name));
  // Engines take only events after such a gateway, and only those that no other flow leads to.
  const isToRun = node.parent !== undefined && isMarkedExecutable(node.parent);
  const waits = (next: XmlElement): boolean =>
    next.name === 'intermediateCatchEvent'
      ? definitionOf(next) !== undefined && (!isToRun || drawing.incoming(next).length === 1)
      : next.name === 'receiveTask' && !isToRun;
  return (
    (isBlankEvent || node.name === 'exclusiveGateway') &&
    flows.length > 1 &&
    flows.every((flow) => !conditionOf(flow) && drawing.after(flow).every(waits))
  );
}

/** It starts several threads, and yet reads as a question with one answer. */
function isMeantAsChoice(drawing: Drawing, node: XmlElement): boolean {
  const flows = drawing.outgoing(node);
  if (flows.length < 2 || relationAfter(drawing, node) === 'exclusive') return false;
  if (node.name === 'parallelGateway') return asksQuestion(drawing, node);
  return !flows.some(conditionOf) && (isGateway(node) ? answersYesOrNo : asksQuestion)(drawing, node);
}

function makeChoice(drawing: Drawing, split: XmlElement): TextFix[] {
  if (isGateway(split)) return changeKind(drawing, split, 'exclusive');
  if (split.attributes.default !== undefined) return [];
  return new Change(drawing)
    .addGateway('exclusive', split, 'sourceRef', drawing.outgoing(split))
    .titled(`Choose one flow after ${drawing.say(split)} with an exclusive gateway`);
}

function changeKind(drawing: Drawing, node: XmlElement, kind: GatewayKind): TextFix[] {
  return new Change(drawing).setKind(node, kind).titled(`Make ${drawing.say(node)} ${A_GATEWAY[kind]}`);
}

function joinKindOf({ name }: XmlElement): Relation {
  if (name === 'parallelGateway') return 'parallel';
  return name === 'inclusiveGateway' || name === 'complexGateway' ? 'inclusive' : 'exclusive';
}

function* fixesAt(drawing: Drawing, branches: Branches, isInvolved: boolean): Generator<TextFix> {
  const { join } = branches;
  const present = joinKindOf(join);
  if (present === 'inclusive') return;
  const splits = branches.splitsOf();
  // The thread of an event that does not interrupt may be meant to end by itself, or the event to interrupt.
  if (splits.some((split) => !drawing.eventsOn(split).every(interrupts))) return;
  const choices = splits.filter((split) => isMeantAsChoice(drawing, split));
  if (present === 'exclusive' && choices.length > 0) {
    for (const split of choices) yield* makeChoice(drawing, split);
    return;
  }
  const bare = splits.filter((split) => mayBeMeantAsFork(drawing, split));
  const [split] = bare;
  const mayBeFork = present === 'parallel' && bare.length === 1;
  const isFork = mayBeFork && marksChoices(drawing, split);
  if (isFork) yield* changeKind(drawing, split, 'parallel');
  // An answer on each flow and an exclusive merge are two signs of a choice, against the one of the split's kind.
  if (present === 'exclusive' && isGateway(join))
    for (const fork of splits)
      if (fork.name === 'parallelGateway' && labelsEachFlow(drawing, fork)) yield* makeChoice(drawing, fork);
  yield* joinFixes(drawing, branches, isInvolved);
  if (mayBeFork && !isFork) yield* changeKind(drawing, split, 'parallel');
}

/** An exclusive split without a sign of a choice. An empty branch is one: it skips the others. */
function mayBeMeantAsFork(drawing: Drawing, split: XmlElement): boolean {
  const skips = (flow: XmlElement): boolean =>
    drawing.after(flow).some((next) => drawing.incoming(next).length > 1 && next.name === 'parallelGateway');
  return split.name === 'exclusiveGateway' && !suggestsChoice(drawing, split) && !drawing.outgoing(split).some(skips);
}

function* joinFixes(drawing: Drawing, branches: Branches, isInvolved: boolean): Generator<TextFix> {
  const { join, flows } = branches;
  const present = joinKindOf(join);
  const alternatives = branches.grouped('exclusive', 'parallel');
  const threads = branches.grouped('parallel', 'exclusive');
  const [kind, groups] = alternatives ? (['exclusive', alternatives] as const) : (['parallel', threads] as const);
  const exits = branches.exits();
  const agrees = kind === present && groups?.length === flows.length;
  if (groups && !agrees && exits.length === 0) yield* rebuild(drawing, join, kind, groups);
  if (agrees && (kind === 'exclusive' || !isInvolved)) return;
  if (groups && exits.length === 0) return;
  // To go on without a thread that has turned away would ship an order that was refused. That cannot happen where each
  // thread asks the same question.
  if (present === 'exclusive' || exits.every((exit) => isAskedTwice(exit, exits)))
    yield* rebuild(
      drawing,
      join,
      'inclusive',
      flows.map((flow) => [flow]),
    );
}

function isAskedTwice(choice: XmlElement, choices: readonly XmlElement[]): boolean {
  return nameOf(choice) !== undefined && choices.some((other) => other !== choice && nameOf(other) === nameOf(choice));
}

/** Makes a node join the groups as `kind`, after a gateway of the other kind for each group of several flows. */
function rebuild(drawing: Drawing, join: XmlElement, kind: Relation, groups: readonly XmlElement[][]): TextFix[] {
  const inner = kind === 'parallel' ? 'exclusive' : 'parallel';
  const several = groups.filter((group) => group.length > 1);
  const changes = kind !== joinKindOf(join);
  const change = new Change(drawing);
  const where = drawing.say(join);
  // A gateway that also splits keeps its kind, for the sake of its split.
  if (changes && (!isGateway(join) || drawing.outgoing(join).length > 1)) {
    const needed = several.length > 0 ? 'inclusive' : kind;
    change.addGateway(needed, join, 'targetRef', groups.flat());
    return change.titled(
      `${needed === 'exclusive' ? 'Merge' : 'Join'} the flows into ${where} with ${A_GATEWAY[needed]}`,
    );
  }
  if (several.length === 0) return changeKind(drawing, join, kind);
  for (const group of several) change.addGateway(inner, join, 'targetRef', group);
  if (changes) change.setKind(join, kind);
  const first = inner === 'exclusive' ? 'Merge the alternatives' : 'Join the parallel flows';
  return change.titled(`${first} into ${where} with ${A_GATEWAY[inner]}${changes ? `, and make it ${kind}` : ''}`);
}
