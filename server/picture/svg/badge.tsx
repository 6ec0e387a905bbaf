import type { VNode } from 'preact';
import type { Mark, MarkKind } from '../marks.js';
import type { Point } from '../picture.js';

/** A sign for each mark, so that none rests on its colour. The most urgent comes first. */
const SIGNS = new Map<MarkKind, string>([
  ['error', 'M-2.6-2.6 2.6 2.6M2.6-2.6-2.6 2.6'],
  ['waiting', 'M-2-3V3M2-3V3'],
  ['enabled', 'M-1.5-2.8 2.8 0-1.5 2.8Z'],
  ['fused', 'M-4-2.5-1.5 0-4 2.5M4-2.5 1.5 0 4 2.5'],
  ['made', 'M-3.4 0H3.4M0-3.4V3.4'],
  ['siphon', 'M2.3-3C-4-5-3.5-.5 0 0S4 5-2.3 3'],
  ['final', 'M-3 0-1 2.5 3-2.5'],
  ['warning', 'M0-3.6V.6M0 3.4v.1'],
  ['continued', 'M-3.5 0h.1M0 0h.1M3.5 0h.1'],
]);

export function badgeFor(marks: readonly Mark[]): MarkKind | undefined {
  return [...SIGNS.keys()].find((kind) => marks.some((mark) => mark.kind === kind));
}

export function Badge({ kind, x, y }: { kind: MarkKind } & Point): VNode {
  return (
    <g class={`badge is-${kind}`} transform={`translate(${x} ${y})`}>
      <circle class="disc" r={8} />
      <path class="sign" d={SIGNS.get(kind)} />
    </g>
  );
}
