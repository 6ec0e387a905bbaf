// Parallel branches that interfere in every way that a stubborn set must respect.
import { ONE_TOKEN, plainTokens } from '../../../../language/net/bag.js';
import { binary, datum, literal, not } from '../../../../language/net/expression.js';
import { makeArc, makeNet, makePlace, makeTransition } from '../../../../language/net/net.js';
import { seeds } from '../../../support/property.js';
import { Random } from '../../../support/random.js';

const PAPER = [{ token: 'paper', count: 1 }];
const SIDE = ['s0', 's1'];
const actor = (of?) => ({ kind: 'actor', ...(of && { of }) });

/**
 * Mostly without deadlock, so that a fault hangs on one order of steps: each step that can be held up has a twin that
 * skips it, and the end clears, drains or waits for what is left in the side places.
 */
export function entangledNet(seed: number, tidy = true) {
  const random = new Random(seed);
  const places = [makePlace('i', 'start'), makePlace('o', 'end'), makePlace('joined'), makePlace('pool', 'pool')];
  for (const name of SIDE)
    places.push(makePlace(name, 'place', random.chance(0.4) ? { capacity: random.between(1, 2) } : {}));
  const branches = Array.from({ length: random.between(2, 3) }, (_, branch) =>
    Array.from({ length: random.between(2, 3) }, (_, at) => `b${branch}_${at}`),
  );
  places.push(...branches.flat().map((name) => makePlace(name)));
  const transitions = [];
  const add = (takes, gives, parts = {}) => {
    const arcs = (names) => names.map((name) => makeArc(name));
    const transition = makeTransition(`t${transitions.length}`, {
      ...{ optional: random.chance(0.5) || undefined, by: 'Clerk', ...parts },
      in: [...arcs(takes), ...(parts.in ?? [])],
      out: [...arcs(gives), ...(parts.out ?? [])],
    });
    transitions.push(transition);
    return transition;
  };
  const flag = () => (random.chance(0.5) ? datum(random.pick(['x', 'y'])) : not(datum(random.pick(['x', 'y']))));
  const condition = () =>
    transitions.length === 0 || random.chance(0.8)
      ? flag()
      : binary(random.pick(['==', '!=']), actor(), actor(random.pick(transitions).name));
  const maybe = () => (random.chance(0.2) ? { when: condition() } : {});
  const side = () => ({
    place: SIDE[random.chance(0.7) ? 0 : 1],
    bags: random.chance(0.75) ? [ONE_TOKEN] : random.pick([[ONE_TOKEN, PAPER], [plainTokens(2)], [PAPER]]),
    ...maybe(),
  });
  const oddity = () =>
    random.pick([
      () => ({ in: [side()] }),
      () => ({ out: [side()] }),
      () => ({ out: [side()] }),
      () => ({ unless: [random.chance(0.5) ? side() : { place: random.pick(branches.flat()), bags: [], ...maybe() }] }),
      () => ({ clears: [random.pick(SIDE)] }),
      () => ({ in: [{ place: SIDE[0], bags: [ONE_TOKEN, PAPER] }], out: [side()] }),
      () => ({
        writes: [{ datum: random.pick(['x', 'y']), ...random.pick([{}, { value: flag() }, { value: literal(true) }]) }],
      }),
      () => ({ in: [{ ...makeArc('pool'), when: condition() }], out: [makeArc('pool')] }),
      () => (random.chance(0.3) ? { requires: [flag()] } : {}),
    ])();

  add(
    ['i'],
    branches.map(([first]) => first),
    random.chance(0.5) ? { out: [side()] } : {},
  );
  for (const branch of branches) {
    for (let at = 1; at < branch.length; at++) {
      const { in: takes, unless, out } = add([branch[at - 1]], [branch[at]], { ...oddity(), ...oddity() });
      if ((takes.length > 1 || out.length > 1 || unless.length > 0) && random.chance(0.85))
        add([branch[at - 1]], [branch[at]]);
    }
    if (random.chance(0.4)) add([branch.at(-1)], [random.pick(branch)], oddity());
  }
  add(
    branches.map((branch) => branch.at(-1)),
    ['joined'],
  );
  if (random.chance(0.4)) {
    const clears = [...branches.flat(), ...SIDE].filter(() => random.chance(0.95));
    add([random.pick(branches.flat())], ['joined'], { ...oddity(), clears });
  }
  const tidying = tidy ? random.between(0, 2) : undefined;
  const any = (place) => ({ place, bags: [ONE_TOKEN, PAPER] });
  for (const place of tidying ? SIDE : []) {
    if (tidying === 1) add(['joined'], ['joined'], { in: [any(place)], optional: true });
    else add(['pool'], ['pool'], { in: [any(place)], optional: true });
  }
  const waits = tidying === 1 ? SIDE.map((place) => ({ place, bags: [] })) : [];
  add(['joined'], ['o'], { clears: tidying === 0 ? SIDE : [], unless: waits });
  return makeNet('Entangled', {
    roles: [{ name: 'Clerk', members: ['ann', 'bob'] }],
    data: [
      { name: 'paper' },
      { name: 'x', type: { kind: 'bool' }, initial: false },
      { name: 'y', type: { kind: 'bool' } },
    ],
    places,
    transitions,
  });
}

export const entangledNets = seeds.map((seed) => entangledNet(seed));
/** What is left in the side places stays there, so that the last state tells the order of the steps. */
export const untidyNets = seeds.map((seed) => entangledNet(seed, false));
