// All errors of a workflow: the first fault, and then those that a case would meet if the known ones let it.
import type { Suspect } from '../../../language/flow/workflow/slips/suspects.js';
import { CODES } from '../../../language/net/codes.js';
import type { Net } from '../../../language/net/net.js';
import { sameData } from '../../../language/net/sharing.js';
import type { Budget } from '../../analysis/budget.js';
import { sideBudget, triesFor, withinLimits } from '../../analysis/meter.js';
import type { Decide, Outcome } from '../../analysis/outcome.js';
import { MOST_ERRORS, MOST_RELATED } from '../cause.js';
import type { Finding } from '../finding.js';
import { deadWork } from './dead-work.js';
import { explainFault, type Blockage } from './fault.js';
import { isInside, outlineOf, type OutlineStep } from './outline.js';
import { likeliestSuspects, netAfter, withSuspects } from './suspects.js';
import { canBypass, withBypasses, withEscapes } from './variants.js';

/** The work is bounded by counts and not by the clock, so that the findings of a workflow are always the same. */
const DECISIONS = { least: 2, most: 30, nodesInAll: 2000 };

export function workflowErrors(net: Net, outcome: Outcome, decide: Decide, budget: Budget): Finding[] {
  const findings =
    outcome.kind === 'fault'
      ? errorsFrom(net, behindLoop(net, explainFault(net, outcome.fault), decide, budget), decide, budget)
      : outcome.kind === 'dead'
        ? deadWork(net, outcome.transitions, () => false, decide, budget)
        : [];
  const suspects = findings.map((finding) => likeliestSuspects(net, finding));
  const mendsAll = (suspect: Suspect): boolean => {
    const edited = netAfter(net, suspect);
    return edited !== undefined && withinLimits(() => decide(edited, sideBudget(net, budget)))?.kind === 'sound';
  };
  // Errors that one edit takes away are one mistake.
  const isOneMistake = findings.length > 1 && suspects[0].some(mendsAll);
  return findings
    .slice(0, isOneMistake ? 1 : undefined)
    .map((finding, index) => withDistinctNotes(withSuspects(net, finding, suspects[index])));
}

/** A case in a loop can also never finish because it is stopped once it has left. That is then the error. */
function behindLoop(net: Net, first: Blockage, decide: Decide, budget: Budget): Blockage {
  const nextAfter = (known: Blockage): Outcome | undefined =>
    withinLimits(() => decide(withEscapes(net, [known]), sideBudget(net, budget)));
  const outcome = first.finding.code === 'livelock' ? nextAfter(first) : undefined;
  const next = outcome?.kind === 'fault' ? explainFault(net, outcome.fault) : undefined;
  if (!next || next.blocked.length === 0) return first;
  const rest = nextAfter(next);
  const mayStay =
    rest?.kind === 'fault'
      ? isSameMistake(first.finding, explainFault(net, rest.fault).finding)
      : rest?.kind !== 'dead' && rest?.kind !== 'sound';
  return mayStay ? first : next;
}

function errorsFrom(net: Net, first: Blockage, decide: Decide, budget: Budget): Finding[] {
  let decisions = triesFor(net, DECISIONS);
  const known = [first];
  const findings = [first.finding];
  if (first.blocked.length === 0) return findings;
  // Mostly there is one mistake, which one decision shows.
  const isAlone = (): boolean => decide(withBypasses(net, known), sideBudget(net, budget)).kind === 'sound';
  if (canBypass(net, first) && withinLimits(isAlone)) return findings;
  for (const variantOf of [withEscapes, withBypasses]) {
    for (;;) {
      if (decisions-- < 1 || known.length === MOST_ERRORS) return findings;
      const variant = variantOf(net, known);
      const outcome = withinLimits(() => decide(variant, sideBudget(net, budget)));
      if (outcome?.kind !== 'fault') {
        if (outcome?.kind !== 'dead') return findings;
        if (variantOf === withEscapes) break;
        const dead = deadWork(
          variant,
          outcome.transitions,
          stillBlocks(net, known, outcome.transitions),
          decide,
          budget,
        );
        return [...findings, ...dead.map((error) => (error.run ? behind(error, first.finding) : error))];
      }
      const isAsWritten = variantOf === withEscapes;
      const next = explainFault(isAsWritten ? net : variant, outcome.fault);
      if (next.blocked.length === 0 || known.some(({ finding }) => isSameMistake(finding, next.finding)))
        return findings;
      const blocked = net.transitions.filter(({ name }) => next.blocked.some((each) => each.name === name));
      known.push({ ...next, blocked });
      if (isAsWritten) findings.push(next.finding);
      // A broken `requires` or range can only be shown by a run that ends just before it.
      else if (CODES[next.finding.code].symptom !== 'step') findings.push(behind(next.finding, first.finding));
    }
  }
  return findings;
}

function isSameMistake(earlier: Finding, later: Finding): boolean {
  return sameData(earlier.anchor, later.anchor);
}

/** Whether a known error stops a case at this step even where bypasses are made, so that what follows may be dead. */
function stillBlocks(net: Net, known: readonly Blockage[], dead: readonly string[]): (step: OutlineStep) => boolean {
  const outline = outlineOf(net);
  const isDead = (step: OutlineStep): boolean => dead.includes(outline.transitionOf(step)?.name ?? '');
  const steps = known.flatMap(({ blocked }) => blocked.flatMap((transition) => outline.stepOf(transition) ?? []));
  const unpassed = known.flatMap((each) =>
    canBypass(net, each) ? [] : each.blocked.flatMap((transition) => outline.stepOf(transition) ?? []),
  );
  const blocking = [
    ...unpassed,
    ...steps.filter((step) => outline.steps.some((each) => isInside(each, step) && isDead(each))),
  ];
  // The step may be one of a variant.
  return ({ id }) => blocking.some((step) => step.id === id);
}

/** For an error to which no case of the workflow gets, as far as is known, while the first error stands. */
function behind(finding: Finding, blocker: Finding): Finding {
  return {
    ...finding,
    message: `${finding.message} (The run shown stops at another error first.)`,
    related: [{ message: 'The run stops at this other error', anchor: blocker.anchor }, ...(finding.related ?? [])],
    run: blocker.run,
  };
}

function withDistinctNotes(finding: Finding): Finding {
  const notes = new Map((finding.related ?? []).toReversed().map((note) => [JSON.stringify(note.anchor), note]));
  const related = (finding.related ?? []).filter(
    (note) => notes.get(JSON.stringify(note.anchor)) === note && !sameData(note.anchor, finding.anchor),
  );
  return { ...finding, related: related.slice(0, MOST_RELATED) };
}
