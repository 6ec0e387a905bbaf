// V8 ends the process when its heap is full, so a text that cannot fit is refused before it is parsed.
import { BYTES_IN_ANY_HEAP, heapSize } from '../net/heap-size.js';
import type { Problem } from './source.js';

/** What takes memory in a text, and about the least that each takes while it is read. Comments and prose take little. */
const PARTS = {
  wfn: { pattern: /\/\/.*|\/\*[^]*?(?:\*\/|$)|("[^"\r\n]*"|[\p{L}\p{M}\p{N}_.]+|[^\s\w]{1,2})/gu, bytes: 500 },
  xml: { pattern: /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|(<[^/])/g, bytes: 300 },
};

let shareForOneText = 1;

/** For a server: it keeps a document's last version while it reads the next, and hands copies to its workers. */
export function leaveHeapForRevisions(): void {
  shareForOneText = 1 / 4;
}

/** The sentence that ends a message on a full heap. */
export const HOW_TO_RAISE_HEAP = 'Split the file, or give Node more with NODE_OPTIONS=--max-old-space-size=MB.';

/** The problem stands where the heap would be full. */
export function tooDenseForHeap(text: string, syntax: keyof typeof PARTS): Problem | undefined {
  const { pattern, bytes } = PARTS[syntax];
  if (text.length * bytes <= BYTES_IN_ANY_HEAP) return undefined;
  let room = (heapSize() * shareForOneText) / bytes;
  if (text.length <= room) return undefined;
  for (const { 1: part, index } of text.matchAll(pattern)) {
    if (part === undefined || --room > 0) continue;
    const heap = `Node's heap of ${Math.round(heapSize() / 2 ** 20)} MB`;
    const message = `The file is too large for ${heap}, which has room for it up to about here. ${HOW_TO_RAISE_HEAP}`;
    return { code: 'limit-exceeded', message, span: { start: index, end: index + part.length } };
  }
  return undefined;
}
