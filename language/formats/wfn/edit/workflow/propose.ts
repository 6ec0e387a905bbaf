import type { Code } from '../../../../net/codes.js';
import { distinctBy } from '../../../../net/collections.js';
import type { TextFix } from '../../../source.js';
import { conjunctionFixes, gapFixes, missingBranch, rangeFixes, strictnessFixes } from './conditions.js';
import { documentFixes } from './documents.js';
import { earlyExits, forgottenEnds } from './ends.js';
import { borrowAtOnceFixes, memberFixes, poolFixes } from './resources.js';
import type { Site } from './site.js';
import { contractFixes, forgottenWrites, loopFixes } from './writes.js';

type Propose = (site: Site) => TextFix[];

const inChoose =
  (yes: readonly Propose[], no: readonly Propose[]): Propose =>
  (site) =>
    (site.step?.$type === 'Choose' ? yes : no).flatMap((propose) => propose(site));

/** The likeliest first. A case that should have ended shows as many an error further on. */
const PROPOSALS: Partial<Record<Code, readonly Propose[]>> = {
  'data-conflict': [forgottenEnds, documentFixes],
  'condition-gap': [forgottenEnds, forgottenWrites, inChoose([gapFixes, missingBranch], [strictnessFixes])],
  'no-actor': [memberFixes],
  'count-mismatch': [poolFixes],
  deadlock: [forgottenEnds, documentFixes, borrowAtOnceFixes],
  livelock: [loopFixes, strictnessFixes],
  'dead-task': [earlyExits, forgottenWrites, conjunctionFixes, strictnessFixes],
  'unmet-requirement': [forgottenEnds, strictnessFixes, contractFixes],
  'out-of-range': [rangeFixes],
};

/** Edits of the steps that the author of a workflow may have meant. Nothing is known of them until they are checked. */
export function workflowFixes(site: Site, code: Code): TextFix[] {
  const fixes = (PROPOSALS[code] ?? []).flatMap((propose) => propose(site));
  return distinctBy(fixes, ({ edits }) => JSON.stringify(edits));
}
