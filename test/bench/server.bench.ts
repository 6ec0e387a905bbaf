// The built server and command, as an editor and a shell use them.
import { execFileSync } from 'node:child_process';
import { writeWfn } from '../../language/formats/wfn/write.js';
import { wfn } from '../support/command.js';
import { FEATURES, soundNet, type Feature } from '../support/generate.js';
import { startServer, type Server } from '../support/lsp.js';
import { Random } from '../support/random.js';
import { bareParseAndLink } from './language.bench.js';
import { duration, median, timed, type Row } from './support.js';

const NAME = 'bench.wfn';
const WARM_UP = 4;
/** So many edits after the start are also given apart, since V8 has not yet compiled what they run. */
const FIRST_EDITS = 30;
const SIZES = [
  { transitions: 200, edits: 400, milliseconds: 50 },
  { transitions: 1000, edits: 100, milliseconds: 150 },
  { transitions: 10_000, edits: 15, milliseconds: 1000 },
];

const KINDS: Record<string, readonly Feature[]> = {
  'roles, documents, conditions and actors': ['roles', 'documents', 'conditions', 'actors'],
  'every feature': FEATURES,
};

const processText = (transitions: number, features: readonly Feature[]) =>
  writeWfn({ nets: [soundNet(7, transitions, features)] });
const megabytesOf = ({ pid }: Server) => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])) / 1024;

/** Types a wrong role into a random `in` arc, times the squiggle, and takes the mistake back. */
function typist(server: Server, text: string) {
  const random = new Random(1);
  const spots = text.split('\n').flatMap((content, line) => {
    const found = /\bin +\w+: Clerk\b/.exec(content);
    return found && !content.includes('optional')
      ? { line, character: found.index + found[0].length - 'Clerk'.length }
      : [];
  });
  return async () => {
    const start = random.pick(spots);
    const range = { start, end: { ...start, character: start.character + 5 } };
    const { result, milliseconds } = await timed(() => server.change(NAME, [{ range, newText: 'Agent' }]));
    if (!result.some(({ severity }) => severity === 1)) throw new Error(`No squiggle on line ${start.line + 1}`);
    await server.change(NAME, [{ range, newText: 'Clerk' }]);
    server.received.length = 0;
    return milliseconds;
  };
}

async function editToSquiggle(
  { transitions, edits, milliseconds }: (typeof SIZES)[number],
  kind: string,
): Promise<Row[]> {
  const [server, text] = [await startServer(), processText(transitions, KINDS[kind])];
  await server.open(NAME, text);
  const type = typist(server, text);
  const [ours, bare, memory]: number[][] = [[], [], []];
  for (let edit = 0; edit < WARM_UP + edits; edit++) {
    ours.push(await type());
    bare.push((await timed(() => bareParseAndLink(text))).milliseconds);
    memory.push(megabytesOf(server));
  }
  await server.stop();
  const [time, base, peak] = [median(ours.slice(WARM_UP)), median(bare.slice(WARM_UP)), Math.max(...memory)];
  const size = `${transitions.toLocaleString('en')} transitions with ${kind}`;
  const rows: Row[] = [
    {
      work: `edit to squiggle over LSP, median, ${size}`,
      measured: `${duration(time)}, ${(time / base).toFixed(2)} times the bare parse and link (${duration(base)})`,
      target: `${duration(milliseconds)}, 1.3 times`,
      met: time <= milliseconds && time <= 1.3 * base,
    },
  ];
  if (edits > FIRST_EDITS) {
    const [early, earlyBase] = [ours, bare].map((times) => median(times.slice(0, FIRST_EDITS)));
    const measured = `${duration(early)}, ${(early / earlyBase).toFixed(2)} times`;
    rows.push({ work: `the same over the server's first ${FIRST_EDITS} edits`, measured });
  }
  const measured = `${peak.toFixed(0)} MB`;
  if (transitions === 10_000)
    rows.push({ work: `server's memory while editing ${size}, most`, measured, target: '600 MB', met: peak <= 600 });
  return rows;
}

async function manyEdits(): Promise<Row> {
  const [server, text] = [await startServer(), processText(200, ['roles', 'documents'])];
  await server.open(NAME, text);
  const type = typist(server, text);
  const memory: number[] = [];
  for (let edit = 0; edit < 10_000; edit += 2) {
    await type();
    if (edit % 100 === 0) memory.push(megabytesOf(server));
  }
  await server.stop();
  const [early, late] = [median(memory.slice(20, 40)), median(memory.slice(80))];
  return {
    work: "server's memory over 10,000 edits of 200 transitions",
    measured: `${early.toFixed(0)} MB around edit 3,000, ${late.toFixed(0)} MB around edit 9,000`,
    target: 'flat (within 10%)',
    met: late <= early * 1.1,
  };
}

async function smallFile(): Promise<Row> {
  const times: number[] = [];
  for (let run = 0; run < 11; run++)
    times.push((await timed(() => wfn(['check', 'test/cases/modify-plan.wfn']))).milliseconds);
  const time = median(times);
  return {
    work: '`wfn check` on one small file, whole process, median',
    measured: duration(time),
    target: '300 ms',
    met: time <= 300,
  };
}

export default async function bench(): Promise<Row[]> {
  const rows = [await smallFile()];
  for (const kind of Object.keys(KINDS)) for (const size of SIZES) rows.push(...(await editToSquiggle(size, kind)));
  return [...rows, await manyEdits()];
}
