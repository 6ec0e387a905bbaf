import type { VNode } from 'preact';
import { FONT_SIZE, LINE_HEIGHT, type TextBlock } from '../text.js';

/** A block of text, centred on x = 0. */
export function Lines({ block, top }: { block: TextBlock; top: number }): VNode {
  let y = top;
  return (
    <>
      {block.lines.map(({ text, style }) => {
        y += LINE_HEIGHT[style];
        return (
          <text class={style} y={Math.round(y - LINE_HEIGHT[style] / 2 + FONT_SIZE[style] * 0.35)}>
            {text}
          </text>
        );
      })}
    </>
  );
}
