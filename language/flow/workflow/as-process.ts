import { closure, listsBy } from '../../net/collections.js';
import { FALSE } from '../../net/expression.js';
import { makeArc, makeTransition, type Net, type Place, type Transition } from '../../net/net.js';
import { UniqueNames } from '../../net/unique-names.js';
import { WORKFLOW } from './builder.js';
import { lowerWorkflow } from './lower.js';

/** A workflow's net as a workflow net in its own right, with the same verdict. Any other net is given back. */
export function asProcess(net: Net): Net {
  if (!net.workflow || net.invalid) return net;
  const declared = { ...net, data: net.data.filter(({ document }) => document === undefined) };
  const { data, places, transitions } = lowerWorkflow(net.workflow, declared, { testsAllDocuments: true });
  const used = new Set(transitions.flatMap((transition) => transition.in.map(({ place }) => place)));
  const kept = places.filter(({ name, kind }) => kind !== 'pool' || used.has(name));
  return {
    ...net,
    data,
    places: kept,
    transitions: [...transitions, ...missingPaths(kept, transitions)],
    workflow: undefined,
  };
}

/** Steps that never fire, and put on a path from the start to an end what a workflow may leave off one. */
function missingPaths(places: readonly Place[], transitions: readonly Transition[]): Transition[] {
  const names = new UniqueNames([...places, ...transitions].map(({ name }) => name));
  const [starts, ends] = (['start', 'end'] as const).map((kind) => places.filter((place) => place.kind === kind));
  const never = (name: string, from: readonly Place[], to: readonly Place[]): Transition[] => {
    if (from.length === 0 || to.length === 0) return [];
    const arcs = from.map((place, index) =>
      makeArc(place.name, place.kind === 'start' ? place.bag : undefined, index === 0 ? FALSE : undefined),
    );
    const origin = { element: WORKFLOW, part: 'missing flow' } as const;
    const out = to.map((place) => makeArc(place.name));
    return [makeTransition(names.claim(name), { kind: 'silent', optional: true, in: arcs, out, origin })];
  };
  const inner = places.filter(({ kind }) => kind !== 'pool');
  return [
    ...never('never reached', starts, cutOff(inner, starts, transitions, 'in', 'out')),
    ...never('never left', cutOff(inner.toReversed(), ends, transitions, 'out', 'in'), ends.slice(0, 1)),
  ];
}

/** Places from which, with the roots, all the others can be reached. */
function cutOff(
  places: readonly Place[],
  roots: readonly Place[],
  transitions: readonly Transition[],
  from: 'in' | 'out',
  to: 'in' | 'out',
): Place[] {
  const known = new Set(places.map(({ name }) => name));
  const arcs = transitions.flatMap((transition) => transition[from].map(({ place }) => ({ place, transition })));
  const byPlace = listsBy(arcs, ({ place }) => place);
  const reached = new Set<string>();
  const next = (name: string): string[] =>
    byPlace
      .of(name)
      .flatMap(({ transition }) => transition[to].map(({ place }) => place))
      .filter((place) => known.has(place) && !reached.has(place));
  return [...roots, ...places].filter((place) => {
    if (reached.has(place.name)) return false;
    for (const name of closure([place.name], next)) reached.add(name);
    return !roots.includes(place);
  });
}
