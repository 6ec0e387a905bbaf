import { distinctBy } from '../../../language/net/collections.js';
import type { Case } from '../../../language/net/firing/case.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Net, Place, Transition } from '../../../language/net/net.js';
import { sayElement, type Origin, type WrittenElement } from '../../../language/net/origin.js';
import type { Run, Step } from '../../../language/net/run.js';
import { sayList, sentence } from '../../../server/findings/wording.js';
import { actorOf } from '../../../server/picture/diagram/marks.js';
import { isListed } from '../diagram/moves.js';
import { enabledIn, replayPrefix, runStateOf, type EnabledStep, type RunState } from './run-state.js';
import type { Wait } from './waits.js';

/** A token, and the flow that it came by. One that only stands in for a branch that was not taken is not shown. */
interface Token {
  readonly by?: Origin;
  readonly isShown: boolean;
}

/** The parts at which a thread or a message can be. Other places only keep count. */
const THREAD_PARTS = ['at', 'before', 'choice', 'flow', 'message', 'messages', 'end after'];

const countIn = (state: Case, place: string): number => state.tokens(place).reduce((sum, { count }) => sum + count, 0);

/**
 * A case of a diagram after a run, with no word of places. At the end of a whole run, what no drawn element does goes
 * on by itself. Within a run it does not, since the run says what comes next.
 */
export function diagramStateOf(net: Net, run: Run & { readonly isWhole: boolean }): RunState {
  const told = runStateOf(net, run);
  const steps = run.steps.slice(0, told.position);
  const { state } = replayPrefix(net, { ...run, steps: [] });
  const tokens = new Map<string, Token[]>();
  const passed = new Set<string>();
  const last = steps.findLast(({ transition }) => isListed(net, transition));
  let before = state.clone();
  let earlier = new Set<Token>();
  for (const step of steps) {
    if (step === last) [before, earlier] = [state.clone(), new Set([...tokens.values()].flat())];
    follow(state, step, tokens, passed);
  }
  const routing: Step[] = [];
  for (let next; run.isWhole && (next = nextRouting(state, routing)); routing.push(next))
    follow(state, next, tokens, passed);

  const graph = graphOf(net);
  const threads = [...tokens].flatMap(([name, held]) => {
    const { place } = graph.place(name);
    if (!place.origin || !THREAD_PARTS.includes(place.origin.part)) return [];
    const { origin } = place;
    return held.filter(({ isShown }) => isShown).map((token) => ({ place, token, origin: token.by ?? origin }));
  });
  const enabled = enabledIn(state).map((each) => inOwnWords(net, each));
  return {
    ...told,
    last,
    routing,
    passed: [...passed],
    threads: threads.map(({ origin }) => origin.element.id),
    holdings: threads.map(({ place, token, origin }) => ({
      text: sayThread(place, origin),
      changed: !earlier.has(token),
      anchor: { kind: 'place', place: place.name },
    })),
    values: told.values.map((value) => ({ ...value, before: before.value(value.datum) })),
    actors: new Map(),
    enabled,
    waits: state.isFinal() ? [] : waitsIn(state, new Set(threads.map(({ place }) => place)), enabled),
    final: state.isFinal(),
  };
}

/** Fires a step, and notes along which flows it sent tokens. */
function follow(state: Case, step: Step, tokens: Map<string, Token[]>, passed: Set<string>): void {
  const transition = graphOf(state.net).transition(step.transition);
  const { origin } = transition;
  state.fire(step);
  const actor = origin && actorOf(origin);
  if (actor !== undefined && isListed(state.net, transition.name)) passed.add(actor);
  for (const place of transition.clears) tokens.delete(place);
  for (const { place } of transition.in) {
    const isGivenBack = transition.out.some((arc) => arc.place === place);
    const held = tokens.get(place) ?? [];
    if (!isGivenBack) tokens.set(place, held.slice(Math.max(0, held.length - countIn(state, place))));
  }
  for (const arc of transition.out) {
    const by = arc.origin?.part === 'flow' || arc.origin?.part === 'message' ? arc.origin : undefined;
    const isShown = !by || origin?.part === 'work' || by.from.id === actor;
    const held = (tokens.get(arc.place) ?? []).slice(0, countIn(state, arc.place));
    const added = Array.from({ length: countIn(state, arc.place) - held.length }, () => ({ by, isShown }));
    tokens.set(arc.place, [...held, ...added]);
    if (by && isShown && added.length > 0) passed.add(by.element.id);
  }
}

/** A step that is not listed and takes no choice away. None is made twice, so that a loop of them ends. */
function nextRouting(state: Case, made: readonly Step[]): Step | undefined {
  const enabled = enabledIn(state);
  return enabled.find(({ step, fault }) => {
    const name = step.transition;
    if (fault || isListed(state.net, name) || made.some(({ transition }) => transition === name)) return false;
    const after = state.clone();
    after.fire(step);
    return enabled.every(({ step: { transition } }) => transition === name || after.steps(transition, 1).length > 0);
  })?.step;
}

function inOwnWords(net: Net, { step, fault }: EnabledStep): EnabledStep {
  return { step, fault: fault && (graphOf(net).transition(step.transition).failure?.message ?? fault) };
}

function sayThread({ kind }: Place, origin: Origin): string {
  if ('to' in origin) return `${origin.part === 'flow' ? 'before' : 'a message for'} ${sayElement(origin.to)}`;
  const where = origin.part === 'before' ? 'before' : origin.part === 'at' ? 'at' : 'after';
  return `${kind === 'end' ? 'ended ' : ''}${where} ${sayElement(origin.element)}`;
}

function elementOf({ origin }: Transition): WrittenElement | undefined {
  return origin?.part === 'branch' ? origin.from : origin?.element;
}

/** What each thread waits for that cannot go on. */
function waitsIn(state: Case, places: ReadonlySet<Place>, enabled: readonly EnabledStep[]): Wait[] {
  const graph = graphOf(state.net);
  const canFire = new Set(enabled.map(({ step }) => step.transition));
  const waits = [...places].flatMap(({ name, kind, origin }): Wait[] => {
    if (!origin || origin.part === 'message' || origin.part === 'messages') return [];
    const count = countIn(state, name);
    if (kind === 'end') {
      const text = sentence(`${sayElement(origin.element)} has been reached ${count} times.`);
      return count > 1 ? [{ text, anchor: { kind: 'place', place: name } }] : [];
    }
    const ways = graph.place(name).takers.map(({ transition }) => transition);
    if (ways.some((way) => canFire.has(way.name))) return [];
    const waiting = 'to' in origin ? origin.to : origin.element;
    return waitOf(
      state,
      waiting,
      ways.filter((way) => elementOf(way)?.id === waiting.id),
    );
  });
  return distinctBy(waits, ({ text }) => text);
}

function waitOf(state: Case, element: WrittenElement, ways: readonly Transition[]): Wait[] {
  if (ways.length === 0) return [];
  const obstacles = ways.map(({ name }) => state.obstacles(name));
  const say = (words: string): string => sentence(`${sayElement(element)} ${words}.`);
  const anchor = { kind: 'transition', transition: ways[0].name } as const;
  if (obstacles.some((some) => some.length > 0 && some.every(({ kind }) => kind === 'blocked')))
    return [{ text: say('waits for other threads that are still under way'), anchor }];
  const missing = obstacles.flatMap((some, index) =>
    some.flatMap((obstacle) => {
      const origin = obstacle.kind === 'tokens' ? graphOf(state.net).place(obstacle.place).place.origin : undefined;
      if (obstacle.kind !== 'tokens' || !origin || !('from' in origin)) return [];
      const words = origin.part === 'messages' ? 'a message' : `the ${origin.part} from ${sayElement(origin.from)}`;
      return { words, transition: ways[index].name, place: obstacle.place };
    }),
  );
  if (missing.length > 0) {
    const words = [...new Set(missing.map((each) => each.words))];
    const [{ transition, place }] = missing;
    const awaited = ways.length > 1 ? words.join(' or ') : sayList(words);
    return [{ text: say(`waits for ${awaited}`), anchor: { kind: 'arc', arc: 'in', transition, place } }];
  }
  const isByConditions = obstacles.flat().every(({ kind }) => kind !== 'tokens');
  return [{ text: say(isByConditions ? 'has no flow whose condition holds' : 'cannot go on'), anchor }];
}
