import type { Bag } from '../bag.js';
import { dataIn } from '../expression.js';
import { distinctBy, lookUp, NONE } from '../collections.js';
import { expressionsOf, type Net, type Transition } from '../net.js';
import type { Assignment, Run, Step } from '../run.js';
import { exact, fraction, isExact, sameValue, valueKey, type Value } from '../value.js';
import { actorClassesOf } from './actor-classes.js';
import { dataStep, faultIn, type Effect, type StepFault, type Valuation } from './data-step.js';
import { domainsOf } from './domains.js';
import { play, type Move } from './move.js';
import { obstaclesTo, type Obstacle } from './obstacles.js';
import { optionsOf, type Candidates } from './options.js';
import { product } from './product.js';
import { isSupplied, type CompiledTransition } from './compiled-transition.js';
import { sizeIn, type Marking } from './slots.js';
import { tokenGameOf, type TokenGame } from './token-game.js';
import { isOfType, plainValue, typesOf } from './types.js';

/** Combinations of written values that are tried for one transition. */
const MOST_ATTEMPTS = 100_000;

interface Firing {
  readonly effect: Effect | undefined;
  readonly move: Move;
}

/** One running case of a net, changed in place. Transitions, places and data are given by name. */
export class Case implements Valuation {
  private readonly game: TokenGame;
  private marking: Marking;
  private values = new Map<string, Value>();
  private actors = new Map<string, string>();

  constructor(
    readonly net: Net,
    initial: readonly Assignment[] = [],
  ) {
    this.game = tokenGameOf(net);
    this.marking = this.game.slots.initial();
    for (const datum of net.data) if (datum.type) this.values.set(datum.name, datum.initial ?? plainValue(datum.type));
    for (const { datum, value } of initial) this.values.set(datum, value);
  }

  clone(): Case {
    const copy: Case = Object.assign(Object.create(Case.prototype), this);
    copy.marking = this.marking.slice();
    copy.values = new Map(this.values);
    copy.actors = new Map(this.actors);
    return copy;
  }

  tokens(name: string): Bag {
    return this.game.slots.bagIn(this.marking, this.game.slots.place(name));
  }

  /** The places that hold tokens, in the net's order. */
  marked(): string[] {
    return this.game.slots.places
      .filter((place) => sizeIn(this.marking, place) > 0)
      .map(({ definition }) => definition.name);
  }

  /** Of a datum that has a type. */
  value(datum: string): Value {
    return lookUp(this.values, datum);
  }

  lastActor(name: string): string | undefined {
    return this.actors.get(name);
  }

  isFinal(): boolean {
    return this.game.slots.isFinal(this.marking);
  }

  /** For any values. A step that breaks `requires` or `by` can fire; one that writes outside a range cannot. */
  canFire(step: Step): boolean {
    const attempt = this.attempt(step);
    return attempt !== undefined && !attempt.effect?.outOfRange;
  }

  /** The fault that the step would be. Nothing if it is none, or if something else stops the step. */
  faultOf(step: Step): StepFault | undefined {
    const attempt = this.attempt(step);
    return attempt && faultIn(attempt.effect, attempt.move);
  }

  /** A step may leave out the writes that its transition computes. */
  fire(step: Step): void {
    const attempt = this.attempt(step);
    if (!attempt || attempt.effect?.outOfRange) throw new Error(`This step cannot fire: ${JSON.stringify(step)}`);
    this.make(step, attempt);
  }

  /** Fires the step if it can fire and is no fault. Otherwise it gives the fault, or that something stops the step. */
  tryToFire(step: Step): 'fired' | 'stopped' | StepFault {
    const attempt = this.attempt(step);
    if (!attempt) return 'stopped';
    const fault = faultIn(attempt.effect, attempt.move);
    if (!fault) this.make(step, attempt);
    return fault ?? 'fired';
  }

  /** The step with the writes that its transition computes now. A free write that it leaves out gets a plain value. */
  complete(step: Step): Step {
    const { definition } = this.game.transitionNamed(step.transition);
    const types = typesOf(this.net);
    const chosen = (datum: string): Value => writtenBy(step, datum) ?? plainValue(lookUp(types, datum));
    const effect = dataStep(definition, types, this, step.actor, chosen);
    const writes = effect ? this.writesOf(definition, (datum) => effect.after(datum)) : [];
    return writes.length > 0 ? { ...step, writes } : step;
  }

  /**
   * The ways the transition can fire now, over representative values and actors: the first `limit` of what may be
   * very many. Where the net's values are not enumerable, or too many to try, others may open further ways.
   */
  steps(name: string, limit = Infinity): Step[] {
    const steps: Step[] = [];
    for (const { step, effect } of this.ways(this.game.transitionNamed(name))) {
      if (!effect?.outOfRange && steps.push(step) >= limit) break;
    }
    return steps;
  }

  /** Why the transition cannot fire now. Empty exactly if it has a step. */
  obstacles(name: string): Obstacle[] {
    const transition = this.game.transitionNamed(name);
    let outside: Step | undefined;
    for (const { step, effect } of this.ways(transition)) {
      if (!effect?.outOfRange) return [];
      outside ??= step;
    }
    if (outside) return [{ kind: 'out-of-range', step: outside }];
    const candidates = this.candidates(transition.definition);
    const [first] = optionsOf(transition.definition, this, candidates);
    const { actors } = candidates;
    return obstaclesTo({ marking: this.marking, valuation: this, transition, actors, effect: first?.effect });
  }

  private make(step: Step, { effect, move }: Firing): void {
    const { definition } = move.transition;
    const writes = effect && definition.writes.length > 0 && this.writesOf(definition, (datum) => effect.after(datum));
    play(this.marking, move);
    if (writes) for (const { datum, value } of writes) this.values.set(datum, value);
    if (step.actor !== undefined) this.actors.set(step.transition, step.actor);
  }

  private attempt(step: Step): Firing | undefined {
    const transition = this.game.transitionNamed(step.transition);
    const { definition } = transition;
    if (!actorClassesOf(this.net).mayPerform(step.actor, definition.by)) return undefined;
    if (!transition.hasValues && !step.writes) {
      const move = this.game.move(this.marking, transition, undefined, step);
      return move && { effect: undefined, move };
    }
    const types = typesOf(this.net);
    if (!isSupplied(this.marking, transition)) return undefined;
    const chosen = new Map<string, Value>();
    for (const { datum, value } of definition.writes) {
      const type = types.get(datum);
      if (value || !type) continue;
      const written = writtenBy(step, datum);
      if (written === undefined || !isOfType(written, type)) return undefined;
      chosen.set(datum, written);
    }
    const effect = dataStep(definition, types, this, step.actor, (datum) => lookUp(chosen, datum));
    if (!effect || step.writes?.some(({ datum, value }) => !sameValue(effect.after(datum), value))) return undefined;
    const move = this.game.move(this.marking, transition, effect, step);
    return move && { effect, move };
  }

  private *ways(transition: CompiledTransition): Generator<{ step: Step; effect: Effect | undefined }> {
    if (transition.movesTokensOnly) {
      for (const move of this.game.moves(this.marking, transition)) {
        yield { step: stepOf(move, undefined, NONE), effect: undefined };
      }
      return;
    }
    if (!isSupplied(this.marking, transition)) return;
    const { definition } = transition;
    const candidates = this.candidates(definition);
    const free = definition.writes.filter(({ datum, value }) => !value && candidates.types.has(datum));
    for (const { effect, chosen } of optionsOf(definition, this, candidates)) {
      const open = free.map(({ datum }) => datum).filter((datum) => !chosen.has(datum));
      for (const move of this.game.moves(this.marking, transition, effect)) {
        for (const picks of product(open.map((datum) => candidates.values(datum)))) {
          const writes = this.writesOf(definition, (datum) => picks[open.indexOf(datum)] ?? effect.after(datum));
          yield { step: stepOf(move, effect.actor, writes), effect };
        }
      }
    }
  }

  private candidates(definition: Transition): Candidates {
    const values = (datum: string): readonly Value[] => {
      const domains = domainsOf(this.net);
      const type = lookUp(domains.types, datum);
      if (!domains.inexact || !domains.tested.get(datum)?.use.complexUses.size) return domains.values(datum, type);
      const all = [...domains.values(datum, type), ...this.neighbours(definition)];
      return distinctBy(
        all.filter((value) => isOfType(value, type)),
        valueKey,
      );
    };
    const actors = actorClassesOf(this.net).candidates(definition, this);
    return { types: typesOf(this.net), actors, values, mostAttempts: MOST_ATTEMPTS };
  }

  /** Values at and beside those that the transition reads: likely to satisfy a comparison of two data. */
  private neighbours(definition: Transition): Value[] {
    return expressionsOf(definition)
      .flatMap(dataIn)
      .map((datum) => this.value(datum))
      .flatMap((value): Value[] =>
        isExact(value) ? [-1, 0, 1].map((offset) => exact(fraction(value).add(offset))) : [value, `${value}a`],
      );
  }

  private writesOf(definition: Transition, after: (datum: string) => Value): Assignment[] {
    const typed = definition.writes.filter(({ datum }) => this.values.has(datum));
    return typed.map(({ datum }) => ({ datum, value: after(datum) }));
  }
}

function writtenBy(step: Step, datum: string): Value | undefined {
  return step.writes?.find((write) => write.datum === datum)?.value;
}

/** The step of a move, without the fields that have their default values. */
export function stepOf(
  { transition, takes, gives }: Move,
  actor: string | undefined,
  writes: readonly Assignment[],
): Step {
  return {
    transition: transition.definition.name,
    ...(actor !== undefined && { actor }),
    ...(writes.length > 0 && { writes }),
    ...(takes.some((bag) => bag > 0) && { takes }),
    ...(gives.some((bag) => bag > 0) && { gives: gives.map((bag) => Math.max(bag, 0)) }),
  };
}

/** The case at the end of the run. It throws if a step cannot fire. */
export function replay(net: Net, run: Run): Case {
  const running = new Case(net, run.initial);
  for (const step of run.steps) running.fire(step);
  return running;
}
