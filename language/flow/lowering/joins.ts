import type { Blocks } from './blocks.js';
import type { MutableArc, MutablePlace } from './builder.js';
import { approximate, type SequenceFlow, type FlowNode } from '../model.js';
import type { Lowering } from './lowering.js';

/** An inclusive join has a transition for each set of its flows, up to this many flows. */
const WIDEST_EXACT_JOIN = 8;

/** The arcs on which a node takes the threads that it joins. */
export function join(lowering: Lowering, blocks: Blocks, node: FlowNode): MutableArc[] {
  const flows = lowering.structure.incoming.of(node);
  if (!lowering.structure.synchronises(node)) return [{ place: lowering.inputOf(node) }];
  if (node.join === 'parallel' || blocks.joins.has(node))
    return flows.map((flow) => ({ place: lowering.placeOf(flow) }));
  const joined = lowering.inputOf(node);
  joinInclusively(lowering, node, flows, joined);
  return [{ place: joined }];
}

/** All ways to pick at least one item. */
export function nonEmptySubsets<T>(items: readonly T[]): T[][] {
  return Array.from({ length: 2 ** items.length - 1 }, (_, index) =>
    items.filter((_item, bit) => (index + 1) & (1 << bit)),
  );
}

/** It fires when each thread that could still reach an empty flow could as well reach one that has a token. */
function joinInclusively(
  lowering: Lowering,
  node: FlowNode,
  flows: readonly SequenceFlow[],
  joined: MutablePlace,
): void {
  const { structure } = lowering;
  const sources = flows.map(({ source }) => source);
  const bitsOf = (some: readonly SequenceFlow[]): bigint =>
    some.reduce((bits, flow) => bits | (1n << BigInt(flows.indexOf(flow))), 0n);
  const all = bitsOf(flows);
  // A path through a boundary event makes the join wait for a thread, but never lets it fire without that thread.
  const byFlows = structure.reachOf(sources, node, false);
  const upstream = [...structure.reachOf(sources, node)].filter(([source]) => byFlows.get(source) !== all);
  const isExact = flows.length <= WIDEST_EXACT_JOIN;
  if (!isExact) {
    approximate(
      node,
      `${structure.say(node)} has over ${WIDEST_EXACT_JOIN} incoming flows, and takes all their threads at once`,
    );
  }
  for (const arrived of isExact ? nonEmptySubsets(flows) : flows.map((flow) => [flow])) {
    const names = arrived.map(({ source }) => lowering.nameOf(source)).join(' and ');
    const transition = lowering.routingTransition(node, 'routing', `%: from ${names}`);
    transition.optional = true;
    for (const flow of arrived) transition.in.push({ place: lowering.placeOf(flow) });
    transition.out.push({ place: joined });
    const others = flows.filter((flow) => !arrived.includes(flow));
    const otherPlaces = others.map((flow) => lowering.placeOf(flow));
    if (!isExact) transition.clears = otherPlaces;
    lowering.deferred.push(() => {
      const marked = bitsOf(arrived);
      const awaited = upstream.filter(
        ([source, bits]) => (bits & ~marked) !== 0n && ((byFlows.get(source) ?? 0n) & marked) === 0n,
      );
      transition.unless = [
        ...(isExact ? otherPlaces : []),
        ...lowering.partialSplits.of(structure.scopeOf(node)),
        ...awaited.flatMap(([source]) => lowering.placesAt(source)),
      ];
    });
  }
}
