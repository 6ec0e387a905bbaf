import { distance } from 'fastest-levenshtein';

const LONGEST_COMPARED = 200;

/** The candidates that a word may be a misspelling of, likeliest first. */
export function similarTo(word: string, candidates: Iterable<string>): string[] {
  if (word.length > LONGEST_COMPARED) return [];
  const typed = word.toLowerCase();
  const allowed = Math.max(1, Math.floor(word.length / 3));
  const near: { candidate: string; typos: number }[] = [];
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > allowed) continue;
    const meant = candidate.toLowerCase();
    const typos = isTransposed(typed, meant) ? 1 : distance(typed, meant);
    if (typos <= allowed && typos < Math.max(word.length, candidate.length)) near.push({ candidate, typos });
  }
  return near.sort((a, b) => a.typos - b.typos).map(({ candidate }) => candidate);
}

export function isTransposed(a: string, b: string): boolean {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return index + 1 < a.length && a[index + 1] + a[index] + a.slice(index + 2) === b.slice(index);
}
