import { countIn, covers, minus } from '../../../language/net/bag.js';
import type { PlaceNode } from '../../../language/net/graph.js';
import { MOST_RELATED, type Cause } from '../cause.js';
import type { Related } from '../finding.js';
import {
  isUniform,
  notePorts,
  primaryPort,
  sayDelivery,
  sayEffect,
  sayNeed,
  type Mismatch,
} from '../causes/mismatch.js';
import { atPort, givingPorts, notePort, takingPorts } from '../causes/ports.js';
import { pastOf, type Delivery, type Firing, type History } from '../runs/history.js';
import { sayBag, sayTransition, sentence } from '../wording.js';

/** A mismatch in number only. `firings` took the tokens part by part. */
export function countMismatch(mismatch: Mismatch, firings: readonly Firing[] = []): Cause {
  const { given, needed, left, taker, witnesses } = mismatch;
  const token = [...needed, ...given].find((item) => countIn(given, item.token) !== countIn(needed, item.token))?.token;
  let message = `${sayNeed(mismatch, sayBag(needed))}, but ${sayDelivery(mismatch, true)}, so ${sayEffect(mismatch)}.`;
  if (covers(given, needed)) {
    const step = taker.link?.transition;
    let outcome = `the case is left with ${sayBag(left ?? minus(given, needed))} too many and cannot finish properly`;
    if (step && firings.filter(({ transition }) => transition === step).length > 1)
      outcome = `${sayTransition(step)} and what follows it run more than once for one case`;
    else if (firings.length > 1) outcome = 'the same case goes on from there more than once';
    message = `${sayDelivery(mismatch)}, but ${sayNeed(mismatch, `only ${sayBag(needed)}`, 'takes')}, so ${outcome}.`;
  }
  const anchor = atPort(primaryPort(mismatch), token);
  return { code: 'count-mismatch', message: sentence(message), anchor, related: notePorts(mismatch, token), witnesses };
}

/** Notes on the nearest earlier places where the number of tokens changes, since the mistake may be there. */
export function noteEarlierCounts(
  history: History,
  deliveries: readonly Delivery[],
  known: readonly string[] = [],
): Related[] {
  const uneven = new Set<PlaceNode>();
  for (const { place } of pastOf(history, deliveries)) {
    const node = history.graph.place(place);
    if (!known.includes(place) && !isUniform(node)) uneven.add(node);
    if (uneven.size === 2) break;
  }
  const ports = [...uneven].flatMap((node) => [...givingPorts(node), ...takingPorts(node)]);
  return ports.slice(0, MOST_RELATED).map((port) => notePort(port));
}
