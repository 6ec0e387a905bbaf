import type { VNode } from 'preact';
import { nodeMarks, type Overlay } from '../../../server/picture/marks.js';
import { netScene } from '../../../server/picture/svg/drawing.js';
import { Canvas, type CanvasProps } from '../canvas/canvas.js';
import { Notice, Placeholder } from '../parts/notice.js';
import type { NetPicture } from '../worker/picture.js';

interface NetCanvasProps extends Omit<CanvasProps, 'scene'> {
  readonly overlay: Overlay;
  readonly drawn?: NetPicture;
  readonly error?: string;
  /** What a part of a large net is the neighbourhood of. */
  readonly around: string;
}

/** The picture of a net, or of a part of it with a notice that says so. */
export function NetCanvas({ drawn, error, around, overlay, title, subject, ...rest }: NetCanvasProps): VNode {
  if (!drawn) return <Placeholder text={error ?? 'Drawing…'} />;
  const { picture, part } = drawn;
  const extent = part && `${picture.nodes.length} of its ${part.of} nodes`;
  const marks = [...overlay.marks, ...nodeMarks('continued', part?.continued ?? [], 'The net goes on from here.')];
  return (
    <>
      {part && (
        <Notice>
          This net is too large to read at once. These are {extent}, around {around}.
        </Notice>
      )}
      <Canvas
        {...rest}
        subject={picture.topDown ? `${subject}, top down` : subject}
        title={part ? `${title} (${extent})` : title}
        scene={netScene(picture, { ...overlay, marks })}
      />
    </>
  );
}
