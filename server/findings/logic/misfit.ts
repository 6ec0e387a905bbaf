import type { PlaceNode } from '../../../language/net/graph.js';
import type { Transition } from '../../../language/net/net.js';
import { syncOf } from '../../../language/net/synchronizer.js';
import type { Tally } from './tally.js';

/** Why a run of a logic process cannot end. */
export type Misfit =
  /** More transitions came to `node` than it waits for. */
  | { readonly kind: 'too-many'; readonly node: PlaceNode }
  /** Fewer came, and the others never will: there are none, or `choices` went another way. */
  | { readonly kind: 'too-few'; readonly node: PlaceNode; readonly choices: readonly PlaceNode[] }
  /** It lets more fire than there are after it. */
  | { readonly kind: 'too-few-after'; readonly node: PlaceNode }
  /** It is open, but `waiting` also needs a place that `choices` left empty. */
  | {
      readonly kind: 'starved';
      readonly node: PlaceNode;
      readonly waiting: Transition;
      readonly choices: readonly PlaceNode[];
    }
  /** It waits, however indirectly, for what can only come after it. */
  | { readonly kind: 'blocked'; readonly node: PlaceNode; readonly waiting: Transition };

/** Follows what waits for what, to a place that waits for nothing which could still come. */
export function misfitIn(tally: Tally): Misfit | undefined {
  const marked = [...tally.marked];
  const crowded = marked.find((node) => tally.done(node, 'givers').length > syncOf(node.place).waitsFor);
  if (crowded) return { kind: 'too-many', node: crowded };
  const trail = new Set(marked.filter(({ place }) => place.kind !== 'end').slice(0, 1));
  let blocked: Misfit | undefined;
  for (const node of trail) {
    const isOpen = tally.isOpen(node);
    const waiting = tally.missing(node, isOpen ? 'takers' : 'givers');
    const causes = tally.causes(waiting);
    if (!causes) return undefined;
    const { heldAt, choices } = causes;
    if (heldAt.length > 0) {
      blocked ??= { kind: 'blocked', node, waiting: waiting[0] };
      for (const next of heldAt) trail.add(next);
    } else if (!isOpen) return { kind: 'too-few', node, choices };
    else if (waiting.length === 0) return { kind: 'too-few-after', node };
    else return { kind: 'starved', node, waiting: waiting[0], choices };
  }
  return blocked;
}
