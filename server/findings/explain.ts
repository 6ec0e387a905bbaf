import { CODES } from '../../language/net/codes.js';
import type { Net } from '../../language/net/net.js';
import type { Run } from '../../language/net/run.js';
import type { Fault } from '../analysis/outcome.js';
import { atTransition, findingOf, type Cause } from './cause.js';
import { deadTasks } from './errors/dead-task.js';
import { failureOf } from './errors/failure.js';
import { explainerOf } from './explainer.js';
import type { Finding } from './finding.js';
import { isIndependent } from './independence.js';
import { explainLogic } from './logic/explain.js';
import { outOfRange } from './errors/out-of-range.js';
import { wrongPerformer } from './errors/resource-conflict.js';
import { History } from './runs/history.js';
import { MayFireAnalysis } from './runs/may-fire.js';
import { canFireAll, shorten, type ShowsFault } from './runs/shorten.js';
import { overfullEnd, stuckCase } from './errors/stuck-case.js';
import { findGrowingLoop, unbounded } from './errors/unbounded.js';
import { unmetRequirement } from './errors/unmet-requirement.js';
import { sayList, sayPlace } from './wording.js';

export interface Explained {
  readonly finding: Finding;
  readonly fault: Fault;
  /** The shortest run that is known to show it. It is costly, so it is found only for an error that is reported. */
  readonly shortRun: () => Run;
}

/** The most specific error for a fault. */
export function explain(net: Net, fault: Fault): Explained {
  const { run } = fault;
  const ofLogic = net.logic && explainLogic(net, fault);
  if (ofLogic) return { finding: ofLogic, fault, shortRun: () => ofLogic.run ?? run };
  const history = new History(net, run);
  const cause = explainerOf(net)?.causeOf?.(history, fault) ?? causeOf(history, fault) ?? plainCause(history, fault);
  const growth =
    !net.logic && fault.kind !== 'unbounded' && cause.code === 'leftover-tokens' && findGrowingLoop(history);
  if (growth) return explain(net, growth);
  const shortRun = (): Run => {
    const needs = 'step' in fault ? history.graph.transition(fault.step.transition).in : [];
    const suppliers = needs.flatMap(({ place }) => history.waitingIn(place).map(({ giver }) => giver));
    return net.logic
      ? run
      : shorten(history, { ...cause, witnesses: [...cause.witnesses, ...suppliers] }, showsFault(fault));
  };
  return { finding: { ...findingOf(cause), run }, fault, shortRun };
}

export function shortened(explained: Explained): Explained {
  return { ...explained, finding: { ...explained.finding, run: explained.shortRun() } };
}

export function explainDead(net: Net, dead: readonly string[]): Finding[] {
  const explained = explainerOf(net)?.deadCauses?.(net, dead);
  if (explained) return explained.map(findingOf);
  const findings: Finding[] = [];
  for (const finding of deadTasks(net, dead).map(findingOf)) {
    if (findings.every((earlier) => isIndependent(net, finding, earlier))) findings.push(finding);
  }
  return findings;
}

/** Gives an error that has no run of its own the run to the earlier error that stops the case. */
export function withRunOfBlocker(finding: Finding, blocker: Explained): Finding | undefined {
  if ('step' in blocker.fault || blocker.fault.kind === 'unbounded') return undefined;
  const note = { message: 'The run stops at this other error', anchor: blocker.finding.anchor };
  // What lies in one place can be read off its arcs. Anything else was seen only on a mended copy.
  const caveat =
    CODES[finding.code].symptom === 'place'
      ? 'The run shown stops at another error first.'
      : 'This can happen once another error is mended, at which the run shown stops.';
  return {
    ...finding,
    message: `${finding.message} (${caveat})`,
    related: [...(finding.related ?? []), note],
    run: blocker.finding.run,
  };
}

/** The test of whether another run ends in the same kind of fault. */
export function showsFault(fault: Fault): ShowsFault {
  if ('step' in fault) return (state) => state.faultOf(fault.step) === fault.kind;
  if (fault.kind !== 'unbounded') return (state, run) => new MayFireAnalysis(state.net, state, run).cannotFinish();
  const round = fault.run.steps.slice(fault.loopStart);
  return (state) => state.tokens(fault.place).length > 0 && canFireAll(state.clone(), round);
}

function causeOf(history: History, fault: Fault): Cause | undefined {
  const { net, graph, state, run } = history;
  switch (fault.kind) {
    case 'deadlock':
      return stuckCase(history);
    case 'overfull-end':
      return overfullEnd(history, fault.place);
    case 'livelock': {
      const steps = [...new Set(fault.loop)].map((name) => graph.transition(name));
      return stuckCase(history, { steps, future: new MayFireAnalysis(net, state, run) });
    }
    case 'unbounded':
      return unbounded(history, fault);
    case 'unmet-requirement':
      return failureOf(graph.transition(fault.step.transition)) ?? unmetRequirement(history, fault.step);
    case 'out-of-range':
      return outOfRange(history, fault.step);
    case 'wrong-performer':
      return wrongPerformer(net, graph.transition(fault.step.transition), fault.step.takes);
  }
}

/** For a state that fits none of the known causes. */
function plainCause(history: History, fault: Fault): Cause {
  const { graph, state, firings } = history;
  const marked = state.marked().map((name) => graph.place(name).place);
  const where = sayList(marked.filter(({ kind }) => kind !== 'pool').map(sayPlace));
  const last = 'step' in fault ? graph.transition(fault.step.transition) : firings.at(-1)?.transition;
  const { kind } = fault;
  return {
    code: kind === 'overfull-end' ? 'leftover-tokens' : kind === 'wrong-performer' ? 'resource-conflict' : kind,
    message: `A case can get to where it cannot finish properly, with ${where ? `work in ${where}` : 'no work left'}.`,
    anchor: last ? atTransition(last) : { kind: 'process' },
    related: [],
    witnesses: firings,
  };
}
