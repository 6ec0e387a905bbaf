import { distance } from 'fastest-levenshtein';
import type * as ast from '../../../generated/ast.js';
import { isTransposed } from '../../../similar.js';
import { enclosing, fileOf, type Declared } from '../../../tree.js';
import type { ReferenceUse } from '../../../uses.js';

/** What a name that is not declared is to a declared one that is spelt much like it. */
export type Likeness = 'misspelt' | 'unclear' | 'another';

/** `slip` is one letter too many, too few or out of order; a `variant` is such as `p3` beside `p2`, or `unpaid` beside `paid`. */
type Difference = 'slip' | 'variant' | 'letter' | 'letters';

/** The lengths from which a letter more, another consonant and any other letter seldom make another word. */
const LEAST_LENGTH = { added: 4, consonant: 5, any: 7 };

function differenceOf(typed: string, declared: string): Difference {
  const [a, b] = [typed.toLowerCase(), declared.toLowerCase()];
  if (a === b) return 'slip';
  const stem = (name: string): string => name.replace(/\d+|(?<=\p{Ll})\p{Lu}$|_\p{L}$/gu, '');
  const [shorter, longer] = a.length < b.length ? [a, b] : [b, a];
  const isAffixed = longer.length > shorter.length + 1 && longer.includes(shorter);
  if (stem(typed) === stem(declared) || isAffixed) return 'variant';
  if (isTransposed(a, b)) return 'slip';
  if (distance(a, b) > 1) return 'letters';
  return a.length !== b.length && longer.length >= LEAST_LENGTH.added ? 'slip' : 'letter';
}

/** Whether two names differ as a slip of the fingers makes them, and as two words seldom do. */
export function isSlipOf(typed: string, meant: string): boolean {
  const difference = differenceOf(typed, meant);
  if (difference !== 'letter') return difference === 'slip';
  // Words often differ in their first letter or a vowel: `sender` and `render`, `picker` and `packer`.
  const [a, b] = [typed, meant].map((name) => name.toLowerCase().replace(/^.|[aeiou]/g, '_'));
  return meant.length >= (a === b ? LEAST_LENGTH.any : LEAST_LENGTH.consonant);
}

/** `uses` are those of the name, and `others` those of the declared one. */
export function likenessOf(
  uses: readonly ReferenceUse[],
  declared: Declared,
  others: readonly ReferenceUse[],
): Likeness {
  const { reference, node } = uses[0];
  const difference = differenceOf(reference.$refText, declared.name);
  if (declared.$type === 'Place' && node.$type === 'Arc') return likenessOfPlaces(uses, declared, others, difference);
  if (difference === 'slip') return 'misspelt';
  if (difference === 'variant') return 'another';
  // An imported file declares much that one process has no use for.
  if (others.length === 0 && fileOf(declared) === fileOf(node)) return 'misspelt';
  if (uses.length > 1) return 'another';
  return isSlipOf(reference.$refText, declared.name) ? 'misspelt' : 'unclear';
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
  const isLikely = isSlipOf(uses[0].reference.$refText, declared.name) || (difference === 'letter' && side === 'in');
  return isLikely || !theirs.has(side) ? 'misspelt' : 'unclear';
}

function sidesOf(uses: readonly ReferenceUse[]): Set<string> {
  return new Set(uses.flatMap(({ node }) => (node.$type === 'Arc' ? (node as ast.Arc).$container.kind : [])));
}
