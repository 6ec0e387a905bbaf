import { digraphOf, type Digraph } from '../../../language/net/digraph.js';
import type { Net } from '../../../language/net/net.js';
import { MOST_ERRORS } from '../cause.js';
import { explainerOf } from '../explainer.js';
import type { Finding } from '../finding.js';
import { say, sayList, sayPlace, sayTransition } from '../wording.js';
import { anchorOf, arcBetween, error, sayNode } from './nodes.js';
import { nodesOffThePath } from './off-the-path.js';

/** Why a net is no workflow net. Nothing else is checked until this is empty. */
export function notAWorkflowNet(net: Net): Finding[] {
  // Whatever steps are written, they make a process: work that nothing leads to is dead, and no more.
  if (net.workflow) return [];
  const graph = digraphOf(net);
  for (const check of [missingStartOrEnd, wrongArcsAtStartOrEnd, nodesOffThePath, cycleInLogic]) {
    const findings = check(graph);
    if (findings.length === 0) continue;
    const explained = explainerOf(net)?.shapeErrors?.(net) ?? [];
    return (explained.length > 0 ? explained : findings).slice(0, MOST_ERRORS);
  }
  return [];
}

function missingStartOrEnd(graph: Digraph): Finding[] {
  const [starts, ends] = [graph.placesOfKind('start'), graph.placesOfKind('end')];
  if (starts.length === 1 && ends.length > 0) return [];
  const process = say(graph.net);
  if (starts.length === 0 || ends.length === 0) {
    const lack = starts.length > 0 ? 'no end' : ends.length > 0 ? 'no start' : 'no start and no end';
    const need = [
      ...(starts.length > 0 ? [] : ['one start, a place that no arc leads into']),
      ...(ends.length > 0 ? [] : ['an end, a place that no arc leads out of']),
    ];
    const so = `so a case cannot ${starts.length > 0 ? 'finish' : 'begin'}`;
    return [error(`${process} has ${lack}, ${so}. It needs ${need.join(', and ')}.`, { kind: 'process' })];
  }
  const named = sayList(starts.map((node) => sayNode(graph, node)));
  const others = starts.toSpliced(1, 1).map((node) => ({ message: 'another start', anchor: anchorOf(graph, node) }));
  const message = `${process} has ${starts.length} starts, ${named}, but a case begins in one place.`;
  return [error(message, anchorOf(graph, starts[1]), others.slice(0, MOST_ERRORS))];
}

function wrongArcsAtStartOrEnd(graph: Digraph): Finding[] {
  return arcsIntoStart(graph).concat(arcsOutOfEnds(graph), clearedStartOrEnds(graph));
}

function arcsIntoStart(graph: Digraph): Finding[] {
  const [start] = graph.placesOfKind('start');
  return graph.predecessors[start].map((node) => {
    const problem = `${sayNode(graph, node)} leads back into the start, ${sayNode(graph, start)}`;
    return error(
      `${problem}, so a case would begin twice. Loop back to a place after it.`,
      arcBetween(graph, node, start),
    );
  });
}

function arcsOutOfEnds(graph: Digraph): Finding[] {
  return graph.placesOfKind('end').flatMap((end) =>
    graph.successors[end].map((node) => {
      const problem = `${sayNode(graph, node)} takes from the end, ${sayNode(graph, end)}`;
      return error(`${problem}, so a case would go on after it has finished.`, arcBetween(graph, end, node));
    }),
  );
}

function clearedStartOrEnds(graph: Digraph): Finding[] {
  const clearing = graph.net.transitions.filter(({ clears }) => clears.length > 0);
  return clearing.flatMap((transition) =>
    transition.clears
      .map((name) => graph.net.places[graph.numberOf(name)])
      .filter(({ kind }) => kind === 'start' || kind === 'end')
      .map((place) => {
        const message = `${sayTransition(transition)} clears the ${place.kind}, ${sayPlace(place)}. Only the places between start and end can be cleared.`;
        return error(message, { kind: 'clears', transition: transition.name, place: place.name });
      }),
  );
}

function cycleInLogic(graph: Digraph): Finding[] {
  if (!graph.net.logic) return [];
  const order = graph.postorder(graph.placesOfKind('start'), (node) => graph.successors[node]);
  return graph.successors.flatMap((successors, from) =>
    successors
      .filter((to) => order[to] > order[from])
      .map((to) => {
        const problem = `${sayNode(graph, from)} leads back to ${sayNode(graph, to)}`;
        const message = `${problem}, but a logic process has no cycles: each of its tasks runs at most once.`;
        return error(message, arcBetween(graph, from, to));
      }),
  );
}
