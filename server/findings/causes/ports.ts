import type { Anchor } from '../../../language/net/anchor.js';
import { countIn, PLAIN, sameBag, type Bag } from '../../../language/net/bag.js';
import type { Link, PlaceNode } from '../../../language/net/graph.js';
import type { Net, Place } from '../../../language/net/net.js';
import { atArc } from '../cause.js';
import type { Related } from '../finding.js';
import type { Firing } from '../runs/history.js';
import { sayBags, sayCount, sayPlace, sayTransition, sentence } from '../wording.js';

/** One way into or out of a place: an arc, or the bag that a start, pool or end holds at first or at last. */
export interface Port {
  readonly side: 'out' | 'in';
  readonly place: Place;
  readonly link?: Link;
  readonly bags: readonly Bag[];
}

export function givingPorts({ place, givers }: PlaceNode): Port[] {
  return portsOf('out', place, givers, place.kind === 'start' || place.kind === 'pool');
}

export function takingPorts({ place, takers }: PlaceNode): Port[] {
  return portsOf('in', place, takers, place.kind === 'end' || place.kind === 'pool');
}

function portsOf(side: Port['side'], place: Place, links: readonly Link[], withOwnBag: boolean): Port[] {
  const ports: Port[] = links.map((link) => ({ side, place, link, bags: link.arc.bags }));
  return withOwnBag ? [...ports, { side, place, bags: [place.bag] }] : ports;
}

export function bagTaken({ transition, step }: Firing, place: string): Bag {
  const index = transition.in.findIndex((arc) => arc.place === place);
  return index < 0 ? [] : transition.in[index].bags[step.takes?.[index] ?? 0];
}

export function typesIn(ports: readonly Port[]): Set<string> {
  return new Set(ports.flatMap(({ bags }) => bags.flat().map(({ token }) => token)));
}

/** The types of one bag of which the other has none. */
export function typesNotIn(bag: Bag, other: Bag): string[] {
  return bag.filter(({ token }) => countIn(other, token) === 0).map(({ token }) => token);
}

export function carries(ports: readonly Port[], bag: Bag): boolean {
  return ports.some(({ bags }) => bags.some((candidate) => sameBag(candidate, bag)));
}

export function kindOfToken(net: Net, token: string): 'role' | 'resource' | 'datum' | 'plain' {
  if (token === PLAIN) return 'plain';
  if (net.roles.some(({ name }) => name === token)) return 'role';
  return net.resources.some(({ name }) => name === token) ? 'resource' : 'datum';
}

/** With a token, the anchor is that word, if the port has it. */
export function atPort({ side, place, link, bags }: Port, wanted?: string): Anchor {
  const token = wanted && bags.some((bag) => countIn(bag, wanted) > 0) ? wanted : undefined;
  if (link) return atArc(side, link, 'bag', token);
  return { kind: 'place', place: place.name, part: 'bag', ...(token !== undefined && { token }) };
}

export function notePort(port: Port, token?: string): Related {
  const { side, link, place } = port;
  const [bags, where] = [sayBags(port.bags), sayPlace(place)];
  const message = link
    ? `${sayTransition(link.transition)} ${side === 'out' ? `gives ${bags} to` : `takes ${bags} from`} ${where}`
    : `${where} ${side === 'out' ? `holds ${bags} at first` : `must hold ${bags} at the end`}`;
  return { message: sentence(message), anchor: atPort(port, token) };
}

export function noteCapacity(place: Place): Related {
  const message = sentence(`${sayPlace(place)} holds at most ${sayCount(place.capacity ?? 0, 'token')}`);
  return { message, anchor: { kind: 'place', place: place.name, part: 'capacity' } };
}
