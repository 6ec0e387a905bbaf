import type { ReadNet } from './net.js';

/** The tool-specific element that holds, as `.wfn` text, the processes that the plain nets only approximate. */
export const KEPT = { tool: 'wfn', version: '1', child: 'processes' } as const;

const UNIMPORTANT = new Set(['origin', 'approximation', 'omitsRepeats', 'failure']);
const UNORDERED = new Set('places transitions data roles members in out unless clears reads writes'.split(' '));

/** Equal for nets that differ only in the order of their parts, or in how an import words them. */
export function canonical(value: unknown, key = ''): string {
  if (Array.isArray(value)) {
    const items = value.map((item) => canonical(item));
    return `[${(UNORDERED.has(key) ? items.sort() : items).join()}]`;
  }
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).filter(([name, part]) => part !== undefined && !UNIMPORTANT.has(name));
  const parts = entries.map(([name, part]) => `${name}:${canonical(part, name)}`);
  return `{${parts.sort().join()}}`;
}

/** Changes when the plain nets or the kept text are edited, but not when nodes are moved or the file is indented. */
export function fingerprintOf(plain: readonly ReadNet[], kept: string): string {
  const nets = plain.map(({ net: { places, transitions, data, roles, invalid }, drawing }) => {
    if (!invalid) return canonical({ places, transitions, data, roles });
    const arcs = drawing.edges.map(({ kind, place, transition, weight }) => [kind, place.id, transition.id, weight]);
    return canonical([drawing.nodes.map(({ id }) => id).sort(), arcs.sort()]);
  });
  const text = `${nets.join()} ${kept.normalize('NFC').replace(/\s+/g, ' ').trim()}`;
  // Two multiplicative hashes in the manner of FNV-1a. They guard against mishaps, not against forgery.
  let [first, second] = [0x811c9dc5, 0x9e3779b9];
  for (let at = 0; at < text.length; at++) {
    first = Math.imul(first ^ text.charCodeAt(at), 0x01000193);
    second = Math.imul(second ^ text.charCodeAt(at) ^ (second >>> 15), 0x85ebca6b);
  }
  return [first, second].map((hash) => (hash >>> 0).toString(16).padStart(8, '0')).join('');
}

/** A node's id in the written file: a valid XML name, and another for every name in every net. */
export function writtenId(name: string, net: number): string {
  const hex = (character: string): string => `_x${character.charCodeAt(0).toString(16)}_`;
  return `${net > 0 ? `net${net + 1}.` : ''}${name.replace(/^\d|\W|_(?=x)/g, hex)}`;
}
