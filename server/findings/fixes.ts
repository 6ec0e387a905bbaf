import { CODES, isWarning, verdictOf } from '../../language/net/codes.js';
import { applyEdits } from '../../language/net/edit.js';
import { Case } from '../../language/net/firing/case.js';
import type { Net } from '../../language/net/net.js';
import type { Budget } from '../analysis/budget.js';
import { triesFor, withinLimits } from '../analysis/meter.js';
import { placesIn, transitionsIn } from './cause.js';
import type { Finding, Fix } from './finding.js';
import { isOutranked, ranked, type TriedRepair } from './fix-ranking.js';
import { identityOf, isIndependent, nodesEdited } from './independence.js';
import { weighedRepairs, type WeighedRepair } from './repairs/index.js';
import { EQUALLY_LIKELY, movesArc, PLAIN_SLIP, type Repair } from './repairs/repair.js';
import { weakeningBy } from './repairs/safety.js';
import { canFireAll } from './runs/shorten.js';

const TRIES = { least: 12, most: 200, nodesInAll: 400_000 };
const MOST_SEARCHED_ARCS = 40;
/** One slip is likelier than two. */
const COST_OF_A_SECOND_SLIP = 1;

/**
 * The changes that remove a finding and add no error, best first. `errorsOf` is the full check of an edited net. When
 * the budget runs out, those found so far are given.
 */
export function fixesFor(
  net: Net,
  finding: Finding,
  findings: readonly Finding[],
  errorsOf: (edited: Net) => readonly Finding[],
  budget: Budget,
): Fix[] {
  if (isWarning(finding.code)) return [];
  const tried = new Set<string>();
  const trials: TriedRepair[] = [];
  const mostTries = triesFor(net, TRIES);
  // Behind another error, a moved arc may only keep the run from getting to this one.
  const [first] = findings;
  const isBehindAnother = identityOf(finding) !== identityOf(first) && finding.run && finding.run === first.run;
  let arcsLeft = isBehindAnother ? 0 : Math.min(MOST_SEARCHED_ARCS, mostTries / 2);
  /** Of the first repair that removed the finding, whatever else it did. */
  let leastCost = Infinity;
  withinLimits(() => {
    for (const repair of weighedRepairs(net, finding)) {
      if (tried.size >= mostTries) return;
      const key = JSON.stringify(repair.edits);
      if (tried.has(key) || isOutranked(repair, trials)) continue;
      if (repair.isSearched && movesArc(repair) && arcsLeft-- < 1) continue;
      tried.add(key);
      budget.checkLimits();
      const after = errorsOf(applyEdits(net, repair.edits));
      if (after.some((error) => identityOf(error) === identityOf(finding))) continue;
      leastCost = Math.min(leastCost, repair.cost);
      const judged = judge(net, repair, finding, findings, after);
      const trial = judged?.isSearched && judged.errors > 0 ? unlessATrade(judged, leastCost) : judged;
      if (trial) trials.push({ ...trial, givesUp: trial.givesUp ?? weakeningBy(net, trial.edits) });
    }
  });
  return ranked(net, trials);
}

/** A search finds many edits that trade one error for another. Only a plain slip is taken to have hidden the other. */
function unlessATrade(trial: TriedRepair, leastCost: number): TriedRepair | undefined {
  const { cost, errors, uncovered } = trial;
  if (cost > leastCost + EQUALLY_LIKELY) return undefined;
  if (uncovered === 0) return trial;
  if (cost > PLAIN_SLIP) return movesArc(trial) ? undefined : trial;
  return { ...trial, cost: cost + COST_OF_A_SECOND_SLIP, errors: errors - uncovered, uncovered: 0 };
}

/** Nothing where an error is added, or the result is not known. */
function judge(
  net: Net,
  repair: WeighedRepair,
  finding: Finding,
  before: readonly Finding[],
  after: readonly Finding[],
): TriedRepair | undefined {
  const verdict = verdictOf(after);
  if (verdict === 'unknown' || (verdict === 'invalid' && verdictOf([finding]) !== 'invalid')) return undefined;
  const known = new Set(before.map(identityOf));
  const errors = after.filter(
    (error) => !isWarning(error.code) && (known.has(identityOf(error)) || !wasThere(net, error, repair)),
  );
  const fresh = errors.filter((error) => !known.has(identityOf(error)));
  // An error on the whole process stands for harm to a caller.
  if (fresh.some(({ anchor }) => anchor.kind === 'process')) return undefined;
  if (!fresh.every((error) => isIndependent(net, error, finding, repair.edits))) return undefined;
  return { ...repair, errors: errors.length, uncovered: fresh.length };
}

/** A changed condition did not cause an error elsewhere whose run the net had before. */
function wasThere(net: Net, { run, anchor, code }: Finding, { edits }: Repair): boolean {
  if (!run || CODES[code].symptom === 'dead' || !edits.every(({ kind }) => kind === 'set-condition')) return false;
  const edited = nodesEdited(edits);
  const isElsewhere = [...transitionsIn([anchor]), ...placesIn([anchor])].every((node) => !edited.includes(node));
  const state = new Case(net, run.initial);
  // Work that waits at the changed condition may be what keeps the case from finishing.
  const isPast = (): boolean => state.marked().every((place) => !edited.includes(place));
  return isElsewhere && canFireAll(state, run.steps) && isPast();
}
