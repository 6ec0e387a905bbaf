import { AstUtils } from 'langium';
import type * as ast from '../../../language/generated/ast.js';
import type { Source } from '../../../language/formats/source.js';
import { lookUp } from '../../../language/net/collections.js';
import { isSharedPool } from '../../../language/net/shared-pools.js';
import { Budget, DEFAULT_SEARCH_LIMITS } from '../../analysis/budget.js';
import { borrowersOf, type Borrowing } from '../../analysis/pools/borrowings.js';
import { sayList } from '../../findings/wording.js';
import type { WorkspaceLinks } from './links.js';
import { code } from './markdown.js';
import type { Occurrence } from './occurrences.js';

/** A hover is made on the thread that answers the editor. */
const SECONDS = 0.5;
const MOST_LISTED = 20;

/** Who borrows a shared pool, and while holding what, in all the files that name it. */
export function describeBorrowers(pool: ast.Place, occurrences: readonly Occurrence[], links: WorkspaceLinks): string {
  const documents = new Set(occurrences.flatMap(({ use }) => (use ? AstUtils.getDocument(use.node) : [])));
  const budget = new Budget({ ...DEFAULT_SEARCH_LIMITS, seconds: SECONDS });
  const lines = [...documents].flatMap((document) => {
    const source = links.sourceOf(document, links.limitsOf(document));
    const own = source.model.nets.filter(({ imported }) => !imported);
    const place = own.flatMap(({ places }) => places).find((it) => isSharedPool(it) && it.name === pool.name);
    const lineAt = (offset: number): number => document.textDocument.positionAt(offset).line + 1;
    return (place ? borrowersOf(place, source.model, budget) : []).flatMap(({ net, borrowings }) => {
      const by = `- **Borrowed by** ${code(net.name)}`;
      if (!borrowings) return `${by}, whose steps could not be followed`;
      return borrowings.map((it) => `${by} ${sayWhere(it, source, lineAt)}, ${sayHolding(it)}`);
    });
  });
  const distinct = [...new Set(lines)];
  const more = distinct.length - MOST_LISTED;
  return [...distinct.slice(0, MOST_LISTED), ...(more > 0 ? [`- and ${more} more`] : [])].join('\n');
}

function sayWhere({ site }: Borrowing, source: Source, lineAt: (offset: number) => number): string {
  const { process, transition, under } = site;
  const net = lookUp(new Map(source.model.nets.map((it) => [it.id, it])), process);
  if (under !== undefined) return `in a call of ${code(net.name)}`;
  if (!net.workflow) return `in ${code(transition)}`;
  return `on line ${lineAt(source.locate(process, { kind: 'transition', transition }).start)}`;
}

function sayHolding({ holding }: Borrowing): string {
  return holding.size > 0 ? `while holding ${sayList([...holding].map(({ name }) => code(name)))}` : 'holding nothing';
}
