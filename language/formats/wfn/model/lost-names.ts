import type * as ast from '../../../generated/ast.js';
import { syntaxOf } from '../../../syntax/parser.js';
import type { LostName } from '../../../syntax/recognizer.js';
import { fileOf, spanOf } from '../../../tree.js';
import { firstAfter } from '../../source.js';

const NODE_SLOTS = ['Place.name', 'Marked.name', 'Transition.name', 'Work.name', 'Handler.name'];

/**
 * Whether a syntax error or a missing import may hide the declaration of a name, in which case its uses are
 * not reported. `isNode` is for places and transitions.
 */
export function mayBeLost(
  name: string,
  isNode: boolean,
  process: ast.Process | ast.Rules | ast.Places,
  imports: readonly (ast.File | undefined)[],
): boolean {
  const fits = (lost: LostName): boolean =>
    'name' in lost ? lost.name === name : lost.slot !== 'End.name' && NODE_SLOTS.includes(lost.slot) === isNode;
  const isSeenIn = (file: ast.File): boolean =>
    syntaxOf(file).lostNames.some((lost) => {
      if (!fits(lost)) return false;
      const owner = processAt(file, lost.offset);
      return owner ? owner === process : !isNode || !('slot' in lost) || lost.slot === 'Marked.name';
    });
  return isSeenIn(fileOf(process)) || imports.some((file) => !file || isSeenIn(file));
}

/** A process that lost its own name counts as none. */
export function processAt(file: ast.File, offset: number): ast.Process | undefined {
  const element = file.elements.at(firstAfter(file.elements, offset, spanOf));
  return element?.$type === 'Process' && element.name !== undefined && spanOf(element).start <= offset
    ? element
    : undefined;
}
