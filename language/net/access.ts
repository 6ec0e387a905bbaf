import type { Anchor } from './anchor.js';
import { partsOf, type Expr } from './expression.js';
import { ARC_KINDS, expressionsOf, type Transition } from './net.js';
import { perTransition } from './per-net.js';

/** Where a transition reads the value that a datum had before it fired. */
export interface DataRead {
  readonly datum: string;
  readonly anchor: Anchor;
}

export const dataReadsOf: (transition: Transition) => readonly DataRead[] = perTransition(findDataReads);

function findDataReads(of: Transition): DataRead[] {
  const transition = of.name;
  const found: DataRead[] = of.reads.map((datum) => ({ datum, anchor: { kind: 'reads', transition, datum } }));
  const read = (expr: Expr, anchor: Anchor, afterWrites: boolean): void => {
    for (const part of partsOf(expr)) {
      if (part.kind !== 'datum') continue;
      const readsOwnWrite = afterWrites && !part.old && writes(of, part.name);
      if (!readsOwnWrite) found.push({ datum: part.name, anchor });
    }
  };
  for (const arc of ARC_KINDS) {
    for (const { place, when } of of[arc]) {
      if (when) read(when, { kind: 'arc', transition, arc, place, part: 'when' }, arc === 'out');
    }
  }
  for (const { datum, value } of of.writes) if (value) read(value, { kind: 'writes', transition, datum }, false);
  for (const kind of ['requires', 'ensures'] as const) {
    of[kind].forEach((condition, index) => read(condition, { kind, transition, index }, kind === 'ensures'));
  }
  return found;
}

export function writes(transition: Transition, datum: string): boolean {
  return transition.writes.some((write) => write.datum === datum);
}

/** All subexpressions of a transition's guards, contracts and written values. */
export const subexpressionsOf = perTransition((transition): readonly Expr[] =>
  expressionsOf(transition).flatMap(partsOf),
);

/** The data whose values a transition depends on. A `reads` clause alone depends on none. */
export const dataTestedBy = perTransition((transition): readonly string[] =>
  dataReadsOf(transition).flatMap(({ datum, anchor }) => (anchor.kind === 'reads' ? [] : datum)),
);

/** The transitions that it names in an `actor(…)`. */
export const actorsTestedBy = perTransition((transition): readonly string[] =>
  subexpressionsOf(transition).flatMap((part) => (part.kind === 'actor' ? (part.of ?? []) : [])),
);
