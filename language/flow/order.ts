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
