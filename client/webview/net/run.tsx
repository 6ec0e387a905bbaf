import type { VNode } from 'preact';
import { nodeMarks, nodeOf, overlayOf, targetOf, type Mark } from '../../../server/picture/marks.js';
import { titleIn } from '../../../server/picture/net-diagram.js';
import type { RunDisplay, RunPictureProps } from '../run/display.js';
import { anchorOf, reveal } from '../source.js';
import type { RunState } from '../worker/run-state.js';
import type { Wait } from '../worker/waits.js';
import { MovingTokens } from './moving-tokens.js';
import { NetCanvas } from './net-canvas.js';
import { usePicture } from './use-picture.js';

export const NET_RUN: RunDisplay = {
  job: 'runState',
  Picture: RunPicture,
  isListed: () => true,
  titleOf: titleIn,
  words: {
    enabled: 'Can fire',
    stuck: 'Nothing can fire',
    hint: 'None yet. Fire a transition here, or double-click it in the picture.',
  },
};

function RunPicture({ net, process, title, runState, waits, breach, focus: anchor, onFire }: RunPictureProps): VNode {
  const focus = anchor ? nodeOf(anchor) : net.places.find(({ kind }) => kind === 'start')?.name;
  const drawing = usePicture(net, focus === undefined ? [] : [focus]);
  const broken = breach ? nodeMarks('error', [breach.transition], breach.note) : [];
  const overlay = overlayOf(net, runState ? [...runStateMarks(runState, waits), ...broken] : []);
  return (
    <NetCanvas
      subject={`net ${process.id}`}
      title={title}
      drawn={drawing.result}
      error={drawing.error}
      around="the current step"
      overlay={{ ...overlay, tokens: runState?.tokens ?? overlay.tokens }}
      focus={focus}
      framing="zoomed"
      onPick={(target, byKeyboard) => reveal(process, anchorOf(net, target), byKeyboard)}
      onOpen={(node) =>
        runState?.enabled.filter(({ step }) => step.transition === node).forEach(({ step }) => onFire(step))
      }
    >
      {runState && drawing.result && (
        <MovingTokens
          key={runState.position}
          picture={drawing.result.picture}
          moves={runState.moves}
          roles={overlay.roles}
        />
      )}
    </NetCanvas>
  );
}

/** What has just fired, what can fire, and what waits. */
function runStateMarks({ last, moves, enabled }: RunState, waits: readonly Wait[]): Mark[] {
  return [
    ...nodeMarks('fired', last ? [last.transition] : []),
    ...moves.map(({ edge }): Mark => ({ on: 'edge', id: edge, kind: 'fired' })),
    ...enabled.flatMap(({ step, fault }) =>
      nodeMarks(fault ? 'error' : 'enabled', [step.transition], fault ?? 'It can fire.'),
    ),
    ...waits.flatMap(({ text, anchor }): Mark[] => {
      const [target, node] = [targetOf(anchor), nodeOf(anchor)];
      return target && node !== undefined
        ? [{ ...target, kind: 'waiting', note: text }, ...nodeMarks('waiting', [node], text)]
        : [];
    }),
  ];
}
