// Many parallel branches that share a datum or a join, through the whole check with its explanations and warnings.
import { reported } from '../support/check.js';
import { alternatives, scores, vetoes, voters, type Flaw } from '../support/parallel.js';
import { duration, timedOnCpu, type Row } from './support.js';

const MOST_MILLISECONDS = 1000;
const OF_TOKENS: Flaw[] = ['none', 'bag', 'nothing'];
const UNBOUNDED: Flaw[] = [...OF_TOKENS, 'gap'];
const ALL: Flaw[] = [...UNBOUNDED, 'range'];

const PROCESSES: [work: string, flaws: Flaw[], text: (flaw: Flaw) => string][] = [
  ['100 voters, one counter', ALL, (flaw) => voters(100, flaw)],
  ['100 voters, an unbounded counter', UNBOUNDED, (flaw) => voters(100, flaw, 'yes or no', false)],
  ['100 voters who add or subtract', ALL, (flaw) => voters(100, flaw, 'up or down')],
  ['100 voters with `by`', ALL, (flaw) => voters(100, flaw, 'by a role')],
  ['100 voters in two steps', ALL, (flaw) => voters(100, flaw, 'two steps')],
  ['100 voters, two counters', ALL, (flaw) => voters(100, flaw, 'two counters')],
  ['100 flags that are or-ed', UNBOUNDED, (flaw) => vetoes(100, flaw)],
  ['50 scores, summed after the join', ALL, (flaw) => scores(50, flaw, 'after the join')],
  ['50 scores, summed after the join, unbounded', UNBOUNDED, (flaw) => scores(50, flaw, 'after the join', false)],
  ['50 scores, summed in a condition', UNBOUNDED, (flaw) => scores(50, flaw, 'in the condition')],
  ['50 scores, added in each branch', ALL, (flaw) => scores(50, flaw, 'in each branch')],
  ['50 scores, added in each branch, unbounded', UNBOUNDED, (flaw) => scores(50, flaw, 'in each branch', false)],
  ['50 scores of either sign, added in each branch', ALL, (flaw) => scores(50, flaw, 'in each branch', true, -5)],
  ['30 branches, alternatives on the out arcs', OF_TOKENS, (flaw) => alternatives(30, flaw, 'out arcs')],
  ["30 branches, alternatives on the join's in arcs", OF_TOKENS, (flaw) => alternatives(30, flaw, 'in arcs')],
  ['30 branches, alternatives on both', OF_TOKENS, (flaw) => alternatives(30, flaw, 'both')],
  ['30 branches of two tasks, alternatives at the join', OF_TOKENS, (flaw) => alternatives(30, flaw, 'two tasks')],
];

async function measure(text: string, flaw: Flaw) {
  const { result, milliseconds } = await timedOnCpu(() => reported(text));
  const [{ verdict }] = result.processes;
  return { flaw, milliseconds, isRight: verdict === (flaw === 'none' ? 'sound' : 'unsound') };
}

export default async function bench(): Promise<Row[]> {
  const rows: Row[] = [];
  await reported(voters(3, 'gap'));
  for (const [work, flaws, text] of PROCESSES) {
    const all = [];
    for (const flaw of flaws) all.push(await measure(text(flaw), flaw));
    const [sound, ...faulty] = all;
    const slowest = faulty.reduce((a, b) => (b.milliseconds > a.milliseconds ? b : a));
    rows.push({
      work,
      measured: `CPU ${duration(sound.milliseconds)}; slowest fault (${slowest.flaw}) ${duration(slowest.milliseconds)}`,
      target: '1 s',
      met: all.every(({ isRight, milliseconds }) => isRight && milliseconds <= MOST_MILLISECONDS),
    });
  }
  return rows;
}
