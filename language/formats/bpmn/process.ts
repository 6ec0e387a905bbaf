import type { ReadPool } from '../../flow/reading/diagrams.js';
import { attach, connect, type FlowEnd } from '../../flow/reading/flows.js';
import { type SequenceFlow, type FlowNode, type Performer, type Scope, type Variable } from '../../flow/model.js';
import type { EngineName } from '../../flow/engines.js';
import { tidy } from '../tidy.js';
import { withoutCondition } from '../../flow/reading/remarks.js';
import { Report } from '../report.js';
import { Assignments } from './assignments.js';
import type { Lookup } from './lookup.js';
import { calledBy } from './calls.js';
import { Data } from './data.js';
import { detectEngine, isMarkedExecutable } from './engine.js';
import { is, type Document, type Element } from './moddle.js';
import { conditionOf, readNode } from './nodes.js';
import { quoted } from '../../net/notation.js';

/** What the processes of one file share. */
export interface Shared {
  readonly document: Document;
  readonly nodes: Map<Element | undefined, FlowNode>;
  readonly stores: Map<string, Variable>;
  /** Gathers the call activities, each with what it names. */
  readonly calls: Map<FlowNode, string>;
  /** The engine that the user has chosen. */
  readonly engine: EngineName | undefined;
  /** Keeps the ids of this file's pools apart from those of other files. */
  readonly idPrefix: string;
  readonly lookup: Lookup;
}

export function readProcess(process: Element, name: string, shared: Shared): ReadPool {
  const xml = shared.document.xmlOf(process);
  const engine = detectEngine(xml, shared.engine);
  const reader = new ProcessReader(shared, new Assignments(xml, shared.lookup));
  for (const input of process.ioSpecification?.dataInputs ?? []) reader.data.declare(input);
  const scope = reader.scope(process, []);
  const id = tidy(xml.attribute('id')) ?? name;
  const { variables } = reader.data;
  const pool = {
    ...scope,
    id: shared.idPrefix + id,
    writtenId: id,
    name,
    span: xml.tag,
    variables,
    declaresVariables: false,
    engine,
    hasUnknownEngine: engine === 'standard' && shared.engine === undefined && isMarkedExecutable(xml),
  };
  return { pool, problems: reader.report.problems };
}

class ProcessReader {
  readonly report = new Report('');
  readonly data: Data;
  private readonly lanes = new Map<Element, Performer>();

  constructor(
    private readonly shared: Shared,
    private readonly assignments: Assignments,
  ) {
    this.data = new Data(shared.document, shared.stores, this.report);
  }

  scope(container: Element, performers: readonly Performer[]): Scope {
    const { document } = this.shared;
    const elements = container.flowElements ?? [];
    for (const laneSet of container.laneSets ?? []) this.readLanes(laneSet);
    for (const element of [...elements, ...(container.properties ?? [])]) {
      if (is(element, 'ItemAwareElement') && document.xmlOf(element).attribute('name')) this.data.declare(element);
    }
    const nodes = new Map<Element | undefined, FlowNode>();
    for (const element of elements) if (is(element, 'FlowNode')) nodes.set(element, this.node(element, performers));
    for (const [element, node] of nodes)
      if (node.kind === 'boundary') attach(node, nodes.get(element?.attachedToRef), this.report);
    const flows = elements.flatMap((element) => (is(element, 'SequenceFlow') ? (this.flow(element, nodes) ?? []) : []));
    return startAtEventGateways({ nodes: [...nodes.values()], flows }, nodes);
  }

  /** An inner lane goes before the one around it. */
  private readLanes(laneSet: Element): void {
    for (const lane of laneSet.lanes ?? []) {
      const xml = this.shared.document.xmlOf(lane);
      const name = tidy(xml.attribute('name'));
      if (name)
        for (const member of lane.flowNodeRef ?? []) this.lanes.set(member, { name, kind: 'role', span: xml.tag });
      if (lane.childLaneSet) this.readLanes(lane.childLaneSet);
    }
  }

  private performersOf(element: Element, inherited: readonly Performer[]): readonly Performer[] {
    const lane = this.lanes.get(element);
    if (lane) return [lane];
    const resource = element.resources?.find(({ resourceRef }) => resourceRef)?.resourceRef;
    const xml = resource && this.shared.document.xmlOf(resource);
    const name = tidy(xml?.attribute('name'));
    return xml && name ? [{ name, kind: 'role', span: xml.tag }] : inherited;
  }

  private node(element: Element, inherited: readonly Performer[]): FlowNode {
    const { document, nodes, calls } = this.shared;
    const node = readNode(element, document);
    nodes.set(element, node);
    this.data.connect(element, node);
    const performers = this.performersOf(element, inherited);
    const filled = is(element, 'SubProcess') && element.flowElements?.some((inner) => is(inner, 'FlowNode'));
    if (filled) node.inner = { ...this.scope(element, performers), adHoc: is(element, 'AdHocSubProcess') };
    node.triggered = element.triggeredByEvent;
    this.assignments.read(document.xmlOf(element), node);
    if (node.kind === 'activity' && !node.inner) node.performers = performers;
    if (is(element, 'CallActivity')) calls.set(node, calledBy(document.xmlOf(element)));
    return node;
  }

  private flow(element: Element, nodes: ReadonlyMap<Element | undefined, FlowNode>): SequenceFlow | undefined {
    const { document } = this.shared;
    const xml = document.xmlOf(element);
    const [from] = [element.sourceRef].flat();
    const end = (target: Element | undefined, attribute: string): FlowEnd => ({
      node: nodes.get(target),
      written: xml.attribute(attribute),
      span: xml.attributeSpan(attribute),
      elsewhere:
        target && !nodes.has(target) && is(target, 'FlowNode')
          ? quoted(tidy(document.xmlOf(target).attribute('name')) ?? xml.attribute(attribute) ?? '')
          : undefined,
    });
    const ends = connect(end(from, 'sourceRef'), end(element.targetRef, 'targetRef'), this.report);
    if (!ends) return undefined;
    this.assignments.readFlow(xml, ends.target);
    const otherwise = from?.default === element;
    const written = conditionOf(element.conditionExpression, document);
    const { split, kind } = ends.source;
    // Editors leave empty conditions behind on the flows of gateways. On an activity's flow one is drawn, as a diamond.
    const counts = written && !otherwise && (written.text.trim() !== '' || kind === 'activity');
    const ignored = counts && (split === 'parallel' || split === 'event');
    if (ignored) withoutCondition(ends.source, written.span);
    return {
      ...ends,
      id: tidy(xml.attribute('id')) ?? '',
      span: xml.tag,
      name: tidy(xml.attribute('name')),
      otherwise,
      ...(otherwise && written?.text.trim() && { ignoredCondition: written.span }),
      condition: counts && !ignored ? written : undefined,
    };
  }
}

/** An event-based gateway that instantiates its process makes each of its events a start. */
function startAtEventGateways(scope: Scope, nodes: ReadonlyMap<Element | undefined, FlowNode>): Scope {
  const entered = new Set(scope.flows.map(({ target }) => target));
  const gateways = new Set<FlowNode>();
  for (const [element, node] of nodes) {
    if (entered.has(node)) node.instantiates = false;
    else if (node.split === 'event' && element?.instantiate) gateways.add(node);
  }
  for (const { source, target } of scope.flows) if (gateways.has(source)) target.instantiates = true;
  return {
    nodes: scope.nodes.filter((node) => !gateways.has(node)),
    flows: scope.flows.filter(({ source }) => !gateways.has(source)),
  };
}
