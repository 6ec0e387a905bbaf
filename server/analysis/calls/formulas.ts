// A summary by symbolic execution (after King). Unlike a set of values, it can express a product of data.
import { lookUp } from '../../../language/net/collections.js';
import {
  asOld,
  allOf,
  binary,
  dataIn,
  datum,
  namesActor,
  not,
  partsOf,
  rewrite,
  type Expr,
} from '../../../language/net/expression.js';
import { play } from '../../../language/net/firing/move.js';
import { product } from '../../../language/net/firing/product.js';
import { isSupplied } from '../../../language/net/firing/compiled-transition.js';
import type { Marking } from '../../../language/net/firing/slots.js';
import { tokenGameOf } from '../../../language/net/firing/token-game.js';
import { constantOfType, typesOf } from '../../../language/net/firing/types.js';
import type { Arc, Datum, Net, Transition } from '../../../language/net/net.js';
import { sameData } from '../../../language/net/sharing.js';
import type { Budget } from '../budget.js';

const MOST = { paths: 500, ways: 32, characters: 20_000, conditionalArcs: 6 };

/** In its expressions `old(x)` is an input, and any other name stands for a value that was chosen on the way. */
interface Path {
  readonly marking: Marking;
  readonly values: ReadonlyMap<string, Expr>;
  readonly conditions: readonly Expr[];
  /** How often each datum was freely written. */
  readonly choices: ReadonlyMap<string, number>;
}

const chosen = (name: string, count: number): Expr => datum(JSON.stringify([name, count]));

/**
 * For each way through the net, a condition on `old` inputs and on outputs. It is exact for the inputs from which the
 * net is sound. Nothing where the ways are many, or depend on a choice that the outputs do not show.
 */
export function formulasOf(
  net: Net,
  inputs: readonly string[],
  outputs: readonly string[],
  budget: Budget,
): Expr[] | undefined {
  const game = tokenGameOf(net);
  const first = ({ name, type, initial }: Datum): Expr => {
    if (inputs.includes(name)) return asOld(datum(name));
    if (initial === undefined) return chosen(name, 0);
    return constantOfType(initial, type);
  };
  const values = new Map(net.data.map((declared) => [declared.name, first(declared)]));
  const paths = new Map<string, Path>([
    ['', { marking: game.slots.initial(), values, conditions: [], choices: new Map() }],
  ]);
  const ways = new Map<string, Expr>();
  for (const path of paths.values()) {
    if (game.slots.isFinal(path.marking)) {
      const way = wayOf(path, outputs);
      if (!way || ways.set(JSON.stringify(way), way).size > MOST.ways) return undefined;
    }
    for (const [index, transition] of net.transitions.entries()) {
      budget.tick();
      if (!isSupplied(path.marking, game.transition(index))) continue;
      const arcs = [...transition.unless, ...transition.out];
      if (arcs.filter(({ when }) => when).length > MOST.conditionalArcs) return undefined;
      for (const next of stepsOf(net, path, transition, index)) {
        const conditions = next.conditions.map((condition) => JSON.stringify(condition)).sort();
        const key = JSON.stringify([next.marking.join(), [...next.values.values()], [...new Set(conditions)]]);
        if (key.length > MOST.characters || paths.size > MOST.paths + net.places.length) return undefined;
        if (!paths.has(key)) paths.set(key, next);
      }
    }
  }
  return [...ways.values()];
}

function* stepsOf(net: Net, path: Path, transition: Transition, index: number): Generator<Path> {
  const game = tokenGameOf(net);
  const [values, choices] = [new Map(path.values), new Map(path.choices)];
  const within = (now: Path['values']) => (expr: Expr) =>
    rewrite(expr, (part) => (part.kind === 'datum' ? lookUp(part.old ? path.values : now, part.name) : part));
  const [before, after] = [within(path.values), within(values)];
  for (const { datum: name, value } of transition.writes) {
    if (!typesOf(net).has(name)) continue;
    if (!value) choices.set(name, (choices.get(name) ?? 0) + 1);
    values.set(name, value ? before(value) : chosen(name, lookUp(choices, name)));
  }
  const guards = [...transition.in.flatMap(({ when }) => (when ? before(when) : [])), ...transition.ensures.map(after)];
  const truths = (arcs: readonly Arc[]): Iterable<boolean[]> =>
    product(arcs.map(({ when }) => (when ? [true, false] : [true])));
  const conditionsFor = (arcs: readonly Arc[], holding: readonly boolean[], now: (expr: Expr) => Expr): Expr[] =>
    arcs.flatMap(({ when }, arc) => (!when ? [] : holding[arc] ? now(when) : not(now(when))));
  for (const unless of truths(transition.unless)) {
    for (const out of truths(transition.out)) {
      const conditions = [
        ...path.conditions,
        ...guards,
        ...conditionsFor(transition.unless, unless, before),
        ...conditionsFor(transition.out, out, after),
      ];
      for (const move of game.moves(path.marking, game.transition(index), { unless, out })) {
        const marking = path.marking.slice();
        play(marking, move);
        yield { marking, values, conditions, choices };
      }
    }
  }
}

function wayOf({ values, conditions, choices }: Path, outputs: readonly string[]): Expr | undefined {
  // The last choice for an output is its value after the call.
  const shown = new Map<string, string>();
  const equations = outputs.flatMap((name) => {
    const value = lookUp(values, name);
    if (!sameData(value, chosen(name, choices.get(name) ?? 0))) return { name, value };
    shown.set(dataIn(value)[0], name);
    return [];
  });
  const parts = [...conditions, ...equations.map(({ value }) => value)];
  const isHidden = (part: Expr): boolean => part.kind === 'datum' && !part.old && !shown.has(part.name);
  if (parts.some((part) => namesActor(part) || partsOf(part).some(isHidden))) return undefined;
  const stated = (expr: Expr): Expr =>
    rewrite(expr, (part) => (part.kind === 'datum' && !part.old ? datum(lookUp(shown, part.name)) : part));
  return allOf([
    ...conditions.map(stated),
    ...equations.map(({ name, value }) => binary('==', datum(name), stated(value))),
  ]);
}
