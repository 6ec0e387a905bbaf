import type { VNode } from 'preact';
import type { Overlay } from '../../../server/picture/marks.js';
import type { Picture } from '../../../server/picture/picture.js';
import { KEY_HEIGHT, legendOf } from '../../../server/picture/svg/legend.js';

export function Legend({ picture, overlay }: { picture: Picture; overlay: Overlay }): VNode {
  return (
    <div class="legend" role="list" aria-label="Legend">
      {legendOf(picture, overlay).map(({ text, width, drawn }) => (
        <svg class="picture" role="listitem" aria-label={text} width={width} height={KEY_HEIGHT}>
          <g transform={`translate(0 ${KEY_HEIGHT / 2})`}>{drawn}</g>
        </svg>
      ))}
    </div>
  );
}
