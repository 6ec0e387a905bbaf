// Processes that are sound by construction, from blocks that between them use all of the language.
import { bagOf, ONE_TOKEN, plainTokens, plus, type Bag } from '../../language/net/bag.js';
import { allOf, binary, datum, literal, not, type Expr } from '../../language/net/expression.js';
import { makeArc, makeNet, makePlace, makeTransition } from '../../language/net/net.js';
import type { Datum, Net, Place, Transition } from '../../language/net/net.js';
import { exact } from '../../language/net/value.js';
import { Random } from './random.js';

export const FEATURES = [
  'roles',
  'documents',
  'conditions',
  'actors',
  'pools',
  'inhibitors',
  'weights',
  'alternatives',
  'capacities',
  'contracts',
  'counters',
  'resets',
  'unstructured',
  'ends',
] as const;
export type Feature = (typeof FEATURES)[number];

const ROLES = [
  { name: 'Clerk', members: ['ann', 'bob'] },
  { name: 'Manager', members: ['bob', 'cy', 'di'] },
  { name: 'Agent' },
];
const DOCUMENTS = ['order', 'invoice', 'report'];
const one = (token: string): Bag => [{ token, count: 1 }];
const number = (value: number | string) => literal(exact(value));

/** A place, and the bag that passes through it. */
interface Spot {
  name: string;
  bag: Bag;
}

class Builder {
  places: Place[] = [];
  transitions: Transition[] = [];
  data: Datum[] = [];

  constructor(
    readonly random: Random,
    readonly features: readonly Feature[],
  ) {}

  has = (feature: Feature) => this.features.includes(feature);

  spot(kind: Place['kind'] = 'place', bag = this.anyBag()): Spot {
    const name = `p${this.places.length}`;
    const bounded = kind === 'place' && this.has('capacities') && this.random.chance(0.1);
    const capacity = bounded ? { capacity: bag.reduce((sum, item) => sum + item.count, 0) } : {};
    this.places.push(makePlace(name, kind, { ...(kind === 'place' ? {} : { bag }), ...capacity }));
    return { name, bag };
  }

  anyBag(role = this.has('roles') && this.random.chance(0.7) ? this.random.pick(ROLES).name : undefined): Bag {
    const document = this.has('documents') && this.random.chance(0.7) ? one(this.random.pick(DOCUMENTS)) : [];
    const bag = plus(role ? one(role) : [], document);
    const counted = this.has('weights') && this.random.chance(0.1);
    return bag.length > 0 ? (counted ? plus(bag, document) : bag) : plainTokens(counted ? 2 : 1);
  }

  /** A transition that takes all of some spots and fills others. */
  step(from: Spot[], to: Spot[], parts: Partial<Transition> = {}, when?: Expr): string {
    const name = `t${this.transitions.length}`;
    const by = from.flatMap(({ bag }) => bag).find(({ token }) => ROLES.some((role) => role.name === token))?.token;
    const silent = !parts.by && !parts.writes && this.random.chance(0.15);
    this.transitions.push(
      makeTransition(name, {
        ...(silent ? { kind: 'silent' } : by ? { by } : {}),
        in: from.map((spot, index) => makeArc(spot.name, spot.bag, index === 0 ? when : undefined)),
        out: to.map((spot) => makeArc(spot.name, spot.bag)),
        ...parts,
      }),
    );
    return name;
  }

  declare(type: Datum['type'], parts: Partial<Datum> = {}): string {
    this.data.push({ name: `x${this.data.length}`, type, ...parts });
    return this.data.at(-1)!.name;
  }

  /** A new datum, and conditions on it of which exactly one holds, each for some value. */
  decision(parts: Partial<Datum> = {}): { name: string; cases: Expr[] } {
    const kind = this.random.pick(['bool', 'bool', 'small', 'small', 'enum', 'int', 'real', 'string']);
    if (kind === 'bool') {
      const name = this.declare({ kind }, parts);
      return { name, cases: [datum(name), not(datum(name))] };
    }
    if (kind === 'enum') {
      const literals = ['low', 'medium', 'high'].slice(this.random.between(0, 1));
      const name = this.declare({ kind, literals }, parts);
      return { name, cases: literals.map((symbol) => binary('==', datum(name), { kind: 'symbol', name: symbol })) };
    }
    const small = { kind: 'int', range: { min: exact(0), max: exact(3) } };
    const name = this.declare((kind === 'small' ? small : { kind }) as Datum['type'], parts);
    const bound = kind === 'string' ? literal('EU') : number(kind === 'small' ? 1 : kind === 'real' ? '2.5' : 1000);
    const below = binary(kind === 'string' ? '==' : this.random.pick(['<', '<='] as const), datum(name), bound);
    if (kind !== 'small' || this.random.chance(0.6)) return { name, cases: [below, not(below)] };
    const above = binary('>', datum(name), number(2));
    return { name, cases: [below, allOf([not(below), not(above)]), above] };
  }

  /** Splits a number of transitions among branches, at least one each. */
  share(size: number, branches: number): number[] {
    const cuts = Array.from({ length: branches - 1 }, () => this.random.between(0, Math.max(0, size - branches)));
    const bounds = [0, ...cuts.sort((a, b) => a - b), Math.max(0, size - branches)];
    return bounds.slice(1).map((bound, index) => bound - bounds[index] + 1);
  }

  /** About `size` transitions that lead from one spot to another, and never back into the first. */
  block(from: Spot, to: Spot, size: number): void {
    if (size <= 1) return void this.step([from], [to]);
    const fitting = BLOCKS.filter(({ needs, least }) => least <= size && (!needs || this.has(needs)));
    const { build } = this.random.chance(0.35) ? BLOCKS[0] : this.random.pick(fitting);
    build(this, from, to, size);
  }

  /** A block whose first step is taken under a condition. */
  guarded(from: Spot, to: Spot, size: number, when: Expr): void {
    this.onward(to, size - 1, (next) => this.step([from], [next], {}, when));
  }

  /** Lets `enter` fill a spot from which about `size` transitions lead to `to`. */
  onward(to: Spot, size: number, enter: (next: Spot) => void): void {
    const next = size > 0 ? this.spot() : to;
    enter(next);
    if (size > 0) this.block(next, to, size);
  }
}

interface Block {
  needs?: Feature;
  least: number;
  build(b: Builder, from: Spot, to: Spot, size: number): void;
}

const block = (least: number, needs: Feature | undefined, build: Block['build']): Block => ({ least, needs, build });

const BLOCKS: Block[] = [
  block(2, undefined, function sequence(b, from, to, size) {
    const [first, second] = b.share(size, 2);
    b.onward(to, second, (middle) => b.block(from, middle, first));
  }),
  block(2, undefined, function choice(b, from, to, size) {
    for (const part of b.share(size, b.random.between(2, Math.min(3, size)))) b.block(from, to, part);
  }),
  block(2, undefined, function parallel(b, from, to, size) {
    const parts = b.share(size, b.random.between(2, 3)).map((part) => part - 1);
    const starts = parts.map(() => b.spot());
    b.step([from], starts);
    const ends = parts.map((part, index) => (part > 0 ? b.spot() : starts[index]));
    parts.forEach((part, index) => part > 0 && b.block(starts[index], ends[index], part));
    b.step(ends, [to]);
  }),
  block(3, undefined, function loop(b, from, to, size) {
    const head = b.spot();
    b.step([from], [head]);
    const tail = size > 3 ? b.spot() : head;
    if (size > 3) b.block(head, tail, size - 3);
    b.step([tail], [head]);
    b.step([tail], [to]);
  }),
  block(3, 'conditions', function decidedChoice(b, from, to, size) {
    const given = b.random.chance(0.3);
    const { name, cases } = b.decision(given ? { given } : {});
    const decided = b.spot();
    b.step([from], [decided], given ? {} : { writes: [{ datum: name }] });
    b.share(size - 1, cases.length).forEach((part, index) => b.guarded(decided, to, part, cases[index]));
  }),
  block(4, 'conditions', function decidedLoop(b, from, to, size) {
    const { name, cases } = b.decision();
    const [head, tail] = [b.spot(), b.spot()];
    b.step([from], [head]);
    const last = size > 4 ? b.spot() : head;
    if (size > 4) b.block(head, last, size - 4);
    b.step([last], [tail], { writes: [{ datum: name }] });
    b.step([tail], [head], {}, cases[0]);
    b.step([tail], [to], {}, not(cases[0]));
  }),
  block(3, 'conditions', function conditionalOutputs(b, from, to, size) {
    const { name, cases } = b.decision();
    const starts = cases.map(() => b.spot());
    const out = starts.map((spot, index) => makeArc(spot.name, spot.bag, cases[index]));
    b.step([from], [], { writes: [{ datum: name }], out });
    b.share(size - 1, cases.length).forEach((part, index) => b.block(starts[index], to, part));
  }),
  block(3, 'actors', function fourEyes(b, from, to, size) {
    const by = b.random.pick(ROLES).name;
    const [todo, drafted] = [b.spot('place', b.anyBag(by)), b.spot('place', b.anyBag(by))];
    b.step([from], [todo]);
    const other = binary(
      b.random.pick(['!=', '!=', '=='] as const),
      { kind: 'actor' },
      { kind: 'actor', of: b.step([todo], [drafted], { by }) },
    );
    b.onward(to, size - 3, (next) => b.step([drafted], [next], { by }, other));
  }),
  block(2, 'pools', function borrow(b, from, to, size) {
    const pool =
      b.places.find(({ kind }) => kind === 'pool') ??
      b.spot('pool', [{ token: 'Printer', count: b.random.between(1, 2) }]);
    const printer = { name: pool.name, bag: one('Printer') };
    const busy = b.spot('place', plus(b.anyBag(), printer.bag));
    b.step([from, printer], [busy]);
    b.onward(to, size - 2, (next) => b.step([busy], [next, printer]));
  }),
  block(4, 'inhibitors', function oneAfterTheOther(b, from, to, size) {
    const [first, second, firstDone, secondDone] = [b.spot(), b.spot(), b.spot(), b.spot()];
    b.step([from], [first, second]);
    b.block(first, firstDone, size - 3);
    b.step([second], [secondDone], { unless: [{ place: first.name, bags: b.random.chance(0.3) ? [first.bag] : [] }] });
    b.step([firstDone, secondDone], [to]);
  }),
  block(3, 'inhibitors', function batch(b, from, to, size) {
    const [open, items] = [b.spot(), b.spot('place', plainTokens(b.random.between(2, 3)))];
    b.step([from], [open, items]);
    b.step([open, { ...items, bag: ONE_TOKEN }], [open]);
    b.onward(to, size - 3, (next) => b.step([open], [next], { unless: [{ place: items.name, bags: [] }] }));
  }),
  block(3, 'weights', function copies(b, from, to, size) {
    const bag = b.anyBag();
    const twice = bagOf([...bag, ...bag]);
    const [todo, done] = [b.spot('place', twice), b.spot('place', twice)];
    b.step([from], [todo]);
    b.step([{ ...todo, bag }], [{ ...done, bag }]);
    b.onward(to, size - 3, (next) => b.step([done], [next]));
  }),
  block(2, 'alternatives', function eitherBag(b, from, to, size) {
    const bags = DOCUMENTS.slice(0, 2).map(one);
    const middle = b.spot('place', bags[0]);
    b.step([from], [], { out: [{ place: middle.name, bags }] });
    b.onward(to, size - 2, (next) => {
      if (b.random.chance(0.5)) b.step([], [next], { in: [{ place: middle.name, bags }] });
      else for (const bag of bags) b.step([{ ...middle, bag }], [next]);
    });
  }),
  block(2, 'contracts', function promise(b, from, to, size) {
    const name = b.declare({ kind: 'int', range: { min: exact(0), max: exact(3) } }, { initial: exact(0) });
    const atMost = (bound: number) => [binary('<=', datum(name), number(bound))];
    const middle = b.spot();
    b.step([from], [middle], { writes: [{ datum: name }], ensures: atMost(1) });
    b.onward(to, size - 2, (next) => b.step([middle], [next], { requires: atMost(b.random.between(1, 2)) }));
  }),
  block(3, 'counters', function retries(b, from, to, size) {
    const name = b.declare({ kind: 'int', range: { min: exact(0), max: exact(2) } }, { initial: exact(0) });
    const [head, more] = [b.spot(), binary('<', datum(name), number(2))];
    b.step([from], [head], { writes: [{ datum: name, value: number(0) }] });
    b.step([head], [head], { writes: [{ datum: name, value: binary('+', datum(name), number(1)) }] }, more);
    b.guarded(head, to, size - 2, not(more));
  }),
  block(4, 'resets', function cancel(b, from, to, size) {
    const [running, todo, done] = [b.spot(), b.spot(), b.spot()];
    b.step([from], [running, todo]);
    b.step([todo], [done]);
    b.step([running], [to], { clears: [todo.name, done.name], ...(b.random.chance(0.3) ? { optional: true } : {}) });
    b.onward(to, size - 4, (next) => b.step([running, done], [next]));
  }),
  block(5, 'unstructured', function rememberedChoice(b, from, to, size) {
    const [before, after, memories] = [b.spot(), b.spot(), [b.spot(), b.spot()]];
    for (const memory of memories) b.step([from], [before, memory]);
    b.block(before, after, size - 4);
    for (const memory of memories) b.step([after, memory], [to]);
  }),
  block(4, 'unstructured', function crossedBranches(b, from, to, size) {
    const [left, right, link, leftDone, rightDone] = [b.spot(), b.spot(), b.spot(), b.spot(), b.spot()];
    b.step([from], [left, right]);
    b.onward(leftDone, size - 4, (next) => b.step([left], [next, link]));
    b.step([right, link], [rightDone]);
    b.step([leftDone, rightDone], [to]);
  }),
];

/** A sound process of about `size` transitions. */
export function soundNet(seed: number, size: number, features: readonly Feature[] = FEATURES): Net {
  const b = new Builder(new Random(seed), features);
  const [start, end] = [b.spot('start'), b.spot('end')];
  if (size >= 3 && b.has('ends') && b.random.chance(0.25)) {
    const [last, otherEnd] = [b.spot(), b.spot('end')];
    b.block(start, last, size - 2);
    b.step([last], [end]);
    b.step([last], b.random.chance(0.3) ? [end, otherEnd] : [otherEnd]);
  } else b.block(start, end, size);
  const arcs = b.transitions.flatMap((transition) => [...transition.in, ...transition.out]);
  const used = new Set(arcs.flatMap(({ bags }) => bags.flat().map(({ token }) => token)));
  return makeNet('Generated', {
    roles: ROLES.filter(({ name }) => used.has(name)),
    resources: used.has('Printer') ? [{ name: 'Printer' }] : [],
    data: [...DOCUMENTS.filter((name) => used.has(name)).map((name) => ({ name })), ...b.data],
    places: b.places,
    transitions: b.transitions,
  });
}
