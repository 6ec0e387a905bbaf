import { bagOf, covers, minus, sameBag, sizeOf, type Bag } from '../../../language/net/bag.js';
import { graphOf, type Link, type PlaceNode } from '../../../language/net/graph.js';
import type { Net } from '../../../language/net/net.js';
import { minBy, MOST_RELATED } from '../cause.js';
import type { Related } from '../finding.js';
import { carries, givingPorts, notePort, takingPorts, typesNotIn, typesIn, type Port } from './ports.js';
import type { Delivery, Firing, History } from '../runs/history.js';
import { sayBag, sayList, sayPlace, sayTransition } from '../wording.js';

/** A place where what is given is not what is taken. */
export interface Mismatch {
  readonly node: PlaceNode;
  readonly givers: readonly Port[];
  readonly given: Bag;
  readonly taker: Port;
  readonly needed: Bag;
  /** What a run leaves in the place after the taker has had its part. */
  readonly left?: Bag;
  /** A run gets stuck on it; or it is only known that one would if the giver ran, or that the taker never runs. */
  readonly effect: 'stuck' | 'would' | 'never';
  readonly witnesses: readonly (Firing | undefined)[];
}

/** How far apart two bags are. A wrong type counts for more than a wrong number. */
function distance(a: Bag, b: Bag): number {
  const types = typesNotIn(a, b).length + typesNotIn(b, a).length;
  return types + Math.min(0.9, (sizeOf(minus(a, b)) + sizeOf(minus(b, a))) / 10);
}

function closest(ports: readonly Port[], bag: Bag): { port: Port; bag: Bag } | undefined {
  const options = ports.flatMap((port) => port.bags.map((option) => ({ port, bag: option })));
  return minBy(options, (option) => distance(option.bag, bag));
}

/** What a run delivered to one place, against the taker that it suits best. */
export function mismatchOf(history: History, deliveries: readonly Delivery[], takers?: Port[]): Mismatch | undefined {
  const node = history.graph.place(deliveries[0].place);
  const given = bagOf(deliveries.flatMap(({ bag }) => bag));
  const nearest = closest(takers ?? takingPorts(node), given);
  if (!nearest || sameBag(nearest.bag, given)) return undefined;
  const fired = new Set(deliveries.map(({ giver }) => giver?.transition));
  const givers = givingPorts(node).filter(({ link }) => fired.has(link?.transition));
  const witnesses = deliveries.flatMap((delivery) => [delivery.giver, ...delivery.takers]);
  const rest = bagOf(deliveries.flatMap(({ left }) => left));
  const left = rest.length > 0 && !sameBag(rest, given) ? rest : undefined;
  return { node, givers, given, taker: nearest.port, needed: nearest.bag, left, effect: 'stuck', witnesses };
}

function alwaysHasOtherType(types: ReadonlySet<string>, { bags }: Port): boolean {
  return bags.every((bag) => bag.some(({ token }) => !types.has(token)));
}

/** The ports that ask, in each of their bags, for a type that the place never gets. */
function unservedPorts(node: PlaceNode): Port[] {
  const types = typesIn(givingPorts(node));
  return takingPorts(node).filter((port) => alwaysHasOtherType(types, port));
}

/** The ports that give, in each of their bags, a type that nothing takes from the place. */
function unwantedPorts(node: PlaceNode): Port[] {
  const types = typesIn(takingPorts(node));
  return node.clearers.length > 0 ? [] : givingPorts(node).filter((port) => alwaysHasOtherType(types, port));
}

/**
 * A mismatch that the arcs alone prove to be a fault. A taker that is never served is dead; a giver of what is never
 * taken is either dead or leaves it behind.
 */
export function provenMismatch(net: Net, place: string): Mismatch | undefined {
  const node = graphOf(net).place(place);
  if (isUniform(node)) return undefined;
  const mustRun = ({ link }: Port): boolean => !link?.transition.optional;
  const taker = unservedPorts(node).find((port) => port.link && mustRun(port));
  if (taker?.link) return closestGiver(net, taker.link);
  const giver = unwantedPorts(node).find((port) => mustRun(port) && !port.link?.arc.when);
  return giver && closestTaker(net, giver);
}

/** The taker that comes nearest to what a giver gives, unless one takes just that. */
export function closestTaker(net: Net, giver: Port): Mismatch | undefined {
  const node = graphOf(net).place(giver.place.name);
  const [given] = giver.bags;
  const sink = closest(takingPorts(node), given);
  if (!sink || sameBag(sink.bag, given)) return undefined;
  return { node, givers: [giver], given, taker: sink.port, needed: sink.bag, effect: 'would', witnesses: [] };
}

/** Whether one and the same bag passes through the place on every arc, as it does in most places. */
export function isUniform({ place, givers, takers }: PlaceNode): boolean {
  const usual = place.kind === 'place' ? givers[0]?.arc.bags[0] : place.bag;
  const fits = ({ arc }: PlaceNode['givers'][number]): boolean => arc.bags.every((bag) => sameBag(bag, usual));
  return usual !== undefined && givers.every(fits) && takers.every(fits);
}

/** `Copy delivers 2 * copy to `copies``, with `only` before the bag if it falls short. */
export function sayDelivery({ node: { place }, givers, given }: Mismatch, only = false): string {
  const bag = `${only ? 'only ' : ''}${sayBag(given)}${carries(givers, given) ? '' : ' in all'}`;
  const names = givers.flatMap(({ link }) => (link ? [sayTransition(link.transition)] : []));
  if (names.length === 0) {
    return place.kind === 'pool'
      ? `the pool ${sayPlace(place)} holds ${bag}`
      : `a case starts with ${bag} in ${sayPlace(place)}`;
  }
  return `${sayList(names)} ${names.length > 1 ? 'deliver' : 'delivers'} ${bag} to ${sayPlace(place)}`;
}

/** `File needs copy`, or what an end or pool must hold. */
export function sayNeed({ taker: { link, place } }: Mismatch, what: string, verb = 'needs'): string {
  if (link) return `${sayTransition(link.transition)} ${verb} ${what}`;
  return `a case must end with ${what} in ${sayPlace(place)}`;
}

export function sayEffect({ taker: { link }, effect }: Mismatch): string {
  const who = effect === 'would' ? 'a case that goes this way' : 'the case';
  if (!link) return `${who} cannot finish properly`;
  return effect === 'never' ? `${sayTransition(link.transition)} can never run` : `${who} stops there`;
}

/** Where the error is anchored: the taking arc, or the giving arc if the taker is the bag of an end or a pool. */
export function primaryPort({ taker, givers }: Mismatch): Port {
  return taker.link ? taker : (givers.findLast(({ link }) => link) ?? taker);
}

/** The other ports of the place: the givers involved, then the takers, then the remaining givers. */
export function notePorts(mismatch: Mismatch, token?: string): Related[] {
  const { node, givers } = mismatch;
  const primary = primaryPort(mismatch);
  const isInvolved = (port: Port): boolean => givers.some(({ link }) => link === port.link);
  const giving = givingPorts(node);
  const ports = [...givers, ...takingPorts(node), ...giving.filter((port) => !isInvolved(port))];
  const others = ports.filter(({ side, link }) => side !== primary.side || link !== primary.link);
  return others.slice(0, MOST_RELATED).map((port) => notePort(port, token));
}

/** For a taker that never runs: the giver that comes nearest to its bag, unless one gives enough. */
export function closestGiver(net: Net, link: Link): Mismatch | undefined {
  const node = graphOf(net).place(link.arc.place);
  const [giving, [needed]] = [givingPorts(node), link.arc.bags];
  const source = closest(giving, needed);
  const isServed = giving.some(({ bags }) => bags.some((bag) => link.arc.bags.some((wanted) => covers(bag, wanted))));
  if (!source || isServed) return undefined;
  const taker: Port = { side: 'in', place: node.place, link, bags: link.arc.bags };
  return { node, givers: [source.port], given: source.bag, taker, needed, effect: 'never', witnesses: [] };
}
