import type { Net } from '../../../language/net/net.js';
import { arrange } from '../../../server/picture/layout.js';
import { isReadable, neighbourhoodOf } from '../../../server/picture/neighbourhood.js';
import { diagramOf } from '../../../server/picture/net-diagram.js';
import { arrangeAsDrawn, type NetWithLayout } from '../../../server/picture/own-layout.js';
import type { Picture } from '../../../server/picture/picture.js';
import { arrangeTopDown } from '../../../server/picture/top-down.js';

export interface NetPicture {
  readonly picture: Picture;
  /** Present where the net is too large, and the picture is of a part. */
  readonly part?: { readonly of: number; readonly continued: readonly string[] };
}

export interface PictureRequest {
  /** The nodes to show of a net that is too large. */
  readonly around: readonly string[];
  /** A file's own coordinates are kept all the same. */
  readonly topDown?: boolean;
}

let last: { net: Net; topDown?: boolean; drawn: NetPicture } | undefined;

/** The whole net where it can be read, and otherwise a part of it. */
export function pictureOf(net: NetWithLayout, { around, topDown }: PictureRequest): NetPicture {
  if (last?.topDown !== topDown) last = undefined;
  if (last?.net === net && covers(last.drawn, around)) return last.drawn;
  const previous = last?.net.id === net.id ? last.drawn.picture : undefined;
  const whole = diagramOf(net);
  const part = isReadable(whole) ? undefined : neighbourhoodOf(whole, around);
  const asDrawn = part || !net.ownLayout ? undefined : arrangeAsDrawn(whole, net.ownLayout);
  const drawn = {
    picture: asDrawn ?? (topDown ? arrangeTopDown : arrange)(part?.diagram ?? whole, previous),
    part: part && { of: whole.nodes.length, continued: part.continued },
  };
  last = { net, topDown, drawn };
  return drawn;
}

/** A part stays as it is until the centre reaches its border. */
function covers({ picture, part }: NetPicture, around: readonly string[]): boolean {
  return !part || around.every((id) => picture.nodes.some((node) => node.id === id) && !part.continued.includes(id));
}
