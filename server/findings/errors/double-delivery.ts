// One case arrives in a place twice: by a merge of parallel branches, a loop out of one of them, or a count.
import { covers } from '../../../language/net/bag.js';
import type { Transition } from '../../../language/net/net.js';
import { atArc, atTransition, MOST_RELATED, noteAt, type Cause } from '../cause.js';
import { guardsOf, noteGuard } from '../causes/conditions.js';
import { countMismatch, noteEarlierCounts } from './count-mismatch.js';
import type { Related } from '../finding.js';
import { mismatchOf } from '../causes/mismatch.js';
import { placesAfter } from '../paths.js';
import { takingPorts } from '../causes/ports.js';
import { arcOf, pastOf, type Delivery, type Firing, type History } from '../runs/history.js';
import {
  concurrentDeliveries,
  filledTwice,
  meetingOf,
  sinceSplit,
  type Meeting,
  type Pair,
} from '../causes/meetings.js';
import { MayFireAnalysis } from '../runs/may-fire.js';
import { noteArrival } from '../causes/starvation.js';
import { tokenConflict } from './token-conflict.js';
import { sayPlace, sayPlaceIn, sayTransition, sentence } from '../wording.js';

/** What is wrong where some of these places have got work twice. */
export function* doubleDeliveriesIn(history: History, places: readonly string[]): Generator<Cause, undefined> {
  for (const place of filledTwice(history, places)) {
    const pair = concurrentDeliveries(history, place);
    const cause = pair && mergedUnjoined(history, pair);
    if (cause) yield cause;
  }
}

/** Work that was divided meets again in one place, and goes on from there twice. */
function mergedUnjoined(history: History, pair: Pair): Cause | undefined {
  const meeting = meetingOf(history, pair);
  const { between } = sinceSplit(history, meeting ? [meeting.first, meeting.second] : pair);
  const ways = history.deliveries.filter((delivery) => between.has(delivery));
  if (!meeting || meeting.split.gave.filter((delivery) => between.has(delivery)).length < 2)
    return takenInParts(history, ways[0], pair);
  const { first, second, split } = meeting;
  const [earlier, primary] = [arcOf(first), arcOf(second)];
  if (!earlier || !primary) return undefined;
  if (earlier.transition === primary.transition) return splitAgain(history, meeting, ways);
  const { place, takers } = history.graph.place(second.place);
  const where = place.origin && takers.length === 1 ? '' : ` in ${sayPlace(place)}`;
  const givers = [earlier, primary].map(({ transition }) => sayTransition(transition));
  const example = givers[0] === givers[1] ? '' : `: once from ${givers[0]} and once from ${givers[1]}`;
  return {
    code: 'leftover-tokens',
    message: `The parallel branches that ${sayTransition(split.transition)} starts are merged${where} without being joined, so ${sayTwice(history, meeting)}${example}.${sayStarved(history, second.place)}`,
    anchor: atArc('out', primary),
    related: [
      ...noteSplit(history, split, pastOf(history, [first, second])),
      ...noteArrival(history, first, 'also leads to'),
      ...noteCrossing(history, split, [first, second]),
    ].slice(0, MOST_RELATED),
    witnesses: pair.flatMap(({ giver, takers }) => [giver, ...takers]),
  };
}

/** A step is said to get the case twice only if it has run twice, or can do so at once. */
function sayTwice({ graph, state }: History, { first, second }: Meeting): string {
  const { place, takers } = graph.place(second.place);
  if (place.kind === 'end') return 'the case ends twice';
  const later = state.clone();
  const goesOn = (): boolean =>
    takers.some(({ transition }) => later.steps(transition.name, 1).some((step) => later.tryToFire(step) === 'fired'));
  const runs = new Set([...first.takers, ...second.takers].filter((firing) => takesFrom(firing, place.name))).size;
  if (!((runs > 0 || goesOn()) && (runs > 1 || goesOn()))) return 'the same case arrives there twice';
  return `${takers.length === 1 ? sayTransition(takers[0].transition) : 'what follows'} gets the same case twice`;
}

function takesFrom({ transition }: Firing, place: string): boolean {
  return transition.in.some((arc) => arc.place === place);
}

/** Where the step after the merge is a join, one of the branches was most likely meant for its other place. */
function sayStarved(history: History, place: string): string {
  const { net, graph, state, run } = history;
  const [taker, ...others] = graph.place(place).takers;
  if (!taker || others.length > 0 || history.lastFiringOf(taker.transition)) return '';
  const future = new MayFireAnalysis(net, state, run);
  const empty = taker.transition.in.find(({ place, bags }) => !bags.some((bag) => future.mayHold(place, bag)));
  return empty && empty.place !== place
    ? ` ${sentence(sayTransition(taker.transition))} then waits for ever for ${sayPlaceIn(net, empty.place)}.`
    : '';
}

/** One branch loops back to before the split, while the work of another is still under way. */
function splitAgain(history: History, { first, second, split, ends }: Meeting, ways: Delivery[]): Cause | undefined {
  const before = new Set([...pastOf(history, split.took)].map(({ place }) => place));
  const again = ways.find(({ giver }) => giver !== split && giver?.transition === split.transition);
  const round = again?.giver && pastOf(history, again.giver.took);
  const back = ways.find((delivery) => round?.has(delivery) && before.has(delivery.place));
  const link = back && arcOf(back);
  if (!back || !link) return undefined;
  const say = (place: string): string => sayPlaceIn(history.net, place);
  const splitter = sayTransition(split.transition);
  const problem = `${sayTransition(link.transition)} leads back to ${say(back.place)} from only one of the parallel branches that ${splitter} starts`;
  const left = ways.find((delivery) => delivery.giver === split && !round?.has(delivery));
  return {
    code: 'leftover-tokens',
    message: sentence(
      `${problem}, so ${splitter} starts the other again too, and the same case arrives in ${say(second.place)} twice.`,
    ),
    anchor: atArc('out', link),
    related: [
      ...noteSplit(history, split, new Set(left ? [left] : [])),
      ...ways.filter((delivery) => round?.has(delivery) && delivery !== back).flatMap((way) => noteExit(history, way)),
    ].slice(0, MOST_RELATED),
    witnesses: [first, second, ...ends].flatMap(({ giver, takers }) => [giver, ...takers]),
  };
}

/** Notes a step that was chosen over others. */
function noteExit(history: History, { place, takers: [taker] }: Delivery): Related[] {
  if (!taker || history.graph.place(place).takers.length < 2) return [];
  const message = `${sayTransition(taker.transition)} goes on from ${sayPlaceIn(history.net, place)} without waiting for the other branch`;
  return [noteAt(atTransition(taker.transition), message)];
}

/** No step divided the work: one delivery was large enough for several firings. */
function takenInParts(history: History, source: Delivery, [, later]: Pair): Cause | undefined {
  const ports = takingPorts(history.graph.place(source.place));
  const takers = ports.filter(({ link }) => source.takers.some(({ transition }) => transition === link?.transition));
  const mismatch = mismatchOf(history, [source], takers);
  if (!mismatch) return undefined;
  const gathered = mismatchOf(history, history.deliveredTo(later.place));
  const isGathered = gathered && !covers(later.bag, gathered.needed);
  const cause = isGathered ? tokenConflict(history.net, gathered) : countMismatch(mismatch, source.takers);
  const from = isGathered ? later : source;
  const witnesses = history.deliveredTo(later.place).flatMap(({ giver, takers }) => [giver, ...takers]);
  return { ...cause, related: [...cause.related, ...noteEarlierCounts(history, [from], [from.place])], witnesses };
}

export function noteSplit(history: History, split: Firing, involved: ReadonlySet<Delivery>): Related[] {
  const { transition } = split;
  const branches = split.gave.filter((delivery) => involved.has(delivery));
  const taken = guardsOf(transition, 'out').filter(({ arc }) => branches.some(({ place }) => place === arc.place));
  return [
    { message: sentence(`${sayTransition(transition)} starts branches in parallel`), anchor: atTransition(transition) },
    ...taken.map(noteGuard),
    ...branches
      .filter(({ place }) => !taken.some(({ arc }) => arc.place === place))
      .slice(0, 3)
      .flatMap((delivery) => noteArrival(history, delivery, 'starts a branch in')),
  ];
}

/** Notes where one branch entered a place that the other could have reached too, before the two met. */
function noteCrossing(history: History, split: Firing, pair: Pair): Related[] {
  const ways = pair.map((delivery) => pastOf(history, [delivery]));
  const passes = (step: Transition): boolean =>
    step !== split.transition && !step.in.some(({ place }) => place === pair[0].place);
  return ways.flatMap((way, index) => {
    const starts = split.gave.filter((delivery) => ways[1 - index].has(delivery) && !way.has(delivery));
    const from = starts.map(({ place }) => place);
    const other = placesAfter(history.net, from, passes);
    const crossing = [...way].findLast(({ giver, place }) => giver && giver.index > split.index && other.has(place));
    if (!crossing || crossing === pair[index]) return [];
    return noteArrival(history, crossing, 'crosses into the other branch at');
  });
}
