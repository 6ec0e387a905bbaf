// A task for the values that no way of a choice handles.
import type { Anchor } from '../../../language/net/anchor.js';
import { countIn, minus, PLAIN, sameBag, type Bag } from '../../../language/net/bag.js';
import { partsOf } from '../../../language/net/expression.js';
import { freshName, graphOf, type PlaceNode } from '../../../language/net/graph.js';
import { makeArc, makePlace, makeTransition, type Arc, type Net } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import { notAWorkflowNet } from '../errors/not-a-workflow-net.js';
import { isPool } from '../paths.js';
import { sayName, sayPlace, sayPlaceIn, sayTransition } from '../wording.js';
import { numbersIn } from './coverage.js';
import { remainingValues } from './remaining-values.js';
import { bagsFor, repair, type Repair } from './repair.js';
import { surroundingsOf } from './surroundings.js';

const COST = { branch: 1.1, newToken: 0.4, newEnd: 0.2, oneNumber: 2 };

/** At each choice near the finding. */
export function* branchRepairs(net: Net, anchors: readonly Anchor[]): Generator<Repair> {
  const graph = graphOf(net);
  const { places } = surroundingsOf(net, anchors);
  const targets = places.filter((name) => ['place', 'end'].includes(graph.place(name).place.kind));
  // Only a part that is cut off tells where the forgotten way went.
  const isTold = notAWorkflowNet(net).length > 0;
  for (const name of places.filter((place) => !isPool(net, place))) {
    for (const branch of branchesAt(net, graph.place(name), targets))
      yield isTold && branch.edits.length === 1 ? branch : { ...branch, isUncertain: true };
  }
}

function* branchesAt(net: Net, { place, takers }: PlaceNode, targets: readonly string[]): Generator<Repair> {
  const ways = takers.map(({ arc }) => arc);
  const when = remainingValues(net, ways);
  const last = takers.at(-1);
  if (!when || !last) return;
  const { by, in: taken, name: after } = last.transition;
  const [bag] = last.arc.bags;
  // What all the other ways wait for, this one must take too.
  const others = taken.filter(
    (arc) =>
      arc !== last.arc &&
      !isPool(net, arc.place) &&
      takers.every(({ transition }) => transition.in.some((other) => other.place === arc.place)),
  );
  const task = makeTransition(freshName(net, 'Otherwise'), {
    ...(by !== undefined && { by }),
    in: [{ ...last.arc, when }, ...others.map(({ place, bags }) => ({ place, bags }))],
  });
  // A gap of one number is a slip at a bound.
  const isOneNumber = partsOf(when).some(
    (part) => part.kind === 'binary' && part.operator === '==' && numbersIn([part]).length > 0,
  );
  const base = COST.branch + (isOneNumber ? COST.oneNumber : 0);
  const title = `Add a task ${sayName(task.name)} that takes from ${sayPlace(place)} when ${printExpr(when)}`;
  for (const to of targets.filter((name) => name !== place.name)) {
    const bags = bagsFor(net, to, 'out');
    const added = { ...task, out: [{ place: to, bags }, ...returnsOf(net, minus(bag, bags[0]))] };
    const cost = base + (sameBag(bag, bags[0]) ? 0 : COST.newToken);
    // It goes before the work that nothing leads to.
    const { givers, takers: next } = graphOf(net).place(to);
    const ahead =
      givers.length === 0 && next.length > 0 && net.transitions[net.transitions.indexOf(next[0].transition) - 1];
    const edit = { kind: 'add-transition', added, after: ahead ? ahead.name : after } as const;
    const branch = repair(cost, `${title}, and leads to ${sayPlaceIn(net, to)}`, edit);
    const twin = takers.find(({ transition }) => transition.out.some((arc) => arc.place === to));
    yield twin
      ? { ...branch, givesUp: `those cases then go on as if they had passed ${sayTransition(twin.transition)}` }
      : branch;
  }
  const end = makePlace(freshName(net, 'stopped'), 'end', { bag });
  yield repair(
    base + COST.newEnd,
    `${title}, and ends the case`,
    { kind: 'add-place', added: end },
    { kind: 'add-transition', added: { ...task, out: [makeArc(end.name, end.bag)] }, after },
  );
}

/** What a task takes and does not hand on goes back to its pool. */
function returnsOf(net: Net, kept: Bag): Arc[] {
  return kept.flatMap((item) => {
    const pool = net.places.find(({ kind, bag }) => kind === 'pool' && countIn(bag, item.token) > 0);
    return pool && item.token !== PLAIN ? makeArc(pool.name, [item]) : [];
  });
}
