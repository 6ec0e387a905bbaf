import { renderToString } from 'preact-render-to-string';
import type { Overlay } from '../marks.js';
import { PRINT_PALETTE } from '../palette.js';
import type { Picture } from '../picture.js';
import { printable } from '../text.js';
import { Drawing } from './drawing.js';
import { KEY_HEIGHT, legendOf } from './legend.js';
import { styleSheet } from './style.js';

const MARGIN = 16;

/** An SVG file that needs nothing else: the picture on white, above its legend. */
export function standaloneSvg(title: string, picture: Picture, overlay: Overlay): string {
  const legend = legendOf(picture, overlay);
  const width = legend.reduce((widest, key) => Math.max(widest, key.width + 2 * MARGIN), picture.width);
  let [x, y] = [MARGIN, picture.height + KEY_HEIGHT / 2];
  const keys = legend.map((key) => {
    if (x + key.width > width) [x, y] = [MARGIN, y + KEY_HEIGHT];
    x += key.width;
    return <g transform={`translate(${x - key.width} ${y})`}>{key.drawn}</g>;
  });
  const height = keys.length > 0 ? y + KEY_HEIGHT : picture.height;
  const svg = renderToString(
    <svg xmlns="http://www.w3.org/2000/svg" class="picture" viewBox={`0 0 ${width} ${height}`} {...{ width, height }}>
      <title>{printable(title)}</title>
      <style>{styleSheet(PRINT_PALETTE)}</style>
      <rect class="paper" {...{ width, height }} />
      <Drawing picture={picture} overlay={overlay} />
      {keys}
    </svg>,
  );
  // HTML lets `]]>` stand in text, and XML does not.
  return `<?xml version="1.0" encoding="UTF-8"?>\n${svg.replaceAll(']]>', ']]&gt;')}\n`;
}
