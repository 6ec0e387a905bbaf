/** Items under keys, each key's in the order in which they were added. */
export class Lists<K, V> {
  private readonly lists = new Map<K, V[]>();

  add(key: K, item: V): void {
    const list = this.lists.get(key);
    if (list) list.push(item);
    else this.lists.set(key, [item]);
  }

  of(key: K): readonly V[] {
    return this.lists.get(key) ?? [];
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

/** The roots and all that follows from them. */
export function closure<T>(roots: Iterable<T>, next: (item: T) => Iterable<T>): Set<T> {
  const reached = new Set(roots);
  for (const item of reached) for (const other of next(item)) reached.add(other);
  return reached;
}

/** What follows from the roots, each item before those that it leads to, as far as cycles allow. */
export function inFlowOrder<T>(roots: readonly T[], next: (item: T) => readonly T[]): T[] {
  const entered = new Set<T>();
  const finished: T[] = [];
  const pending = roots.map((item) => ({ item, leaving: false }));
  for (let top = pending.pop(); top; top = pending.pop()) {
    const { item, leaving } = top;
    if (leaving) finished.push(item);
    if (entered.has(item)) continue;
    entered.add(item);
    pending.push({ item, leaving: true });
    for (const other of next(item)) pending.push({ item: other, leaving: false });
  }
  return finished.reverse();
}

/** For each item on a cycle, one item that stands for all those on cycles with it. Kosaraju's method. */
export function cyclesAmong<T>(items: readonly T[], next: (item: T) => readonly T[]): Map<T, T> {
  const before = new Lists<T, T>();
  for (const item of items) for (const other of next(item)) before.add(other, item);
  const entered = new Set(items);
  const cycles = new Map<T, T>();
  for (const root of inFlowOrder(items, next)) {
    if (!entered.has(root)) continue;
    const component = closure([root], (item) => before.of(item).filter((other) => entered.has(other)));
    const cyclic = component.size > 1 || before.of(root).includes(root);
    for (const item of component) {
      entered.delete(item);
      if (cyclic) cycles.set(item, root);
    }
  }
  return cycles;
}

export function cached<K, V>(cache: Map<K, V>, key: K, make: () => V): V {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = make()));
  return value;
}
