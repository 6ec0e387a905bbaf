import { messageOf } from '../../error-message.js';
import type * as ast from '../../generated/ast.js';
import { wfnServices } from '../../services.js';
import { importsIn } from '../../tree.js';
import type { Input, Source } from '../source.js';
import { fileOfDiagram } from './imported-diagram.js';
import { spellingsOf, type Imported, type WfnFile } from './imports.js';
import { sourceOf } from './source.js';

/** Reads an imported file of another format. Nothing if it is of none. */
type ReadDiagram = (input: Input) => Promise<Source | undefined>;

export async function readWfn(input: Input, readDiagram?: ReadDiagram): Promise<Source> {
  const main = parseFile(input.path, input.text);
  const imported = await loadImports(main, input, readDiagram);
  return sourceOf(main, { open: (node) => imported.get(node) }, input.limits);
}

export function parseFile(path: string, text: string): WfnFile {
  return { path, root: wfnServices().parser.LangiumParser.parse<ast.File>(text).value };
}

/** Reads each file once, and none beyond the limit on depth. */
async function loadImports(main: WfnFile, input: Input, readDiagram?: ReadDiagram): Promise<Map<ast.Import, Imported>> {
  const { files, limits } = input;
  const imported = new Map<ast.Import, Imported>();
  if (importsIn(main.root).length === 0) return imported;
  // The path as given may be spelt otherwise than an import that leads back to it resolves.
  const ownPath = files.resolve(main.path, main.path.replace(/^.*[\\/]/, ''));
  const byPath = new Map<string, Imported>([main.path, ownPath].map((path) => [path, main]));
  const queue = [{ file: main, depth: 0 }];

  const open = async (path: string, depth: number): Promise<Imported | undefined> => {
    if (byPath.has(path) || depth > limits.importDepth) return byPath.get(path);
    const opened = await files.read(path).then(
      async (text) => {
        const other = inputFor(path, text, input);
        const diagram = await readDiagram?.(other);
        return diagram ? fileOfDiagram(other, diagram) : parseFile(path, text);
      },
      (error: unknown) => ({ failure: messageOf(error) }),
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

/** An imported diagram looks for what it calls from where it lies itself. */
function inputFor(path: string, text: string, importer: Input): Input {
  const { project: around } = importer;
  const project: Input['project'] = around && {
    find: (kind, id, from = path) => around.find(kind, id, from),
    callersOf: (id, from = path) => around.callersOf(id, from),
  };
  return { ...importer, path, text, project };
}
