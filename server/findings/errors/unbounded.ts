import { covers, sameBag } from '../../../language/net/bag.js';
import type { Link } from '../../../language/net/graph.js';
import type { Transition } from '../../../language/net/net.js';
import type { Step } from '../../../language/net/run.js';
import { sameValue } from '../../../language/net/value.js';
import type { Fault } from '../../analysis/outcome.js';
import { atArc, atTransition, MOST_RELATED, noteAt, type Cause } from '../cause.js';
import { noteEarlierCounts } from './count-mismatch.js';
import type { Related } from '../finding.js';
import { doubleDeliveriesIn } from './double-delivery.js';
import { isUniform, mismatchOf, provenMismatch } from '../causes/mismatch.js';
import { isPool } from '../paths.js';
import { notePort, takingPorts } from '../causes/ports.js';
import { arcOf, futureOf, pastOf, type Delivery, type Firing, type History } from '../runs/history.js';
import { tryReplay } from '../runs/shorten.js';
import { noteArrival } from '../causes/starvation.js';
import { tokenConflict } from './token-conflict.js';
import { sayBag, sayPlaceIn, sayTransition, sayTransitions } from '../wording.js';

type Growth = Extract<Fault, { kind: 'unbounded' }>;

export function unbounded(history: History, { loopStart, place }: Growth): Cause | undefined {
  const round = history.firings.slice(loopStart);
  const inRound = (firing: Firing | undefined): boolean => firing !== undefined && firing.index >= loopStart;
  const lastInRound = (name: string): Delivery | undefined =>
    history.deliveredTo(name).findLast(({ giver }) => inRound(giver));
  const grown = lastInRound(place);
  if (!grown) return undefined;
  // The round refills the places that it took earlier tokens from. Its other output leaves the loop.
  const needed = new Set(round.flatMap(({ took }) => took.filter(({ giver }) => !inRound(giver)).map((d) => d.place)));
  const renewed = [...needed].flatMap((name) => lastInRound(name) ?? []);
  const others = renewed.filter((delivery) => delivery !== grown);
  const inLoop = pastOf(history, others);
  const loop = new Set([...inLoop].map(({ giver }) => giver).filter(inRound));
  const added = [...pastOf(history, [grown])].find((delivery) => loop.has(delivery.giver)) ?? grown;
  const mismatched = history.deliveries.findLast(
    (delivery) => delivery.left.length > 0 && provenMismatch(history.net, delivery.place),
  );
  const mismatch = mismatched && mismatchOf(history, [mismatched]);
  const inner = history.state.marked().filter((name) => !isPool(history.net, name));
  const conflict = mismatch
    ? tokenConflict(history.net, mismatch)
    : [...doubleDeliveriesIn(history, inner)].find(({ code }) => code !== 'leftover-tokens');
  if (conflict) return { ...conflict, witnesses: [...conflict.witnesses, ...round] };
  const link = arcOf(added);
  if (!link) return undefined;
  const [node, where] = [history.graph.place(added.place), sayPlaceIn(history.net, added.place)];
  const steps = new Set(
    round.filter((firing) => loop.size === 0 || loop.has(firing)).map(({ transition }) => transition),
  );
  const adder = steps.size === 1 && steps.has(link.transition) ? 'it' : sayTransition(link.transition);
  const again = `${sayTransitions([...steps])} can run again and again`;
  return {
    code: 'unbounded',
    message: `Work piles up in ${where} without limit: ${again}, and each time ${adder} adds ${sayBag(added.bag)}.`,
    anchor: atArc('out', link),
    related: [
      ...noteMerges(history, round, added, inLoop),
      ...(isUniform(node) ? [] : takingPorts(node).map((port) => notePort(port))),
      ...noteBypass(history, round, added),
      ...noteEarlierCounts(history, [added, ...renewed], [added.place]),
    ].slice(0, MOST_RELATED),
    witnesses: round,
  };
}

/**
 * Notes on the arcs by which the round enters a merge. One closes the loop, and one from a split may add the
 * surplus.
 */
function noteMerges(
  history: History,
  round: readonly Firing[],
  added: Delivery,
  inLoop: ReadonlySet<Delivery>,
): Related[] {
  const repeated = new Set<Transition>(round.map(({ transition }) => transition));
  const giversOf = ({ place }: Delivery): readonly Link[] => history.graph.place(place).givers;
  const merging = round
    .flatMap(({ gave }) => gave)
    .filter((delivery) => delivery !== added && giversOf(delivery).length > 1);
  const ofSplits = merging.filter(({ giver }) => giver && giver.gave.length > 1);
  const isEntered = ({ place }: Delivery): boolean => {
    const [{ giver }] = history.deliveredTo(place);
    return !giver || !repeated.has(giver.transition);
  };
  return [...new Set([...ofSplits.slice(0, MOST_RELATED / 2), ...merging.filter(isEntered)])].flatMap((delivery) =>
    noteArrival(history, delivery, inLoop.has(delivery) && isEntered(delivery) ? 'leads back to' : 'leads to'),
  );
}

/** Notes the step of the round that competes with the steps which would empty the growing place. */
function noteBypass(history: History, round: readonly Firing[], added: Delivery): Related[] {
  const collectors = history.graph.takersOf(added.place);
  const needed = new Set(collectors.flatMap((collector) => collector.in.map(({ place }) => place)));
  const competitor = round.findLast(
    ({ transition, took }) => !collectors.includes(transition) && took.some(({ place }) => needed.has(place)),
  );
  if (!competitor || competitor === added.giver) return [];
  const { transition } = competitor;
  return [noteAt(atTransition(transition), `${sayTransition(transition)} goes on without collecting it`)];
}

const MOST_TRIES = 3;

/**
 * A search may come upon a leftover before it sees that a loop makes ever more of them. This looks for such a loop
 * among the steps that led to the leftover, and proves it by running it.
 */
export function findGrowingLoop(history: History): Growth | undefined {
  const leftovers = history.deliveries.filter(({ left }) => left.length > 0);
  const past = pastOf(history, leftovers);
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
    const { place, watchers, clearers } = history.graph.place(name);
    return place.capacity !== undefined || watchers.length + clearers.length > 0;
  };
  const keepsValues = net.data.every(({ name, type }) => !type || sameValue(from.value(name), to.value(name)));
  if (grown.length === 0 || grown.some(isWatched) || !keepsValues) return undefined;
  return { kind: 'unbounded', run: once, loopStart: lead.length, place: grown[0] };
}
