import { mayOverlap } from '../../../flow/data/overlap.js';
import { isTask, stepsIn, type StepOrHandler, type Work, type Workflow } from '../../../flow/workflow/model.js';
import { closure, listsBy } from '../../../net/collections.js';
import { dataIn, namesActor, type Expr } from '../../../net/expression.js';
import { typesOf } from '../../../net/firing/types.js';
import { expressionsOf, type DataType, type Datum, type Net } from '../../../net/net.js';
import { printExpr } from '../../../net/notation.js';
import { printRule } from '../../../net/rule.js';
import type { ExportedDiagram, Shape } from './diagram.js';

/** Something that the BPMN does not do as the workflow does. */
export interface Loss {
  /** A noun phrase, in which `%` is the list of names. */
  readonly what: string;
  readonly names: readonly string[];
}

/** `others` are the workflows in the same file. */
export function lossesOf(net: Net, workflow: Workflow, diagram: ExportedDiagram, others: readonly Net[]): Loss[] {
  const steps = stepsIn(workflow.steps);
  const work = diagram.shapes.flatMap((shape) => shape.work ?? []);
  const tests = steps.flatMap(conditionsIn);
  const tested = new Set(tests.flatMap(dataIn));
  const workThat = (test: (step: Work) => unknown): string[] => work.filter(test).map(({ name }) => name);
  const dataThat = (test: (datum: Datum) => unknown): string[] =>
    net.data.filter((datum) => tested.has(datum.name) && test(datum)).map(({ name }) => name);
  const sharesData = ({ calls }: Work): boolean => others.some((callee) => callee.id === calls && takesData(callee));
  const idleEvents = steps.flatMap((step) =>
    step.kind === 'try' && !stepsIn(step.steps).some(isTask) ? step.handlers : [],
  );
  const entered = new Set(diagram.flows.map(({ target }) => target));
  const unreached = diagram.shapes.filter((shape) => !entered.has(shape) && !shape.host && shape.tag !== 'startEvent');
  const losses: [what: string, names: string[]][] = [
    ['the rule %', net.rules?.map((rule) => rule.label ?? printRule(rule)) ?? []],
    ['the wait for documents at %', workThat(({ needs, takes }) => needs.length + takes.length)],
    ['the `when` of %', workThat(({ when }) => when)],
    ['the `requires` and `ensures` of %', workThat(({ requires, ensures }) => requires.length + ensures.length)],
    ['the values computed by %', workThat(({ writes }) => writes.some(({ value }) => value))],
    ['that % may never occur', workThat(({ optional }) => optional)],
    ['who performs the event %', diagram.shapes.flatMap(({ host, work }) => (host && work?.by ? work.name : []))],
    ['when % can occur, in a `try` without a task', idleEvents.map(({ name }) => name)],
    ['the loans from %', steps.flatMap((step) => (step.kind === 'using' ? step.loans.map(({ pool }) => pool) : []))],
    [
      'the members of %',
      net.roles.filter(({ name, members }) => members && diagram.lanes.includes(name)).map(({ name }) => name),
    ],
    ['the possible values of %', dataThat(({ type }) => type && isBounded(type))],
    ['the initial value of %', dataThat(({ initial }) => initial !== undefined)],
    ['the actors in the condition %', tests.filter(namesActor).map((test) => printExpr(test))],
    ['the wait, or the free choice, at the `choose` with %', looseChoices(steps, net)],
    ['the data shared with the callee of %', workThat(sharesData)],
    ['the callee of %, which is no workflow', workThat(({ calls }) => calls && !others.some(({ id }) => id === calls))],
    ['that it is a fault that nothing leads to %', unreached.map(({ name }) => name ?? 'a step')],
    [
      'the endless loop at or after %',
      endless(diagram)
        .slice(0, 1)
        .map(({ name }) => name ?? 'a gateway'),
    ],
  ];
  return losses.flatMap(([what, names]) => (names.length > 0 ? { what, names } : []));
}

/** Whether it starts with documents, or uses a datum that is declared outside it. */
function takesData({ workflow, data, transitions }: Net): boolean {
  const used = new Set(
    transitions.flatMap((it) => [
      ...it.reads,
      ...it.writes.map(({ datum }) => datum),
      ...expressionsOf(it).flatMap(dataIn),
    ]),
  );
  return (
    Boolean(workflow?.given.length) || data.some(({ name, declaredIn }) => declaredIn !== undefined && used.has(name))
  );
}

/** The shapes from which no flows lead to an end, work first. */
function endless({ shapes, flows }: ExportedDiagram): Shape[] {
  const incoming = listsBy(flows, ({ target }) => target);
  const left = new Set(flows.map(({ source }) => source));
  const hosts = new Set(shapes.map(({ host }) => host));
  const ends = shapes.filter((shape) => !left.has(shape) && !hosts.has(shape));
  const ending = closure(ends, (shape) => [
    ...incoming.of(shape).map(({ source }) => source),
    ...(shape.host ? [shape.host] : []),
  ]);
  return shapes.filter((shape) => !ending.has(shape)).sort((a, b) => Number(!a.work) - Number(!b.work));
}

function isBounded(type: DataType): boolean {
  return type.kind === 'enum' || (type.kind === 'int' && type.range !== undefined);
}

function conditionsIn(step: StepOrHandler): Expr[] {
  if (step.kind === 'if' || step.kind === 'choose') return step.branches.flatMap(({ condition }) => condition ?? []);
  if (step.kind === 'while') return [step.condition];
  return step.kind === 'repeat' && step.condition ? [step.condition] : [];
}

/** A gateway takes the first flow whose condition holds, and never waits for another thread to make one hold. */
function looseChoices(steps: readonly StepOrHandler[], net: Net): string[] {
  const typeOf = (datum: string): DataType | undefined => typesOf(net).get(datum);
  const concurrent = new Set(steps.flatMap((step) => (step.kind === 'parallel' ? stepsIn([step]) : [])));
  return steps.flatMap((step) => {
    const tests = step.kind === 'choose' ? conditionsIn(step) : [];
    if (step.kind !== 'choose' || tests.length === 0 || tests.some(namesActor)) return [];
    const overlaps = tests.some((a, index) => tests.slice(index + 1).some((b) => mayOverlap(a, b, typeOf)));
    return overlaps || tests.length < step.branches.length || concurrent.has(step) ? printExpr(tests[0]) : [];
  });
}
