import { lookUp } from '../../../language/net/collections.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Model } from '../../../language/net/net.js';
import { firstCaseOf, type CaseStep, type PoolDeadlock } from '../../analysis/pools/deadlock.js';
import { shownStep } from '../../check/case-trace.js';
import { say, sayCount, sayTransition, sayValues } from '../../findings/wording.js';

const MOST_LINES = 12;
const STEPS_AT_EACH_END = 4;

/** A line for each stretch of the run, in which cases that do the same are told together. */
export function caseRunLines({ cohorts, turns }: PoolDeadlock, model: Model): string[] {
  const nets = new Map(model.nets.map((net) => [net.id, net]));
  const sayStep = ({ process, transition, writes = [] }: CaseStep): string => {
    const net = lookUp(nets, process);
    return (
      sayTransition(graphOf(net).transition(transition)) + (writes.length > 0 ? ` (${sayValues(net, writes)})` : '')
    );
  };
  const told = new Set<number>();
  const lines = turns.flatMap(({ cohort: index, from, to }) => {
    const { process, count, steps, initial } = cohorts[index];
    const work = steps
      .slice(from, to)
      .flatMap((step) => shownStep(step, nets) ?? [])
      .map(sayStep);
    if (work.length === 0) return [];
    if (work.length > 2 * STEPS_AT_EACH_END + 1)
      work.splice(STEPS_AT_EACH_END, work.length - 2 * STEPS_AT_EACH_END, '…');
    const first = firstCaseOf(cohorts, index);
    const who = count === 1 ? `case ${first}` : `cases ${first} ${count === 2 ? 'and' : 'to'} ${first + count - 1}`;
    const net = lookUp(nets, process);
    const values = initial.length > 0 && !told.has(index) ? `, with ${sayValues(net, initial)}` : '';
    told.add(index);
    return `${who} of ${say(net)}${values}: ${work.join(', ')}`;
  });
  if (lines.length === 0) return ['before any task'];
  const more = `… ${sayCount(lines.length - MOST_LINES + 1, 'more line')} (--format json has all steps)`;
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), more] : lines;
}
