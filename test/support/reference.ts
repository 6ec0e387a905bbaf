// The reference explorer: every state, one by one. Each shortcut of the product is tested against it.
import assert from 'node:assert/strict';
import type { Net } from '../../language/net/net.js';
import type { Run } from '../../language/net/run.js';
import type { Fault, Outcome } from '../../server/analysis/outcome.js';
import {
  capacityOf,
  count,
  fire,
  firingsOf,
  initialStates,
  isFinal,
  keyOf,
  statesAlong,
  total,
  type Firing,
  type State,
} from './reference-firing.js';

const MAX_STATES = 3000;

interface Node {
  state: State;
  parent?: Node;
  firings: Firing[];
  sources: Node[];
  expanded: boolean;
}

export interface Reference {
  verdict: 'sound' | 'unsound' | 'unknown';
  /** The faults that were proved, other than dead transitions. */
  faults: Set<'stuck' | 'cannot-finish' | 'unbounded' | Firing['faults'][number]>;
  /** The transitions that never fire and are not optional. It means something only where `complete`. */
  dead: string[];
  /** Whether every reachable state was seen. */
  complete: boolean;
  states: State[];
  /** Distinct triples of state, transition and next state. */
  edges: number;
}

/** Whether the steps from one state to the other can be repeated for ever, leaving more each time. */
function grows(net: Net, from: State, to: State): boolean {
  const covered = [...from.tokens].every(([place, held]) => [...held].every(([t, n]) => count(to, place, t) >= n));
  const fuller = net.places.map(({ name }) => name).filter((place) => covered && total(to, place) > total(from, place));
  const isWatched = (place: string) =>
    capacityOf(net, place) < Infinity ||
    net.transitions.some((t) => t.clears.includes(place) || t.unless.some((arc) => arc.place === place));
  return fuller.length > 0 && !fuller.some(isWatched) && keyOf(from, false) === keyOf(to, false);
}

function search(net: Net, starts: State[], maxStates: number) {
  const nodes = new Map<string, Node>();
  const visit = (state: State, parent?: Node) => {
    const key = keyOf(state);
    if (!nodes.has(key)) nodes.set(key, { state, parent, firings: [], sources: [], expanded: false });
    return nodes.get(key)!;
  };
  for (const state of starts) visit(state);
  let [edges, unbounded] = [0, false];
  for (const node of nodes.values()) {
    if (nodes.size > maxStates) break;
    for (let earlier = node.parent; earlier; earlier = earlier.parent)
      unbounded ||= grows(net, earlier.state, node.state);
    if (unbounded) break;
    node.firings = firingsOf(net, node.state);
    node.expanded = true;
    const onward = node.firings.filter(({ state }) => state);
    for (const { state } of onward) visit(state!, node).sources.push(node);
    edges += new Set(onward.map(({ step, state }) => step.transition + keyOf(state!))).size;
  }
  const all = [...nodes.values()];
  // A state that was not expanded gets the benefit of the doubt.
  const mayFinish = new Set(all.filter((node) => !node.expanded || isFinal(net, node.state)));
  for (const node of mayFinish) for (const source of node.sources) mayFinish.add(source);
  return { all, mayFinish, edges, unbounded, complete: all.every((node) => node.expanded) };
}

/** Takes each call as one step, as the product's analysis does. */
export function reference(net: Net, maxStates = MAX_STATES): Reference {
  const starts = initialStates(net, maxStates);
  if (!starts) return { verdict: 'unknown', faults: new Set(), dead: [], complete: false, states: [], edges: 0 };
  const { all, mayFinish, edges, unbounded, complete } = search(net, starts, maxStates);
  const faults: Reference['faults'] = new Set(all.flatMap((node) => node.firings.flatMap((firing) => firing.faults)));
  if (unbounded) faults.add('unbounded');
  if (all.some((node) => !mayFinish.has(node) || isOverfull(net, node.state))) faults.add('cannot-finish');
  if (all.some((node) => !mayFinish.has(node) && node.firings.length === 0)) faults.add('stuck');
  const fired = new Set(all.flatMap((node) => node.firings.map(({ step }) => step.transition)));
  const dead = net.transitions.filter(({ name, optional }) => !optional && !fired.has(name)).map(({ name }) => name);
  const verdict = faults.size > 0 || (complete && dead.length > 0) ? 'unsound' : complete ? 'sound' : 'unknown';
  return { verdict, faults, dead, complete, states: all.map(({ state }) => state), edges };
}

/** Nothing takes from an end, so what does not belong there stays. */
function isOverfull(net: Net, state: State, only?: string): boolean {
  return net.places.some(
    ({ name, kind, bag }) =>
      kind === 'end' &&
      (only ?? name) === name &&
      [...(state.tokens.get(name) ?? [])].some(([token, n]) => n > (bag.find((i) => i.token === token)?.count ?? 0)),
  );
}

/** Whether a final state can be reached, or `undefined` where there are too many states to tell. */
export function canFinish(net: Net, state: State, maxStates = MAX_STATES): boolean | undefined {
  if (isOverfull(net, state)) return false;
  const { all, complete } = search(net, [state], maxStates);
  return all.some((node) => isFinal(net, node.state)) || (complete ? false : undefined);
}

/** Throws where the run is no run of the net. */
export function stateAfter(net: Net, run: Run): State {
  return statesAlong(net, run).at(-1)!;
}

/** Asserts that a fault is what server/analysis/outcome.ts says of its kind. */
export function assertTrueFault(net: Net, fault: Fault): void {
  const states = statesAlong(net, fault.run);
  const state = states.at(-1)!;
  switch (fault.kind) {
    case 'deadlock':
      assert(!isFinal(net, state), 'the deadlock is a final state');
      return assert.deepEqual(
        firingsOf(net, state).map(({ step }) => step.transition),
        [],
        'a step can still fire',
      );
    case 'overfull-end':
      return assert(isOverfull(net, state, fault.place), `${fault.place} is not overfull`);
    case 'livelock':
      assert(firingsOf(net, state).length > 0, 'nothing can fire in the livelock');
      return assert.notEqual(canFinish(net, state), true, 'the case can still finish');
    case 'unbounded': {
      const loop = fault.run.steps.slice(fault.loopStart);
      const before = total(states[fault.loopStart], fault.place);
      assert(total(state, fault.place) > before, `${fault.place} does not grow`);
      // Actors and values may have to change from round to round, so any way to fire each transition will do.
      let reached = [state];
      for (const { transition } of Array.from({ length: 3 }, () => loop).flat()) {
        const firings = reached.flatMap((from) => firingsOf(net, from)).filter((f) => f.step.transition === transition);
        reached = [...new Map(firings.flatMap((f) => (f.state ? [[keyOf(f.state), f.state]] : []))).values()];
        if (reached.length > MAX_STATES) return;
      }
      return assert(
        reached.some((end) => total(end, fault.place) > before + 3),
        'the loop cannot be repeated',
      );
    }
    default:
      return assert(fire(net, state, fault.step)?.faults.includes(fault.kind), `the step is no ${fault.kind}`);
  }
}

/** Asserts that an outcome is the reference's. Gives the reference's result, so that a test can count what it saw. */
export function assertAgrees(net: Net, outcome: Outcome, maxStates = MAX_STATES): Reference {
  const expected = reference(net, maxStates);
  if (outcome.kind === 'fault') assertTrueFault(net, outcome.fault);
  if (expected.faults.size > 0 && (expected.complete || outcome.kind !== 'unknown')) {
    assert.equal(outcome.kind, 'fault', `the reference finds ${[...expected.faults].join(', ')}`);
  } else if (expected.complete) {
    assert.equal(outcome.kind, expected.dead.length > 0 ? 'dead' : 'sound');
    if (outcome.kind === 'dead') assert.deepEqual(outcome.transitions.toSorted(), expected.dead.toSorted());
  }
  return expected;
}
