import { allOf, namesActor } from '../../../language/net/expression.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Arc, Net, Transition } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import { sayOrigin } from '../../../language/net/origin.js';
import { atTransition, firstOf, linksOf, MOST_ERRORS, MOST_RELATED, type Cause } from '../cause.js';
import { dataOf, guardsInto, guardsOf, noteGuard, sayAnyOf, sayGuard, type Guard } from '../causes/conditions.js';
import { closestGiver, provenMismatch } from '../causes/mismatch.js';
import { needsOf, testsBefore, type Need } from '../causes/needs.js';
import { keptFalseBy, sayUnwritten, writtenTooLate } from '../causes/unwritten.js';
import { actorsFirst, noActor } from './no-actor.js';
import { hasFalseCondition, isPool, placesAfter, startOf, stepsBefore } from '../paths.js';
import { tokenConflict } from './token-conflict.js';
import { sayList, sayName, sayPlaceIn, sayTransition, sayTransitions, sentence } from '../wording.js';

/** One cause for each group of dead transitions that are not dead merely because others are. */
export function deadTasks(net: Net, names: readonly string[]): Cause[] {
  const graph = graphOf(net);
  const dead = names.map((name) => graph.transition(name));
  const unexplained = new Set(dead);
  const live = placesAfter(
    net,
    startOf(net),
    (transition) => !unexplained.has(transition) && !hasFalseCondition(transition),
  );
  const isReachable = ({ place }: Arc): boolean => live.has(place) || isPool(net, place);
  const takersOf = (arcs: readonly Arc[]): Transition[] => arcs.flatMap(({ place }) => graph.takersOf(place));
  const isCutOff = ({ place }: Arc): boolean => graph.place(place).givers.every((link) => link.transition.optional);
  // A step that waits for its own result has an input that only dead steps fill, but is still a root cause.
  const roots = [
    ...dead.filter((transition) => transition.in.every(isReachable)),
    ...dead.filter((transition) => transition.in.some((arc) => isReachable(arc) || isCutOff(arc))),
    ...dead,
  ];
  const causes: Cause[] = [];
  for (const root of roots) {
    if (causes.length === MOST_ERRORS) break;
    if (!unexplained.delete(root)) continue;
    const competitors = takersOf(root.in.filter(({ place }) => !isPool(net, place)));
    const group = [root, ...competitors.filter((competitor) => unexplained.delete(competitor))];
    for (const { out } of group) {
      for (const next of takersOf(out.filter((arc) => !isReachable(arc))))
        if (unexplained.delete(next)) group.push(next);
    }
    const unreachable = root.in.find((arc) => !isReachable(arc));
    const needs = needsOf(net, root);
    causes.push((unreachable ? undefined : moreSpecific(net, root, needs)) ?? deadTask(net, group, needs, unreachable));
  }
  return causes;
}

/** A step that never runs for want of the right tokens, or of someone to perform it, is reported as that. */
function moreSpecific(net: Net, transition: Transition, needs: readonly Need[]): Cause | undefined {
  const graph = graphOf(net);
  const isSentAlways = transition.in.every(({ place }) => guardsInto(net, place).length === 0);
  const hasOnly = (kind: Need['kind']): boolean => isSentAlways && needs.every((need) => need.kind === kind);
  const mismatch = firstOf(linksOf(transition, 'in'), (link) => {
    const mustBeIt = hasOnly('bag') || graph.place(link.arc.place).place.kind === 'start';
    return provenMismatch(net, link.arc.place) ?? (mustBeIt ? closestGiver(net, link) : undefined);
  });
  if (mismatch) return tokenConflict(net, mismatch);
  const guards = guardsOf(transition, 'in');
  const isAboutActors = dataOf(guards).length === 0 && guards.some(({ when }) => namesActor(when));
  return hasOnly('condition') && isAboutActors && transition.by !== undefined
    ? noActor(net, actorsFirst(guards))
    : undefined;
}

interface Reason {
  readonly text: string;
  /** The data of which a write seems to be forgotten. */
  readonly unwritten?: readonly string[];
}

/** A forgotten write that closes the step's own condition, or all those under which work is sent to it. */
function forgottenWrite(net: Net, transition: Transition): Reason | undefined {
  const condition = allOf(guardsOf(transition, 'in').map(({ when }) => when));
  const own = keptFalseBy(net, condition);
  if (own.length > 0)
    return { text: `it needs ${printExpr(condition)}, but ${sayUnwritten(net, own)}`, unwritten: own };
  return firstOf(transition.in, ({ place }) => {
    const sent = guardsInto(net, place);
    const closed = sent.map(({ when }) => keptFalseBy(net, when)).filter((data) => data.length > 0);
    if (closed.length === 0 || closed.length < graphOf(net).place(place).givers.length || isPool(net, place))
      return undefined;
    const unwritten = [...new Set(closed.flat())];
    const text = `work comes to ${sayPlaceIn(net, place)} only when ${sayAnyOf(sent)}, but ${sayUnwritten(net, unwritten)}`;
    return { text, unwritten };
  });
}

/** For a step to whose places work may come. `test` is the nearest earlier condition on the same data. */
function unmetNeeds(net: Net, transition: Transition, needs: readonly Need[], test?: Guard): Reason {
  const sent = transition.in.flatMap(({ place }) => guardsInto(net, place));
  const inputs = sayList(transition.in.map(({ place }) => sayPlaceIn(net, place)));
  const only = needs.length === 1 && sent.length === 0 ? needs[0] : undefined;
  if (needs.length === 0 && sent.length === 0) return { text: `no work ever comes to ${inputs}` };
  if (needs.length === 0) return { text: `work comes to ${inputs} only when ${sayAnyOf(sent)}, which never holds` };
  if (only?.kind === 'unless')
    return { text: `whenever its turn comes, work in ${sayPlaceIn(net, transition.unless[0].place)} holds it back` };
  const unwritten = writtenTooLate(net, transition, allOf(guardsOf(transition, 'in').map(({ when }) => when)));
  const late = unwritten.length > 0 ? `, and no step before it writes ${sayList(unwritten.map(sayName), 'or')}` : '';
  if (only?.kind !== 'condition')
    return { text: `it needs ${sayList(needs.map(({ what }) => what))}, and that never comes about${late}`, unwritten };
  const behind = late || (test ? ` (before it, ${sayGuard(test)})` : '');
  return { text: `it needs ${only.what}, which never holds for a case in ${inputs}${behind}`, unwritten };
}

function deadTask(
  net: Net,
  [transition, ...followers]: readonly Transition[],
  needs: readonly Need[],
  unreachable?: Arc,
): Cause {
  const sent = transition.in.flatMap(({ place }) => guardsInto(net, place));
  const before = testsBefore(net, transition, dataOf([...guardsOf(transition, 'in'), ...sent]));
  const givers = unreachable && graphOf(net).place(unreachable.place).givers;
  const isUnconnected = givers?.every((link) => link.transition.origin && hasFalseCondition(link.transition));
  const { text: reason, unwritten = [] }: Reason = unreachable
    ? { text: isUnconnected ? 'nothing leads to it' : `no work ever comes to ${sayPlaceIn(net, unreachable.place)}` }
    : (forgottenWrite(net, transition) ?? unmetNeeds(net, transition, needs, before.guards[0]));
  const tasks = followers.filter(({ kind }) => kind !== 'silent');
  const others = tasks.length > 0 ? tasks : followers;
  // A routing step that an import made up means less to its reader than the tasks behind it.
  const isMadeUp = transition.kind === 'silent' && sayOrigin(transition.origin) !== undefined && tasks.length > 0;
  const subject = isMadeUp
    ? `${sayTransitions(tasks)} can never run, since ${sayTransition(transition)} cannot`
    : `${sayTransition(transition)} can never run${others.length > 0 ? `, nor can ${sayTransitions(others, 'or')}` : ''}`;
  const tests = [...sent, ...before.guards].map(noteGuard);
  const nonWriters = (unwritten.length > 0 ? stepsBefore(net, transition) : []).map((step) => ({
    message: `${sayTransition(step)} comes before it, and does not write ${sayList(unwritten.map(sayName), 'or')}`,
    anchor: atTransition(step),
  }));
  const related = [...needs.flatMap(({ notes }) => notes), ...tests, ...before.writes, ...nonWriters];
  return {
    code: 'dead-task',
    message: sentence(`${subject}: ${reason}.`),
    anchor: atTransition(transition),
    related: isUnconnected ? [] : related.slice(0, MOST_RELATED),
    witnesses: [],
  };
}
