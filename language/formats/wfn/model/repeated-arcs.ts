import type { Reference } from 'langium';
import type * as ast from '../../../generated/ast.js';
import { printName } from '../../../net/notation.js';
import { quote } from '../../../syntax/quoting.js';
import { arcsIn, enclosing, placesIn, spanOfReference, transitionsIn } from '../../../tree.js';
import type { TextFix } from '../../source.js';

/** A place that one step names twice is often a slip for a place that lacks an arc on that side. */
export function otherPlacesFor(step: ast.Transition, side: 'in' | 'out', twins: readonly Reference[]): TextFix[] {
  const process = enclosing(step, 'Process');
  if (!process) return [];
  const named = new Set(transitionsIn(process).flatMap((each) => arcsIn(each, side).map((arc) => arc.place.$refText)));
  const withoutSuchArcs = side === 'in' ? 'end' : 'start';
  const lacking = placesIn(process).filter(
    ({ name, $container }) => !named.has(name) && $container.kind !== withoutSuchArcs,
  );
  return lacking.flatMap(({ name }) =>
    twins.map((reference, index) => ({
      title: `Change the ${index === 0 ? 'first' : 'second'} ${quote(reference.$refText)} to ${quote(name)}`,
      edits: [{ ...spanOfReference(reference), text: printName(name) }],
      ...(lacking.length > 1 && { isUncertain: true }),
    })),
  );
}
