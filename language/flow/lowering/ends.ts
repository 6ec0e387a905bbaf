import { closure } from '../../net/collections.js';
import { capitalised } from '../../net/words.js';
import type { FlowNode, Scope } from '../model.js';
import { cancels } from '../structure.js';
import type { MutablePlace } from './builder.js';
import type { Lowering } from './lowering.js';

export function endPlace(lowering: Lowering, node: FlowNode): MutablePlace {
  return lowering.builder.addPlace(lowering.partOf(node, node.kind === 'end' ? 'at' : 'end after', '% reached'), 'end');
}

/**
 * Lets the threads of a scope end in `done`. Completing the scope clears that, so an end that two threads could reach
 * gets a place of its own to show it: an end place if the scope runs only once.
 */
export function endThreadsIn(lowering: Lowering, scope: Scope, done: MutablePlace, runsOnce: boolean): void {
  const { structure } = lowering;
  const merges = scope.nodes.filter((node) => structure.incoming.of(node).length > 1 && node.join === 'exclusive');
  const afterMerge = closure(structure.endsApart(scope) ? merges : [], (node) =>
    node.sideThread ? [] : structure.successors(node),
  );
  done.holdsOne = scope.nodes.some(({ sideThread }) => sideThread);
  lowering.sinks.set(scope, (node) => {
    if (!afterMerge.has(node) || cancels(node)) return [done];
    const isFinal = runsOnce && !structure.isInSideThread(node);
    return [done, isFinal ? endPlace(lowering, node) : countArrivals(lowering, node, done)];
  });
}

function countArrivals(lowering: Lowering, node: FlowNode, done: MutablePlace): MutablePlace {
  const { structure } = lowering;
  const place = lowering.addPermit(structure.scopeOf(node), lowering.partOf(node, 'at', '% reached'));
  lowering.arrivals.add(node, place);
  const twice = lowering.routingTransition(node, 'routing', '% reached twice');
  const problem = `${capitalised(structure.say(node))} can be reached twice, because parallel branches before it are merged without being joined`;
  twice.failure = { code: 'leftover-tokens', message: `${problem}. Join them with a parallel or inclusive gateway.` };
  twice.optional = true;
  twice.in.push({ place }, { place });
  twice.out.push({ place: done });
  return place;
}
