import { isWarning } from '../../../language/net/codes.js';
import { Case } from '../../../language/net/firing/case.js';
import type { Net } from '../../../language/net/net.js';
import type { Run } from '../../../language/net/run.js';
import { reachabilityGraph, type GraphState, type ReachabilityGraph } from '../../../server/analysis/states/graph.js';
import type { Finding } from '../../../server/findings/finding.js';
import { arrange } from '../../../server/picture/layout.js';
import { nodeMarks, type Mark } from '../../../server/picture/marks.js';
import { titleIn } from '../../../server/picture/net-diagram.js';
import type { Picture } from '../../../server/picture/picture.js';
import { previewBudget } from './budget.js';
import { StateDiagram } from './state-diagram.js';

export interface States {
  readonly extent: 'all' | 'paths' | 'first';
  readonly counts: { readonly states: number; readonly edges: number; readonly deadlocks: number };
  readonly complete: boolean;
  /** A place that grows without bound. */
  readonly growing?: string;
  readonly picture: Picture;
  readonly marks: readonly Mark[];
  readonly runs: ReadonlyMap<string, Run>;
}

const READABLE = { states: 60, edges: 160 };
const FIRST_STATES = 24;
const MOST_PATHS = 5;
/** Of a long path only the last steps are drawn one by one. */
const LAST_STEPS = 8;
const SECONDS = 2;

const graphs = new WeakMap<Net, ReachabilityGraph>();

/** `findings` must be of this very net. */
export function statesOf(net: Net, findings: readonly Finding[]): States {
  const graph = graphs.get(net) ?? reachabilityGraph(net, previewBudget(SECONDS));
  graphs.set(net, graph);
  const { states, edges, deadlocks, complete, unbounded } = graph;
  const found = findings.flatMap(({ code, run, message }) => (run && !isWarning(code) ? { run, message } : []));
  const faults = [
    ...found,
    ...(unbounded && found.length === 0
      ? [{ run: unbounded.run, message: 'From here tokens can pile up for ever.' }]
      : []),
    ...deadlocks.slice(0, MOST_PATHS).map((state) => ({ run: graph.runTo(state), message: undefined })),
  ];
  const small = complete && states <= READABLE.states && edges <= READABLE.edges;
  const extent = small ? 'all' : faults.length > 0 ? 'paths' : 'first';

  const drawn = new StateDiagram(net);
  if (extent !== 'paths') addGraph(drawn, net, graph, small ? states : Math.min(states, FIRST_STATES));
  else for (const { run, message } of faults.slice(0, MOST_PATHS)) addPath(drawn, net, run, message);
  return {
    extent,
    counts: { states, edges, deadlocks: deadlocks.length },
    complete,
    growing: unbounded && titleIn(net, unbounded.place),
    picture: arrange(drawn.diagram()),
    marks: drawn.marks,
    runs: drawn.runs,
  };
}

function addGraph(drawn: StateDiagram, net: Net, graph: ReachabilityGraph, count: number): void {
  for (let state = 0; state < count; state++) {
    drawn.addState(`${state}`, graph.state(state), graph.runTo(state));
    const edges = graph.edgesFrom(state);
    for (const { transition, to } of edges)
      if (to < count) drawn.addStep(`${state}`, `${to}`, titleIn(net, transition));
    if (edges.some(({ to }) => to >= count)) drawn.marks.push(...nodeMarks('continued', [`${state}`]));
  }
}

/** Paths share the states that look the same. */
function addPath(drawn: StateDiagram, net: Net, run: Run, message: string | undefined): void {
  const running = new Case(net, run.initial);
  const written = new Set(run.initial.map(({ datum }) => datum));
  const add = (position: number): string => {
    const final = running.isFinal();
    const state: GraphState = {
      marking: running.marked().map((place) => ({ place, bag: running.tokens(place) })),
      values: [...written].sort().map((datum) => ({ datum, value: running.value(datum) })),
      actors: [],
      final,
      deadlock: !final && net.transitions.every(({ name }) => running.steps(name, 1).length === 0),
    };
    const id = JSON.stringify(state);
    drawn.addState(id, state, { ...run, steps: run.steps.slice(0, position) });
    return id;
  };
  const skipped = run.steps.length > LAST_STEPS + 1 ? run.steps.length - LAST_STEPS : 0;
  let last = add(0);
  run.steps.forEach((step, index) => {
    running.fire(step);
    for (const { datum } of step.writes ?? []) written.add(datum);
    if (index + 1 < skipped) return;
    const next = add(index + 1);
    drawn.addStep(last, next, index + 1 === skipped ? `${skipped} steps` : titleIn(net, step.transition));
    last = next;
  });
  if (message !== undefined) drawn.marks.push(...nodeMarks('error', [last], message));
}
