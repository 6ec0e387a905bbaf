// Where two branches of a run come to the same place without waiting for each other.
import { covers } from '../../../language/net/bag.js';
import { minBy } from '../cause.js';
import { takingPorts } from './ports.js';
import { isPool } from '../paths.js';
import { pastOf, type Delivery, type Firing, type History } from '../runs/history.js';

export type Pair = readonly [earlier: Delivery, later: Delivery];

export interface Meeting {
  /** The two deliveries to the first place that both branches get to. */
  readonly first: Delivery;
  readonly second: Delivery;
  readonly split: Firing;
  /** Those by which the meeting was noticed, there or later. */
  readonly ends: Pair;
}

/** Each search goes through the whole run. */
const MOST_SEARCHES = 8;

/** The first few of these places that have got work twice. */
export function filledTwice(history: History, places: readonly string[]): string[] {
  return places.filter((place) => history.deliveredTo(place).length > 1).slice(0, MOST_SEARCHES);
}

export function meetingBefore(history: History, place: string): Meeting | undefined {
  const pair = concurrentDeliveries(history, place);
  return pair && meetingOf(history, pair);
}

/** Nothing if no step divided the work. */
export function meetingOf(history: History, ends: Pair): Meeting | undefined {
  const { between, split } = sinceSplit(history, ends);
  if (!split) return undefined;
  const ordered = history.deliveries.filter((delivery) => between.has(delivery));
  const [first, second] = firstMeeting(history, ordered) ?? ends;
  return { first, second, split: lastCommonStep(history, first, second) ?? split, ends };
}

/** Two deliveries to the place of which neither had to wait for the other, and which no taker wants together. */
export function concurrentDeliveries(history: History, place: string): Pair | undefined {
  const all = history.deliveredTo(place);
  const later = history.waitingIn(place).at(-1);
  const isCleared = history.graph.place(place).takers.some(({ transition }) => transition.clears.includes(place));
  if (!later || all.length < 2 || isCleared) return undefined;
  const held = history.state.tokens(place);
  const isWanted = takingPorts(history.graph.place(place)).some(({ bags }) => bags.some((bag) => covers(bag, held)));
  const together = new Set(isWanted ? history.waitingIn(place) : []);
  if (together.size === all.length) return undefined;
  const past = pastOf(history, [later]);
  const earlier = all.findLast((delivery) => !past.has(delivery) && !together.has(delivery));
  return earlier && [earlier, later];
}

/** The last firing that all these deliveries stem from, and the deliveries between it and them. */
export function sinceSplit(
  history: History,
  deliveries: readonly Delivery[],
): { between: Set<Delivery>; split?: Firing } {
  const between = new Set(deliveries);
  const open = new Set(deliveries);
  for (let index = history.firings.length - 1; index >= 0 && open.size > 1; index--) {
    const firing = history.firings[index];
    if (firing.gave.filter((delivery) => open.delete(delivery)).length === 0) continue;
    if (open.size === 0) return { between, split: firing };
    for (const taken of firing.took) {
      if (isPool(history.net, taken.place)) continue;
      open.add(taken);
      between.add(taken);
    }
  }
  return { between };
}

/** The first place that two branches both get to. A second visit by one branch, in a loop, is no meeting. */
function firstMeeting(history: History, ordered: readonly Delivery[]): Pair | undefined {
  const latest = new Map<string, Delivery>();
  let searches = MOST_SEARCHES;
  for (const delivery of ordered) {
    const earlier = latest.get(delivery.place);
    latest.set(delivery.place, delivery);
    if (!earlier || earlier.giver?.transition === delivery.giver?.transition) continue;
    if (searches-- === 0) break;
    if (!pastOf(history, [delivery]).has(earlier)) return [earlier, delivery];
  }
  return undefined;
}

export function lastCommonStep(history: History, a: Delivery, b: Delivery): Firing | undefined {
  const before = new Set([...pastOf(history, [a])].map(({ giver }) => giver));
  const common = [...pastOf(history, [b])].flatMap(({ giver }) => (giver && before.has(giver) ? giver : []));
  return minBy(common, ({ index }) => -index);
}
