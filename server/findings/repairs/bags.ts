// Take what is given or give what is taken, and correct `by`.
import type { Anchor } from '../../../language/net/anchor.js';
import { bagOf, PLAIN, type Bag } from '../../../language/net/bag.js';
import { distinctBy } from '../../../language/net/collections.js';
import type { NetEdit } from '../../../language/net/edit.js';
import { graphOf, type PlaceNode } from '../../../language/net/graph.js';
import type { Net, Transition } from '../../../language/net/net.js';
import { printBags } from '../../../language/net/notation.js';
import { placesIn } from '../cause.js';
import { isUniform } from '../causes/mismatch.js';
import { carries, givingPorts, takingPorts, typesNotIn, type Port } from '../causes/ports.js';
import { alwaysWrongPerformer, rolesIn } from '../errors/resource-conflict.js';
import { sayBags, sayName, sayPlace, sayTransition, sayTransitions } from '../wording.js';
import { nameOf, repair, type Repair } from './repair.js';

/** The most arcs of one place that are tried one by one. */
const MOST_PORTS = 6;

export function* bagRepairs(net: Net, anchors: readonly Anchor[]): Generator<Repair> {
  const nodes = placesIn(anchors)
    .map((name) => graphOf(net).place(name))
    .filter((node) => !isUniform(node));
  for (const node of nodes) yield* copyRepairs(net, node);
  for (const node of nodes) yield* adjustments(net, node);
}

/** Copies a bag from one side of the place to the other. The smallest change comes first. */
function copyRepairs(net: Net, node: PlaceNode): Repair[] {
  const [giving, taking] = [givingPorts(node), takingPorts(node)];
  const towards = (ports: Port[], models: Port[]): Repair[] =>
    distinct(models).flatMap(({ bags }) => {
      const unmatched = ports.filter((port) => !port.bags.every((bag) => carries(models, bag)));
      const differing = ports.filter((port) => printBags(port.bags) !== printBags(bags));
      const groups =
        unmatched.length > 0
          ? [unmatched, ...(unmatched.length > 1 ? unmatched.slice(0, MOST_PORTS).map((port) => [port]) : [])]
          : [];
      if (unmatched.length === 0) groups.push(...differing.slice(0, MOST_PORTS).map((port) => [port]));
      return groups.map((group, index) => setBags(net, group, bags, unmatched.length > 0 && index === 0 ? 0 : 2));
    });
  return [...towards(taking, giving), ...towards(giving, taking)].sort((a, b) => a.cost - b.cost);
}

function distinct(ports: readonly Port[]): Port[] {
  return distinctBy(ports, ({ bags }) => printBags(bags)).slice(0, MOST_PORTS);
}

/** Changes one bag slightly, for sides that differ on purpose, as when two tokens are given and taken singly. */
function* adjustments(net: Net, node: PlaceNode): Generator<Repair> {
  const [giving, taking] = [givingPorts(node), takingPorts(node)];
  for (const [ports, others] of [
    [taking, giving],
    [giving, taking],
  ]) {
    const models = distinct(others).flatMap(({ bags }) => bags);
    const together = bagOf(others.flatMap(({ bags }) => bags[0]));
    for (const port of ports.slice(0, MOST_PORTS)) {
      for (const [index, bag] of port.bags.entries()) {
        const changed = [
          ...models.flatMap((model) => [model, ...bagsLike(bag, model)]),
          together,
          ...withOneMoreOrLess(bag),
        ];
        for (const other of changed.filter((candidate) => candidate.length > 0 && !carries([port], candidate))) {
          yield setBags(net, [port], port.bags.with(index, other), 0.2);
        }
      }
    }
  }
}

/** The bag with the types of the model, and with twice or half its numbers. */
function bagsLike(bag: Bag, model: Bag): Bag[] {
  const [foreign, lacking] = [typesNotIn(bag, model), typesNotIn(model, bag)];
  const retyped = bag.flatMap(({ token, count }) => {
    const other = foreign.includes(token) ? lacking[foreign.indexOf(token)] : token;
    return other === undefined ? [] : [{ token: other, count }];
  });
  const scaled = (factor: number): Bag =>
    bagOf(model.map(({ token, count }) => ({ token, count: Math.floor(count * factor) })));
  return [bagOf(retyped), scaled(2), scaled(0.5)];
}

function withOneMoreOrLess(bag: Bag): Bag[] {
  return bag.flatMap(({ token }) =>
    [-1, 1].map((count) => bagOf([...bag, { token, count }])).filter((b) => b.length === bag.length),
  );
}

function setBags(net: Net, ports: readonly Port[], wanted: readonly Bag[], extraCost: number): Repair {
  const [{ side, place }] = ports;
  const links = ports.flatMap(({ link }) => link ?? []);
  const edits = links.map((link): NetEdit => ({ kind: 'set-bags', ...nameOf({ ...link, side }), bags: wanted }));
  const performers =
    side === 'in' ? links.flatMap(({ transition }) => performerFor(net, transition, place.name, wanted)) : [];
  const [what, where] = [sayBags(wanted), sayPlace(place)];
  const action = side === 'in' ? `take ${what} from ${where}` : `give ${what} to ${where}`;
  const parts = links.length > 0 ? [`${sayTransitions(links.map(({ transition }) => transition))} ${action}`] : [];
  if (performers.length > 0) parts.push(`be performed by ${sayName(performers[0].by)}`);
  // The bag of a start, an end or a pool is the process's interface, so changing it costs more.
  const changesPlace = links.length < ports.length;
  if (changesPlace) {
    edits.push({ kind: 'set-place-bag', place: place.name, bag: wanted[0] });
    parts.push(`${where} hold ${sayBags(wanted.slice(0, 1))}`);
  }
  // A bag is more often forgotten than written by mistake.
  const isPlain = (bags: readonly Bag[]): boolean => bags.flat().every(({ token }) => token === PLAIN);
  const dropsBag = isPlain(wanted) && !ports.every(({ bags }) => isPlain(bags));
  const cost =
    edits.length +
    performers.length +
    extraCost +
    (dropsBag ? 0.5 : 0) +
    (changesPlace ? 1.5 : 0) +
    (side === 'out' ? 0.05 : 0);
  return repair(cost, `Let ${parts.join(' and ')}`, ...edits, ...performers);
}

type SetPerformer = Extract<NetEdit, { kind: 'set-performer' }>;

/** The change of `by` that goes with taking other bags from a place. */
function performerFor(net: Net, transition: Transition, place: string, bags: readonly Bag[]): SetPerformer[] {
  const edited = { ...transition, in: transition.in.map((arc) => (arc.place === place ? { ...arc, bags } : arc)) };
  const [by] = edited.in.flatMap((arc) => rolesIn(net, arc.bags[0]));
  return alwaysWrongPerformer(net, edited) ? [{ kind: 'set-performer', transition: transition.name, by }] : [];
}

/** Another role performs the step: first those to which the work is handed. */
export function performerRepairs(net: Net, transition: Transition): Repair[] {
  const handed = transition.in.flatMap(({ bags }) => bags.flatMap((bag) => rolesIn(net, bag)));
  const roles = handed.length > 0 ? handed : net.roles.slice(0, MOST_PORTS).map(({ name }) => name);
  const others = transition.by === undefined ? [] : [...new Set(roles)].filter((role) => role !== transition.by);
  return others.map((by) => {
    const title = `Let ${sayName(by)} perform ${sayTransition(transition)}`;
    return repair(handed.length > 0 ? 1 : 1.5, title, { kind: 'set-performer', transition: transition.name, by });
  });
}

/** The work is handed to the role that performs the step, on every arc of the place. */
export function* handoverRepairs(net: Net, transition: Transition): Generator<Repair> {
  const { by } = transition;
  for (const arc of transition.in) {
    const [role] = rolesIn(net, arc.bags[0]);
    if (by === undefined || role === undefined) continue;
    const bags = arc.bags.map((bag) => bagOf(bag.map((item) => (item.token === role ? { ...item, token: by } : item))));
    const node = graphOf(net).place(arc.place);
    const taking = takingPorts(node).filter(({ link }) => link?.transition === transition);
    const own = setBags(net, taking, bags, 0);
    if (carries(givingPorts(node), bags[0])) yield own;
    else {
      const given = setBags(net, givingPorts(node), bags, 0);
      const title = `Hand the work in ${sayPlace(node.place)} to ${sayName(by)}`;
      yield repair(own.cost + given.cost, title, ...given.edits, ...own.edits);
    }
  }
}
