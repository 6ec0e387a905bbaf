import { actorsTestedBy } from '../../../../language/net/access.js';
import { conjunctsOf, dataIn, namesActor, partsOf, type Expr } from '../../../../language/net/expression.js';
import { NONE } from '../../../../language/net/collections.js';
import { expressionsOf, ignoresValues, type Transition } from '../../../../language/net/net.js';
import { perTransition } from '../../../../language/net/per-net.js';

/** A transition's conditions, sorted by what they depend on. They can be cached, as they depend on nothing else. */
export interface DataFacts {
  /** The conjuncts of the conditions on its `in` arcs: those about data, and those that name an actor. */
  readonly guards: readonly Expr[];
  readonly actorGuards: readonly Expr[];
  /** For each datum that it writes freely, the conjuncts of `ensures` that speak of the new value alone. */
  readonly writeConstraints: ReadonlyMap<string, readonly Expr[]>;
  readonly otherEnsures: readonly Expr[];
  /** The data that it reads or writes, and those among them that its guards read. */
  readonly data: readonly string[];
  readonly tested: readonly string[];
  /** The transitions that its `actor(T)` name. */
  readonly remembers: readonly string[];
  /** Whether it names an actor other than in a guard. */
  readonly usesActors: boolean;
}

export const NO_FACTS: DataFacts = {
  guards: NONE,
  actorGuards: NONE,
  writeConstraints: new Map(),
  otherEnsures: NONE,
  data: NONE,
  tested: NONE,
  remembers: NONE,
  usesActors: false,
};

export function dataFactsOf(transition: Transition): DataFacts {
  return ignoresValues(transition) ? NO_FACTS : cachedFacts(transition);
}

const cachedFacts = perTransition((transition): DataFacts => {
  const expressions = expressionsOf(transition);
  const conditions = transition.in.flatMap(({ when }) => when ?? []);
  const conjuncts = conditions.flatMap(conjunctsOf);
  const guards = conjuncts.filter((guard) => !namesActor(guard));
  const writeConstraints = new Map(
    transition.writes.flatMap(({ datum, value }) => (value ? [] : [[datum, [] as Expr[]]])),
  );
  const otherEnsures: Expr[] = [];
  for (const conjunct of transition.ensures.flatMap(conjunctsOf)) {
    const data = dataIn(conjunct);
    const isAlone = data.length === 1 && !partsOf(conjunct).some((part) => 'old' in part || part.kind === 'actor');
    ((isAlone && writeConstraints.get(data[0])) || otherEnsures).push(conjunct);
  }
  return {
    guards,
    actorGuards: conjuncts.filter(namesActor),
    writeConstraints,
    otherEnsures,
    data: [...new Set([...expressions.flatMap(dataIn), ...transition.writes.map(({ datum }) => datum)])],
    tested: guards.flatMap(dataIn),
    remembers: actorsTestedBy(transition),
    usesActors: expressions.filter(namesActor).length > conditions.filter(namesActor).length,
  };
});
