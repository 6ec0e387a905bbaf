// One mistake planted in the text of a sound process, and what the product makes of it.
import type { Span } from '../../../language/formats/source.js';
import { writeWfn } from '../../../language/formats/wfn/write.js';
import { isWarning, verdictOf } from '../../../language/net/codes.js';
import type { TransitionEdit } from '../../../language/net/edit.js';
import type { CheckedFile } from '../../../server/check/checked-file.js';
import { checked } from '../../support/check.js';
import { FEATURES, soundNet } from '../../support/generate.js';
import { MISTAKES, mutate } from '../../support/mutate.js';
import { Random } from '../../support/random.js';

export interface Planted {
  kind: (typeof MISTAKES)[number];
  edit: TransitionEdit;
  file: CheckedFile;
}

/** Nothing where the process has no part that the mistake fits. */
export async function plant(
  seed: number,
  kind: Planted['kind'],
  largest = 200,
  share = 0.7,
): Promise<Planted | undefined> {
  const random = new Random(seed);
  const features = FEATURES.filter(() => random.chance(share));
  const mutant = mutate(soundNet(seed, random.between(5, largest), features), random, kind);
  return mutant?.edit && { kind, edit: mutant.edit, file: await checked(writeWfn({ nets: [mutant.net] })) };
}

export const errorsIn = (file: CheckedFile) => file.findings.filter(({ code }) => !isWarning(code));
export const verdictIn = (file: CheckedFile) => verdictOf(file.findings);

/** A removed arc has no line, so for it any line of its transition counts. */
export function pointsAtMistake({ edit, file }: Planted): boolean {
  const { source, input } = file;
  const [net] = source.model.nets;
  const lineOf = (offset: number) => input.text.slice(0, offset).split('\n').length;
  const lineAt = (anchor) => lineOf(source.locate(net.id, anchor).start);
  const { transition } = edit;
  const changed = net.transitions.find(({ name }) => name === transition)!;
  const arcLine = (arc, place) => lineAt({ kind: 'arc', transition, arc, place });
  let lines = [lineAt({ kind: 'transition', transition })];
  if (edit.kind === 'remove-arc') {
    for (const arc of ['in', 'out', 'unless']) lines.push(...changed[arc].map(({ place }) => arcLine(arc, place)));
  } else if ('arc' in edit) lines = [arcLine(edit.arc, 'to' in edit ? edit.to : edit.place)];
  const covers = ({ start, end }: Span) => lines.some((line) => lineOf(start) <= line && line <= lineOf(end));
  return errorsIn(file).some(({ span, related = [] }) => covers(span) || related.some((note) => covers(note.span)));
}
