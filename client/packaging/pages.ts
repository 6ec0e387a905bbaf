import { parsers } from 'prettier/plugins/markdown';

/** Of Markdown's syntax tree, what is needed here. */
interface Node {
  readonly type: string;
  readonly position: Record<'start' | 'end', { readonly offset: number }>;
  readonly children?: readonly Node[];
  readonly url?: string;
  readonly identifier?: string;
  readonly alt?: string | null;
}

const OPENING =
  'The manual, with its pictures and the pages that are named here, comes with the extension: run **WFN: Open the Manual** in the command palette.';

const isRemote = (url: string): boolean => /^(https:|mailto:)/i.test(url);

/**
 * What the Extensions view shows. It follows no link to a file, and shows only images from `https` addresses: since
 * VS Code 1.103 not even `data:` ones. So a picture gives way to its description, and the page says where the manual is.
 */
export async function extensionPage(readme: string): Promise<string> {
  const page = await keepingOnly(readme, (url) => isRemote(url) || url.startsWith('#'));
  const title = /^# .*\r?\n\s*/.exec(page)?.[0] ?? '';
  return `${title}${OPENING}\n\n${page.slice(title.length)}`;
}

/** The first page of the manual, which the editor's Markdown preview shows. Paths are from the package's root. */
export function manualPage(readme: string, packaged: readonly string[]): Promise<string> {
  const pathOf = (url: string): string => decodeURI(url).replace(/^\.\/|#.*/g, '');
  return keepingOnly(readme, (url) => isRemote(url) || url.startsWith('#') || packaged.includes(pathOf(url)));
}

/** Any other link becomes its text, and any other image its description. */
async function keepingOnly(markdown: string, isKept: (url: string) => boolean): Promise<string> {
  const root: Node = await parsers.markdown.parse(markdown, {} as never);
  const nodesIn = (node: Node): Node[] => [node, ...(node.children ?? []).flatMap(nodesIn)];
  const definitions = nodesIn(root).filter(({ type }) => type === 'definition');
  const caption = (alt: string | null | undefined): string => (alt ? `*Picture: ${alt}*` : '');
  const attribute = (tag: string, name: string): string | undefined =>
    new RegExp(`\\s${name}\\s*=\\s*(["'])(.*?)\\1`, 'is').exec(tag)?.[2];

  const inHtml = (html: string): string =>
    html.replace(/<(img|a)\s[^>]*>/gi, (tag, name: string) => {
      const isImage = name.toLowerCase() === 'img';
      const url = attribute(tag, isImage ? 'src' : 'href');
      if (url === undefined || isKept(url)) return tag;
      const alt = attribute(tag, 'alt');
      return isImage ? (alt ? `<em>Picture: ${alt}</em>` : '') : '<a>';
    });

  const rewritten = (node: Node): string => {
    const { type, children = [], position } = node;
    const url = node.url ?? definitions.find(({ identifier }) => identifier === node.identifier)?.url;
    if (type === 'html') return inHtml(markdown.slice(position.start.offset, position.end.offset));
    if (url === undefined || isKept(url)) return between(position.start.offset, children, position.end.offset);
    if (type.startsWith('image')) return caption(node.alt);
    const [first, last] = [children.at(0), children.at(-1)];
    return first && last ? between(first.position.start.offset, children, last.position.end.offset) : '';
  };

  const between = (start: number, children: readonly Node[], end: number): string => {
    let [text, done] = ['', start];
    for (const child of children) {
      text += markdown.slice(done, child.position.start.offset) + rewritten(child);
      done = child.position.end.offset;
    }
    return text + markdown.slice(done, end);
  };

  return between(0, root.children ?? [], markdown.length);
}
