// Writes a run down as a `possible` rule, so that a scenario becomes a test.
import { isDocumentFlag } from '../../language/flow/workflow/model.js';
import { applyTextEdits, type TextEdit } from '../../language/formats/source.js';
import { verdictOf } from '../../language/net/codes.js';
import { allOf, dataIn } from '../../language/net/expression.js';
import { Case } from '../../language/net/firing/case.js';
import { hasValue, typesOf } from '../../language/net/firing/types.js';
import { graphOf } from '../../language/net/graph.js';
import { conditionsOf, type Net } from '../../language/net/net.js';
import { printValue } from '../../language/net/notation.js';
import type { Rule, RuleEvent } from '../../language/net/rule.js';
import type { Assignment, Run } from '../../language/net/run.js';
import { modelToRun } from './calls-as-steps.js';
import { checkText, type CheckedFile } from './checked-file.js';
import { keyOfRule } from './rule-checker.js';

const MOST_STATES = 5000;
const STEPS_TRIED = 16;

export type Scenario = { readonly edit: TextEdit } | { readonly refusal: string };

/** The edit is verified: the edited text is read and checked, and the new rule holds unless it cannot be judged yet. */
export async function scenarioOf(file: CheckedFile, process: string, run: Run): Promise<Scenario> {
  const { source, input, options } = file;
  const net = modelToRun(source.model).nets.find(({ id }) => id === process);
  if (!net || net.invalid) return { refusal: 'The process has errors in its text.' };
  const state = new Case(net, run.initial);
  const hasFired = run.steps.every(
    (step) => graphOf(net).transitions.has(step.transition) && state.tryToFire(step) === 'fired',
  );
  if (!hasFired) return { refusal: 'This run ends in a fault, or the process has changed since it was played.' };
  const rule = ruleOf(net, run);
  if (rule.events.length === 0) return { refusal: 'No work has been done in this run.' };
  const edit = source.addRule?.(process, rule);
  if (!edit) return { refusal: 'Rules for this process stand in a .wfn file that imports it, in `rules NAME { … }`.' };
  const findings = file.results.find(({ id }) => id === process)?.findings ?? [];
  // In a process that is sound but for its rules, every run can finish.
  const isSound = verdictOf(findings.filter(({ anchor }) => anchor.kind !== 'rule')) === 'sound';
  if (!isSound && !canFinish(state)) return { refusal: 'No way was found to finish this run.' };

  const after = await checkText({ ...input, text: applyTextEdits(input.text, [edit]) }, options);
  const keys = after.source.model.nets.find(({ id }) => id === process)?.rules?.map(keyOfRule) ?? [];
  const index = keys.findIndex(
    (_, at) => after.source.locate(process, { kind: 'rule', index: at }).start >= edit.start,
  );
  if (index < 0) return { refusal: 'The steps and values of this run cannot be named in a rule.' };
  if (keys.filter((key) => key === keys[index]).length > 1) return { refusal: 'This run is a rule already.' };
  const { rules, rulesRedone } = after.results.find(({ id }) => id === process) ?? {};
  const isProved = rulesRedone === undefined ? !isSound : rules?.[index] === 'holds';
  return isProved ? { edit } : { refusal: 'It could not be proved that this run can finish.' };
}

/** The work of a run, with the values that were chosen for data on which some condition depends. */
function ruleOf(net: Net, { initial, steps }: Run): Rule {
  const tested = new Set(net.transitions.flatMap(conditionsOf).flatMap(dataIn));
  const isTold = ({ datum: name }: Assignment): boolean => tested.has(name) && !isDocumentFlag(net, name);
  let given = initial.filter(({ datum: name }) => net.data.some((it) => it.name === name && it.given));
  const events: RuleEvent[] = [];
  for (const step of steps) {
    const { name, kind, origin, writes } = graphOf(net).transition(step.transition);
    given = given.filter((it) => !writes.some((write) => write.datum === it.datum));
    if (origin ? origin.part !== 'work' : kind === 'silent') continue;
    const chosen = (step.writes ?? []).filter((it) =>
      writes.some((write) => write.datum === it.datum && !write.value && !write.assumed),
    );
    const values = [...given, ...chosen]
      .filter(isTold)
      .map(({ datum, value }) => hasValue(datum, typesOf(net).get(datum), value));
    // An event without a name, such as a plain start, tells a reader nothing.
    if (origin && origin.element.kind !== 'activity' && !origin.element.name && values.length === 0) continue;
    events.push({ transitions: [name], ...(values.length > 0 && { when: allOf(values) }) });
    given = [];
  }
  return { form: 'possible', events };
}

/** Looks for a way to a final state, depth first. It is for a process that is not sound, whose rules are not judged. */
function canFinish(start: Case): boolean {
  const { net } = start;
  const valued = net.data.filter(({ type }) => type);
  const keyOf = (state: Case): string =>
    JSON.stringify([
      state.marked().map((place) => [place, state.tokens(place)]),
      valued.map(({ name }) => printValue(state.value(name))),
    ]);
  const seen = new Set([keyOf(start)]);
  const open = [start];
  for (let state = open.pop(); state && seen.size < MOST_STATES; state = open.pop()) {
    if (state.isFinal()) return true;
    for (const { name } of net.transitions) {
      for (const step of state.steps(name, STEPS_TRIED)) {
        const next = state.clone();
        if (next.tryToFire(step) !== 'fired' || seen.has(keyOf(next))) continue;
        seen.add(keyOf(next));
        open.push(next);
      }
    }
  }
  return false;
}
