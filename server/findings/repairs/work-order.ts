// Which tasks come before which, by the arcs alone. An edit that loses such an order lets a case go round a task.
import { lookUp } from '../../../language/net/collections.js';
import { applyEdits, type NetEdit } from '../../../language/net/edit.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Net, Transition } from '../../../language/net/net.js';
import { minBy } from '../cause.js';
import { isWayOfAChoice, wayTo } from '../paths.js';

/** Sets of tasks as bits, by the name of each node that the start leads to. */
type TasksBefore = ReadonlyMap<string, bigint>;

/** A task that every case passed on its way to some task or to the main end, and that it can go round after the edits. */
export function taskSkippedBy(net: Net, edits: readonly NetEdit[], moved: NetEdit): Transition | undefined {
  if ('arc' in moved && moved.arc === 'out' && isBypass(net, graphOf(net).transition(moved.transition)))
    return undefined;
  // Silent steps that join hold work back too.
  const tasks = net.transitions.filter((step) => step.kind !== 'silent' || step.in.length > 1);
  const bits = new Map(tasks.map(({ name }, index) => [name, 1n << BigInt(index)]));
  const after = tasksBefore(applyEdits(net, edits), bits);
  const lostSince = (earlier: Net): bigint => {
    // Steps that no case could get to are ways that the author wrote, and not ways round.
    const reached = tasksBefore(earlier, bits);
    const seeds = [...after].filter(([name]) => !reached.has(name) && graphOf(earlier).transitions.has(name));
    const before = tasksBefore(earlier, bits, new Map(seeds));
    const lostAt = (name: string): bigint => (before.get(name) ?? 0n) & ~(after.get(name) ?? -1n);
    const targets = [...bits.keys(), ...mainEndOf(earlier, before)];
    return targets.reduce((lost, name) => lost | lostAt(name), 0n);
  };
  let lost = lostSince(net);
  // An order that only the wrong arc made is not the author's.
  if (moved.kind === 'redirect-arc') lost &= lostSince(applyEdits(net, [{ ...moved, kind: 'remove-arc' }]));
  return tasks.find(({ name }) => (lost & lookUp(bits, name)) !== 0n);
}

/** The end behind the most tasks. To lead to another ends a case early, which is what that end is there for. */
function mainEndOf(net: Net, before: TasksBefore): string[] {
  const ends = net.places.filter(({ kind }) => kind === 'end').map(({ name }) => name);
  const countAt = (end: string): number => (before.get(end) ?? 0n).toString(2).replaceAll('0', '').length;
  const most = countAt(minBy(ends, (end) => -countAt(end)) ?? '');
  return ends.filter((end) => countAt(end) === most);
}

/** A way out of a choice that has only silent steps is there to go round the others. */
function isBypass(net: Net, step: Transition): boolean {
  const way = wayTo(net, step);
  return isWayOfAChoice(net, step) && way.every(({ kind }) => kind === 'silent');
}

/** A transition follows all that any of its inputs follows, and a place what all of its givers follow. */
function tasksBefore(net: Net, bits: TasksBefore, seeds: TasksBefore = new Map()): TasksBefore {
  const graph = graphOf(net);
  const marked = net.places.filter(({ kind }) => kind === 'start' || kind === 'pool');
  const before = new Map(marked.map(({ name }) => [name, 0n]));
  const changed = new Set(before.keys());
  const pass = (transition: Transition, own: bigint): void => {
    before.set(transition.name, own);
    const passed = own | (bits.get(transition.name) ?? 0n);
    for (const { place } of transition.out) {
      const common = (before.get(place) ?? passed) & passed;
      if (common === before.get(place)) continue;
      before.set(place, common);
      changed.add(place);
    }
  };
  for (const [name, own] of seeds) pass(graph.transition(name), own);
  for (const name of changed) {
    changed.delete(name);
    for (const { transition } of graph.place(name).takers) {
      if (seeds.has(transition.name) || !transition.in.every(({ place }) => before.has(place))) continue;
      pass(
        transition,
        transition.in.reduce((all, { place }) => all | (before.get(place) ?? 0n), 0n),
      );
    }
  }
  return before;
}
