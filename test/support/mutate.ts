// One change to one transition: the mistakes that people make, and stranger changes for the property tests.
import { bagOf, ONE_TOKEN, PLAIN, type Bag } from '../../language/net/bag.js';
import { applyEdits, type TransitionEdit } from '../../language/net/edit.js';
import {
  binary,
  datum,
  isComparison,
  literal,
  not,
  partsOf,
  rewrite,
  type Expr,
} from '../../language/net/expression.js';
import type { ArcKind, Net } from '../../language/net/net.js';
import { exact, fraction, isExact } from '../../language/net/value.js';
import type { Random } from './random.js';
import { valuesOf } from './reference-firing.js';

export const MISTAKES = ['role', 'datum', 'count', 'condition', 'arc', 'inhibitor'] as const;
export const MUTATIONS = [
  ...MISTAKES,
  'guard',
  'write',
  'increment',
  'contract',
  'alternative',
  'capacity',
  'reset',
  'optional',
] as const;
export type Mutation = (typeof MUTATIONS)[number];

export interface Mutant {
  net: Net;
  /** For each of MISTAKES, the change as an edit. */
  edit?: TransitionEdit;
}

function arcsOf(net: Net, kinds: ArcKind[] = ['in', 'out']) {
  return net.transitions.flatMap((t) =>
    kinds.flatMap((arc) => t[arc].map((found) => ({ transition: t.name, arc, ...found }))),
  );
}

const nameOf = ({ transition, arc, place }) => ({ transition, arc, place });

function changeItem(net: Net, random: Random, fits: (token: string) => boolean, change: (item) => Bag) {
  const arc = random.pick(arcsOf(net).filter(({ bags }) => bags[0].some(({ token }) => fits(token))));
  if (!arc) return undefined;
  const item = random.pick(arc.bags[0].filter(({ token }) => fits(token)));
  const bag = bagOf(arc.bags[0].flatMap((other) => (other === item ? change(item) : other)));
  return { kind: 'set-bags', ...nameOf(arc), bags: [bag.length > 0 ? bag : ONE_TOKEN, ...arc.bags.slice(1)] };
}

function swapToken(net: Net, random: Random, names: string[], mayDrop: boolean) {
  return changeItem(
    net,
    random,
    (token) => names.includes(token),
    ({ token, count }) => {
      const other = random.pick(names.filter((name) => name !== token));
      if (!other || (mayDrop && random.chance(0.25))) return [];
      return mayDrop && random.chance(0.25)
        ? [
            { token, count },
            { token: other, count: 1 },
          ]
        : [{ token: other, count }];
    },
  );
}

function distort(condition: Expr, random: Random): Expr {
  const target = random.pick(partsOf(condition).filter((p) => p.kind === 'binary' && isComparison(p.operator)));
  if (target?.kind !== 'binary') return not(condition);
  const { operator, left, right } = target;
  const moved =
    right.kind === 'literal' && isExact(right.value) && exact(fraction(right.value).add(random.pick([-1, 1])));
  const loosened = { '<': '<=', '<=': '<', '>': '>=', '>=': '>' }[operator];
  const options = [
    not(target),
    moved && binary(operator, left, literal(moved)),
    loosened && binary(loosened, left, right),
  ];
  const changed = random.pick(options.filter(Boolean));
  return rewrite(condition, (part) => (JSON.stringify(part) === JSON.stringify(target) ? changed : part));
}

function anyValue(net: Net, random: Random, { name, type }): Expr {
  const value = random.pick(valuesOf(net, { name, type }));
  return type.kind === 'enum' ? { kind: 'symbol', name: value as string } : literal(value);
}

/** A comparison of a datum with a constant, or of two actors. */
export function anyCondition(net: Net, random: Random, transition: string): Expr | undefined {
  const performed = net.transitions.filter(({ by }) => by);
  const tested = random.pick(net.data.filter(({ type }) => type));
  if (performed.some(({ name }) => name === transition) && (!tested || random.chance(0.25))) {
    return binary(
      random.pick(['==', '!='] as const),
      { kind: 'actor' },
      { kind: 'actor', of: random.pick(performed).name },
    );
  }
  if (!tested) return undefined;
  if (tested.type!.kind === 'bool') return random.chance(0.5) ? datum(tested.name) : not(datum(tested.name));
  const ordered = tested.type!.kind === 'enum' ? [] : (['<', '<=', '>', '>='] as const);
  return binary(random.pick(['==', '!=', ...ordered] as const), datum(tested.name), anyValue(net, random, tested));
}

function editFor(net: Net, random: Random, mutation: Mutation) {
  const transition = random.pick(net.transitions);
  const names = (declared) => declared.map(({ name }) => name);
  const unlinked = (from, arc: ArcKind) =>
    random.pick(
      net.places.filter(
        ({ name, kind }) =>
          kind !== (arc === 'out' ? 'start' : 'end') && !from[arc].some(({ place }) => place === name),
      ),
    )?.name;
  const usualBag = (place: string) => arcsOf(net).find((arc) => arc.place === place)?.bags ?? [ONE_TOKEN];
  switch (mutation) {
    case 'role': {
      const performed = random.pick(net.transitions.filter(({ by }) => by));
      const by = random.pick(names(net.roles).filter((name) => name !== performed?.by));
      if (performed && by && random.chance(0.25)) return { kind: 'set-performer', transition: performed.name, by };
      return net.roles.length > 1 ? swapToken(net, random, names(net.roles), false) : undefined;
    }
    case 'datum':
      return swapToken(net, random, names(net.data.filter(({ type }) => !type)), true);
    case 'count':
      return changeItem(
        net,
        random,
        () => true,
        ({ token, count }) => [{ token, count: count > 1 && random.chance(0.5) ? count - 1 : count + 1 }],
      );
    case 'condition': {
      const arc = random.pick(arcsOf(net).filter(({ when }) => when));
      return arc && { kind: 'set-condition', ...nameOf(arc), when: distort(arc.when!, random) };
    }
    case 'arc': {
      const arc = random.pick(arcsOf(net));
      const place = unlinked(
        net.transitions.find(({ name }) => name === arc.transition),
        arc.arc,
      );
      if (!place || random.chance(1 / 3)) return { kind: 'remove-arc', ...nameOf(arc) };
      if (random.chance(0.5)) return { kind: 'redirect-arc', ...nameOf(arc), to: place };
      return { kind: 'add-arc', ...nameOf(arc), place, bags: usualBag(place) };
    }
    case 'inhibitor': {
      const existing = random.pick(arcsOf(net, ['unless']));
      if (existing && random.chance(0.2)) return { kind: 'remove-arc', ...nameOf(existing) };
      const place = unlinked(transition, 'unless');
      return place && { kind: 'add-arc', transition: transition.name, arc: 'unless', place, bags: [] };
    }
    case 'guard': {
      const arc = random.pick(arcsOf(net, ['in', 'in', 'out', 'unless']));
      return { kind: 'set-condition', ...nameOf(arc), when: anyCondition(net, random, arc.transition) };
    }
    case 'write': {
      const written = random.pick(net.data.filter(({ type }) => type));
      if (!written) return undefined;
      const writer = net.transitions.find(({ writes }) => writes.some((write) => write.datum === written.name));
      if (writer && random.chance(0.25)) return { kind: 'remove-write', transition: writer.name, datum: written.name };
      const value = anyValue(net, random, written);
      return {
        kind: 'set-write',
        transition: transition.name,
        write: { datum: written.name, ...(random.chance(0.6) ? { value } : {}) },
      };
    }
    case 'increment': {
      const counter = random.pick(net.data.filter(({ type }) => type?.kind === 'int' && type.range));
      if (!counter) return undefined;
      const value = binary('+', datum(counter.name), literal(exact(random.between(1, 3))));
      return { kind: 'set-write', transition: transition.name, write: { datum: counter.name, value } };
    }
    case 'contract': {
      const condition = anyCondition(net, random, transition.name);
      return {
        kind: 'set-contract',
        transition: transition.name,
        clause: random.pick(['requires', 'ensures']),
        index: 0,
        condition,
      };
    }
    case 'alternative': {
      const arc = random.pick(arcsOf(net, ['in', 'out', 'unless']));
      const token = random.pick([PLAIN, ...names(net.roles), ...names(net.data)]);
      return { kind: 'set-bags', ...nameOf(arc), bags: [...arc.bags, [{ token, count: random.between(1, 2) }]] };
    }
    default:
      return undefined;
  }
}

/** Nothing where the net has no part that such a change fits. The mutant need not be a workflow net. */
export function mutate(net: Net, random: Random, mutation: Mutation): Mutant | undefined {
  const inner = random.pick(net.places.filter(({ kind }) => kind === 'place'))?.name;
  const index = random.between(0, net.transitions.length - 1);
  const amend = (parts) => ({
    net: { ...net, transitions: net.transitions.with(index, { ...net.transitions[index], ...parts }) },
  });
  if (mutation === 'optional') return amend({ optional: true });
  if (mutation === 'reset') return inner ? amend({ clears: [inner] }) : undefined;
  if (mutation === 'capacity') {
    return inner
      ? { net: applyEdits(net, [{ kind: 'set-capacity', place: inner, capacity: random.between(1, 3) }]) }
      : undefined;
  }
  const edit = editFor(net, random, mutation) as TransitionEdit | undefined;
  return edit ? { net: applyEdits(net, [edit]), edit } : undefined;
}
