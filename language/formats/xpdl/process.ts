import { DEEPEST_SUBPROCESS, howToRaise } from '../../net/limits.js';
import { listsBy } from '../../net/collections.js';
import { quoted } from '../../net/notation.js';
import type { ReadPool } from '../../flow/reading/diagrams.js';
import { attach } from '../../flow/reading/flows.js';
import { approximate, makeNode, type FlowNode, type Pool, type Scope } from '../../flow/model.js';
import { mention } from '../../flow/wording.js';
import { tidy } from '../tidy.js';
import { duplicateId } from '../../flow/reading/remarks.js';
import { Report } from '../report.js';
import type { XmlElement } from '../xml/element.js';
import { readActivity } from './activities.js';
import type { ProcessContext } from './context.js';
import { attribute, flag, extended, idOf, listed, word } from './elements.js';
import type { Found } from './packages.js';
import { splitByPools } from './pools.js';
import { readTransitions } from './transitions.js';
import { readVariables } from './variables.js';
import { assignmentsIn, poolIdOf } from './work.js';

/** Blocks that use one activity set twice, level upon level, double the process each time. */
const MOST_COPIED_ACTIVITIES = 10_000;

export interface ReadProcess extends Pick<ProcessContext, 'callees' | 'nodes'> {
  readonly pools: readonly ReadPool[];
}

export function readProcess(found: Found, nesting: number): ReadProcess {
  const { element: process, home } = found;
  const report = new Report('');
  const drawn = listed(home.root, 'Pools', 'Pool').find((pool) => attribute(pool, 'Process') === idOf(process));
  const tools = ['Tool', 'TaskApplication'].flatMap((name) => process.descendants(name));
  const reliesOnEngine = tools.length > 1 && !tools.some((tool) => home.find('Application', idOf(tool), process));
  if (reliesOnEngine && !home.isIncomplete) {
    const message =
      'None of the applications of this process is declared, so its engine is taken to supply variables too.';
    report.add('approximated-import', message, process.tag);
  }
  const pool: Pool = {
    id: poolIdOf(found),
    writtenId: idOf(process),
    name: attribute(process, 'Name') ?? attribute(drawn, 'Name') ?? (idOf(process) || 'process'),
    span: process.tag,
    variables: readVariables(process, home, report),
    declaresVariables: !home.isIncomplete && !reliesOnEngine,
    nodes: [],
    flows: [],
  };
  for (const assignment of assignmentsIn(process)) {
    const variable = pool.variables.get(tidy(assignment.child('Target')?.text) ?? '');
    if (variable) Object.assign(variable, { initial: undefined, given: true });
    report.add(
      'approximated-import',
      'An assignment of the process itself is not run: its target starts at any value.',
      assignment.tag,
    );
  }
  const context: ProcessContext = { home, process, pool, report, nesting, callees: [], nodes: new Map() };
  const reader = new ScopeReader(context);
  Object.assign(pool, reader.read(process, undefined));
  return {
    pools: splitByPools({ pool, problems: report.problems }, reader.drawnIn),
    callees: context.callees,
    nodes: context.nodes,
  };
}

class ScopeReader {
  /** The `<Pool>` whose lane holds a node. */
  readonly drawnIn = new Map<FlowNode, XmlElement>();
  /** The process and the activity sets that are being read, outermost first. */
  private readonly open: XmlElement[] = [];
  private readonly seen = new Set<XmlElement>();
  private copied = 0;

  constructor(private readonly context: ProcessContext) {}

  read(container: XmlElement, firstId: string | undefined): Scope {
    const { context } = this;
    const elements = listed(container, 'Activities', 'Activity');
    if (this.seen.has(container)) this.copied += elements.length;
    this.seen.add(container);
    this.open.push(container);
    const activities = new Map(elements.map((activity) => [readActivity(activity, context), activity]));
    const scope: Scope = { nodes: [...activities.keys()], flows: [] };
    const byId = listsBy(scope.nodes, ({ id }) => id);
    for (const [node, activity] of activities) {
      context.nodes.set(node.id, node);
      const drawn = context.home.laneOf(activity)?.parent?.parent;
      if (drawn) this.drawnIn.set(node, drawn);
      const [first] = byId.of(node.id);
      if (first !== node) {
        context.report.problems.push(duplicateId('activities', node.id, activity.attributeSpan('Id'), first.span));
      }
      if (node.kind === 'boundary')
        attach(
          node,
          byId.of(attribute(activity.child('Event', 'IntermediateEvent'), 'Target') ?? '').at(0),
          context.report,
        );
      const block = activity.child('BlockActivity');
      if (block) this.readBlock(block, node);
    }
    readTransitions(container, activities, scope, context);
    settleEvents(scope);
    addStarts(scope, activities, firstId ?? attribute(container, 'DefaultStartActivityId'));
    this.open.pop();
    return scope;
  }

  private readBlock(block: XmlElement, node: FlowNode): void {
    const { home, process, report } = this.context;
    const nesting = Math.min(this.context.nesting, DEEPEST_SUBPROCESS);
    const id = attribute(block, 'ActivitySetId') ?? attribute(block, 'BlockId') ?? '';
    const set = home.find('ActivitySet', id, process)?.element;
    node.noun = 'block';
    if (!set)
      report.add('unknown-name', `The process has no activity set ${quoted(id)} for ${mention(node)}.`, block.tag);
    else if (this.open.includes(set)) {
      report.add(
        'recursive-subprocess',
        `The activity set ${quoted(id)} contains itself, through ${mention(node)}.`,
        block.tag,
      );
    } else if (this.open.length > nesting) {
      report.add(
        'limit-exceeded',
        `Blocks are nested more than ${nesting} deep. ${howToRaise('nesting', nesting, DEEPEST_SUBPROCESS)}`,
        block.tag,
      );
    } else if (this.copied > MOST_COPIED_ACTIVITIES) {
      const message = `Blocks that share activity sets make over ${MOST_COPIED_ACTIVITIES} copies of activities. Use subflows for what is shared.`;
      if (!report.failed) report.add('limit-exceeded', message, block.tag);
    } else if (listed(set, 'Activities', 'Activity').length > 0) {
      node.inner = { ...this.read(set, attribute(block, 'StartActivityId')), adHoc: flag(set, 'AdHoc') };
      node.performers = [];
    }
    node.triggered = flag(set, 'TriggeredByEvent');
  }
}

/** Before XPDL 2.2 only its flows say whether an event throws, and a link may lead out of the process. */
function settleEvents({ nodes, flows }: Scope): void {
  const [left, entered] = [new Set(flows.map(({ source }) => source)), new Set(flows.map(({ target }) => target))];
  const intermediate = nodes.filter(({ kind }) => kind === 'catch' || kind === 'throw');
  for (const node of intermediate) if (node.trigger?.kind === 'error' && !left.has(node)) node.kind = 'end';
  const links = intermediate.filter(({ trigger }) => trigger?.kind === 'link');
  for (const node of links) node.kind = entered.has(node) && !left.has(node) ? 'throw' : 'catch';
  for (const [, same] of listsBy(links, ({ trigger }) => trigger?.code).entries()) {
    if (same.some(({ kind }) => kind !== same[0].kind)) continue;
    for (const node of same.filter((link) => !entered.has(link) || !left.has(link))) {
      const [kind, role] = node.kind === 'throw' ? (['end', 'an end'] as const) : (['start', 'a start'] as const);
      approximate(node, `${mention(node)} has no partner in this process, and is checked as ${role}`);
      Object.assign(node, { kind, trigger: undefined });
    }
  }
}

/** An activity that the file names as a start gets a start event, since transitions may lead into it as well. */
function addStarts(scope: Scope, activities: ReadonlyMap<FlowNode, XmlElement>, firstId: string | undefined): void {
  const entered = new Set(scope.flows.map(({ target }) => target));
  const hasStart = scope.nodes.some(({ kind }) => kind === 'start');
  for (const [target, activity] of activities) {
    // `canStart` is OFBiz's.
    const named = target.id === firstId || extended(activity, 'canStart').some((mark) => word(mark, 'Value') === 'Y');
    const starts =
      (named || target.instantiates) && target.kind !== 'start' && !target.host && !(hasStart && entered.has(target));
    target.instantiates = starts && !entered.has(target);
    if (!starts || target.instantiates) continue;
    const { id, span } = target;
    const source = makeNode({ id: `start of ${id}`, writtenId: id, span, kind: 'start', noun: 'start' });
    scope.nodes.push(source);
    scope.flows.push({ id, source, target, span });
  }
}
