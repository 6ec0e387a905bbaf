import type { Anchor } from '../../../language/net/anchor.js';
import type { Finding } from '../../../server/findings/finding.js';
import { nodeMarks, nodeOf, targetOf, type Mark } from '../../../server/picture/marks.js';
import type { Moment } from '../worker/moment.js';
import type { Wait } from '../worker/waits.js';

/** While anything can fire, waiting is no fault. It is shown then only where the finding says that it is one. */
export function waitsThatMatter({ choices, waits }: Moment, finding?: Finding): readonly Wait[] {
  if (choices.length === 0) return waits;
  if (!finding) return [];
  const alike = (key: (anchor: Anchor) => string | undefined): Wait[] =>
    waits.filter(({ anchor }) => key(anchor) === key(finding.anchor));
  return [alike((anchor) => targetOf(anchor)?.id), alike(nodeOf)].find((found) => found.length > 0) ?? waits;
}

/** What has just fired, what can fire, and what waits. */
export function momentMarks({ last, passages, choices }: Moment, waits: readonly Wait[]): Mark[] {
  return [
    ...nodeMarks('fired', last ? [last.transition] : []),
    ...passages.map(({ edge }): Mark => ({ on: 'edge', id: edge, kind: 'fired' })),
    ...choices.flatMap(({ step, fault }) =>
      nodeMarks(fault ? 'error' : 'enabled', [step.transition], fault ?? 'It can fire.'),
    ),
    ...waits.flatMap(({ text, anchor }): Mark[] => {
      const [target, node] = [targetOf(anchor), nodeOf(anchor)];
      return target && node !== undefined
        ? [{ ...target, kind: 'waiting', note: text }, ...nodeMarks('waiting', [node], text)]
        : [];
    }),
  ];
}
