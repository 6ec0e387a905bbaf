// Reachability graphs of the Model Checking Contest's nets, the search without any reduction, and siphons.
import { DEFAULT_INPUT_LIMITS } from '../../language/net/limits.js';
import { Budget, DEFAULT_SEARCH_LIMITS } from '../../server/analysis/budget.js';
import { minimalSiphons } from '../../server/analysis/siphons/siphons.js';
import { explore } from '../../server/analysis/states/explore.js';
import { reachabilityGraph } from '../../server/analysis/states/graph.js';
import { openFile } from '../../server/check/disk.js';
import { expectedIn, hasCorpus } from '../support/shared.js';
import { duration, timed, type Row } from './support.js';

const netAt = async (path: string) => (await openFile(path, { limits: DEFAULT_INPUT_LIMITS })).source.model.nets[0];
const peakMegabytes = () => Math.round(process.resourceUsage().maxRSS / 1024);
const nameOf = (file: string) => file.replace(/^.*\/|\.pnml$/g, '');

/** The default memory limit, and time to spare on a slow machine. */
const budget = () => new Budget({ ...DEFAULT_SEARCH_LIMITS, seconds: 600 });

async function measure<T>(rows: Record<string, string>[], work: (net) => T, isRight: (result: T, row) => boolean) {
  const all = [];
  for (const row of rows) {
    const net = await netAt(row.path);
    const { result, milliseconds } = await timed(() => work(net));
    all.push({ name: nameOf(row.file), milliseconds, right: isRight(result, row) });
  }
  const slowest = all.reduce((a, b) => (b.milliseconds > a.milliseconds ? b : a));
  const total = all.reduce((sum, { milliseconds }) => sum + milliseconds, 0);
  const right = all.filter((each) => each.right).length;
  const summary = `${right} of ${all.length} in ${duration(total)}; slowest ${slowest.name}, ${duration(slowest.milliseconds)}`;
  return { total, allRight: right === all.length, summary };
}

export default async function bench(): Promise<Row[]> {
  if (!hasCorpus) return [];
  const contest = expectedIn('pnml/mcc');
  const count = (rows) =>
    measure(
      rows,
      (net) => reachabilityGraph(net, budget()),
      (graph, { states, edges }) => graph.complete && graph.states === Number(states) && graph.edges === Number(edges),
    );
  const named = (name: string) => contest.filter(({ file }) => nameOf(file) === name);
  const decide = (folder: string) =>
    measure(
      expectedIn(folder),
      (net) => explore(net, budget()),
      ({ kind }, { verdict }) => kind !== 'unknown' && (kind === 'sound') === (verdict === 'sound'),
    );

  const kanban = await count(named('Kanban-PT-00005'));
  const kanbanMemory = peakMegabytes();
  const house = await count(named('HouseConstruction-PT-00005'));
  const all = await count(contest);
  const allMemory = peakMegabytes();
  const [ibm, large] = [await decide('pnml/ibm'), await decide('pnml/large')];
  const siphons = await measure(
    expectedIn('pnml/large'),
    (net) => minimalSiphons(net, budget()),
    ({ complete }) => complete,
  );
  return [
    {
      work: 'every state of Kanban-PT-00005',
      measured: `${duration(kanban.total)}, ${kanbanMemory} MB`,
      target: '8 s, 1 GB',
      met: kanban.allRight && kanban.total <= 8000 && kanbanMemory <= 1024,
      peer: 'LoLA: 17 s',
    },
    { work: 'every state of HouseConstruction-PT-00005', measured: duration(house.total), peer: 'LoLA: 1.6 s' },
    {
      work: "pnml/mcc, the contest's state and edge counts",
      measured: `${all.summary}; at most ${allMemory} MB`,
      target: 'all',
      met: all.allRight,
    },
    { work: 'pnml/ibm by the search alone, without reduction', measured: ibm.summary },
    { work: 'pnml/large by the search alone, without reduction', measured: large.summary },
    { work: 'all minimal siphons of pnml/large', measured: siphons.summary },
  ];
}
