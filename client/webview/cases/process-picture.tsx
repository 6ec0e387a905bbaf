// One process with a coloured disc where each of its cases is.
import type { VNode } from 'preact';
import type { Anchor } from '../../../language/net/anchor.js';
import { listsBy } from '../../../language/net/collections.js';
import type { Net } from '../../../language/net/net.js';
import { chartPartsOf, type ChartParts } from '../../../server/picture/flowchart/parts.js';
import { nodeMarks, overlayOf } from '../../../server/picture/marks.js';
import { titleOf } from '../../../server/picture/net-diagram.js';
import type { Layout } from '../../../server/picture/picture.js';
import { flowchartScene } from '../../../server/picture/svg/flowchart.js';
import { Canvas } from '../canvas/canvas.js';
import { NetCanvas } from '../net/net-canvas.js';
import { usePicture } from '../net/use-picture.js';
import { anchorOf } from '../source.js';

export interface Disc {
  /** The step that its cases took last, or that they wait at. */
  readonly transition: string;
  readonly text: string;
  readonly colour: string;
}

interface PictureProps {
  readonly net: Net;
  readonly discs: readonly Disc[];
  /** The transitions at which cases wait. */
  readonly waits: readonly string[];
  readonly focus?: string;
  readonly onPick: (anchor: Anchor | undefined, byKeyboard: boolean) => void;
}

const WAITS = 'Cases wait here.';
const [DISC_HEIGHT, DIGIT_WIDTH] = [22, 7];

export function ProcessPicture(props: PictureProps): VNode {
  const parts = chartPartsOf(props.net);
  return parts ? <OnFlowchart {...props} parts={parts} /> : <OnNet {...props} />;
}

function OnFlowchart({ net, discs, waits, focus, onPick, parts }: PictureProps & { parts: ChartParts }): VNode {
  const nodeOf = (transition: string): string | undefined => parts.nodeNear({ kind: 'transition', transition });
  return (
    <Canvas
      subject={`cases ${net.id}`}
      title={titleOf(net)}
      scene={flowchartScene(
        parts.chart,
        nodeMarks(
          'waiting',
          waits.flatMap((it) => nodeOf(it) ?? []),
          WAITS,
        ),
      )}
      framing="legible"
      focus={focus && nodeOf(focus)}
      onPick={(target, byKeyboard) => onPick(parts.anchorOf(target), byKeyboard)}
    >
      <Discs layout={parts.chart} {...{ discs, nodeOf }} />
    </Canvas>
  );
}

function OnNet({ net, discs, waits, focus, onPick }: PictureProps): VNode {
  const { result, error } = usePicture(
    net,
    discs.map(({ transition }) => transition),
  );
  return (
    <NetCanvas
      subject={`cases ${net.id}`}
      title={titleOf(net)}
      drawn={result}
      error={error}
      around="the cases"
      // The tokens of a case that has not started would be wrong here.
      overlay={{ ...overlayOf(net, nodeMarks('waiting', waits, WAITS)), tokens: new Map() }}
      focus={focus}
      onPick={(target, byKeyboard) => onPick(anchorOf(net, target), byKeyboard)}
    >
      {result && <Discs layout={result.picture} discs={discs} nodeOf={(transition) => transition} />}
    </NetCanvas>
  );
}

function Discs({
  layout,
  discs,
  nodeOf,
}: {
  layout: Layout;
  discs: readonly Disc[];
  nodeOf: (transition: string) => string | undefined;
}): VNode {
  const byNode = listsBy(discs, ({ transition }) => nodeOf(transition));
  return (
    <g class="thread">
      {layout.nodes.flatMap((node) => {
        let right = node.x - node.width / 2 - DISC_HEIGHT / 2;
        return byNode.of(node.id).map(({ text, colour }) => {
          const width = DISC_HEIGHT + (text.length - 1) * DIGIT_WIDTH;
          right += width;
          return (
            <g data-cases={text} transform={`translate(${right - width / 2} ${node.y + node.height / 2 + 3})`}>
              <rect
                x={-width / 2}
                y={-DISC_HEIGHT / 2}
                width={width}
                height={DISC_HEIGHT}
                rx={DISC_HEIGHT / 2}
                fill={colour}
              />
              <text y={4}>{text}</text>
            </g>
          );
        });
      })}
    </g>
  );
}
