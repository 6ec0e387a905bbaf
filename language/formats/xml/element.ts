import type { Span } from '../source.js';

const ATTRIBUTE = /\s([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const CDATA_START = '<![CDATA[';
const CDATA_END = ']]>';

export const localName = (qualified: string): string => qualified.slice(qualified.indexOf(':') + 1);

/** An XML element, which is also the span from its `<` to the end of its end tag. Only the parser changes one. */
export class XmlElement implements Span {
  /** Without its prefix. */
  readonly name: string;
  readonly children: XmlElement[] = [];
  /** Its own text and CDATA, with references replaced. White space alone beside child elements is left out. */
  text = '';
  end: number;

  constructor(
    readonly qualifiedName: string,
    /** By name as written, on an object without a prototype. */
    readonly attributes: Readonly<Record<string, string | undefined>>,
    readonly parent: XmlElement | undefined,
    private readonly source: string,
    readonly start: number,
    private readonly tagEnd: number,
  ) {
    this.name = localName(qualifiedName);
    this.end = tagEnd;
  }

  /** '' where it has none, or its prefix is not declared. */
  get namespace(): string {
    const colon = this.qualifiedName.indexOf(':');
    const declaration = colon < 0 ? 'xmlns' : `xmlns:${this.qualifiedName.slice(0, colon)}`;
    let namespace = this.attributes[declaration];
    for (let at = this.parent; at && namespace === undefined; at = at.parent) namespace = at.attributes[declaration];
    return namespace ?? '';
  }

  get root(): XmlElement {
    let root = this.parent;
    while (root?.parent) root = root.parent;
    return root ?? this;
  }

  /** The start tag. */
  get tag(): Span {
    return { start: this.start, end: this.tagEnd };
  }

  /** What stands between the tags, without white space and CDATA marks around it; the start tag if that is nothing. */
  get textSpan(): Span {
    if (this.end === this.tagEnd) return this.tag;
    let span = this.trimmed(this.tagEnd, this.source.lastIndexOf('<', this.end - 1));
    const inner = this.source.slice(span.start, span.end);
    if (inner.startsWith(CDATA_START) && inner.indexOf(CDATA_END) === inner.length - CDATA_END.length) {
      span = this.trimmed(span.start + CDATA_START.length, span.end - CDATA_END.length);
    }
    return span.start < span.end ? span : this.tag;
  }

  /** The attribute of this name, or else one that has it after a prefix. */
  attribute(name: string): string | undefined {
    return this.attributes[name] ?? this.attributes[this.writtenName(name)];
  }

  /** An attribute's value between its quotes; the start tag if it is absent or empty. */
  attributeSpan(name: string): Span {
    const wanted = this.writtenName(name);
    for (const match of this.source.slice(this.start, this.tagEnd).matchAll(ATTRIBUTE)) {
      const value = match[2] ?? match[3];
      const end = this.start + match.index + match[0].length - 1;
      if (match[1] === wanted && value) return { start: end - value.length, end };
    }
    return this.tag;
  }

  /** The first element at the end of a path of local names. */
  child(...path: readonly string[]): XmlElement | undefined {
    return path.reduce<XmlElement | undefined>((at, name) => at?.children.find((child) => child.name === name), this);
  }

  childrenNamed(name: string): XmlElement[] {
    return this.children.filter((child) => child.name === name);
  }

  /** Every element inside this one, or those of one name, in the order of the text. */
  descendants(name?: string): XmlElement[] {
    const found: XmlElement[] = [];
    const waiting = this.children.toReversed();
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      if (name === undefined || next.name === name) found.push(next);
      for (let index = next.children.length - 1; index >= 0; index--) waiting.push(next.children[index]);
    }
    return found;
  }

  private writtenName(name: string): string {
    if (name in this.attributes) return name;
    for (const written in this.attributes) {
      if (localName(written) === name && !written.startsWith('xmlns:')) return written;
    }
    return name;
  }

  private trimmed(start: number, end: number): Span {
    const text = this.source.slice(start, end);
    return { start: end - text.trimStart().length, end: start + text.trimEnd().length };
  }
}
