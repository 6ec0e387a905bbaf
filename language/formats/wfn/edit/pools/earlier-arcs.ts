// In a process with places: take from a pool in an earlier step.
import type * as ast from '../../../../generated/ast.js';
import { plus } from '../../../../net/bag.js';
import { makeArc, makePlace, makeTransition, type Arc, type Net, type Transition } from '../../../../net/net.js';
import { capitalised } from '../../../../net/words.js';
import { spanOf, transitionsIn } from '../../../../tree.js';
import type { StuckCasesRequest, TextEdit } from '../../../source.js';
import { printTransition } from '../../print.js';
import { addPlaces } from '../places.js';
import { TransitionEditor } from '../transition.js';
import type { PoolFile, Timing } from './pool-file.js';

const isPlain = ({ bags, when }: Arc): boolean => bags.length === 1 && !when;

/** The edits that give a transition other arcs. */
export function withArcs(
  file: PoolFile,
  process: ast.Process,
  old: Transition,
  arcs: Partial<Pick<Transition, 'in' | 'out'>>,
): TextEdit[] {
  const node = transitionsIn(process).find(({ name }) => name === old.name);
  return node ? new TransitionEditor(file.layout, node).edit(old, { ...old, ...arcs }) : [];
}

/** Moves the arc that waits to the step that took what is held, or to a new silent step before that. */
export function earlierArc(
  file: PoolFile,
  process: ast.Process,
  { held, wanted }: StuckCasesRequest['waits'][number],
  timing: Timing,
): TextEdit[] {
  const net = file.model.nets.find(({ id }) => id === wanted.process);
  const [taker, waiter] = [held, wanted].map((it) => net?.transitions.find(({ name }) => name === it.transition));
  const arc = waiter?.in.find(({ place }) => place === wanted.pool);
  if (!net || !taker || !waiter || taker === waiter || !arc || !isPlain(arc)) return [];
  const taking = timing === 'with' ? takeAlso(file, process, taker, arc) : takeBefore(file, process, net, taker, arc);
  if (taking.length === 0) return [];
  return [...taking, ...withArcs(file, process, waiter, { in: waiter.in.filter((other) => other !== arc) })];
}

function takeAlso(file: PoolFile, process: ast.Process, taker: Transition, arc: Arc): TextEdit[] {
  const same = taker.in.find(({ place }) => place === arc.place);
  if (!same) return withArcs(file, process, taker, { in: [...taker.in, arc] });
  const sum = { ...same, bags: [plus(same.bags[0], arc.bags[0])] };
  return isPlain(same) ? withArcs(file, process, taker, { in: taker.in.map((it) => (it === same ? sum : it)) }) : [];
}

function takeBefore(file: PoolFile, process: ast.Process, net: Net, taker: Transition, arc: Arc): TextEdit[] {
  const work = taker.in.find(({ place }) => net.places.some(({ name, kind }) => name === place && kind !== 'pool'));
  const node = transitionsIn(process).find(({ name }) => name === taker.name);
  // The new step would choose the branch that a condition chooses now.
  if (!work || !node || !taker.in.every(isPlain)) return [];
  const pool = capitalised(arc.place);
  const place = makePlace(file.freshName(`has${pool}`));
  const onward = makeArc(place.name, work.bags[0]);
  const step = makeTransition(file.freshName(`Take${pool}`), { kind: 'silent', in: [work, arc], out: [onward] });
  return [
    ...addPlaces(file.layout, process, [place]),
    file.layout.insertBefore(spanOf(node), printTransition(step)),
    ...withArcs(file, process, taker, { in: taker.in.map((it) => (it === work ? onward : it)) }),
  ];
}
