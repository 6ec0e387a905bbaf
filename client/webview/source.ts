import { useEffect } from 'preact/hooks';
import type { Anchor } from '../../language/net/anchor.js';
import { graphOf } from '../../language/net/graph.js';
import type { Net } from '../../language/net/net.js';
import type { Target } from '../../server/picture/marks.js';
import { arcOf } from '../../server/picture/net-diagram.js';
import { host } from './host.js';
import type { Process } from './state.js';

/** Nothing for what the net no longer has. */
export function anchorOf(net: Net, { on, id }: Target): Anchor | undefined {
  const { places, transitions } = graphOf(net);
  if (on === 'node') {
    if (places.has(id)) return { kind: 'place', place: id };
    return transitions.has(id) ? { kind: 'transition', transition: id } : undefined;
  }
  const { transition, arc, place } = arcOf(id);
  if (!transitions.has(transition)) return undefined;
  return arc === 'clears' ? { kind: 'clears', transition, place } : { kind: 'arc', transition, arc, place };
}

export function reveal({ id, imported }: Process, anchor: Anchor | undefined, takeFocus = false): void {
  if (anchor && !imported) host.postMessage({ kind: 'reveal', process: id, anchor, takeFocus });
}

/** Highlights the lines of these parts in the editor, for as long as the component is shown. */
export function useHighlight({ id, imported, net }: Process, anchors: Anchor[]): void {
  useEffect(() => {
    if (imported) return undefined;
    host.postMessage({ kind: 'highlight', process: id, anchors });
    return () => host.postMessage({ kind: 'highlight', process: id, anchors: [] });
  }, [id, net, JSON.stringify(anchors)]);
}
