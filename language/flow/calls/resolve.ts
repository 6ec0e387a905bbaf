import { cached, closure, lookUp } from '../../net/collections.js';
import { cyclesAmong } from '../../net/components.js';
import { quoted } from '../../net/notation.js';
import type { Report } from '../../formats/report.js';
import { capitalised } from '../../net/words.js';
import { approximate, nodesIn, type Diagram, type FlowNode, type Pool } from '../model.js';
import { inFlowOrder } from '../order.js';
import type { Structure } from '../structure.js';
import { mention } from '../wording.js';
import { outcomesOf, throwFromAnyCallee, throwFromCall, type Outcomes } from './outcomes.js';
import { mayEndWithout } from './paths.js';

interface Read {
  readonly diagram: Diagram;
  readonly report: Report;
  readonly structure: Structure;
}

interface Process extends Read {
  readonly pool: Pool;
  readonly calls: readonly FlowNode[];
}

const calleeIdsOf = ({ calls, mayCall = [] }: FlowNode): readonly string[] => (calls === undefined ? mayCall : [calls]);

/**
 * Lets each call throw what its callee does, and turns the calls that a net cannot make into plain tasks. Returns the
 * id of the net that each pool is.
 */
export function resolveCallees(diagrams: readonly Read[]): (pool: string) => string | undefined {
  const processes = diagrams.flatMap((read) =>
    read.diagram.pools.map((pool): Process => {
      return { ...read, pool, calls: nodesIn(pool).filter((node) => calleeIdsOf(node).length > 0) };
    }),
  );
  const byId = new Map(processes.map((process) => [process.pool.id, process]));
  const calleesOf = (call: FlowNode): Process[] => calleeIdsOf(call).flatMap((id) => byId.get(id) ?? []);
  const next = ({ calls }: Process): Process[] => calls.flatMap(calleesOf);
  const cycles = cyclesAmong(processes, next);
  for (const caller of processes) for (const callee of next(caller)) callee.pool.isCalled ||= callee !== caller;
  const recursive = processes.filter((process) => cycles.has(process));
  reportEndlessRecursion(recursive, byId, cycles);

  const outcomes = new Map<Process, Outcomes>();
  const outcomesOfCallee = (callee: Process): Outcomes => cached(outcomes, callee, () => outcomesOf(callee.pool));
  for (const caller of inFlowOrder(processes, next).reverse()) {
    const isRecursive = (callee: Process): boolean => cycles.has(caller) && cycles.get(callee) === cycles.get(caller);
    for (const call of caller.calls) {
      const callees = calleesOf(call);
      const isKnown = callees.length > 0 && callees.every((callee) => !isRecursive(callee) && !callee.report.failed);
      if (isKnown && call.mayCall) throwFromAnyCallee(call, callees.map(outcomesOfCallee), caller.structure);
      else if (isKnown) throwFromCall(call, outcomesOfCallee(callees[0]), caller.structure);
      const why = call.mayCall ? undefined : obstacleTo(callees.at(0), isRecursive);
      if (!why) continue;
      approximate(call, `${mention(call)} is checked as a plain task, because ${why}`);
      call.calls = undefined;
    }
  }
  return (pool) => byId.get(pool)?.diagram.id;
}

/** A caller's verdict rests on what was assumed in its callees. Their own approximations must have been reported. */
export function noteInexactCallees(diagrams: readonly Read[]): void {
  const homes = new Map(diagrams.flatMap((read) => read.diagram.pools.map(({ id }) => [id, read] as const)));
  const calleeOf = ({ calls }: FlowNode): Read[] => (calls === undefined ? [] : [lookUp(homes, calls)]);
  const isApproximated = ({ report }: Read): boolean =>
    report.problems.some(({ code }) => code === 'approximated-import');
  for (const { structure, report } of diagrams) {
    for (const call of structure.nodes) {
      const callees = [...closure(calleeOf(call), (callee) => callee.structure.nodes.flatMap(calleeOf))];
      if (!callees.some(isApproximated)) continue;
      const message = `The process ${quoted(callees[0].diagram.name)} that ${mention(call)} calls is checked with approximations.`;
      report.add('approximated-import', message, call.span);
    }
  }
}

function obstacleTo(callee: Process | undefined, isRecursive: (callee: Process) => boolean): string | undefined {
  if (!callee) return 'the process that it calls has no activities';
  const { diagram, report } = callee;
  if (isRecursive(callee)) return `its call of ${quoted(diagram.name)} is recursive`;
  if (report.failed) return `the process ${quoted(diagram.name)} that it calls is invalid`;
  return diagram.pools.length > 1 ? 'the process that it calls is checked together with its partners' : undefined;
}

/** A recursion is endless only if no process on it can end without going round again. */
function reportEndlessRecursion(
  recursive: readonly Process[],
  byId: ReadonlyMap<string, Process>,
  cycles: ReadonlyMap<Process, Process>,
): void {
  const mayEnd = ({ pool, structure }: Process, avoided: (node: FlowNode) => boolean): boolean =>
    mayEndWithout(avoided, pool, structure, { byError: true });
  const endless = new Set(recursive.filter((process) => mayEnd(process, () => false)));
  const recursesIn =
    (caller: Process) =>
    ({ calls }: FlowNode): boolean => {
      const callee = byId.get(calls ?? '');
      return callee !== undefined && endless.has(callee) && cycles.get(callee) === cycles.get(caller);
    };
  for (let before = Infinity; endless.size < before;) {
    before = endless.size;
    for (const process of endless) if (mayEnd(process, recursesIn(process))) endless.delete(process);
  }
  for (const process of endless) {
    const { pool, calls, structure, report } = process;
    for (const call of calls.filter(recursesIn(process))) {
      const callee = lookUp(byId, call.calls ?? '').pool;
      const way = callee === pool ? 'its own process' : `${quoted(callee.name)}, which calls back`;
      const problem = `${capitalised(structure.say(call))} calls ${way}, and no way through ${quoted(pool.name)} avoids such a call`;
      report.add('recursive-subprocess', `${problem}, so a case never ends. Add a branch without it.`, call.span);
    }
  }
}
