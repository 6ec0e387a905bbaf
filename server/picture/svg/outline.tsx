import type { VNode } from 'preact';
import { isRound, type Shape, type Size } from '../picture.js';

interface OutlineProps extends Size {
  readonly shape: Shape;
}

/** A shape around the origin, `grow` larger on every side. */
export function Outline({
  shape,
  width,
  height,
  grow = 0,
  look,
}: OutlineProps & { grow?: number; look: string }): VNode {
  const [x, y] = [width / 2 + grow, height / 2 + grow];
  if (isRound(shape)) return <circle class={look} r={x} />;
  const radius = shape === 'silent' ? 2 : shape === 'state' ? 12 : 6;
  return <rect class={look} x={-x} y={-y} width={2 * x} height={2 * y} rx={radius + grow} />;
}

export function Body({ shape, width, height }: OutlineProps): VNode {
  const outline = { shape, width, height };
  return (
    <>
      <Outline {...outline} look="paper" />
      <Outline {...outline} look="body" />
      {(shape === 'end' || shape === 'subnet') && <Outline {...outline} grow={-3.5} look="rim" />}
    </>
  );
}
