import { suspectsFor, type Suspect } from '../../../../flow/workflow/slips/suspects.js';
import { isWarning, type Code } from '../../../../net/codes.js';
import { distinctBy } from '../../../../net/collections.js';
import type { FixRequest, TextFix } from '../../../source.js';
import { actorFixes } from './actors.js';
import { literalFixes, missingBranch } from './branches.js';
import { conjunctionFixes, rangeFixes, strictnessFixes } from './conditions.js';
import { contractFixes, requirementFixes } from './contracts.js';
import { giverFirst } from './documents.js';
import { earlyExits } from './ends.js';
import { gapFixes } from './gaps.js';
import { comparedDatumFixes, lastCountFixes, numberFixes } from './numbers.js';
import { borrowAtOnceFixes, memberFixes, otherPoolFixes, poolFixes } from './resources.js';
import type { Site } from './site.js';
import { suspectFixes } from './suspects.js';

type Propose = (site: Site) => TextFix[];

/** In the points of `flow/workflow/slips`, for an edit that gives none. */
const USUAL_COST = 1.5;
const MOST_LEADING = 4;

const inChoose =
  (yes: readonly Propose[], no: readonly Propose[]): Propose =>
  (site) =>
    (site.step?.$type === 'Choose' ? yes : no).flatMap((propose) => propose(site));

/** Beside those for a wrong or forgotten name and a forgotten exit, which may be behind any error. */
const PROPOSALS: Partial<Record<Code, readonly Propose[]>> = {
  'data-conflict': [giverFirst],
  'condition-gap': [literalFixes, comparedDatumFixes, inChoose([gapFixes, missingBranch], [strictnessFixes])],
  'no-actor': [memberFixes, actorFixes],
  'count-mismatch': [poolFixes, otherPoolFixes],
  deadlock: [borrowAtOnceFixes, otherPoolFixes],
  livelock: [comparedDatumFixes, numberFixes, strictnessFixes],
  'dead-task': [earlyExits, literalFixes, conjunctionFixes, comparedDatumFixes, numberFixes, strictnessFixes],
  'unmet-requirement': [strictnessFixes, contractFixes, requirementFixes],
  'out-of-range': [comparedDatumFixes, lastCountFixes, rangeFixes],
};

/** Edits of the steps that the author of a workflow may have meant. Nothing is known of them until they are checked. */
export function workflowFixes(site: Site, { code, anchors, run }: FixRequest): TextFix[] {
  if (isWarning(code) && code !== 'unset-data') return [];
  const suspects = suspectsFor(
    site.net,
    anchors.map(({ anchor }) => anchor),
    run,
  );
  // An `end` also keeps a case from any step that nobody may perform or that overruns a range, whatever the slip was.
  const mayOnlyHide = code === 'no-actor' || code === 'out-of-range';
  const fixesOf = (some: readonly Suspect[]): TextFix[] => suspectFixes(site, some, mayOnlyHide);
  const isBacked = ({ removesFault, isTelling }: Suspect): boolean => removesFault || isTelling;
  const backed = fixesOf(suspects.filter(isBacked));
  // The value may as well come with the case.
  if (code === 'unset-data') return backed.map((fix) => ({ ...fix, isUncertain: true }));
  const fixes = [
    ...backed.slice(0, MOST_LEADING),
    ...(PROPOSALS[code] ?? []).flatMap((propose) => propose(site)),
    ...backed.slice(MOST_LEADING),
    ...fixesOf(suspects.filter((suspect) => !isBacked(suspect))),
  ];
  return distinctBy(fixes, ({ edits }) => JSON.stringify(edits)).map((fix) => ({ cost: USUAL_COST, ...fix }));
}
