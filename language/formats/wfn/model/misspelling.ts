import { distance } from 'fastest-levenshtein';
import type * as ast from '../../../generated/ast.js';
import { isTransposed } from '../../../similar.js';
import { enclosing, fileOf, type Declared } from '../../../tree.js';
import type { ReferenceUse } from '../../../uses.js';

/** What a name that is not declared is to a declared one that is spelt much like it. */
export type Likeness = 'misspelt' | 'unclear' | 'another';

/** `slip` is one letter too many, too few or out of order; a `variant` is such as `p3` beside `p2`, or `unpaid` beside `paid`. */
type Difference = 'slip' | 'variant' | 'letter' | 'letters';

/** Shorter words are often a letter apart, as `picked` and `packed` are. */
const LONG_WORD = 7;
const SHORT_WORD = 3;

function differenceOf(typed: string, declared: string): Difference {
  const [a, b] = [typed.toLowerCase(), declared.toLowerCase()];
  if (a === b) return 'slip';
  const stem = (name: string): string => name.replace(/\d+|(?<=\p{Ll})\p{Lu}$|_\p{L}$/gu, '');
  const [shorter, longer] = a.length < b.length ? [a, b] : [b, a];
  const isAffixed = longer.length > shorter.length + 1 && longer.includes(shorter);
  if (stem(typed) === stem(declared) || isAffixed) return 'variant';
  if (isTransposed(a, b)) return 'slip';
  if (distance(a, b) > 1) return 'letters';
  return a.length !== b.length && longer.length > SHORT_WORD ? 'slip' : 'letter';
}

/** Whether two names differ as a slip of the fingers makes them, and as two words seldom do. */
export function isSlipOf(typed: string, meant: string): boolean {
  return differenceOf(typed, meant) === 'slip';
}

/** `uses` are those of the name, and `others` those of the declared one. */
export function likenessOf(
  uses: readonly ReferenceUse[],
  declared: Declared,
  others: readonly ReferenceUse[],
): Likeness {
  const { reference, node } = uses[0];
  const difference = differenceOf(reference.$refText, declared.name);
  const isLongWord = difference === 'letter' && declared.name.length >= LONG_WORD;
  if (declared.$type === 'Place' && node.$type === 'Arc') return likenessOfPlaces(uses, declared, others, difference);
  if (difference === 'slip') return 'misspelt';
  if (difference === 'variant') return 'another';
  // An imported file declares much that one process has no use for.
  if (others.length === 0 && fileOf(declared) === fileOf(node)) return 'misspelt';
  if (uses.length > 1) return 'another';
  return isLongWord ? 'misspelt' : 'unclear';
}

/** The arcs tell more than the spelling: a misspelt name takes an arc from a place, and makes one with a loose end. */
function likenessOfPlaces(
  uses: readonly ReferenceUse[],
  declared: ast.Place,
  others: readonly ReferenceUse[],
  difference: Difference,
): Likeness {
  const [own, theirs] = [sidesOf(uses), sidesOf(others)];
  const { kind } = declared.$container;
  const isConnected = own.has('in') && own.has('out');
  if (isConnected) return others.length === 0 && difference !== 'variant' ? 'misspelt' : 'another';
  const [side] = own;
  const isRefused = (kind === 'start' && side === 'out') || (kind === 'end' && side === 'in');
  if (difference === 'slip') return isRefused ? 'unclear' : 'misspelt';
  const transitions = new Set(uses.map(({ node }) => enclosing(node, 'Transition')));
  const isBeside = others.some(({ node }) => transitions.has(enclosing(node, 'Transition')));
  if (isRefused || (isBeside && kind !== 'pool')) return 'another';
  const completes = !theirs.has(side) && (theirs.size > 0 || kind !== 'place');
  if (difference === 'variant') return completes ? 'unclear' : 'another';
  return !theirs.has(side) || (difference === 'letter' && side === 'in') ? 'misspelt' : 'unclear';
}

function sidesOf(uses: readonly ReferenceUse[]): Set<string> {
  return new Set(uses.flatMap(({ node }) => (node.$type === 'Arc' ? (node as ast.Arc).$container.kind : [])));
}
