// A probe is an added transition whose firing is a fault, so that a search shows whether it can be enabled.
import { NONE } from '../../language/net/collections.js';
import { allOf, FALSE, type Expr } from '../../language/net/expression.js';
import type { Net, Transition } from '../../language/net/net.js';
import { perNet, perTransition } from '../../language/net/per-net.js';
import type { Run } from '../../language/net/run.js';
import type { Budget } from './budget.js';
import { reachabilityGraph } from './states/graph.js';

const MEGABYTES_FOR_PLAIN_SEARCH = 2;

export function asProbe(transition: Transition, name: string): Transition {
  return { ...transition, name, optional: true, requires: [FALSE] };
}

export function withGuard(transition: Transition, condition: Expr): Transition {
  const [first, ...others] = transition.in;
  const when = first.when ? allOf([first.when, condition]) : condition;
  return { ...transition, in: [{ ...first, when }, ...others] };
}

const dropRequires = perTransition((transition): Transition => ({ ...transition, requires: NONE }));

/** A `requires` stops no step, so the runs stay the same, but breaking one would end a search before the probe. */
export const withoutRequires = perNet((net): readonly Transition[] =>
  net.transitions.map((transition) => (transition.requires.length > 0 ? dropRequires(transition) : transition)),
);

/** Without `found`, no probe can fire if the search is `complete`. */
interface PlainSearch {
  readonly found?: { readonly run: Run; readonly probe: string };
  readonly complete: boolean;
}

/** For a net in which another fault may hide a probe's: goes through the first states for one in which a probe can fire. */
export function searchPlainly(
  net: Net,
  isProbe: (transition: string) => boolean,
  budget: Budget,
  megabytes = MEGABYTES_FOR_PLAIN_SEARCH,
): PlainSearch {
  const graph = reachabilityGraph(net, budget.share(Infinity, megabytes));
  for (let state = 0; state < graph.states; state++) {
    const edge = graph.edgesFrom(state).find(({ transition }) => isProbe(transition));
    if (edge) return { found: { run: graph.runTo(state), probe: edge.transition }, complete: graph.complete };
  }
  return { complete: graph.complete };
}
