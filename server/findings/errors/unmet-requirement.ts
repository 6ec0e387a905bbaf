import { dataIn, holds } from '../../../language/net/expression.js';
import { environmentOf } from '../../../language/net/firing/data-step.js';
import { printExpr } from '../../../language/net/notation.js';
import type { Step } from '../../../language/net/run.js';
import { MOST_RELATED, type Cause } from '../causes/cause.js';
import { dataOf, guardsOf, noteGuard, noteOrigins, sayValuesOf } from '../causes/conditions.js';
import type { History } from '../runs/history.js';
import { sayMember, sayTransition, sentence } from '../wording.js';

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
