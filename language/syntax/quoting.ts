import { escapeInvisible } from '../net/notation.js';

const ESCAPE = /\\(?:u[0-9a-fA-F]{4}|.)/gsu;
const ESCAPED = new Map(Object.entries({ b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }));
const LONGEST_SHOWN = 60;

/** The text of a string or a back-quoted name. */
export function unquote(image: string): string {
  return image.slice(1, -1).replace(ESCAPE, (escape) => {
    if (escape.length === 6) return String.fromCharCode(parseInt(escape.slice(2), 16));
    return ESCAPED.get(escape.slice(1)) ?? escape.slice(1);
  });
}

export function nameIn(image: string): string {
  return (image.startsWith('`') ? unquote(image) : image).normalize();
}

/** The offset of the first backslash that starts no escape. */
export function findBadEscape(image: string): number | undefined {
  if (!image.includes('\\')) return undefined;
  for (const match of image.matchAll(ESCAPE)) {
    if (!/^\\(?:u.{4}|["`\\/bfnrt])$/.test(match[0])) return match.index;
  }
  return undefined;
}

/** A name or a piece of source text, as a message shows it. */
export function quote(text: string): string {
  const characters = [...text.slice(0, 2 * LONGEST_SHOWN + 2)];
  const shown = characters.length > LONGEST_SHOWN ? `${characters.slice(0, LONGEST_SHOWN).join('')}…` : text;
  return `\`${escapeInvisible(shown.replace(/^`(.*)`$/s, '$1'))}\``;
}
