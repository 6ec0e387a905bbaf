import type { Anchor, ArcName } from '../../../language/net/anchor.js';
import { ONE_TOKEN, type Bag } from '../../../language/net/bag.js';
import type { NetEdit } from '../../../language/net/edit.js';
import { graphOf, type Link } from '../../../language/net/graph.js';
import type { ArcKind, Net, Transition } from '../../../language/net/net.js';
import type { Fix } from '../finding.js';

/** A change that may mend a finding. Nothing is known of it until it has been tried. */
export interface Repair extends Fix {
  /** How far it departs from what the author wrote: 1 is one word changed. */
  readonly cost: number;
}

/** Costs that differ by less tell nothing. */
export const EQUALLY_LIKELY = 0.33;

/** People seldom mean a weaker control. */
export const COST_OF_WEAKENING = 0.55;
/** A repair that costs less ties up a loose end or makes bags agree, and fits the text. */
export const PLAIN_SLIP = -1;
/** Nothing in the text speaks for a searched repair that costs more: it merely works. */
export const FAR_FETCHED = 1.25;

export function repair(cost: number, title: string, ...edits: NetEdit[]): Repair {
  return { cost, title, edits };
}

export function withMoreCost(dearer: Repair, more: number): Repair {
  return { ...dearer, cost: dearer.cost + more };
}

export function movesArc({ edits }: Repair): boolean {
  return edits.some(({ kind }) => kind === 'add-arc' || kind === 'redirect-arc');
}

export interface SidedLink extends Link {
  readonly side: ArcKind;
}

export function nameOf({ transition, side, arc }: SidedLink): ArcName {
  return { transition: transition.name, arc: side, place: arc.place };
}

/** The arcs that some anchors point at, each once. */
export function arcsIn(net: Net, anchors: readonly Anchor[]): SidedLink[] {
  const links = anchors.flatMap((anchor): SidedLink[] => {
    if (anchor.kind !== 'arc') return [];
    const transition = graphOf(net).transition(anchor.transition);
    const arc = transition[anchor.arc].find(({ place }) => place === anchor.place);
    return arc ? [{ transition, arc, side: anchor.arc }] : [];
  });
  return distinctArcs(links);
}

export function distinctArcs(links: readonly SidedLink[]): SidedLink[] {
  return links.filter((a, index) => index === links.findIndex((b) => a.arc === b.arc && a.transition === b.transition));
}

export function hasArc(transition: Transition, side: ArcKind, place: string): boolean {
  return transition[side].some((arc) => arc.place === place);
}

/** What a new arc should carry so as to suit the other side of the place. */
export function bagsFor(net: Net, name: string, side: ArcKind): readonly Bag[] {
  const { place, givers, takers } = graphOf(net).place(name);
  const [model] = side === 'in' && place.kind !== 'pool' ? [...givers, ...takers] : [...takers, ...givers];
  if (place.kind === 'start' || place.kind === 'end') return [place.bag];
  return model?.arc.bags ?? [ONE_TOKEN];
}
