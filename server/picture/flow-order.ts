import { inFlowOrder } from '../../language/flow/order.js';
import { closure, Lists, lookUp } from '../../language/net/collections.js';
import type { Connection, Shape } from './picture.js';

/** The nodes where the flow begins come first. */
export interface Graph {
  readonly nodes: readonly { readonly id: string; readonly shape?: Shape }[];
  readonly edges: readonly Pick<Connection, 'from' | 'to' | 'aside'>[];
}

const TRANSITIONS: ReadonlySet<Shape | undefined> = new Set(['task', 'subnet', 'silent']);

/**
 * An order in which a case can reach the nodes: only an edge that closes a loop leads to an earlier node. A loop is
 * entered at a place that has a token by then. A search by depth alone may enter it at a join, which would then come
 * before a branch that it waits for.
 */
export function flowOrderOf({ nodes, edges }: Graph): string[] {
  const [before, after] = [new Lists<string, string>(), new Lists<string, string>()];
  for (const { from, to } of edges.filter(({ aside }) => !aside)) {
    before.add(to, from);
    after.add(from, to);
  }
  const transitions = new Set(nodes.filter(({ shape }) => TRANSITIONS.has(shape)).map(({ id }) => id));
  const waiting = new Map(nodes.map(({ id }) => [id, before.of(id).length]));
  const sources = nodes.filter(({ id }) => waiting.get(id) === 0).map(({ id }) => id);
  const reached = new Set([...sources, ...nodes.filter(({ shape }) => shape === 'start').map(({ id }) => id)]);
  const order = new Set<string>();

  const add = (first: string): void => {
    const ready = [first];
    for (const id of ready) {
      order.add(id);
      if (transitions.has(id) && before.of(id).every((place) => reached.has(place))) reached.add(id);
      for (const next of after.of(id).filter((other) => !order.has(other))) {
        if (reached.has(id) && !transitions.has(next)) reached.add(next);
        waiting.set(next, lookUp(waiting, next) - 1);
        if (waiting.get(next) === 0) ready.push(next);
      }
    }
  };

  // `inFlowOrder` searches from the last item first.
  const byDepth = inFlowOrder(nodes.map(({ id }) => id).reverse(), (id) => after.of(id).toReversed());
  const positions = new Map(byDepth.map((id, index) => [id, index]));
  const awaitedBy = (id: string): Set<string> => closure([id], (at) => before.of(at).filter((it) => !order.has(it)));

  /** Of the first loop that a node waits for. Where no token gets there, any node of the loop will do. */
  const entryBefore = (id: string): string => {
    const awaited = awaitedBy(id);
    const [first] = inFlowOrder([...awaited], (at) => after.of(at).filter((next) => awaited.has(next)));
    const loop = [...awaitedBy(first)].sort((a, b) => lookUp(positions, a) - lookUp(positions, b));
    return loop.find((at) => reached.has(at)) ?? loop[0];
  };

  sources.forEach(add);
  for (const id of byDepth) while (!order.has(id)) add(reached.has(id) ? id : entryBefore(id));
  return [...order];
}
