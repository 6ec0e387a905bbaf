import { escapeInvisible, printString } from '../net/notation.js';
import { codesOf } from './legacy-codes.js';

/** A name from the Encoding Standard, such as `gbk`, followed by `-bom` where the file has a byte-order mark. */
export type Encoding = string;

export interface Decoded {
  /** Without the byte-order mark. Line ends are as in the file. */
  readonly text: string;
  readonly encoding: Encoding;
}

/** Bytes that are no text in their encoding, or text that an encoding cannot hold. The message names the line. */
export class EncodingError extends Error {
  constructor(
    message: string,
    /** From 1. */
    readonly line = 1,
    readonly column = 1,
  ) {
    super(message);
  }
}

const WITH_MARK = '-bom';
const MARKS: readonly (readonly [encoding: string, bytes: readonly number[]])[] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
const HEAD_BYTES = 1024;
const COMMON_BYTES = [0x20, 0x0a, 0x3c];
const DECLARATION = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']/;
const ADVICE = 'Save it as UTF-8, or name its encoding, as in --encoding gbk or --encoding windows-1252.';

/**
 * A byte-order mark decides, then the zero bytes of UTF-16, then an XML declaration, and without any the file must be
 * UTF-8. `named` is the encoding of a file that is neither marked nor UTF-8, whatever it declares.
 */
export function decode(bytes: Uint8Array, named?: string): Decoded {
  const marked = MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte));
  if (marked) {
    const [encoding, { length }] = marked;
    const claim = `The file's byte-order mark gives its encoding as ${encoding.toUpperCase()}`;
    return { text: decodeAs(bytes.subarray(length), encoding, claim).text, encoding: encoding + WITH_MARK };
  }
  const head = bytes.subarray(0, HEAD_BYTES);
  if (head.includes(0)) {
    const wide = wideEncodingOf(head);
    if (wide) return decodeAs(bytes, wide, `The file's encoding looks like ${wide.toUpperCase()}`);
    throw new EncodingError('The file is binary, or text in an encoding that is not supported.');
  }

  if (named !== undefined) {
    const text = isAscii(bytes) ? undefined : tryDecoding(bytes, 'utf-8');
    return text === undefined
      ? decodeAs(bytes, named, `The encoding was given as ${named}`)
      : { text, encoding: 'utf-8' };
  }
  const declared = DECLARATION.exec(new TextDecoder().decode(head))?.[1];
  // Programs that write XML to a string declare UTF-16 and then save UTF-8, of which ASCII is a part.
  if (declared !== undefined && !/^(utf-?(8|16.*)|unicode|ucs-2|(us-)?ascii)$/i.test(declared)) {
    return decodeAs(bytes, declared, `The file declares the encoding ${declared}`);
  }
  return decodeAs(bytes, 'utf-8', "The file's encoding was taken to be UTF-8");
}

/** Whether `decode` knows an encoding of this name. */
export function isEncoding(name: string): boolean {
  return standardName(name) !== undefined;
}

/** The inverse of `decode`. */
export function encode(text: string, encoding: Encoding): Uint8Array {
  if (encoding.endsWith(WITH_MARK)) return encode(`\ufeff${text}`, encoding.slice(0, -WITH_MARK.length));
  if (encoding === 'utf-8') return new TextEncoder().encode(text);
  if (encoding.startsWith('utf-16')) {
    const view = new DataView(new ArrayBuffer(text.length * 2));
    for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), encoding === 'utf-16le');
    return new Uint8Array(view.buffer);
  }
  const codeOf = codesOf(encoding);
  const bytes: number[] = [];
  let at = 0;
  for (const character of text) {
    const code = codeOf(character);
    if (!code) {
      const [line, column] = positionAfter(text.slice(0, at));
      const message = `The encoding ${encoding} cannot hold ${printString(character)}, on line ${line}.`;
      throw new EncodingError(`${message} Save the file as UTF-8 first.`, line, column);
    }
    bytes.push(...code);
    at += character.length;
  }
  return Uint8Array.from(bytes);
}

function decodeAs(bytes: Uint8Array, name: string, claim: string): Decoded {
  const encoding = standardName(name);
  if (!encoding) throw new EncodingError(`${escapeInvisible(claim)}, which is not supported. ${ADVICE}`);
  const text = tryDecoding(bytes, encoding);
  if (text !== undefined) return { text, encoding };

  const { length, text: good } = longestGoodStart(bytes, encoding);
  const [line, column] = positionAfter(good);
  const fault =
    length === bytes.length
      ? `it ends in the middle of a character on line ${line}: it is cut short, or in another encoding`
      : `line ${line} is not valid in that encoding`;
  throw new EncodingError(`${escapeInvisible(claim)}, but ${fault}. ${ADVICE}`, line, column);
}

function standardName(name: string): string | undefined {
  try {
    return new TextDecoder(name.replace(/^(cp|ms|windows-)936$/i, 'gbk')).encoding;
  } catch {
    return undefined;
  }
}

function tryDecoding(bytes: Uint8Array, encoding: string, mayGoOn = false): string | undefined {
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  try {
    if (encoding === 'utf-8') return decoder.decode(bytes, { stream: mayGoOn });
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1, which has no euro sign and no curly quotes.
    return decoder.decode(bytes, { stream: true }) + (mayGoOn ? '' : decoder.decode());
  } catch {
    return undefined;
  }
}

/** A decoder does not say where it failed, so this bisects. */
function longestGoodStart(bytes: Uint8Array, encoding: string): { length: number; text: string } {
  let good = { length: 0, text: '' };
  for (let bad = bytes.length + 1; bad - good.length > 1;) {
    const length = (good.length + bad) >>> 1;
    const text = tryDecoding(bytes.subarray(0, length), encoding, true);
    if (text === undefined) bad = length;
    else good = { length, text };
  }
  return good;
}

function positionAfter(text: string): [line: number, column: number] {
  const lines = text.split(/\r\n?|\n/);
  return [lines.length, lines[lines.length - 1].length + 1];
}

/** Every format has spaces, line ends or tags, whose other byte in UTF-16 is zero. No other text has zeros. */
function wideEncodingOf(head: Uint8Array): string | undefined {
  let [little, big] = [0, 0];
  for (let at = 0; at + 1 < head.length; at += 2) {
    const [first, second] = [head[at], head[at + 1]];
    if (first === 0 && second === 0) return undefined;
    if (!COMMON_BYTES.includes(first + second)) continue;
    if (second === 0) little++;
    if (first === 0) big++;
  }
  return little > big ? 'utf-16le' : big > little ? 'utf-16be' : undefined;
}

const isAscii = (bytes: Uint8Array): boolean => bytes.every((byte) => byte < 0x80);
