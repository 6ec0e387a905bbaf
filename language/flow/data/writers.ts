import { closure, Lists, listsBy } from '../../net/collections.js';
import { quoted } from '../../net/notation.js';
import { approximate, isThrowing, type Access, type FlowNode, type SequenceFlow, type Variable } from '../model.js';
import { mention } from '../wording.js';
import { Assigned } from './assigned.js';
import type { ConditionContext } from './conditions.js';
import type { Structure } from '../structure.js';

/** Diagrams seldom say who sets the variables that their conditions test. This decides what is assumed then. */
export function assumeWriters(tests: Lists<Variable, SequenceFlow>, context: ConditionContext): void {
  const { structure } = context;
  const writes = new Lists<Variable, [FlowNode, Access]>();
  for (const node of structure.nodes) for (const write of node.writes) writes.add(write.variable, [node, write]);
  for (const [variable, flows] of tests.entries()) {
    const name = quoted(variable.name);
    const assigned = Assigned.of(variable, flows, context);
    if (assigned?.addWrites() ?? true) noteGuessedValues(variable, flows, structure);
    for (const [node, { computedBy, span }] of writes.of(variable)) {
      if (computedBy && node.writes.some((write) => write.variable === variable && write.computedBy))
        approximate(node, `${mention(node)} may set ${name} to any value: ${computedBy} is not run`, span);
    }
    if (assigned || writes.of(variable).length > 0) continue;
    const choices = listsBy(flows, ({ source }) => source).entries();
    // A variable that starts at any value and is tested only once needs no writer.
    const matters =
      (!variable.given || variable.computed === true) && (choices.length > 1 || variable.initial !== undefined);
    for (const [choice, [{ condition, span }]] of choices) {
      const setters = matters || structure.recurs(choice) ? settersBefore(choice, variable, structure) : [];
      for (const setter of setters) {
        if (!setter.writes.some((write) => write.variable === variable))
          setter.writes.push({ variable, span: setter.span, assumed: true });
      }
      if (setters.length === 0) continue;
      const who = setters.length === 1 ? structure.say(setters[0]) : 'the step before this choice';
      approximate(
        choice,
        `nothing is seen to set ${name}, so ${who} is taken to set it to any value`,
        condition?.span ?? span,
      );
    }
    if (variable.initial === undefined) variable.given = true;
  }
}

function noteGuessedValues(
  { name, guessedValues }: Variable,
  flows: readonly SequenceFlow[],
  structure: Structure,
): void {
  if (!guessedValues) return;
  const listing = flows.find(({ source }) => structure.outgoing.of(source).every(({ test }) => test)) ?? flows[0];
  const values = guessedValues.map(quoted).join(' or ');
  approximate(
    listing.source,
    `${quoted(name)} has no known type, and is taken to be ${values}`,
    listing.condition?.span,
  );
}

/** The last activity or awaited event on each way to a choice. Of parallel ways only one counts: more would be a data race. */
function settersBefore(choice: FlowNode, { computed }: Variable, structure: Structure): FlowNode[] {
  const sets = (node: FlowNode): boolean =>
    node.kind === 'activity' ||
    (computed === true && node.kind === 'catch') ||
    (node.trigger?.kind === 'message' && !isThrowing(node));
  const earlier = (node: FlowNode): FlowNode[] => {
    if (sets(node)) return [];
    const before = structure.predecessors(node);
    if (node.join === 'parallel' && before.length > 1) return [before.find(sets) ?? before[0]];
    const parent = before.length === 0 && structure.parentOf(node);
    return parent ? structure.predecessors(parent) : before;
  };
  return [...closure([choice], earlier)].filter(sets);
}
