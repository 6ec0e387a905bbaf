export interface Tag {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | number | undefined>>;
  readonly content: string | readonly Tag[];
}

/** An element to write. Attributes and children that are absent are left out. */
export function tag(
  name: string,
  attributes: Tag['attributes'] = {},
  content: string | readonly (Tag | undefined | false)[] = [],
): Tag {
  return { name, attributes, content: typeof content === 'string' ? content : content.filter((child) => !!child) };
}

const ESCAPES = new Map(Object.entries({ '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos' }));
const FORBIDDEN = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** What XML cannot hold at all, not even as a reference, is spelled as in JSON. */
export function escaped(text: string, special: RegExp): string {
  return text
    .replace(FORBIDDEN, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .replace(special, (character) => `&${ESCAPES.get(character) ?? `#${character.charCodeAt(0)}`};`);
}

export function writeXml(root: Tag): string {
  const lines = ['<?xml version="1.0" encoding="UTF-8"?>'];
  const write = ({ name, attributes, content }: Tag, indent: string): void => {
    const written = Object.entries(attributes).map(([key, value]) =>
      value === undefined ? '' : ` ${key}="${escaped(String(value), /[&<>"\t\n\r]/g)}"`,
    );
    const start = `${indent}<${name}${written.join('')}`;
    if (content.length === 0) lines.push(`${start}/>`);
    else if (typeof content === 'string') lines.push(`${start}>${escaped(content, /[&<>\r]/g)}</${name}>`);
    else {
      lines.push(`${start}>`);
      for (const child of content) write(child, `${indent}  `);
      lines.push(`${indent}</${name}>`);
    }
  };
  write(root, '');
  return `${lines.join('\n')}\n`;
}
