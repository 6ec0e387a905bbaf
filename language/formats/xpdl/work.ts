import { cached, listsBy } from '../../net/collections.js';
import { constantOfType } from '../../net/firing/types.js';
import { quoted } from '../../net/notation.js';
import { approximate, type FlowNode, type Performer } from '../../flow/model.js';
import { mention } from '../../flow/wording.js';
import { tidy } from '../tidy.js';
import { scriptWrites } from '../../flow/reading/scripts.js';
import type { XmlElement } from '../xml/element.js';
import type { ProcessContext } from './context.js';
import { attribute, extended, idOf, listed, word } from './elements.js';
import type { Found } from './packages.js';
import { addReads, passParameters, variableNamed } from './parameters.js';
import { constantOf } from './variables.js';

export const poolIdOf = ({ element, home }: Found): string => JSON.stringify([home.path, idOf(element)]);

/** What an activity calls, and the data that it reads and writes. Writes are listed in their order: the last stands. */
export function readWork(activity: XmlElement, node: FlowNode, context: ProcessContext): void {
  const { home, process } = context;
  const assignments = listsBy(assignmentsIn(activity), (assignment) => word(assignment, 'AssignTime') === 'END');
  const [first, last] = [assignments.of(false), assignments.of(true)];
  for (const assignment of first) readAssignment(assignment, node, true, context);
  const implementation = activity.child('Implementation');
  const tools = [
    ...(implementation?.childrenNamed('Tool') ?? []),
    ...listed(implementation, 'Task', 'TaskApplication'),
  ];
  for (const tool of tools) {
    const application = home.find('Application', idOf(tool), process, attribute(tool, 'PackageRef'));
    if (!application)
      approximate(
        node,
        `the application ${quoted(idOf(tool))} is not declared, so ${mention(node)} is taken to read and write all its parameters`,
        tool.attributeSpan('Id'),
      );
    passParameters(node, tool, application, context);
  }
  const subflow = implementation?.child('SubFlow');
  if (subflow) readSubflow(subflow, node, context);
  const script = implementation?.child('Task', 'TaskScript', 'Script');
  for (const write of scriptWrites(script, context.pool.variables)) node.writes.push(write);
  if (node.kind === 'activity') readForms(activity, node, context);
  readArtifacts(activity, node, context);
  for (const assignment of last) readAssignment(assignment, node, true, context);
}

function readSubflow(subflow: XmlElement, node: FlowNode, context: ProcessContext): void {
  const callee = context.home.find('WorkflowProcess', idOf(subflow), undefined, attribute(subflow, 'PackageRef'));
  passParameters(node, subflow, callee, context);
  if (!callee) {
    approximate(
      node,
      `${mention(node)} is checked as a plain task, because the process that it calls was not found`,
      subflow.tag,
    );
  } else if (word(subflow, 'Execution') !== 'ASYNCHR') {
    node.calls = poolIdOf(callee);
    context.callees.push(callee);
  }
}

export function assignmentsIn(element: XmlElement): XmlElement[] {
  return listed(element, 'Assignments', 'Assignment');
}

/** Only a constant is kept, and only if the assignment is sure to be made. */
export function readAssignment(assignment: XmlElement, node: FlowNode, isSure: boolean, context: ProcessContext): void {
  const target = assignment.child('Target');
  const expression = assignment.child('Expression');
  const variable = target && variableNamed(tidy(target.text) ?? '', target.textSpan, context);
  if (!variable) return;
  const text = expression?.text.trim() ?? '';
  const whole = isSure && context.pool.variables.has(tidy(target.text) ?? '');
  const value = variable.type && whole ? constantOf(text, variable.type, false) : undefined;
  const span = target.textSpan;
  if (value === undefined) {
    addReads(node, text, expression?.textSpan ?? span, context);
    node.writes.push({ variable, span, computedBy: 'its assignment' });
    return;
  }
  const constant = constantOfType(value, variable.type);
  node.writes.push({ variable, span, value: constant });
}

/** Enhydra Shark and its kin list the fields of an activity's form in extended attributes. */
function readForms(activity: XmlElement, node: FlowNode, context: ProcessContext): void {
  for (const [name, accesses] of [
    ['VariableToProcess_VIEW', node.reads],
    ['VariableToProcess_UPDATE', node.writes],
  ] as const) {
    for (const field of extended(activity, name)) {
      const span = field.attributeSpan('Value');
      const variable = context.pool.variables.get(attribute(field, 'Value') ?? '');
      if (variable) accesses.push({ variable, span });
    }
  }
}

function readArtifacts(activity: XmlElement, node: FlowNode, { home, pool }: ProcessContext): void {
  const add = (accesses: FlowNode['reads'], id: string | undefined, link: XmlElement): void => {
    const artifact = home.dataObject(id ?? '');
    if (!artifact) return;
    const name = attribute(artifact, 'Name') ?? attribute(artifact.child('DataObject'), 'Name') ?? idOf(artifact);
    accesses.push({ variable: cached(pool.variables, name, () => ({ name, span: artifact.tag })), span: link.tag });
  };
  for (const [accesses, sets, item] of [
    [node.reads, 'InputSet', 'Input'],
    [node.writes, 'OutputSet', 'Output'],
  ] as const) {
    const links = listed(activity, `${sets}s`, sets).flatMap((set) => set.childrenNamed(item));
    for (const link of links) add(accesses, attribute(link, 'ArtifactId'), link);
  }
  for (const link of home.associationsAt(node.id)) {
    const [source, target] = [attribute(link, 'Source'), attribute(link, 'Target')];
    add(source === node.id ? node.writes : node.reads, source === node.id ? target : source, link);
  }
}

/** Its performers, of whom there may be several (`A and B`), or else its lane's. */
export function performersOf(activity: XmlElement, node: FlowNode, context: ProcessContext): Performer[] {
  const written = (element: XmlElement | undefined): XmlElement[] =>
    [...(element?.childrenNamed('Performer') ?? []), ...listed(element, 'Performers', 'Performer')].filter(({ text }) =>
      text.trim(),
    );
  const task = activity.child('Implementation', 'Task')?.children.at(0);
  const lane = context.home.laneOf(activity);
  const elements = [activity, task, lane].map(written).find(({ length }) => length > 0) ?? [];
  const laneName = attribute(lane, 'Name');
  if (elements.length === 0) return lane && laneName ? [{ name: laneName, kind: 'role', span: lane.tag }] : [];

  const find = (id: string): XmlElement | undefined => context.home.find('Participant', id, context.process)?.element;
  const performers = elements.flatMap(({ text, textSpan: span }) => {
    const whole = tidy(text) ?? '';
    const parts = whole.split(/ and |\s?[,;]\s?/i);
    return (find(whole) || !parts.every(find) ? [whole] : parts).map((id) => {
      const participant = find(id);
      const type = word(participant?.child('ParticipantType'), 'Type');
      const variable = participant ? undefined : context.pool.variables.get(id);
      if (variable) node.reads.push({ variable, span });
      const kind = type?.startsWith('RESOURCE') ? ('resource' as const) : ('role' as const);
      return { performer: { name: attribute(participant, 'Name') ?? id, kind, span }, isSystem: type === 'SYSTEM' };
    });
  });
  // The first role is who does the work, and a person goes before a system.
  return performers.sort((a, b) => Number(a.isSystem) - Number(b.isSystem)).map(({ performer }) => performer);
}
