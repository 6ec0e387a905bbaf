import type * as ast from '../../generated/ast.js';
import { syntaxOf } from '../../syntax/parser.js';
import { declarationsIn, fileOf, processesIn, spanOf } from '../../tree.js';

/**
 * Tells whether a syntax error or a missing import may have swallowed the declaration of a name, in which case its
 * uses are no further mistakes. `isLocal` is for places and transitions.
 */
export function lostNames(
  process: ast.Process,
  imports: readonly (ast.File | undefined)[],
): (name: string, isLocal: boolean) => boolean {
  let isLost: ReturnType<typeof lostNames> | undefined;
  return (name, isLocal) => (isLost ??= findLost(process, imports))(name, isLocal);
}

function findLost(process: ast.Process, imports: readonly (ast.File | undefined)[]): ReturnType<typeof lostNames> {
  const file = fileOf(process);
  const own = doubtsIn(file, (offset) => contains(process, offset));
  const outer = [file, ...imports].map((root) => root && outerDoubtsIn(root));
  const lacksName = (owner: ast.File | ast.Process): boolean =>
    declarationsIn(owner).some(({ name }) => name === undefined);
  const lacksDeclaration = [process, file, ...imports].some((owner) => !owner || lacksName(owner));
  const lacksPlace = process.elements.some((element) => element.$type === 'Places' && element.places.length === 0);
  return (name, isLocal) =>
    own.has(name) || (isLocal ? lacksPlace : lacksDeclaration || outer.some((names) => names?.has(name)));
}

function outerDoubtsIn(file: ast.File): Set<string> {
  return doubtsIn(file, (offset) => !processesIn(file).some((it) => it.name !== undefined && contains(it, offset)));
}

function doubtsIn(file: ast.File, isHere: (offset: number) => boolean): Set<string> {
  const verdicts = new Map<number, boolean>();
  const names = new Set<string>();
  for (const { name, offset } of syntaxOf(file).doubts) {
    if (!verdicts.has(offset)) verdicts.set(offset, isHere(offset));
    if (verdicts.get(offset)) names.add(name);
  }
  return names;
}

function contains(process: ast.Process, offset: number): boolean {
  const { start, end } = spanOf(process);
  return start <= offset && offset < end;
}
