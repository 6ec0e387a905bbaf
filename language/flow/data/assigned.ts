// Turns what the file says of a tested variable into writes.
import { listsBy } from '../../net/collections.js';
import { allOf, anyOf, binary, datum, not, partsOf, TRUE, type Expr } from '../../net/expression.js';
import { constantOfType } from '../../net/firing/types.js';
import type { DataType } from '../../net/net.js';
import { quoted } from '../../net/notation.js';
import { compareValues, isExact, type Value } from '../../net/value.js';
import { overlaps } from '../../formats/conditions/terms.js';
import { isNumeric } from '../../formats/conditions/typing.js';
import { decimal, either, oneOf } from '../../formats/conditions/values.js';
import {
  approximate,
  type Access,
  type Assignment,
  type FlowNode,
  type Possible,
  type SequenceFlow,
  type Variable,
} from '../model.js';
import type { Structure } from '../structure.js';
import { mention } from '../wording.js';
import { mayAssign } from './assigners.js';
import type { ConditionContext } from './conditions.js';
import { mayHold } from './overlap.js';
import { maySetOthers, sourcesAt } from './sources.js';

/** What a node's assignments, in their order, leave in a variable. */
function assignmentTo(variable: Variable, { assignments = [] }: FlowNode): Assignment | undefined {
  const { name, dependsOn = [name], absenceOf } = variable;
  let result: Assignment | undefined;
  for (const each of assignments) {
    if (!dependsOn.some((input) => overlaps(input, each.name))) continue;
    const { by, span, mayKeep, isComputed, isPerThread } = each;
    let next: Assignment = { name, by, span, mayKeep, isComputed, isPerThread };
    if (each.name === name) next = each;
    else if (each.name === absenceOf && each.values)
      next = { ...next, ...oneOf(each.values.flatMap((value) => (value === '' ? [true, false] : value === null))) };
    result =
      result && mayKeep ? { name, by, span, isPerThread, mayKeep: result.mayKeep, ...either([result, next]) } : next;
  }
  return result;
}

/** As the type has it. Engines turn the text of a form or a mapping into a truth value or a number. */
function asType(value: Value, { kind }: DataType): Value | undefined {
  if (kind === 'string' || kind === 'enum') return typeof value === 'string' ? value : undefined;
  if (kind === 'bool')
    return value === true || value === 'true' || (value === false || value === 'false' ? false : undefined);
  const number = isExact(value) ? value : decimal(value);
  return isExact(number) && (kind === 'real' || !number.exact.includes('/')) ? number : undefined;
}

/** A missing value is left out: whether a variable is missing is a datum of its own. */
function listed({ values }: Possible, type: DataType): Value[] | undefined {
  const present = values?.flatMap((value) => (value === null ? [] : [asType(value, type)]));
  return present?.length && present.every((value) => value !== undefined) ? present : undefined;
}

/** The constants that conditions compare a datum with, and whether they do nothing else with it. */
function comparedValues(name: string, flows: readonly SequenceFlow[]): { values: Value[]; isAll: boolean } {
  const parts = flows.flatMap(({ test }) => (test ? partsOf(test) : []));
  const isIt = (part: Expr): boolean => part.kind === 'datum' && part.name === name;
  const values = parts.flatMap((part) => {
    if (part.kind !== 'binary' || part.operator !== '==' || !(isIt(part.left) || isIt(part.right))) return [];
    const other = isIt(part.left) ? part.right : part.left;
    return other.kind === 'literal' ? [other.value] : other.kind === 'symbol' ? [other.name] : [];
  });
  return { values, isAll: values.length === parts.filter(isIt).length };
}

/** The writes of one variable that the file assigns somewhere. `flows` are those that test it. */
export class Assigned {
  private readonly name: string;
  private readonly structure: Structure;
  private readonly typeOf: (name: string) => DataType | undefined;
  private readonly isTestedForAbsence: boolean;
  private readonly writers: ReadonlySet<FlowNode>;
  /** The values of each write, where they are listed. */
  private readonly written = new Map<FlowNode, readonly Value[] | undefined>();

  static of(variable: Variable, flows: readonly SequenceFlow[], context: ConditionContext): Assigned | undefined {
    const assignments = new Map<FlowNode, Assignment>();
    const { structure } = context;
    for (const node of mayAssign(variable, structure)) {
      const isInPool = structure.poolOf(node) === structure.poolOf(flows[0].source);
      const assignment = isInPool && !node.cutOff && assignmentTo(variable, node);
      if (assignment) assignments.set(node, assignment);
    }
    return variable.type && assignments.size > 0
      ? new Assigned(variable, variable.type, flows, assignments, context)
      : undefined;
  }

  private constructor(
    private readonly variable: Variable,
    private readonly type: DataType,
    private readonly flows: readonly SequenceFlow[],
    private readonly assignments: ReadonlyMap<FlowNode, Assignment>,
    context: ConditionContext,
  ) {
    this.name = context.nameOf(variable);
    this.structure = context.structure;
    this.typeOf = (name) => context.variables.get(name)?.type;
    this.isTestedForAbsence = [...context.variables.values()].some(({ absenceOf }) => absenceOf === variable.name);
    const associated = this.structure.nodes.filter(({ writes }) => writes.some((write) => write.variable === variable));
    this.writers = new Set([...associated, ...assignments.keys()]);
  }

  /** Returns whether a value that the file does not list can get to a test. */
  addWrites(): boolean {
    const { variable, structure, writers } = this;
    const choices = listsBy(this.flows, ({ source }) => source).entries();
    for (const node of variable.guessedValues ? writers : []) this.write(node, { span: node.span }, this.guess([]));
    for (const [node, assignment] of this.assignments) this.addShown(node, assignment);
    for (const [choice, flows] of choices) this.addAssumed(choice, flows);
    if (variable.initial === undefined) variable.given = true;
    const all = new Set([...writers, ...this.written.keys()]);
    const isConcurrent = this.isConcurrent(choices[0][0]);
    let isOpen = false;
    for (const [choice] of choices) {
      const { setters, starts } = sourcesAt(choice, all, structure);
      const sources = isConcurrent ? [...all] : setters;
      const lists = sources.map((node) => this.written.get(node));
      const isListed = starts.length === 0 && lists.length > 0 && lists.every((list) => list !== undefined);
      if (isListed)
        (choice.knownValues ??= new Map()).set(
          this.name,
          oneOf(lists.flat()).values?.filter((value) => value !== null) ?? lists.flat(),
        );
      const isBounded = (node: FlowNode): boolean => !!(this.written.get(node) ?? this.assignments.get(node)?.min);
      if (starts.length === 0 && setters.every(isBounded)) (choice.shownData ??= new Set()).add(this.name);
      isOpen ||= starts.length > 0 || setters.some((node) => !this.isListedInFile(node));
    }
    return isOpen;
  }

  private isConcurrent(choice: FlowNode): boolean {
    const pool = this.structure.poolOf(choice);
    return this.structure.isConcurrent(pool) || this.structure.hasEventSubprocess(pool);
  }

  private takesAnyValue(): boolean {
    const isCovered = (choice: FlowNode): boolean => {
      const tests = this.structure.outgoing.of(choice).map(({ test }) => test ?? TRUE);
      return !mayHold(not(anyOf(tests)), this.typeOf);
    };
    return !this.variable.guessedValues && this.flows.every(({ source }) => isCovered(source));
  }

  private isListedInFile(node: FlowNode): boolean {
    const assignment = this.assignments.get(node);
    return !!assignment && !assignment.mayKeep && !!listed(assignment, this.type);
  }

  private addShown(node: FlowNode, assignment: Assignment): void {
    const { by, span, mayKeep, isComputed, values } = assignment;
    const own = listed(assignment, this.type);
    const isMissing = values?.every((value) => value === null);
    const name = quoted(this.variable.name);
    const mayBeMissing = own !== undefined && values?.includes(null) === true;
    // What the conditions do with a missing value, they do with one that they do not name.
    if (mayBeMissing && this.takesAnyValue()) return this.write(node, { span });
    if (own && !mayKeep) {
      if (mayBeMissing && !this.isTestedForAbsence) {
        const clause = `${mention(node)} is taken to give ${name} a value, though ${by} may leave it without one`;
        node.approximations.push({ clause, span, omitsRuns: true });
      }
      this.write(node, { span }, own);
      if (isComputed)
        approximate(
          node,
          `${mention(node)} is taken to choose freely among its values for ${name}: ${by} is not run`,
          span,
        );
      return;
    }
    const guessed = own || isMissing ? this.guess(this.valuesBehind(node).concat(own ?? [])) : this.guess([], true);
    this.write(
      node,
      { span, ...(mayKeep && { assumed: true }) },
      guessed,
      mayKeep ? this.floor() : assignment.grows ? this.floor() : assignment,
    );
    if (isComputed || mayKeep || (values && !isMissing)) {
      approximate(
        node,
        `${mention(node)} may set ${name} to ${guessed ? 'any value that the file names' : 'any value'}: ${by} is not run`,
        span,
      );
    }
  }

  /** A step whose work the file does not show may have changed the variable since it was last seen to be set. */
  private addAssumed(choice: FlowNode, flows: readonly SequenceFlow[]): void {
    const { structure, writers, type } = this;
    const shown = sourcesAt(choice, writers, structure);
    const compared = comparedValues(this.name, flows);
    const givesAll = (node: FlowNode): boolean => {
      const values = this.written.get(node);
      if (!values || type.kind === 'bool') return values?.length !== 1;
      return (
        compared.isAll &&
        values.length > 1 &&
        compared.values.every((a) => values.some((b) => compareValues(a, b) === 0))
      );
    };
    const isTestedBefore = shown.passed.some((node) =>
      node === choice ? this.repeatsUnwritten(choice, shown.passed) : this.flows.some(({ source }) => source === node),
    );
    const isDrawn = shown.setters.length > 0 && shown.setters.every((node) => !this.assignments.has(node));
    const isFresh = shown.starts.length === 0 && !isTestedBefore && shown.setters.every(givesAll);
    if (isDrawn || isFresh) {
      // Another value matters only where the conditions leave one out, or must agree with an earlier test.
      const between = shown.passed.find((node) => node !== choice && maySetOthers(node));
      if (between && (isDrawn ? isTestedBefore : !this.takesAnyValue())) {
        const clause = `the file does not show all that ${structure.say(between)} sets, and it is taken to leave ${quoted(this.variable.name)} as it is`;
        choice.approximations.push({ clause, span: flows[0].condition?.span ?? choice.span, omitsRuns: true });
      }
      return;
    }
    const { setters, starts } = sourcesAt(choice, writers, structure, maySetOthers);
    const unseen = setters.filter((node) => !writers.has(node));
    // Another thread may be what ends a loop that only waits.
    const isPolled =
      this.isConcurrent(choice) &&
      structure.recurs(choice) &&
      !setters.some((node) => structure.shareCycle(node, choice));
    if (isPolled && !writers.has(choice) && ![...writers].some((node) => !shown.setters.includes(node)))
      unseen.push(choice);
    for (const node of unseen) {
      const behind = this.valuesBehind(node);
      const isAnyBehind = sourcesAt(node, writers, structure).setters.some((setter) => !this.written.get(setter));
      this.write(
        node,
        { span: node.span, assumed: true },
        this.guess(behind, isAnyBehind || behind.length === 0),
        this.floor(),
      );
    }
    // A value that only an assignment gives does not come with the case.
    if (this.hasUnguessedValues())
      for (const node of starts) this.write(node, { span: node.span, assumed: true }, this.guess([], true));
    if (unseen.length === 0 || (shown.setters.length === 0 && !isTestedBefore)) return;
    const who = unseen.length === 1 && unseen[0] !== choice ? structure.say(unseen[0]) : 'a step before this choice';
    approximate(
      choice,
      `the file does not show all that ${who} sets, so it is taken to be able to change ${quoted(this.variable.name)}`,
      flows[0].condition?.span,
    );
  }

  private hasUnguessedValues(): boolean {
    const { type, variable } = this;
    return !!variable.guessedValues && (type.kind !== 'enum' || type.literals.length > variable.guessedValues.length);
  }

  private repeatsUnwritten(choice: FlowNode, passed: readonly FlowNode[]): boolean {
    return this.structure.successors(choice).some((next) => passed.includes(next));
  }

  /** The listed values that the variable can have when a node is reached. */
  private valuesBehind(node: FlowNode): Value[] {
    const others = new Set([...this.writers].filter((writer) => writer !== node));
    return sourcesAt(node, others, this.structure).setters.flatMap(
      (setter) => listed(this.assignments.get(setter) ?? {}, this.type) ?? [],
    );
  }

  /** The values of a write that is not shown: those that it may leave as they are, and those that conditions ask for. */
  private guess(kept: readonly Value[], isUnknown = false): Value[] | undefined {
    const { guessedValues } = this.variable;
    if (guessedValues) return [...guessedValues, ...kept];
    const { values, isAll } = comparedValues(this.name, this.flows);
    return isNumeric(this.type) && isAll && !isUnknown && values.length > 1 ? [...values, ...kept] : undefined;
  }

  /** A number that is only set to constants and counts, and counted up, is never below the least of them. */
  private floor(): Possible {
    const bounds = [...this.writers].flatMap((node) => {
      const assignment = this.assignments.get(node) ?? ({} as Possible);
      return assignment.grows ? [] : (listed(assignment, this.type) ?? [assignment.min]);
    });
    const isBounded = bounds.length > 0 && bounds.every(isExact);
    const mayFall = ![...this.assignments.values()].some(({ grows, min }) => grows || min);
    return isBounded && !mayFall ? { min: bounds.toSorted(compareValues)[0] } : {};
  }

  private write(
    node: FlowNode,
    parts: Pick<Access, 'span' | 'assumed'>,
    given?: readonly Value[],
    { min, max }: Possible = {},
  ): void {
    const { variable, type } = this;
    const values = given && oneOf(given).values?.filter((value) => value !== null);
    const constant = (value: Value): Expr => constantOfType(value, type);
    const is = (operator: '==' | '>=' | '<=', value: Value | undefined): Expr[] =>
      value === undefined ? [] : [binary(operator, datum(this.name), constant(value))];
    const isRange = !values && isNumeric(type) && !(min && max && compareValues(min, max) > 0);
    const limits = isRange ? [...is('>=', min), ...is('<=', max)] : [];
    if (values && values.length > 1 && type.kind !== 'bool')
      limits.push(anyOf(values.flatMap((value) => is('==', value))));
    const others = node.writes.filter((write) => write.variable !== variable);
    node.writes.splice(0, node.writes.length, ...others, {
      variable,
      ...parts,
      ...(this.assignments.get(node)?.isPerThread && { assumed: true }),
      ...(values?.length === 1 && { value: constant(values[0]) }),
      ...(limits.length > 0 && { ensures: allOf(limits) }),
    });
    this.written.set(node, values);
  }
}
