import type * as ast from '../../../generated/ast.js';
import { syntaxOf } from '../../../syntax/parser.js';
import type { Doubt } from '../../../syntax/recognizer.js';
import { fileOf, firstAfter, spanOf } from '../../../tree.js';

const NODE_SLOTS = ['Place.name', 'Marked.name', 'Transition.name'];

/**
 * Whether a syntax error or a missing import may have swallowed the declaration of a name, in which case its uses are
 * no further mistakes. `isNode` is for places and transitions.
 */
export function mayBeLost(
  name: string,
  isNode: boolean,
  process: ast.Process,
  imports: readonly (ast.File | undefined)[],
): boolean {
  const fits = (doubt: Doubt): boolean =>
    'name' in doubt ? doubt.name === name : NODE_SLOTS.includes(doubt.slot) === isNode;
  const isSeenIn = (file: ast.File): boolean =>
    syntaxOf(file).doubts.some((doubt) => {
      if (!fits(doubt)) return false;
      const owner = processAt(file, doubt.offset);
      return owner ? owner === process : !isNode;
    });
  return isSeenIn(fileOf(process)) || (!isNode && imports.some((file) => !file || isSeenIn(file)));
}

/** A process that lost its own name counts as none. */
export function processAt(file: ast.File, offset: number): ast.Process | undefined {
  const element = file.elements.at(firstAfter(file.elements, offset, spanOf));
  return element?.$type === 'Process' && element.name !== undefined && spanOf(element).start <= offset
    ? element
    : undefined;
}
