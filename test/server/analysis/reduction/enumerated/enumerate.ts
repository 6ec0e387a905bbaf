// The small nets around a rule or a pair of rules, and the ways and orders in which each is decided.
import type { Arc, Net, Transition } from '../../../../../language/net/net.js';
import { permutations } from '../../../../support/lists.js';
import { isWorkflowNet } from '../../../../support/nets.js';
import { TINY_CHUNKS } from '../shapes.js';
import { changesOf, isOfPattern } from './changes.js';
import { netOf, withoutUnusedData } from './notation.js';
import { PATTERNS, SURROUNDINGS, type Surrounding } from './patterns.js';
import { expectationOf, type Trial } from './trials.js';

export const RULES = Object.keys(PATTERNS);
export const EVERY_SURROUNDING = Object.keys(SURROUNDINGS) as Surrounding[];

/** The ways in which one net is decided. */
export type Ways = (net: Net, rules: readonly string[]) => Iterable<Omit<Trial, 'expected'>>;

/** With the order as written, it puts any two transitions, and any two arcs, either way round. */
export function reversed(net: Net): Net {
  const turn = (t: Transition) => ({ ...t, in: t.in.toReversed(), out: t.out.toReversed() });
  return { ...net, places: net.places.toReversed(), transitions: net.transitions.map(turn).reverse() };
}

export const alone: Ways = (net, rules) => [{ net, rules }];
export const together: Ways = (net) => [{ net }];
export const backwards: Ways = (net) => [{ net: reversed(net) }];
export const inChunks: Ways = (net) => [{ net, sizes: TINY_CHUNKS }];
export const inEveryOrder: Ways = function* (net) {
  for (const transitions of permutations(net.transitions)) yield { net: { ...net, transitions } };
};
export const patternInEveryOrder: Ways = function* (net) {
  const at = net.transitions.findIndex(isOfPattern);
  for (const steps of permutations(net.transitions.filter(isOfPattern)))
    yield { net: { ...net, transitions: net.transitions.toSpliced(at, steps.length, ...steps) } };
};

export function* trialsOf(nets: Iterable<Net>, rules: readonly string[], ways: readonly Ways[]): Generator<Trial> {
  for (const each of nets) {
    const net = withoutUnusedData(each);
    const expected = expectationOf(net);
    for (const way of ways) for (const trial of way(net, rules)) yield { ...trial, expected };
  }
}

export function* changed(nets: Iterable<Net>): Generator<Net> {
  for (const net of nets) yield* changesOf(net);
}

const parsed = new Map<string, Promise<Net>>();
const read = (text: string) => parsed.get(text) ?? parsed.set(text, netOf(text)).get(text)!;

/** The surrounding's first steps, then the parts, then its other steps. */
function setIn(around: Net, ...parts: Net[]): Net {
  const places = new Map([...parts, around].flatMap((net) => net.places).map((place) => [place.name, place]));
  const first = around.transitions.filter((t) => t.in[0].place === 'i');
  const transitions = [...first, ...parts.flatMap((net) => net.transitions), ...around.transitions.slice(first.length)];
  const net = { ...around, places: [...places.values()], transitions };
  if (!isWorkflowNet(net)) throw new Error(`No workflow net: ${JSON.stringify(transitions)}`);
  return net;
}

function renamed(net: Net, suffix: string, borders: Record<string, string>): Net {
  const rename = (name: string) => borders[name] ?? (['i', 'o', 'pool'].includes(name) ? name : name + suffix);
  const move = (arcs: readonly Arc[]) => arcs.map((arc) => ({ ...arc, place: rename(arc.place) }));
  return {
    ...net,
    places: net.places.map((place) => ({ ...place, name: rename(place.name) })),
    transitions: net.transitions.map((t) => ({
      ...t,
      name: t.name + suffix,
      in: move(t.in),
      out: move(t.out),
      unless: move(t.unless),
    })),
  };
}

/** How many of a rule's patterns are taken. */
export const [PLAINEST, EVERY_PATTERN] = [1, Infinity];

const patternsOf = (rule: string, most: number) => Promise.all(PATTERNS[rule].slice(0, most).map(read));
const surroundingsOf = (names: readonly Surrounding[]) => Promise.all(names.map((name) => read(SURROUNDINGS[name])));

/** Each pattern of the rule in each of the surroundings. */
export async function netsAround(
  rule: string,
  surroundings: readonly Surrounding[],
  most = EVERY_PATTERN,
): Promise<Net[]> {
  const patterns = await patternsOf(rule, most);
  return (await surroundingsOf(surroundings)).flatMap((around) => patterns.map((pattern) => setIn(around, pattern)));
}

/** The second after the first, as an alternative to it, and in place of each of its steps from one place to another. */
function combinations(first: Net, second: Net): Net[][] {
  const between = (a: string, z: string) => renamed(second, '_2', { a, z });
  const isSerial = (t: Transition) => t.in.length === 1 && t.out.length === 1 && t.in[0].place !== t.out[0].place;
  const replaceable = first.transitions.filter((t) => isSerial(t) && !t.in[0].when && t.writes.length === 0);
  return [
    [renamed(first, '', { z: 'm' }), between('m', 'z')],
    [first, between('a', 'z')],
    ...replaceable.map((step) => [
      { ...first, transitions: first.transitions.filter((t) => t !== step) },
      between(step.in[0].place, step.out[0].place),
    ]),
  ];
}

/** Each combination of a pattern of one rule with a pattern of the other, in each of the surroundings. */
export async function netsAroundPair(
  one: string,
  other: string,
  surroundings: readonly Surrounding[],
  most = EVERY_PATTERN,
): Promise<Net[]> {
  const [firsts, seconds] = await Promise.all([one, other].map((rule) => patternsOf(rule, most)));
  const combined = firsts.flatMap((first) => seconds.flatMap((second) => combinations(first, second)));
  return (await surroundingsOf(surroundings)).flatMap((around) => combined.map((parts) => setIn(around, ...parts)));
}
