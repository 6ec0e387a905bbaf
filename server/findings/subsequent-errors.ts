// Finds the errors after the first: repairs each on a copy of the net, and checks the copy.
import { covers, sameBag } from '../../language/net/bag.js';
import { CODES } from '../../language/net/codes.js';
import { applyEdits, type NetEdit } from '../../language/net/edit.js';
import { replay } from '../../language/net/firing/case.js';
import { graphOf } from '../../language/net/graph.js';
import type { Net } from '../../language/net/net.js';
import type { Run } from '../../language/net/run.js';
import { sameValue } from '../../language/net/value.js';
import type { Budget } from '../analysis/budget.js';
import type { Decide } from '../analysis/outcome.js';
import { sideBudget, triesFor, withinLimits } from '../analysis/meter.js';
import { anchorsOf, MOST_ERRORS, placesIn, transitionsIn } from './cause.js';
import { dataOf } from './causes/conditions.js';
import { withRunToItsPlace } from './structural-conflicts.js';
import { withRunOfBlocker, explain, explainDead, showsFault, type Explained } from './explain.js';
import type { Finding, Related } from './finding.js';
import { isIndependent, nodesEdited } from './independence.js';
import { notAWorkflowNet } from './errors/not-a-workflow-net.js';
import { guardsIn } from './repairs/conditions.js';
import { suggestedRepairs } from './repairs/index.js';
import { leadingOnlyTo, followGuide } from './runs/guided.js';

/** The work is bounded by counts and not by the clock, so that the findings of a net are always the same. */
const DECISIONS = { least: 2, most: 30, nodesInAll: 4000 };
const TRIES_PER_ERROR = 3;

const REWIRING: readonly NetEdit['kind'][] = ['add-arc', 'remove-arc', 'redirect-arc', 'remove-transition'];

interface Repaired {
  readonly finding: Finding;
  readonly edits: readonly NetEdit[];
}

/** The result of checking a repaired copy: an independent fault, or the last errors. */
type Recheck =
  { readonly repaired: Repaired; readonly net: Net; readonly next: Explained } | { readonly last: Finding[] };

export function subsequentErrors(
  net: Net,
  first: Explained,
  decide: Decide,
  budget: Budget,
): { findings: Finding[]; isAll: boolean } {
  let decisions = triesFor(net, DECISIONS);
  const repaired: Repaired[] = [];

  const repairAndRecheck = (current: Net, finding: Finding): Recheck | undefined => {
    let tries = TRIES_PER_ERROR;
    // A wrong repair can cause errors of its own, so the others get their chance to leave none.
    let found: Recheck | undefined;
    for (const { edits } of suggestedRepairs(current, finding)) {
      if (tries-- === 0 || decisions-- < 1) break;
      const edited = applyEdits(current, edits);
      if (rewires(edits) && notAWorkflowNet(edited).length > 0) continue;
      const outcome = decide(edited, sideBudget(net, budget));
      if (outcome.kind === 'sound') return { last: [] };
      if (found) continue;
      const all = [...repaired, { finding, edits }];
      const isSeparate = (next: Finding): boolean =>
        all.every((earlier) => isIndependent(net, next, earlier.finding, earlier.edits));
      if (outcome.kind === 'fault') {
        const next = explain(edited, outcome.fault);
        if (!isSeparate(next.finding)) continue;
        found = { repaired: { finding, edits }, net: edited, next };
        if (CODES[next.finding.code].symptom === 'place') break;
      } else if (outcome.kind === 'dead' && all.every((each) => onlyAddsRuns(net, each))) {
        const last = explainDead(edited, outcome.transitions);
        if (last.every(isSeparate))
          found = { last: last.map((next) => withRunToItsPlace(net, withoutNotesOnEdits(net, next, all), first)) };
      }
    }
    return found;
  };

  const findings = [first.finding];
  for (let [current, latest] = [net, first]; findings.length < MOST_ERRORS;) {
    const recheck = withinLimits(() => repairAndRecheck(current, latest.finding));
    if (!recheck) break;
    if ('last' in recheck) return { findings: [...findings, ...recheck.last], isAll: recheck.last.length === 0 };
    repaired.push(recheck.repaired);
    [current, latest] = [recheck.net, recheck.next];
    const finding = withoutNotesOnEdits(net, latest.finding, repaired);
    const run = runAsWritten(net, current, latest, repaired);
    const shown = run ? { ...finding, run } : needsNoRun(finding, repaired) && withRunOfBlocker(finding, first);
    if (shown) findings.push(shown);
  }
  return { findings, isAll: false };
}

/** Whether an error is reported although only a repaired copy has a run to it. */
function needsNoRun({ code }: Finding, repaired: readonly Repaired[]): boolean {
  const { symptom } = CODES[code];
  // Whether a loop gains tokens depends on every count and arc in it, so a repair that changes one may be the cause.
  const keepsBalance = ({ finding, edits }: Repaired): boolean =>
    CODES[finding.code].symptom === 'place' && !rewires(edits);
  return symptom === 'growth' ? repaired.every(keepsBalance) : symptom !== 'step';
}

function rewires(edits: readonly NetEdit[]): boolean {
  return edits.some(({ kind }) => REWIRING.includes(kind));
}

/** Whether a repair only lets more runs through, so that a step that is dead after it is dead as written. */
function onlyAddsRuns(net: Net, { finding, edits }: Repaired): boolean {
  const easesShortage = (edit: NetEdit): boolean => {
    if (edit.kind !== 'set-bags') return false;
    const arcs = graphOf(net).transitions.get(edit.transition)?.[edit.arc];
    const [old, wanted] = [arcs?.find(({ place }) => place === edit.place)?.bags[0], edit.bags[0]];
    return old !== undefined && (edit.arc === 'in' ? covers(old, wanted) : covers(wanted, old));
  };
  const { symptom } = CODES[finding.code];
  return symptom === 'count' ? edits.every(easesShortage) : symptom === 'place' && !rewires(edits);
}

/** Drops the notes on repaired parts, since they would quote what is not in the text. */
function withoutNotesOnEdits(net: Net, finding: Finding, repaired: readonly Repaired[]): Finding {
  const { places, transitions } = graphOf(net);
  const edited = new Set(repaired.flatMap(({ edits }) => nodesEdited(edits)));
  const isAsWritten = ({ anchor }: Related): boolean => {
    const nodes = [...transitionsIn([anchor]), ...placesIn([anchor])];
    const exist = nodes.every((node) => places.has(node) || transitions.has(node));
    return exist && (nodes.length === 0 || !nodes.every((node) => edited.has(node)));
  };
  return { ...finding, related: finding.related?.filter(isAsWritten) };
}

/**
 * A run of the written net to the fault of the repaired net: the same run, or one that avoids the earlier errors.
 */
function runAsWritten(
  net: Net,
  edited: Net,
  { finding, fault, shortRun }: Explained,
  repaired: readonly Repaired[],
): Run | undefined {
  const guide = shortRun();
  const goal = replay(edited, guide);
  const anchors = anchorsOf(finding);
  const data = dataOf(guardsIn(edited, anchors));
  const faulty = repaired.flatMap((earlier) => transitionsIn([earlier.finding.anchor]));
  const blocked = faulty.flatMap((name) => graphOf(net).transitions.get(name) ?? []);
  for (const excluded of [[], blocked]) {
    const { run, state } = followGuide(net, guide, leadingOnlyTo(net, excluded));
    const isSame =
      placesIn(anchors).every(
        (place) => graphOf(net).places.has(place) && sameBag(state.tokens(place), goal.tokens(place)),
      ) &&
      data.every((datum) => sameValue(state.value(datum), goal.value(datum))) &&
      transitionsIn(anchors).every((name) => timesIn(run, name) === timesIn(guide, name)) &&
      run.steps.at(-1)?.transition === guide.steps.at(-1)?.transition;
    if (isSame && showsFault(fault)(state, run)) return run;
  }
  return undefined;
}

function timesIn({ steps }: Run, name: string): number {
  return steps.filter(({ transition }) => transition === name).length;
}
