import type { VNode } from 'preact';
import type { Anchor } from '../../../language/net/anchor.js';
import { titleOf } from '../../../server/picture/net-diagram.js';
import { CalleeButton, openCallee } from '../parts/callee.js';
import { Findings } from '../parts/findings.js';
import { Unfinished } from '../parts/notice.js';
import { reveal } from '../source.js';
import type { TabProps } from '../state.js';
import { FlowchartCanvas } from './canvas.js';

export function FlowchartTab(props: TabProps): VNode {
  const { net, process, state, dispatch } = props;
  const pick = (anchor: Anchor | undefined, takeFocus = false): void => {
    if (anchor) dispatch({ kind: 'cursor', process: process.id, anchor });
    reveal(process, anchor, takeFocus);
  };
  const cursor = state.cursor?.kind === 'process' ? undefined : state.cursor;
  return (
    <>
      <FlowchartCanvas
        {...{ net, process, cursor }}
        title={titleOf(net)}
        marks={(parts) => parts.findingMarks(process.findings)}
        focus={cursor ?? process.findings.at(0)?.anchor}
        onPick={pick}
        onOpen={(transitions) => transitions.forEach((transition) => openCallee(props, transition))}
      />
      <section class="panel stack low">
        <CalleeButton {...props} />
        {process.broken && <Unfinished />}
        <Findings {...props} onPick={pick} />
      </section>
    </>
  );
}
