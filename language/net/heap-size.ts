/** Below this no heap is asked for its size, which would slow the start. */
export const BYTES_IN_ANY_HEAP = 2 ** 24;

/** In bytes. A browser does not tell how large its heap is. */
export function heapSize(): number {
  return globalThis.process?.getBuiltinModule?.('node:v8').getHeapStatistics().heap_size_limit ?? Infinity;
}
