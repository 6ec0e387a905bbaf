import type { Net } from '../../language/net/net.js';
import type { Budget } from '../analysis/budget.js';
import type { Decide } from '../analysis/outcome.js';
import type { Finding } from './finding.js';
import { undecided } from './undecided.js';
import { sayName } from './wording.js';

/** The errors of a valid workflow net, root cause first. */
export function diagnose(net: Net, decide: Decide, budget: Budget): Finding[] {
  const outcome = decide(net, budget);
  if (outcome.kind === 'sound') return [];
  if (outcome.kind === 'unknown') return [undecided(net, outcome.reason, budget)];
  if (outcome.kind === 'dead') {
    const [transition] = outcome.transitions;
    const message = `${sayName(transition)} can never run.`;
    return [{ code: 'dead-task', message, anchor: { kind: 'transition', transition } }];
  }
  const { kind, run } = outcome.fault;
  const code = kind === 'overfull-end' ? 'leftover-tokens' : kind === 'wrong-performer' ? 'resource-conflict' : kind;
  return [{ code, message: 'A case cannot finish properly.', anchor: { kind: 'process' }, run }];
}
