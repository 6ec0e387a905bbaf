import type * as ast from '../../generated/ast.js';
import { howToRaise } from '../../net/limits.js';
import { quote, unquote } from '../../syntax/quoting.js';
import { importsIn, spanOf } from '../../tree.js';
import type { Problem } from '../source.js';
import type { ImportedDiagram } from './imported-diagram.js';

export interface WfnFile {
  readonly path: string;
  readonly root: ast.File;
  /** Of a BPMN, XPDL or PNML file. `root` then only declares its names. */
  readonly diagram?: ImportedDiagram;
}

/** The file that an import names, or why it cannot be read. */
export type Imported = WfnFile | { readonly failure: string };

/** The files that one imports, however indirectly. */
export class ImportGraph {
  /** The first is the file that is read. */
  readonly files: WfnFile[];
  private readonly targets = new Map<ast.Import, WfnFile>();
  private readonly failures = new Map<ast.Import, Pick<Problem, 'code' | 'message'>>();

  /** `open` gives the same syntax tree for every import of one file. */
  constructor(main: WfnFile, depthLimit: number, open: (node: ast.Import) => Imported | undefined) {
    this.files = [main];
    const depths = new Map([[main.root, 0]]);
    for (const { root } of this.files) {
      const depth = (depths.get(root) ?? 0) + 1;
      for (const node of importsIn(root).filter(({ path }) => path !== undefined)) {
        const target = open(node);
        const isKnown = target !== undefined && 'root' in target && depths.has(target.root);
        if (depth > depthLimit && !isKnown) {
          const message = `Imports are nested more than ${depthLimit} deep. ${howToRaise('importDepth', depthLimit)}`;
          this.failures.set(node, { code: 'limit-exceeded', message });
        } else if (!target || 'failure' in target) {
          const reason = (target?.failure ?? 'it is not loaded').replace(/\.$/, '');
          this.failures.set(node, { code: 'unknown-name', message: `Cannot import ${quote(node.path)}: ${reason}.` });
        } else {
          this.targets.set(node, target);
          if (!isKnown) depths.set(target.root, depth);
          if (!isKnown) this.files.push(target);
        }
      }
    }
  }

  target(node: ast.Import): WfnFile | undefined {
    return this.targets.get(node);
  }

  failure(node: ast.Import): Problem | undefined {
    const failure = this.failures.get(node);
    return failure && { ...failure, span: spanOf(node, 'path') };
  }

  /** The files that an import brings in, nearest first, leaving out the file that is read and what lies beyond it. */
  behind(node: ast.Import): WfnFile[] {
    const reached = new Map<ast.File, WfnFile>();
    const visit = (file: WfnFile | undefined): unknown =>
      file?.root !== this.files[0].root && file && reached.set(file.root, file);
    visit(this.target(node));
    for (const root of reached.keys()) for (const inner of importsIn(root)) visit(this.target(inner));
    return [...reached.values()];
  }
}

/** File systems differ in whether they compose accents, so a path is tried as written and in both normal forms. */
export function spellingsOf(node: ast.Import): string[] {
  const { start, end } = spanOf(node, 'path');
  const written = unquote(node.$cstNode?.root.fullText.slice(start, end) ?? '');
  return [...new Set([written, written.normalize('NFC'), written.normalize('NFD')])];
}
