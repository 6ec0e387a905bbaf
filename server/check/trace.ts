import { isDocumentFlag } from '../../language/flow/workflow/model.js';
import type { Code } from '../../language/net/codes.js';
import { graphOf } from '../../language/net/graph.js';
import type { Arc, Net } from '../../language/net/net.js';
import { printBag } from '../../language/net/notation.js';
import type { Assignment, Run } from '../../language/net/run.js';
import { isExact, printExact, type Value } from '../../language/net/value.js';
import type { FindingReport, ReportedValue } from './report-types.js';

function reported(value: Value): ReportedValue {
  if (!isExact(value)) return value;
  const text = printExact(value);
  return String(Number(text)) === text && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER ? Number(text) : text;
}

export function valuesOf(assignments: readonly Assignment[]): Record<string, ReportedValue> {
  return Object.fromEntries(assignments.map(({ datum, value }) => [datum, reported(value)]));
}

function chosenBags(arcs: readonly Arc[], chosen: readonly number[] = []): Record<string, string> | undefined {
  const entries = arcs.flatMap(({ place, bags }, index) =>
    bags.length > 1 ? [[place, printBag(bags[chosen[index] ?? 0])]] : [],
  );
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** A finding's run as its reader sees it. That of a workflow, or of a diagram's rule, has its work only, and no flags for documents. */
export function shownRun(net: Net, run: Run, code?: Code): Run {
  if (!net.workflow && !(code === 'broken-rule' && net.transitions.some(({ origin }) => origin))) return run;

  const declared = (values: readonly Assignment[] = []): Assignment[] =>
    values.filter(({ datum }) => !isDocumentFlag(net, datum));
  const named = new Set(net.rules?.flatMap(({ events }) => events).flatMap(({ transitions }) => transitions));
  const work = run.steps.filter(({ transition }) => {
    const origin = graphOf(net).transitions.get(transition)?.origin;
    const isBareEvent = origin?.element.kind === 'event' && origin.element.name === undefined && !named.has(transition);
    return origin?.part === 'work' && !isBareEvent;
  });
  return { initial: declared(run.initial), steps: work.map((step) => ({ ...step, writes: declared(step.writes) })) };
}

export function traceOf(net: Net, run: Run): Pick<FindingReport, 'initial' | 'trace'> {
  const graph = graphOf(net);
  const trace = run.steps.map(({ transition, actor, writes = [], takes, gives }) => {
    const arcs = graph.transition(transition);
    const [taken, given] = [chosenBags(arcs.in, takes), chosenBags(arcs.out, gives)];
    return {
      transition,
      ...(actor !== undefined && { actor }),
      ...(writes.length > 0 && { writes: valuesOf(writes) }),
      ...(taken && { takes: taken }),
      ...(given && { gives: given }),
    };
  });
  return run.initial.length > 0 ? { initial: valuesOf(run.initial), trace } : { trace };
}
