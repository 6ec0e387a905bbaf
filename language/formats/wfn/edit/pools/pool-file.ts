import { AstUtils } from 'langium';
import type * as ast from '../../../../generated/ast.js';
import type { Model } from '../../../../net/net.js';
import { freeName } from '../../../../net/unique-names.js';
import type { FileScope } from '../../../../scope.js';
import { isDeclared } from '../../../../tree.js';
import { Layout } from '../../layout.js';

/** When the pool that a case waits for is to be taken: before the one that it holds, or together with it. */
export type Timing = 'before' | 'with';

/** A file whose processes share pools. A fix may edit several of them. */
export class PoolFile {
  readonly layout: Layout;

  constructor(
    readonly root: ast.File,
    readonly scope: FileScope,
    readonly model: Model,
    private readonly processes: ReadonlyMap<string, ast.Process>,
  ) {
    this.layout = new Layout(root);
  }

  /** Nothing for a process of another file. */
  process(id: string): ast.Process | undefined {
    const process = this.processes.get(id);
    return process?.$container === this.root ? process : undefined;
  }

  /** A name that nothing in the file has, nor anything that it imports. */
  freshName(stem: string): string {
    const { declarations, pools, processes } = this.scope;
    const own = AstUtils.streamAllContents(this.root).flatMap((node) => (isDeclared(node) ? [node.name] : []));
    const taken = new Set([...own, ...declarations.keys(), ...pools.keys(), ...processes.keys()]);
    return freeName(stem, (name) => taken.has(name));
  }
}
