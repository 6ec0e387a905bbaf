import type { Anchor } from '../../../language/net/anchor.js';
import { sameBag } from '../../../language/net/bag.js';
import { distinctBy } from '../../../language/net/collections.js';
import type { Case } from '../../../language/net/firing/case.js';
import type { StepFault } from '../../../language/net/firing/data-step.js';
import type { Obstacle } from '../../../language/net/firing/obstacles.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Transition } from '../../../language/net/net.js';
import { sayObstacle } from '../../../server/findings/causes/obstacles.js';
import { sayBag, sayPlace, sayTransition, sentence } from '../../../server/findings/wording.js';

export interface Wait {
  readonly text: string;
  readonly anchor: Anchor;
}

const FAULTS: Record<StepFault, string> = {
  'unmet-requirement': 'would fire although its `requires` is false',
  'out-of-range': 'would write a value outside its range',
  'wrong-performer': 'would take work that was handed to another role',
};

export function sayFault(transition: Transition, fault: StepFault): string {
  return sentence(`${sayTransition(transition)} ${FAULTS[fault]}.`);
}

/** For each place whose tokens nothing can take now, what those who could take them are waiting for. */
export function waitsIn(state: Case, enabled: ReadonlySet<string>): Wait[] {
  if (state.isFinal()) return [];
  const graph = graphOf(state.net);
  const waits: Wait[] = [];
  const waiting = new Set<Transition>();
  for (const name of state.marked()) {
    const { place, takers } = graph.place(name);
    const bag = state.tokens(name);
    if (place.kind === 'end' && !sameBag(bag, place.bag)) {
      const text = `The end ${sayPlace(place)} holds ${sayBag(bag)}, and is to hold ${sayBag(place.bag)}.`;
      waits.push({ text, anchor: { kind: 'place', place: name } });
    }
    if (place.kind === 'pool' || takers.some(({ transition }) => enabled.has(transition.name))) continue;
    for (const { transition } of takers) waiting.add(transition);
  }
  for (const transition of waiting) {
    for (const obstacle of state.obstacles(transition.name)) waits.push(waitFor(state, transition, obstacle));
  }
  // Several false conditions of one step are worded as one.
  return distinctBy(waits, ({ text }) => text);
}

function waitFor(state: Case, transition: Transition, obstacle: Obstacle): Wait {
  const { name } = transition;
  const holds = obstacle.kind === 'tokens' ? `, which holds ${sayBag(state.tokens(obstacle.place))}` : '';
  const text = sentence(`${sayTransition(transition)} ${sayObstacle(state, transition, obstacle)}${holds}.`);
  if (!('place' in obstacle)) return { text, anchor: { kind: 'transition', transition: name } };
  const arc = obstacle.kind === 'blocked' ? 'unless' : obstacle.kind === 'capacity' ? 'out' : 'in';
  return { text, anchor: { kind: 'arc', transition: name, arc, place: obstacle.place } };
}
