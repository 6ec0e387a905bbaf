import type { Source } from '../../language/formats/source.js';
import { CallGraph, resolveCalls } from '../../language/net/calls.js';
import type { Net } from '../../language/net/net.js';
import { isSubjectOfFile } from '../../language/net/rule.js';
import { LimitReached } from '../analysis/budget.js';
import { sayLeftOutOfCsp, summariesOf, withCallsAsSteps } from '../check/calls-as-steps.js';
import { notAWorkflowNet } from '../findings/errors/not-a-workflow-net.js';
import { sayLimit } from '../findings/undecided.js';
import { say } from '../findings/wording.js';
import { CannotShow, type ViewResult, type View, type ViewRequest } from './view.js';

/** Each is loaded when it is asked for, so that `wfn check` starts without them. */
const VIEWS = {
  reduce: async () => (await import('./reduce.js')).reduceView,
  states: async () => (await import('./states.js')).statesView,
  siphons: async () => (await import('./siphons.js')).siphonsView,
  matrix: async () => (await import('./matrix.js')).matrixView,
  csp: async () => (await import('./csp.js')).cspView,
  wfn: async () => (await import('./wfn.js')).wfnView,
  net: async () => (await import('./net.js')).netView,
  pnml: async () => (await import('./pnml.js')).pnmlView,
  bpmn: async () => (await import('./bpmn.js')).bpmnView,
  cspm: async () => (await import('./cspm.js')).cspmView,
  svg: async () => (await import('./svg.js')).svgView,
  dot: async () => (await import('./dot.js')).dotView,
} satisfies Record<string, () => Promise<View>>;

export type ViewName = keyof typeof VIEWS;

const NEED_A_WORKFLOW_NET: readonly ViewName[] = ['reduce', 'csp', 'cspm'];
const RUN_THE_NET: readonly ViewName[] = ['reduce', 'states', 'siphons', 'csp', 'cspm'];
const SHOW_A_WHOLE_FILE: readonly ViewName[] = ['wfn', 'net', 'pnml', 'bpmn'];

export interface ShowOptions extends Pick<ViewRequest, 'format' | 'budget' | 'extensions'> {
  /** The id of a process. Without it, the whole file or its first process. */
  readonly process?: string;
}

/** Throws CannotShow. */
export async function show(view: ViewName, model: Source['model'], options: ShowOptions): Promise<ViewResult> {
  const { process, format, budget, extensions } = options;
  const resolved = resolveCalls(model);
  const own = resolved.nets.filter(isSubjectOfFile);
  const chosen = process !== undefined;
  const isWhole = !chosen && SHOW_A_WHOLE_FILE.includes(view);
  const net = own.find(({ id, invalid }) => (chosen ? id === process : !(isWhole && invalid))) ?? own.at(0);
  if (!net || (chosen && net.id !== process)) throw new CannotShow('There is no process to show.');
  assertShowable(view, net);
  const others =
    chosen || isWhole || own.length === 1
      ? []
      : [`Showing ${say(net)}, the first of ${own.length} processes. Choose another with --process.`];
  try {
    const asRun = RUN_THE_NET.includes(view)
      ? withCallsAsSteps(net, summariesOf(new CallGraph(resolved)), budget)
      : { net, inexact: [] };
    const shown = await (await VIEWS[view]())({ model, net: asRun.net, chosen, format, budget, extensions });
    const leftOut = view === 'csp' || view === 'cspm' ? sayLeftOutOfCsp(net, model) : [];
    const status = shown.status === 'ok' && asRun.inexact.length > 0 ? 'incomplete' : shown.status;
    return { ...shown, status, notes: [...others, ...asRun.inexact, ...leftOut, ...(shown.notes ?? [])] };
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    return { output: [], status: 'incomplete', notes: [`There is no result: ${sayLimit(error.limit, budget.limits)}`] };
  }
}

function assertShowable(view: ViewName, net: Net): void {
  if (net.invalid) throw new CannotShow(`${say(net)} has errors that must be mended first.`);
  const [malformed] = NEED_A_WORKFLOW_NET.includes(view) ? notAWorkflowNet(net) : [];
  if (malformed) throw new CannotShow(`${say(net)} is no workflow net. ${malformed.message}`);
}
