import { ONE_TOKEN } from '../../../../../language/net/bag.js';
import { makePlace, type Net, type Place } from '../../../../../language/net/net.js';
import { Budget } from '../../../budget.js';
import { explore, isEnumerable } from '../../../states/explore.js';
import { assemble, Names, withProbes } from '../../graph/net-of.js';
import type { Edge, TransitionNode } from '../../graph/nodes.js';
import { NOTHING, type Origin, type Region } from '../../graph/origin.js';
import { makeLink, makePiece, NONE, type Link, type Piece } from '../../graph/piece.js';
import type { Outline } from './outline.js';

/** The work that exploring one region may take. It is counted, not timed, so that the result is always the same. */
const MOST_TICKS = 5000;

class TooLarge extends Error {}

class CountedBudget extends Budget {
  private count = 0;

  constructor(private readonly whole: Budget) {
    super({ ...whole.limits, seconds: Infinity });
  }

  override tick(): void {
    if (++this.count > MOST_TICKS) throw new TooLarge();
    this.whole.tick();
  }
}

/**
 * The region, if it is sound on its own: all its steps can fire the first time through, and no time through has a
 * fault, whatever values the one before has left.
 */
export function soundRegion(outline: Outline, budget: Budget): Region | undefined {
  const { entering, inside, leaving, leavesAlike } = outline;
  const places = [...outline.places];
  const names = new Names(places.map(({ place }) => place.name));
  const extra = (kind: Place['kind']): Link => makeLink(makePlace(names.like(kind), kind), [ONE_TOKEN]);
  const [start, gate, leaves, left, end] = (['start', 'place', 'place', 'place', 'end'] as const).map(extra);
  const step = (from: Link, to: Link): Piece => makePiece('', NOTHING, { in: [from], out: [to] });
  const shareOf = (transition: TransitionNode, origin: Origin, border: Partial<Piece> = {}): Piece => {
    const share = outline.share(transition, true);
    return makePiece(transition.name, origin, { ...share, in: linksOf(share.in), out: linksOf(share.out), ...border });
  };

  const enter = shareOf(entering[0], NOTHING, { in: [gate] });
  const leave = leavesAlike ? shareOf(leaving[0], NOTHING, { out: [left] }) : step(leaves, left);
  const once = [
    step(start, gate),
    enter,
    ...inside.map((transition) => shareOf(transition, transition.origin)),
    ...(leavesAlike ? [] : leaving.map((transition) => shareOf(transition, transition.origin, { out: [leaves] }))),
    leave,
  ];
  const assumptions = places.flatMap(({ place, once: bags }) => bags.map((bag) => ({ place, bag })));
  const isSound = (pieces: readonly Piece[]): boolean =>
    provesSound(withProbes(assemble([...pieces, step(left, end)], NONE, NONE).net, assumptions), budget);
  const repeated = [...once, step(left, gate)];
  if (!isSound(once) || !isSound(repeated)) return undefined;
  const { net, pieces } = assemble(repeated, NONE, NONE);
  return { net, pieces, enter, leave };
}

function linksOf(edges: readonly Edge[]): Link[] {
  return edges.map(({ place, bags, when, picks }) => ({ place: place.place, bags, when, picks, once: NONE }));
}

function provesSound(net: Net, budget: Budget): boolean {
  try {
    return isEnumerable(net) && explore(net, new CountedBudget(budget)).kind === 'sound';
  } catch (error) {
    if (error instanceof TooLarge) return false;
    throw error;
  }
}
