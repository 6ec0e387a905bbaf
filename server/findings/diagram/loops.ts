// Loops that a case cannot leave.
import { subjectOf } from '../../../language/net/absence.js';
import { closure } from '../../../language/net/collections.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Net, Transition } from '../../../language/net/net.js';
import { sayElement } from '../../../language/net/origin.js';
import { atArc, atTransition, MOST_ERRORS, MOST_RELATED, type Cause } from '../cause.js';
import { dataOf, guardsOf, sayValuesOf, type Guard } from '../causes/conditions.js';
import type { Finding, Related } from '../finding.js';
import { stepsBefore } from '../paths.js';
import type { History } from '../runs/history.js';
import { simulateLoop, untakenExits } from '../runs/loop-exits.js';
import { sayList, sayName, sentence } from '../wording.js';
import { noteCondition, noteSetters, sayCondition } from './conditions.js';
import { sayAwaited } from './deadlock.js';
import {
  elementAt,
  elementOf,
  holdsThreads,
  isInbox,
  isMissingFlow,
  loopAmong,
  mainSteps,
  noteStep,
  sayFlowOut,
  sayRouter,
  sayStep,
  saySteps,
  stepsAfter,
} from './elements.js';

type Reason = Pick<Cause, 'anchor' | 'message' | 'related'>;

function noteLoop(steps: readonly Transition[]): Related[] {
  const distinct = new Map(mainSteps(steps).map((step) => [sayStep(step), step]));
  return [...distinct.values()].map((step) => noteStep(step, 'is part of the loop'));
}

/** `round` is one cycle that can be gone round for ever from the end of the run. */
export function endlessLoop(history: History, round: readonly Transition[]): Cause {
  const { net, graph, state } = history;
  const simulated = simulateLoop(state);
  const steps = [...new Set([...round, ...[...simulated.fired.keys()].map((name) => graph.transition(name))])];
  const inside = new Set(steps.flatMap((step) => step.in.map(({ place }) => place)));
  const exits = untakenExits(state, simulated)
    .map(({ transition }) => transition)
    .filter((exit) => exit.in.some(({ place }) => inside.has(place) && holdsThreads(net, place)));
  const sent = steps.flatMap((step) => guardsOf(step, 'out')).filter(({ arc }) => !inside.has(arc.place));
  const guards = [...exits.flatMap((exit) => guardsOf(exit, 'in')), ...sent];
  const receiver = exits.find((exit) => exit.in.some(({ place }) => isInbox(net, place)));
  const why =
    guards.length > 0
      ? closedExit(history, guards, steps)
      : receiver
        ? exitWithoutMessage(net, receiver)
        : exitThatReenters(net, steps);
  const loop = loopAmong(net, round);
  return {
    code: 'livelock',
    message: `A case can go round ${saySteps(loop)} for ever: ${why.message}`,
    anchor: why.anchor,
    related: [...why.related, ...noteLoop(loop)].slice(0, MOST_RELATED),
    witnesses: [...inside].flatMap((place) => history.waitingIn(place).map(({ giver }) => giver)),
  };
}

function closedExit(history: History, [exit, ...others]: readonly Guard[], loop: readonly Transition[]): Reason {
  const data = dataOf([exit]);
  const isSet = loop.some(({ writes }) => writes.some(({ datum }) => data.includes(datum)));
  const way = `${sayStep(exit.transition)} never takes ${sayFlowOut(exit.arc.origin)}`;
  const needs = exit.arc.origin?.condition ? `, which has ${sayCondition(exit)}` : '';
  const names = sayList(data.map(subjectOf).map(sayName), 'or');
  return {
    anchor: atArc(exit.side, exit, 'when'),
    message:
      isSet || data.length === 0
        ? `${way}${needs}. Change the conditions${isSet ? `, or how the loop sets ${names}` : ''}.`
        : `${way} while ${sayValuesOf(history, data)}, and nothing in the loop sets ${names}. Set it in the loop, or add another way out.`,
    related: [...others.map((other) => noteCondition(other, 'is no way out either')), ...noteSetters(history, data)],
  };
}

function exitWithoutMessage(net: Net, exit: Transition): Reason {
  const missing = exit.in.map(({ place }) => place).filter((place) => isInbox(net, place));
  return {
    anchor: atTransition(exit),
    message: `the way out needs ${sayAwaited(net, { missing })}, which does not come. Send it in this case too, or limit the rounds.`,
    related: [],
  };
}

function exitThatReenters(net: Net, steps: readonly Transition[]): Reason {
  const split = steps.find(({ out }) => out.filter(({ origin }) => origin?.part === 'flow').length > 1);
  if (!split) return { anchor: atTransition(steps[0]), message: 'no way out is ever open. Add one.', related: [] };
  const advice = `Split with ${sayRouter(net, 'exclusive')} if only one flow is meant.`;
  const message = `${sayStep(split)} takes several flows at once, and one of them leads back. ${advice}`;
  return { anchor: atTransition(split), message, related: [] };
}

/** The loops from which no flow leads to an end. */
export function withoutWayOut(net: Net): Finding[] {
  const graph = graphOf(net);
  const last = net.places.filter(({ kind }) => kind === 'end').flatMap(({ name }) => graph.giversOf(name));
  const explained = closure(last, (step) => stepsBefore(net, step));
  const findings: Finding[] = [];
  for (const step of net.transitions.toReversed()) {
    if (explained.has(step) || isMissingFlow(step) || findings.length === MOST_ERRORS) continue;
    const onward = closure([step], (earlier) => stepsAfter(net, earlier));
    const loop = net.transitions.filter((other) => onward.has(other));
    const before = closure([step], (later) => stepsBefore(net, later));
    // The trap itself is where every step leads back to this one.
    if (!loop.every((other) => before.has(other)) || stepsAfter(net, step).length === 0) continue;
    before.forEach((earlier) => explained.add(earlier));
    findings.unshift(noWayOut(net, loop));
  }
  return findings;
}

function noWayOut(net: Net, loop: readonly Transition[]): Finding {
  const closing = loop[loop.length - 1];
  const [{ place }] = closing.in;
  const from = /^(exclusive|route)/.test(elementOf(closing).noun) ? sayElement(elementAt(net, place)) : undefined;
  const exit = from ? `a flow from ${from}` : `${sayRouter(net, 'exclusive')} with a flow`;
  return {
    code: 'not-a-workflow-net',
    message: sentence(
      `the loop through ${saySteps(mainSteps(loop))} has no way out, so a case that enters it never ends. Add ${exit} that leaves it.`,
    ),
    anchor: from ? { kind: 'place', place } : atTransition(closing),
    related: noteLoop(loop.slice(0, -1)).slice(0, MOST_RELATED),
  };
}
