// Orders the checked fixes of a workflow by how likely each is what the author meant.
import { oddnessOfNet } from '../../language/flow/workflow/slips/oddness.js';
import { EQUALLY_LIKELY } from '../../language/flow/workflow/slips/suspects.js';
import type { TextFix } from '../../language/formats/source.js';
import type { Net } from '../../language/net/net.js';

/** That a text has a second mistake is less likely than any one slip. */
const POINTS_OF_AN_ERROR = 4;
const MOST_FIXES = 4;
/** A fix that is so much less likely than another is not worth reading. */
const FAR_BEHIND = 2.5;

export interface CheckedFix {
  readonly fix: TextFix;
  /** The edited process, and how many errors the file has then. */
  readonly net: Net | undefined;
  readonly errorsLeft: number;
}

/** A fix has a rival unless it is clearly the likeliest. That an unsafe one is likelier counts too. */
export function likeliestFirst(fixes: readonly CheckedFix[]): TextFix[] {
  const scored = fixes.map(({ fix: { cost = 0, ...fix }, net, errorsLeft }) => ({
    fix,
    score: cost + (net ? oddnessOfNet(net) : 0) + POINTS_OF_AN_ERROR * errorsLeft,
  }));
  const isUncertain = (own: (typeof scored)[number]): boolean =>
    scored.some((other) => other !== own && other.score < own.score + EQUALLY_LIKELY);
  const best = Math.min(...scored.flatMap(({ fix, score }) => (fix.givesUp ? [] : score)));
  return scored
    .filter(({ score }) => score < best + FAR_BEHIND)
    .toSorted((a, b) => a.score - b.score)
    .slice(0, MOST_FIXES)
    .sort((a, b) => Number(!b.fix.givesUp) - Number(!a.fix.givesUp))
    .map((each) => (isUncertain(each) ? { ...each.fix, isUncertain: true } : each.fix));
}
