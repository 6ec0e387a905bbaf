import type { Net } from '../../language/net/net.js';
import type { Run, Step } from '../../language/net/run.js';
import { printExpr } from '../../language/net/notation.js';
import type { SearchLimits } from '../analysis/budget.js';
import type { Undecided } from '../analysis/outcome.js';
import { sayLimit } from '../findings/undecided.js';
import { sayCount, sayMember, sayName, sayValues } from '../findings/wording.js';

const STEPS_AT_EACH_END = 25;

/** A run on one line. The middle of a very long one is left out. */
export function sayRun(net: Net, { initial, steps }: Run): string {
  const sayStep = ({ transition, actor, writes = [] }: Step): string =>
    sayName(transition) +
    (actor === undefined ? '' : ` by ${sayMember(actor)}`) +
    (writes.length > 0 ? ` (${sayValues(net, writes)})` : '');
  const skipped = steps.length - 2 * STEPS_AT_EACH_END;
  const parts =
    skipped < 2
      ? steps.map(sayStep)
      : [
          ...steps.slice(0, STEPS_AT_EACH_END).map(sayStep),
          `… ${sayCount(skipped, 'more step')} …`,
          ...steps.slice(-STEPS_AT_EACH_END).map(sayStep),
        ];
  return (parts.join(', ') || 'no step') + (initial.length > 0 ? `, starting with ${sayValues(net, initial)}` : '');
}

/** Why a search did not see every state, to follow a colon. */
export function sayStopped(reason: Undecided, limits: SearchLimits): string {
  if (!('expr' in reason)) return sayLimit(reason.kind, limits);
  return `${printExpr(reason.expr)} in ${sayName(reason.transition)} tells apart more values than can be listed.`;
}
