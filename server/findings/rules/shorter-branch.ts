import type { Case } from '../../../language/net/firing/case.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Net, Transition } from '../../../language/net/net.js';
import type { Run, Step } from '../../../language/net/run.js';
import type { Firing, History } from '../runs/history.js';
import { isThreadPlace } from './decisions.js';

/** How many transitions of another branch are looked at. */
const MOST_EXPLORED = 64;

/** The steps that a reader sees. */
export function workIn(net: Net, steps: readonly Pick<Step, 'transition'>[]): number {
  return steps.filter(({ transition }) => graphOf(net).transition(transition).kind !== 'silent').length;
}

/**
 * The run with a way of less work put in before a firing: one that takes the same token and leads to where the run
 * goes later. The steps of the old way are still in it, and can no longer fire. Nothing if there is no such way.
 */
export function withShorterBranch(history: History, firing: Firing): Run | undefined {
  const { net, run, graph } = history;
  const start = firing.took.find(({ place }) => isThreadPlace(net, place))?.place;
  if (start === undefined) return undefined;
  const ways = new Map<Transition, readonly Transition[]>(
    graph.takersOf(start).flatMap((other) => (other === firing.transition ? [] : [[other, [other]] as const])),
  );
  for (const [last, way] of ways) {
    if (ways.size > MOST_EXPLORED) break;
    const places = last.out.map(({ place }) => place).filter((place) => isThreadPlace(net, place));
    if (places.length !== 1) continue;
    const joined = history.deliveredTo(places[0]).find(({ giver }) => giver && giver.index >= firing.index)?.giver;
    if (!joined) {
      for (const next of graph.takersOf(places[0])) if (!ways.has(next)) ways.set(next, [...way, next]);
      continue;
    }
    const work = workIn(
      net,
      way.map(({ name }) => ({ transition: name })),
    );
    if (work >= workIn(net, run.steps.slice(firing.index, joined.index + 1))) continue;
    const steps = stepsAlong(history.stateAfter(firing.index), way);
    if (steps) return { ...run, steps: run.steps.toSpliced(firing.index, 0, ...steps) };
  }
  return undefined;
}

function stepsAlong(state: Case, way: readonly Transition[]): Step[] | undefined {
  const steps: Step[] = [];
  for (const { name } of way) {
    const step = state.steps(name, 1).at(0);
    if (!step) return undefined;
    state.fire(step);
    steps.push(step);
  }
  return steps;
}
