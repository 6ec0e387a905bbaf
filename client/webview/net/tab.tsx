import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Anchor } from '../../../language/net/anchor.js';
import { findingMarks, nodeMarks, nodeOf, overlayOf, targetOf, type Target } from '../../../server/picture/marks.js';
import { titleOf } from '../../../server/picture/net-diagram.js';
import { CalleeButton, openCallee } from '../parts/callee.js';
import { Findings } from '../parts/findings.js';
import { Unfinished } from '../parts/notice.js';
import { anchorOf, reveal } from '../source.js';
import type { TabProps } from '../state.js';
import { NetCanvas } from './net-canvas.js';
import { Siphons } from './siphons.js';
import { usePicture } from './use-picture.js';

export function NetTab(props: TabProps): VNode {
  const { net, process, state, dispatch } = props;
  const [picked, setPicked] = useState<{ anchor: Anchor; what: string }>();
  useLayoutEffect(
    () => setPicked(state.cursor && nodeOf(state.cursor) ? { anchor: state.cursor, what: 'the cursor' } : undefined),
    [state.cursor],
  );
  useLayoutEffect(() => {
    if (state.siphon.length > 0) setPicked({ anchor: { kind: 'place', place: state.siphon[0] }, what: 'the siphon' });
  }, [state.siphon]);

  const atFinding = process.findings.map(({ anchor }) => nodeOf(anchor)).find((node) => node !== undefined);
  const focus = picked ? nodeOf(picked.anchor) : atFinding;
  const { result, error } = usePicture(net, focus === undefined ? [] : [focus]);

  const marks = [
    ...findingMarks(process.findings),
    ...nodeMarks('siphon', state.siphon),
    ...(process.unfinished?.faults ?? []).flatMap(({ node, message }) => nodeMarks('error', [node], message)),
  ];

  const pick = (anchor: Anchor | undefined, takeFocus = false): void => {
    if (anchor) dispatch({ kind: 'cursor', process: process.id, anchor });
    reveal(process, anchor, takeFocus);
  };

  return (
    <>
      <NetCanvas
        subject={`net ${process.id}`}
        title={titleOf(net)}
        drawn={result}
        error={error}
        around={picked?.what ?? (atFinding === undefined ? 'the start' : 'the first finding')}
        overlay={overlayOf(net, marks)}
        focus={focus}
        framing={result?.picture.topDown ? 'zoomed' : 'keep'}
        cursor={targetsOf(state.cursor)}
        onPick={(target, byKeyboard) => pick(anchorOf(net, target), byKeyboard)}
        onOpen={(transition) => openCallee(props, transition)}
      />
      <section class="panel stack">
        <CalleeButton {...props} />
        {net.invalid && <Unfinished />}
        <Findings {...props} onPick={pick} />
        {!net.invalid && <Siphons {...props} />}
      </section>
    </>
  );
}

function targetsOf(cursor: Anchor | undefined): Target[] {
  const [target, node] = cursor ? [targetOf(cursor), nodeOf(cursor)] : [];
  return target && node !== undefined ? [target, { on: 'node', id: node }] : [];
}
