// Chooses the error for a case that cannot finish: the root cause of all that is wrong in its last state.
import { covers } from '../../../language/net/bag.js';
import type { Place, Transition } from '../../../language/net/net.js';
import { firstOf, type Cause } from '../cause.js';
import { gapInOutputs } from './condition-gap.js';
import { deadlock } from './deadlock.js';
import { doubleDeliveriesIn } from './double-delivery.js';
import { leftBehind } from './leftover-tokens.js';
import { livelock } from './livelock.js';
import { mismatchOf, provenMismatch } from '../causes/mismatch.js';
import { unbalancedPool } from '../causes/pools.js';
import type { Delivery, History } from '../runs/history.js';
import type { MayFireAnalysis } from '../runs/may-fire.js';
import { causeIn, causeInFullPlace, causeInPool } from './stuck-place.js';
import { tokenConflict } from './token-conflict.js';
import { Waiting } from '../causes/waiting.js';

interface Loop {
  readonly steps: readonly Transition[];
  readonly future: MayFireAnalysis;
}

/** An end holds tokens beyond its final bag. */
export function overfullEnd(history: History, end: string): Cause | undefined {
  const { bag } = history.graph.place(end).place;
  const mismatched = history.deliveredTo(end).find((delivery) => !covers(bag, delivery.bag));
  const [doubleDelivery] = mismatched ? [] : doubleDeliveriesIn(history, [end]);
  return doubleDelivery ?? conflictAt(history, mismatched ? [mismatched] : history.deliveredTo(end));
}

function conflictAt(history: History, deliveries: readonly Delivery[]): Cause | undefined {
  const mismatch = mismatchOf(history, deliveries);
  return mismatch && tokenConflict(history.net, mismatch);
}

/** For a livelock, `loop` is the part that still fires. Without it the case is deadlocked. */
export function stuckCase(history: History, loop?: Loop): Cause | undefined {
  const { net, graph, state } = history;
  const marked = [...new Set(history.deliveries.filter(({ left }) => left.length > 0).map(({ place }) => place))];
  const nodes = marked.map((name) => graph.place(name).place);
  const ends = nodes.filter(({ kind }) => kind === 'end');
  const overfull = ends.find(({ name, bag }) => !covers(bag, state.tokens(name)));
  if (overfull) return overfullEnd(history, overfull.name);
  const inner = nodes.filter(({ kind }) => kind === 'place' || kind === 'start').map(({ name }) => name);
  const stuck = inner.filter((place) => !loop || loop.future.isStuck(place));
  const waiting = new Waiting(history);

  const early =
    firstOf(stuck, (place) => (provenMismatch(net, place) ? causeIn(waiting, place) : undefined)) ??
    doubleDeliveriesIn(history, inner).next().value ??
    firstOf(stuck, (place) => causeIn(waiting, place));
  if (early) return early;

  const isStuck = new Set(stuck);
  const waits = stuck.length > 0 ? waiting.rootOf(stuck[0], (place) => isStuck.has(place)) : [];
  const [wait] = waits;
  const waitsForLoop = waits.length === 1 && inner.some((place) => place === wait.on && !isStuck.has(place));
  if (loop && (!wait || waitsForLoop)) return livelock(history, loop.steps);
  if (!wait) return causeWithoutWork(history, ends);
  const { choice } = wait;
  const [ended] = ends.flatMap(({ name }) => history.deliveredTo(name));
  return (
    causeInPool(history, wait) ??
    causeInFullPlace(history, wait) ??
    (choice?.side === 'out' ? gapInOutputs(history, choice.firing) : undefined) ??
    (ended && wait.obstacle.kind === 'tokens' && waits.length === 1 ? leftBehind(history, wait, ended) : undefined) ??
    deadlock(history, waits)
  );
}

/** No work is left, and yet the state is not final. */
function causeWithoutWork(history: History, ends: readonly Place[]): Cause | undefined {
  const pools = [...history.graph.places.values()].filter(({ place }) => place.kind === 'pool');
  const lost = (): Cause | undefined =>
    firstOf(history.firings.toReversed(), (firing) => gapInOutputs(history, firing));
  return (
    (ends.length === 0 ? lost() : undefined) ??
    firstOf(pools, (node) => unbalancedPool(history, node)) ??
    lost() ??
    firstOf(ends, (end) => conflictAt(history, history.deliveredTo(end.name)))
  );
}
