// How far a net is from what people write. Of the edits that mend a net, the one that leaves the least misfit is the
// likeliest to be meant.
import { cached, sum } from '../../../../language/net/collections.js';
import { applyEdits, editTransition, type NetEdit, type TransitionEdit } from '../../../../language/net/edit.js';
import { graphOf, type Link, type PlaceNode } from '../../../../language/net/graph.js';
import type { Arc, Net, Transition } from '../../../../language/net/net.js';
import { perNet } from '../../../../language/net/per-net.js';
import { signsAtPlace } from './places.js';
import { signsAtStep } from './steps.js';
import { WEIGHTS, type Count } from './weights.js';

type ArcEdit = Extract<TransitionEdit, { arc: unknown }>;

/** Negative where the edits make the net fit better. */
export function misfitChangeBy(net: Net, edits: readonly NetEdit[]): number {
  // Where a write belongs is in its own cost.
  if (edits.every(({ kind }) => kind === 'set-write')) return 0;
  const [first] = edits;
  const isOfOneArc = (edit: NetEdit): edit is ArcEdit =>
    'arc' in edit && 'arc' in first && edit.transition === first.transition && edit.place === first.place;
  return edits.every(isOfOneArc) ? changeAtOneArc(net, edits) : misfitOf(applyEdits(net, edits)) - misfitOf(net);
}

const misfitOf = perNet((net) => sum([...net.places, ...net.transitions], ({ name }) => misfitAt(net, name)));

const known = perNet(() => new Map<string, number>());

function misfitAt(net: Net, name: string): number {
  return cached(known(net), name, () => {
    const graph = graphOf(net);
    const node = graph.places.get(name);
    return node ? ofPlace(net, node) : ofStep(net, graph.transition(name));
  });
}

/** From its step and its places alone, since a search asks this of thousands of edits. */
function changeAtOneArc(net: Net, edits: readonly ArcEdit[]): number {
  const graph = graphOf(net);
  const old = graph.transition(edits[0].transition);
  const transition = edits.reduce(editTransition, old);
  const names = new Set(edits.flatMap((edit) => ('to' in edit ? [edit.place, edit.to] : edit.place)));
  const atPlaces = sum([...names], (name) => {
    const node = graph.place(name);
    const relink = (links: readonly Link[], arcs: readonly Arc[]): Link[] => [
      ...links.filter((link) => link.transition !== old),
      ...arcs.filter(({ place }) => place === name).map((arc) => ({ transition, arc })),
    ];
    const [givers, takers] = [relink(node.givers, transition.out), relink(node.takers, transition.in)];
    return ofPlace(net, { ...node, givers, takers }) - misfitAt(net, name);
  });
  return atPlaces + ofStep(net, transition) - misfitAt(net, old.name);
}

const ofPlace = (net: Net, node: PlaceNode): number => weighed((count) => signsAtPlace(net, node, count));
const ofStep = (net: Net, step: Transition): number => weighed((count) => signsAtStep(net, step, count));

function weighed(findSigns: (count: Count) => void): number {
  let total = 0;
  findSigns((sign, times) => (total += WEIGHTS[sign] * Number(times)));
  return total;
}
