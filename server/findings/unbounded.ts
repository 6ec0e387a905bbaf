import { covers, sameBag } from '../../language/net/bag.js';
import type { Transition } from '../../language/net/net.js';
import type { Step } from '../../language/net/run.js';
import { sameValue } from '../../language/net/value.js';
import type { Fault } from '../analysis/outcome.js';
import { atArc, MOST_RELATED, type Cause } from './cause.js';
import { mismatchOf, provenMismatch } from './mismatch.js';
import { arcOf, futureOf, pastOf, type Delivery, type Firing, type History } from './runs/history.js';
import { tryReplay } from './runs/shorten.js';
import { noteArrival } from './starvation.js';
import { tokenConflict } from './token-conflict.js';
import { sayBag, sayPlace, sayTransition, sayTransitions } from './wording.js';

type Growth = Extract<Fault, { kind: 'unbounded' }>;

export function unbounded(history: History, { loopStart, place }: Growth): Cause | undefined {
  const round = history.firings.slice(loopStart);
  const inRound = (firing: Firing | undefined): boolean => firing !== undefined && firing.index >= loopStart;
  const grown = history.deliveredTo(place).findLast(({ giver }) => inRound(giver));
  if (!grown) return undefined;
  // What the round took from before it, it puts back. Anything else that it gives leaves the loop.
  const needed = new Set(round.flatMap(({ took }) => took.filter(({ giver }) => !inRound(giver)).map((d) => d.place)));
  const renewed = [...needed].flatMap(
    (name) => history.deliveredTo(name).findLast(({ giver }) => inRound(giver)) ?? [],
  );
  const circling = pastOf(
    history,
    renewed.filter((delivery) => delivery !== grown),
  );
  const loop = new Set([...circling].map(({ giver }) => giver).filter(inRound));
  const fed = [...pastOf(history, [grown])].find((delivery) => loop.has(delivery.giver)) ?? grown;
  const mismatch = (circling.has(fed) || provenMismatch(history.net, fed.place)) && mismatchOf(history, [fed]);
  const conflict = mismatch ? tokenConflict(history.net, mismatch) : undefined;
  if (conflict && conflict.code !== 'count-mismatch') return { ...conflict, witnesses: round };
  const link = arcOf(fed);
  if (!link) return undefined;
  const say = (name: string): string => sayPlace(history.graph.place(name).place);
  const steps = sayTransitions(
    round.filter((firing) => loop.size === 0 || loop.has(firing)).map(({ transition }) => transition),
  );
  const adds = `${sayTransition(link.transition)} adds ${sayBag(fed.bag)} to ${say(fed.place)}`;
  const repeated = new Set<Transition | undefined>(round.map(({ transition }) => transition));
  const isEntered = ({ place: name }: Delivery): boolean =>
    history.deliveredTo(name).some(({ giver }) => !repeated.has(giver?.transition));
  const merges = [...circling].filter(
    (d) => inRound(d.giver) && d !== fed && history.graph.place(d.place).givers.length > 1,
  );
  return {
    code: 'unbounded',
    message: `Work piles up in ${say(fed.place)} without limit: ${steps} can run again and again, and each time ${adds}.`,
    anchor: atArc('out', link),
    related: [
      ...merges.filter(isEntered).flatMap((delivery) => noteArrival(history, delivery, 'leads back to')),
      ...(conflict ? [{ message: conflict.message, anchor: conflict.anchor }] : []),
    ].slice(0, MOST_RELATED),
    witnesses: round,
  };
}

const MOST_TRIES = 3;

/**
 * A search may come upon a leftover before it sees that a loop makes ever more of them. This looks for such a loop
 * among the steps that led to the leftover, and proves it by running it.
 */
export function growthBehind(history: History): Growth | undefined {
  const past = pastOf(
    history,
    history.deliveries.filter(({ left }) => left.length > 0),
  );
  const rounds = history.deliveries.flatMap((again) => {
    const visits = history.deliveredTo(again.place);
    const earlier = visits.length > 1 && past.has(again) ? visits[visits.lastIndexOf(again) - 1] : undefined;
    return earlier && earlier.giver?.transition !== again.giver?.transition ? [{ earlier, again }] : [];
  });
  for (const { earlier, again } of rounds.slice(-MOST_TRIES).reverse()) {
    const growth = growthBetween(history, earlier, again);
    if (growth) return growth;
  }
  return undefined;
}

function growthBetween(history: History, earlier: Delivery, again: Delivery): Growth | undefined {
  const { net, run } = history;
  const [first] = earlier.takers;
  const past = pastOf(history, [again]);
  if (!first || !past.has(earlier)) return undefined;
  const before = new Set([...past].map(({ giver }) => giver));
  const after = new Set([first, ...futureOf(history, first).flatMap(({ takers }) => takers)]);
  const stepsWhere = (isInRound: boolean): Step[] =>
    history.firings.filter((firing) => before.has(firing) && after.has(firing) === isInRound).map(({ step }) => step);
  const [lead, round] = [stepsWhere(false), stepsWhere(true)];
  const once = { initial: run.initial, steps: [...lead, ...round] };
  const from = tryReplay(net, once);
  const to = from && tryReplay(net, { ...once, steps: [...once.steps, ...round] });
  if (!from || !to || !from.marked().every((name) => covers(to.tokens(name), from.tokens(name)))) return undefined;
  const grown = to.marked().filter((name) => !sameBag(to.tokens(name), from.tokens(name)));
  const isWatched = (name: string): boolean => {
    const { place, watchers } = history.graph.place(name);
    return (
      place.capacity !== undefined || watchers.length > 0 || net.transitions.some(({ clears }) => clears.includes(name))
    );
  };
  const keepsValues = net.data.every(({ name, type }) => !type || sameValue(from.value(name), to.value(name)));
  if (grown.length === 0 || grown.some(isWatched) || !keepsValues) return undefined;
  return { kind: 'unbounded', run: once, loopStart: lead.length, place: grown[0] };
}
