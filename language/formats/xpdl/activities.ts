import { dialectNamed, dialectShown, type Dialect } from '../conditions/dialects.js';
import {
  approximate,
  makeNode,
  type ConditionText,
  type FlowNode,
  type Join,
  type Split,
  type Trigger,
} from '../../flow/model.js';
import { eventNoun, mention } from '../../flow/wording.js';
import { asOneInstance, asOneToken } from '../../flow/reading/remarks.js';
import type { XmlElement } from '../xml/element.js';
import type { ProcessContext } from './context.js';
import { attribute, flag, idOf, listed, word } from './elements.js';
import { performersOf, readWork } from './work.js';

const ROUTINGS = new Map<string | undefined, Join>([
  ['XOR', 'exclusive'],
  ['EXCLUSIVE', 'exclusive'],
  ['XOREVENT', 'exclusive'],
  ['AND', 'parallel'],
  ['PARALLEL', 'parallel'],
  ['OR', 'inclusive'],
  ['INCLUSIVE', 'inclusive'],
  ['COMPLEX', 'inclusive'],
]);
const TRIGGERS = new Map<string | undefined, Trigger['kind']>([
  ...(
    ['message', 'timer', 'signal', 'error', 'escalation', 'cancel', 'terminate', 'link', 'compensation'] as const
  ).map((kind) => [kind.toUpperCase(), kind] as const),
  ['CONDITIONAL', 'condition'],
  ['RULE', 'condition'],
]);

/** The text of a condition stands in it or in a child, by version and tool. */
export function conditionIn(element: XmlElement | undefined): ConditionText | undefined {
  const holder = [element, element?.child('Expression'), element?.child('Xpression')].find((found) =>
    found?.text.trim(),
  );
  return holder && { text: holder.text, span: holder.textSpan, dialect: dialectOf(holder) };
}

function dialectOf(expression: XmlElement): Dialect | undefined {
  const { root } = expression;
  const language = attribute(expression, 'ScriptType') ?? attribute(root.child('Script'), 'Type');
  const dialect = dialectShown(expression.text) ?? dialectNamed(language);
  // No engine of XPDL runs FEEL, so its parser is not loaded.
  return dialect === 'feel' ? undefined : dialect;
}

export function restriction(activity: XmlElement, side: 'Join' | 'Split'): XmlElement | undefined {
  return listed(activity, 'TransitionRestrictions', 'TransitionRestriction').flatMap((found) =>
    found.childrenNamed(side),
  )[0];
}

/** An activity by itself: without its block, and without what it is connected to. */
export function readActivity(activity: XmlElement, context: ProcessContext): FlowNode {
  const identity = { id: idOf(activity), name: attribute(activity, 'Name'), span: activity.tag };
  const node = makeNode({ ...identity, kind: 'activity', noun: 'activity' });
  const event = activity.child('Event')?.children.at(0);
  readRouting(activity, node, context.home.followsBpmn);
  if (event) readEvent(event, node);
  if (node.kind === 'activity') node.performers = performersOf(activity, node, context);
  readWork(activity, node, context);
  readLoop(activity.child('Loop'), node);
  const receipt = activity.child('Implementation', 'Task', 'TaskReceive');
  node.receivesFirst = receipt !== undefined;
  node.instantiates = flag(receipt, 'Instantiate') || flag(activity, 'StartActivity');
  node.compensates = flag(activity, 'IsForCompensation');
  if (['StartQuantity', 'CompletionQuantity'].some((name) => Number(attribute(activity, name)) > 1)) {
    asOneToken(node);
  }
  return node;
}

function readRouting(activity: XmlElement, node: FlowNode, followsBpmn: boolean): void {
  const route = activity.child('Route');
  const sides = [restriction(activity, 'Join'), restriction(activity, 'Split')];
  const [join, split] = sides.map((side) => ROUTINGS.get(word(side, 'Type')));
  // A gateway's own type goes before its restrictions, unless they give its two sides different ones.
  const drawn = join && split && join !== split ? undefined : ROUTINGS.get(word(route, 'GatewayType'));
  const usual: Split = !followsBpmn ? 'parallel' : route ? 'exclusive' : 'inclusive';
  node.join = drawn ?? join ?? 'exclusive';
  node.split = drawn ?? split ?? usual;
  const marks = [route, ...sides].flatMap((side) =>
    ['XORType', 'ExclusiveType', 'GatewayType', 'Type'].map((name) => word(side, name)),
  );
  if (node.split === 'exclusive' && marks.some((mark) => mark?.endsWith('EVENT'))) node.split = 'event';
  if (flag(route, 'ParallelEventBased')) node.split = 'parallel';
  if (route) {
    const type = node.split === 'event' ? 'event-based' : (drawn ?? split ?? join ?? usual);
    Object.assign(node, { kind: 'gateway', noun: followsBpmn ? `${type} gateway` : 'route' });
  }
  if (marks.includes('COMPLEX')) approximate(node, `${mention(node)} is complex, and is checked as inclusive`);
}

function readEvent(event: XmlElement, node: FlowNode): void {
  const written = word(event, 'Trigger') ?? word(event, 'Result');
  const kind = TRIGGERS.get(written);
  const detail = event.children.at(0);
  const code = ['ErrorCode', 'EscalationCode', 'Name', 'LinkId'].map((name) => attribute(detail, name)).find(Boolean);
  node.trigger = kind && {
    kind,
    code: code ?? (kind === 'link' ? node.name : undefined),
    once: kind === 'timer' && !hasCycle(detail),
  };
  node.interrupts = flag(event, 'Interrupting') !== false;
  if (event.name === 'StartEvent') node.kind = 'start';
  else if (event.name === 'EndEvent') node.kind = 'end';
  else if (attribute(event, 'Target')) node.kind = 'boundary';
  else
    node.kind =
      word(detail, 'CatchThrow') === 'THROW' || !kind || kind === 'compensation' || kind === 'escalation'
        ? 'throw'
        : 'catch';
  node.noun = eventNoun(node.kind, node.trigger);
  if (written?.endsWith('MULTIPLE'))
    approximate(node, `${mention(node)} has several definitions, and is checked as a plain event`);
}

const hasCycle = (timer: XmlElement | undefined): boolean =>
  Boolean(timer?.child('TimeCycle') ?? attribute(timer, 'TimeCycle'));

function readLoop(loop: XmlElement | undefined, node: FlowNode): void {
  const type = word(loop, 'LoopType');
  if (loop && type === 'MULTIINSTANCE') asOneInstance(node, loop.tag);
  if (type !== 'STANDARD') return;
  const standard = loop?.child('LoopStandard');
  const text = attribute(standard, 'LoopCondition');
  node.loop = {
    condition:
      standard && text
        ? { text, span: standard.attributeSpan('LoopCondition') }
        : conditionIn(standard?.child('LoopCondition')),
    testBefore: word(standard, 'TestTime') === 'BEFORE',
    bounded: Number(attribute(standard, 'LoopMaximum')) > 0,
  };
}
