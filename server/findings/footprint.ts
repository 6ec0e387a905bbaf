// Whether two errors, or an error and an edit, can have to do with each other.
import type { Code } from '../../language/net/codes.js';
import type { NetEdit } from '../../language/net/edit.js';
import { anchorsOf, placesIn, transitionsIn } from './cause.js';
import type { Finding } from './finding.js';

/** These lie wholly in one place. Two of them in different places are two mistakes, even at one transition. */
const LOCAL_CODES: readonly Code[] = ['resource-conflict', 'data-conflict', 'condition-gap', 'no-actor'];

const isLocal = ({ code }: Finding): boolean => LOCAL_CODES.includes(code);

function nodesOf(finding: Finding): string[] {
  const anchors = anchorsOf(finding);
  return [...transitionsIn(anchors), ...placesIn(anchors)];
}

/** The place of a local error. `by` lies in all the places that its transition takes from, and a gap after a step in that step. */
function seatOf(finding: Finding): string[] {
  const { anchor } = finding;
  if (anchor.kind === 'arc' && anchor.arc === 'out' && anchor.part === 'when') return [anchor.transition];
  return 'place' in anchor ? [anchor.place] : [...transitionsIn([anchor]), ...placesIn(anchorsOf(finding))];
}

export function nodesEdited(edits: readonly NetEdit[]): string[] {
  return edits.flatMap((edit) => [
    ...('transition' in edit ? [edit.transition] : []),
    ...('place' in edit ? [edit.place] : []),
    ...('to' in edit ? [edit.to] : []),
    ...('added' in edit ? [edit.added.name] : []),
  ]);
}

/** Whether `later`, found after `earlier` was mended by `edits`, is a mistake of its own. */
export function isIndependent(later: Finding, earlier: Finding, edits: readonly NetEdit[] = []): boolean {
  const edited = nodesEdited(edits);
  const areLocal = isLocal(later) && isLocal(earlier);
  const touched = new Set([...(areLocal ? seatOf(earlier) : nodesOf(earlier)), ...edited]);
  return (areLocal ? seatOf(later) : nodesOf(later)).every((node) => !touched.has(node));
}

/** Equal for an error before and after an edit elsewhere. */
export function identityOf({ code, anchor }: Finding): string {
  return JSON.stringify([code, anchor.kind, transitionsIn([anchor]), placesIn([anchor])]);
}
