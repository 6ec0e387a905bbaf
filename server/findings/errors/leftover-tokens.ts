// The `leftover-tokens` of work that waits when the case ends. That of work done twice is in double-delivery.ts.
import { atArc, MOST_RELATED, type Cause } from '../cause.js';
import { noteEarlierCounts } from './count-mismatch.js';
import { noteWait, witnessesOf } from './deadlock.js';
import { isPool, placesAfter } from '../paths.js';
import { arcOf, pastOf, type Delivery, type History } from '../runs/history.js';
import { lastCommonStep } from '../causes/meetings.js';
import { noteArrival } from '../causes/starvation.js';
import type { Wait } from '../causes/waiting.js';
import { sayPlaceIn, sayTransition } from '../wording.js';
import { noteSplit } from './double-delivery.js';

/** One branch has got to an end, and another still waits. */
export function leftBehind(history: History, wait: Wait, ended: Delivery): Cause | undefined {
  const [left] = history.waitingIn(wait.place);
  const split = lastCommonStep(history, left, ended);
  if (!split || split.gave.filter(({ place }) => !isPool(history.net, place)).length < 2) return undefined;
  const onward = placesAfter(history.net, [left.place], (transition) => transition !== split.transition);
  const past = pastOf(history, [ended]);
  const isMerge = (delivery: Delivery): boolean =>
    past.has(delivery) && (delivery.giver?.index ?? -1) >= split.index && onward.has(delivery.place);
  const primary = arcOf(history.deliveries.find(isMerge) ?? ended);
  if (!primary) return undefined;
  const say = (place: string): string => sayPlaceIn(history.net, place);
  const [splitter, joiner] = [sayTransition(split.transition), sayTransition(wait.transition)];
  const problem = `A case can end in ${say(ended.place)} with work left behind in ${say(left.place)}`;
  const notWaiting = primary.transition === split.transition ? 'one of them' : sayTransition(primary.transition);
  const reason = `${splitter} starts parallel branches, and ${notWaiting} goes on without waiting for the others`;
  const taken = wait.choice && wait.choice.firing.took.length > 1 ? wait.choice.firing.took.slice(0, 3) : [];
  return {
    code: 'leftover-tokens',
    message: `${problem}: ${reason}, so ${joiner} never collects it.`,
    anchor: atArc('out', primary),
    related: [
      ...noteSplit(history, split, pastOf(history, [left, ended])),
      ...noteWait(history, wait),
      ...taken.flatMap((delivery) => noteArrival(history, delivery, 'puts work in')),
      ...noteEarlierCounts(history, [left]),
    ].slice(0, MOST_RELATED),
    witnesses: [ended.giver, ...witnessesOf(history, wait)],
  };
}
