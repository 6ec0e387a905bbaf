import { anyOf, dataIn, datum, not } from '../../../net/expression.js';
import type { DataType } from '../../../net/net.js';
import { BOOL } from '../../conditions/typing.js';
import { quoted } from '../../report.js';
import type { Context } from './conditions.js';
import { closure, listsBy } from '../../lists.js';
import type { Mail } from '../mail.js';
import { approximate, type Flow, type FlowNode, type Variable } from '../model.js';
import { tidy } from '../../names.js';
import { mayHold } from './overlap.js';
import type { Structure } from '../structure.js';

/** A flow whose condition could not be read. `reason` is a clause. */
export interface Unread {
  readonly flow: Flow;
  readonly reason: string;
}

/** Makes each a free choice, but for a question that is asked twice in the same words, which gets one answer. */
export function guessAtConditions(unread: readonly Unread[], context: Context): void {
  for (const [text, same] of listsBy(unread, ({ flow }) => tidy(flow.condition?.text)).entries()) {
    const flows = same.map(({ flow }) => flow);
    const answer = text?.includes(' ') &&
      isOneQuestion(flows, context.structure) && { name: text, span: flows[0].span };
    const test = answer ? datum(context.nameOf({ ...answer, type: BOOL, given: true })) : undefined;
    for (const { flow, reason } of same) {
      flow.test = test;
      const reading = test ? 'a free choice that comes out the same wherever it stands' : 'a free choice';
      const clause = text
        ? `the condition ${quoted(text)} is read as ${reading}, because ${reason}`
        : 'a condition without text is read as a free choice';
      approximate(flow.source, clause, flow.condition?.span);
    }
  }
}

/** Each has a way to an end for yes and one for no, and none is asked only after a certain answer to another. */
function isOneQuestion(flows: readonly Flow[], structure: Structure): boolean {
  const choices = flows.map(({ source }) => source);
  if (choices.length < 2) return false;
  return choices.every((choice) => {
    const ways = structure.outgoing.of(choice);
    const isYesOrNo = choice.split === 'exclusive' && ways.length === 2 && ways.some(({ condition }) => !condition);
    if (!isYesOrNo || structure.parentOf(choice)) return false;
    const [yes, no] = ways.map(({ target }) =>
      closure([target], (node) => (node === choice ? [] : structure.successors(node))),
    );
    const ends = (nodes: Set<FlowNode>): boolean => [...nodes].some((node) => structure.successors(node).length === 0);
    return ends(yes) && ends(no) && choices.every((other) => yes.has(other) === no.has(other));
  });
}

/** A choice without conditions may in truth follow what a message said. An error that passes it must admit that. */
export function noteBlindChoices(structure: Structure, mail: Mail): void {
  const receivers = structure.nodes.filter((node) => mail.waits(node) && node.kind !== 'start');
  for (const node of closure(receivers, (at) => structure.successors(at))) {
    const ways = structure.outgoing.of(node);
    if (node.split !== 'exclusive' || ways.length < 2 || ways.some(({ condition }) => condition)) continue;
    const clause = `${structure.phraseOf(node)} has no conditions, so it chooses freely, whatever the messages before it said`;
    node.approximations.push({ clause, span: node.span, harmless: true });
  }
}

/** A number without a declared type is taken to be whole. This says so where a fraction would find no way on. */
export function noteWholeNumbers(structure: Structure, variables: ReadonlyMap<string, Variable>): void {
  const isGuessed = (name: string): boolean =>
    variables.get(name)?.inferred === true && variables.get(name)?.type?.kind === 'int';
  const typeOf = (name: string): DataType | undefined => variables.get(name)?.type;
  for (const node of structure.nodes) {
    const ways = structure.outgoing.of(node);
    const tests = ways.flatMap(({ test }) => test ?? []);
    const guessed = tests.length === ways.length && tests.flatMap(dataIn).find(isGuessed);
    const gap = not(anyOf(tests));
    if (
      !guessed ||
      mayHold(gap, typeOf) ||
      !mayHold(gap, (name) => (isGuessed(name) ? { kind: 'real' } : typeOf(name)))
    )
      continue;
    const clause = `${quoted(guessed)} is taken to be a whole number: a fraction could meet none of these conditions`;
    approximate(node, clause, ways[0].condition?.span);
  }
}
