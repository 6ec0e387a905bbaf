import { CODES } from '../../language/net/codes.js';
import { graphOf } from '../../language/net/graph.js';
import type { Net } from '../../language/net/net.js';
import { escapeInvisible } from '../../language/net/notation.js';
import { anchorsOf, atTransition, MOST_RELATED, transitionsIn } from './cause.js';
import type { Finding } from './finding.js';
import { sayCount, sentence } from './wording.js';

/** Adds a caveat to an error that involves a step which the import only approximated. */
export function withApproximations(net: Net, finding: Finding): Finding {
  const isDead = CODES[finding.code].symptom === 'dead';
  // A dead step without related notes is unconnected in the file itself, so the import is not the reason.
  if (isDead && !finding.related?.length) return finding;
  // The order of the flows decides this, whatever the values are.
  if (finding.code === 'shadowed-flow') return finding;
  if (!net.transitions.some(({ approximation }) => approximation)) return finding;
  const names = [
    ...transitionsIn(anchorsOf(finding)),
    ...(finding.run?.steps.map((step) => step.transition).reverse() ?? []),
  ];
  const steps = names
    .flatMap((name) => graphOf(net).transitions.get(name) ?? [])
    .filter(({ omitsRepeats }) => isDead || !omitsRepeats);
  const notes = new Map(
    steps.flatMap((step) => (step.approximation ? [[escapeInvisible(step.approximation), step] as const] : [])),
  );
  const [first] = notes.keys();
  if (first === undefined) return finding;
  const more = notes.size > 1 ? ` (and ${sayCount(notes.size - 1, 'more approximation')})` : '';
  const related = [...notes]
    .slice(0, MOST_RELATED)
    .map(([note, step]) => ({ message: sentence(note), anchor: atTransition(step) }));
  return {
    ...finding,
    message: `${finding.message} This may be due to the import: ${first}${more}.`,
    related: [...(finding.related ?? []), ...related],
  };
}
