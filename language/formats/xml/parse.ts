import { SaxesParser } from 'saxes';
import { howToRaise, type InputLimits } from '../../net/limits.js';
import { tooDenseForHeap } from '../heap.js';
import type { Problem } from '../source.js';
import { XmlElement } from './element.js';
import { explainMalformed } from './malformed.js';
import { withPlainSpacesInMarkup } from './spaces.js';

type ParsedXml =
  | { readonly root: XmlElement; readonly problem?: undefined }
  | { readonly root?: undefined; readonly problem: Problem };

class Stopped extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

/** Reads a document, or says why it cannot. A DTD is skipped: nothing that it names or defines is fetched or expanded. */
export function parseXml(text: string, limits: Pick<InputLimits, 'nesting'>): ParsedXml {
  const { nesting } = limits;
  const tooDense = tooDenseForHeap(text, 'xml');
  if (tooDense) return { problem: tooDense };
  const parsed = parseStrictly(text, nesting);
  if (parsed.problem?.code !== 'syntax') return parsed;
  const plain = withPlainSpacesInMarkup(text);
  return plain === text ? parsed : parseStrictly(plain, nesting);
}

function parseStrictly(text: string, nesting: number): ParsedXml {
  // Namespaces are resolved only on demand, which is faster and forgives a prefix that is not declared.
  const parser = new SaxesParser({ xmlns: false, position: false });
  let root: XmlElement | undefined;
  let open: XmlElement | undefined;
  let closed: XmlElement | undefined;
  let depth = 0;
  let atEnd = false;

  parser.on('opentag', ({ name, attributes }) => {
    const tagEnd = parser.position;
    const start = text.lastIndexOf('<', tagEnd - 1);
    const element = new XmlElement(name, attributes, open, text, start, tagEnd);
    if (++depth > nesting) {
      const message = `The XML elements are nested more than ${nesting} deep. ${howToRaise('nesting', nesting)}`;
      throw new Stopped({ code: 'limit-exceeded', message, span: element.tag });
    }
    if (open?.children.push(element) === 1 && isBlank(open.text)) open.text = '';
    root ??= element;
    open = element;
  });
  parser.on('closetag', () => {
    if (open) open.end = parser.position;
    closed = open;
    open = open?.parent;
    depth--;
  });
  const addText = (piece: string): void => {
    if (open && (open.children.length === 0 || !isBlank(piece))) open.text += piece;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('error', ({ message }) => {
    const position = Math.min(parser.position, text.length);
    throw new Stopped(explainMalformed({ text, reason: message, position, atEnd, open, closed }));
  });

  try {
    parser.write(text);
    atEnd = true;
    parser.close();
  } catch (error) {
    if (error instanceof Stopped) return { problem: error.problem };
    throw error;
  }
  if (!root) throw new Error('The parser accepted a document without a root');
  return { root };
}

const isBlank = (text: string): boolean => !/\S/.test(text);
