import type { Place, Sync } from './net.js';

/** The nine kinds of Yuan's synchronizers. A mixed one joins several transitions and splits into several. */
export type SynchronizerKind =
  | 'serial'
  | 'or-split'
  | 'and-split'
  | 'or-join'
  | 'and-join'
  | 'or-join, or-split'
  | 'and-join, or-split'
  | 'or-join, and-split'
  | 'and-join, and-split';

const ONE_TO_ONE: Sync = { waitsFor: 1, lets: 1 };

/** The numbers of a place in a logic process. Its start and ends weigh their arcs as `sync(1, 1)` does. */
export function syncOf(place: Place): Sync {
  return place.sync ?? ONE_TO_ONE;
}

/** `before` and `after` count the transitions on either side. A side is `and` where all of them are needed. */
export function synchronizerKind({ waitsFor, lets }: Sync, before: number, after: number): SynchronizerKind {
  const join = waitsFor < before ? 'or-join' : 'and-join';
  const split = lets < after ? 'or-split' : 'and-split';
  if (before <= 1) return after <= 1 ? 'serial' : split;
  return after <= 1 ? join : `${join}, ${split}`;
}
