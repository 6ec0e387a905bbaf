// How the flows into one node relate: whether they carry alternatives or parallel threads, and where those part.
import { inFlowOrder } from '../../../flow/order.js';
import { closure, Lists } from '../../../net/collections.js';
import type { XmlElement } from '../../xml/element.js';
import { conditionOf, interrupts, isGateway, type Drawing } from './drawing.js';

/** Of two flows, `exclusive`: never both; `parallel`: both; `inclusive`: one or both. */
export type Relation = 'exclusive' | 'parallel' | 'inclusive';

/** Bounds the work in a large diagram. The nearest splits are looked at. */
const MOST_SPLITS = 40;

export function relationAfter(drawing: Drawing, node: XmlElement): Relation {
  if (node.name === 'parallelGateway') return 'parallel';
  if (node.name === 'exclusiveGateway' || node.name === 'eventBasedGateway') return 'exclusive';
  const [flows, events] = [drawing.outgoing(node), drawing.eventsOn(node)];
  if (isGateway(node) || (flows.length > 1 && flows.some(conditionOf))) return 'inclusive';
  if (events.length === 0) return 'parallel';
  return flows.length < 2 && events.every(interrupts) ? 'exclusive' : 'inclusive';
}

export class Branches {
  readonly flows: readonly XmlElement[];
  /** For each split, and each flow that it leads to: the first element after the split that all ways there pass. */
  private readonly ways = new Map<XmlElement, ReadonlyMap<XmlElement, XmlElement>>();

  constructor(
    private readonly drawing: Drawing,
    readonly join: XmlElement,
  ) {
    this.flows = drawing.incoming(join);
    const earlier = closure(this.flows, (element) => drawing.before(element).filter((other) => other !== join));
    const splits = [...earlier].filter((element) => drawing.after(element).length > 1).slice(0, MOST_SPLITS);
    for (const split of splits) {
      const next = (element: XmlElement): XmlElement[] => drawing.after(element).filter((other) => earlier.has(other));
      this.ways.set(split, topDominators(split, next));
    }
  }

  /** The splits from which two ways that have nothing in common lead to two of these flows. */
  splitsOf(flows: readonly XmlElement[] = this.flows): XmlElement[] {
    return [...this.ways].flatMap(([split, tops]) =>
      new Set(flows.flatMap((flow) => tops.get(flow) ?? [])).size > 1 ? split : [],
    );
  }

  /** Flows that no split parts come from different starts or different rounds of a loop, and so are alternatives. */
  relation(a: XmlElement, b: XmlElement): Relation {
    const relations = new Set(this.splitsOf([a, b]).map((split) => relationAfter(this.drawing, split)));
    return relations.size > 1 ? 'inclusive' : ([...relations].at(0) ?? 'exclusive');
  }

  /** The flows in groups, with `inner` between any two of a group and `outer` between groups. Nothing if there are none such. */
  grouped(outer: Relation, inner: Relation): XmlElement[][] | undefined {
    const groups: XmlElement[][] = [];
    for (const flow of this.flows) {
      const group = groups.find(([first]) => this.relation(first, flow) === inner);
      if (group) group.push(flow);
      else groups.push([flow]);
    }
    const fits = (flow: XmlElement, group: readonly XmlElement[]): boolean =>
      this.flows.every(
        (other) => other === flow || this.relation(flow, other) === (group.includes(other) ? inner : outer),
      );
    return groups.length > 1 && groups.every((group) => group.every((flow) => fits(flow, group))) ? groups : undefined;
  }

  /** The choices at which one of the parallel threads can turn away from the join for good. */
  exits(): XmlElement[] {
    const { drawing, join } = this;
    const earlier = closure([join], (element) => drawing.before(element));
    const forks = this.splitsOf().filter((split) => relationAfter(drawing, split) !== 'exclusive');
    const between = closure(forks, (element) =>
      drawing.after(element).filter((other) => other !== join && earlier.has(other)),
    );
    return [...between].filter(
      (element) =>
        relationAfter(drawing, element) === 'exclusive' && drawing.after(element).some((other) => !earlier.has(other)),
    );
  }
}

/**
 * For each element that the root leads to, its dominator next to the root. By Menger's theorem two elements are reached
 * on disjoint ways exactly if these differ. An element that is reached with two different ones becomes its own.
 */
function topDominators(root: XmlElement, next: (element: XmlElement) => XmlElement[]): Map<XmlElement, XmlElement> {
  const tops = new Map<XmlElement, XmlElement>();
  const order = inFlowOrder([root], next);
  const predecessors = new Lists<XmlElement, XmlElement>();
  for (const element of order) for (const other of next(element)) predecessors.add(other, element);
  // In reverse postorder only the flows back of a loop come too late, and the loop's entry dominates those.
  for (const element of order.slice(1)) {
    const found = new Set(
      predecessors.of(element).flatMap((from) => (from === root ? element : (tops.get(from) ?? []))),
    );
    tops.set(element, found.size === 1 ? [...found][0] : element);
  }
  return tops;
}
