import { dataIn, evaluate } from '../../../language/net/expression.js';
import { environmentOf } from '../../../language/net/firing/data-step.js';
import { typesOf } from '../../../language/net/firing/types.js';
import { printExpr, printValue } from '../../../language/net/notation.js';
import type { Step } from '../../../language/net/run.js';
import { compareValues } from '../../../language/net/value.js';
import { atDeclaration, atWrite, MOST_RELATED, type Cause } from '../cause.js';
import { guardsOf, noteGuard, noteOrigins, sayValuesOf } from '../causes/conditions.js';
import type { History } from '../runs/history.js';
import { sayName, sayTransition, sentence } from '../wording.js';

export function outOfRange(history: History, step: Step): Cause | undefined {
  const transition = history.graph.transition(step.transition);
  const environment = environmentOf(history.state, step.actor);
  for (const { datum, value: formula } of transition.writes) {
    const type = typesOf(history.net).get(datum);
    const value = formula && evaluate(formula, environment);
    if (!formula || value === undefined || type?.kind !== 'int' || !type.range) continue;
    const { min, max } = type.range;
    if (compareValues(value, min) >= 0 && compareValues(value, max) <= 0) continue;
    const [name, range, read] = [sayName(datum), `${printValue(min)}..${printValue(max)}`, dataIn(formula)];
    const example =
      read.length > 0
        ? `with ${sayValuesOf(history, read)}, ${printExpr(formula)} is ${printValue(value)}`
        : `it writes ${printValue(value)}`;
    const declaration = { message: `${name} has the range ${range}`, anchor: atDeclaration(datum) };
    const related = [declaration, ...guardsOf(transition, 'in').map(noteGuard), ...noteOrigins(history, read)];
    return {
      code: 'out-of-range',
      message: sentence(`${sayTransition(transition)} can take ${name} out of its range ${range}: ${example}.`),
      anchor: atWrite(transition, datum),
      related: related.slice(0, MOST_RELATED),
      witnesses: [],
    };
  }
  return undefined;
}
