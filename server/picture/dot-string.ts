import { printable } from './text.js';

/** A DOT string that Graphviz shows as these lines, whatever they hold. */
export function dotString(...lines: readonly string[]): string {
  // Graphviz reads entities such as `&lt;` in plain strings too.
  const escaped = lines.map((line) =>
    printable(line)
      .replace(/["\\]/g, '\\$&')
      .replace(/&(?=#?\w+;)/g, '&amp;'),
  );
  return `"${escaped.join('\\n')}"`;
}
