import { readingsOf, type Reading } from '../../../language/net/access.js';
import { sharedKey } from '../../../language/net/calls.js';
import type { Datum, Net, Transition } from '../../../language/net/net.js';

/** Who reads and writes one datum. Transitions are given by their index. */
export interface Usage {
  readonly datum: Datum;
  readonly readers: { readonly index: number; readonly reading: Reading }[];
  readonly writers: number[];
}

const usages = new WeakMap<Net, readonly Usage[]>();

/** For each datum that is read or written at all. */
export function usagesOf(net: Net): readonly Usage[] {
  let known = usages.get(net);
  if (known) return known;
  const byName = new Map(net.data.map((datum): [string, Usage] => [datum.name, { datum, readers: [], writers: [] }]));
  if (byName.size > 0) {
    net.transitions.forEach((transition: Transition, index) => {
      for (const reading of readingsOf(transition)) byName.get(reading.datum)?.readers.push({ index, reading });
      for (const { datum } of transition.writes) byName.get(datum)?.writers.push(index);
    });
  }
  known = [...byName.values()].filter(({ readers, writers }) => readers.length + writers.length > 0);
  usages.set(net, known);
  return known;
}

/** What the other processes of a model do with the data that a process shares with them. Data are given by name. */
export interface Elsewhere {
  readonly read: readonly string[];
  readonly writtenByCallers: readonly string[];
}

export function usageElsewhere(net: Net, others: readonly Net[], callers: readonly Net[]): Elsewhere {
  const usedBy = (nets: readonly Net[], side: 'readers' | 'writers'): string[] => {
    const used = nets.flatMap((other) => usagesOf(other).filter((usage) => usage[side].length > 0));
    const keys = new Set(used.flatMap(({ datum }) => sharedKey(datum) ?? []));
    return keys.size === 0 ? [] : net.data.filter((datum) => keys.has(sharedKey(datum) ?? '')).map(({ name }) => name);
  };
  return { read: usedBy(others, 'readers'), writtenByCallers: usedBy(callers, 'writers') };
}
