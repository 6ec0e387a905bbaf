import { Lists } from '../../../net/collections.js';
import type { TextEdit } from '../../source.js';
import type { XmlElement } from '../../xml/element.js';
import { escaped, type Tag } from '../../xml/write.js';

const ATTRIBUTE = /\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g;

/** It may stand between quotes of either kind. */
const escapedValue = (text: string): string => escaped(text, /[&<>"']/g);

/** A name with the prefix that an element has. */
export const prefixedAs = ({ qualifiedName, name }: XmlElement, local: string): string =>
  qualifiedName.slice(0, -name.length) + local;

/** Collects edits of an XML text, which leave all else as it is and lay out new elements like their neighbours. */
export class XmlEditor {
  private readonly made: TextEdit[] = [];
  /** The new children of elements that have none, which may have to be opened first. */
  private readonly firstChildren = new Lists<XmlElement, Tag>();
  private readonly opened = new Set<XmlElement>();

  constructor(private readonly text: string) {}

  get edits(): TextEdit[] {
    return [...this.made, ...[...this.opened].map((parent) => this.fill(parent))].sort((a, b) => a.start - b.start);
  }

  replace(start: number, end: number, text: string): void {
    if (this.text.slice(start, end) !== text) this.made.push({ start, end, text });
  }

  rename(element: XmlElement, name: string): void {
    const starts = [element.start + '<'.length];
    if (element.end > element.tag.end) starts.push(this.text.lastIndexOf('</', element.end - 1) + '</'.length);
    for (const start of starts) this.replace(start, start + element.qualifiedName.length, prefixedAs(element, name));
  }

  /** Without a value the attribute is removed. */
  set(element: XmlElement, name: string, value: string | undefined): void {
    let end = element.start + '<'.length + element.qualifiedName.length;
    for (const match of this.text.slice(element.start, element.tag.end).matchAll(ATTRIBUTE)) {
      end = element.start + match.index + match[0].length;
      if (match[1] !== name) continue;
      if (value === undefined) this.replace(end - match[0].length, end, '');
      else this.replace(end - match[2].length + 1, end - 1, escapedValue(value));
      return;
    }
    if (value !== undefined) this.replace(end, end, ` ${name}="${escapedValue(value)}"`);
  }

  remove(element: XmlElement): void {
    this.replace(element.start - this.breakBefore(element).length, element.end, '');
  }

  insertAfter(sibling: XmlElement, tag: Tag): void {
    this.replace(sibling.end, sibling.end, this.print(tag, this.breakBefore(sibling), this.indentAt(sibling)));
  }

  /** Puts a child after the last one with one of these names, or else first. */
  insertInto(parent: XmlElement, after: readonly string[], tag: Tag): void {
    const previous = parent.children.findLast(({ name }) => after.includes(name));
    const first = parent.children.at(0);
    if (previous) this.insertAfter(previous, tag);
    else if (first) {
      const { end } = parent.tag;
      this.replace(end, end, this.print(tag, this.breakBefore(first), this.indentAt(first)));
    } else {
      this.opened.add(parent);
      this.firstChildren.add(parent, tag);
    }
  }

  private fill(parent: XmlElement): TextEdit {
    const [lineBreak, indent] = [this.breakBefore(parent), this.indentAt(parent)];
    const children = this.firstChildren
      .of(parent)
      .map((tag) => this.print(tag, lineBreak && lineBreak + indent, indent));
    const { end } = parent.tag;
    if (parent.end > end) return { start: end, end, text: children.join('') };
    const start = parent.start + this.text.slice(parent.start, end - '/>'.length).trimEnd().length;
    return { start, end, text: `>${children.join('')}${lineBreak}</${parent.qualifiedName}>` };
  }

  /** The line break and the indentation before an element, if it begins its line. */
  private breakBefore({ start }: XmlElement): string {
    let at = start;
    while (this.text[at - 1] === ' ' || this.text[at - 1] === '\t') at--;
    if (this.text[at - 1] !== '\n') return '';
    return this.text.slice(this.text[at - 2] === '\r' ? at - 2 : at - 1, start);
  }

  /** By how much an element is indented more than its parent. */
  private indentAt(element: XmlElement): string {
    const [own, outer] = [element, element.parent ?? element].map((each) =>
      this.breakBefore(each).replace(/\r?\n/, ''),
    );
    return own.slice(outer.length);
  }

  private print({ name, attributes, content }: Tag, lineBreak: string, indent: string): string {
    const written = Object.entries(attributes).map(([key, value]) =>
      value === undefined ? '' : ` ${key}="${escapedValue(String(value))}"`,
    );
    const start = `${lineBreak}<${name}${written.join('')}`;
    if (content.length === 0) return start + (this.text.includes('" />') ? ' />' : '/>');
    if (typeof content === 'string') return `${start}>${escaped(content, /[&<>]/g)}</${name}>`;
    const children = content.map((child) => this.print(child, lineBreak && lineBreak + indent, indent));
    return `${start}>${children.join('')}${lineBreak}</${name}>`;
  }
}
