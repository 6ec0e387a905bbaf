import { basename, join } from 'node:path';
import { verdictOf, type Verdict } from '../../language/net/codes.js';
import { DEFAULT_INPUT_LIMITS } from '../../language/net/limits.js';
import { readSource } from '../../language/formats/read.js';
import { DEFAULT_SEARCH_LIMITS } from '../../server/analysis/budget.js';
import { checkSource } from '../../server/check/checked-file.js';
import { openFile } from '../../server/check/disk.js';
import { definitions, flows, process } from '../language/formats/bpmn/draw.js';
import { inputOf } from '../support/check.js';
import { CORPUS, filesIn, hasCorpus } from '../support/shared.js';
import { duration, median, timed, type Row } from './support.js';

const ROUNDS = 3;

interface Measured {
  name: string;
  verdict: Verdict;
  milliseconds: number;
}

/** Each file's median over some rounds, each with a new checker. */
async function measure(paths: readonly string[]): Promise<Measured[]> {
  const files = await Promise.all(paths.map((path) => openFile(path, { limits: DEFAULT_INPUT_LIMITS })));
  const rounds = Array.from({ length: ROUNDS }, () =>
    files.map(({ input, source }) => {
      const { results, findings } = checkSource(input, source, { limits: DEFAULT_SEARCH_LIMITS });
      return { verdict: verdictOf(findings), spent: results.reduce((sum, { milliseconds }) => sum + milliseconds, 0) };
    }),
  );
  return paths.map((path, index) => ({
    name: basename(path),
    verdict: rounds[0][index].verdict,
    milliseconds: median(rounds.map((round) => round[index].spent)),
  }));
}

function rowsOf(format: string, files: readonly Measured[]): [verdicts: Row, time: Row] {
  const count = (wanted: Verdict) => files.filter(({ verdict }) => verdict === wanted).length;
  const slowest = files.reduce((a, b) => (a.milliseconds >= b.milliseconds ? a : b));
  const verdicts = (['sound', 'unsound', 'invalid', 'unknown'] as const).map(
    (verdict) => `${count(verdict)} ${verdict}`,
  );
  const typical = duration(median(files.map(({ milliseconds }) => milliseconds)));
  return [
    {
      work: `${format}: verdicts on ${files.length} files`,
      measured: verdicts.join(', '),
      target: 'none unknown',
      met: count('unknown') === 0,
    },
    {
      work: `${format}: analysis of a file`,
      measured: `median ${typical}, at most ${duration(slowest.milliseconds)} (${slowest.name})`,
    },
  ];
}

async function reading(blocks: number): Promise<number> {
  const block = (at: number) => `j${at} > or:o${at} > A${at} > or:j${at + 1}; o${at} > B${at} > j${at + 1}`;
  const text = definitions(
    process(flows(['start:s > j0', ...Array.from({ length: blocks }, (_, at) => block(at))].join('; '))),
  );
  return (await timed(() => readSource(inputOf(text, {}, 'main.bpmn')))).milliseconds;
}

export default async function (): Promise<Row[]> {
  await reading(100);
  const sizes = `${duration(await reading(250))}, ${duration(await reading(2500))}`;
  const rows: Row[] = [{ work: 'BPMN: reading 1,000 and 10,000 nodes', measured: sizes }];
  if (!hasCorpus) return rows;
  const bpmn = await measure(filesIn(join(CORPUS, 'bpmn'), /\.bpmn$/));
  const [verdicts, time] = rowsOf('BPMN', bpmn);
  return [
    { ...verdicts, peer: "rust_bpmn_analyzer: a verdict on 83 of 210 of Camunda's training solutions" },
    { ...time, target: '100 ms each', met: bpmn.every(({ milliseconds }) => milliseconds <= 100) },
    ...rowsOf('XPDL', await measure(filesIn(join(CORPUS, 'xpdl')))),
    ...rows,
  ];
}
