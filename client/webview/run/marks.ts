import { nodeMarks, nodeOf, targetOf, type Mark } from '../../../server/picture/marks.js';
import type { Moment } from '../worker/moment.js';

/** What has just fired, what can fire, and at the end of a run what waits. */
export function momentMarks({ last, passages, choices, waits }: Moment, atEnd: boolean): Mark[] {
  return [
    ...nodeMarks('fired', last ? [last.transition] : []),
    ...passages.map(({ edge }): Mark => ({ on: 'edge', id: edge, kind: 'fired' })),
    ...choices.flatMap(({ step, fault }) =>
      nodeMarks(fault ? 'error' : 'enabled', [step.transition], fault ?? 'It can fire.'),
    ),
    ...(atEnd ? waits : []).flatMap(({ text, anchor }): Mark[] => {
      const [target, node] = [targetOf(anchor), nodeOf(anchor)];
      return target && node !== undefined
        ? [{ ...target, kind: 'waiting', note: text }, ...nodeMarks('waiting', [node], text)]
        : [];
    }),
  ];
}
