import { isWork, isDocumentFlag } from '../../language/flow/workflow/model.js';
import { cyclesAmong } from '../../language/net/components.js';
import { dataIn, type Expr } from '../../language/net/expression.js';
import { isNonlinear } from '../../language/net/firing/domains.js';
import { MAX_TOKENS } from '../../language/net/limits.js';
import type { Net, Transition } from '../../language/net/net.js';
import { printExpr } from '../../language/net/notation.js';
import type { Budget, SearchLimits } from '../analysis/budget.js';
import type { Undecided } from '../analysis/outcome.js';
import { atCall } from './cause.js';
import type { Finding, Related } from './finding.js';
import { stepsBefore } from './paths.js';
import { say, sayName, sayTransition } from './wording.js';
import { outlineOf } from './workflow/outline.js';
import { sayStep, sayTransitionIn } from './workflow/wording.js';

export function undecidedBecause(net: Net, cause: string, related: Related[] = []): Finding {
  const message = `It is not known whether ${say(net)} is sound: ${cause}`;
  return { code: 'undecided', message, anchor: { kind: 'process' }, related };
}

export function undecided(net: Net, reason: Undecided, budget: Budget): Finding {
  if (!('expr' in reason)) return undecidedBecause(net, sayLimit(reason.kind, budget.limits));
  const transition = net.transitions.find(({ name }) => name === reason.transition);
  const where = transition
    ? sayExpression(net, transition, reason.expr)
    : `${printExpr(reason.expr)} in ${sayName(reason.transition)}`;
  const cause = sayCause(reason, where, transition !== undefined && followsALoop(net, transition));
  const anchor = transition && ({ kind: 'transition', transition: transition.name } as const);
  const advice = 'Giving its data a small type, such as int 0..100 or an enum, lets every value be tried.';
  return undecidedBecause(net, `${cause} ${advice}`, anchor ? [{ message: where, anchor }] : []);
}

/** In a workflow a guard also tests documents, and routing has no name. */
function sayExpression(net: Net, transition: Transition, expr: Expr): string {
  const step = net.workflow && outlineOf(net).stepOf(transition);
  const isGuard = dataIn(expr).some((name) => isDocumentFlag(net, name));
  if (step && (isGuard || !isWork(step)))
    return isWork(step) ? `the condition of ${sayStep(step)}` : sayTransitionIn(net, transition);
  return `${printExpr(expr)} in ${sayTransition(transition)}`;
}

function sayCause({ kind, expr }: Extract<Undecided, { expr: unknown }>, where: string, mayRepeat: boolean): string {
  switch (kind) {
    case 'nonlinear':
      return isNonlinear(expr)
        ? `${where} multiplies data with each other, and neither bounds on the product nor the values that were tried settle it.`
        : `${where} orders strings among each other, which is not decided exactly.`;
    case 'unwitnessed':
      return `${where} may never be met. The values that were tried do not lead through every step, and products of data are not solved exactly.`;
    case 'unsolved':
      return `the values that ${where} allows could not be worked out exactly, and those that were tried show no fault.`;
    case 'diverges':
      return mayRepeat
        ? `${where} keeps leading to new values, so the search does not come to an end.`
        : `${where} leads to more values than can be tried.`;
  }
}

/** Whether the transition is in a loop, or comes after one. */
function followsALoop(net: Net, transition: Transition): boolean {
  return cyclesAmong([transition], (later) => stepsBefore(net, later)).size > 0;
}

export function undecidedCall(net: Net, call: Transition, callee: Net, calleeIs: 'invalid' | 'unknown'): Finding {
  const state = calleeIs === 'invalid' ? 'has an error that keeps it from being checked' : 'could not be decided';
  const anchor = atCall(call);
  const cause = `${sayTransition(call)} calls ${say(callee)}, which ${state}.`;
  return undecidedBecause(net, cause, [{ message: `the call of ${say(callee)}`, anchor }]);
}

/** Which limit stopped a search, and how to raise it. */
export function sayLimit(limit: Exclude<Undecided, { expr: unknown }>['kind'], limits: SearchLimits): string {
  switch (limit) {
    case 'time':
      return `the search took more than ${limits.seconds} s. Raise the limit with --timeout or the setting wfn.limits.timeout.`;
    case 'memory':
      return `the search needs more than ${limits.megabytes} MB. Raise the limit with --max-memory or the setting wfn.limits.memory.`;
    case 'heap':
      return "the search needs more memory than Node's heap has. Raise that with NODE_OPTIONS=--max-old-space-size=MB.";
    case 'storage':
      return 'the search has more states than can be stored, whatever the limit on memory.';
    case 'cancelled':
      return 'the check was cancelled. The next edit starts it again.';
    case 'token-count':
      return `a place gets more than ${MAX_TOKENS.toLocaleString('en')} tokens, the most that can be counted.`;
  }
}
