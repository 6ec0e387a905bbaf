// What the work in each place of a stopped case is waiting for.
import { covers, minus } from '../../language/net/bag.js';
import type { Obstacle } from '../../language/net/firing/obstacles.js';
import type { Link } from '../../language/net/graph.js';
import type { Transition } from '../../language/net/net.js';
import { best, type Cause } from './cause.js';
import { conditionGap } from './condition-gap.js';
import { guardsOf, type Guard } from './conditions.js';
import { noteEarlierCounts } from './count-mismatch.js';
import { closestTaker, mismatchOf, sayNeed } from './mismatch.js';
import { actorsFirst, lacksOnlyAnActor, noActor } from './no-actor.js';
import { isPool } from './paths.js';
import { borrowerOf, unevenPool } from './pools.js';
import { carries, givingPorts, noteCapacity, takingPorts } from './ports.js';
import type { History } from './runs/history.js';
import { starvationOf, type Choice } from './starvation.js';
import { tokenConflict } from './token-conflict.js';
import { sayBag, sayPlace, sayTransition, sentence } from './wording.js';

/** The work in `place` cannot go on through `transition`. */
export interface Wait {
  readonly place: string;
  readonly transition: Transition;
  readonly obstacle: Obstacle;
  /** The place whose work would have to move first. */
  readonly on?: string;
  readonly choice?: Choice;
}

export class Waiting {
  private readonly known = new Map<Transition, { all: Obstacle[]; lacks: Set<string>; isClosed: boolean }>();

  constructor(private readonly history: History) {}

  /** A cause that lies in the place itself: the wrong tokens, or no condition that holds. */
  causeIn(place: string): Cause | undefined {
    const { history } = this;
    const node = history.graph.place(place);
    const open = node.takers.filter(({ transition }) => !this.obstaclesTo(transition).isClosed);
    const fitting = new Set(node.takers.filter(({ transition }) => !this.obstaclesTo(transition).lacks.has(place)));
    const giving = givingPorts(node);
    const isServed = ({ arc }: Link): boolean => arc.bags.some((bag) => carries(giving, bag));
    const hasTheRest = ({ transition }: Link): boolean => this.lacksElsewhere(transition, place) === 0;
    const nearest = open.some((link) => hasTheRest(link) && (fitting.has(link) || !isServed(link)))
      ? open.filter(hasTheRest)
      : open;
    if (nearest.some((link) => fitting.has(link))) return this.remainderIn(place);
    if (fitting.size > 0 && nearest.every(isServed)) return this.closedWays(place, [...fitting]);
    const isOpen = new Set<Link | undefined>(nearest.length > 0 ? nearest : node.takers);
    const ports = takingPorts(node).filter(({ link }) => isOpen.has(link));
    const waiting = history.waitingIn(place);
    const mismatch = this.remainderIn(place) ?? mismatchOf(history, waiting, ports);
    if (!mismatch || 'code' in mismatch) return mismatch;
    const waiter = mismatch.taker.link?.transition;
    const lacking = minus(mismatch.needed, mismatch.given);
    const mayBeGathered = giving.some(({ bags }) => bags.some((bag) => covers(lacking, bag)));
    if (waiter && mayBeGathered && starvationOf(history, waiter, place).pending !== undefined) return undefined;
    return this.withEarlierCounts(tokenConflict(history.net, mismatch), place);
  }

  /** Follows who waits for whom, and gives the last wait, or those that close a circle. */
  rootOf(first: string, isStuck: (place: string) => boolean): Wait[] {
    const chain: Wait[] = [];
    const seen = new Map<Transition, number>();
    for (let wait = this.waitIn(first); wait;) {
      const again = seen.get(wait.transition);
      if (again !== undefined) return chain.slice(again);
      seen.set(wait.transition, chain.length);
      chain.push(wait);
      wait = wait.on !== undefined && isStuck(wait.on) ? this.waitIn(wait.on) : undefined;
    }
    return chain.slice(-1);
  }

  /** A step that finds no room even in an empty place, since it gives more than is ever taken. */
  causeInFullPlace({ obstacle, transition }: Wait): Cause | undefined {
    const { history } = this;
    if (obstacle.kind !== 'capacity' || history.waitingIn(obstacle.place).length > 0) return undefined;
    const giver = givingPorts(history.graph.place(obstacle.place)).find(({ link }) => link?.transition === transition);
    const mismatch = giver && closestTaker(history.net, giver);
    const witnesses = transition.in.flatMap(({ place }) => history.waitingIn(place).map((delivery) => delivery.giver));
    if (!mismatch) return undefined;
    const cause = tokenConflict(history.net, mismatch);
    const room = `${sayPlace(giver.place)} has no room for ${sayBag(mismatch.given)}`;
    const taken = sayNeed(mismatch, `only ${sayBag(mismatch.needed)}`, 'takes');
    const message = sentence(
      `${room}, so ${sayTransition(transition)} can never deliver it and the case stops; ${taken}.`,
    );

    return { ...cause, message, related: [...cause.related, noteCapacity(giver.place)], witnesses };
  }

  /** A pool that is waited for in vain, since nobody is on the way to give back. */
  causeInPool({ obstacle, on, transition }: Wait): Cause | undefined {
    const { history } = this;
    if (obstacle.kind !== 'tokens' || on !== undefined || !isPool(history.net, obstacle.place)) return undefined;
    const node = history.graph.place(obstacle.place);
    const ports = takingPorts(node).filter(({ link }) => link?.transition === transition);
    const mismatch = mismatchOf(history, history.deliveredTo(obstacle.place).slice(0, 1), ports);
    const isTooSmall = mismatch && !covers(mismatch.given, mismatch.needed);
    return isTooSmall ? tokenConflict(history.net, { ...mismatch, witnesses: [] }) : unevenPool(history, node);
  }

  /** What a way out of a loop waits for, beside its conditions. */
  beside(transition: Transition, loop: ReadonlySet<string>): Wait | undefined {
    const place = transition.in.find(
      (arc) => loop.has(arc.place) && this.history.waitingIn(arc.place).length > 0,
    )?.place;
    const obstacle = this.obstaclesTo(transition).all.find(({ kind }) => kind !== 'condition' && kind !== 'actor');
    return place !== undefined && obstacle ? this.waitFor({ place, transition, obstacle }) : undefined;
  }

  private waitIn(place: string): Wait | undefined {
    const { history } = this;
    const taker = best(history.graph.place(place).takers, ({ transition }) => {
      const { lacks, isClosed } = this.obstaclesTo(transition);
      return (isClosed ? 2 : 0) + (lacks.has(place) ? 1 : 0) + (1 - 1 / (1 + this.lacksElsewhere(transition, place)));
    });
    if (!taker) return undefined;
    const { transition } = taker;
    const { all } = this.obstaclesTo(transition);
    const waits = all.slice(0, OBSTACLES_FOLLOWED).map((obstacle) => this.waitFor({ place, transition, obstacle }));
    // What can never come explains more than what is only late.
    return best(waits, ({ on, obstacle }) => (on === undefined ? 0 : 2) + (obstacle.kind === 'tokens' ? 0 : 1));
  }

  private waitFor(wait: Wait): Wait {
    const { history } = this;
    const { obstacle, transition } = wait;
    if (obstacle.kind === 'blocked' || obstacle.kind === 'capacity') return { ...wait, on: obstacle.place };
    if (obstacle.kind !== 'tokens') return wait;
    if (isPool(history.net, obstacle.place)) {
      return { ...wait, on: borrowerOf(history, history.graph.place(obstacle.place))?.place };
    }
    const { pending, choice } = starvationOf(history, transition, obstacle.place);
    return { ...wait, on: pending, choice };
  }

  /** Part of a delivery, left by a step that cannot come back for the rest. */
  private remainderIn(place: string): Cause | undefined {
    const { history } = this;
    const rest = history.waitingIn(place).find(({ takers }) => takers.length > 0);
    const taker = rest?.takers.at(-1)?.transition;
    if (!rest || !taker || this.obstaclesTo(taker).lacks.size === 0) return undefined;
    const ports = takingPorts(history.graph.place(place)).filter(({ link }) => link?.transition === taker);
    const mismatch = mismatchOf(history, [rest], ports);
    return mismatch && this.withEarlierCounts(tokenConflict(history.net, mismatch), place);
  }

  private withEarlierCounts(cause: Cause, place: string): Cause {
    if (cause.code !== 'count-mismatch') return cause;
    return {
      ...cause,
      related: [...cause.related, ...noteEarlierCounts(this.history, this.history.waitingIn(place), [place])],
    };
  }

  private closedWays(place: string, takers: readonly Link[]): Cause | undefined {
    const { history } = this;
    if (takers.every(({ transition }) => this.obstaclesTo(transition).lacks.size > 0)) return undefined;
    const closed = takers.flatMap(({ transition }) => this.closedGuards(transition));
    const barred = closed.find(({ transition }) => lacksOnlyAnActor(history, transition))?.transition;
    const isBarred = ({ transition }: Guard): number => Number(transition === barred);
    if (barred)
      return noActor(
        history.net,
        actorsFirst(closed).sort((a, b) => isBarred(b) - isBarred(a)),
        history,
      );
    return closed.length > 0 ? conditionGap(history, history.graph.place(place).place, closed) : undefined;
  }

  closedGuards(transition: Transition): Guard[] {
    const { all, isClosed } = this.obstaclesTo(transition);
    if (!isClosed) return [];
    const closed = new Set(all.flatMap((obstacle) => (obstacle.kind === 'condition' ? obstacle.place : [])));
    return guardsOf(transition, 'in').filter(({ arc }) => closed.size === 0 || closed.has(arc.place));
  }

  private lacksElsewhere(transition: Transition, place: string): number {
    const { lacks } = this.obstaclesTo(transition);
    return lacks.size - Number(lacks.has(place));
  }

  private obstaclesTo(transition: Transition): { all: Obstacle[]; lacks: Set<string>; isClosed: boolean } {
    let found = this.known.get(transition);
    if (!found) {
      const all = this.history.state.obstacles(transition.name);
      const lacks = new Set(all.flatMap((obstacle) => (obstacle.kind === 'tokens' ? obstacle.place : [])));
      const isClosed = all.some(({ kind }) => kind === 'condition' || kind === 'actor');
      this.known.set(transition, (found = { all, lacks, isClosed }));
    }
    return found;
  }
}

/** Each takes a search, and a wide join may lack a thousand things. */
const OBSTACLES_FOLLOWED = 4;
