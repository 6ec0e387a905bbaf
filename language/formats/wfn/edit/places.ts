import type * as ast from '../../../generated/ast.js';
import { ONE_TOKEN, sameBag } from '../../../net/bag.js';
import type { Place } from '../../../net/net.js';
import { spanOf, spanOfKeyword } from '../../../tree.js';
import type { TextEdit } from '../../source.js';
import { editBags } from './parts.js';
import { insertion, type Layout } from '../layout.js';
import { printPlace, printSync } from '../print.js';

export function editPlace(layout: Layout, node: ast.Place, old: Place, wanted: Place): TextEdit[] {
  const edits: TextEdit[] = [];
  const title = spanOf(node, node.label === undefined ? 'name' : 'label');
  if (old.bag !== wanted.bag) {
    edits.push(
      ...editBags(layout, node.bag ? [node.bag] : [], title.end, sameBag(wanted.bag, ONE_TOKEN) ? [] : [wanted.bag]),
    );
  }
  if (old.capacity !== wanted.capacity) {
    const { end } = node.bag ? spanOf(node.bag) : title;
    const text = String(wanted.capacity);
    edits.push(
      node.capacity === undefined ? insertion(end, ` capacity ${text}`) : { ...spanOf(node, 'capacity'), text },
    );
  }
  if (wanted.sync && old.sync !== wanted.sync) {
    const text = printSync(wanted.sync);
    edits.push(node.sync ? layout.replace(spanOf(node.sync), text) : insertion(spanOf(node).end, ` ${text}`));
  }
  return edits;
}

/** Declares places after all others: in the last list, if that is of their kind and stays. */
export function addPlaces(
  layout: Layout,
  process: ast.Process,
  places: readonly Place[],
  removed: ReadonlySet<string> = new Set(),
): TextEdit[] {
  const last = process.elements.findLast((element) => element.$type === 'Places');
  const kind = last?.places.some(({ name }) => !removed.has(name)) ? last.kind : undefined;
  const firstOther = places.findIndex((place) => place.kind !== kind);
  const listed = firstOther < 0 ? places : places.slice(0, firstOther);
  const edits = last ? listed.map((place) => insertion(spanOf(last).end, `, ${printPlace(place)}`)) : [];
  const lines = places.slice(listed.length).map((place) => `${place.kind} ${printPlace(place)}`);
  if (lines.length === 0) return edits;
  if (last) return [...edits, layout.insertAfter(spanOf(last), lines)];
  const first = process.elements.at(0);
  return [layout.insertFirst(spanOfKeyword(process, '{'), first && spanOf(first), lines)];
}
