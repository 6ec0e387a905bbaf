import { conjunctsOf, holds, namesActor } from '../../../language/net/expression.js';
import { environmentOf } from '../../../language/net/firing/data-step.js';
import type { Place } from '../../../language/net/net.js';
import { capitalised } from '../../../language/net/words.js';
import { atArc, minBy, MOST_RELATED, type Cause } from '../cause.js';
import {
  dataOf,
  guardsOf,
  noteGuard,
  noteOrigins,
  sayAnyOf,
  sayGuard,
  sayValuesOf,
  type Guard,
} from '../causes/conditions.js';
import { keptFalseBy, sayUnwritten } from '../causes/unwritten.js';
import type { Related } from '../finding.js';
import { isPool } from '../paths.js';
import type { Firing, History } from '../runs/history.js';
import { sayClauses, sayList, sayPlace, sayPlaceIn, sayTransition, sayValues, sentence } from '../wording.js';

/** `guards` are the conditions, all false now, of the ways out of the place. */
export function conditionGap(history: History, place: Place, guards: readonly Guard[]): Cause {
  const data = dataOf(guards);
  const problem = data.length > 0 ? `Nothing handles ${sayValuesOf(history, data)}` : 'No way on is ever open';
  // The condition that comes nearest to holding is the one with the gap: `ok and n < 5`, not `not ok`.
  const environment = { value: (name: string) => history.state.value(name), actor: () => undefined };
  const partsThatHold = ({ when }: Guard): number =>
    conjunctsOf(when).filter((part) => !namesActor(part) && holds(part, environment)).length;
  const primary = minBy(guards, (guard) => -partsThatHold(guard)) ?? guards[0];
  const others = guards.filter((guard) => guard !== primary);
  const unwritten = [...new Set(guards.flatMap(({ when }) => keptFalseBy(history.net, when)))];
  const why = unwritten.length > 0 ? ` ${capitalised(sayUnwritten(history.net, unwritten))}.` : '';
  return {
    code: 'condition-gap',
    message: `${problem}: ${sayGuards(guards)}, so the case stops in ${sayPlace(place)}.${why}`,
    anchor: atArc('in', primary, 'when'),
    related: [
      ...others.map(noteGuard),
      ...noteOrigins(history, data),
      ...noteMisplacedBranches(history, place, data),
    ].slice(0, MOST_RELATED),
    witnesses: history.waitingIn(place.name).map(({ giver }) => giver),
  };
}

/** A plain `and` between conditions that have their own would read as one long condition. */
function sayGuards(guards: readonly Guard[]): string {
  const isCompound = ({ when }: Guard): boolean => when.kind === 'binary' && ['and', 'or'].includes(when.operator);
  return (guards.some(isCompound) ? sayClauses : sayList)(guards.map(sayGuard));
}

/** Steps that would handle these values, and take from a place where nothing else asks about them. */
function noteMisplacedBranches({ net, graph, state }: History, place: Place, data: readonly string[]): Related[] {
  const isAboutData = (guard: Guard): boolean => dataOf([guard]).some((datum) => data.includes(datum));
  const hasRival = ({ transition: own, arc }: Guard): boolean =>
    graph
      .place(arc.place)
      .takers.some(({ transition }) => transition !== own && guardsOf(transition, 'in').some(isAboutData));
  const environment = environmentOf(state, undefined);
  const wouldHandle = ({ when }: Guard): boolean =>
    conjunctsOf(when).every((part) => namesActor(part) || holds(part, environment));
  const misplaced = net.transitions
    .filter((transition) => transition.in.every((arc) => arc.place !== place.name))
    .flatMap((transition) => guardsOf(transition, 'in'))
    .filter((guard) => isAboutData(guard) && wouldHandle(guard) && !hasRival(guard));
  return misplaced.slice(0, 2).map((guard) => {
    const from = sayPlaceIn(net, guard.arc.place);
    return { message: sentence(`${sayGuard(guard)}, but takes from ${from}`), anchor: atArc('in', guard) };
  });
}

/** A step whose conditions sent the work nowhere. */
export function gapInOutputs(history: History, firing: Firing): Cause | undefined {
  const { net } = history;
  const guards = guardsOf(firing.transition, 'out').filter(({ arc }) => !isPool(net, arc.place));
  if (guards.length === 0 || firing.gave.some(({ place }) => !isPool(net, place))) return undefined;
  const then = history.stateAfter(firing.index + 1);
  const values = dataOf(guards).map((datum) => ({ datum, value: then.value(datum) }));
  const problem = values.length > 0 ? `Nothing handles ${sayValues(net, values)}` : 'No way on is open';
  const ways = sayAnyOf(guards);
  const [primary, ...others] = guards;
  return {
    code: 'condition-gap',
    message: `${problem}: ${sayTransition(firing.transition)} passes the work on only when ${ways}, so the case stops there.`,
    anchor: atArc('out', primary, 'when'),
    related: others.slice(0, MOST_RELATED).map(noteGuard),
    witnesses: [firing],
  };
}
