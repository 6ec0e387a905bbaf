/**
 * Copies arrays, maps, sets and the own properties of other objects, and keeps what is shared shared. It is
 * `structuredClone` without recursion, which fills the stack at some 800 nested subprocesses.
 */
export function deepCopy<T>(original: T): T {
  const copies = new Map<object, object>();
  const copyOf = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (!copies.has(value)) copies.set(value, emptyLike(value));
    return copies.get(value);
  };
  const result = copyOf(original) as T;
  // The loop also reaches the entries that it adds.
  for (const [from, to] of copies) {
    if (from instanceof Map && to instanceof Map) for (const [key, value] of from) to.set(copyOf(key), copyOf(value));
    else if (from instanceof Set && to instanceof Set) for (const value of from) to.add(copyOf(value));
    else if (Array.isArray(from) && Array.isArray(to)) for (const value of from) to.push(copyOf(value));
    else for (const [key, value] of Object.entries(from)) (to as Record<string, unknown>)[key] = copyOf(value);
  }
  return result;
}

function emptyLike(value: object): object {
  if (Array.isArray(value)) return [];
  return value instanceof Map ? new Map() : value instanceof Set ? new Set() : {};
}
