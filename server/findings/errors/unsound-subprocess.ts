import { countIn, PLAIN, type Item } from '../../../language/net/bag.js';
import type { Arc, Net, Transition } from '../../../language/net/net.js';
import { printBag, printExpr } from '../../../language/net/notation.js';
import type { Assignment, Run } from '../../../language/net/run.js';
import type { Budget } from '../../analysis/budget.js';
import { findEnablingRun, type WhyUnknown, type EnablingRun } from '../../analysis/calls/enabling.js';
import { withoutClaims } from '../../analysis/calls/step.js';
import type { Decide } from '../../analysis/outcome.js';
import { atCall } from '../cause.js';
import type { Finding } from '../finding.js';
import { undecided, undecidedBecause } from '../undecided.js';
import { say, sayName, sayTransition, sayValues, sentence } from '../wording.js';

export interface Call {
  /** With its calls as ordinary transitions, so that each of its runs can happen. */
  readonly caller: Net;
  /** As it is written. */
  readonly call: Transition;
  readonly callee: Net;
  /** For variants of the caller. */
  readonly decide: Decide;
  readonly budget: Budget;
}

const ADVICE = ' Keep such values from the call with a condition.';

/** A run to where the call, or a variant of it, can fire. */
export function searchRunToCall({ caller, call, decide, budget }: Call, variant = call): EnablingRun {
  return findEnablingRun(caller, withoutClaims(variant), decide, budget);
}

/** The call of a process that is unsound by itself. */
export function unsoundCallee(callSite: Call, cause: Finding): Finding {
  const detail = cause.code === 'unsound-subprocess' ? 'It calls an unsound process in turn.' : cause.message;
  return unsoundCall(callSite, `is unsound. ${detail}`, cause, searchRunToCall(callSite).run);
}

/** A callee that is sound from its own first values, but not from some that it gets after this run. */
export function unsoundFromThisCall(callSite: Call, values: readonly Assignment[], cause: Finding, run?: Run): Finding {
  const detail = cause.message + (cause.message.endsWith(ADVICE) ? '' : ADVICE);
  return unsoundCall(callSite, `goes wrong when it gets ${sayValues(callSite.callee, values)}. ${detail}`, cause, run);
}

function unsoundCall({ call, callee }: Call, problem: string, cause: Finding, run?: Run): Finding {
  const message = sentence(`${sayTransition(call)} calls ${say(callee)}, which ${problem}`);
  const related = [{ message: `the fault in ${say(callee)}`, anchor: cause.anchor, process: callee.id }];
  return { code: 'unsound-subprocess', message, anchor: atCall(call), related, run };
}

/** `question` is what could not be told, such as `with which values Pay calls Payout`. */
export function undecidedAtCall({ caller, call, callee, budget }: Call, question: string, reason: WhyUnknown): Finding {
  const related = [{ message: `the call of ${say(callee)}`, anchor: atCall(call) }];
  if (reason.kind !== 'values' && !('expr' in reason)) return { ...undecided(caller, reason, budget), related };
  const why =
    reason.kind === 'values'
      ? 'the values are too many to list, and no linear condition was found that describes them'
      : `${printExpr(reason.expr)}${caller.workflow || callee.workflow ? '' : ` in ${sayName(reason.transition)}`} ${reason.kind === 'diverges' ? 'keeps leading to new values' : 'is beyond what is decided exactly'}`;
  const advice = 'Giving the shared data a small type, such as int 0..20 or an enum, lets every value be tried.';
  return undecidedBecause(caller, `it could not be worked out ${question}: ${why}. ${advice}`, related);
}

/** Each way for the arcs to take too few of a token, as arcs narrowed to the bags with one number of it. */
function waysShortOf(arcs: readonly Arc[], { token, count }: Item, budget: Budget): { arcs: Arc[]; taken: number }[] {
  let ways = [{ arcs: [] as Arc[], taken: 0 }];
  for (const arc of arcs) {
    const counts = [...new Set(arc.bags.map((bag) => countIn(bag, token)))];
    ways = ways.flatMap((way) =>
      counts.flatMap((taken) => {
        budget.tick();
        const bags = arc.bags.filter((bag) => countIn(bag, token) === taken);
        return way.taken + taken < count ? { arcs: [...way.arcs, { ...arc, bags }], taken: way.taken + taken } : [];
      }),
    );
  }
  return ways;
}

/** A role, resource or datum that the callee starts with, and of which the call may take too few. */
export function missingStartToken(callSite: Call): Finding | undefined {
  const { caller, call, callee, budget } = callSite;
  const start = callee.places.find(({ kind }) => kind === 'start');
  let undecidedFinding: Finding | undefined;
  for (const item of start?.bag ?? []) {
    const { token } = item;
    if (!start || token === PLAIN) continue;
    for (const { arcs, taken } of waysShortOf(call.in, item, budget)) {
      const isAlways = arcs.every(({ bags }, index) => bags.length === call.in[index].bags.length);
      const { run, whyUnknown } = searchRunToCall(callSite, { ...call, in: arcs });
      if (whyUnknown)
        undecidedFinding ??= undecidedAtCall(callSite, `which tokens ${sayTransition(call)} takes`, whyUnknown);
      if (!isAlways && !run) continue;
      const needed = item.count === 1 ? sayName(token) : printBag([item]);
      const given = taken === 0 ? 'without' : `with only ${taken}`;
      const problem = `${say(callee)} starts with ${needed}, but ${sayTransition(call)} ${isAlways ? 'calls' : 'can call'} it ${given}`;
      const anchor = { kind: 'place', place: start.name, part: 'bag', token } as const;
      return {
        code: callee.data.some(({ name }) => name === token) ? 'data-conflict' : 'resource-conflict',
        message: `${problem}, so it cannot begin. A call hands on only ${caller.workflow ? 'its role, what it needs or takes, and the resources borrowed around it' : 'what it takes'}.`,
        anchor: atCall(call),
        related: [{ message: `${say(callee)} needs ${needed} here`, anchor, process: callee.id }],
        run,
      };
    }
  }
  return undecidedFinding;
}
