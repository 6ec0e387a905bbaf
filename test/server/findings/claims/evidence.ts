// What a claim is checked against: the net, the finding's run, and the reference's states.
import { bagOf, PLAIN, type Bag } from '../../../../language/net/bag.js';
import { holds, type Expr } from '../../../../language/net/expression.js';
import { plainValue } from '../../../../language/net/firing/types.js';
import type { Net } from '../../../../language/net/net.js';
import { printValue } from '../../../../language/net/notation.js';
import type { Finding } from '../../../../server/findings/finding.js';
import { Future, type Answer } from '../../../support/futures.js';
import { initialStates, statesAlong, total, type State } from '../../../support/reference-firing.js';

const STATES = 400;

export class Evidence {
  private static readonly wholes = new WeakMap<Net, Future>();
  readonly states: State[];
  /** The names of the run's steps. */
  readonly steps: string[];
  private knownFuture?: Future;

  constructor(
    readonly net: Net,
    readonly finding: Finding,
  ) {
    // A run leaves out the first values that it does not depend on, and a message quotes those as plain ones.
    const open = net.data.filter(({ type, initial }) => type && initial === undefined);
    const plain = open.map(({ name, type }) => ({ datum: name, value: plainValue(type!) }));
    const { run } = finding;
    this.states = run ? statesAlong(net, { ...run, initial: [...run.initial, ...plain] }) : [];
    this.steps = finding.run?.steps.map(({ transition }) => transition) ?? [];
  }

  /** Where the run ends. */
  get state(): State {
    return this.states.at(-1)!;
  }

  /** All that can follow the run. */
  get future(): Future {
    return (this.knownFuture ??= this.from(this.state));
  }

  /** All that any case can do. */
  get whole(): Future {
    if (!Evidence.wholes.has(this.net)) Evidence.wholes.set(this.net, this.wholeWithout([]));
    return Evidence.wholes.get(this.net)!;
  }

  from(state: State, without: string[] = []): Future {
    return new Future(this.net, [state], STATES, without);
  }

  wholeWithout(steps: string[]): Future {
    return new Future(this.net, initialStates(this.net, STATES), STATES, steps);
  }

  step(name: string) {
    return this.net.transitions.find((step) => step.name === name)!;
  }

  place(name: string) {
    return this.net.places.find((place) => place.name === name)!;
  }

  arc(step: string, side: 'in' | 'out' | 'unless', place: string) {
    return this.step(step)?.[side].find((arc) => arc.place === place);
  }

  /** The names of the steps with such an arc. */
  stepsAt(side: 'in' | 'out', place: string): string[] {
    return this.net.transitions.map(({ name }) => name).filter((name) => this.arc(name, side, place));
  }

  timesRun(names: string[]): number {
    return this.steps.filter((name) => names.includes(name)).length;
  }

  /** Within the run and what can follow it. */
  canRunTwice(names: string[]): Answer {
    return this.future.fires(names, 2 - this.timesRun(names));
  }

  /** The place of the finding's own anchor, or else of its first note that has one. */
  get where(): string {
    const anchors = [this.finding, ...(this.finding.related ?? [])].map(({ anchor }) => anchor);
    return anchors.find((anchor) => 'place' in anchor)!.place;
  }

  hasValues(state: State, said: string): boolean {
    return [...said.matchAll(/(\w+) = ("[^"]*"|[^ ,]+)/g)].every(
      ([, datum, value]) =>
        printValue(state.values.get(datum)!, this.net.data.find(({ name }) => name === datum)!.type) === value,
    );
  }

  /** For some performer of the step. */
  mayHold(condition: Expr, step: string, state: State): boolean {
    const { by } = this.step(step);
    const members =
      this.net.roles.find(({ name }) => name === by)?.members ??
      [...state.actors.values(), `${by}#0`].filter((actor) => actor.startsWith(`${by}#`));
    return members.some((actor) =>
      holds(condition, {
        value: (name) => state.values.get(name)!,
        actor: (of) => (of ? state.actors.get(of) : actor),
      }),
    );
  }

  isSupplied(step: string, state: State, only?: string): boolean {
    const arcs = this.step(step).in.filter(({ place }) => (only ?? place) === place);
    return arcs.every(({ place, bags }) => bags.some((bag) => holdsBag(state, place, bag)));
  }
}

export const isMarked = (state: State, place: string) => total(state, place) > 0;

export const bagIn = (state: State, place: string): Bag =>
  bagOf([...(state.tokens.get(place) ?? [])].map(([token, count]) => ({ token, count })));

export const holdsBag = (state: State, place: string, bag: Bag) =>
  bag.every(({ token, count }) => (state.tokens.get(place)?.get(token) ?? 0) >= count);

export function parseBag(said: string): Bag {
  const items = said === 'nothing' ? [] : said.split(' & ');
  return bagOf(
    items.map((item) => {
      const [, count = '1', token] = /^(?:(\d+) (?:\* )?)?(\w+)$/.exec(item)!;
      return { token: /^\d+ tokens?$/.test(item) ? PLAIN : token, count: Number(count) };
    }),
  );
}

/** The names in `A, B and 3 more`, without their back-quotes. */
export function parseList(said: string): string[] {
  return said
    .replaceAll('`', '')
    .split(/, | and | or /)
    .filter((item) => !/^\d+ more$/.test(item));
}
