// The signs in the conditions of a choice, whether they stand on the arcs out of a place or out of a step.
import { cached } from '../../../../language/net/collections.js';
import { dataIn } from '../../../../language/net/expression.js';
import type { Arc, Net } from '../../../../language/net/net.js';
import { printExpr } from '../../../../language/net/notation.js';
import { perNet } from '../../../../language/net/per-net.js';
import { printExact } from '../../../../language/net/value.js';
import { coverageOf, numbersIn, onValues, type Coverage } from '../coverage.js';
import type { Count } from './weights.js';

const MOST_DIGITS = 4;

const coverages = perNet(() => new Map<string, Coverage>());

export const testedBy = ({ when }: Arc): string[] => (when ? dataIn(when) : []);

export function signsOfChoice(net: Net, ways: readonly Arc[], count: Count): void {
  if (ways.flatMap(testedBy).length === 0) return;
  const conditions = ways.map(({ when }) => when);
  const key = conditions.map((when) => when && printExpr(when)).join('\n');
  const { hasGap, hasOverlap, constantParts } = cached(coverages(net), key, () => coverageOf(net, conditions));
  count('gap', hasGap);
  count('overlap', hasOverlap);
  count('constantTest', constantParts);
  // People choose round bounds: 5000 has one digit that counts, and 4999 has four.
  const digits = numbersIn(conditions.flatMap(onValues)).map((n) => printExact(n).replace(/\D|^0+|0+$/g, '').length);
  count('digitOfABound', Math.min(Math.max(1, ...digits) - 1, MOST_DIGITS));
}
