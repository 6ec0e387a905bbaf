// What an error of a workflow tells about where its slip may be.
import { originAt, type Anchor } from '../../../net/anchor.js';
import { dataIn } from '../../../net/expression.js';
import { graphOf } from '../../../net/graph.js';
import type { Datum, Net } from '../../../net/net.js';
import type { Run } from '../../../net/run.js';
import { declaredData } from './oddness.js';
import { expressionsIn, type BlockOf, type StepGraph, type StepNode } from './step-graph.js';

export interface Symptom {
  /** Where the case is stuck, or what never runs. */
  readonly node: StepNode;
  /** The documents that are waited for, and the data that are tested, there and at the related locations. */
  readonly data: readonly Datum[];
  /** The steps that wait for them or test them. */
  readonly users: readonly StepNode[];
  /** The steps of the run and the blocks that it enters, the latest last. */
  readonly done: readonly StepNode[];
  readonly entered: readonly BlockOf[];
}

/** `anchors` are the error's own, and then those of its related locations. */
export function symptomOf(net: Net, graph: StepGraph, anchors: readonly Anchor[], run?: Run): Symptom | undefined {
  const nodeAt = (anchor: Anchor): StepNode | undefined => {
    const origin = 'transition' in anchor && originAt(net, { kind: 'transition', transition: anchor.transition });
    return origin ? graph.nodeOf(origin.element.id) : undefined;
  };
  const node = nodeAt(anchors[0]);
  if (!node) return undefined;
  const namesAt = (anchor: Anchor, index: number): readonly string[] => {
    const { step, reads = [] } = nodeAt(anchor) ?? {};
    if (anchor.kind === 'reads') return [net.data.find(({ name }) => name === anchor.datum)?.document ?? []].flat();
    if (anchor.kind === 'arc' && step) return expressionsIn(step).flatMap((test) => (test ? dataIn(test) : []));
    return index === 0 ? reads : [];
  };
  const named = anchors.map(namesAt);
  const origins = (run?.steps ?? []).flatMap(
    ({ transition }) => graphOf(net).transitions.get(transition)?.origin ?? [],
  );
  const done = origins.flatMap(({ element }) => graph.nodeOf(element.id) ?? []);
  const entered = origins.flatMap(({ element, part, branch = 0 }): BlockOf[] => {
    const { step, around = [] } = graph.nodeOf(element.id) ?? {};
    return step && (part === 'enter' || step.kind === 'on') ? [...around, { step, block: branch }] : [...around];
  });
  return {
    node,
    data: declaredData(net).filter(({ name }) => named.flat().includes(name)),
    users: [...new Set(anchors.flatMap((anchor, index) => (named[index].length > 0 && nodeAt(anchor)) || []))],
    done,
    entered,
  };
}
