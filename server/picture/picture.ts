import type { Point, Size } from '../../language/geometry.js';
import type { TextBlock } from './text.js';

export type { Point, Size };

/** A node of any kind of picture, at its centre. */
export interface Box extends Point, Size {
  readonly id: string;
}

/** What every kind of picture has, which is enough to frame it and to go from node to node. */
export interface Layout extends Size {
  /** The flow runs down, and not to the right. */
  readonly topDown?: boolean;
  readonly nodes: readonly Box[];
  readonly edges: readonly { readonly from: string; readonly to: string }[];
}

export type Shape = 'start' | 'end' | 'pool' | 'place' | 'task' | 'subnet' | 'silent' | 'state';

/** A node. Its size is that of its shape, without a caption below it. */
export interface Figure extends Size {
  /** The name of a place or transition. */
  readonly id: string;
  readonly shape: Shape;
  readonly text: TextBlock;
  /** Said in full, for a tooltip and a screen reader. */
  readonly description: string;
  readonly role?: string;
}

export interface Connection {
  readonly id: string;
  readonly from: string;
  readonly to: string;
  readonly kind: 'flow' | 'inhibitor' | 'reset';
  /** It has no say in which node comes first. */
  readonly aside?: boolean;
  /** Its label, on both sides of the line. */
  readonly above: TextBlock;
  readonly below: TextBlock;
  readonly description: string;
}

/** What is to be drawn. The nodes where the flow begins come first. */
export interface Diagram {
  readonly nodes: readonly Figure[];
  readonly edges: readonly Connection[];
}

/** At its centre. */
export type PlacedFigure = Figure & Point;

export interface PlacedConnection extends Connection {
  /** From `from` to `to`. The line is level or upright at each point, unless it is straight between them. */
  readonly points: readonly Point[];
  readonly isStraight?: boolean;
  readonly isUpright?: boolean;
  readonly label: Point;
}

/** A diagram with coordinates, none of them negative. It survives structured cloning. */
export interface Picture extends Layout {
  readonly nodes: readonly PlacedFigure[];
  readonly edges: readonly PlacedConnection[];
}

export const CAPTION_GAP = 6;

export function isRound(shape: Shape): boolean {
  return shape === 'place' || shape === 'start' || shape === 'end' || shape === 'pool';
}

/** Whether the text stands below or beside the shape, not in it. */
export function hasCaption(shape: Shape): boolean {
  return isRound(shape) || shape === 'silent';
}

/** The room that a node needs around its centre. A caption counts twice, so that arcs still meet the shape's middle. */
export function roomOf({ shape, text, width, height }: Figure): Size {
  if (!hasCaption(shape) || text.height === 0) return { width, height };
  return { width: Math.max(width, text.width), height: height + 2 * (CAPTION_GAP + text.height) };
}

/** Of a label whose two parts stand together, on an upright line. */
export function labelSizeOf({ above, below }: Connection): Size {
  return { width: Math.max(above.width, below.width), height: above.height + below.height };
}

export function labelRoomOf({ above, below }: Connection): Size {
  const height = Math.max(above.height, below.height);
  return { width: Math.max(above.width, below.width), height: height === 0 ? 0 : 2 * height + 4 };
}
