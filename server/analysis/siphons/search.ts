import type { Budget } from '../budget.js';
import { Core, type Arcs } from './core.js';

/** Transitions that feed the set, and so must take from it: a stack that choices can share. */
interface Agenda {
  readonly transition: number;
  readonly rest: Agenda | undefined;
}

/** Which of a transition's places joins the set. Those tried before it are left out from then on. */
interface Choice {
  readonly options: readonly number[];
  readonly agenda: Agenda | undefined;
  readonly mark: number;
  next: number;
}

/**
 * Grows siphons backwards from a place, choosing an input for each transition that feeds them. The places still allowed
 * are always a siphon themselves, so no branch is a dead end; and from a siphon that holds a smaller one the search
 * jumps back to the choice that completed that one.
 */
export class SiphonSearch {
  private readonly allowed: Core;
  private readonly scratch: Core;
  /** The set so far: one place for each choice. */
  private readonly members: number[] = [];
  private readonly choices: Choice[] = [];
  /** For a place, whether it is a member. For a transition, how many members it takes from. */
  private readonly counts: Int32Array;

  constructor(
    private readonly arcs: Arcs,
    places: readonly number[],
    private readonly budget: Budget,
  ) {
    this.allowed = new Core(arcs);
    this.allowed.fill(places);
    this.scratch = new Core(arcs);
    this.counts = new Int32Array(arcs.successors.length);
  }

  /** The minimal siphons that hold a seed, each once. */
  *through(seeds: readonly number[]): Generator<number[]> {
    this.choices.push({ options: seeds, agenda: undefined, mark: this.allowed.mark, next: 0 });
    for (let choice = this.choices.at(-1); choice; choice = this.choices.at(-1)) {
      this.budget.tick();
      const place = this.nextOption(choice);
      if (place === undefined) {
        this.backTo(this.choices.length - 1);
        continue;
      }
      this.count(place, 1);
      this.members.push(place);
      let { agenda } = choice;
      for (const transition of this.arcs.predecessors[place]) agenda = { transition, rest: agenda };
      while (agenda && this.counts[agenda.transition] > 0) agenda = agenda.rest;
      if (agenda) {
        const options = this.arcs.predecessors[agenda.transition];
        this.choices.push({ options, agenda: agenda.rest, mark: this.allowed.mark, next: 0 });
        continue;
      }
      this.budget.look();
      const { minimal, needed } = this.examine();
      if (minimal) yield [...this.members];
      this.backTo(needed);
    }
  }

  private nextOption(choice: Choice): number | undefined {
    if (choice.next > 0) {
      const tried = choice.options[choice.next - 1];
      if (!this.allowed.remove(tried, (place) => this.counts[place] > 0)) return undefined;
    }
    while (choice.next < choice.options.length) {
      const place = choice.options[choice.next++];
      if (this.allowed.has(place)) return place;
    }
    return undefined;
  }

  /** Keeps that many choices, and takes back the place that the last of them chose. */
  private backTo(choices: number): void {
    const [dropped] = this.choices.splice(choices);
    if (dropped) this.allowed.restore(dropped.mark);
    for (const place of this.members.splice(Math.max(choices - 1, 0))) this.count(place, -1);
  }

  private count(place: number, change: number): void {
    this.counts[place] += change;
    for (const transition of this.arcs.successors[place]) this.counts[transition] += change;
  }

  /** Whether the members are a minimal siphon, and how many of the first of them it takes to hold a siphon. */
  private examine(): { minimal: boolean; needed: number } {
    const { scratch, members } = this;
    scratch.fill(members);
    const vital = new Set<number>();
    const isVital = (place: number): boolean => {
      const bringsAllDown = !scratch.remove(place, (other) => vital.has(other)) || scratch.size === 0;
      scratch.restore(0);
      if (bringsAllDown) vital.add(place);
      return bringsAllDown;
    };
    const minimal = members.every(isVital);
    let needed = members.length + 1;
    while (scratch.size > 0) scratch.remove(members[--needed - 1]);
    return { minimal, needed };
  }
}
