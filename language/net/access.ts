import type { Anchor } from './anchor.js';
import { partsOf, type Expr } from './expression.js';
import { ARC_KINDS, expressionsOf, type Transition } from './net.js';
import { perTransition } from './per-net.js';

/** A place in a transition where the value that a datum had before the step is read. */
export interface Reading {
  readonly datum: string;
  readonly anchor: Anchor;
}

export const readingsOf: (transition: Transition) => readonly Reading[] = perTransition(findReadings);

function findReadings(of: Transition): Reading[] {
  const transition = of.name;
  const found: Reading[] = of.reads.map((datum) => ({ datum, anchor: { kind: 'reads', transition, datum } }));
  const read = (expr: Expr, anchor: Anchor, afterWrites: boolean): void => {
    for (const part of partsOf(expr)) {
      if (part.kind !== 'datum') continue;
      const isOwn = afterWrites && !part.old && writes(of, part.name);
      if (!isOwn) found.push({ datum: part.name, anchor });
    }
  };
  for (const arc of ARC_KINDS) {
    for (const { place, when } of of[arc]) {
      if (when) read(when, { kind: 'arc', transition, arc, place, part: 'when' }, arc === 'out');
    }
  }
  for (const { datum, value } of of.writes) if (value) read(value, { kind: 'writes', transition, datum }, false);
  for (const kind of ['requires', 'ensures'] as const) {
    of[kind].forEach((claim, index) => read(claim, { kind, transition, index }, kind === 'ensures'));
  }
  return found;
}

export function writes(transition: Transition, datum: string): boolean {
  return transition.writes.some((write) => write.datum === datum);
}

/** Every part of its conditions, claims and written values. */
export const partsNamedBy = perTransition((transition): readonly Expr[] => expressionsOf(transition).flatMap(partsOf));
