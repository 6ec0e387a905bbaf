import type * as ast from '../../../generated/ast.js';
import { quote } from '../../../syntax/quoting.js';
import { declarationsIn, fileOf, kindOf, processesIn, spanOf, type Declared } from '../../../tree.js';
import type { Problem, TextFix } from '../../source.js';
import { Layout } from '../layout.js';

/**
 * Warns of what nothing uses. An error may hide a use, so it silences these. A file without a process is there to be
 * imported, and its users are unknown.
 */
export function unusedDeclarations(
  file: ast.File,
  ids: ReadonlyMap<ast.Process, string>,
  errors: readonly Problem[],
  isUsed: (node: Declared) => boolean,
): Problem[] {
  const processes = processesIn(file);
  const broken = new Set(errors.map(({ process }) => process));
  const owners = broken.has(undefined) ? [] : processes.filter((process) => !broken.has(ids.get(process)));
  const declarations = [...(processes.length > 0 && errors.length === 0 ? [file] : []), ...owners].flatMap(
    declarationsIn,
  );
  return declarations
    .filter((node) => !isUsed(node))
    .map((node) => ({
      code: 'unused-declaration',
      message: `The ${kindOf(node)} ${quote(node.name)} is never used.`,
      span: spanOf(node, 'name'),
      ...(node.$container.$type === 'Process' && { process: ids.get(node.$container) }),
      candidates: () => [removal(node)],
    }));
}

function removal(node: ast.Declaration): TextFix {
  const edits = [new Layout(fileOf(node)).removeDocumented(spanOf(node))];
  return { title: `Remove the ${kindOf(node)} ${quote(node.name)}`, edits };
}
