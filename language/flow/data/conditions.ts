import { anyOf, dataIn, not, partsOf, type Expr } from '../../net/expression.js';
import { cached, Lists, listsBy } from '../../net/collections.js';
import type { DataType } from '../../net/net.js';
import { quoted } from '../../net/notation.js';
import { isExact } from '../../net/value.js';
import { similarTo } from '../../similar.js';
import { inferTypes } from '../../formats/conditions/infer.js';
import { orUnparsed, parseTerm, sayTooDeep, type Unparsed } from '../../formats/conditions/parse.js';
import { overlaps, subjectsIn, termsIn, type Term } from '../../formats/conditions/terms.js';
import { mayHold } from './overlap.js';
import { Subjects } from './subjects.js';
import { BOOL, typeCondition, type Resolve } from '../../formats/conditions/typing.js';
import type { Report } from '../../formats/report.js';
import type { Span } from '../../formats/source.js';
import type { UnreadCondition } from './guesses.js';
import {
  approximate,
  nodesIn,
  type Assignment,
  scopesIn,
  type ConditionText,
  type SequenceFlow,
  type FlowNode,
  type Pool,
  type Variable,
} from '../model.js';
import type { Structure } from '../structure.js';

export interface ConditionContext {
  readonly structure: Structure;
  readonly report: Report;
  readonly nesting: number;
  /** Gathers the conditions that cannot be read. */
  readonly unread: UnreadCondition[];
  /** By their names in the net. */
  readonly variables: ReadonlyMap<string, Variable>;
  /** A variable's name in the net. */
  nameOf(variable: Variable): string;
}

interface Parsed {
  readonly flow: SequenceFlow;
  readonly condition: ConditionText;
  readonly term: Term;
}

interface Reading extends Parsed {
  readonly expr: Expr;
}

/** The variable that a name or a path such as `order.total` lies in. */
export function variableAt(variables: ReadonlyMap<string, Variable>, path: string): Variable | undefined {
  return variables.get(path) ?? variables.get(path.split('.', 1)[0]);
}

export function reportUndeclared(name: string, pool: Pool, span: Span, report: Report): void {
  const near = similarTo(name, pool.variables.keys()).at(0);
  const hint = near === undefined ? '' : ` Did you mean ${quoted(near)}?`;
  report.add('unknown-name', `${quoted(pool.name)} has no data field or parameter ${quoted(name)}.${hint}`, span);
}

/** Gives each flow of a pool whose condition can be read its `test`. Returns the flows that test each variable. */
export function readConditions(pool: Pool, context: ConditionContext): Lists<Variable, SequenceFlow> {
  const flows = scopesIn(pool).flatMap((scope) => scope.flows);
  const parsed = flows.flatMap((flow) => parse(flow, pool, context) ?? []);
  const subjects = new Subjects(parsed.map(({ term }) => term));
  const translated = translateChoices(parsed, subjects, context);
  const declared = (name: string): DataType | undefined =>
    subjects.absences.has(name) ? BOOL : (pool.variables.get(name)?.type ?? subjects.calls.get(name)?.type);
  const symbols = new Set(
    [...pool.variables.values()].flatMap(({ type }) => (type?.kind === 'enum' ? type.literals : [])),
  );
  const fresh = new Map<string, Variable>();
  const variableOf = (name: string, span: Span): Variable | undefined => {
    if (pool.variables.has(name) || symbols.has(name)) return pool.variables.get(name);
    if (subjects.calls.has(name) || subjects.absences.has(name)) {
      const absenceOf = subjects.absences.get(name);
      // A call may give another value at any time, whatever is assigned.
      const dependsOn = isComputed(absenceOf ?? name, subjects) ? [] : subjects.inputsOf(name);
      return cached(fresh, name, () => ({
        name,
        span,
        given: true,
        computed: true,
        type: declared(name),
        dependsOn,
        absenceOf,
      }));
    }
    const root = variableAt(pool.variables, name);
    return root || !pool.declaresVariables
      ? cached(fresh, name, () => ({ name, span, given: root?.given }))
      : undefined;
  };
  const types = inferTypes(
    translated.map(({ expr }) => expr),
    declared,
  );
  const assignments = listsBy(
    nodesIn(pool).flatMap((node) => node.assignments ?? []),
    ({ name }) => name,
  );
  for (const [name, { kind }] of types) {
    const values = assignments.of(name).flatMap((assignment) => assignment.values ?? []);
    if (kind === 'int' && values.some((value) => value !== null && isExact(value) && value.exact.includes('/')))
      types.set(name, { kind: 'real' });
  }
  const readings = withoutDoubtfulGaps(translated, subjects, (name) => declared(name) ?? types.get(name), context);
  const guessed = inferEnums(types, readings, assignments, context.structure);

  const tests = new Lists<Variable, SequenceFlow>();
  for (const { flow, condition, expr } of readings) {
    const used = new Map<Variable, DataType>();
    const resolve: Resolve = (name) => {
      const variable = variableOf(name, condition.span);
      const type = variable?.type ?? types.get(name);
      if (variable && type) used.set(variable, type);
      return variable && type && { name: context.nameOf(variable), type };
    };
    const result = typeCondition(expr, resolve);
    if (result.kind === 'undeclared') reportUndeclared(result.name, pool, condition.span, context.report);
    else if (result.kind === 'ill-typed') context.unread.push({ flow, reason: result.reason });
    else {
      flow.test = result.expr;
      for (const name of dataIn(expr).filter((datum) => isComputed(datum, subjects))) {
        const values = subjects.calls.get(name)?.type?.kind === 'int' ? 'a whole number, not negative,' : 'any value,';
        approximate(
          flow.source,
          `${quoted(name)} is not run, and is taken to give ${values} the same throughout this choice`,
          condition.span,
        );
      }
      for (const [variable, type] of used) {
        if (!variable.type) variable.inferred = true;
        variable.type = type;
        variable.guessedValues ??= guessed.get(variable.name);
        tests.add(variable, flow);
      }
    }
  }
  writeFieldsWithRecords(pool, fresh, subjects, context.structure);
  return tests;
}

function parse(flow: SequenceFlow, pool: Pool, context: ConditionContext): Parsed | undefined {
  const { condition } = flow;
  if (!condition) return undefined;
  const parsed = parseTerm(condition.text, condition.dialect, context.nesting);
  if (parsed.kind !== 'parsed') return refuse(flow, condition, parsed, context);
  // Where the engine runs Python, one word is a variable.
  const isScript = condition.dialect === 'python' && !pool.declaresVariables;
  const isKnown = (name: string): boolean => !!variableAt(pool.variables, name) || (isScript && !name.includes(' '));
  const isProse = parsed.prose && !subjectsIn(parsed.term).every(({ name }) => isKnown(name));
  if (!isProse) return { flow, condition, term: parsed.term };
  return refuse(flow, condition, { kind: 'unreadable', reason: 'it is in words that name no variable' }, context);
}

function refuse(flow: SequenceFlow, { span }: ConditionText, why: Unparsed, context: ConditionContext): undefined {
  if (why.kind === 'unreadable') context.unread.push({ flow, reason: why.reason });
  else {
    const message = `The condition ${sayTooDeep(why, context.nesting)}`;
    context.report.add('limit-exceeded', message, span);
  }
}

function translateChoices(parsed: readonly Parsed[], subjects: Subjects, context: ConditionContext): Reading[] {
  const attempt = <T>({ flow, condition }: Parsed, step: () => T): T[] => {
    const result = orUnparsed(() => [step()]);
    if (Array.isArray(result)) return result;
    refuse(flow, condition, result, context);
    return [];
  };
  const normal = parsed.flatMap((each) =>
    attempt(each, () => {
      const term = subjects.normalise(each.term, each.condition.dialect);
      termsIn(term);
      return { ...each, term };
    }),
  );
  return listsBy(normal, ({ flow }) => flow.source)
    .entries()
    .flatMap(([, choice]) => {
      const translate = subjects.translatorFor(choice.map(({ term }) => term));
      return choice.flatMap((each) =>
        attempt(each, () => ({ ...each, expr: translate(each.term, each.condition.dialect) })),
      );
    });
}

/** A call of which, unlike of a length, nothing is known. */
function isComputed(name: string, { calls }: Subjects): boolean {
  return calls.has(name) && calls.get(name)?.lengthOf === undefined;
}

/**
 * `a.isOpen()` and `a.isClosed()` are two values, but may never be false together. Where a gap would rest on a call
 * being independent of something else that the choice tests, the conditions with that call are a free choice.
 */
function withoutDoubtfulGaps(
  readings: readonly Reading[],
  subjects: Subjects,
  typeOf: (name: string) => DataType | undefined,
  { structure, unread }: ConditionContext,
): Reading[] {
  const resolve: Resolve = (name) => {
    const type = typeOf(name);
    return type && { name, type };
  };
  const areRelated = (call: string, other: string): boolean =>
    call !== other &&
    subjects.calls.has(call) &&
    ((isComputed(call, subjects) && isComputed(other, subjects)) ||
      subjects.inputsOf(call).some((a) => subjects.inputsOf(other).some((b) => overlaps(a, b))));
  const doubtful = new Set<Reading>();
  for (const [node, choice] of listsBy(readings, ({ flow }) => flow.source).entries()) {
    if (choice.length < structure.outgoing.of(node).length) continue;
    const names = dataIn(anyOf(choice.map(({ expr }) => expr))).filter((name) => !subjects.absences.has(name));
    if (!names.some((name) => subjects.calls.has(name))) continue;
    const covered = typeCondition(anyOf(choice.map(({ expr }) => expr)), resolve);
    if (covered.kind !== 'read' || !mayHold(not(covered.expr), typeOf)) continue;
    for (const reading of choice) {
      const call = dataIn(reading.expr).find((name) => names.some((other) => areRelated(name, other)));
      if (call === undefined) continue;
      doubtful.add(reading);
      unread.push({
        flow: reading.flow,
        reason: `it is not known how ${quoted(call)} depends on what else is tested here`,
      });
    }
  }
  return readings.filter((reading) => !doubtful.has(reading));
}

/** A field or a length that a condition tests changes whenever its record is written. Other calls may change at any step. */
function writeFieldsWithRecords(
  pool: Pool,
  fields: ReadonlyMap<string, Variable>,
  subjects: Subjects,
  structure: Structure,
): void {
  const byRecord = new Lists<Variable | undefined, Variable>();
  for (const [name, field] of fields) {
    if (!field.type || isComputed(subjects.absences.get(name) ?? name, subjects)) continue;
    for (const input of subjects.inputsOf(name)) byRecord.add(variableAt(pool.variables, input), field);
  }
  for (const { writes } of structure.nodes) {
    for (const { variable, span } of [...writes])
      for (const field of byRecord.of(variable)) writes.push({ variable: field, span });
  }
}

/**
 * A choice between `x == "yes"` and `x == "no"` says that x, which has no declared type, takes no other value. That
 * holds unless another choice leaves room for one. The type also gets the values that are assigned. Returns the guesses.
 */
function inferEnums(
  types: Map<string, DataType>,
  readings: readonly Reading[],
  assignments: Lists<string, Assignment>,
  structure: Structure,
): Map<string, string[]> {
  const guessed = new Map<string, string[]>();
  const choices = new Map<string, Map<FlowNode, { values: Set<string>; exhaustive: boolean }>>();
  const open = new Set<string>();
  const read = new Set(readings.map(({ flow }) => flow));
  for (const { flow, expr } of readings) {
    const parts = partsOf(expr);
    const siblings = structure.outgoing.of(flow.source);
    for (const part of parts) {
      if (part.kind !== 'binary') continue;
      const [subject, value] = part.left.kind === 'datum' ? [part.left, part.right] : [part.right, part.left];
      if (subject.kind !== 'datum' || types.get(subject.name)?.kind !== 'string') continue;
      if (
        value.kind !== 'literal' ||
        typeof value.value !== 'string' ||
        !value.value ||
        !/^[=!]=$/.test(part.operator)
      ) {
        for (const name of dataIn(part)) open.add(name);
        continue;
      }
      const choice = cached(
        cached(choices, subject.name, () => new Map()),
        flow.source,
        () => ({ values: new Set(), exhaustive: siblings.every((other) => read.has(other)) }),
      );
      choice.values.add(value.value);
      choice.exhaustive &&= part.operator === '==' && !parts.some(({ kind }) => kind === 'not');
    }
  }
  for (const [name, byNode] of choices) {
    const literals = [...new Set([...byNode.values()].flatMap(({ values }) => [...values]))];
    const listing = [...byNode].find(([, { values, exhaustive }]) => exhaustive && values.size > 1);
    const allowsOthers = [...byNode.values()].some(
      ({ values, exhaustive }) => !exhaustive && values.size === literals.length,
    );
    if (!listing || allowsOthers || open.has(name)) continue;
    const assigned = assignments
      .of(name)
      .flatMap(({ values = [] }) => values.filter((value) => typeof value === 'string'));
    types.set(
      name,
      assigned.includes('') ? { kind: 'string' } : { kind: 'enum', literals: [...new Set([...literals, ...assigned])] },
    );
    guessed.set(name, literals);
  }
  return guessed;
}
