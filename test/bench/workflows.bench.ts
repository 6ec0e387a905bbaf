// Workflows with documents, `try` and `using`: as an editor checks them, and with many branches in one `try`.
import { DEFAULT_SEARCH_LIMITS } from '../../server/analysis/budget.js';
import { checkText } from '../../server/check/checked-file.js';
import { reportOf } from '../../server/check/report.js';
import { inputOf } from '../support/check.js';
import { times } from '../support/lists.js';
import { startServer } from '../support/lsp.js';
import { Random } from '../support/random.js';
import { duration, median, timed, type Row } from './support.js';

const NAME = 'bench.wfn';
const WARM_UP = 4;
const SIZES = [
  { steps: 200, edits: 60, milliseconds: 50 },
  { steps: 1000, edits: 30, milliseconds: 150 },
];
const STEPS_IN_A_STAGE = 20;
const BRANCHES = 30;

const stage = (n: number) => `
  task Open${n} by Clerk gives form${n} writes urgent${n}
  if urgent${n} {
    task Hurry${n} by Clerk needs form${n}
  } else {
    task Queue${n}
  }
  try {
    parallel {
      using cars { task Visit${n} by Expert gives report${n} }
      task Write${n} by Expert needs form${n}
    } and {
      task Bill${n} by Clerk
      task File${n} by Clerk needs report${n}
    }
  } on Withdraw${n} {
    task Refund${n} by Clerk needs form${n}
    end withdrawn
  }
  repeat {
    task Review${n} by Expert writes ok${n}
  } until ok${n}
  choose { task Mail${n} } or { task Call${n} }
  task Close${n} by Clerk takes report${n}`;

function stagesText(steps: number): string {
  const count = steps / STEPS_IN_A_STAGE;
  const data = times(count, (n) => `data form${n} data report${n} data urgent${n}: bool data ok${n}: bool`);
  const body = times(count, stage, '');
  return `role Clerk role Expert data missing\n${data}\nworkflow Stages {\n  pool cars: 2${body}\n}\n`;
}

/** Types a document that nothing gives into a random `needs`, times the squiggle, and takes the mistake back. */
async function editToSquiggle({ steps, edits, milliseconds }: (typeof SIZES)[number]): Promise<Row[]> {
  const [server, text, random] = [await startServer(), stagesText(steps), new Random(1)];
  const spots = text
    .split('\n')
    .flatMap((content, line) => (content.includes(' needs ') ? { line, character: content.length } : []));
  const isError = ({ severity }) => severity === 1;
  await server.open(NAME, text);
  const [squiggles, mends]: number[][] = [[], []];
  for (let edit = 0; edit < WARM_UP + edits; edit++) {
    const start = random.pick(spots);
    const newText = ', missing';
    const end = { ...start, character: start.character + newText.length };
    const typed = await timed(() => server.change(NAME, [{ range: { start, end: start }, newText }]));
    const mended = await timed(() => server.change(NAME, [{ range: { start, end }, newText: '' }]));
    if (!typed.result.some(isError) || mended.result.some(isError)) throw new Error(`Wrong at line ${start.line + 1}`);
    squiggles.push(typed.milliseconds);
    mends.push(mended.milliseconds);
    server.received.length = 0;
  }
  await server.stop();
  const [time, back] = [squiggles, mends].map((all) => median(all.slice(WARM_UP)));
  const work = `edit to squiggle over LSP, median, a workflow of ${steps.toLocaleString('en')} steps`;
  return [
    { work, measured: duration(time), target: duration(milliseconds), met: time <= milliseconds },
    { work: 'the same when the mistake is taken back', measured: duration(back) },
  ];
}

const BRANCH_KINDS: Record<string, (n: number) => string> = {
  'two tasks': (n) => `task A${n} task B${n}`,
  'a document, a loan and a loop': (n) =>
    `using cars { task A${n} gives d${n} } repeat { task B${n} needs d${n} writes ok${n} } until ok${n}`,
};

async function branchesInATry(kind: string): Promise<Row> {
  const data = times(BRANCHES, (n) => `data d${n} data ok${n}: bool`);
  const branches = times(BRANCHES, (n) => `{ ${BRANCH_KINDS[kind](n)} }`, ' and ');
  const text = `${data}\nworkflow Wide { pool cars: 2  try { parallel ${branches} } on Cancel { task Undo } task Close }`;
  const all: number[] = [];
  for (let run = 0; run < WARM_UP + 5; run++) {
    // Each check starts from nothing. The confirmation is no part of the time, and would only lengthen the benchmark.
    const file = await checkText(inputOf(text), { limits: DEFAULT_SEARCH_LIMITS, skipsConfirmation: true });
    const [{ verdict, milliseconds }] = (await reportOf(file, false)).processes;
    if (verdict !== 'sound') throw new Error(`Branches of ${kind} are ${verdict}`);
    all.push(milliseconds);
  }
  const time = median(all.slice(WARM_UP));
  const work = `${BRANCHES} parallel branches inside a \`try\`, each of ${kind}, median`;
  return { work, measured: duration(time), target: '100 ms', met: time <= 100 };
}

export default async function bench(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const kind of Object.keys(BRANCH_KINDS)) rows.push(await branchesInATry(kind));
  for (const size of SIZES) rows.push(...(await editToSquiggle(size)));
  return rows;
}
