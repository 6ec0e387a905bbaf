// Admit fewer cases than can get stuck, through one more pool that a case holds from its start to its end.
import type * as ast from '../../../../generated/ast.js';
import { sameBag } from '../../../../net/bag.js';
import { CallGraph } from '../../../../net/calls.js';
import { makeArc, type Arc, type Net } from '../../../../net/net.js';
import { printName } from '../../../../net/notation.js';
import { enumerated } from '../../../../net/words.js';
import { isStep } from '../../../../steps.js';
import { between, placesIn, spanOf } from '../../../../tree.js';
import type { StuckCasesRequest, TextEdit, TextFix } from '../../../source.js';
import { wrapped } from './blocks.js';
import { withArcs } from './earlier-arcs.js';
import type { PoolFile } from './pool-file.js';

/** One case more is the deadlock that was found, so no larger number is safe. */
export function admissionFixes(file: PoolFile, { cases, processes, waits }: StuckCasesRequest): TextFix[] {
  const most = cases - 1;
  const calls = new CallGraph(file.model);
  // A callee runs on the admission of its caller.
  const nets = processes
    .filter((id) => !processes.some((it) => calls.calleesOf(it).has(id)))
    .map((id) => calls.net(id));
  if (most < 1 || nets.length === 0) return [];
  const names = nets.map(({ name }) => printName(name));

  const title = `Admit at most ${most} ${most === 1 ? 'case' : 'cases'} of ${enumerated(names, 'and')} at a time`;

  const pools = placesIn(file.root);
  const existing = pools.find(
    ({ name }) => waits.every(({ wanted }) => wanted.pool !== name) && nets.every((net) => admits(file, net, name)),
  );
  const [item, ...otherItems] = existing?.bag?.items ?? [];
  if (existing && item?.count !== undefined && otherItems.length === 0) {
    const edits = [{ ...spanOf(item, 'count'), text: `${most}` }];
    return [{ title: `${title}: lower the pool ${printName(existing.name)}`, edits }];
  }

  const pool = file.freshName('admissions');
  const changes = nets.map((net) => {
    const process = file.process(net.id);
    return !process
      ? []
      : process.workflow
        ? admitWorkflow(file, process, pool)
        : admitProcess(file, process, net, pool);
  });
  if (changes.some((edits) => edits.length === 0)) return [];
  const [last, line] = [pools.at(-1)?.$container, `pool ${pool}: ${most}`];
  const first = file.root.elements.find(({ $type }) => $type !== 'Import') ?? file.root;
  const declaration = last
    ? file.layout.insertAfter(spanOf(last), [line])
    : file.layout.insertBefore(spanOf(first), [line]);
  return [{ title, edits: [declaration, ...changes.flat()] }];
}

/** Whether a case takes one of this pool as it starts, and keeps it to its end. */
function admits(file: PoolFile, net: Net, pool: string): boolean {
  const process = file.process(net.id);
  if (process?.workflow) {
    const [step, ...others] = process.elements.filter(isStep);
    const loans = step?.$type === 'Using' && others.length === 0 ? step.loans : [];
    return loans.some((loan) => loan.pool.$refText === pool && !loan.bag);
  }
  const hasPool = (arcs: readonly Arc[]): boolean => arcs.some(({ place }) => place === pool);
  return net.transitions.every(
    (it) => hasPool(it.in) === touches(net, it.in, 'start') && hasPool(it.out) === touches(net, it.out, 'end'),
  );
}

function touches({ places }: Net, arcs: readonly Arc[], kind: 'start' | 'end'): boolean {
  return places.some((place) => place.kind === kind && arcs.some((arc) => arc.place === place.name));
}

function admitWorkflow({ layout }: PoolFile, { elements }: ast.Process, pool: string): TextEdit[] {
  const [first, last] = [elements.findIndex(isStep), elements.findLastIndex(isStep)];
  // A block cannot hold declarations or rules.
  if (first < 0 || !elements.slice(first, last).every(isStep)) return [];
  const span = layout.withComments(between(spanOf(elements[first]), spanOf(elements[last])));
  return [{ ...span, text: wrapped(layout, span, `using ${pool}`) }];
}

function admitProcess(file: PoolFile, process: ast.Process, net: Net, pool: string): TextEdit[] {
  const starts = net.places.filter(({ kind }) => kind === 'start');
  const arcs = net.transitions.flatMap((it) => it.in).filter(({ place }) => place === starts.at(0)?.name);
  // A case that starts by several steps would be counted several times.
  if (starts.length !== 1 || !arcs.every(({ bags }) => bags.every((bag) => sameBag(bag, starts[0].bag)))) return [];
  return net.transitions.flatMap((transition) =>
    withArcs(file, process, transition, {
      ...(touches(net, transition.in, 'start') && { in: [...transition.in, makeArc(pool)] }),
      ...(touches(net, transition.out, 'end') && { out: [...transition.out, makeArc(pool)] }),
    }),
  );
}
