// Let a step write a datum that a condition tests.
import { writes } from '../../../language/net/access.js';
import type { Anchor } from '../../../language/net/anchor.js';
import { binary, dataIn, datum as datumOf, literal, type Expr } from '../../../language/net/expression.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Datum, Net, Transition } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import { exact } from '../../../language/net/value.js';
import { shareAWord } from '../../../language/net/words.js';
import { stepsIn } from '../cause.js';
import { dataOf, type Guard } from '../causes/conditions.js';
import { isPool } from '../paths.js';
import { sayName, sayTransition } from '../wording.js';
import { guardsIn } from './conditions.js';
import { repair, type Repair } from './repair.js';

const MOST_WRITERS = 12;
const COST = {
  neverWritten: -0.5,
  writtenElsewhere: 0.5,
  perStepBefore: 0.5,
  sharedWord: -0.15,
  silent: 0.6,
  readsIt: 0.4,
  writesOther: 0.4,
  constant: 0.45,
  count: -1.5,
  inLoop: 0.9,
};

function setWrite(cost: number, step: Transition, datum: string, value?: Expr): Repair {
  const what = value ? `set ${sayName(datum)} to ${printExpr(value)}` : `write ${sayName(datum)}`;
  const write = value ? { datum, value } : { datum };
  return repair(cost, `Let ${sayTransition(step)} ${what}`, { kind: 'set-write', transition: step.name, write });
}

/** The more readily if no step writes it, and the nearer the step is to the test. */
export function* forgottenWriteRepairs(net: Net, anchors: readonly Anchor[]): Generator<Repair> {
  for (const guard of guardsIn(net, anchors)) {
    // A value that comes with the case needs no write.
    for (const datum of net.data.filter(({ name, given }) => !given && dataIn(guard.when).includes(name))) {
      const base = net.transitions.some((step) => writes(step, datum.name)) ? COST.writtenElsewhere : COST.neverWritten;
      for (const [step, distance] of stepsSinceWrite(net, guard, datum.name)) {
        const cost =
          base +
          distance * COST.perStepBefore +
          (shareAWord(step, datum) ? COST.sharedWord : 0) +
          (step.kind === 'silent' ? COST.silent : 0) +
          (step.reads.includes(datum.name) ? COST.readsIt : 0) +
          (step.writes.length > 0 ? COST.writesOther : 0);
        yield* writesBy(step, datum, cost);
      }
    }
  }
}

function* writesBy(step: Transition, { name, type, initial }: Datum, cost: number): Generator<Repair> {
  const testsIt = step.in.some(({ when }) => when && dataIn(when).includes(name));
  // A step that tests a number and is on its loop most likely counts the rounds.
  if (type?.kind === 'int' && initial !== undefined && testsIt)
    yield setWrite(cost + COST.count, step, name, binary('+', datumOf(name), literal(exact(1))));
  if (!testsIt) yield setWrite(cost, step, name);
  if (typeof initial === 'boolean') yield setWrite(cost + COST.constant, step, name, literal(!initial));
}

/** The steps before a test and after the datum's last write, each with the number of steps between it and the test. */
function stepsSinceWrite(net: Net, { side, transition, arc }: Guard, datum: string): Map<Transition, number> {
  const giversOf = (place: string): Transition[] => (isPool(net, place) ? [] : graphOf(net).giversOf(place));
  const unwriting = (steps: Transition[]): Transition[] => steps.filter((step) => !writes(step, datum));
  const first = unwriting(side === 'out' ? [transition] : giversOf(arc.place));
  const distances = new Map(first.map((step) => [step, 0]));
  for (const [step, distance] of distances) {
    for (const before of unwriting(step.in.flatMap(({ place }) => giversOf(place))))
      if (!distances.has(before) && distances.size < MOST_WRITERS)
        distances.set(before, distance + Number(step.kind !== 'silent'));
  }
  return distances;
}

/** Lets a step of the loop write the data that its exit tests. The step just before the test comes first. */
export function* loopWriteRepairs(net: Net, anchors: readonly Anchor[]): Generator<Repair> {
  const [exit] = guardsIn(net, anchors.slice(0, 1));
  if (!exit) return;
  const graph = graphOf(net);
  const before = exit.side === 'out' ? [exit.transition] : graph.giversOf(exit.arc.place);
  const mentioned = stepsIn(net, anchors);
  const steps = [...new Set([...before.filter((step) => mentioned.includes(step)), ...mentioned, ...before])];
  for (const step of steps.filter((candidate) => exit.side === 'out' || candidate !== exit.transition)) {
    for (const datum of dataOf([exit])) {
      const old = step.writes.find((write) => write.datum === datum);
      if (old && !old.value) continue;
      const title = `Let ${sayTransition(step)} write ${old ? 'any value to ' : ''}${sayName(datum)}`;
      const cost =
        COST.inLoop +
        (before.includes(step) || old ? 0 : COST.perStepBefore) +
        (step.kind === 'silent' ? COST.silent : 0);
      yield repair(cost, title, { kind: 'set-write', transition: step.name, write: { datum } });
    }
  }
}
