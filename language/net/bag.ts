/** The type of the plain token. No declared name is empty. */
export const PLAIN = '';

export interface Item {
  /** A role, a resource, a datum, or PLAIN. */
  readonly token: string;
  readonly count: number;
}

/** A multiset of tokens: each type at most once, with a count above zero, in the order written. */
export type Bag = readonly Item[];

export const ONE_TOKEN: Bag = [{ token: PLAIN, count: 1 }];

export function plainTokens(count: number): Bag {
  return count === 1 ? ONE_TOKEN : bagOf([{ token: PLAIN, count }]);
}

/** Adds up items of one type, and drops the types of which nothing is left. */
export function bagOf(items: Iterable<Item>): Bag {
  const counts = new Map<string, number>();
  for (const { token, count } of items) counts.set(token, (counts.get(token) ?? 0) + count);
  return [...counts].filter(([, count]) => count > 0).map(([token, count]) => ({ token, count }));
}

export function countIn(bag: Bag, token: string): number {
  for (let at = 0; at < bag.length; at++) if (bag[at].token === token) return bag[at].count;
  return 0;
}

export function sizeOf(bag: Bag): number {
  return bag.reduce((size, item) => size + item.count, 0);
}

export function covers(bag: Bag, part: Bag): boolean {
  return part.every(({ token, count }) => countIn(bag, token) >= count);
}

export function sameBag(a: Bag, b: Bag): boolean {
  return a === b || (a.length === b.length && a.every(({ token, count }) => countIn(b, token) === count));
}

export function plus(a: Bag, b: Bag): Bag {
  return bagOf([...a, ...b]);
}

/** What `a` has beyond `b`. */
export function minus(a: Bag, b: Bag): Bag {
  return bagOf([...a, ...b.map(({ token, count }) => ({ token, count: -count }))]);
}
