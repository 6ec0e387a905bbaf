import { digraphOf, type Digraph } from '../../../language/net/digraph.js';
import { initialBag, type Net } from '../../../language/net/net.js';
import { LimitReached, type Budget } from '../budget.js';
import type { Undecided } from '../outcome.js';
import { Core } from './core.js';
import { fatesOf, type Fate } from './fate.js';
import { SiphonSearch } from './search.js';

/** Places whose every feeding transition also takes from them: once they are all empty, they stay so. */
export interface Siphon {
  /** In the net's order. */
  readonly places: readonly string[];
  readonly marked: boolean;
  /** The largest trap in it, if that is marked at first. No step empties a trap, so the siphon is never empty. */
  readonly markedTrap: readonly string[] | undefined;
  readonly fate: Fate;
}

export interface Siphons {
  /** The smallest first. */
  readonly siphons: readonly Siphon[];
  /** Whether these are all. */
  readonly complete: boolean;
  /** What cut the list short, other than the number of siphons. */
  readonly stopped?: Undecided;
  /** What left fates unknown, other than the number of states. */
  readonly unsettled?: Undecided;
}

export const MOST_SIPHONS = 10_000;
/** The rest of the time is for finding out what runs do to them. */
const SHARE_FOR_LISTING = 0.7;
const BYTES_PER_MEMBER = 40;
const EMPTY_AT_FIRST: Fate = { kind: 'emptied', run: { initial: [], steps: [] } };

/** On the net's places and its `in` and `out` arcs. At a limit it gives what it has. */
export function minimalSiphons(net: Net, budget: Budget, most = MOST_SIPHONS): Siphons {
  const { sets, complete, stopped } = listSiphons(net, budget.share(budget.limits.seconds * SHARE_FOR_LISTING), most);
  const names = (places: readonly number[]): string[] => places.map((place) => net.places[place].name);
  const isMarked = (place: number): boolean => initialBag(net.places[place]).length > 0;
  const isStart = (places: readonly number[]): boolean =>
    net.places[places[0]].kind === 'start' && digraphOf(net).predecessors[places[0]].length === 0;
  const trapIn = trapFinder(net);
  const traps = sets.map(trapIn).map((trap) => (trap.some(isMarked) ? trap : undefined));
  const open = sets.filter((places, index) => !traps[index] && !isStart(places) && places.some(isMarked));
  const searched = fatesOf(net, open, budget);
  const fates = new Map(open.map((places, index) => [places, searched.fates[index]]));
  const siphons = sets.map((places, index): Siphon => {
    const trap = traps[index];
    const marked = places.some(isMarked);
    const fate = fates.get(places) ?? (marked ? { kind: trap ? 'never-empty' : 'start' } : EMPTY_AT_FIRST);
    return { places: names(places), marked, markedTrap: trap && names(trap), fate };
  });
  return { siphons, complete, stopped, unsettled: searched.stopped };
}

/**
 * A minimal siphon that is empty while just the `marked` places hold tokens, and that has one of the places which a
 * stuck transition has `waitedFor`. Never the start: that it has been left explains nothing.
 */
export function emptySiphon(
  net: Net,
  marked: readonly string[],
  waitedFor: readonly string[],
  budget: Budget,
): string[] | undefined {
  const [full, wanted] = [new Set(marked), new Set(waitedFor)];
  const empty = [...net.places.keys()].filter(
    (at) => !full.has(net.places[at].name) && net.places[at].kind !== 'start',
  );
  const seeds = empty.filter((place) => wanted.has(net.places[place].name));
  const [first] = new SiphonSearch(digraphOf(net), empty, budget).through(seeds);
  return first?.sort((a, b) => a - b).map((place) => net.places[place].name);
}

function listSiphons(
  net: Net,
  budget: Budget,
  most: number,
): { sets: number[][]; complete: boolean; stopped?: Undecided } {
  const digraph = digraphOf(net);
  const sets: number[][] = [];
  let [complete, members] = [true, 0];
  let stopped: Undecided | undefined;
  try {
    for (const places of new SiphonSearch(digraph, [...net.places.keys()], budget).through(seedsOf(digraph))) {
      complete = sets.length < most;
      if (!complete) break;
      budget.hold((members += places.length) * BYTES_PER_MEMBER);
      sets.push(places.sort((a, b) => a - b));
    }
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    [complete, stopped] = [false, { kind: error.limit }];
  }
  return { sets: sets.sort(bySizeAndPlaces), complete, stopped };
}

function bySizeAndPlaces(a: readonly number[], b: readonly number[]): number {
  const differs = a.findIndex((place, at) => place !== b[at]);
  return a.length - b.length || a[differs] - b[differs];
}

/**
 * A seed is left out of all later siphons, and with it whatever only it keeps fed. So the strongly connected parts go
 * from upstream down (found as Kosaraju does), and in each the places that are marked come first.
 */
function seedsOf(digraph: Digraph): number[] {
  const nodes = [...digraph.successors.keys()];
  const left = digraph.finishingOrder(nodes, (node) => digraph.successors[node]);
  const parts = new Int32Array(digraph.size);
  for (const root of nodes.toSorted((a, b) => left[b] - left[a])) {
    const pending = [root];
    for (const node of pending) {
      if (parts[node] > 0) continue;
      parts[node] = left[root];
      for (const earlier of digraph.predecessors[node]) pending.push(earlier);
    }
  }
  const { places } = digraph.net;
  const isMarked = (place: number): number => Math.sign(initialBag(places[place]).length);
  return [...places.keys()].sort((a, b) => parts[b] - parts[a] || isMarked(b) - isMarked(a));
}

/** To be a proof, a trap counts resets as taking, and as giving only the arcs that are sure to give. */
function trapFinder(net: Net): (places: readonly number[]) => number[] {
  const numbers = new Map(net.places.map(({ name }, place) => [name, place]));
  const numbered = (names: readonly string[]): number[] => names.flatMap((name) => numbers.get(name) ?? []);
  const successors: number[][] = net.places.map(() => []);
  const predecessors: number[][] = net.places.map(() => []);
  for (const transition of net.transitions) {
    const node = successors.length;
    const sure = transition.out.filter(({ when, bags }) => !when && bags.every((bag) => bag.length > 0));
    successors.push(numbered([...transition.in.map(({ place }) => place), ...transition.clears]));
    for (const place of successors[node]) predecessors[place].push(node);
    for (const place of numbered(sure.map((arc) => arc.place))) successors[place].push(node);
  }
  const core = new Core({ successors, predecessors });
  return (places) => {
    core.fill(places);
    const trap = places.filter((place) => core.has(place));
    core.drain(trap);
    return trap;
  };
}
