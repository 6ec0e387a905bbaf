// Which findings are reported for a process that was checked with its calls as ordinary transitions.
import type { Anchor } from '../../language/net/anchor.js';
import { CODES } from '../../language/net/codes.js';
import { holds } from '../../language/net/expression.js';
import { Case, replay } from '../../language/net/firing/case.js';
import { environmentOf } from '../../language/net/firing/data-step.js';
import { graphOf } from '../../language/net/graph.js';
import type { Net, Transition } from '../../language/net/net.js';
import type { Run, Step } from '../../language/net/run.js';
import { withoutClaims } from '../analysis/calls/step.js';
import { withTransitions, type PartialSummary } from '../analysis/calls/summaries.js';
import { atCall } from './cause.js';
import type { Finding } from './finding.js';

export function everyStep(net: Net, run: Run, isAllowed: (step: Step, state: Case) => boolean): boolean {
  const state = new Case(net, run.initial);
  for (const step of run.steps) {
    if (!isAllowed(step, state)) return false;
    state.fire(step);
  }
  return true;
}

/**
 * Whether a finding is certain although a call is assumed to write any values where its summary is not known. Only
 * the first finding can be, since a later one may depend on runs other than its own.
 */
export function avoidsGaps(
  net: Net,
  partialSummaries: ReadonlyMap<string, PartialSummary>,
  { code, run }: Finding,
  index: number,
): boolean {
  const { symptom } = CODES[code];
  if (partialSummaries.size === 0 || symptom === 'dead' || !run) return true;
  const isKnown = ({ transition, actor }: Step, state: Case): boolean => {
    const gap = partialSummaries.get(transition);
    // The next round of a growing loop has other values.
    return !gap || (symptom !== 'growth' && holds(gap.known, environmentOf(state, actor)));
  };
  return index === 0 && everyStep(net, run, isKnown);
}

/** Whether the case only waits at a call whose callee may never finish. That call is reported already. */
export function isStuckAtFailingCall(net: Net, failing: readonly Transition[], { code, run }: Finding): boolean {
  const { symptom } = CODES[code];
  if (failing.length === 0 || symptom === 'step') return false;
  if (symptom === 'dead' || !run) return symptom === 'dead';
  const opened = withTransitions(net, new Map(failing.map((call) => [call.name, withoutClaims(call)])));
  const state = replay(opened, run);
  return failing.some(({ name }) => state.steps(name, 1).length > 0);
}

/** False if a call breaks its `ensures` on the run, which makes the finding a consequence. `net` is as written. */
export function satisfiesEnsures(net: Net, { run }: Finding): boolean {
  return !run || everyStep(net, run, (step, state) => state.canFire(step));
}

/** Moves anchors off the `ensures` clauses that summarise a callee, since the text does not have them. */
export function asWritten(net: Net, finding: Finding): Finding {
  const madeUpAt = (anchor: Anchor): Transition | undefined => {
    if (anchor.kind !== 'ensures') return undefined;
    const call = graphOf(net).transitions.get(anchor.transition);
    return call?.calls !== undefined && anchor.index >= withoutClaims(call).ensures.length ? call : undefined;
  };
  const call = madeUpAt(finding.anchor);
  const related = finding.related?.filter(({ anchor }) => !madeUpAt(anchor));
  return { ...finding, anchor: call ? atCall(call) : finding.anchor, ...(related && { related }) };
}
