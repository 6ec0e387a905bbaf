import { countIn } from '../../../../language/net/bag.js';
import type { Expr } from '../../../../language/net/expression.js';
import { graphOf } from '../../../../language/net/graph.js';
import type { Net, Role, Transition } from '../../../../language/net/net.js';
import type { Parts } from './parts.js';
import { alwaysFollows } from './precedence.js';

export interface Parsed {
  readonly transition: Transition;
  readonly parts: Parts;
}

type Roles = ReadonlyMap<string, Role>;

/** The transitions for which it matters who performs them, or who performed another. */
export function personalIn(
  net: Net,
  parsed: readonly Parsed[],
  byName: (name: string) => Parsed | undefined,
): Set<Parsed> {
  const roles = new Map(net.roles.map((role) => [role.name, role]));
  const personal = new Set<Parsed>();
  for (const each of parsed) {
    const { transition, parts } = each;
    const matters =
      parts.usesActors ||
      mayTakeWrongRole(transition, roles) ||
      (parts.actorGuards.length > 0 && !someoneAlwaysMay(net, each, roles));
    if (matters) personal.add(each);
  }
  for (const { parts } of personal) {
    for (const name of parts.remembers) {
      const remembered = byName(name);
      if (remembered) personal.add(remembered);
    }
  }
  return personal;
}

function mayTakeWrongRole({ by, in: arcs }: Transition, roles: Roles): boolean {
  if (by === undefined) return false;
  if (arcs.some(({ bags }) => bags.every((bag) => countIn(bag, by) > 0))) return false;
  return arcs.some(({ bags }) => bags.some((bag) => bag.some(({ token }) => token !== by && roles.has(token))));
}

/** Whether, whoever has done what, some member satisfies the guards about actors. */
function someoneAlwaysMay(net: Net, { transition, parts }: Parsed, roles: Roles): boolean {
  const role = transition.by === undefined ? undefined : roles.get(transition.by);
  const demands = parts.actorGuards.flatMap(demandOf);
  if (!role || demands.length < parts.actorGuards.length) return false;
  if (demands.every(({ same }) => !same)) return demands.length < (role.members?.length ?? Infinity);
  const [{ other }, further] = demands;
  if (further) return false;
  if (other.kind === 'symbol') return role.members?.includes(other.name) ?? false;
  const graph = graphOf(net);
  const earlier = other.kind === 'actor' && other.of !== undefined && graph.transitions.get(other.of);
  if (!earlier || earlier === transition || earlier.by !== transition.by) return false;
  return alwaysFollows(graph, transition, (giver) => giver === earlier);
}

/** `actor == other` or `actor != other`, either way round, where `other` is a member or an earlier actor. */
function demandOf(guard: Expr): { same: boolean; other: Expr }[] {
  if (guard.kind !== 'binary' || (guard.operator !== '==' && guard.operator !== '!=')) return [];
  const isOwn = (side: Expr): boolean => side.kind === 'actor' && side.of === undefined;
  const [own, other] = isOwn(guard.left) ? [guard.left, guard.right] : [guard.right, guard.left];
  const isPerson = other.kind === 'symbol' || (other.kind === 'actor' && !isOwn(other));
  return isOwn(own) && isPerson ? [{ same: guard.operator === '==', other }] : [];
}
