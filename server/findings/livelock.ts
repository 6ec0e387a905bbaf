import type { Transition } from '../../language/net/net.js';
import { atArc, atTransition, best, MOST_RELATED, type Cause } from './cause.js';
import { dataOf, guardsOf, noteGuard, noteOrigins, noteWrite, sayCondition, sayValuesOf } from './conditions.js';
import { noteWait, sayWait } from './deadlock.js';
import type { Related } from './finding.js';
import { provenMismatch } from './mismatch.js';
import { isPool, placesAfter } from './paths.js';
import type { History } from './runs/history.js';
import type { Prospects } from './runs/prospects.js';
import { tokenConflict } from './token-conflict.js';
import type { Waiting } from './waiting.js';
import { sayList, sayName, sayTransition, sayTransitions, sentence } from './wording.js';

export interface Loop {
  readonly steps: readonly Transition[];
  readonly prospects: Prospects;
}

export function livelock(history: History, { steps, prospects }: Loop, waiting: Waiting): Cause {
  const { net, graph } = history;
  const repeated = new Set(steps);
  const own = steps.flatMap((step) => step.in.map(({ place }) => place)).filter((place) => !isPool(net, place));
  const inside = placesAfter(net, own, (transition) => prospects.mayFire.has(transition));
  const witnesses = [...inside].flatMap((place) => history.waitingIn(place).map(({ giver }) => giver));
  const takersOf = (places: Iterable<string>): Transition[] => [
    ...new Set([...places].flatMap((place) => graph.place(place).takers.map(({ transition }) => transition))),
  ];
  const leaves = (transition: Transition): boolean => transition.out.some(({ place }) => !inside.has(place));
  const barred = takersOf(inside).filter((transition) => !prospects.mayFire.has(transition) && leaves(transition));
  const exits = barred.length > 0 ? barred : takersOf(own).filter((transition) => !repeated.has(transition));
  const [mismatch] = exits.flatMap((exit) => exit.in.flatMap(({ place }) => provenMismatch(net, place) ?? []));
  if (mismatch) return { ...tokenConflict(net, mismatch), witnesses };

  const problem = `A case can go round ${sayTransitions(steps)} for ever and never finish`;
  const guards = exits.flatMap((exit) => guardsOf(exit, 'in'));
  const sent = steps.flatMap((step) => guardsOf(step, 'out')).filter(({ arc }) => !own.includes(arc.place));
  const waits = exits.slice(0, MOST_RELATED).flatMap((exit) => waiting.beyond(exit, inside) ?? []);
  const wait = best(waits, ({ obstacle }) => (obstacle.kind === 'blocked' ? 0 : 1));
  const stays = steps.flatMap((step) => guardsOf(step, 'in'));
  const [pinned, ...others] = wait && guardsOf(wait.transition, 'in').length === 0 ? [] : [...guards, ...sent];
  if (pinned) {
    const data = dataOf([pinned]);
    const writers = [...prospects.mayFire].filter((step) => step.in.some(({ place }) => inside.has(place)));
    const writes = writers.flatMap((step) =>
      step.writes.filter(({ datum }) => data.includes(datum)).map(({ datum }) => noteWrite(step, datum)),
    );
    const way =
      pinned.side === 'in'
        ? `the way out, ${sayTransition(pinned.transition)},`
        : `the way out of ${sayTransition(pinned.transition)}`;
    const reason =
      writes.length > 0 || data.length === 0
        ? 'which the loop never brings about'
        : `but nothing in the loop changes ${sayList(data.map(sayName), 'or')}, so it stays at ${sayValuesOf(history, data)}`;
    const related = [...others, ...stays].map(noteGuard).concat(waits.flatMap((each) => noteWait(history, each)));
    return {
      code: 'livelock',
      message: `${problem}: ${way} needs ${sayCondition([pinned])}, ${reason}.`,
      anchor: atArc(pinned.side, pinned, 'when'),
      related: [...related, ...(writes.length > 0 ? writes : noteOrigins(history, data)), ...noteLoop(steps)].slice(
        0,
        MOST_RELATED,
      ),
      witnesses,
    };
  }
  const reason = wait
    ? sayWait(history, wait, `the way out, ${sayTransition(wait.transition)},`)
    : 'no way out of the loop is open';
  return {
    code: 'livelock',
    message: `${problem}: ${reason}.`,
    anchor: atTransition(wait?.transition ?? steps[0]),
    related: [...waits.flatMap((each) => noteWait(history, each)), ...stays.map(noteGuard), ...noteLoop(steps)].slice(
      0,
      MOST_RELATED,
    ),
    witnesses: [...witnesses, ...waits.map(({ choice }) => choice?.firing)],
  };
}

function noteLoop(steps: readonly Transition[]): Related[] {
  return steps.slice(0, MOST_RELATED).map((step) => ({
    message: sentence(`${sayTransition(step)} is part of the loop`),
    anchor: atTransition(step),
  }));
}
