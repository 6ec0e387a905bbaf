import type * as ast from '../../generated/ast.js';
import { spanOf, spanOfKeyword } from '../../tree.js';
import type { TextEdit } from '../source.js';
import { insertion, type Layout } from './layout.js';

/** Declares a place after all others: in the last list, if that is of its kind. */
export function addPlace(layout: Layout, process: ast.Process, kind: ast.Places['kind'], written: string): TextEdit {
  const last = process.elements.findLast((element) => element.$type === 'Places');
  if (last?.kind === kind) return insertion(spanOf(last).end, `, ${written}`);
  const line = `${kind} ${written}`;
  if (last) return layout.insertAfter(spanOf(last), [line]);
  const [first] = process.elements;
  return first ? layout.insertBefore(spanOf(first), [line]) : insertion(spanOfKeyword(process, '{').end, ` ${line} `);
}
