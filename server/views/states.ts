import { ONE_TOKEN, PLAIN, sameBag, type Bag } from '../../language/net/bag.js';
import type { Net } from '../../language/net/net.js';
import { printBag } from '../../language/net/notation.js';
import { reachabilityGraph, type GraphState, type ReachabilityGraph } from '../analysis/states/graph.js';
import { traceOf, valuesOf } from '../check/trace.js';
import { say, sayCount, sayMember, sayName, sayValues } from '../findings/wording.js';
import { dotString } from '../picture/dot-string.js';
import { printJson } from './json.js';
import { sayRun, sayStopped } from './run-text.js';
import { CannotShow, type View } from './view.js';

/** Past these, text and JSON give only the counts. DOT has all of a complete graph. */
const MOST_STATES = 1000;
const MOST_EDGES = 10_000;
const MOST_DEADLOCKS = 20;

export const statesView: View = ({ net, format, budget }) => {
  if (format === 'csv') throw new CannotShow('The states are shown as text, JSON or DOT.');
  const graph = reachabilityGraph(net, budget);
  const notes: string[] = [];
  if (graph.undecided) notes.push(`The graph is not complete: ${sayStopped(graph.undecided, budget.limits)}`);
  if (graph.unbounded && format !== 'text') notes.push(sayUnbounded(net, graph.unbounded));
  if (format === 'dot' && drawnStates(graph) < graph.states)
    notes.push(`Only the first ${MOST_STATES} states are drawn.`);
  if (format === 'text' && !isListed(graph) && graph.complete) {
    notes.push(
      `Graphs of up to ${MOST_STATES} states and ${MOST_EDGES} edges are listed. --format dot has any in full.`,
    );
  }
  const output = { text, json, dot }[format](net, graph);
  return { output, status: graph.complete ? 'ok' : 'incomplete', notes };
};

const isListed = ({ states, edges }: ReachabilityGraph): boolean => states <= MOST_STATES && edges <= MOST_EDGES;

const drawnStates = ({ complete, states }: ReachabilityGraph): number =>
  complete ? states : Math.min(states, MOST_STATES);

function* text(net: Net, graph: ReachabilityGraph): Generator<string> {
  const { deadlocks, unbounded } = graph;
  const counts = `${sayCount(graph.states, 'state')}, ${sayCount(graph.edges, 'edge')}`;
  const stuck = sayCount(deadlocks.length, 'deadlock');
  yield `${say(net)}: ${counts}, ${stuck}${graph.complete ? '' : ' so far'}\n`;
  if (unbounded) yield `\n${sayUnbounded(net, unbounded)}\n`;
  for (const state of deadlocks.slice(0, MOST_DEADLOCKS)) {
    yield `\nDeadlock M${state}: ${describe(net, graph.state(state)).join('; ')}\n`;
    yield `  after ${sayRun(net, graph.runTo(state))}\n`;
  }
  if (deadlocks.length > MOST_DEADLOCKS)
    yield `\n… and ${sayCount(deadlocks.length - MOST_DEADLOCKS, 'more deadlock')}\n`;
  if (!isListed(graph)) return;
  yield '\n';
  for (let state = 0; state < graph.states; state++) {
    const details = graph.state(state);
    const tags = tagsOf(graph, state, details).map((tag) => `  (${tag})`);
    yield `M${state}: ${describe(net, details).join('; ')}${tags.join('')}\n`;
    for (const { transition, to } of graph.edgesFrom(state)) yield `  ${sayName(transition)} -> M${to}\n`;
  }
}

function* json(net: Net, graph: ReachabilityGraph): Generator<string> {
  const { states, edges, deadlocks, complete, unbounded } = graph;
  const stateOf = (state: number): object => {
    const { marking, values, actors, final, deadlock } = graph.state(state);
    return {
      state,
      marking: Object.fromEntries(marking.map(({ place, bag }) => [place, tokensOf(bag)])),
      ...(values.length > 0 && { values: valuesOf(values) }),
      ...(actors.length > 0 && { actors: Object.fromEntries(actors.map((each) => [each.transition, each.actor])) }),
      ...(state < graph.initialStates && { start: true }),
      ...(final && { final }),
      ...(deadlock && { deadlock }),
    };
  };
  const report = {
    process: net.name,
    states,
    edges,
    deadlocks: deadlocks.length,
    complete,
    unbounded: unbounded && { place: unbounded.place, ...traceOf(net, unbounded.run), loopStart: unbounded.loopStart },
    leaves: deadlocks
      .slice(0, MOST_DEADLOCKS)
      .map((state) => ({ ...stateOf(state), ...traceOf(net, graph.runTo(state)) })),
    graph: isListed(graph)
      ? Array.from({ length: states }, (_, state) => ({ ...stateOf(state), next: graph.edgesFrom(state) }))
      : undefined,
  };
  yield `${printJson(report)}\n`;
}

const DOT_STYLES: Record<string, string> = {
  start: 'penwidth=2',
  final: 'peripheries=2',
  deadlock: 'shape=octagon, color="#c0182a"',
};

function* dot(net: Net, graph: ReachabilityGraph): Generator<string> {
  const drawn = drawnStates(graph);
  yield `digraph ${dotString(net.name)} {\n  node [shape=box, style=rounded];\n`;
  for (let state = 0; state < drawn; state++) {
    const details = graph.state(state);
    const tags = tagsOf(graph, state, details);
    const label = dotString([`M${state}`, ...tags].join(' '), ...describe(net, details));
    let lines = `  M${state} [${[`label=${label}`, ...tags.map((tag) => DOT_STYLES[tag])].join(', ')}];\n`;
    for (const { transition, to } of graph.edgesFrom(state)) {
      if (to < drawn) lines += `  M${state} -> M${to} [label=${dotString(transition)}];\n`;
    }
    yield lines;
  }
  yield '}\n';
}

function tagsOf(graph: ReachabilityGraph, state: number, { final, deadlock }: GraphState): string[] {
  return [...(state < graph.initialStates ? ['start'] : []), ...(final ? ['final'] : deadlock ? ['deadlock'] : [])];
}

function describe(net: Net, { marking, values, actors }: GraphState): string[] {
  const places = marking.map(
    ({ place, bag }) => sayName(place) + (sameBag(bag, ONE_TOKEN) ? '' : ` (${printBag(bag)})`),
  );
  return [
    places.join(', ') || 'no tokens',
    ...values.map((value) => sayValues(net, [value])),
    ...actors.map(({ transition, actor }) => `actor(${sayName(transition)}) = ${sayMember(actor)}`),
  ];
}

/** A number where all tokens are plain, and otherwise the bag as the language writes it. */
function tokensOf(bag: Bag): number | string {
  return bag.length === 1 && bag[0].token === PLAIN ? bag[0].count : printBag(bag);
}

function sayUnbounded(net: Net, { run, loopStart, place }: NonNullable<ReachabilityGraph['unbounded']>): string {
  const before = sayRun(net, { ...run, steps: run.steps.slice(0, loopStart) });
  const loop = sayRun(net, { initial: [], steps: run.steps.slice(loopStart) });
  const opening = loopStart + run.initial.length > 0 ? `After ${before}` : 'From the start';
  return `The net is unbounded, so its states have no end. ${opening}, each round of ${loop} leaves more in ${sayName(place)}.`;
}
