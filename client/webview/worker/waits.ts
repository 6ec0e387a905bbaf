import type { Anchor } from '../../../language/net/anchor.js';
import { sameBag } from '../../../language/net/bag.js';
import type { Case } from '../../../language/net/firing/case.js';
import type { StepFault } from '../../../language/net/firing/data-step.js';
import type { Obstacle } from '../../../language/net/firing/obstacles.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Transition } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import { sayBag, sayBags, sayPlace, sayTransition, sentence } from '../../../server/findings/wording.js';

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
  return waits;
}

function waitFor(state: Case, transition: Transition, obstacle: Obstacle): Wait {
  const { name } = transition;
  const text = sentence(`${sayTransition(transition)} ${reason(state, transition, obstacle)}.`);
  if (!('place' in obstacle)) return { text, anchor: { kind: 'transition', transition: name } };
  const arc = obstacle.kind === 'blocked' ? 'unless' : obstacle.kind === 'capacity' ? 'out' : 'in';
  return { text, anchor: { kind: 'arc', transition: name, arc, place: obstacle.place } };
}

function reason(state: Case, transition: Transition, obstacle: Obstacle): string {
  const at = (place: string): string => sayPlace(graphOf(state.net).place(place).place);
  const holds = (place: string): string => sayBag(state.tokens(place));
  switch (obstacle.kind) {
    case 'tokens': {
      const needed = state.net.logic ? 'more tokens' : sayBags(transition.in[obstacle.arc].bags);
      return `waits for ${needed} in ${at(obstacle.place)}, which holds ${holds(obstacle.place)}`;
    }
    case 'closed':
      return `waits for ${at(obstacle.place)} to fill up`;
    case 'condition': {
      const { when } = transition.in[obstacle.arc];
      return `waits for ${when ? printExpr(when) : 'its condition'} to hold`;
    }
    case 'blocked':
      return `is blocked while ${at(obstacle.place)} holds ${holds(obstacle.place)}`;
    case 'capacity':
      return `waits for room in ${at(obstacle.place)}, which holds ${holds(obstacle.place)}`;
    case 'actor':
      return 'waits for a member who meets all of its conditions';
    case 'ensures':
      return 'finds no values that meet its `ensures`';
    case 'already-fired':
      return 'has fired already';
    case 'out-of-range':
      return FAULTS['out-of-range'];
  }
}
