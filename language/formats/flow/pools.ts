import { quoted } from '../pnml/report.js';
import type { Link, Spot } from './draft.js';
import { approximate, type Diagram, type FlowNode, type Pool } from './model.js';
import { Nodes } from './nodes.js';
import type { Wiring } from './wiring.js';

interface Course {
  readonly pool: Pool;
  /** What the start of the case gives it. */
  readonly entries: Link[];
  /** Marked while it is not running, and is not due to start by itself. */
  readonly rest?: Spot;
}

/** Starts the pools of a diagram together, and lets the case end when all of them have. */
export function wirePools(diagram: Diagram, wiring: Wiring): void {
  const { draft, structure, mail } = wiring;
  const { pools, span } = diagram;
  const nodes = new Nodes(wiring);
  const start = draft.spot({ name: 'start', phrase: 'the start', span }, 'start');
  const permits = new Map(pools.map((pool) => [pool, nodes.events.permitsOf(pool)]));
  const starts = new Set(pools.flatMap((pool) => structure.startsOf(pool)));
  const receivers = structure.nodes.filter((node) => mail.waits(node));
  // Unread messages and unused permits are no fault, so a last step has to clear them away.
  const tidiesUp =
    mail.restarted.size > 0 ||
    receivers.some((node) => !starts.has(node)) ||
    [...permits.values()].some(({ length }) => length > 0);

  if (pools.length === 1 && starts.size > 0 && receivers.length === 0 && !tidiesUp) {
    for (const node of starts) {
      if (structure.predecessors(node).length > 0) nodes.startInputs.set(node, [{ place: start }]);
      else wiring.enterAt(node, start);
    }
    wiring.sinks.set(pools[0], (node) => [endPlace(wiring, node)]);
    nodes.translate(pools[0]);
  } else {
    const begin = draft.move({ name: 'begin', phrase: 'the start of the case', span });
    begin.in.push({ place: start });
    const courses = pools.map((pool) => wirePool(pool, wiring, nodes, tidiesUp, permits.get(pool) ?? []));
    for (const { entries } of courses) for (const link of entries) begin.out.push(link);
    if (tidiesUp) {
      const finish = draft.move({ name: 'finish', phrase: 'the end of the case', span });
      for (const { rest } of courses) if (rest) finish.in.push({ place: rest });
      finish.out.push({ place: draft.spot({ name: 'finished', phrase: 'the end of the case', span }, 'end') });
      finish.unless = receivers.filter((node) => starts.has(node)).map((node) => wiring.inboxOf(node));
      finish.clears = receivers.filter((node) => !starts.has(node)).map((node) => wiring.inboxOf(node));
    }
  }
  nodes.finish();
  draft.connectStrays(start);
}

function endPlace(wiring: Wiring, node: FlowNode): Spot {
  return wiring.draft.spot(wiring.about(node, '% reached', node.kind === 'end' ? '%' : 'the end after %'), 'end');
}

function wirePool(pool: Pool, wiring: Wiring, nodes: Nodes, tidiesUp: boolean, permitted: readonly Spot[]): Course {
  const { draft, structure, mail } = wiring;
  const { name, span } = pool;
  const starts = structure.startsOf(pool);
  const byItself = mail.startsByItself(pool);
  const restarts = mail.restarted.has(pool);
  const permits = permitted.map((place) => ({ place }));
  const said = `the end of ${quoted(name)}`;
  const rest = tidiesUp
    ? draft.spot({ name: `${name} ${byItself ? 'ended' : 'at rest'}`, phrase: said, span })
    : undefined;
  const resting = rest ? [{ place: rest }] : [];

  const ownStarts = starts.filter((node) => !mail.waits(node));
  const entries = byItself ? [...nodes.entriesOf(pool, undefined, ownStarts), ...permits] : resting;
  for (const node of starts.filter((start) => mail.waits(start))) {
    nodes.startInputs.set(node, resting);
    nodes.startOutputs.set(node, permits);
    if (restarts)
      approximate(node, `${quoted(name)} may be started more than once, and is checked as running once at a time`);
  }

  let done = rest;
  if (rest && structure.endsApart(pool)) {
    done = wiring.hold(pool, { name: `end of ${name}`, phrase: said, span });
    const move = draft.move({ name: `complete ${name}`, phrase: said, span });
    move.optional = true;
    move.in.push({ place: done });
    move.out.push({ place: rest });
    nodes.complete(undefined, pool, move, done);
  }
  // Threads that may end apart also mark their own ends, or one end reached twice would go unseen.
  const marksEnds = !rest || (done !== rest && !restarts);
  wiring.sinks.set(pool, (node) => [...(marksEnds ? [endPlace(wiring, node)] : []), ...(done ? [done] : [])]);
  nodes.translate(pool);
  return { pool, entries, rest };
}
