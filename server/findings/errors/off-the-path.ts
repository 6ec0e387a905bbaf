// The `not-a-workflow-net` of places and transitions that lie on no way from the start to an end.
import type { Digraph } from '../../../language/net/digraph.js';
import { capitalised } from '../../../language/net/words.js';
import { MOST_ERRORS, noteAt } from '../cause.js';
import type { Finding, Related } from '../finding.js';
import { sayList } from '../wording.js';
import { anchorOf, arcBetween, error, sayNode } from './nodes.js';

/** Where the ways from the start stop, or where those to an end begin: at one node, or in a loop. */
interface Break {
  readonly node: number;
  /** The transitions of the loop, in the order of the text. */
  readonly loop: readonly number[];
  /** The places of the loop. */
  readonly places: ReadonlySet<number>;
}

export function nodesOffThePath(graph: Digraph): Finding[] {
  const pools = graph.placesOfKind('pool');
  const reached = graph.markReachable(graph.placesOfKind('start'), graph.successors);
  for (const pool of pools) reached[pool] = 1;
  const leading = graph.markReachable(graph.placesOfKind('end'), graph.predecessors);
  // To give a shared pool what was never taken from it is a fault of the runs. Any other pool that is taken from leads
  // nowhere only because its takers do.
  for (const pool of pools)
    if (graph.place(pool)?.declaredIn !== undefined || graph.successors[pool].length > 0) leading[pool] = 1;
  // What is cut off at both sides is one mistake, and is reported as unreached.
  for (let node = 0; node < graph.size; node++) leading[node] ||= 1 - reached[node];
  const unreached = breaksAmongUnmarked(graph, reached, graph.successors, graph.predecessors);
  const deadEnds = breaksAmongUnmarked(graph, leading, graph.predecessors, graph.successors);
  if (deadEnds.length === 1 && unreached.length === 1 && [deadEnds, unreached].every(([it]) => !isSpare(graph, it)))
    return [brokenWay(graph, deadEnds[0], unreached[0])];
  return [...unreached.map((it) => neverReached(graph, it)), ...deadEnds.map((it) => leadsNowhere(graph, it))];
}

/** The unmarked nodes from which all the other unmarked ones follow along `edges`. It marks them all. */
function breaksAmongUnmarked(graph: Digraph, marks: Uint8Array, edges: number[][], opposite: number[][]): Break[] {
  if (!marks.includes(0)) return [];
  const unmarked = [...marks.keys()].filter((node) => !marks[node]);
  const order = graph.postorder(unmarked, (node) => edges[node].filter((next) => !marks[next]));
  const breaks: Break[] = [];
  for (const node of unmarked.sort((a, b) => order[b] - order[a])) {
    if (marks[node]) continue;
    // No unmarked node outside its loop comes before it, so all that do are that loop.
    const before = new Set([node]);
    for (const member of before) for (const next of opposite[member]) if (!marks[next]) before.add(next);
    const members = before.size > 1 ? [...before].sort((a, b) => a - b) : [];
    const places = new Set(members.filter((member) => graph.place(member)));
    breaks.push({ node, loop: members.filter((member) => !places.has(member)), places });
    graph.markReachable([node], edges, marks);
  }
  return breaks.sort((a, b) => a.node - b.node);
}

/** A declaration that no way was meant to pass, so that it has nothing to do with a break elsewhere. */
function isSpare(graph: Digraph, { node }: Break): boolean {
  const kind = graph.place(node)?.kind;
  const isAlone = graph.successors[node].length + graph.predecessors[node].length === 0;
  return kind === 'pool' || (isAlone && kind !== 'start' && kind !== 'end');
}

/** One dead end and one unreached part are most likely the two sides of one forgotten or misdirected arc. */
function brokenWay(graph: Digraph, from: Break, to: Break): Finding {
  const isOneArc = from.loop.length + to.loop.length === 0 && !graph.place(from.node) !== !graph.place(to.node);
  const guess = isOneArc
    ? 'An arc between them seems to be missing.'
    : 'An arc seems to be missing, or to name the wrong place.';
  const message = `${sayDeadEnd(graph, from)}, and ${sayUnreached(graph, to)}, so the way from the start to an end is broken. ${guess}`;
  // An arc is written in its transition, and a single node is easier to act on than a loop.
  const isAtEnd = from.loop.length === 0 && !(isOneArc && graph.place(from.node));
  const other = isAtEnd
    ? noteAt(anchorOf(graph, to.node), capitalised(sayUnreached(graph, to)))
    : noteAt(anchorOf(graph, from.node), sayDeadEnd(graph, from));
  const loops = [...noteWayBack(graph, from), ...noteFirstStep(graph, to)];
  return error(message, anchorOf(graph, (isAtEnd ? from : to).node), [other, ...loops]);
}

function sayNodes(graph: Digraph, nodes: readonly number[]): string {
  return sayList(nodes.map((node) => sayNode(graph, node)));
}

function sayDeadEnd(graph: Digraph, { node, loop }: Break): string {
  if (loop.length > 0) return `The loop through ${sayNodes(graph, loop)} has no way out to an end`;
  const [kind, name] = [graph.place(node)?.kind, sayNode(graph, node)];
  if (kind === undefined) return `Nothing follows ${name}`;
  return `Nothing takes from ${kind === 'place' ? '' : `the ${kind} `}${name}`;
}

/** Starts in lower case. */
function sayUnreached(graph: Digraph, { node, loop }: Break): string {
  if (loop.length > 0) return `no way leads from the start to ${sayNodes(graph, loop)}`;
  const [kind, name] = [graph.place(node)?.kind, sayNode(graph, node)];
  return kind === undefined
    ? `nothing leads to ${name}`
    : `nothing leads into ${kind === 'end' ? 'the end ' : ''}${name}`;
}

/** The text mostly lists the steps in the order of the work, so the last one most likely should have led on. */
function noteWayBack(graph: Digraph, { loop, places }: Break): Related[] {
  return loop
    .slice(-1)
    .flatMap((step) =>
      graph.successors[step]
        .filter((place) => places.has(place))
        .map((place) => noteArc(graph, step, place, `${sayNode(graph, step)} leads back to ${sayNode(graph, place)}`)),
    );
}

function noteFirstStep(graph: Digraph, { loop, places }: Break): Related[] {
  return loop.slice(0, 1).flatMap((step) =>
    graph.predecessors[step]
      .filter((place) => places.has(place))
      .map((place) => {
        const message = `${sayNode(graph, step)} takes from ${sayNode(graph, place)}, which comes only after it`;
        return noteArc(graph, place, step, message);
      }),
  );
}

function noteArc(graph: Digraph, from: number, to: number, message: string): Related {
  return noteAt(arcBetween(graph, from, to), message);
}

function neighbours(graph: Digraph, node: number, side: 'before' | 'after'): Related[] {
  const nodes = (side === 'before' ? graph.predecessors : graph.successors)[node].slice(0, MOST_ERRORS);
  return nodes.map((other) => {
    const [from, to] = side === 'before' ? [other, node] : [node, other];
    return noteArc(graph, from, to, `${sayNode(graph, from)} leads to ${sayNode(graph, to)}`);
  });
}

function neverReached(graph: Digraph, unreached: Break): Finding {
  const { node, loop } = unreached;
  const [problem, after] = [capitalised(sayUnreached(graph, unreached)), graph.successors[node]];
  let message = `${problem}, so no case ever gets there.`;
  if (isSpare(graph, unreached))
    message = `${sayNode(graph, node)} is connected to nothing, so no case ever gets there.`;
  else if (loop.length > 0) message = `${problem}, so no case ever gets into that loop.`;
  else if (!graph.place(node)) message = `${problem}, so it is on no way from the start to an end.`;
  else if (after.length > 0) message = `${problem}, so ${sayNodes(graph, after)} would wait there for ever.`;
  const notes = loop.length > 0 ? noteFirstStep(graph, unreached) : neighbours(graph, node, 'after');
  return error(message, anchorOf(graph, node), notes);
}

function leadsNowhere(graph: Digraph, deadEnd: Break): Finding {
  const { node, loop } = deadEnd;
  const [problem, place] = [sayDeadEnd(graph, deadEnd), graph.place(node)];
  const isCleared = (at: number): boolean =>
    graph.net.transitions.some(({ clears }) => clears.some((name) => graph.numberOf(name) === at));
  let message = `${problem}, so it is on no way to an end.`;
  if (loop.length > 0) message = `${problem}, so work that gets into it never reaches one.`;
  else if (place?.kind === 'start') message = `${problem}, so no case can begin.`;
  else if (place?.kind === 'place' && !isCleared(node))
    message = `${problem}, and it is no end, so what gets there stays for ever.`;
  const notes = loop.length > 0 ? noteWayBack(graph, deadEnd) : neighbours(graph, node, 'before');
  return error(message, anchorOf(graph, node), notes);
}
