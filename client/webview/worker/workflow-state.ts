import { documentFlags, isWork } from '../../../language/flow/workflow/model.js';
import { distinctBy } from '../../../language/net/collections.js';
import type { Case } from '../../../language/net/firing/case.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Net, Transition } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import type { Run, Step } from '../../../language/net/run.js';
import { sayObstacle } from '../../../server/findings/causes/obstacles.js';
import { say, sayBag, sayList, sayName } from '../../../server/findings/wording.js';
import { isListed, stepOf } from '../flowchart/moves.js';
import { enabledIn, replayPrefix, runStateOf, type RunState } from './run-state.js';
import type { Wait } from './waits.js';

/**
 * A case of a workflow after a run, with no word of places. At the end of a whole run, routing goes on by itself as far
 * as it can. Within a run it does not, since the run says what comes next.
 */
export function workflowStateOf(net: Net, run: Run & { readonly isWhole: boolean }): RunState {
  const told = runStateOf(net, run);
  const { state } = replayPrefix(net, run);
  const routing = run.isWhole ? route(state) : [];
  const enabled = enabledIn(state);
  const graph = graphOf(net);
  const last = run.steps.slice(0, told.position).findLast(({ transition }) => isListed(net, transition));
  const before = replayPrefix(net, { ...run, steps: run.steps.slice(0, last ? run.steps.lastIndexOf(last) : 0) }).state;
  const flags = documentFlags(net);
  const documents = [...flags]
    .filter(([, flag]) => state.value(flag) === true)
    .map(([document, flag]) => ({ text: `has ${sayName(document)}`, changed: before.value(flag) !== true }));
  const pools = (net.workflow?.pools ?? []).map(({ name }) => {
    const [now, then] = [state, before].map((each) => sayBag(each.tokens(name)).replace(/ tokens?$/, ''));
    return { text: `${sayName(name)}: ${now} free`, changed: now !== then };
  });
  const isFlag = new Set(flags.values());
  return {
    ...told,
    last,
    routing,
    fired: [...told.fired, ...routing.map(({ transition }) => transition)],
    holdings: [...documents, ...pools],
    values: told.values
      .filter(({ datum }) => !isFlag.has(datum))
      .map((value) => ({ ...value, before: before.value(value.datum) })),
    enabled,
    waits: waitsIn(state, new Set(enabled.map(({ step }) => graph.transition(step.transition)))),
    final: state.isFinal(),
  };
}

const isEvent = (net: Net, { origin }: Transition): boolean =>
  origin?.part === 'work' && stepOf(net, origin)?.kind === 'on';

/** Makes the routing moves that take no choice away. A loop of routing alone is gone round once. */
function route(state: Case): Step[] {
  const { net } = state;
  const graph = graphOf(net);
  const made: Step[] = [];
  for (;;) {
    const steps = enabledIn(state).map(({ step }) => step);
    const next = steps.find((step) => {
      const { name, origin } = graph.transition(step.transition);
      if (origin?.part === 'clean-up') return true;
      if (isListed(net, name) || made.some(({ transition }) => transition === name)) return false;
      const after = state.clone();
      after.fire(step);
      const survives = ({ transition }: Step): boolean =>
        transition === name || isEvent(net, graph.transition(transition)) || after.steps(transition, 1).length > 0;
      return steps.every(survives);
    });
    if (!next) return made;
    state.fire(next);
    made.push(next);
  }
}

/** What each thread waits for that stands before a step and cannot go on. */
function waitsIn(state: Case, enabled: ReadonlySet<Transition>): Wait[] {
  const { net } = state;
  const waits = state.marked().flatMap((name) => {
    const { place, takers } = graphOf(net).place(name);
    const ways = takers.map(({ transition }) => transition).filter((way) => !isEvent(net, way));
    if (place.origin?.part !== 'at' || ways.some((way) => enabled.has(way))) return [];
    return ways.map((way): Wait => ({
      text: sayWait(state, way),
      anchor: { kind: 'transition', transition: way.name },
    }));
  });
  return distinctBy(waits, ({ text }) => text);
}

function sayWait(state: Case, transition: Transition): string {
  const { net } = state;
  const step = stepOf(net, transition.origin);
  if (step?.kind === 'using') return `\`using\` waits for ${sayList(step.loans.map(({ pool }) => sayName(pool)))}.`;
  if (!step || !isWork(step)) {
    const { when } = transition.in[0];
    return when ? `A branch waits until ${printExpr(when)}.` : 'A step waits for the other threads.';
  }
  const has = (document: string): boolean => state.value(documentFlags(net).get(document) ?? document) === true;
  const missing = [...step.needs, ...step.takes].filter((document) => !has(document));
  if (missing.length > 0) return `${say(step)} waits for ${sayList(missing.map(sayName))}.`;
  const [obstacle] = state.obstacles(transition.name);
  if (obstacle.kind === 'ensures' || obstacle.kind === 'out-of-range')
    return `${say(step)} ${sayObstacle(state, transition, obstacle)}.`;
  return step.when && obstacle.kind !== 'blocked'
    ? `${say(step)} waits until ${printExpr(step.when)}.`
    : `${say(step)} waits, since a \`goto\` has chosen another task.`;
}
