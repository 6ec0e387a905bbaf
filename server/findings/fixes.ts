import { isWarning, verdictOf } from '../../language/net/codes.js';
import { applyEdits } from '../../language/net/edit.js';
import type { Net } from '../../language/net/net.js';
import type { Budget } from '../analysis/budget.js';
import { sizeOfNet, withinLimits } from './allowance.js';
import type { Finding, Fix } from './finding.js';
import { identityOf, isIndependent } from './footprint.js';
import { likelyRepairs, unlikelyRepairs } from './repairs/index.js';
import type { Repair } from './repairs/repair.js';

const MOST_FIXES = 4;
/** Each try is a full check, so a larger process gets fewer. */
const TRIES = { least: 12, most: 200, nodesInAll: 400_000 };

interface Trial extends Repair {
  /** The errors that are left, and how many of them were not seen before. */
  readonly errors: number;
  readonly uncovered: number;
}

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
  const known = new Set(findings.map(identityOf));
  const tried = new Set<string>();
  const trials: Trial[] = [];
  const mostTries = Math.min(TRIES.most, Math.max(TRIES.least, TRIES.nodesInAll / sizeOfNet(net)));

  const attempt = (repair: Repair): Trial | undefined => {
    const errors = errorsOf(applyEdits(net, repair.edits));
    const verdict = verdictOf(errors);
    const fresh = errors.filter((error) => !isWarning(error.code) && !known.has(identityOf(error)));
    const remains = errors.some((error) => identityOf(error) === identityOf(finding));
    const breaks = verdict === 'invalid' && verdictOf([finding]) !== 'invalid';
    if (verdict === 'unknown' || breaks || remains) return undefined;
    if (!fresh.every((error) => isIndependent(error, finding, repair.edits))) return undefined;
    return { ...repair, errors: errors.filter(({ code }) => !isWarning(code)).length, uncovered: fresh.length };
  };
  const search = (repairs: Iterable<Repair>, wanted: number): void => {
    for (const repair of repairs) {
      const clean = trials.filter(({ uncovered }) => uncovered === 0);
      if (tried.size >= mostTries) return;
      const key = JSON.stringify(repair.edits);
      if (tried.has(key) || clean.filter(({ cost }) => cost <= repair.cost).length >= wanted) continue;
      tried.add(key);
      budget.look();
      const trial = attempt(repair);
      if (trial) trials.push(trial);
    }
  };
  withinLimits(() => {
    search(likelyRepairs(net, finding), MOST_FIXES);
    search(unlikelyRepairs(net, finding), 1);
  });
  return ranked(trials);
}

/** An error that another fix does not bring to light was not uncovered but added. */
function ranked(trials: readonly Trial[]): Fix[] {
  const fewest = Math.min(...trials.map(({ uncovered }) => uncovered));
  return trials
    .filter(({ uncovered }) => uncovered === fewest)
    .sort((a, b) => a.errors - b.errors || a.cost - b.cost)
    .slice(0, MOST_FIXES)
    .map(({ title, edits, errors }) => ({
      title: errors === 0 ? `${title} (the process is then sound)` : title,
      edits,
    }));
}
