/**
 * The list with one more item, to be kept in its place. It is for the many lists of a net that stay short, in each of
 * which `push` would make room for sixteen more. An empty list is never changed, and so may be shared.
 */
export function appended<T>(list: T[], item: T): T[] {
  if (list.length < 2) return list.length === 0 ? [item] : [list[0], item];
  list.push(item);
  return list;
}

/** Adds an item to the list that a map holds under a key. */
export function addTo<K, V>(lists: Map<K, V[]>, key: K, item: V): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
