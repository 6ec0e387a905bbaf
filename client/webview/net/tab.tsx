import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Anchor } from '../../../language/net/anchor.js';
import { graphOf } from '../../../language/net/graph.js';
import { findingMarks, nodeMarks, nodeOf, overlayOf, targetOf, type Target } from '../../../server/picture/marks.js';
import { titleOf } from '../../../server/picture/net-diagram.js';
import { host } from '../host.js';
import { anchorOf, reveal } from '../source.js';
import type { TabProps } from '../state.js';
import { useJob } from '../use-job.js';
import { Findings } from './findings.js';
import { NetCanvas } from './net-canvas.js';
import { Siphons } from './siphons.js';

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
  const { result, error } = useJob('picture', net, focus === undefined ? [] : [focus]);

  const pick = (anchor: Anchor | undefined, takeFocus = false): void => {
    if (anchor) dispatch({ kind: 'cursor', process: process.id, anchor });
    reveal(process, anchor, takeFocus);
  };
  const open = (transition: string): void => {
    const calls = graphOf(net).transitions.get(transition)?.calls;
    const callee = state.processes?.find(({ id }) => id === calls);
    if (callee?.imported && !process.imported) {
      host.postMessage({ kind: 'open-callee', process: process.id, transition, callee: callee.id });
    } else if (callee) dispatch({ kind: 'enter', process: callee.id });
  };
  const selected = state.cursor && nodeOf(state.cursor);
  const subnet = selected === undefined ? undefined : graphOf(net).transitions.get(selected);

  return (
    <>
      <NetCanvas
        subject={`net ${process.id}`}
        title={titleOf(net)}
        drawn={result}
        error={error}
        around={picked?.what ?? (atFinding === undefined ? 'the start' : 'the first finding')}
        overlay={overlayOf(net, [...findingMarks(process.findings), ...nodeMarks('siphon', state.siphon)])}
        focus={focus}
        cursor={targetsOf(state.cursor)}
        onPick={(target, byKeyboard) => pick(anchorOf(net, target), byKeyboard)}
        onOpen={open}
      />
      <section class="panel stack">
        {subnet?.calls !== undefined && (
          <p>
            <button
              class="secondary"
              title="Double-click the subnet, or press Shift+Enter on it"
              onClick={() => open(subnet.name)}
            >
              Open {subnet.calls}
            </button>
          </p>
        )}
        <Findings {...props} onPick={pick} />
        <Siphons {...props} />
      </section>
    </>
  );
}

function targetsOf(cursor: Anchor | undefined): Target[] {
  const [target, node] = cursor ? [targetOf(cursor), nodeOf(cursor)] : [];
  return target && node !== undefined ? [target, { on: 'node', id: node }] : [];
}
