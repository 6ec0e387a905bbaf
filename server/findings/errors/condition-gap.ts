import { not } from '../../../language/net/expression.js';
import { replay } from '../../../language/net/firing/case.js';

import type { Place } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import { atArc, MOST_RELATED, type Cause } from '../causes/cause.js';
import { dataOf, guardsOf, noteGuard, noteOrigins, sayGuard, sayValuesOf, type Guard } from '../causes/conditions.js';
import type { Related } from '../finding.js';
import { isPool } from '../causes/paths.js';
import type { Firing, History } from '../runs/history.js';
import { sayList, sayPlace, sayPlaceIn, sayTransition, sayValues, sentence } from '../wording.js';

/** `closed` are the conditions, all false now, of the ways out of the place. */
export function conditionGap(history: History, place: Place, closed: readonly Guard[]): Cause {
  const data = dataOf(closed);
  const problem = data.length > 0 ? `Nothing handles ${sayValuesOf(history, data)}` : 'No way on is ever open';
  const [pinned, ...others] = closed;
  return {
    code: 'condition-gap',
    message: `${problem}: ${sayList(closed.map(sayGuard))}, so the case stops in ${sayPlace(place)}.`,
    anchor: atArc('in', pinned, 'when'),
    related: [
      ...others.map(noteGuard),
      ...noteOrigins(history, data),
      ...(others.length === 0 ? noteStrays(history, pinned) : []),
    ].slice(0, MOST_RELATED),
    witnesses: history.waitingIn(place.name).map(({ giver }) => giver),
  };
}

/** Where a place has one way out only, the way for the other values may have been attached to another place. */
function noteStrays({ net }: History, only: Guard): Related[] {
  const opposite = printExpr(not(only.when));
  const strays = net.transitions
    .flatMap((transition) => guardsOf(transition, 'in'))
    .filter(({ when }) => printExpr(when) === opposite);
  return strays.slice(0, 2).map((stray) => {
    const from = sayPlaceIn(net, stray.arc.place);
    return { message: sentence(`${sayGuard(stray)}, but takes from ${from}`), anchor: atArc('in', stray) };
  });
}

/** A step whose conditions sent the work nowhere. */
export function gapInOutputs(history: History, firing: Firing): Cause | undefined {
  const { net } = history;
  const closed = guardsOf(firing.transition, 'out').filter(({ arc }) => !isPool(net, arc.place));
  if (closed.length === 0 || firing.gave.some(({ place }) => !isPool(net, place))) return undefined;
  const then = replay(net, { ...history.run, steps: history.run.steps.slice(0, firing.index + 1) });
  const values = dataOf(closed).map((datum) => ({ datum, value: then.value(datum) }));
  const problem = values.length > 0 ? `Nothing handles ${sayValues(net, values)}` : 'No way on is open';
  const ways = sayList(
    closed.map(({ when }) => printExpr(when)),
    'or',
  );
  const [pinned, ...others] = closed;
  return {
    code: 'condition-gap',
    message: `${problem}: ${sayTransition(firing.transition)} passes the work on only when ${ways}, so the case stops there.`,
    anchor: atArc('out', pinned, 'when'),
    related: others.slice(0, MOST_RELATED).map(noteGuard),
    witnesses: [firing],
  };
}
