// Generated logic processes: nested blocks, which are sound, and changed or tangled ones, which may not be.
import fc from 'fast-check';
import { digraphOf } from '../../../../language/net/digraph.js';
import { binary, datum, literal } from '../../../../language/net/expression.js';
import { makeArc, makeNet, makePlace, makeTransition, type Net } from '../../../../language/net/net.js';
import { syncOf } from '../../../../language/net/synchronizer.js';
import { exact } from '../../../../language/net/value.js';
import { flowOrder } from '../../../../server/analysis/matrix/order.js';
import { isWorkflowNet } from '../../../support/nets.js';
import { seeds } from '../../../support/property.js';
import { Random } from '../../../support/random.js';

/** Puts a logic net together from tasks and the places between them. */
export class LogicBuilder {
  private readonly places = [];
  private readonly tasks: { name: string; in: string[]; out: string[] }[] = [];

  task(): number {
    return this.tasks.push({ name: `t${this.tasks.length}`, in: [], out: [] }) - 1;
  }

  place(before: number[], after: number[], waitsFor = 1, lets = 1): void {
    const name = `p${this.places.length}`;
    const kind = before.length === 0 ? 'start' : after.length === 0 ? 'end' : 'place';
    this.places.push(makePlace(name, kind, kind === 'place' ? { sync: { waitsFor, lets } } : {}));
    for (const task of before) this.tasks[task].out.push(name);
    for (const task of after) this.tasks[task].in.push(name);
  }

  finish(first: number[], last: number[]): Net {
    this.place([], first);
    this.place(last, []);
    const arcs = (places: string[]) => places.map((place) => makeArc(place));
    const transitions = this.tasks.map((task) => makeTransition(task.name, { in: arcs(task.in), out: arcs(task.out) }));
    return makeNet('Logic', { logic: true, places: this.places, transitions });
  }
}

/** A sound net of nested blocks with about `size` transitions, in which all nine kinds of synchronizer come up. */
export function blockNet(seed: number, size: number): Net {
  const random = new Random(seed);
  const net = new LogicBuilder();
  const some = <T>(count: number, make: () => T) => Array.from({ length: count }, make);

  /** From `first` to `last` through layers, in each of which some of the branches run. */
  const layers = (first: number, last: number, size: number) => {
    let [before, arriving] = [[first], 1];
    for (let left = size; left > 0;) {
      const share = random.between(1, left);
      const width = random.between(1, Math.min(3, share));
      const branches = some(width, () => block(Math.floor(share / width)));
      const running = random.chance(0.4) ? width : random.between(1, width);
      join(
        before,
        arriving,
        branches.map(([entry]) => entry),
        running,
      );
      [before, arriving, left] = [branches.map(([, exit]) => exit), running, left - share];
    }
    join(before, arriving, [last], 1);
  };

  /** One synchronizer, or the several that rules 4 and 6 add up to it. */
  const join = (before: number[], waitsFor: number, after: number[], lets: number) => {
    if (waitsFor === before.length && random.chance(0.4)) for (const task of before) net.place([task], after, 1, lets);
    else if (lets === after.length && random.chance(0.5)) for (const task of after) net.place(before, [task], waitsFor);
    else net.place(before, after, waitsFor, lets);
  };

  /** The shapes that rules 4 and 5 are about: several splits or joins side by side. */
  const twoLevels = (entry: number, exit: number): [number, number] => {
    const [pair, leaves] = [some(2, () => net.task()), some(2, () => some(2, () => net.task()))];
    const [shape, number] = [random.between(1, 4), random.pick([1, 2, 2])];
    if (shape === 1) {
      net.place([entry], pair, 1, 2);
      pair.forEach((split, index) => net.place([split], leaves[index], 1, number));
      net.place(leaves.flat(), [exit], 2 * number);
    } else if (shape === 2) {
      net.place([entry], pair, 1, 2);
      for (const split of pair) net.place([split], leaves.flat(), 1, number);
      net.place(leaves.flat(), [exit], number);
    } else {
      net.place([entry], leaves.flat(), 1, shape === 3 ? 4 : number);
      pair.forEach((join, index) =>
        net.place(shape === 3 ? leaves[index] : leaves.flat(), [join], shape === 3 ? 2 : number),
      );
      net.place(pair, [exit], 2);
    }
    return [entry, exit];
  };

  const block = (size: number): [entry: number, exit: number] => {
    const entry = net.task();
    if (size < 2) return [entry, entry];
    const exit = net.task();
    if (size >= 6 && size <= 12 && random.chance(0.3)) return twoLevels(entry, exit);
    const threads = random.chance(0.6) ? 1 : random.between(2, 3);
    some(threads, () => layers(entry, exit, Math.floor((size - 2) / threads) + random.between(0, 1)));
    return [entry, exit];
  };

  const alternatives = some(random.chance(0.8) ? 1 : 2, () => 0).map((_, __, all) =>
    block(Math.ceil(size / all.length)),
  );
  return net.finish(
    alternatives.map(([entry]) => entry),
    alternatives.map(([, exit]) => exit),
  );
}

/** A net with no blocks: each place lies between some earlier and some later transitions. */
function tangledNet(seed: number, size: number): Net {
  const random = new Random(seed);
  const net = new LogicBuilder();
  const tasks = Array.from({ length: Math.max(size, 2) }, () => net.task());
  const [fed, drained] = [new Set<number>(), new Set<number>()];
  const pick = (must: number, min: number, max: number) => [
    ...new Set([must, ...Array.from({ length: random.pick([0, 0, 1, 1, 2]) }, () => random.between(min, max))]),
  ];
  for (const task of tasks.slice(1)) {
    if (fed.has(task) && random.chance(0.7)) continue;
    const giver = tasks.find((earlier) => earlier < task && !drained.has(earlier)) ?? random.between(0, task - 1);
    const [before, after] = [pick(giver, 0, task - 1), pick(task, task, tasks.length - 1)];
    net.place(before, after, random.between(1, before.length), random.between(1, after.length));
    for (const each of before) drained.add(each);
    for (const each of after) fed.add(each);
  }
  return net.finish(
    [0],
    tasks.filter((task) => !drained.has(task)),
  );
}

/** Adds blocks that never run, since their way in needs both the start and a place after it. */
function withDeadBlocks(net: Net, seed: number): Net {
  const random = new Random(seed);
  const dead = blockNet(seed, random.between(1, 7));
  const [start, end] = ['start', 'end'].map((kind) => net.places.find((place) => place.kind === kind)!.name);
  const later = net.places.filter(({ kind }) => kind === 'place');
  if (later.length === 0) return net;
  const [first, last] = ['start', 'end'].map((kind) => `d${dead.places.find((place) => place.kind === kind)!.name}`);
  const arcs = (side) => side.map(({ place }) => makeArc(`d${place}`));
  const places = dead.places.map(({ name, sync }) => makePlace(`d${name}`, 'place', sync && { sync }));
  const transitions = [
    makeTransition('never', { in: [makeArc(start), makeArc(random.pick(later).name)], out: [makeArc(first)] }),
    ...dead.transitions.map((t) => makeTransition(`d${t.name}`, { in: arcs(t.in), out: arcs(t.out) })),
    makeTransition('back', { in: [makeArc(last)], out: [makeArc(end)] }),
  ].map((transition) => (random.chance(0.3) ? { ...transition, optional: true as const } : transition));
  return { ...net, places: [...net.places, ...places], transitions: [...net.transitions, ...transitions] };
}

export function withWrongNumber(net: Net, random: Random): Net {
  const index = random.between(0, net.places.length - 1);
  const place = net.places[index];
  if (place.kind !== 'place') return net;
  const number = random.pick(['waitsFor', 'lets'] as const);
  const sync = { ...syncOf(place), [number]: Math.max(1, syncOf(place)[number] + random.pick([-1, 1])) };
  return { ...net, places: net.places.with(index, { ...place, sync }) };
}

function withChange(net: Net, random: Random): Net {
  const index = random.between(0, net.transitions.length - 1);
  const transition = net.transitions[index];
  const changed = (parts) => ({ ...net, transitions: net.transitions.with(index, { ...transition, ...parts }) });
  const side = random.pick(['in', 'out'] as const);
  const { name } = random.pick(net.places);
  const others = transition[side].filter(({ place }) => place !== name);
  const counter = {
    name: 'n',
    type: { kind: 'int', range: { min: exact(0), max: exact(1) } },
    initial: exact(0),
  } as const;
  const isZero = binary('==', datum('n'), literal(exact(0)));
  const writing = (value) => ({
    ...changed({ by: 'Clerk', writes: [{ datum: 'n', value }] }),
    data: [counter],
    roles: [{ name: 'Clerk' }],
  });
  return random.pick<() => Net>([
    () => withWrongNumber(net, random),
    () => withWrongNumber(net, random),
    () => changed({ [side]: [...others, makeArc(name)] }),
    () => changed({ [side]: [...others.slice(1), makeArc(name)] }),
    () => changed({ [side]: transition[side].slice(1) }),
    () => changed({ optional: true }),
    () => ({
      ...net,
      transitions: [
        ...net.transitions,
        makeTransition(`x${net.transitions.length}`, {
          in: [makeArc(name)],
          out: [makeArc(random.pick(net.places).name)],
        }),
      ],
    }),
    () => ({
      ...changed({ out: [makeArc(`e${index}`)] }),
      places: [...net.places.filter((p) => p.name !== `e${index}`), makePlace(`e${index}`, 'end')],
    }),
    () => writing(undefined),
    random.pick([
      () => changed({ unless: [{ place: name, bags: [] }] }),
      () => ({ ...net, places: net.places.map((place) => (place.name === name ? { ...place, capacity: 1 } : place)) }),
      () => ({ ...changed({ requires: [isZero] }), data: [counter] }),
      () => ({ ...changed({ ensures: [isZero] }), data: [counter] }),
    ]),
    () => writing(binary('+', datum('n'), literal(exact(random.between(1, 2))))),
  ])();
}

function changedNet(net: Net, seed: number, times: number): Net {
  const random = new Random(seed);
  for (let done = 0, tries = 0; done < times && tries < 20 * times; tries++) {
    const changed = withChange(net, random);
    if (flowOrder(changed).length === digraphOf(changed).size && isWorkflowNet(changed))
      [net, done] = [changed, done + 1];
  }
  return net;
}

const upTo = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));

export function blockNets(maxSize: number): fc.Arbitrary<Net> {
  return fc.tuple(seeds, upTo(1, maxSize)).map(([seed, size]) => blockNet(seed, size));
}

export function logicNets(maxSize = 10): fc.Arbitrary<Net> {
  const partlyDead = fc.tuple(blockNets(maxSize - 2), seeds).map(([net, seed]) => withDeadBlocks(net, seed));
  const tangled = fc.tuple(seeds, upTo(2, maxSize - 2)).map(([seed, size]) => tangledNet(seed, size));
  return fc
    .tuple(
      fc.oneof(
        { arbitrary: blockNets(maxSize), weight: 3 },
        { arbitrary: tangled, weight: 1 },
        { arbitrary: partlyDead, weight: 1 },
      ),
      seeds,
      upTo(0, 4),
    )
    .map(([net, seed, times]) => changedNet(net, seed, times));
}
