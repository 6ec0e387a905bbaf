import { digraphOf } from '../../../language/net/digraph.js';
import type { Contact, Rule } from '../../../language/net/firing/rule.js';
import type { Site } from '../../../language/net/firing/slots.js';
import type { Net } from '../../../language/net/net.js';

/** Whether the transition cannot fire while the place is empty. */
export function isNeeded({ inArc, takes }: Contact): boolean {
  return inArc >= 0 && takes.every((bag) => bag.length > 0);
}

/** Whether the place is empty in every final state, so that a token in it is work still to do. */
export function holdsWork({ place }: Site): boolean {
  return place.kind === 'place' || place.kind === 'start';
}

/** Which way the work of a case goes through a net, leaving pools aside. */
export class Flow {
  /** By transition: the places without whose work it cannot fire. */
  readonly drivers: readonly (readonly Site[])[];
  /** By place: the transitions with an arc into it. */
  readonly givers: readonly (readonly Rule[])[];
  /** Whether every transition needs work. Then nothing can fire in a final state. */
  readonly isDriven: boolean;
  private repeating?: readonly Rule[];
  private order?: { readonly left: Int32Array; readonly latest: Int32Array };

  constructor(
    private readonly net: Net,
    private readonly rules: readonly Rule[],
  ) {
    const givers: Rule[][] = net.places.map(() => []);
    this.drivers = rules.map((rule) => {
      const drivers: Site[] = [];
      for (const contact of rule.contacts) {
        if (contact.outArc >= 0) givers[contact.site.index].push(rule);
        if (isNeeded(contact) && holdsWork(contact.site)) drivers.push(contact.site);
      }
      return drivers;
    });
    this.givers = givers;
    this.isDriven = this.drivers.every((drivers) => drivers.length > 0);
  }

  /** The transitions that might fire without end. Each of the others needs a place that is fed only so often. */
  get repeaters(): readonly Rule[] {
    if (this.repeating) return this.repeating;
    const driven: Rule[][] = this.givers.map(() => []);
    for (const rule of this.rules) for (const site of this.drivers[rule.index]) driven[site.index].push(rule);
    const endless = this.givers.map((givers) => givers.length);
    const limited = [...endless.keys()].filter((place) => endless[place] === 0);
    const finite = new Set<Rule>();
    for (const place of limited) {
      for (const rule of driven[place]) {
        if (finite.has(rule)) continue;
        finite.add(rule);
        for (const { site, outArc } of rule.contacts) {
          if (outArc >= 0 && --endless[site.index] === 0) limited.push(site.index);
        }
      }
    }
    return (this.repeating = this.rules.filter((rule) => !finite.has(rule)));
  }

  /** In a driven net, work in `site` only ever gets to places whose `rank` is at most this. */
  horizon(site: Site): number {
    return holdsWork(site) ? this.ranks().latest[site.index] : 0;
  }

  rank(site: Site): number {
    return this.ranks().left[site.index];
  }

  private ranks(): NonNullable<Flow['order']> {
    if (this.order) return this.order;
    const digraph = digraphOf(this.net);
    const isPool = (node: number): boolean => digraph.place(node)?.kind === 'pool';
    const onward = (node: number): readonly number[] => (isPool(node) ? [] : digraph.successors[node]);
    const left = digraph.finishingOrder(digraph.placesOfKind('start'), onward);
    const byRank = new Int32Array(digraph.size + 1).fill(-1);
    left.forEach((rank, node) => (byRank[rank] = node));
    const latest = new Int32Array(digraph.size);
    for (let rank = digraph.size; rank > 0; rank--) {
      const pending = byRank[rank] < 0 ? [] : [byRank[rank]];
      for (const node of pending) {
        if (latest[node] > 0 || isPool(node)) continue;
        latest[node] = rank;
        for (const earlier of digraph.predecessors[node]) pending.push(earlier);
      }
    }
    return (this.order = { left, latest });
  }
}
