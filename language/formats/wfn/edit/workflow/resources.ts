// Edits for a role or a pool that has too few, and for loans that are made in crossed order.
import type * as ast from '../../../../generated/ast.js';
import { printName } from '../../../../net/notation.js';
import { blocksAround } from '../../../../steps.js';
import { between, enclosing, fileOf, spanOf } from '../../../../tree.js';
import type { TextFix } from '../../../source.js';
import { insertion } from '../../layout.js';
import { unwrap } from '../pools/blocks.js';
import type { Site } from './site.js';

/** The new member has a name to replace. A role of another file is left alone. */
export function memberFixes(site: Site): TextFix[] {
  const name = enclosing(site.nodes[0], 'Transition')?.by?.$refText;
  const role = name === undefined ? undefined : site.scope.declarations.get(name);
  if (role?.$type !== 'Role' || role.members.length === 0 || fileOf(role) !== fileOf(site.process)) return [];
  const taken = site.net.roles.flatMap(({ members = [] }) => members);
  let number = role.members.length + 1;
  const nameOf = (): string => `${role.name[0].toLowerCase()}${role.name.slice(1)}${number}`;
  while (taken.includes(nameOf())) number++;
  const member = printName(nameOf());
  const edits = [insertion(spanOf(role.members[role.members.length - 1]).end, `, ${member}`)];
  return [{ title: `Add a member ${member} to ${printName(role.name)}`, edits }];
}

const usingOf = (loan: ast.Loan): ast.Using => loan.$container;
const countOf = (bag: ast.Bag | undefined): number => Number(bag?.items[0].count ?? 1);

function loansAround(loan: ast.Loan): ast.Loan[] {
  return blocksAround(loan).flatMap(({ $container: owner }) => (owner.$type === 'Using' ? owner.loans : []));
}

/** Raises a pool of one kind of token to what the waiting loan and those around it ask for. */
export function poolFixes(site: Site): TextFix[] {
  const loan = enclosing(site.nodes[0], 'Loan');
  const pool = loan && site.scope.nodes.get(loan.pool.$refText);
  if (!loan || pool?.$type !== 'Place' || (pool.bag?.items.length ?? 1) > 1) return [];
  if (fileOf(pool) !== fileOf(site.process)) return [];
  const loans = [loan, ...loansAround(loan)].filter((each) => each.pool.$refText === pool.name);
  const wanted = loans.reduce((sum, { bag }) => sum + countOf(bag), 0);
  if (wanted <= countOf(pool.bag)) return [];
  const item = pool.bag?.items[0];
  const edit = !item
    ? insertion(spanOf(pool, pool.label === undefined ? 'name' : 'label').end, `: ${wanted}`)
    : item.count === undefined
      ? insertion(spanOf(item).start, `${wanted} * `)
      : { ...spanOf(item, 'count'), text: `${wanted}` };
  return [{ title: `Raise the pool ${printName(pool.name)} to ${wanted}`, edits: [edit] }];
}

/** For a pool that is borrowed from twice over: the pools that the steps inside could use instead. */
export function otherPoolFixes({ nodes, scope }: Site): TextFix[] {
  const loan = enclosing(nodes[0], 'Loan');
  if (!loan || loan.bag) return [];
  const held = [...usingOf(loan).loans, ...loansAround(loan)]
    .filter((each) => each !== loan)
    .map(({ pool }) => pool.$refText);
  if (!held.includes(loan.pool.$refText)) return [];
  const pools = [...scope.nodes.values()].filter(({ $type, name }) => $type === 'Place' && !held.includes(name));
  return pools.map(({ name }) => ({
    title: `Borrow from ${printName(name)} instead of ${printName(loan.pool.$refText)} again`,
    edits: [{ ...spanOf(loan, 'pool'), text: printName(name) }],
    cost: 2,
  }));
}

/** Makes a loan that waits together with the one around it, so that its thread holds nothing while it waits. */
export function borrowAtOnceFixes(site: Site): TextFix[] {
  const { layout } = site;
  const waiting = new Set(site.nodes.flatMap((node) => enclosing(node, 'Loan') ?? []).map(usingOf));
  return [...waiting].flatMap((inner, index) => {
    const outer = loansAround(inner.loans[0]).at(-1);
    const poolsOf = ({ loans }: ast.Using): string[] => loans.map(({ pool }) => printName(pool.$refText));
    if (!outer || poolsOf(inner).some((pool) => poolsOf(usingOf(outer)).includes(pool))) return [];
    const loans = site.textOf(between(spanOf(inner.loans[0]), spanOf(inner.loans[inner.loans.length - 1])));

    const title = `Borrow from ${[...poolsOf(usingOf(outer)), ...poolsOf(inner)].join(' and ')} at once`;
    // Either branch may give way, and the work stays the same.
    return { title, edits: [insertion(spanOf(outer).end, `, ${loans}`), ...unwrap(layout, inner)], cost: index };
  });
}
