import { cached } from './collections.js';
import type { Net, Transition } from './net.js';

const KEPT = Symbol('what is derived from the net');
let kinds = 0;

/**
 * Makes something of a net once, and keeps it as long as the net. It hangs on a property that no copy, comparison or
 * message sees. A WeakMap would carry every short-lived net, with all its tables, into the collector's old generation.
 */
export function perNet<T>(make: (net: Net) => T): (net: Net) => T {
  const kind = kinds++;
  return (net: Net & { readonly [KEPT]?: unknown[] }) => {
    let kept = net[KEPT];
    if (!kept) Object.defineProperty(net, KEPT, { value: (kept = []) });
    return (kept[kind] ??= make(net)) as T;
  };
}

/** Makes something of a transition once. Most transitions outlive many edits, and so many nets. */
export function perTransition<T>(make: (transition: Transition) => T): (transition: Transition) => T {
  const known = new WeakMap<Transition, T>();
  return (transition) => cached(known, transition, () => make(transition));
}
