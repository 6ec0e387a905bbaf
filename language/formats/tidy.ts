/** Composes accents and makes each run of white space one plain space, so that what looks alike is alike. */
export function tidy(text: string | undefined): string | undefined {
  if (text === undefined || /^[!-~]+$/.test(text)) return text;
  return text.normalize('NFC').replace(/\s+/g, ' ').trim() || undefined;
}
