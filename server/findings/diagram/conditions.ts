// The conditions of a diagram's flows, and a choice at which none holds.
import { subjectOf } from '../../../language/net/absence.js';
import { writes } from '../../../language/net/access.js';
import { printExpr } from '../../../language/net/notation.js';
import { sayElement } from '../../../language/net/origin.js';
import { atArc, atWrite, MOST_RELATED, noteAt, type Cause } from '../cause.js';
import { dataOf, guardsOf, sayValuesOf, type Guard } from '../causes/conditions.js';
import type { Related } from '../finding.js';
import type { History } from '../runs/history.js';
import { sayName } from '../wording.js';
import { elementAt, noteElementAt, sayFlowOut, sayStep } from './elements.js';

/** As its author wrote it. A default flow has none, so what it comes to is shown. */
export function sayCondition({ arc, when }: Guard): string {
  const written = arc.origin?.condition;
  return written?.name === undefined ? `the condition ${printExpr(when)}` : sayElement(written);
}

export function noteCondition(guard: Guard, predicate: string): Related {
  const flow = sayFlowOut(guard.arc.origin);
  const subject = guard.arc.origin?.condition ? `the condition of ${flow}` : flow;
  return noteAt(atArc(guard.side, guard, 'when'), `${subject} ${predicate}`);
}

/** The steps of a run that last set these data. */
export function noteSetters({ firings }: History, data: readonly string[]): Related[] {
  const distinct = new Map(data.map((datum) => [subjectOf(datum), datum]));
  return [...distinct].flatMap(([subject, datum]) => {
    const setter = firings.findLast(({ transition }) => writes(transition, datum));
    return setter
      ? noteAt(atWrite(setter.transition, datum), `${sayStep(setter.transition)} sets ${sayName(subject)}`)
      : [];
  });
}

/** `guards` are those of the ways on from the place, and are all false. */
export function conditionGap(history: History, place: string, guards: readonly Guard[]): Cause {
  const data = dataOf(guards);
  const choice = sayElement(elementAt(history.net, place));
  const problem = `No flow out of ${choice} can ${data.length > 0 ? `be taken when ${sayValuesOf(history, data)}` : 'ever be taken'}`;
  // An inclusive split has one guard for all its flows, and each flow's own on the way out.
  const ofFlows = guards.flatMap((guard) => {
    const own = guardsOf(guard.transition, 'out').filter(({ arc }) => arc.origin?.condition);
    return own.length > 0 ? own : guard;
  });
  const [first, ...others] = ofFlows;
  const notes = [
    noteElementAt(history.net, place, 'has no flow for this case'),
    ...others.map((guard) => noteCondition(guard, 'does not hold either')),
  ];
  return {
    code: 'condition-gap',
    message: `${problem}, so the case stops there. Add a default flow, or widen a condition.`,
    anchor: atArc(first.side, first, 'when'),
    related: [...notes, ...noteSetters(history, data)].slice(0, MOST_RELATED),
    witnesses: history.waitingIn(place).map(({ giver }) => giver),
  };
}
