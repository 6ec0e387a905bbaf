// Copies of a workflow's net in which the known errors do not stop a case, so that a search finds the next one.
import { allOf, conjunctsOf, dataIn, namesActor, type Expr } from '../../../language/net/expression.js';
import { inRange, typesOf } from '../../../language/net/firing/types.js';
import { makeArc, makeNet, makeTransition, type Net, type Transition } from '../../../language/net/net.js';
import type { Blockage } from './fault.js';
import { around, choosesBranch, isInside, outlineOf } from './outline.js';

/** A case may finish at once where it is blocked. Every run to a fault of this copy is a run of the workflow. */
export function withEscapes(net: Net, known: readonly Blockage[]): Net {
  const blocked = known.flatMap((each) => each.blocked);
  const transitions = net.transitions.map((each) => (blocked.includes(each) ? withoutFault(net, each) : each));
  return makeNet(net.name, {
    ...net,
    transitions: [...transitions, ...escapesFrom(net, [...blocked, ...waitersIn(net, known)])],
  });
}

/** A case goes on where it is blocked, as if it had what it waits for. This copy has runs that the workflow lacks. */
export function withBypasses(net: Net, known: readonly Blockage[]): Net {
  const outline = outlineOf(net);
  const flags = known.flatMap(({ way }) => (way?.document === undefined ? [] : outline.flagOf(way.document)));
  const pools = known.flatMap(({ way }) => way?.pool ?? []);
  const waiters = waitersIn(net, known);
  const blocked = known.flatMap((each) => each.blocked);
  const escaping = known.flatMap((each) => (canBypass(net, each) ? [] : each.blocked));
  const transitions = net.transitions.map((transition) => {
    const eased = pools.length > 0 ? withoutArcsTo(transition, pools) : transition;
    if (escaping.includes(transition)) return withoutFault(net, eased);
    if (known.some((each) => each.blocked[0] === transition && each.way?.document === undefined))
      return withValuesAsWanted(eased);
    return waiters.includes(transition) || blocked.includes(transition) ? withoutTestsOf(eased, flags) : eased;
  });
  return makeNet(net.name, { ...net, transitions: [...transitions, ...escapesFrom(net, escaping)] });
}

/** Opening a branch or a `while` would let a case skip work, and so bring errors that the workflow does not have. */
export function canBypass(net: Net, { finding: { code }, blocked: [first] }: Blockage): boolean {
  const kind = first && outlineOf(net).stepOf(first)?.kind;
  if (code === 'livelock') return first.origin?.part === 'leave' && kind === 'repeat';
  return code !== 'out-of-range' && kind !== 'choose';
}

/** The work that must have a document of a known error. That it lacks it too is most likely the same mistake. */
function waitersIn(net: Net, known: readonly Blockage[]): Transition[] {
  const outline = outlineOf(net);
  const documents = known.flatMap(({ way }) => way?.document ?? []);
  return outline.steps.flatMap((step) => {
    const waits =
      step.kind !== 'on' &&
      !choosesBranch(step) &&
      [...step.needs, ...step.takes].some((name) => documents.includes(name));
    return waits ? (outline.transitionOf(step) ?? []) : [];
  });
}

function withoutArcsTo(transition: Transition, places: readonly string[]): Transition {
  const [taken, given] = [transition.in, transition.out].map((arcs) =>
    arcs.filter(({ place }) => !places.includes(place)),
  );
  const isSame = taken.length === transition.in.length && given.length === transition.out.length;
  return isSame ? transition : makeTransition(transition.name, { ...transition, in: taken, out: given });
}

/** The first arc of a lowered step has its whole guard. */
function guardOf(transition: Transition): Expr[] {
  const when = transition.in.at(0)?.when;
  return when ? conjunctsOf(when) : [];
}

function withGuard(transition: Transition, terms: readonly Expr[], parts?: Partial<Transition>): Transition {
  const arcs = transition.in.map((arc, index) =>
    index === 0 ? makeArc(arc.place, arc.bags[0], terms.length > 0 ? allOf(terms) : undefined) : arc,
  );
  return makeTransition(transition.name, { ...transition, in: arcs, ...parts });
}

function withoutTestsOf(transition: Transition, flags: readonly string[]): Transition {
  return withGuard(
    transition,
    guardOf(transition).filter((term) => term.kind !== 'datum' || !flags.includes(term.name)),
  );
}

/** Its condition is made true by writing what it tests, so that the steps behind it may rely on it. */
function withValuesAsWanted(transition: Transition): Transition {
  const isWritten = (name: string): boolean => transition.writes.some(({ datum }) => datum === name);
  const terms = [...guardOf(transition), ...transition.requires].filter(
    (term) => !namesActor(term) && !dataIn(term).some(isWritten),
  );
  const writes = [...new Set(terms.flatMap(dataIn))].map((datum) => ({ datum }));
  return withGuard(transition, [], {
    requires: [],
    writes: [...transition.writes, ...writes],
    ensures: [...transition.ensures, ...terms],
  });
}

/** It waits where it would break a `requires` or a range. */
function withoutFault(net: Net, transition: Transition): Transition {
  const ranges = transition.writes.flatMap(({ datum, value }) =>
    value ? inRange(value, typesOf(net).get(datum)) : [],
  );
  const terms = [...transition.requires, ...ranges];
  return terms.length === 0 ? transition : withGuard(transition, [...guardOf(transition), ...terms], { requires: [] });
}

/** Only what can hold a token beside that thread is cleared, since a place that is cleared is not reduced. */
function escapesFrom(net: Net, blocked: readonly Transition[]): Transition[] {
  const outline = outlineOf(net);
  const final = [
    ...net.places.filter(({ kind }) => kind === 'end').slice(0, 1),
    ...net.places.filter(({ kind }) => kind === 'pool'),
  ];
  const byPlace = new Map(
    blocked.flatMap((transition) => transition.in.slice(0, 1).map(({ place }) => [place, transition] as const)),
  );
  return [...byPlace].map(([place, transition]) => {
    const step = outline.stepOf(transition);
    const region =
      step &&
      (around(step).findLast(({ kind }) => kind === 'parallel') ?? (step.kind === 'on' ? step.parent : undefined));
    const mayBeMarked = net.places.filter(({ name, kind }) => {
      const owner = outline.stepAt(name);
      return (
        kind !== 'end' &&
        kind !== 'start' &&
        (!owner || (region !== undefined && name !== place && isInside(owner, region)))
      );
    });
    return makeTransition(`escape from ${place}\0`, {
      kind: 'silent',
      optional: true,
      in: [makeArc(place)],
      clears: mayBeMarked.map(({ name }) => name),
      out: final.map(({ name, bag }) => makeArc(name, bag)),
    });
  });
}
