// Which of the repairs that were tried are offered, in which order, and whether the first is clearly the one meant.
import type { NetEdit } from '../../language/net/edit.js';
import { graphOf } from '../../language/net/graph.js';
import type { Net } from '../../language/net/net.js';
import { sameData } from '../../language/net/sharing.js';
import type { Fix } from './finding.js';
import { nodesEdited } from './independence.js';
import { numbersIn } from './repairs/coverage.js';
import type { WeighedRepair } from './repairs/index.js';
import { COST_OF_WEAKENING, EQUALLY_LIKELY, FAR_FETCHED, movesArc, type Repair } from './repairs/repair.js';

const MOST_FIXES = 4;
const CHANGE_THE_WORK: readonly NetEdit['kind'][] = ['add-arc', 'redirect-arc', 'add-transition', 'set-write'];

export interface TriedRepair extends WeighedRepair {
  /** The errors that are left, and how many of them were not reported before the repair. */
  readonly errors: number;
  readonly uncovered: number;
}

/** Whether it would not be offered: there are enough safe fixes, or one of the same part, or a much likelier one. */
export function isOutranked(repair: WeighedRepair, trials: readonly TriedRepair[]): boolean {
  const better = trials.filter(({ uncovered, givesUp }) => uncovered === 0 && !givesUp);
  const isMuchLikelier = (trial: TriedRepair): boolean =>
    trial.cost + EQUALLY_LIKELY <= repair.cost && (trial.isSearched || trial.errors === 0);
  if (repair.isSearched && better.some(isMuchLikelier)) return true;
  const targets = new Set(better.map(targetOf));
  return targets.size >= MOST_FIXES || targets.has(targetOf(repair));
}

/** Of several ways to change one and the same part, only the best is offered. */
function targetOf({ edits }: Repair): string {
  const ledTo = edits.flatMap((edit) => (edit.kind === 'add-transition' ? edit.added.out.map((arc) => arc.place) : []));
  const added = edits.flatMap((edit) => (edit.kind === 'add-arc' ? edit.bags : []));
  return JSON.stringify([edits.map(({ kind }) => kind), nodesEdited(edits), ledTo, added]);
}

/** Only the fixes with the fewest new errors count: an error that another fix avoids was caused, not uncovered. */
export function ranked(net: Net, trials: readonly TriedRepair[]): Fix[] {
  const fewestAmong = (isSafe: boolean): number =>
    Math.min(...trials.filter(({ givesUp }) => !isSafe || !givesUp).map(({ uncovered }) => uncovered));
  const best = trials
    .filter(({ uncovered, givesUp }) => uncovered === fewestAmong(!givesUp))
    .sort((a, b) => Number(!b.givesUp) - Number(!a.givesUp) || a.errors - b.errors || a.cost - b.cost)
    .filter((trial, index, all) => index === all.findIndex((other) => targetOf(other) === targetOf(trial)));
  return best.slice(0, MOST_FIXES).map((trial) => ({
    title: trial.title,
    edits: trial.edits,
    ...(trial.givesUp && { givesUp: trial.givesUp }),
    ...((trial.isUncertain ?? isUncertain(net, trial, best)) && { isUncertain: true }),
  }));
}

/** Whether another fix is about as likely and means something else. An arc that brings new errors is uncertain too. */
function isUncertain(net: Net, trial: TriedRepair, all: readonly TriedRepair[]): boolean {
  const isRival = (other: TriedRepair): boolean =>
    other !== trial &&
    other.errors <= trial.errors &&
    other.cost + (other.givesUp && !trial.givesUp ? COST_OF_WEAKENING : 0) < trial.cost + EQUALLY_LIKELY &&
    // To drop a condition mends much, so only an unsafe fix that a search found tells against a safe one.
    (other.isSearched || !other.givesUp) &&
    [...trial.edits, ...other.edits].some((edit) => changesMeaning(net, edit));
  return (
    all.some(isRival) || (trial.isSearched && trial.cost > FAR_FETCHED) || (movesArc(trial) && trial.uncovered > 0)
  );
}

/** Two ways to make bags agree, or to give a bound's own value to one side, come to much the same. */
function changesMeaning(net: Net, edit: NetEdit): boolean {
  if (edit.kind !== 'set-condition') return CHANGE_THE_WORK.includes(edit.kind);
  const arcs = graphOf(net).transition(edit.transition)[edit.arc];
  const old = arcs.find(({ place }) => place === edit.place)?.when;
  return old !== undefined && edit.when !== undefined && !sameData(numbersIn([old]), numbersIn([edit.when]));
}
