// What can happen from some states on, by the reference's firing rule.
import type { Net } from '../../language/net/net.js';
import { firingsOf, keyOf, type Firing, type State } from './reference-firing.js';

/** `undefined` where there are too many states to tell. */
export type Answer = boolean | undefined;

export const negated = (answer: Answer): Answer => (answer === undefined ? undefined : !answer);

export function every(answers: Answer[]): Answer {
  return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
}

export interface Moment {
  state: State;
  firings: Firing[];
  next: { transition: string; to: Moment }[];
}

export class Future {
  readonly moments: Moment[] = [];
  private readonly complete: boolean;

  /** The transition `without` never fires. */
  constructor(net: Net, starts: State[] | undefined, mostStates: number, without: string[] = []) {
    const known = new Map<string, Moment>();
    const visit = (state: State) => {
      const key = keyOf(state);
      if (!known.has(key)) known.set(key, { state, firings: [], next: [] });
      return known.get(key)!;
    };
    starts?.forEach(visit);
    for (const moment of known.values()) {
      if (this.moments.length === mostStates) break;
      moment.firings = firingsOf(net, moment.state);
      for (const { step, state } of moment.firings)
        if (state && !without.includes(step.transition))
          moment.next.push({ transition: step.transition, to: visit(state) });
      this.moments.push(moment);
    }
    this.complete = starts !== undefined && this.moments.length === known.size;
  }

  ever(test: (state: State, firings: Firing[]) => boolean): Answer {
    return this.found(this.moments.some(({ state, firings }) => test(state, firings)));
  }

  never(test: (state: State, firings: Firing[]) => boolean): Answer {
    return negated(this.ever(test));
  }

  /** Whether steps that are among `names` can fire so many times in one run. */
  fires(names: string[], times = 1): Answer {
    let from = new Set(this.moments);
    for (let done = 0; done < times; done++) {
      const steps = [...from].flatMap(({ next }) => next.filter(({ transition }) => names.includes(transition)));
      from = new Set(steps.map(({ to }) => to));
      for (const { next } of from) for (const { to } of next) from.add(to);
    }
    return times <= 0 || this.found(from.size > 0);
  }

  private found(isFound: boolean): Answer {
    return isFound || (this.complete ? false : undefined);
  }
}
