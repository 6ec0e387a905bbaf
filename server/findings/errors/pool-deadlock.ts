import { PLAIN } from '../../../language/net/bag.js';
import type { Anchor } from '../../../language/net/anchor.js';
import type { CallGraph } from '../../../language/net/calls.js';
import { listsBy } from '../../../language/net/collections.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Cohort, Held, Loan, PoolDeadlock } from '../../analysis/pools/deadlock.js';
import type { Site } from '../../analysis/pools/inline-calls.js';
import { atCall } from '../cause.js';
import type { Finding, Related } from '../finding.js';
import { say, sayClauses, sayList, sayName, sayPlace, sayTransition } from '../wording.js';

const NUMBERS = ['No', 'One', 'Two', 'Three', 'Four', 'Five', 'Six', 'Seven', 'Eight', 'Nine'];

/** The error as it stands in one of the processes that take part. */
export function poolDeadlock(deadlock: PoolDeadlock, process: string, calls: CallGraph): Finding {
  const waits = [...deadlock.cohorts, ...deadlock.others].flatMap((cohort) =>
    cohort.waits.map((loan) => ({ cohort, loan })),
  );
  const own = waits.find(({ cohort }) => cohort.process === process);
  const notes = waits.flatMap(({ cohort, loan }): Related[] => {
    const holding = cohort.holds.length > 0 ? `, holding ${sayLoans(cohort.holds)}` : '';
    const { under, process: where } = loan.site;
    const waits = deadlock.others.includes(cohort) ? 'in another deadlock, waits' : 'waits';
    const waiting = {
      message: `${waits} here for ${sayWanted(loan, cohort)}${holding}`,
      anchor: atLoan(loan),
      process: where,
    };
    if (under === undefined) return [waiting];
    return [
      { message: `calls ${say(calls.net(where))}${holding}`, anchor: atCall({ name: under }), process: cohort.process },
      waiting,
    ];
  });
  const anchor: Anchor = !own
    ? { kind: 'process' }
    : own.loan.site.under === undefined
      ? atLoan(own.loan)
      : atCall({ name: own.loan.site.under });
  const placeOf = (note: Pick<Related, 'anchor' | 'process'>): string => JSON.stringify([note.process, note.anchor]);
  const related = listsBy(notes, placeOf)
    .entries()
    .flatMap(([place, [note]]) => (place === placeOf({ process, anchor }) ? [] : note));
  const others = sayList(deadlock.others.map((cohort) => say(calls.net(cohort.process))));
  const message = sayDeadlock(deadlock, calls) + (others && ` Cases of ${others} can be part of another deadlock.`);
  return { code: 'pool-deadlock', message, anchor, related, deadlock };
}

function atLoan({ site, pool }: Loan): Anchor {
  return { kind: 'arc', transition: site.transition, arc: 'in', place: pool.name };
}

export function sayDeadlock({ cases, cohorts }: PoolDeadlock, calls: CallGraph): string {
  const names = [...new Set(cohorts.map(({ process }) => process))].map((id) => say(calls.net(id)));
  if (cases === 1) {
    const [{ holds, waits }] = cohorts;
    const holding = holds.length > 0 ? `holds ${sayLoans(holds)} and ` : '';
    const callees = waits.flatMap(({ site }) => (site.under === undefined ? [] : say(calls.net(site.process))));
    const where = callees.length > 0 ? ` in ${sayList(callees, 'or')}` : '';
    return `One case of ${names[0]} can wait for itself for ever: it ${holding}waits${where} for ${sayWaits(cohorts[0])}, which is more than is left.`;
  }
  const kinds = listsBy(cohorts, (cohort) => JSON.stringify([cohort.process, sayState(cohort, true, calls)])).entries();
  const clauses = kinds.map(([, alike], index) => {
    const count = alike.reduce((sum, cohort) => sum + cohort.count, 0);
    const number =
      count === 1
        ? cases === 2 && index === 1 && names.length === 1
          ? 'the other'
          : 'one'
        : sayNumber(count).toLowerCase();
    const of = names.length > 1 ? ` of ${say(calls.net(alike[0].process))}` : '';
    const who = kinds.length === 1 ? 'each' : count === 1 ? number + of : `${number}${of} each`;
    return `${who} ${sayState(alike[0], count === 1 || kinds.length === 1, calls)}`;
  });
  const outcome = cohorts.some(({ isBusy }) => isBusy)
    ? 'keep each other from finishing'
    : 'wait for each other for ever';
  return `${sayNumber(cases)} cases of ${sayList(names)} can ${outcome}: ${sayClauses(clauses)}.`;
}

const sayNumber = (count: number): string => NUMBERS.at(count) ?? count.toLocaleString('en');

function sayState(cohort: Cohort, isSingular: boolean, calls: CallGraph): string {
  const s = isSingular ? 's' : '';
  const last = cohort.steps.findLast((step) => isWork(step, calls));
  const after = last ? ` (${sayTransition(graphOf(calls.net(last.process)).transition(last.transition))})` : '';
  return `hold${s} ${sayLoans(cohort.holds)}${after} and wait${s} for ${sayWaits(cohort)}`;
}

function isWork({ process, transition }: Site, calls: CallGraph): boolean {
  return graphOf(calls.net(process)).transition(transition).kind !== 'silent';
}

/** One step needs all its loans, and any of several steps would do. */
function sayWaits(cohort: Cohort): string {
  const steps = listsBy(cohort.waits, ({ site }) => JSON.stringify(site)).entries();
  const ways = steps.map(([, loans]) => sayList(loans.map((loan) => sayWanted(loan, cohort))));
  return sayList(ways, 'or');
}

function sayWanted(loan: Loan, { holds }: Cohort): string {
  return sayLoan(
    loan,
    holds.some(({ pool, token }) => pool.name === loan.pool.name && token === loan.token),
  );
}

export function sayLoans(loans: readonly Held[]): string {
  return sayList(loans.map((loan) => sayLoan(loan)));
}

/** `` `robot` ``, ``1 of `rooms` ``, ``2 more Drill of `tools` ``. */
function sayLoan({ pool, token, count }: Held, isMore = false): string {
  const isAll = pool.bag.length === 1 && pool.bag[0].count === 1 && count === 1 && !isMore;
  const amount = `${count}${isMore ? ' more' : ''}${token === PLAIN ? '' : ` ${sayName(token)}`}`;
  return isAll ? sayPlace(pool) : `${amount} of ${sayPlace(pool)}`;
}
