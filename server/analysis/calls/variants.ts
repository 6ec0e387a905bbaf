// A callee as a net of its own, which starts with the values of a call.
import { sizeOf } from '../../../language/net/bag.js';
import { binary, conjunctsOf, datum, pinnedBy, TRUE, type Expr } from '../../../language/net/expression.js';
import { freshName } from '../../../language/net/graph.js';
import {
  makeArc,
  makePlace,
  makeTransition,
  type Datum,
  type Net,
  type Place,
  type Transition,
} from '../../../language/net/net.js';

const asInner = (place: Place): Place => ({ ...place, kind: 'place', bag: [] });

/**
 * The net with `inputs` at any values for which the condition holds. A new first step chooses them, if need be, and
 * keeps a copy of some under the names in `copies`. No transition has to fire.
 */
export function withInputs(
  callee: Net,
  inputs: readonly string[],
  condition: Expr,
  copies: ReadonlyMap<string, string> = new Map(),
): Net {
  const conjuncts = conjunctsOf(condition).filter((conjunct) => conjunct !== TRUE);
  const pinned = new Map(conjuncts.map(pinnedBy).filter((entry) => entry !== undefined));
  const ensures = conjuncts.filter((conjunct) => !pinnedBy(conjunct));
  const data = callee.data.flatMap((declared): Datum | Datum[] => {
    if (!inputs.includes(declared.name)) return declared;
    const input = { ...declared, initial: pinned.get(declared.name), given: true as const };
    const copy = copies.get(declared.name);
    return copy === undefined ? input : [input, { name: copy, type: input.type, initial: input.initial }];
  });
  const transitions = callee.transitions.map((transition): Transition => ({ ...transition, optional: true }));
  const free = inputs.filter((name) => !pinned.has(name));
  const copied = [...copies].filter(([name]) => !pinned.has(name));
  const start = callee.places.find(({ kind }) => kind === 'start');
  if (!start || ensures.length + copied.length === 0) return { ...callee, data, transitions };

  const gate = makePlace(freshName(callee, 'called'), 'start', { bag: start.bag });
  const enter = makeTransition(freshName(callee, 'the call'), {
    kind: 'silent',
    optional: true,
    in: [makeArc(gate.name, gate.bag)],
    out: [makeArc(start.name, start.bag)],
    writes: [...free, ...copied.map(([, copy]) => copy)].map((name) => ({ datum: name })),
    ensures: [...ensures, ...copied.map(([name, copy]) => binary('==', datum(copy), datum(name)))],
  });
  const places = [gate, ...callee.places.map((place) => (place === start ? asInner(place) : place))];
  return { ...callee, data, places, transitions: [enter, ...transitions] };
}

/** The net with one more step, which can fire where the net has finished, given that it is sound. */
export function withReturnStep(callee: Net): { net: Net; last: Transition } {
  const ofKind = (wanted: Place['kind']): Place[] => callee.places.filter(({ kind }) => kind === wanted);
  const [ends, pools] = [ofKind('end'), ofKind('pool')];
  const finished = makePlace(freshName(callee, 'finished'));
  const returned = makePlace(freshName(callee, 'returned'), 'end');
  // Where no step can make tokens vanish, none is left once the only end is full. The rules reduce that form further.
  const givesAlways = ({ out }: Transition): boolean =>
    out.some(({ when, bags }) => !when && bags.every((bag) => sizeOf(bag) > 0));
  const isPlain = ends.length === 1 && pools.length === 0 && callee.transitions.every(givesAlways);
  const others = isPlain ? [] : [...ofKind('start'), ...ofKind('place')];
  const kept = pools.map(({ name, bag }) => makeArc(name, bag));
  const finishing = ends.map((end) =>
    makeTransition(freshName(callee, `finish at ${end.name}`), {
      kind: 'silent',
      optional: true,
      in: [makeArc(end.name, end.bag), ...kept],
      out: [makeArc(finished.name), ...kept],
      unless: others.map(({ name }) => ({ place: name, bags: [] })),
      clears: ends.filter((other) => other !== end).map(({ name }) => name),
    }),
  );
  const last = makeTransition(freshName(callee, 'return'), {
    kind: 'silent',
    optional: true,
    in: [makeArc(finished.name)],
    out: [makeArc(returned.name)],
  });
  const places = [...callee.places.map((place) => (place.kind === 'end' ? asInner(place) : place)), finished, returned];
  return { net: { ...callee, places, transitions: [...callee.transitions, ...finishing, last] }, last };
}
