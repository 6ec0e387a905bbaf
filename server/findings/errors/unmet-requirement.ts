import { writes } from '../../../language/net/access.js';
import { sharedNames, splitEnsures } from '../../../language/net/calls.js';
import { dataIn, holds, partsOf, type Environment } from '../../../language/net/expression.js';
import { replay } from '../../../language/net/firing/case.js';
import { environmentOf } from '../../../language/net/firing/data-step.js';
import type { Net, Transition } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import type { Run, Step } from '../../../language/net/run.js';
import { MOST_RELATED, type Cause } from '../cause.js';
import { dataOf, guardsOf, noteGuard, noteOrigins, noteWrite, sayValuesOf } from '../causes/conditions.js';
import type { Finding } from '../finding.js';
import type { History } from '../runs/history.js';
import { say, sayMember, sayTransition, sayValues, sentence } from '../wording.js';

export function unmetRequirement(history: History, step: Step): Cause {
  const transition = history.graph.transition(step.transition);
  const environment = environmentOf(history.state, step.actor);
  const index = transition.requires.findIndex((clause) => !holds(clause, environment));
  const data = dataIn(transition.requires[index]);
  const origins = noteOrigins(history, data);
  const writer = origins.map(({ anchor }) => anchor).find((anchor) => anchor.kind === 'writes');
  const source =
    writer && 'transition' in writer ? ` from ${sayTransition(history.graph.transition(writer.transition))}` : '';
  const example =
    data.length > 0
      ? `a case can get there with ${sayValuesOf(history, data)}${data.length === 1 ? source : ''}`
      : `a case can get there where that is false${step.actor === undefined ? '' : ` for ${sayMember(step.actor)}`}`;
  const guards = guardsOf(transition, 'in').filter((guard) => dataOf([guard]).some((datum) => data.includes(datum)));
  return {
    code: 'unmet-requirement',
    message: sentence(
      `${sayTransition(transition)} requires ${printExpr(transition.requires[index])}, but nothing before it makes sure of that: ${example}.`,
    ),
    anchor: { kind: 'requires', transition: transition.name, index },
    related: [...guards.map(noteGuard), ...origins].slice(0, MOST_RELATED),
    witnesses: [],
  };
}

/** A call, as it is written, whose `ensures` does not hold after `step`. The run is one of `caller`. */
export function unmetEnsures(caller: Net, call: Transition, callee: Net, run: Run, step: Step): Finding {
  const state = replay(caller, run);
  const after: Environment = {
    ...environmentOf(state, step.actor),
    value: (name, old) =>
      (old ? undefined : step.writes)?.find(({ datum }) => datum === name)?.value ?? state.value(name),
  };
  const broken = call.ensures.map((clause) => splitEnsures(call, clause).claims.find((claim) => !holds(claim, after)));
  const index = broken.findIndex((claim) => claim !== undefined);
  const parts = partsOf(broken[index] ?? call.ensures[index]);
  const named = (old: boolean): string[] => [
    ...new Set(parts.flatMap((part) => (part.kind === 'datum' && (part.old === true) === old ? part.name : []))),
  ];
  const values = (old: boolean): string => {
    const assignments = named(old).map((datum) => ({ datum, value: after.value(datum, old) }));
    return sayValues(caller, assignments);
  };

  const leaves = named(false).some((name) => writes(call, name))
    ? `${say(callee)} can finish with ${values(false)}`
    : named(false).length > 0
      ? `${say(callee)} does not change that, and a case can get there with ${values(false)}`
      : 'a case can get there where that is false';
  const from = named(true).length > 0 ? `, after a call with ${values(true)}` : '';
  const names = sharedNames(caller, callee);
  const writers = callee.transitions.flatMap((writer) =>
    writer.writes
      .filter(({ datum }) => named(false).includes(names.get(datum) ?? ''))
      .map(({ datum }) => ({ ...noteWrite(writer, datum), process: callee.id })),
  );
  return {
    code: 'unmet-requirement',
    message: sentence(`${sayTransition(call)} ensures ${printExpr(call.ensures[index])}, but ${leaves}${from}.`),
    anchor: { kind: 'ensures', transition: call.name, index },
    related: writers.slice(0, MOST_RELATED),
    run,
  };
}
