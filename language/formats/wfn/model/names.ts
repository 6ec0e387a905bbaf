import type * as ast from '../../../generated/ast.js';
import type { ProcessScope } from '../../../scope.js';
import { quote } from '../../../syntax/quoting.js';
import { fileOf, kindOf, spanOfReference, withArticle, type Declared } from '../../../tree.js';
import type { ReferenceUse } from '../../../uses.js';
import type { FileReport } from './report.js';
import { Suggestions, type UnknownName } from './suggestions.js';

/** What a reference may name. */
export interface Wanted<T extends Declared> {
  readonly noun: string;
  fits(node: Declared): node is T;
}

const wanted = <T extends Declared>(noun: string, ...types: T['$type'][]): Wanted<T> => ({
  noun,
  fits: (node): node is T => types.includes(node.$type),
});

export const PLACE = wanted<ast.Place>('place', 'Place');
export const POOL = wanted<ast.Place>('pool', 'Place');
export const TASK = wanted<ast.Transition>('task', 'Transition');
export const ROLE = wanted<ast.Role>('role', 'Role');
export const DATUM = wanted<ast.Datum>('datum', 'Datum');
export const PROCESS = wanted<ast.Process>('process', 'Process');
export const TOKEN = wanted<ast.Declaration>('role, resource or datum', 'Role', 'Resource', 'Datum');
export const MEMBER = wanted<ast.Member>('member', 'Member');
export const LITERAL = wanted<ast.EnumLiteral>('literal of this enum', 'EnumLiteral');
export const VALUE = wanted<ast.Valued>('datum', 'Datum', 'EnumLiteral', 'Member');

/** What resolving the names of one process needs from the rest of the file and its imports. */
export interface NameContext {
  readonly used: Set<Declared>;
  isBroken(node: Declared): boolean;
  /** Whether an error elsewhere may be why the name is not declared. */
  mayBeLost(name: string, isNode: boolean): boolean;
  pathOf(file: ast.File): string;
}

/** A hint compares a name with all others, which a file of unknown names would make slow. */
const MOST_WITH_HINTS = 50;

/** Checks the references of one process. A name that is unknown is reported once, however often it is used. */
export class Names {
  /** What references have resolved to, places excepted. The caller empties it before each element. */
  named: Declared[] = [];
  private readonly unknown = new Map<string, UnknownName>();
  private readonly ambiguous = new Set<Declared>();

  constructor(
    readonly scope: ProcessScope,
    private readonly report: FileReport,
    private readonly context: NameContext,
  ) {}

  /** `found` if it is what is wanted and has no error. `among` are the candidates for a misspelt name. */
  check<T extends Declared>(
    found: Declared | undefined,
    wanted: Wanted<T>,
    use: ReferenceUse,
    among?: readonly Declared[],
  ): T | undefined {
    if (!found) return this.missing(wanted, use, among);
    if (this.scope.duplicates.has(found)) return this.clash(found, use);
    if (wanted === (POOL as Wanted<Declared>)) this.context.used.add(found);
    if (found.$type !== 'Place') {
      const owner = found.$type === 'Member' ? found.$container : found;
      const declaration = found.$type === 'EnumLiteral' ? found.$container.$container : owner;
      this.context.used.add(declaration);
      this.named.push(declaration);
      if (this.context.isBroken(declaration)) return this.report.fail();
    }
    if (wanted.fits(found)) return found;
    const message = `${quote(found.name)} is ${withArticle(kindOf(found))}, but a ${wanted.noun} is needed here.`;
    return this.report.error('type-error', message, spanOfReference(use.reference));
  }

  reportUnknown(): void {
    const all = [...this.unknown.values()];
    const suggestions = new Suggestions(all, () => this.visible());
    all.forEach((unknown, index) => {
      const { wanted, uses } = unknown;
      const [span, ...others] = uses.map(({ reference }) => spanOfReference(reference));
      const hint = index < MOST_WITH_HINTS ? suggestions.hintFor(unknown) : '';
      const message = `There is no ${wanted.noun} named ${quote(uses[0].reference.$refText)}.${hint}`;
      this.report.error('unknown-name', message, span, {
        ...(others.length > 0 && { related: others.map((span) => ({ message: 'It is also used here.', span })) }),
        candidates: () => suggestions.fixesFor(unknown),
      });
    });
  }

  private visible(): Declared[] {
    const { nodes, declarations, processes } = this.scope;
    return [...nodes.values(), ...declarations.values(), ...this.scope.symbols().values(), ...processes.values()];
  }

  private missing(wanted: Wanted<Declared>, use: ReferenceUse, among?: readonly Declared[]): undefined {
    const name = use.reference.$refText;
    const isNode = wanted === PLACE || wanted === POOL || wanted === TASK;
    if (this.context.mayBeLost(name, isNode)) return this.report.fail();
    const key = `${isNode ? 'node' : wanted === PROCESS ? 'process' : 'declaration'} ${name}`;
    const entry = this.unknown.get(key) ?? { wanted, uses: [], among };
    entry.uses.push(use);
    this.unknown.set(key, entry);
    return this.report.fail();
  }

  /** A clash with a name of this file is reported at the declaration. One between imports matters only in use. */
  private clash(first: Declared, use: ReferenceUse): undefined {
    const files = [first, ...(this.scope.duplicates.get(first) ?? [])].map(fileOf);
    const paths = [...new Set(files)].map((file) => quote(this.context.pathOf(file)));
    if (files.includes(fileOf(use.node)) || paths.length < 2 || this.ambiguous.has(first)) return this.report.fail();
    this.ambiguous.add(first);
    const message = `${quote(first.name)} is declared both in ${paths[0]} and in ${paths[1]}.`;
    return this.report.error('duplicate-name', message, spanOfReference(use.reference));
  }
}
