/** The one empty list. Nothing may add to it, and `appended` does not. */
export const NONE: never[] = [];

/**
 * Appends an item; the caller must store the result. Most lists of a net stay short, and `push` would reserve sixteen
 * more slots in each. An empty list is never changed, and so may be shared.
 */
export function appended<T>(list: T[], item: T): T[] {
  if (list.length < 2) return list.length === 0 ? [item] : [list[0], item];
  list.push(item);
  return list;
}

/** Items under keys, each key's in the order in which they were added. */
export class Lists<K, V> {
  private readonly lists = new Map<K, V[]>();

  add(key: K, item: V): void {
    const list = this.lists.get(key);
    if (list) list.push(item);
    else this.lists.set(key, [item]);
  }

  of(key: K): readonly V[] {
    return this.lists.get(key) ?? NONE;
  }

  entries(): [K, readonly V[]][] {
    return [...this.lists];
  }
}

export function listsBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Lists<K, V> {
  const lists = new Lists<K, V>();
  for (const item of items) lists.add(keyOf(item), item);
  return lists;
}

/** Of the items with one key, the last takes the place of the first. */
export function distinctBy<T>(items: readonly T[], keyOf: (item: T) => unknown): T[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}

/** The same items, those that are preferred first. */
export function preferring<T>(items: readonly T[], isFirst: (item: T) => boolean): T[] {
  return [...items.filter(isFirst), ...items.filter((item) => !isFirst(item))];
}

/** Everything reachable from the roots, the roots included. */
export function closure<T>(roots: Iterable<T>, next: (item: T) => Iterable<T>): Set<T> {
  const reached = new Set(roots);
  for (const item of reached) for (const other of next(item)) reached.add(other);
  return reached;
}

/** For a key that must be there. */
export function lookUp<K, V>(map: ReadonlyMap<K, V>, key: K): V {
  const value = map.get(key);
  if (value === undefined) throw new Error(`No entry for ${String(key)}`);
  return value;
}

export function cached<K, V>(
  cache: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = make()));
  return value;
}

export function sum<T>(items: readonly T[], valueOf: (item: T) => number): number {
  return items.reduce((total, item) => total + valueOf(item), 0);
}
