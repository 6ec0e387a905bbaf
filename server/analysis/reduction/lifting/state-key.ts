import type { Case } from '../../../../language/net/firing/case.js';
import { castOf } from '../../../../language/net/firing/cast.js';
import { domainsOf } from '../../../../language/net/firing/domains.js';
import { valueKey } from '../../../../language/net/value.js';

/** Equal for cases of one net that can do the same from here on. */
export function stateKey(running: Case): string {
  const { net } = running;
  return JSON.stringify([
    running.marked().map((place) => [place, running.tokens(place)]),
    [...domainsOf(net).tested.keys()].map((datum) => valueKey(running.value(datum))),
    [...castOf(net).remembered].map((transition) => running.lastActor(transition)),
  ]);
}
