import type * as ast from '../../generated/ast.js';
import { wfnServices } from '../../services.js';
import { importsIn } from '../../tree.js';
import type { Input, Reader } from '../source.js';
import { spellingsOf, type Imported, type WfnFile } from './imports.js';
import { sourceOf } from './source.js';

export const readWfn: Reader = async (input) => {
  const main = parseFile(input.path, input.text);
  const imported = await loadImports(main, input);
  return sourceOf(main, { open: (node) => imported.get(node) }, input.limits);
};

export function parseFile(path: string, text: string): WfnFile {
  return { path, root: wfnServices().parser.LangiumParser.parse<ast.File>(text).value };
}

/** Reads each file once, and none beyond the limit on depth. */
async function loadImports(main: WfnFile, { files, limits }: Input): Promise<Map<ast.Import, Imported>> {
  const imported = new Map<ast.Import, Imported>();
  if (importsIn(main.root).length === 0) return imported;
  // The path as given may be spelt otherwise than an import that leads back to it resolves.
  const ownPath = files.resolve(main.path, main.path.replace(/^.*[\\/]/, ''));
  const byPath = new Map<string, Imported>([main.path, ownPath].map((path) => [path, main]));
  const queue = [{ file: main, depth: 0 }];

  const open = async (path: string, depth: number): Promise<Imported | undefined> => {
    if (byPath.has(path) || depth > limits.importDepth) return byPath.get(path);
    const opened = await files.read(path).then(
      (text) => parseFile(path, text),
      (error: unknown) => ({ failure: error instanceof Error ? error.message : String(error) }),
    );
    byPath.set(path, opened);
    if ('root' in opened) queue.push({ file: opened, depth });
    return opened;
  };

  for (const { file, depth } of queue) {
    for (const node of importsIn(file.root).filter(({ path }) => path !== undefined)) {
      for (const spelling of spellingsOf(node)) {
        const opened = await open(files.resolve(file.path, spelling), depth + 1);
        if (opened && ('root' in opened || !imported.has(node))) imported.set(node, opened);
        if (opened && 'root' in opened) break;
      }
    }
  }
  return imported;
}
