import { isWarning } from '../../../language/net/codes.js';
import { cached } from '../../../language/net/collections.js';
import type { Net } from '../../../language/net/net.js';
import { reduce, type Reduction, type ReductionStep } from '../../../server/analysis/reduction/reduce.js';
import type { Finding } from '../../../server/findings/finding.js';
import { nodeMarks, overlayOf, type Mark, type Overlay } from '../../../server/picture/marks.js';
import { arcId } from '../../../server/picture/net-diagram.js';
import { previewBudget } from './budget.js';
import { pictureOf, type NetPicture } from './picture.js';

/** The net after some of the steps. */
export interface ReductionStage {
  readonly position: number;
  readonly steps: readonly ReductionStep[];
  readonly reduced: boolean;
  readonly size: { readonly places: number; readonly transitions: number };
  readonly drawn: NetPicture;
  readonly overlay: Overlay;
  readonly focus?: string;
  /** The written nodes behind each node of the picture. */
  readonly originals: ReadonlyMap<string, readonly string[]>;
}

const reductions = new WeakMap<Net, Reduction>();

export function reductionStage(
  net: Net,
  wanted: { position: number; findings: readonly Finding[]; topDown?: boolean },
): ReductionStage {
  const reduction = cached(reductions, net, () => reduce(net, previewBudget()));
  const { steps, reduced } = reduction;
  const position = Math.min(wanted.position, steps.length);
  const now = reduction.netAfter(position);
  const names = (elements: readonly { name: string }[] = []): string[] => elements.map(({ name }) => name);
  const originals = new Map(
    names([...now.places, ...now.transitions]).map((name) => [name, names(reduction.originals(name, position))]),
  );

  const next = steps.at(position);
  const fused = new Set(names(next?.fused));
  const faults = faultMarks(wanted.findings, originals);
  const made =
    position > 0 ? nodeMarks('made', names(steps[position - 1].made), `Made by ${steps[position - 1].name}`) : [];
  const onNodes = [...nodeMarks('fused', fused, `Next: ${next?.name}`), ...faults, ...made];
  const focus = onNodes.at(0)?.id;
  const drawn = pictureOf(now, { around: focus === undefined ? [] : [focus], topDown: wanted.topDown });
  const between = drawn.picture.edges.filter(({ from, to }) => fused.has(from) && fused.has(to));
  const marks = [...onNodes, ...between.map(({ id }): Mark => ({ on: 'edge', id, kind: 'fused' }))];
  return {
    position,
    steps,
    reduced,
    size: { places: now.places.length, transitions: now.transitions.length },
    drawn,
    overlay: { ...overlayOf(now, marks), roles: overlayOf(net).roles },
    focus,
    originals: new Map(drawn.picture.nodes.map(({ id }) => [id, originals.get(id) ?? []])),
  };
}

/** Each error, on whatever its nodes have become. */
function faultMarks(findings: readonly Finding[], originals: ReadonlyMap<string, readonly string[]>): Mark[] {
  const reducedNodes = new Map(
    [...originals].flatMap(([node, written]) => written.map((name) => [name, node] as const)),
  );
  return findings
    .filter(({ code }) => !isWarning(code))
    .flatMap(({ anchor, message }): Mark[] => {
      const transition = 'transition' in anchor ? reducedNodes.get(anchor.transition) : undefined;
      const place = 'place' in anchor ? reducedNodes.get(anchor.place) : undefined;
      const ids = [transition, place].filter((node) => node !== undefined);
      const nodes = nodeMarks('error', ids, message);
      if (anchor.kind !== 'arc' || transition === undefined || place === undefined) return nodes;
      return [
        ...nodes,
        { on: 'edge', id: arcId({ transition, arc: anchor.arc, place }), kind: 'error', note: message },
      ];
    });
}
