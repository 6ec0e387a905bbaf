import { closure, listsBy } from '../net/collections.js';
import { quoted } from '../net/notation.js';
import type { Report } from '../formats/report.js';
import { capitalised } from '../net/words.js';
import { approximate, makeNode, scopesIn, type Diagram, type FlowNode, type Scope } from './model.js';
import { mention } from './wording.js';

/** Rewrites a diagram into fewer constructs, and reports what no net could express. */
export function normalise({ pools, messages }: Diagram, report: Report): void {
  const receivers = new Set(messages.flatMap(({ source, target }) => (source && target ? target : [])));
  for (const scope of pools.flatMap(scopesIn)) {
    dropCompensation(scope, report);
    checkDirections(scope, report);
    dropEmptyHandlers(scope, report);
    joinLinks(scope, report);
    if (scope.adHoc) startAtAnyActivity(scope);
    for (const node of scope.nodes.filter(({ inner }) => inner?.adHoc)) repeatAdHoc(node);
    for (const node of scope.nodes.filter(({ loop }) => loop)) unfoldLoop(scope, node, receivers.has(node));
    separateDoubleFlows(scope);
  }
}

function dropCompensation(scope: Scope, report: Report): void {
  const awaits = ({ kind, trigger }: FlowNode): boolean =>
    trigger?.kind === 'compensation' && (kind === 'boundary' || kind === 'start');
  const roots = scope.nodes.filter(
    (node) => node.compensates || (node.host && awaits(node)) || (node.triggered && node.inner?.nodes.some(awaits)),
  );
  if (roots.length === 0) return;
  const outgoing = listsBy(scope.flows, ({ source }) => source);
  const attached = listsBy(scope.nodes, ({ host }) => host);
  const next = (node: FlowNode): FlowNode[] => [...outgoing.of(node).map(({ target }) => target), ...attached.of(node)];
  const undoing = closure(roots, next);
  const normal = closure(
    scope.nodes.filter((node) => !undoing.has(node)),
    (node) => next(node).filter((other) => !(other.host && awaits(other))),
  );
  for (const node of roots.filter((root) => !normal.has(root))) {
    report.add('approximated-import', `Compensation is not checked, so ${mention(node)} is left out.`, node.span);
  }
  scope.nodes = scope.nodes.filter((node) => normal.has(node));
  scope.flows = scope.flows.filter(({ source }) => normal.has(source));
}

function checkDirections({ flows }: Scope, report: Report): void {
  for (const { source, target, span } of flows) {
    const fault =
      source.kind === 'end' || source.triggered
        ? `out of ${mention(source)}, after which nothing can follow`
        : (target.kind === 'start' || target.kind === 'boundary' || target.triggered) &&
          `into ${mention(target)}, which only its trigger can set off`;
    if (fault) report.add('not-a-workflow-net', `This flow leads ${fault}.`, span);
  }
}

function dropEmptyHandlers(scope: Scope, report: Report): void {
  const isEmpty = ({ triggered, inner }: FlowNode): boolean => triggered === true && !inner;
  for (const node of scope.nodes.filter(isEmpty)) {
    report.add('approximated-import', `${capitalised(mention(node))} shows no content, so it is left out.`, node.span);
  }
  const isLeftOut = (node: FlowNode): boolean => isEmpty(node.host ?? node);
  scope.nodes = scope.nodes.filter((node) => !isLeftOut(node));
  scope.flows = scope.flows.filter(({ source, target }) => !isLeftOut(source) && !isLeftOut(target));
}

function joinLinks(scope: Scope, report: Report): void {
  const links = scope.nodes.filter(({ trigger }) => trigger?.kind === 'link');
  const catches = listsBy(
    links.filter(({ kind }) => kind === 'catch'),
    ({ trigger }) => trigger?.code,
  );
  for (const source of links.filter(({ kind }) => kind === 'throw')) {
    const code = source.trigger?.code;
    const [target, second] = catches.of(code) as (FlowNode | undefined)[];
    if (target && !second) scope.flows.push({ id: source.id, source, target, span: source.span });
    else {
      const link = code === undefined ? 'a link without a name' : `the link ${quoted(code)}`;
      const catchers = second ? 'more than one link event beside it catches' : 'no link event beside it catches';
      report.add(
        'not-a-workflow-net',
        `${capitalised(mention(source))} throws ${link}, which ${catchers}.`,
        source.span,
      );
    }
  }
}

function repeatAdHoc(node: FlowNode): void {
  approximate(node, `${mention(node)} is ad hoc, and is checked as running any of its activities, one at a time`);
  node.loop ??= { testBefore: true, bounded: false };
}

/** Makes each activity that no flow leads to a start. Those that one parallel join waits for start together. */
function startAtAnyActivity(scope: Scope): void {
  const outgoing = listsBy(scope.flows, ({ source }) => source);
  const entered = new Set(scope.flows.map(({ target }) => target));
  const heads = scope.nodes.filter(
    (node) => !entered.has(node) && !node.host && !node.triggered && node.kind !== 'start',
  );
  const joinsAfter = (head: FlowNode): FlowNode[] =>
    [...closure([head], (node) => outgoing.of(node).map(({ target }) => target))].filter(
      ({ join }) => join === 'parallel',
    );
  const joins = new Map(heads.map((head) => [head, joinsAfter(head)]));
  const meet = (a: FlowNode, b: FlowNode): boolean =>
    joins.get(a)?.some((join) => joins.get(b)?.includes(join)) === true;
  const pending = new Set(heads);
  for (const head of pending) {
    const together = closure([head], (node) => heads.filter((other) => meet(node, other)));
    head.instantiates = together.size === 1;
    if (head.instantiates) continue;
    const { id, span } = head;
    const source = makeNode({ id: '', writtenId: id, span, kind: 'gateway', noun: 'activation', instantiates: true });
    scope.nodes.push(source);
    for (const target of together) {
      pending.delete(target);
      scope.flows.push({ id, source, target, span });
    }
  }
}

/** Replaces an activity's loop marker by gateways and flows. */
function unfoldLoop(scope: Scope, node: FlowNode, receives: boolean): void {
  const { id, loop, span } = node;
  if (!loop) return;
  // Its partner's loop would be a second free choice, and different numbers of rounds would show as a false deadlock.
  if (receives) return approximate(node, `${mention(node)} repeats, and is checked as running once`);
  if (loop.bounded) approximate(node, `${mention(node)} is checked as repeating any number of times`);
  const gateway = (noun: string, parts: Partial<FlowNode>): FlowNode => {
    const made = makeNode({ id: `${id} ${noun}`, writtenId: id, span, kind: 'gateway', noun, ...parts });
    scope.nodes.push(made);
    return made;
  };
  const entry = gateway('start of the loop', { join: node.join, instantiates: node.instantiates });
  const test = gateway('loop test', { split: 'exclusive' });
  const exit = gateway('end of the loop', { split: node.split });
  for (const flow of scope.flows) {
    if (flow.target === node) flow.target = entry;
    if (flow.source === node) flow.source = exit;
  }
  Object.assign(node, { join: 'exclusive', split: 'parallel', instantiates: false });
  const condition = loop.bounded ? undefined : loop.condition;
  scope.flows.push(
    { id, source: entry, target: loop.testBefore ? test : node, span },
    { id, source: node, target: test, span },
    { id, source: test, target: node, span, condition },
    { id, source: test, target: exit, span, otherwise: true },
  );
}

/** A transition has one arc to a place, so the second of two flows from one fork to one merge gets a gateway on it. */
function separateDoubleFlows(scope: Scope): void {
  for (const [{ split }, flows] of listsBy(scope.flows, ({ source }) => source).entries()) {
    if (split === 'exclusive' || split === 'event') continue;
    const targets = new Set<FlowNode>();
    for (const flow of flows) {
      const { id, target, span } = flow;
      if (targets.has(target) && target.join === 'exclusive') {
        flow.target = makeNode({ id: '', writtenId: id, span, kind: 'gateway', noun: 'second flow' });
        scope.nodes.push(flow.target);
        scope.flows.push({ id, source: flow.target, target, span });
      }
      targets.add(target);
    }
  }
}
