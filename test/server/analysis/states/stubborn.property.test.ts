// Against the same search with every edge: the reference is too slow for the thousands of nets that rare orders need.
import { expect, test } from 'vitest';
import { sizeIn } from '../../../../language/net/firing/slots.js';
import { Budget } from '../../../../server/analysis/budget.js';
import { DepthFirst } from '../../../../server/analysis/states/depth-first.js';
import { explore } from '../../../../server/analysis/states/explore.js';
import { StateSpace } from '../../../../server/analysis/states/space.js';
import { StubbornSets } from '../../../../server/analysis/states/stubborn.js';
import { BreadthFirst } from '../../../../server/analysis/states/breadth-first.js';
import { forAll } from '../../../support/property.js';
import { entangledNets, untidyNets } from './entangled-nets.js';

function spaceOf(net) {
  const space = new StateSpace(net, new Budget(), true);
  space.start();
  return { space, everyEdge: () => space.edgesOf(space.supplied()) };
}

/** The markings in which nothing can fire, and the most that each place holds. */
function survey(space, edges) {
  const { places, count } = space.game.slots;
  const walk = new BreadthFirst(space, edges, Infinity, 250);
  const [leaves, most] = [new Set(), places.map(() => 0)];
  let states = 0;
  for (const [, leaving] of walk.from(0)) {
    const { vector } = space.cursor;
    states++;
    if (leaving.length === 0) leaves.add(vector.subarray(0, count).join());
    for (const place of places) most[place.index] = Math.max(most[place.index], sizeIn(vector, place));
  }
  return walk.isComplete ? { leaves, most, states } : undefined;
}

test('they keep every marking in which nothing can fire', { tags: 'long' }, () => {
  let pruned = 0;
  forAll(untidyNets, 1200, (net) => {
    const { space, everyEdge } = spaceOf(net);
    const full = survey(space, everyEdge);
    if (!full) return;
    const stubborn = new StubbornSets(space);
    const reduced = survey(space, () => stubborn.edges());
    if (!reduced) return;
    expect(reduced.leaves).toEqual(full.leaves);
    pruned += Number(reduced.states < full.states);
  });
  expect(pruned).toBeGreaterThan(300);
});

test('they keep the outcome, and the most that a measured place holds', () => {
  const seen = new Set();
  forAll(entangledNets, 800, (net) => {
    const { space, everyEdge } = spaceOf(net);
    const full = new DepthFirst(space, everyEdge);
    const found = full.search(3000);
    if (found === 'paused') return;
    const outcome = explore(net, new Budget());
    seen.add(outcome.fault?.kind ?? outcome.kind);
    expect(outcome.kind === 'fault').toBe(found !== undefined);
    if (found) return;
    const dead = net.transitions.filter(({ optional }, index) => !optional && !full.fired[index]).map((t) => t.name);
    expect(outcome).toEqual(dead.length > 0 ? { kind: 'dead', transitions: dead } : { kind: 'sound' });
    const side = space.game.slots.place('s0');
    const stubborn = new StubbornSets(space, { boundsKept: new Set([side]) });
    const [all, reduced] = [survey(space, everyEdge), survey(space, () => stubborn.edges())];
    if (all && reduced) expect(reduced.most[side.index]).toBe(all.most[side.index]);
  });
  expect([...seen]).toEqual(expect.arrayContaining(['sound', 'dead', 'deadlock', 'livelock', 'unbounded']));
});
