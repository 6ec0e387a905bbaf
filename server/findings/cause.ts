import type { Anchor, ArcAnchor } from '../../language/net/anchor.js';
import { graphOf, type Link } from '../../language/net/graph.js';
import type { ArcKind, Net, Transition } from '../../language/net/net.js';
import type { Finding, Related } from './finding.js';
import type { Firing } from './runs/history.js';
import { sentence } from './wording.js';

/** A finding before its run is shortened. */
export interface Cause extends Omit<Finding, 'run'> {
  readonly related: readonly Related[];
  /** The steps that show it. With all that they depend on, they are the short run. */
  readonly witnesses: readonly (Firing | undefined)[];
}

export function atTransition({ name }: Transition): Anchor {
  return { kind: 'transition', transition: name };
}

export function atCall({ name }: Pick<Transition, 'name'>): Anchor {
  return { kind: 'transition', transition: name, part: 'calls' };
}

export function atDeclaration(name: string): Anchor {
  return { kind: 'declaration', name };
}

export function atWrite({ name }: Transition, datum: string): Anchor {
  return { kind: 'writes', transition: name, datum };
}

export function atArc(kind: ArcKind, { transition, arc }: Link, part?: 'bag' | 'when', token?: string): ArcAnchor {
  const anchor: ArcAnchor = { kind: 'arc', transition: transition.name, arc: kind, place: arc.place };
  return { ...anchor, ...(part && { part }), ...(token !== undefined && { token }) };
}

export function noteAt(anchor: Anchor, message: string): Related {
  return { message: sentence(message), anchor };
}

export function linksOf(transition: Transition, kind: ArcKind): Link[] {
  return transition[kind].map((arc) => ({ transition, arc }));
}

export function anchorsOf({ anchor, related = [] }: Omit<Finding, 'run'>): Anchor[] {
  return [anchor, ...related.filter(({ process }) => process === undefined).map((note) => note.anchor)];
}

export function transitionsIn(anchors: readonly Anchor[]): string[] {
  return [...new Set(anchors.filter((anchor) => 'transition' in anchor).map(({ transition }) => transition))];
}

export function stepsIn(net: Net, anchors: readonly Anchor[]): Transition[] {
  return transitionsIn(anchors).map((name) => graphOf(net).transition(name));
}

export function placesIn(anchors: readonly Anchor[]): string[] {
  return [...new Set(anchors.filter((anchor) => 'place' in anchor).map(({ place }) => place))];
}

/** The first of those with the lowest score. */
export function minBy<T>(items: readonly T[], score: (item: T) => number): T | undefined {
  let [found, lowest]: [T | undefined, number] = [undefined, Infinity];
  for (const item of items) {
    const value = score(item);
    if (found === undefined || value < lowest) [found, lowest] = [item, value];
  }
  return found;
}

/** A longer list of related locations would not be read. */
export const MOST_RELATED = 12;

/** For one process. The rest show as these are mended. docs/findings.md states it. */
export const MOST_ERRORS = 20;

export function firstOf<T, R>(items: Iterable<T>, find: (item: T) => R | undefined): R | undefined {
  for (const item of items) {
    const found = find(item);
    if (found !== undefined) return found;
  }
  return undefined;
}

export function findingOf({ code, message, anchor, related }: Cause): Finding {
  return { code, message, anchor, related };
}
