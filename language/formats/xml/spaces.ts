const ODD_SPACE = /[\u00a0\u2000-\u200a\u202f\u205f\u3000]/g;

const SKIPPED = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
] as const;

/**
 * XML allows no-break and ideographic spaces only in text and values, but pasting and input methods also put them
 * between attributes and around the root. There they become plain spaces, which moves nothing.
 */
export function withPlainSpacesInMarkup(text: string): string {
  if (text.search(ODD_SPACE) < 0) return text;
  const pieces: string[] = [];
  const stop = /["'>]/g;
  let at = 0;
  const copyTo = (end: number): void => {
    pieces.push(text.slice(at, end));
    at = end;
  };
  const mendTo = (end: number): void => {
    pieces.push(text.slice(at, end).replace(ODD_SPACE, ' '));
    at = end;
  };
  const after = (mark: string): number => {
    const index = text.indexOf(mark, at + 1);
    return index < 0 ? text.length : index + mark.length;
  };

  while (at < text.length) {
    const next = text.indexOf('<', at);
    const start = next < 0 ? text.length : next;
    (/\S/.test(text.slice(at, start)) ? copyTo : mendTo)(start);
    const skipped = SKIPPED.find(([opening]) => text.startsWith(opening, at));
    if (skipped) copyTo(after(skipped[1]));
    while (!skipped && at < text.length) {
      stop.lastIndex = at;
      mendTo(stop.exec(text)?.index ?? text.length);
      if (text[at] === '>') break;
      copyTo(after(text[at]));
    }
    if (!skipped && at < text.length) copyTo(at + 1);
  }
  return pieces.join('');
}
