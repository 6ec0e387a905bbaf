import { LimitReached, type Budget } from '../budget.js';
import { Interpreter } from './semantics/interpreter.js';
import { checkRefinement, type Refinement } from './semantics/refinement.js';
import type { Assertion } from './terms.js';
import { FIRST_ROOM, type Claim, type Translation } from './translate/translate.js';

export interface Checked {
  /** The first translation, which is the one that is printed. */
  readonly translation: Translation;
  /** What was proved. A claim that is missing is undecided. */
  readonly results: ReadonlyMap<Claim['name'], Refinement>;
  /** The room of the last script that was checked. */
  readonly room: number;
  /** Why a claim is undecided: a limit, or a run that outgrows even the largest room. */
  readonly stopped?: LimitReached['limit'] | { readonly overflow: readonly string[] };
}

const LARGEST_ROOM = 2048;

/** Checks the assertions on the terms. Where a run outgrows the script, it is translated again with more room. */
export function checkClaims(translateWith: (room: number) => Translation, budget: Budget): Checked {
  const translation = translateWith(FIRST_ROOM);
  const results = new Map<Claim['name'], Refinement>();
  for (let room = FIRST_ROOM; ; room *= 4) {
    try {
      const overflow = takeTurns(room === FIRST_ROOM ? translation : translateWith(room), results, budget);
      if (!overflow || room >= LARGEST_ROOM) return { translation, results, room, stopped: overflow && { overflow } };
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      return { translation, results, room, stopped: error.limit };
    }
  }
}

/**
 * Runs the searches side by side, so that one which cannot end keeps no other from its counterexample. It adds what
 * they prove to `results`, and gives the trace to an overflow if that leaves a claim undecided.
 */
function takeTurns(
  { script, claims, fits }: Translation,
  results: Map<Claim['name'], Refinement>,
  budget: Budget,
): readonly string[] | undefined {
  const interpreter = new Interpreter(script, budget);
  const searches = new Map<Assertion, Generator<void, Refinement>>();
  const ended = new Map<Assertion | undefined, Refinement>();
  for (;;) {
    for (const { name, assertion, sufficient } of claims) {
      const result = ended.get(sufficient)?.holds ? ended.get(sufficient) : ended.get(assertion);
      if (result && (!result.holds || ended.get(sufficient)?.holds || ended.get(fits)?.holds))
        results.set(name, result);
    }
    const open = claims.filter(({ name }) => !results.has(name));
    if (open.length === 0) return undefined;
    const wanted = [...open.flatMap(({ assertion, sufficient }) => [sufficient ?? [], assertion].flat()), fits];
    const running = wanted.filter((assertion) => !ended.has(assertion));
    const fitting = ended.get(fits);
    if (running.length === 0 && fitting && !fitting.holds) return fitting.trace;
    for (const assertion of running) {
      const search = searches.get(assertion) ?? checkRefinement(interpreter, assertion);
      searches.set(assertion, search);
      const turn = search.next();
      if (!turn.done) continue;
      ended.set(assertion, turn.value);
      break;
    }
  }
}
