const MARKUP = /^(`{3,})wfn\n([^]*?)\n\1$|\\([!-~])|(`+)(?!`)(.*?[^`])\4(?!`)|\*\*/gm;

/** The text of the Markdown that the features write: code blocks, escapes, code spans and bold. */
export function plainTextOf(markdown: string): string {
  return markdown.replace(
    MARKUP,
    (_match, _fence, block?: string, escaped?: string, _ticks?: string, span?: string) =>
      block ?? escaped ?? span?.replace(/^ (.*) $/, '$1') ?? '',
  );
}
