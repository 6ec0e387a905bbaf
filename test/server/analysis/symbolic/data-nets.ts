// Small nets whose conditions compare data with data and compute with them.
import fc from 'fast-check';
import { binary, datum, literal, rewrite, type Expr } from '../../../../language/net/expression.js';
import {
  makeArc,
  makeNet,
  makePlace,
  makeTransition,
  type Datum,
  type Net,
  type Transition,
} from '../../../../language/net/net.js';
import { exact } from '../../../../language/net/value.js';
import { soundNet } from '../../../support/generate.js';
import { tangledNet } from '../../../support/nets.js';
import { seeds } from '../../../support/property.js';
import { Random } from '../../../support/random.js';

const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='] as const;

/** All but `unbounded` can be enumerated. `counters` have larger ranges, and `loops` count in many ways. */
export type Flavour = 'finite' | 'counters' | 'loops' | 'unbounded';

function dataFor(random: Random, flavour: Flavour): Datum[] {
  const int = (name: string, min: number, max: number): Datum => ({
    name,
    type: { kind: 'int', range: { min: exact(min), max: exact(max) } },
    ...(random.chance(0.5) && { initial: exact(random.between(min, max)) }),
  });
  if (flavour === 'counters') return [int('x', 0, random.between(8, 24)), int('y', -2, random.between(2, 9))];
  const shade = { kind: 'enum', literals: ['red', 'green', 'blue'] } as const;
  if (flavour === 'finite') {
    const others: Datum[][] = [
      [int('z', 0, 2)],
      [{ name: 'b', type: { kind: 'bool' } }],
      ['e', 'f'].map((name) => ({ name, type: shade })),
    ];
    return [int('x', 0, random.between(1, 4)), int('y', -1, random.between(0, 3)), ...random.pick(others)];
  }
  return [
    {
      name: 'x',
      type: { kind: random.pick(['int', 'real'] as const) },
      ...(random.chance(0.5) && { initial: exact(0) }),
    },
    { name: 'y', type: { kind: random.pick(['int', 'real'] as const) } },
    ...['e', 'f'].map((name) => ({ name, type: { kind: 'string' } as const })),
  ];
}

function withData(net: Net, random: Random, flavour: Flavour): Net {
  const data = dataFor(random, flavour);
  const numbers = data.filter(({ type }) => type!.kind === 'int' || type!.kind === 'real');
  const number = (value: number | string) => literal(exact(value));
  const read = (name: string, mayBeOld: boolean): Expr =>
    mayBeOld && random.chance(0.4) ? { kind: 'datum', name, old: true } : datum(name);
  const sum = (among: Datum[], mayBeOld: boolean): Expr => {
    const term = () => read(random.pick(among).name, mayBeOld);
    return random.pick([
      term,
      term,
      () => number(random.between(0, flavour === 'counters' ? 12 : 3)),
      () =>
        binary(random.pick(['+', '-'] as const), term(), random.chance(0.6) ? number(random.between(1, 2)) : term()),
      () => binary('*', random.chance(flavour === 'finite' ? 0.2 : 0) ? term() : number(random.between(2, 3)), term()),
    ])();
  };
  const condition = (mayBeOld: boolean): Expr => {
    if (random.chance(0.2))
      return binary(random.pick(['and', 'or'] as const), condition(mayBeOld), condition(mayBeOld));
    const { name, type } = random.pick(data);
    const equality = random.pick(['==', '!='] as const);
    if (type!.kind === 'bool') return binary(equality, read(name, mayBeOld), condition(mayBeOld));
    if (type!.kind === 'enum' || type!.kind === 'string') {
      const constant: Expr = type!.kind === 'enum' ? { kind: 'symbol', name: 'green' } : literal('m');
      const operator = type!.kind === 'enum' ? equality : random.pick(COMPARISONS);
      return binary(operator, read('e', mayBeOld), random.chance(0.6) ? read('f', mayBeOld) : constant);
    }
    const right = sum(numbers, mayBeOld);
    const scaled = random.chance(0.1) ? binary('*', number('1.5'), right) : right;
    return binary(random.pick(COMPARISONS), random.chance(0.7) ? read(name, mayBeOld) : sum(numbers, mayBeOld), scaled);
  };

  const choices = new Map<string, Expr>();
  const rivals = (place: string) => net.transitions.filter((t) => t.in.some((arc) => arc.place === place)).length;
  const decorate = (transition: Transition): Transition => {
    const guard = (arc) => {
      const taken = choices.get(arc.place);
      if (taken && random.chance(0.8)) return { ...arc, when: { kind: 'not', operand: taken } };
      if (!random.chance(rivals(arc.place) > 1 ? 0.7 : 0.05)) return arc;
      choices.set(arc.place, condition(false));
      return { ...arc, when: choices.get(arc.place) };
    };
    const target = random.pick(data);
    const sources = numbers.filter(({ type }) => target.type!.kind === 'real' || type!.kind === 'int');
    const stepped = binary(random.pick(['+', '+', '-'] as const), datum(target.name), number(random.between(1, 3)));
    const value = random.chance(flavour === 'counters' ? 0.8 : 0.3) ? stepped : sum([...sources, target], false);
    const isComputed = numbers.includes(target) && random.chance(flavour === 'counters' ? 0.8 : 0.4);
    // Most computed values are kept in range by `ensures`, or nearly every net would have that one fault.
    const isEnsured = isComputed && flavour !== 'unbounded' && random.chance(0.7);
    const writes = random.chance(0.55);
    return {
      ...transition,
      in: transition.in.map(guard),
      out: transition.out.map((arc) => (random.chance(0.04) ? { ...arc, when: condition(false) } : arc)),
      writes: writes ? [{ datum: target.name, ...(isComputed && !isEnsured && { value }) }] : [],
      ensures: !writes
        ? []
        : isEnsured
          ? [binary('==', datum(target.name), asOld(value))]
          : random.chance(0.3)
            ? [condition(true)]
            : [],
      requires: random.chance(0.03) ? [condition(false)] : [],
    };
  };
  return { ...net, data, transitions: net.transitions.map(decorate) };
}

const asOld = (expr: Expr) => rewrite(expr, (part) => (part.kind === 'datum' ? { ...part, old: true } : part));

export function dataNets(flavour: Flavour): fc.Arbitrary<Net> {
  return seeds.map((seed) => dataNet(seed, flavour));
}

export function dataNet(seed: number, flavour: Flavour): Net {
  const random = new Random(seed);
  if (flavour === 'loops') return loopNet(random);
  const size = random.between(2, 6);
  return withData(
    random.chance(0.4) ? tangledNet(seed, size) : soundNet(seed, size, ['choice', 'parallel', 'loop']),
    random,
    flavour,
  );
}

/** It can always idle and never leaves a range, so all turns on which values can finish, and on what is reached. */
function loopNet(random: Random): Net {
  const max = random.between(6, 11);
  const number = (value: number) => literal(exact(value));
  const type = { kind: 'int', range: { min: exact(0), max: exact(max) } } as const;
  const data = ['x', 'y'].map((name) => ({
    name,
    type,
    ...(random.chance(0.6) && { initial: exact(random.between(0, 2)) }),
  }));
  const [x, y] = [datum('x'), datum('y')];
  const either = () => random.pick([x, y]);
  const condition = () =>
    binary(random.pick(COMPARISONS), x, random.pick([y, number(random.between(0, max)), binary('+', y, number(2))]));
  const step = (name: string, from: string, to: string): Transition => {
    const counter = random.pick(['x', 'x', 'y']);
    const change = random.pick([number(1), number(1), number(2), number(3), either()]);
    const value = random.chance(0.1)
      ? number(0)
      : binary(random.pick(['+', '+', '-'] as const), datum(counter), change);
    const fits = binary('and', binary('>=', value, number(0)), binary('<=', value, number(max)));
    const when = random.chance(0.5) ? binary('and', fits, condition()) : fits;
    return makeTransition(name, {
      in: [makeArc(from, undefined, when)],
      out: [makeArc(to)],
      writes: [{ datum: counter, value }],
    });
  };
  const move = (name: string, from: string, to: string, when?: Expr, parts = {}) =>
    makeTransition(name, { in: [makeArc(from, undefined, when)], out: [makeArc(to)], ...parts });
  const inner = random.chance(0.5) ? ['p'] : ['p', 'q'];
  const transitions = [
    move('open', 'i', 'p'),
    ...inner.map((place) => move(`idle ${place}`, place, place)),
    ...inner
      .slice(1)
      .flatMap((place) => [
        step('enter', 'p', place),
        move('leave', place, 'p', random.chance(0.5) ? condition() : undefined),
      ]),
    ...Array.from({ length: random.between(1, 3) }, (_, index) =>
      step(`t${index}`, random.pick(inner), random.pick(inner)),
    ),
    move('close', 'p', 'o', random.chance(0.7) ? condition() : binary('>=', either(), number(max - 2)), {
      requires: random.chance(0.15) ? [binary('!=', either(), number(random.between(0, max)))] : [],
    }),
  ];
  const places = [makePlace('i', 'start'), makePlace('o', 'end'), ...inner.map((place) => makePlace(place))];
  return makeNet('Loops', { data, places, transitions });
}
