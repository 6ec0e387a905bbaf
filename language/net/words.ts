import type { Named } from './net.js';

/** The words of a name or a label, in lower case: `awaitGoods` has `await` and `goods`. */
export function wordsOf(text: string): string[] {
  return (text.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{Lo}+/gu) ?? []).map((word) => word.toLowerCase());
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `A`, `A and B`, `A, B and C`. */
export function enumerated(items: readonly string[], conjunction: 'and' | 'or'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

const SHORTEST_WORD = 3;
/** Letters at the end of the shorter word that may differ, as in `approve` and `approval`. */
const ENDING = 1;

/** Whether two names or labels have a word in common, or two words that begin alike: `Pack` and `packed`. */
export function shareAWord(a: Named, b: Named): boolean {
  const [these, those] = [a, b].map(({ name, label = '' }) =>
    wordsOf(`${name} ${label}`).filter(({ length }) => length >= SHORTEST_WORD),
  );
  return these.some((one) => those.some((other) => beginAlike(one, other)));
}

function beginAlike(a: string, b: string): boolean {
  const shorter = Math.min(a.length, b.length);
  const length = shorter > SHORTEST_WORD + ENDING ? shorter - ENDING : shorter;
  return a.slice(0, length) === b.slice(0, length);
}
