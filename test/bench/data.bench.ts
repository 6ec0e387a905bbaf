import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from '../../language/formats/decode.js';
import { readSource } from '../../language/formats/read.js';
import { check } from '../../server/library.js';
import { inputOf } from '../support/check.js';
import { CORPUS, expectedIn, filesIn, hasCorpus } from '../support/shared.js';
import { duration, median, timed, type Row } from './support.js';

const loop = (data: string, again: string, exit: string) =>
  `process P { ${data}  start i  end o  place p
     task Open { in i  out p }  task Again { in p ${again}  out p }  task Close { in p ${exit}  out o } }`;

const LOOPS = [
  [
    'a counter up to a given limit of at most a million',
    'sound',
    loop('data n: int = 0  data max: int 0..1000000 = any', 'when n < max  writes n = n + 1', 'when n >= max'),
  ],
  [
    'instalments of a given rate',
    'sound',
    loop(
      'data paid: int = 0  data due: int = any  data rate: int 1..5000 = any',
      'when paid < due  writes paid = paid + rate',
      'when paid >= due',
    ),
  ],
  [
    'compound interest, which does not converge',
    'unknown',
    loop('data debt: real = any', 'when debt > 0  writes debt = debt * 1.05 - 100', 'when debt <= 0'),
  ],
];

async function dataNets(): Promise<Row[]> {
  const rows = expectedIn('dpn');
  const reports = [];
  for (const { path } of rows) reports.push(await check(path, { fixes: false }));
  const count = (verdict: string) => reports.filter((report) => report.verdict === verdict).length;
  const malformed = reports.filter(({ findings }) => findings[0]?.code === 'not-a-workflow-net').length;
  const decided = count('sound') + count('unsound') + malformed;
  const stated = rows.flatMap(({ verdict }, index) => (verdict === '-' ? [] : verdict === reports[index].verdict));
  const times = reports.flatMap(({ processes }) => processes.map(({ milliseconds }) => milliseconds));
  return [
    {
      work: 'data Petri nets with a verdict',
      measured: `${decided} of ${rows.length}: ${count('sound')} sound, ${count('unsound')} unsound, ${malformed} no workflow nets`,
      target: '90%',
      met: decided >= 0.9 * rows.length,
    },
    {
      work: 'data Petri nets with their published verdict',
      measured: `${stated.filter(Boolean).length} of ${stated.length}`,
      target: 'all',
      met: stated.every(Boolean),
    },
    {
      work: 'analysis of a data Petri net',
      measured: `median ${duration(median(times))}, slowest ${duration(Math.max(...times))}`,
    },
  ];
}

async function reading(): Promise<Row> {
  const files = filesIn(join(CORPUS, 'pnml/ibm'), /\.pnml$/).map((path) => readFileSync(path));
  const { milliseconds } = await timed(async () => {
    for (const bytes of files) await readSource(inputOf(decode(bytes).text, {}, 'main.pnml'));
  });
  return { work: `decoding and reading the ${files.length} IBM nets`, measured: duration(milliseconds) };
}

export default async function (): Promise<Row[]> {
  const rows = hasCorpus ? [await reading(), ...(await dataNets())] : [];
  for (const [work, expected, text] of LOOPS) {
    const [{ verdict, milliseconds }] = (await check('loop.wfn', { text, fixes: false })).processes;
    rows.push({
      work,
      measured: `${verdict} in ${duration(milliseconds)}`,
      target: expected,
      met: verdict === expected,
    });
  }
  return rows;
}
