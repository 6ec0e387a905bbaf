import type { Slots } from '../../../language/net/firing/slots.js';
import type { Cursor } from './cursor.js';
import type { Flow } from './flow.js';
import { OPEN, type Variables } from './variables.js';

/** Stands for a variable that a transition may read without any work leading to it. */
const ALWAYS = new Uint8Array(0);

/**
 * Forgets a value, an actor or a logic net's record of a firing once nothing can read it before it is set again, so
 * that states which differ only in their past are one.
 */
export class Liveness {
  bytes = 0;
  private readonly readers = new Map<number, number[]>();
  private readonly writers = new Map<number, Set<number>>();
  /** By slot: a bit for each place from which work can get to a reader without passing a writer. */
  private readonly regions: (Uint8Array | undefined)[] = [];

  constructor(
    private readonly slots: Slots,
    variables: Variables,
    private readonly flow: Flow,
  ) {
    for (let flag = 0; flag < slots.firedFlags; flag++) this.readers.set(flag, [flag]);
    for (const { slot } of variables.all) this.readers.set(slot, []);
    variables.access.forEach(({ reads, writes }, transition) => {
      for (const { slot } of reads) this.readers.get(slot)?.push(transition);
      for (const { slot } of writes)
        this.writers.set(slot, (this.writers.get(slot) ?? new Set<number>()).add(transition));
    });
  }

  /** In the cursor's changed state. */
  forget(cursor: Cursor): void {
    const { listed } = cursor;
    const { siteOf, firedFlags, count: firstVariable } = this.slots;
    const count = cursor.listChanged();
    for (let index = 0; index < count; index++) {
      const slot = listed[index];
      if (slot >= firedFlags && slot < firstVariable) continue;
      const region = (this.regions[slot] ??= this.regionOf(slot));
      let live = region === ALWAYS;
      for (let other = 0; other < count && !live; other++) {
        const site = listed[other] < firstVariable ? siteOf[listed[other]] : undefined;
        live = site !== undefined && (region[site.index >> 3] & (1 << (site.index & 7))) !== 0;
      }
      if (!live) cursor.set(slot, OPEN);
    }
  }

  private regionOf(slot: number): Uint8Array {
    const { drivers, givers } = this.flow;
    const region = new Uint8Array((givers.length >> 3) + 1);
    const writers = this.writers.get(slot);
    const pending = [...(this.readers.get(slot) ?? [])];
    for (const transition of pending) {
      if (drivers[transition].length === 0) return ALWAYS;
      for (const { index } of drivers[transition]) {
        if (region[index >> 3] & (1 << (index & 7))) continue;
        region[index >> 3] |= 1 << (index & 7);
        for (const giver of givers[index]) if (!writers?.has(giver.index)) pending.push(giver.index);
      }
    }
    this.bytes += region.length;
    return region;
  }
}
