import type { Anchor } from '../../../language/net/anchor.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Net, Transition } from '../../../language/net/net.js';
import { placesIn, stepsIn } from '../cause.js';

/** A search tries each step with each place, so these bound it in a large net. */
const MOST_STEPS = 40;
const MOST_PLACES = 60;

/** The steps and places near some anchors, along the arcs either way or in the text. In a small net that is all. */
export function surroundingsOf(net: Net, anchors: readonly Anchor[]): { steps: Transition[]; places: string[] } {
  const graph = graphOf(net);
  const stepsAt = (place: string): Transition[] =>
    [graph.giversOf(place), graph.takersOf(place)].flatMap((steps) => steps.slice(0, MOST_STEPS));
  const placesOf = (step: Transition): string[] => [...step.in, ...step.out].map(({ place }) => place);
  const near = new Set([...stepsIn(net, anchors), ...placesIn(anchors).flatMap(stepsAt)]);
  // An end that nothing leads to has no step, and mostly belongs to one of the last.
  if (near.size === 0) for (const last of net.transitions.slice(-1)) near.add(last);
  for (const step of near) {
    if (near.size >= MOST_STEPS) break;
    const at = net.transitions.indexOf(step);
    const beside = net.transitions.slice(Math.max(0, at - 1), at + 2);
    for (const other of [...beside, ...placesOf(step).slice(0, MOST_PLACES).flatMap(stepsAt)]) near.add(other);
  }
  const steps = [...near].slice(0, MOST_STEPS);
  const unused = net.places.filter(({ name }) => stepsAt(name).length === 0).map(({ name }) => name);
  const places = new Set([...placesIn(anchors), ...steps.flatMap(placesOf), ...unused]);
  return { steps, places: [...places].slice(0, MOST_PLACES) };
}
