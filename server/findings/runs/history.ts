import { bagOf, countIn, minus, sameBag, type Bag } from '../../../language/net/bag.js';
import { Case, replay } from '../../../language/net/firing/case.js';
import { graphOf, type Graph, type Link } from '../../../language/net/graph.js';
import { appended, NONE } from '../../../language/net/collections.js';
import { initialBag, type Net, type Transition } from '../../../language/net/net.js';
import type { Run, Step } from '../../../language/net/run.js';
import { isPool } from '../paths.js';

/** What one firing put in one place, or what the place held at first. */
export interface Delivery {
  readonly place: string;
  readonly bag: Bag;
  readonly giver?: Firing;
  takers: Firing[];
  /** What is still there at the end of the run. */
  left: Bag;
}

export interface Firing {
  readonly index: number;
  readonly step: Step;
  readonly transition: Transition;
  took: Delivery[];
  gave: Delivery[];
}

/** A run with the origin and the takers of each token. Of equal tokens in a place, the oldest is taken first. */
export class History {
  readonly graph: Graph;
  /** Where the run ends. */
  readonly state: Case;
  readonly firings: Firing[] = [];
  /** In the order in which they were made. */
  readonly deliveries: Delivery[] = [];
  private readonly places = new Map<string, { all: Delivery[]; open: Delivery[] }>();
  private readonly latest = new Map<Transition, Firing>();

  constructor(
    readonly net: Net,
    readonly run: Run,
  ) {
    this.graph = graphOf(net);
    this.state = new Case(net, run.initial);
    net.places.forEach((place) => this.deliver(place.name, initialBag(place)));
    run.steps.forEach((step) => this.record(step));
  }

  deliveredTo(place: string): readonly Delivery[] {
    return this.places.get(place)?.all ?? NONE;
  }

  /** The deliveries of which something is still in the place. */
  waitingIn(place: string): readonly Delivery[] {
    return this.places.get(place)?.open ?? NONE;
  }

  lastFiringOf(transition: Transition): Firing | undefined {
    return this.latest.get(transition);
  }

  /** Where the run is after so many steps. It replays them. */
  stateAfter(steps: number): Case {
    return replay(this.net, { ...this.run, steps: this.run.steps.slice(0, steps) });
  }

  private record(step: Step): void {
    const transition = this.graph.transition(step.transition);
    const firing: Firing = { index: this.firings.length, step, transition, took: NONE, gave: NONE };
    this.state.fire(step);
    transition.in.forEach(({ place, bags }, index) => this.take(firing, place, bags[step.takes?.[index] ?? 0]));
    for (const place of transition.clears) this.take(firing, place, this.leftIn(place));
    transition.out.forEach(({ place, bags, when }, index) => {
      const bag = when ? minus(this.state.tokens(place), this.leftIn(place)) : bags[step.gives?.[index] ?? 0];
      this.deliver(place, bag, firing);
    });
    this.firings.push(firing);
    this.latest.set(transition, firing);
  }

  private leftIn(place: string): Bag {
    return bagOf(this.waitingIn(place).flatMap(({ left }) => left));
  }

  private deliver(place: string, bag: Bag, giver?: Firing): void {
    if (bag.length === 0) return;
    const delivery: Delivery = { place, bag, giver, takers: NONE, left: bag };
    const known = this.places.get(place);
    if (!known) this.places.set(place, { all: [delivery], open: [delivery] });
    known?.all.push(delivery);
    known?.open.push(delivery);
    if (giver) giver.gave = appended(giver.gave, delivery);
    this.deliveries.push(delivery);
  }

  private take(firing: Firing, place: string, bag: Bag): void {
    const open = this.places.get(place)?.open ?? [];
    for (let index = 0, needed = bag; needed.length > 0 && index < open.length;) {
      const delivery = open[index];
      const { left } = delivery;
      const isAll = sameBag(left, needed);
      if (isAll || needed.some(({ token }) => countIn(left, token) > 0)) {
        delivery.left = isAll ? NONE : minus(left, needed);
        needed = isAll ? NONE : minus(needed, left);
        delivery.takers = appended(delivery.takers, firing);
        firing.took = appended(firing.took, delivery);
      }
      if (delivery.left.length > 0) index++;
      else if (index === 0) open.shift();
      else open.splice(index, 1);
    }
  }
}

/** The `out` arc that made a delivery. */
export function arcOf({ giver, place }: Delivery): Link | undefined {
  const arc = giver?.transition.out.find((candidate) => candidate.place === place);
  return giver && arc && { transition: giver.transition, arc };
}

/** Some deliveries and all that they stem from, the nearest first. What passed through a pool is not followed. */
export function pastOf(history: History, deliveries: Iterable<Delivery>): Set<Delivery> {
  const past = new Set(deliveries);
  const seen = new Uint8Array(history.firings.length);
  const add = (taken: Delivery): unknown => isPool(history.net, taken.place) || past.add(taken);
  past.forEach(({ giver }) => {
    if (!giver || seen[giver.index]) return;
    seen[giver.index] = 1;
    giver.took.forEach(add);
  });
  return past;
}

/** What a firing gave and all that stems from it, in the order in which it was delivered. */
export function futureOf(history: History, firing: Firing): Delivery[] {
  const later = new Set([firing]);
  return history.deliveries.filter((delivery) => {
    if (!delivery.giver || !later.has(delivery.giver) || isPool(history.net, delivery.place)) return false;
    for (const taker of delivery.takers) later.add(taker);
    return true;
  });
}
