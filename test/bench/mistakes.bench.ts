// One slip at a time in sound processes and workflows: is it one error, is its line shown, and does `wfn fix` undo it?
//
// The original is restored if no error is left and the two nets are equal but for order, or else have the same visible
// traces under the reference explorer's firing rule. A trace has the values that the case comes with, each task with
// its role, actor, written values and, in a workflow, the documents that it takes and gives, and the end that is
// reached. Silent steps are not seen, and an end that only one of the two has may have any name. Numbers are tried at
// and beside the constants of both nets. A result with too many states to compare counts as something else.
// Nobody can know what a forgotten task was called, so after a forgotten branch one step may differ in its name, kind
// and role. It must still be taken for the same values, have the same effects and lead to the same place.
//
// WFN_ORIGINALS  a folder of sound files to use instead, with one process or workflow each
// WFN_GROUP      only the groups whose names contain this: `realistic`, `workflows`, `generated processes`
// WFN_FILE       only the originals whose names contain this
// WFN_KIND       only `name`, `arc`, `write`, `branch` or `bound`
// WFN_SEED       other slips, and other generated originals
// WFN_SAMPLE     how many slips to plant in each original
// WFN_MISSES     print each miss
import { Random } from '../support/random.js';
import { GROUPS, originalsOf } from './mistakes/originals.js';
import { KINDS, slipsIn, type Kind, type Slip } from './mistakes/slips.js';
import { trialOf, type Trial } from './mistakes/trial.js';
import type { Row } from './support.js';

const { WFN_ORIGINALS, WFN_FILE = '', WFN_KIND, WFN_MISSES } = process.env;
const GROUP = process.env.WFN_GROUP ?? (WFN_ORIGINALS ? 'realistic' : '');
const SEED = Number(process.env.WFN_SEED ?? 1);
/** Most slips in a workflow give no error. */
const SAMPLE = {
  'realistic processes': 20,
  'realistic workflows': 45,
  'generated processes': 10,
  'generated workflows': 25,
};
/** Names and arcs have most of the sites. */
const LARGEST_SHARE = 0.4;

const KIND_NAMES: Record<Kind, string> = {
  name: 'a wrong name',
  arc: 'a forgotten arc',
  write: 'a forgotten write',
  branch: 'a forgotten branch',
  bound: 'a wrong bound',
};

interface Planted {
  group: string;
  kind: Kind;
  trial?: Trial;
}

/** Each site is as likely as any other, until its kind has its largest share. */
function sampleOf(text: string, size: number): Slip[] {
  const random = new Random([...text].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) | 0, SEED));
  const sample: Slip[] = [];
  for (const slip of random.shuffled(slipsIn(text, random))) {
    if (sample.filter(({ kind }) => kind === slip.kind).length < size * LARGEST_SHARE) sample.push(slip);
  }
  return sample.slice(0, size);
}

function rowsOf(name: string, planted: Planted[], hasTargets = false): Row[] {
  const trials = planted.flatMap(({ trial }) => trial ?? []);
  if (trials.length === 0) return [];
  const percent = (test: (trial: Trial) => boolean) => (100 * trials.filter(test).length) / trials.length;
  const [single, shown] = [percent((it) => it.single), percent((it) => it.shown)];
  const [restored, alone, other] = ['restored', 'left alone', 'something else'].map((wanted) =>
    percent(({ result }) => result === wanted),
  );
  const figures = {
    'one error': single,
    'line shown': shown,
    restored,
    'left alone': alone,
    'something else': other,
    'first fix restores': percent((it) => it.firstRestores),
  };
  const row = {
    work: `${name}: ${trials.length} slips with an error, ${planted.length - trials.length} without`,
    measured: Object.entries(figures)
      .map(([what, figure]) => `${what} ${figure.toFixed(0)}%`)
      .join(', '),
  };
  const met = single >= 90 && shown >= 90 && restored >= 85 && other <= 5;
  return [hasTargets ? { ...row, target: '90%, 90%, 85%, something else 5%', met } : row];
}

export default async function (): Promise<Row[]> {
  const planted: Planted[] = [];
  const groups = GROUPS.filter((group) => group.includes(GROUP));
  for (const group of groups) {
    const size = Number(process.env.WFN_SAMPLE ?? SAMPLE[group]);
    for (const original of await originalsOf(group, SEED, WFN_ORIGINALS)) {
      if (!original.name.includes(WFN_FILE)) continue;
      for (const slip of sampleOf(original.file.input.text, size)) {
        if (slip.kind !== (WFN_KIND ?? slip.kind)) continue;
        const trial = await trialOf(original, slip);
        planted.push({ group, kind: slip.kind, trial });
        const isMiss = trial && !(trial.single && trial.shown && trial.result === 'restored');
        if (WFN_MISSES && isMiss) console.log(`${trial.account}\n`);
      }
    }
  }
  const within = (name: string) => planted.filter(({ group }) => group.includes(name));
  const byKind = (name: string) =>
    KINDS.flatMap((wanted) =>
      rowsOf(
        `${name}, ${KIND_NAMES[wanted]}`,
        within(name).filter(({ kind }) => kind === wanted),
      ),
    );
  const undecided = planted.filter(({ trial }) => trial?.undecided).length;
  return [
    ...groups.flatMap((group) => rowsOf(group, within(group), true)),
    ...rowsOf('all realistic', within('realistic'), true),
    ...groups.flatMap(byKind),
    { work: 'results with too many states to compare', measured: `${undecided}` },
  ];
}
