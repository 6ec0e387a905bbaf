import type { Net } from '../../language/net/net.js';
import { Budget } from '../../server/analysis/budget.js';
import { reduceLogic } from '../../server/analysis/matrix/reduce.js';
import { blockNet, LogicBuilder } from '../server/analysis/matrix/logic-nets.js';
import { duration, median, timed, type Row } from './support.js';

const TARGET = 200;

/** Joins copies of a part in sequence until the net has `size` transitions. A part gives its last transition. */
function repeated(size: number, part: (net: LogicBuilder, from: number) => number): Net {
  const net = new LogicBuilder();
  let last = net.task();
  while (last < size) last = part(net, last);
  return net.finish([0], [last]);
}

const tasks = (net: LogicBuilder, count: number) => Array.from({ length: count }, () => net.task());

function some(net: LogicBuilder, from: number, lets: number, of: number): number {
  const [branches, last] = [tasks(net, of), net.task()];
  net.place([from], branches, 1, lets);
  net.place(branches, [last], lets);
  return last;
}

function bank(net: LogicBuilder, t1: number): number {
  const [t2, t3, t4, t5, t6, t7, t8, t9, t10] = tasks(net, 9);
  const arcs = [t1, t2, t1, t3, t2, t4, t2, t5, t3, t6, t3, t7, t4, t8, t5, t9, t6, t8, t7, t9, t8, t10, t9, t10];
  for (let index = 0; index < arcs.length; index += 2) net.place([arcs[index]], [arcs[index + 1]]);
  return t10;
}

function parallelChoices(size: number): Net {
  const net = new LogicBuilder();
  const [first, last] = tasks(net, 2);
  for (let count = 2; count < size; count += 2) {
    const alternatives = tasks(net, 2);
    net.place([first], alternatives);
    net.place(alternatives, [last]);
  }
  return net.finish([first], [last]);
}

function nested(size: number): Net {
  const net = new LogicBuilder();
  let entry = net.task();
  let exit = entry;
  for (let depth = 0; exit < size; depth++) {
    const [beside, split, join] = tasks(net, 3);
    net.place([split], [entry, beside], 1, 1 + (depth % 2));
    net.place([exit, beside], [join], 1 + (depth % 2));
    [entry, exit] = [split, join];
  }
  return net.finish([entry], [exit]);
}

const SHAPES: Record<string, (size: number) => Net> = {
  'the bank example, repeated': (size) => repeated(size, bank),
  'two of three, repeated': (size) => repeated(size, (net, from) => some(net, from, 2, 3)),
  'one sequence': (size) => repeated(size, (net, from) => some(net, from, 1, 1)),
  'choices in parallel': parallelChoices,
  'blocks nested in each other': nested,
  'random blocks': (size) => blockNet(1, size * 0.95),
};

export default async function (): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [shape, make] of Object.entries(SHAPES)) {
    const runs = [];
    for (let run = 0; run < 5; run++) {
      const net = make(10_000);
      const { result, milliseconds } = await timed(() => reduceLogic(net, new Budget()));
      runs.push({
        sizes: `${net.transitions.length} transitions to ${result.remainder.transitions.length}`,
        milliseconds,
      });
    }
    const milliseconds = median(runs.map((run) => run.milliseconds));
    rows.push({
      work: `logic net, ${shape}: ${runs[0].sizes}`,
      measured: duration(milliseconds),
      target: duration(TARGET),
      met: milliseconds <= TARGET,
    });
  }
  return rows;
}
