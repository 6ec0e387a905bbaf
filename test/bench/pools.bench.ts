// Deadlocks between cases, from the text to the verdict.
import { readFileSync } from 'node:fs';
import { verdictOf } from '../../language/net/codes.js';
import { checked } from '../support/check.js';
import { largeOffice } from '../support/pool-texts.js';
import { Random } from '../support/random.js';
import { duration, timedOnCpu, type Row } from './support.js';

const TARGET_MILLISECONDS = 1000;
const SEEDS = [1, 2, 3, 4, 5];

async function measure(work: string, texts: string[], expected: string): Promise<Row> {
  const [times, verdicts, cases] = [[] as number[], new Set<string>(), [] as number[]];
  let open = 0;
  for (const text of texts) {
    const { result, milliseconds } = await timedOnCpu(() => checked(text));
    const { findings } = result;
    times.push(milliseconds);
    verdicts.add(verdictOf(findings));
    open += findings.filter(({ code }) => code === 'undecided').length;
    const numbers = findings.flatMap(({ finding }) => finding?.deadlock?.cases ?? []);
    if (numbers.length > 0) cases.push(Math.min(...numbers));
  }
  const slowest = Math.max(...times);
  const outcome = [...verdicts].join() + (cases.length > 0 ? ` with ${cases.join(', ')} cases` : '');
  return {
    work,
    measured: `${duration(slowest)} of CPU; ${outcome}${open > 0 ? `; ${open} processes left open` : ''}`,
    target: duration(TARGET_MILLISECONDS),
    met: slowest <= TARGET_MILLISECONDS && [...verdicts].join() === expected,
  };
}

export default async function bench(): Promise<Row[]> {
  const example = (name: string) => [readFileSync(`test/server/analysis/pools/examples/${name}.wfn`, 'utf8')];
  const offices = (crossing: number) => SEEDS.map((seed) => largeOffice(new Random(seed), crossing));
  const office = `20 workflows on 30 pools, slowest of ${SEEDS.length}`;
  return [
    await measure('hospital with 200 rooms and 40 doctors', example('hospital'), 'unsound'),
    await measure('the same with 239 admissions', example('hospital-with-admissions'), 'sound'),
    await measure('cell of 3 robots and 4 machines', [readFileSync('examples/broken/cell.wfn', 'utf8')], 'unsound'),
    await measure(`${office}, all in one order`, offices(0), 'sound'),
    await measure(`${office}, one out of order`, offices(1), 'unsound'),
    await measure(`${office}, each in any order`, offices(20), 'unsound'),
  ];
}
