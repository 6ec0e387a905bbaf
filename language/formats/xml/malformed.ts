import { escapeInvisible } from '../../net/notation.js';
import type { Problem, Span } from '../source.js';
import type { XmlElement } from './element.js';

interface Malformation {
  readonly text: string;
  /** In the parser's words. */
  readonly reason: string;
  /** Just past the character at which the parser gave up. */
  readonly position: number;
  readonly atEnd: boolean;
  readonly open: XmlElement | undefined;
  /** The element that was closed last, rightly or not. */
  readonly closed: XmlElement | undefined;
}

const BARE_AMPERSAND = /&(?![^\s&;<>"']+;)/g;
const NOT_MARKUP = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)/g;

/** Says in the user's terms why a document is not XML, and where. */
export function explainMalformed(malformation: Malformation): Problem {
  const { text, reason, position, atEnd, open, closed } = malformation;
  const malformed = (why: string, span: Span): Problem => ({
    code: 'syntax',
    message: `The file is not well-formed XML: ${escapeInvisible(why)}`,
    span,
  });
  const backTo = (mark: string): Span => ({ start: Math.max(0, text.lastIndexOf(mark, position - 1)), end: position });
  const openedAt = (element: XmlElement): Problem['related'] => [
    { message: `<${element.qualifiedName}> is opened here`, span: element.tag },
  ];

  if (!/\S/.test(text)) return { code: 'syntax', message: 'The file is empty.', span: { start: 0, end: 0 } };
  // The parser reads on from a stray & to the next semicolon, or to the end of the file.
  const ampersand = atEnd || reason.includes('entity') ? bareAmpersand(text, open?.start ?? 0, position) : undefined;
  if (ampersand) return malformed('an & must be written as &amp;.', ampersand);
  if (atEnd) {
    const span = characterBefore(text, text.trimEnd().length);
    const message = `The file is cut short: it ends ${open ? `before </${open.qualifiedName}>` : 'before its XML does'}.`;
    return { code: 'syntax', message, span, ...(open && { related: openedAt(open) }) };
  }
  if (reason.startsWith('unexpected close tag') && closed) {
    const span = backTo('<');
    const why = `${text.slice(span.start, span.end)} stands where </${closed.qualifiedName}> is due.`;
    return { ...malformed(why, span), related: openedAt(closed) };
  }
  if (reason.startsWith('undefined entity')) {
    const span = backTo('&');
    const entity = text.slice(span.start, span.end);
    return malformed(`${entity} is none of XML's own entities, and those of a DTD are never expanded.`, span);
  }
  const span = characterBefore(text, position);
  const found = reason.startsWith('disallowed character') ? ` (${describe(text.slice(span.start, span.end))})` : '';
  return malformed(`${reason.replace(/\.$/, '')}${found}.`, span);
}

function bareAmpersand(text: string, from: number, to: number): Span | undefined {
  const markup = text.slice(from, to).replace(NOT_MARKUP, (skipped) => ' '.repeat(skipped.length));
  const index = markup.search(BARE_AMPERSAND);
  const isCutReference = to === text.length && /^&[#\w]*$/.test(markup.slice(index));
  return index < 0 || isCutReference ? undefined : { start: from + index, end: from + index + 1 };
}

function characterBefore(text: string, end: number): Span {
  const isPair = (text.codePointAt(end - 2) ?? 0) > 0xffff;
  return { start: Math.max(0, end - (isPair ? 2 : 1)), end };
}

function describe(character: string): string {
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  return /^[!-~]$/.test(character) ? character : `U+${code}`;
}
