// Elements that no case gets to, each with the flow, condition or message that is the reason.
import { closure } from '../../../language/net/collections.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Net, Transition } from '../../../language/net/net.js';
import { atArc, atTransition, MOST_ERRORS, MOST_RELATED, type Cause } from '../cause.js';
import { dataOf, guardsOf, type Guard } from '../causes/conditions.js';
import { testsBefore } from '../causes/needs.js';
import { startOf } from '../paths.js';
import { sentence } from '../wording.js';
import { noteCondition, sayCondition } from './conditions.js';
import { sayAwaited } from './deadlock.js';
import {
  elementOf,
  holdsThreads,
  isInbox,
  isMissingFlow,
  isSame,
  mainSteps,
  noteStep,
  sayFlowOut,
  sayRouter,
  sayStep,
  saySteps,
} from './elements.js';

/** Where the part of a net that cases get to ends: a step that never fires, or a flow out of one that is never taken. */
interface Border {
  readonly step: Transition;
  readonly guard?: Guard;
}

export function deadElements(net: Net, names: readonly string[]): Cause[] {
  const graph = graphOf(net);
  const unexplained = new Set(names.map((name) => graph.transition(name)));
  const { dead, empty } = withOptionalSteps(net, unexplained);
  const outputsOf = (step: Transition): string[] => step.out.map(({ place }) => place);
  const reached = new Set(startOf(net));
  const isServed = (step: Transition): boolean => step.in.every(({ place }) => reached.has(place));
  for (const place of reached) {
    const steps = graph.takersOf(place).filter((step) => !dead.has(step) && !isMissingFlow(step) && isServed(step));
    for (const next of steps.flatMap(outputsOf)) if (!empty.has(next)) reached.add(next);
  }
  const served = net.transitions.filter(isServed);
  const hasThread = (step: Transition): boolean =>
    step.in.some(({ place }) => reached.has(place) && holdsThreads(net, place));
  const borders: Border[] = [
    ...served.flatMap((step): Border[] =>
      dead.has(step) || isMissingFlow(step)
        ? [{ step, guard: guardsOf(step, 'in').at(0) }]
        : guardsOf(step, 'out').flatMap((guard) => (empty.has(guard.arc.place) ? { step, guard } : [])),
    ),
    ...[...[...dead].filter(hasThread), ...unexplained].map((step) => ({ step })),
  ];
  const causes: Cause[] = [];
  for (const border of borders) {
    if (causes.length === MOST_ERRORS || unexplained.size === 0) break;
    const { step, guard } = border;
    const heads = guard?.side === 'out' ? graph.takersOf(guard.arc.place) : [step];
    const behind = closure(heads, (earlier) =>
      outputsOf(earlier)
        .filter((place) => !reached.has(place))
        .flatMap((place) => graph.takersOf(place)),
    );
    const group = [...behind].filter((other) => unexplained.delete(other));
    const missing = step.in.map(({ place }) => place).filter((place) => !reached.has(place));
    if (group.length > 0) causes.push(deadGroup(net, group, border, missing));
  }
  return causes;
}

/**
 * The analysis lists no optional step as dead. Since the net has no other fault, more follows: a place stays empty if
 * a dead step needs nothing else, or if all that take from it are dead, and what would fill an empty place is dead.
 */
function withOptionalSteps(net: Net, listed: ReadonlySet<Transition>): { dead: Set<Transition>; empty: Set<string> } {
  const graph = graphOf(net);
  const [dead, empty] = [new Set(listed), new Set<string>()];
  for (const step of dead) {
    const isFree = step.in.length === 1 && !step.in[0].when && step.unless.length + step.ensures.length === 0;
    for (const { place } of step.in) {
      const { takers, givers, clearers } = graph.place(place);
      const isNeverLeft = clearers.length === 0 && takers.every(({ transition }) => dead.has(transition));
      if (empty.has(place) || !(isFree || isNeverLeft)) continue;
      empty.add(place);
      for (const { transition, arc } of givers) if (!arc.when) dead.add(transition);
    }
  }
  return { dead, empty };
}

function deadGroup(net: Net, group: readonly Transition[], border: Border, missing: readonly string[]): Cause {
  const { step, guard } = border;
  const shown = mainSteps(group);
  const cause = (reason: string, anchor: Cause['anchor'], related: Cause['related'] = []): Cause => {
    const others = shown.filter((other) => anchor.kind !== 'transition' || other.name !== anchor.transition);
    const notes = others.slice(0, 3).map((other) => noteStep(other, 'is never reached'));
    const verb = elementOf(shown[0]).kind === 'activity' ? 'run' : 'be reached';
    return {
      code: 'dead-task',
      message: sentence(`${saySteps(shown)} can never ${verb}: ${reason}`),
      anchor,
      related: isMissingFlow(step) ? [] : [...notes, ...related].slice(0, MOST_RELATED),
      witnesses: [],
    };
  };
  const subject = shown.every((other) => isSame(elementOf(other), elementOf(step))) ? 'it' : sayStep(step);
  if (isMissingFlow(step))
    return cause(`no flow leads from a start to ${subject}. Connect it, or delete it.`, atTransition(step));
  if (guard) {
    const before = testsBefore(net, step, dataOf([guard]));
    const passed = before.guards.map((earlier) => noteCondition(earlier, 'is passed before'));
    return cause(whyNotTaken(net, guard), atArc(guard.side, guard, 'when'), [...passed, ...before.writes]);
  }
  if (missing.length > 0 && missing.every((place) => isInbox(net, place))) {
    const reason = `${subject} needs ${sayAwaited(net, { missing })}, which is never sent in time. Send it earlier.`;
    return cause(reason, atTransition(step));
  }
  if (step.in.filter(({ place }) => holdsThreads(net, place)).length > 1) {
    const advice = `If they are alternatives, merge them with ${sayRouter(net, 'exclusive')}.`;
    return cause(`${subject} never has a thread on all its incoming flows at once. ${advice}`, atTransition(step));
  }
  const isMessage = step.in.some(({ place }) => isInbox(net, place));
  const reason = isMessage
    ? `the message never comes while ${subject} waits for it`
    : `nothing ever sets ${subject} off`;
  return cause(`${reason}. Check what should lead to it, or delete it.`, atTransition(step));
}

function whyNotTaken(net: Net, guard: Guard): string {
  const { transition, arc, when, side } = guard;
  const choice = `${sayStep(transition)} never takes ${sayFlowOut(arc.origin)}`;
  if (!arc.origin?.condition)
    return `${choice}, since the condition of another flow always holds. Narrow that condition, or delete the flow.`;
  const { takers } = graphOf(net).place(transition.in[0].place);
  const hasRival = takers.some((link) => link.transition !== transition && link.arc.origin?.condition);
  // The guard of an exclusive flow also says that no earlier one is taken.
  const mayComeLate = side === 'in' && hasRival && when.kind === 'binary' && when.operator === 'and';
  const never = mayComeLate ? 'is never the first that holds' : 'never holds there';
  return `${choice}, since ${sayCondition(guard)} ${never}. Change it, or delete the flow.`;
}
