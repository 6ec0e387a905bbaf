import type { Case } from '../../../../language/net/firing/case.js';
import { graphOf } from '../../../../language/net/graph.js';
import type { Transition } from '../../../../language/net/net.js';
import type { Step } from '../../../../language/net/run.js';
import type { Budget } from '../../budget.js';
import { stateKey } from './state-key.js';

/** The ways of one transition that are tried. */
const MOST_WAYS = 8;
/** How long a way out of a loop is looked for, in steps that repeat a transition. */
const PATIENCE = 200;

/** The steps that follow, and for a livelock the loop that they lead to. */
export interface Settled {
  readonly steps: readonly Step[];
  readonly loop?: readonly string[];
}

/**
 * Runs a case on from where its remainder is stuck. All that can still fire is steps that a rule has put off and loops
 * that a rule has deleted, so it comes to rest or goes round in circles.
 */
export function settle(running: Case, budget: Budget): Settled {
  const graph = graphOf(running.net);
  const steps: Step[] = [];
  const fired = new Set<Transition>();
  const candidates = new Set(
    running.marked().flatMap((place) => graph.place(place).takers.map((link) => link.transition)),
  );
  /** Enabled when last looked at, but fired before. */
  const repeats = new Set<Transition>();
  const visits = new Map<string, { readonly first: number; count: number }>();

  const fire = (step: Step): void => {
    const transition = graph.transition(step.transition);
    running.fire(step);
    steps.push(step);
    fired.add(transition);
    candidates.add(transition);
    for (const { place } of transition.out)
      for (const link of graph.place(place).takers) candidates.add(link.transition);
    for (const place of [...transition.in.map((arc) => arc.place), ...transition.clears]) {
      const { watchers, givers, place: emptied } = graph.place(place);
      for (const link of emptied.capacity === undefined ? watchers : [...watchers, ...givers])
        candidates.add(link.transition);
    }
    if (transition.writes.length > 0 || transition.by !== undefined) for (const each of held) candidates.add(each);
  };
  /** Those that have their tokens but not their values. */
  const held = new Set<Transition>();
  const isSupplied = (transition: Transition): boolean =>
    transition.in.every(({ place }) => running.tokens(place).length > 0);

  for (let repeated = 0; ; repeated++) {
    for (const transition of candidates) {
      budget.tick();
      candidates.delete(transition);
      const [step] = running.steps(transition.name, 1);
      if (!step && isSupplied(transition)) held.add(transition);
      else held.delete(transition);
      if (step && fired.has(transition)) repeats.add(transition);
      else if (step) fire(step);
    }
    const ways = [...repeats].flatMap(({ name }) => running.steps(name, MOST_WAYS));
    if (ways.length === 0) return { steps };
    const key = stateKey(running);
    const visit = visits.get(key) ?? { first: steps.length, count: 0 };
    if (visit.count >= (repeated < PATIENCE ? ways.length : 1)) {
      return { steps: steps.slice(0, visit.first), loop: steps.slice(visit.first).map(({ transition }) => transition) };
    }
    visits.set(key, visit);
    // Each visit to a state takes another way on, so that a loop with a way out is not taken for a livelock.
    fire(ways[visit.count++]);
  }
}
