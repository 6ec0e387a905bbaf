import { dataTestedBy } from '../../../language/net/access.js';
import { sharedNames } from '../../../language/net/calls.js';
import { closure } from '../../../language/net/collections.js';
import { dataIn } from '../../../language/net/expression.js';
import { graphOf } from '../../../language/net/graph.js';
import { expressionsOf, type Net, type Transition } from '../../../language/net/net.js';

/** The shared data whose values at the start can matter to a process. */
export interface Inputs {
  /** It may read them before it writes them. */
  readonly read: readonly string[];
  /** It writes them in some runs, and may leave them as they were in others. */
  readonly kept: readonly string[];
}

/** It follows the arcs alone, so it may name too many data. `inputsOf` gives a call's callee and its inputs. */
export function findInputs(net: Net, inputsOf: (call: Transition) => [Net, Inputs] | undefined): Inputs {
  const shared = net.data.filter(({ type, declaredIn }) => type && declaredIn !== undefined).map(({ name }) => name);
  if (shared.length === 0) return { read: [], kept: [] };
  const graph = graphOf(net);
  const [reads, sets] = [new Map<Transition, string[]>(), new Map<Transition, string[]>()];
  for (const transition of net.transitions) {
    const [callee, inputs] = inputsOf(transition) ?? [];
    const names = callee && sharedNames(net, callee);
    const here = (data: readonly string[] = []): string[] => data.flatMap((name) => names?.get(name) ?? []);
    const own = dataTestedBy(transition);
    const kept = here(inputs?.kept);
    // A call's conditions see a value that its callee leaves alone.
    const seen = expressionsOf(transition)
      .flatMap(dataIn)
      .filter((name) => kept.includes(name));
    reads.set(transition, [...own, ...seen, ...here(inputs?.read)]);
    const set = transition.writes.flatMap(({ datum, byCallee }) => (byCallee && kept.includes(datum) ? [] : datum));
    sets.set(transition, set);
  }
  const everRead = new Set([...reads.values()].flat());
  const everWritten = new Set(net.transitions.flatMap(({ writes }) => writes.map(({ datum }) => datum)));
  const first = net.places.filter(({ kind }) => kind === 'start' || kind === 'pool').map(({ name }) => name);
  const [read, kept]: string[][] = [[], []];
  for (const name of shared.filter((each) => everRead.has(each) || everWritten.has(each))) {
    const unwritten = [
      ...closure(first, (place) =>
        graph
          .takersOf(place)
          .flatMap((taker) => (sets.get(taker)?.includes(name) ? [] : taker.out.map((arc) => arc.place))),
      ),
    ];
    if (unwritten.flatMap((place) => graph.takersOf(place)).some((taker) => reads.get(taker)?.includes(name)))
      read.push(name);
    if (everWritten.has(name) && unwritten.some((place) => graph.place(place).place.kind === 'end')) kept.push(name);
  }
  return { read, kept };
}
