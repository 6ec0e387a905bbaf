// The firing rule of docs/language.md, word for word and with no shortcut. It shares only `evaluate` with the product.
import { evaluate, holds, partsOf, type Environment } from '../../language/net/expression.js';
import { expressionsOf, type Datum, type Net, type Transition } from '../../language/net/net.js';
import type { Run, Step } from '../../language/net/run.js';
import { compareValues, exact, fraction, isExact, valueKey, type Value } from '../../language/net/value.js';

export interface State {
  /** By place, then by token type. */
  tokens: Map<string, Map<string, number>>;
  values: Map<string, Value>;
  actors: Map<string, string>;
  /** For logic processes: the transitions that have fired, and the synchronizers that are open. */
  fired: Set<string>;
  open: Set<string>;
}

export interface Firing {
  step: Step;
  /** Absent for a write outside a range. */
  state?: State;
  faults: ('unmet-requirement' | 'out-of-range' | 'wrong-performer')[];
}

export const count = (state: State, place: string, token: string) => state.tokens.get(place)?.get(token) ?? 0;
export const total = (state: State, place: string) =>
  [...(state.tokens.get(place)?.values() ?? [])].reduce((a, b) => a + b, 0);

const has = (state, place, bag) => bag.every((item) => count(state, place, item.token) >= item.count);
const hasExactly = (state, place, bag) =>
  has(state, place, bag) && total(state, place) === bag.reduce((sum, item) => sum + item.count, 0);

function add(state: State, place: string, bag, times: number) {
  const held = new Map(state.tokens.get(place));
  for (const item of bag) {
    held.set(item.token, (held.get(item.token) ?? 0) + item.count * times);
    if (held.get(item.token) === 0) held.delete(item.token);
  }
  if (held.size > 0) state.tokens.set(place, held);
  else state.tokens.delete(place);
}

export function keyOf(state: State, withTokens = true): string {
  const tokens = withTokens ? [...state.tokens].map(([place, held]) => [place, [...held].sort()]).sort() : [];
  const values = [...state.values.values()].map(valueKey);
  return JSON.stringify([tokens, values, [...state.actors].sort(), [...state.fired].sort(), [...state.open].sort()]);
}

export function isFinal(net: Net, state: State): boolean {
  const ends = net.places.filter((place) => place.kind === 'end');
  return (
    ends.some((end) => hasExactly(state, end.name, end.bag)) &&
    net.places.every(({ name, kind, bag }) => {
      if (kind === 'pool') return hasExactly(state, name, bag);
      return total(state, name) === 0 || (kind === 'end' && hasExactly(state, name, bag));
    })
  );
}

function perNet<T>(compute: (net: Net) => T): (net: Net) => T {
  const known = new WeakMap<Net, T>();
  return (net) => known.get(net) ?? known.set(net, compute(net)).get(net)!;
}

const allParts = perNet((net) => net.transitions.flatMap(expressionsOf).flatMap(partsOf));
const remembered = perNet((net) => new Set(allParts(net).flatMap((p) => (p.kind === 'actor' && p.of ? [p.of] : []))));
const placesByName = perNet((net) => new Map(net.places.map((place) => [place.name, place])));
const LARGEST_ENUMERATED = 200;

/** Every value of a small type. For a large one, the net's constants and values around them. */
export function valuesOf(net: Net, { type }: Datum): Value[] {
  if (type!.kind === 'bool') return [false, true];
  if (type!.kind === 'enum') return [...type!.literals];
  const constants = [
    ...allParts(net).flatMap((part) => (part.kind === 'literal' ? [part.value] : [])),
    ...net.data.flatMap(({ initial }) => initial ?? []),
  ];
  if (type!.kind === 'string') {
    const strings = ['', ...constants.filter((value) => typeof value === 'string')];
    return [...new Set(strings.flatMap((text) => [text, `${text}\0`]))];
  }
  const range = type!.kind === 'int' ? type!.range : undefined;
  if (range && Number(range.max.exact) - Number(range.min.exact) <= LARGEST_ENUMERATED) {
    const size = Number(BigInt(range.max.exact) - BigInt(range.min.exact)) + 1;
    return Array.from({ length: size }, (_, index) => exact(BigInt(range.min.exact) + BigInt(index)));
  }
  const negated = allParts(net).flatMap((part) =>
    part.kind === 'negate' && part.operand.kind === 'literal' ? [evaluate(part, undefined!)!] : [],
  );
  const points = [exact(0), ...constants, ...negated, ...(range ? [range.min, range.max] : [])]
    .filter(isExact)
    .sort(compareValues)
    .map(fraction);
  const near =
    type!.kind === 'int'
      ? points.flatMap((point) => [point.ceil().sub(1), point.floor(), point.floor().add(1)])
      : [points[0].sub(1), ...points.flatMap((p, i) => [p, points[i + 1]?.add(p).div(2) ?? p.add(1)])];
  const distinct = new Map(near.map((number) => [exact(number).exact, exact(number)]));
  return [...distinct.values()].filter((value) => inRange({ name: '', type }, value));
}

function inRange({ type }: Datum, value: Value): boolean {
  if (type!.kind !== 'int' || !type!.range) return true;
  return compareValues(type!.range.min, value) <= 0 && compareValues(value, type!.range.max) <= 0;
}

function isOfType({ type }: Datum, value: Value): boolean {
  if (type!.kind === 'enum') return type!.literals.includes(value as string);
  if (type!.kind === 'int') return isExact(value) && !value.exact.includes('/');
  return typeof value === { bool: 'boolean', string: 'string', real: 'object' }[type!.kind];
}

function membersOf(net: Net, role: string): readonly string[] {
  const enough = remembered(net).size + 1;
  const listed = net.roles.find(({ name }) => name === role)!.members;
  return listed ?? Array.from({ length: enough }, (_, index) => `${role}#${index + 1}`);
}

function isMember(net: Net, role: string, actor: string): boolean {
  return net.roles.find(({ name }) => name === role)!.members?.includes(actor) ?? actor.startsWith(`${role}#`);
}

function product<T>(choices: T[][]): T[][] {
  return choices.reduce<T[][]>((sofar, options) => sofar.flatMap((some) => options.map((o) => [...some, o])), [[]]);
}

function stateWith(net: Net, values: [string, Value][]): State {
  const state: State = {
    tokens: new Map(),
    values: new Map(values),
    actors: new Map(),
    fired: new Set(),
    open: new Set(),
  };
  for (const place of net.places) if (place.kind !== 'end') add(state, place.name, place.bag, 1);
  return state;
}

const typedData = (net: Net) => net.data.filter(({ type }) => type);

export function initialStates(net: Net, limit = Infinity): State[] | undefined {
  const choices = typedData(net).map((datum) =>
    (datum.initial === undefined ? valuesOf(net, datum) : [datum.initial]).map((v): [string, Value] => [datum.name, v]),
  );
  if (choices.reduce((size, options) => size * options.length, 1) > limit) return undefined;
  return product(choices).map((values) => stateWith(net, values));
}

function syncOf(net: Net, name: string) {
  const place = placesByName(net).get(name)!;
  return net.logic && place.kind === 'place' ? (place.sync ?? { waitsFor: 1, lets: 1 }) : undefined;
}

export function capacityOf(net: Net, name: string): number {
  const sync = syncOf(net, name);
  return Math.min(placesByName(net).get(name)!.capacity ?? Infinity, sync ? sync.waitsFor * sync.lets : Infinity);
}

function environments(before: State, values: Map<string, Value>, actor?: string): [Environment, Environment] {
  const who = (of?: string) => (of === undefined ? actor : before.actors.get(of));
  return [
    { value: (name) => before.values.get(name)!, actor: who },
    { value: (name, old) => (old ? before.values : values).get(name)!, actor: who },
  ];
}

/** What a step does, or nothing where it cannot fire. */
export function fire(net: Net, before: State, step: Step): Firing | undefined {
  const transition = net.transitions.find(({ name }) => name === step.transition);
  if (!transition || before.fired.has(transition.name)) return undefined;
  if (transition.by ? !step.actor || !isMember(net, transition.by, step.actor) : step.actor) return undefined;
  const state: State = {
    tokens: new Map(before.tokens),
    values: new Map(before.values),
    actors: new Map(before.actors),
    fired: new Set(before.fired),
    open: new Set(before.open),
  };
  const [old, now] = environments(before, state.values, step.actor);
  const faults: Firing['faults'] = [];

  const rolesTaken: string[] = [];
  for (const [index, { place, bags, when }] of transition.in.entries()) {
    const [bag, sync] = [bags[step.takes?.[index] ?? 0], syncOf(net, place)];
    if (!bag || !holds(when, old) || (sync && !before.open.has(place))) return undefined;
    add(state, place, bag, -(sync?.waitsFor ?? 1));
    if (bag.some(({ token }) => count(state, place, token) < 0)) return undefined;
    rolesTaken.push(...bag.map(({ token }) => token).filter((token) => net.roles.some(({ name }) => name === token)));
  }
  for (const { place, bags, when } of transition.unless) {
    const held = bags.length === 0 ? total(before, place) > 0 : bags.some((bag) => has(before, place, bag));
    if (held && holds(when, old)) return undefined;
  }
  for (const write of transition.writes) {
    const datum = typedData(net).find(({ name }) => name === write.datum);
    if (!datum) continue;
    const chosen = step.writes?.find((assignment) => assignment.datum === datum.name)?.value;
    if (chosen === undefined || !isOfType(datum, chosen)) return undefined;
    if (write.value ? valueKey(evaluate(write.value, old)!) !== valueKey(chosen) : !inRange(datum, chosen)) {
      return undefined;
    }
    if (!inRange(datum, chosen)) faults.push('out-of-range');
    state.values.set(datum.name, chosen);
  }
  if (!transition.ensures.every((claim) => holds(claim, now))) return undefined;
  for (const place of transition.clears) state.tokens.delete(place);
  for (const [index, { place, bags, when }] of transition.out.entries()) {
    if (holds(when, now)) add(state, place, bags[step.gives?.[index] ?? 0], syncOf(net, place)?.lets ?? 1);
  }
  if ([...state.tokens.keys()].some((place) => total(state, place) > capacityOf(net, place))) return undefined;

  if (!transition.requires.every((claim) => holds(claim, old))) faults.push('unmet-requirement');
  if (transition.by && rolesTaken.length > 0 && !rolesTaken.includes(transition.by)) faults.push('wrong-performer');
  if (step.actor && remembered(net).has(transition.name)) state.actors.set(transition.name, step.actor);
  if (net.logic) {
    state.fired.add(transition.name);
    for (const { name } of net.places) {
      const sync = syncOf(net, name);
      if (sync && total(state, name) === sync.waitsFor * sync.lets) state.open.add(name);
      if (total(state, name) === 0) state.open.delete(name);
    }
  }
  return { step, faults, state: faults.includes('out-of-range') ? undefined : state };
}

function stepsOf(net: Net, state: State, transition: Transition): Step[] {
  const indices = (arcs) => product<number>(arcs.map(({ bags }) => [...bags.keys()]));
  return (transition.by ? membersOf(net, transition.by) : [undefined]).flatMap((actor) => {
    const [old] = environments(state, state.values, actor);
    const assignments = transition.writes.flatMap((write) =>
      typedData(net)
        .filter(({ name }) => name === write.datum)
        .map((datum) => (write.value ? [evaluate(write.value, old)!] : valuesOf(net, datum)))
        .map((values) => values.map((value) => ({ datum: write.datum, value }))),
    );
    return product(assignments).flatMap((writes) =>
      indices(transition.in).flatMap((takes) =>
        indices(transition.out).map((gives) => ({ transition: transition.name, actor, writes, takes, gives })),
      ),
    );
  });
}

export function firingsOf(net: Net, state: State): Firing[] {
  return net.transitions
    .filter((transition) => transition.in.every(({ place, bags }) => bags.some((bag) => has(state, place, bag))))
    .flatMap((transition) => stepsOf(net, state, transition))
    .flatMap((step) => fire(net, state, step) ?? []);
}

/** The states along a run, the first included. Throws where it is no run of the net. */
export function statesAlong(net: Net, run: Run): State[] {
  const values = typedData(net).map((datum): [string, Value] => {
    const given = run.initial.find((assignment) => assignment.datum === datum.name)?.value;
    const value = given ?? datum.initial ?? valuesOf(net, datum)[0];
    const allowed = datum.initial === undefined || valueKey(datum.initial) === valueKey(value);
    if (!allowed || !isOfType(datum, value) || !inRange(datum, value)) {
      throw new Error(`${datum.name} cannot start at ${valueKey(value)}`);
    }
    return [datum.name, value];
  });
  const states = [stateWith(net, values)];
  for (const [index, step] of run.steps.entries()) {
    const next = fire(net, states[index], step)?.state;
    if (!next) throw new Error(`Step ${index} cannot fire: ${JSON.stringify(step)} in ${keyOf(states[index])}`);
    states.push(next);
  }
  return states;
}
