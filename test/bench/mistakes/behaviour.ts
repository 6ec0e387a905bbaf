// Whether two processes do the same, by the firing rule of the reference explorer.
import { isWork, stepsById } from '../../../language/flow/workflow/model.js';
import { dataIn, holds, namesActor, type Expr } from '../../../language/net/expression.js';
import { conditionsOf, expressionsOf, makeArc, makeTransition, type Net } from '../../../language/net/net.js';
import { valueKey } from '../../../language/net/value.js';
import { samplesFor } from '../../../server/findings/repairs/coverage.js';
import { firingsOf, initialStates, isFinal, keyOf, total } from '../../support/reference-firing.js';
import type { Firing, State } from '../../support/reference-firing.js';

const MOST_STATES = 30_000;

/** Equal for nets that differ only in the order of their parts, and for workflows also in the name of an end of their own. */
function structureOf(net: Net, sharedEnds: readonly string[]): string {
  const plain = (key: string, value) => {
    if (value?.kind === 'end') return sharedEnds.includes(value.name) ? value.name : 'an end of its own';
    return key === 'id' ? undefined : ['needs', 'takes', 'gives'].includes(key) ? value.toSorted() : value;
  };
  if (net.workflow) return JSON.stringify([net.workflow, net.data.filter((it) => !it.document), net.roles], plain);
  const sorted = (items: readonly unknown[]) => items.map((item) => JSON.stringify(item)).sort();
  const transitions = net.transitions.map((it) => ({
    ...it,
    in: sorted(it.in),
    out: sorted(it.out),
    writes: sorted(it.writes),
  }));
  return JSON.stringify([sorted(net.places), sorted(transitions), sorted(net.data), sorted(net.roles)]);
}

/** A transition that never fires makes the explorer try the other net's constants and remember its actors too. */
function withExpressionsOf(net: Net, other: Net): Net {
  const requires = other.transitions.flatMap(expressionsOf);
  return { ...net, transitions: [...net.transitions, makeTransition('', { in: [makeArc('')], requires })] };
}

const endsOf = (net: Net) => net.places.filter(({ kind }) => kind === 'end');

/** The sets of states that a net can be in after the same visible steps. */
class Observer {
  readonly moves = new Map<string, [string | undefined, string][]>();
  private readonly states = new Map<string, State>();

  constructor(
    private readonly net: Net,
    private readonly sharedEnds: readonly string[],
    private readonly unseen?: string,
  ) {}

  /** By what is seen first: the values that the case comes with. */
  starts(): Map<string, string[]> {
    const isData = (name: string) => !this.net.data.find((datum) => datum.name === name)!.document;
    const seen = ({ values }: State) => [...values].flatMap(([name, it]) => (isData(name) ? name + valueKey(it) : []));
    return new Map(initialStates(this.net)!.map((state) => [seen(state).sort().join(), [this.keep(state)]]));
  }

  /** By each visible step that can come next, the states after it. */
  next(keys: string[]): Map<string, string[]> {
    const [reached, next] = [new Set(keys), new Map<string, Set<string>>()];
    for (const key of reached) {
      for (const [label, target] of this.movesFrom(key)) {
        if (label === undefined) reached.add(target);
        else next.set(label, (next.get(label) ?? new Set<string>()).add(target));
      }
    }
    return new Map([...next].map(([label, targets]) => [label, [...targets].sort()]));
  }

  private keep(state: State): string {
    const key = keyOf(state);
    this.states.set(key, state);
    return key;
  }

  private movesFrom(key: string) {
    if (this.moves.has(key)) return this.moves.get(key)!;
    const [net, state] = [this.net, this.states.get(key)!];
    const moves = firingsOf(net, state).map((firing): [string | undefined, string] => [
      this.labelOf(firing),
      firing.state ? this.keep(firing.state) : key,
    ]);
    const ends = endsOf(net).flatMap(({ name }) => (total(state, name) > 0 ? name : []));
    const outcome = ends.map((name) => (this.sharedEnds.includes(name) ? name : 'an end of its own')).sort();
    if (isFinal(net, state)) moves.push([`finished at ${outcome.join()}`, key]);
    else if (moves.length === 0) moves.push(['stuck', key]);
    return this.moves.set(key, moves).get(key)!;
  }

  private labelOf({ step, faults }: Firing): string | undefined {
    const { net } = this;
    const { kind, by } = net.transitions.find(({ name }) => name === step.transition)!;
    const work = stepsById(net).get(step.transition);
    const writes = (step.writes ?? [])
      .filter(({ datum }) => !net.data.find(({ name }) => name === datum)!.document)
      .map(({ datum, value }) => `${datum}=${valueKey(value)}`);
    const documents = work && isWork(work) ? [work.takes.toSorted(), work.gives.toSorted()] : [];
    const effects = [writes.sort(), documents.flat().length > 0 ? documents : [], faults];
    if (kind !== 'silent' && step.transition !== this.unseen)
      return JSON.stringify([step.transition, by, step.actor, effects]);
    return effects.flat().length > 0 ? JSON.stringify(effects) : undefined;
  }
}

/** The name of a step that only the first net has, if there is just one. */
function onlyStepOf(net: Net, other: Net): string | undefined {
  const namesIn = ({ transitions }: Net) => transitions.flatMap(({ kind, name }) => (kind === 'silent' ? [] : name));
  const own = namesIn(net).filter((name) => !namesIn(other).includes(name));
  return own.length === 1 ? own[0] : undefined;
}

/** Whether each step has a twin with the same arcs and clauses, whose conditions hold for the same values. It needs no search. */
function differsInWordingOnly(original: Net, other: Net, lostBranch: boolean): boolean {
  const conditions = [original, other].flatMap(({ transitions }) => transitions.flatMap(conditionsOf));
  const truthOf = (when: Expr | undefined, data: string[]) => {
    const samples = samplesFor(
      original,
      conditions.filter((it) => dataIn(it).every((name) => data.includes(name))),
    );
    return !when || samples.length === 0 || namesActor(when) ? when : samples.map((sample) => holds(when, sample));
  };
  const [left, right] = [original, other].map((net, side) =>
    net.transitions.map((step) => {
      const isLost = lostBranch && ![original, other][1 - side].transitions.some(({ name }) => name === step.name);
      const arcs = (kind: 'in' | 'out') =>
        step[kind]
          .map((arc) =>
            JSON.stringify([
              arc.place,
              arc.bags,
              arc.when && dataIn(arc.when).sort(),
              truthOf(arc.when, arc.when ? dataIn(arc.when) : []),
            ]),
          )
          .sort();
      const { name, label, kind, by, ...clauses } = step;
      return JSON.stringify([isLost ? [] : [name, label, kind, by], { ...clauses, in: arcs('in'), out: arcs('out') }]);
    }),
  );
  const rest = (net: Net) => structureOf({ ...net, transitions: [] }, []);
  return !original.workflow && rest(original) === rest(other) && left.sort().join() === right.sort().join();
}

/** Nothing where there are too many states to tell. Of a forgotten branch, one step may have another name and role. */
export function behavesAlike(original: Net, other: Net, lostBranch = false): boolean | undefined {
  if (other.invalid) return false;

  const ends = endsOf(original).flatMap(({ name }) => (endsOf(other).some((end) => end.name === name) ? name : []));
  if (structureOf(original, ends) === structureOf(other, ends)) return true;
  if (differsInWordingOnly(original, other, lostBranch)) return true;
  if (!initialStates(withExpressionsOf(original, other), MOST_STATES)) return undefined;
  const [left, right] = [
    [original, other],
    [other, original],
  ].map(
    ([net, rival]) =>
      new Observer(withExpressionsOf(net, rival), ends, lostBranch ? onlyStepOf(net, rival) : undefined),
  );
  const seen = new Set<string>();
  // Depth first, since a difference may lie at the end of a process that has many values on the way.
  const pending: [string[], string[]][] = [];
  const agree = (here: Map<string, string[]>, there: Map<string, string[]>): boolean => {
    if (here.size !== there.size || [...here.keys()].some((label) => !there.has(label))) return false;
    for (const [label, states] of here) {
      const key = `${states.join()}|${there.get(label)!.join()}`;
      if (!seen.has(key)) pending.push([states, there.get(label)!]);
      seen.add(key);
    }
    return true;
  };
  if (!agree(left.starts(), right.starts())) return false;
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    if (left.moves.size + right.moves.size > MOST_STATES) return undefined;
    if (!agree(left.next(pair[0]), right.next(pair[1]))) return false;
  }
  return true;
}
