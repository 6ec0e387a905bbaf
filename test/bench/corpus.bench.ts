import { basename, join } from 'node:path';
import { wfn } from '../support/command.js';
import { CORPUS, expectedIn, hasCorpus } from '../support/shared.js';
import { duration, median, timed, type Row } from './support.js';

const PEERS: Record<string, string> = {
  'prAm6.pnml': 'LoLA 2.0, under load: 5.7 s',
  'prBm6.pnml': 'LoLA 2.0, under load: 4.0 s',
  'hadara-wf4800-3.pnml': 'Hadara-AdSimul, published: 37.5 s',
};

/** The built command on a file or a folder. */
async function check(path: string) {
  const { result, milliseconds } = await timed(() => wfn(['check', '--format', 'json', path]));
  const files = JSON.parse(result.stdout).files.map((file) => ({
    name: basename(file.path),
    verdict: file.verdict,
    analysis: file.processes.reduce((sum, process) => sum + process.milliseconds, 0),
  }));
  return { files, milliseconds };
}

const within = (work: string, milliseconds: number, most: number, peer?: string): Row => ({
  work,
  measured: duration(milliseconds),
  target: duration(most),
  met: milliseconds <= most,
  peer,
});

async function ibm(): Promise<Row[]> {
  const expected = new Map(expectedIn('pnml/ibm').map(({ file, verdict }) => [basename(file), verdict]));
  const runs = [];
  for (let run = 0; run < 3; run++) runs.push(await check(join(CORPUS, 'pnml/ibm')));
  const right = runs[0].files.filter(({ name, verdict }) => verdict === expected.get(name)).length;
  const times: number[][] = runs.map(({ files }) => files.map(({ analysis }) => analysis));
  const total = median(times.map((each) => each.reduce((sum, time) => sum + time)));
  return [
    {
      work: 'pnml/ibm, verdicts as expected',
      measured: `${right} of ${expected.size}`,
      target: 'all',
      met: right === expected.size,
      peer: 'LoLA 2.0: 731, and 4 not in 3 s',
    },
    within('pnml/ibm, analysis in all', total, 1000, 'LoLA 2.0: 9.7 s'),
    { work: 'pnml/ibm, median net', measured: duration(median(times[0])), peer: 'LoLA 2.0: 5.9 ms' },
    within('pnml/ibm, slowest net', median(times.map((each) => Math.max(...each))), 50),
    within('pnml/ibm, the whole command', median(runs.map(({ milliseconds }) => milliseconds)), 4000),
  ];
}

/** A command for each, so that each starts cold. */
async function large(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const { file, path, verdict } of expectedIn('pnml/large')) {
    const { files, milliseconds } = await check(path);
    const [found] = files;
    rows.push({
      work: file,
      measured: `${found.verdict}: analysis ${duration(found.analysis)}, the whole command ${duration(milliseconds)}`,
      target: `${verdict} within 1 s`,
      met: found.verdict === verdict && found.analysis <= 1000,
      peer: PEERS[found.name],
    });
  }
  return rows;
}

export default async function (): Promise<Row[]> {
  if (!hasCorpus) return [{ work: 'pnml/ibm and pnml/large', measured: `skipped: there is no ${CORPUS}` }];
  return [...(await ibm()), ...(await large())];
}
