import type { VNode } from 'preact';
import type { ChartParts } from '../../../server/picture/flowchart/parts.js';
import type { Mark } from '../../../server/picture/marks.js';
import type { RunDisplay, RunPictureProps } from '../run/display.js';
import { reveal } from '../source.js';
import type { RunState } from '../worker/run-state.js';
import type { Wait } from '../worker/waits.js';
import { FlowchartCanvas } from './canvas.js';
import { isListed, sayDecision, titleOf } from './moves.js';

export const FLOWCHART_RUN: RunDisplay = {
  job: 'workflowState',
  Picture: RunPicture,
  isListed: (net, { transition }) => isListed(net, transition),
  titleOf,
  sayDecision,
  words: {
    enabled: 'Can be next',
    stuck: 'Nothing can happen',
    hint: 'None yet. Do a task here, or double-click it in the picture.',
  },
};

function RunPicture({ net, process, title, runState, waits, breach, focus, onFire }: RunPictureProps): VNode {
  const open = (transitions: readonly string[]): void => {
    const offered = runState?.enabled.filter(({ step }) => transitions.includes(step.transition)) ?? [];
    // Of a decision's ways none is meant more than another.
    if (offered.length === 1) onFire(offered[0].step);
  };
  return (
    <FlowchartCanvas
      {...{ net, process, title, focus }}
      marks={(parts) => [
        ...(runState ? runMarks(parts, runState, waits) : []),
        ...(breach ? parts.marksAt({ kind: 'transition', transition: breach.transition }, 'error', breach.note) : []),
      ]}
      onPick={(anchor, byKeyboard) => reveal(process, anchor, byKeyboard)}
      onOpen={open}
    />
  );
}

/** The way that the case has gone, what can be next, and what waits. */
function runMarks(parts: ChartParts, { fired, enabled, final }: RunState, waits: readonly Wait[]): Mark[] {
  return [
    ...parts.trail(fired, final),
    ...enabled.flatMap(({ step: { transition }, fault }) =>
      parts.marksAt({ kind: 'transition', transition }, fault ? 'error' : 'enabled', fault ?? 'It can be next.'),
    ),
    ...waits.flatMap(({ anchor, text }) => parts.marksAt(anchor, 'waiting', text)),
  ];
}
