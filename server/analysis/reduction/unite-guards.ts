import type { Expr } from '../../../language/net/expression.js';
import { isOrdinary } from './conf.js';
import { samplesFor } from './data/solve.js';
import { differences, hasNoAlternatives, sameClauses } from './fuse-transitions.js';
import type { Fragment } from './graph/fragment.js';
import { Outside, type TransitionNode } from './graph/nodes.js';
import type { Clause, Variable } from './graph/piece.js';
import type { Fusion } from './rules/rule.js';

/**
 * Fuses transitions that differ only in their guards, if the union of the guards always holds. Each branch must be
 * shown to fire. That is so if every value can arrive, and the data decide nothing but such choices: so all the
 * choices on them are fused in one step.
 */
export function uniteGuards(transition: TransitionNode, fragment: Fragment): Fusion | undefined {
  const choices = guardsOf(transition).length > 0 ? choicesOnSameData(transition, fragment) : undefined;
  if (!choices?.every((choice) => areBranches(choice)) || !choices.every(isCompleteAndLive)) return undefined;
  for (const choice of choices) {
    const [kept, ...others] = choice;
    const branches = choice.map((branch) => ({ when: guardsOf(branch), body: branch.origin }));
    kept.setOrigin({ kind: 'choice', branches });
    fragment.setClauses(kept, effectsOf(kept));
    for (const other of others) fragment.removeTransition(other);
  }
  return { fused: choices.flat(), made: choices.map(([kept]) => kept), partsOf: (made) => choices[made] };
}

export function guardsOf({ clauses }: TransitionNode): Expr[] {
  return clauses.flatMap((clause) => (clause.kind === 'guard' ? clause.expr : []));
}

export function testedBy(transitions: readonly TransitionNode[]): Variable[] {
  const guards = transitions.flatMap(({ clauses }) => clauses.filter(({ kind }) => kind === 'guard'));
  return [...new Set(guards.flatMap(({ reads }) => reads))];
}

export function hasOnlyGuards({ clauses }: TransitionNode): boolean {
  return clauses.every(({ kind }) => kind === 'guard');
}

function effectsOf({ clauses }: TransitionNode): Clause[] {
  return clauses.filter(({ kind }) => kind !== 'guard');
}

/** All that read the data which the transition tests, however indirectly, grouped by their places. */
function choicesOnSameData(transition: TransitionNode, fragment: Fragment): TransitionNode[][] | undefined {
  const readers = new Set([transition]);
  const data = new Set<Variable>();
  const choices = new Map<number, TransitionNode[]>();
  for (const reader of readers) {
    fragment.budget.tick();
    if (!isOrdinary(reader) || !reader.in.every(({ place }) => place.takers.length > 1)) return undefined;
    if (!choices.get(reader.shape)?.push(reader)) choices.set(reader.shape, [reader]);
    for (const variable of testedBy([reader])) {
      const datum = fragment.datum(variable);
      if (!variable.reach || datum.outside & Outside.reads) return undefined;
      if (!data.has(variable)) for (const other of datum.readers.keys()) readers.add(other);
      data.add(variable);
    }
  }
  return [...choices.values()];
}

function areBranches([first, ...others]: readonly TransitionNode[]): boolean {
  const effects = effectsOf(first);
  return (
    others.length > 0 &&
    hasNoAlternatives(first) &&
    effects.every(({ reads }) => reads.length === 0) &&
    others.every((other) => differences(first, other)?.length === 0 && sameClauses(effects, effectsOf(other)))
  );
}

function isCompleteAndLive(choice: readonly TransitionNode[]): boolean {
  const data = testedBy(choice);
  const branches = choice.map(guardsOf);
  const reach = data.flatMap((variable) => variable.reach ?? []);
  const samples = samplesFor([...branches.flat(), ...reach], data);
  const arriving = samples?.filter((sample) => sample.satisfies(reach)) ?? [];
  return (
    branches.every((guards) => arriving.some((sample) => sample.satisfies(guards))) &&
    samples?.every((sample) => branches.some((guards) => sample.satisfies(guards))) === true
  );
}
