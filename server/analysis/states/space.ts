import { digraphOf } from '../../../language/net/digraph.js';
import type { Move } from '../../../language/net/firing/move.js';
import { product } from '../../../language/net/firing/product.js';
import {
  isSupplied,
  type PlaceIncidence,
  type CompiledTransition,
} from '../../../language/net/firing/compiled-transition.js';
import type { CompiledPlace } from '../../../language/net/firing/slots.js';
import { tokenGameOf, type TokenGame } from '../../../language/net/firing/token-game.js';
import { appended, NONE } from '../../../language/net/collections.js';
import type { Net } from '../../../language/net/net.js';
import type { Value } from '../../../language/net/value.js';
import type { Budget } from '../budget.js';
import type { Tokens } from './counters.js';
import { Cursor } from './cursor.js';
import { ControlFlow, isControlPlace, isNeeded } from './control-flow.js';
import { Liveness } from './liveness.js';
import { StateStore } from './store.js';
import { Updates, type Update } from './updates.js';
import { OPEN, StateVariable, StateVariables } from './variables.js';

export interface Firing {
  readonly move: Move;
  readonly update: Update | undefined;
}

/** A case split, and no step of the net: it gives an open variable the value that it is taken to have had all along. */
export interface Split {
  readonly move?: undefined;
  readonly variable: StateVariable;
  readonly value: Value;
}

export type Edge = Firing | Split;

const WORK_OF_AN_UPDATE = 16;
const BYTES_PER_MOVE = 400;
const WORK_BETWEEN_CHECKS = 2048;

function splitsOf(variable: StateVariable): Split[] {
  return (variable.domain?.values ?? []).map((value) => ({ variable, value }));
}

/** The states of a net that have been found so far, and the way from one to the next. */
export class StateSpace {
  readonly game: TokenGame;
  readonly transitions: readonly CompiledTransition[];
  readonly variables: StateVariables;
  readonly store: StateStore;
  /** Everything that speaks of "the state" means the one loaded here. */
  readonly cursor: Cursor;
  readonly flow: ControlFlow;
  /** What the search holds besides the states, for the budget. */
  searchBytes = 0;
  private readonly updates: Updates;
  /** Of the slots of the variables and of the flags of fired transitions. */
  private readonly liveness: Liveness<number> | undefined;
  /**
   * By slot: the transitions that can be supplied only if it is occupied. The `untriggered` are tested in every state.
   */
  private readonly triggered: CompiledTransition[][];
  private readonly untriggered: CompiledTransition[] = [];
  /** By transition, once it has fired: of one that fires in one way whenever it is supplied. */
  private readonly onlyFirings: (Firing | undefined)[];
  private work = 0;
  private movesMade = 0;

  /** A `lazy` space leaves values open until they are tested, and forgets them afterwards. */
  constructor(
    readonly net: Net,
    public budget: Budget,
    private readonly lazy: boolean,
  ) {
    this.game = tokenGameOf(net);
    const { slots } = this.game;
    this.transitions = net.transitions.map((_, index) => this.game.transition(index));
    this.onlyFirings = this.transitions.map(() => undefined);
    this.variables = new StateVariables(net, slots.count);
    this.updates = new Updates(net, this.variables, lazy, () => this.tick(WORK_OF_AN_UPDATE));
    this.flow = new ControlFlow(net, this.transitions);
    if (this.variables.all.length + slots.firedFlags > 0) {
      const access = this.variables.access.map(({ reads, writes }, index) => ({
        reads: [...reads.map(({ slot }) => slot), ...(index < slots.firedFlags ? [index] : [])],
        writes: writes.map(({ slot }) => slot),
      }));
      this.liveness = new Liveness(this.game, access);
    }
    this.store = new StateStore((bytes) => this.reserve(bytes));
    this.cursor = new Cursor(this.store, slots.count + this.variables.all.length);
    this.triggered = new Array<CompiledTransition[]>(this.cursor.vector.length).fill(NONE);
    this.indexTransitions();
  }

  /** Adds the states in which a case can start. A lazy space has one, and none has a value that is never read. */
  start(): void {
    const { slots } = this.game;
    const marked = slots.initiallyMarked.map(({ index }) => index);
    const given = this.net.data.flatMap(({ name, initial }) => {
      const variable = this.variables.data.get(name);
      if (!variable) return [];
      if (initial !== undefined) return [[{ variable, value: initial }]];
      return !this.lazy && this.liveness?.isLive(variable.slot, marked) ? [splitsOf(variable)] : [];
    });
    for (const choice of product(given)) {
      this.tick();
      slots.forEachInitial((slot, count) => this.cursor.set(slot, count));
      for (const { variable, value } of choice) this.cursor.set(variable.slot, variable.numberOf(value));
      this.forgetDeadValues();
      this.cursor.findOrAdd(true);
      this.cursor.undo();
    }
  }

  /** Tells the budget of work done, in edges. */
  tick(work = 1): void {
    if ((this.work += work) < WORK_BETWEEN_CHECKS) return;
    this.work = 0;
    this.budget.checkLimits(this.store.size);
    this.reserve(0);
  }

  /** The transitions whose tokens are there, those with the newest tokens first. It may stop at `enough`. */
  supplied(enough = Infinity): CompiledTransition[] {
    const { vector, occupied, count } = this.cursor;
    const supplied: CompiledTransition[] = [];
    for (let index = 0; index < count && supplied.length < enough; index++) {
      for (const transition of this.triggered[occupied[index]]) {
        if (isSupplied(vector, transition) && !(transition.hasAlternatives && supplied.includes(transition)))
          supplied.push(transition);
      }
    }
    for (const transition of this.untriggered) if (isSupplied(vector, transition)) supplied.push(transition);
    return supplied;
  }

  /**
   * Adds the firings of a supplied transition, up to `most` edges in all, or gives an open variable that they depend
   * on.
   */
  addFirings(transition: CompiledTransition, edges: Edge[], most = Infinity): StateVariable | undefined {
    const answer = this.updates.of(transition, this.cursor.vector);
    if (answer instanceof StateVariable) return answer;
    if (!answer) this.addMoves(transition, undefined, edges, most);
    else for (const update of answer) if (edges.length < most) this.addMoves(transition, update, edges, most);
    return undefined;
  }

  /** All that leaves the state by these supplied transitions. */
  edgesOf(transitions: readonly CompiledTransition[]): Edge[] {
    const edges: Edge[] = [];
    this.movesMade = 0;
    for (const transition of transitions) {
      const only = this.onlyFirings[transition.index];
      if (only) edges.push(only);
      const variable = only ? undefined : this.addFirings(transition, edges);
      if (variable) return splitsOf(variable);
    }
    this.tick((edges.length + 1) * (1 + (this.cursor.count >> 4)));
    return edges;
  }

  allEdges(): Edge[] {
    return this.edgesOf(this.supplied());
  }

  /** The state that the edge leads to. If that is new it is added, or else is ABSENT. It may throw TooManyTokens. */
  follow(edge: Edge, add = true): number {
    const { cursor } = this;
    try {
      this.change(edge);
      return cursor.findOrAdd(add);
    } finally {
      cursor.undo();
    }
  }

  private change(edge: Edge): void {
    const { cursor } = this;
    if (!edge.move) return cursor.set(edge.variable.slot, edge.variable.numberOf(edge.value));
    cursor.play(edge.move);
    const sets = edge.update?.sets ?? NONE;
    for (let at = 0; at < sets.length; at += 2) cursor.set(sets[at], sets[at + 1]);
    this.forgetDeadValues();
  }

  /** In the cursor's changed state, so that states which differ only in values that nothing will read are one. */
  private forgetDeadValues(): void {
    const { cursor, liveness } = this;
    if (!this.lazy || !liveness) return;
    const { firedFlags, count: firstVariable, placeOf } = this.game.slots;
    const occupied = cursor.listed.subarray(0, cursor.listChanged());
    const marked: number[] = [];
    for (const slot of occupied) if (placeOf[slot]) marked.push(placeOf[slot].index);
    for (const slot of occupied) {
      if ((slot < firedFlags || slot >= firstVariable) && !liveness.isLive(slot, marked)) cursor.set(slot, OPEN);
    }
  }

  tokens(): Tokens {
    const { vector, occupied, count } = this.cursor;
    const tokens: Tokens[number][] = [];
    for (const slot of occupied.subarray(0, count)) {
      const place = this.game.slots.placeOf[slot];
      if (place) tokens.push({ place: place.index, count: vector[slot] });
    }
    return tokens;
  }

  isFinal(): boolean {
    const { vector, occupied, count } = this.cursor;
    const { slots } = this.game;
    for (let index = 0; index < count; index++) if (slots.hasSurplus(vector, occupied[index])) return false;
    return slots.lacksNothing(vector);
  }

  overfullEnd(): CompiledPlace | undefined {
    const { vector, occupied, count } = this.cursor;
    const { slots } = this.game;
    for (let index = 0; index < count; index++) {
      const slot = occupied[index];
      const place = slots.placeOf[slot];
      if (place?.definition.kind === 'end' && slots.hasSurplus(vector, slot)) return place;
    }
    return undefined;
  }

  private reserve(bytes: number): void {
    const tables = this.updates.bytes + (this.liveness?.bytes ?? 0) + this.movesMade * BYTES_PER_MOVE;
    this.budget.hold(this.searchBytes + tables);
    this.budget.holdInBuffers(this.store.bytesHeld + this.searchBytes + tables + bytes);
  }

  private addMoves(transition: CompiledTransition, update: Update | undefined, edges: Edge[], most: number): void {
    const moves = this.game.movesOfSupplied(this.cursor.vector, transition, update);
    if (Array.isArray(moves)) {
      if (moves.length === 0) return;
      const firing = { move: moves[0], update };
      if (transition.firesWhenSupplied) this.onlyFirings[transition.index] = firing;
      edges.push(firing);
      return;
    }
    for (const move of moves) {
      if (edges.push({ move, update }) >= most) return;
      this.movesMade += 1 + (transition.incidences.length >> 2);
      this.tick(transition.incidences.length);
    }
  }

  /** Indexes each transition by one place that it needs: a control place if it has one, and the least shared. */
  private indexTransitions(): void {
    const { triggered, transitions } = this;
    const takers = digraphOf(this.net).successors;
    const cost = ({ place }: PlaceIncidence): number =>
      takers[place.index].length + (isControlPlace(place) ? 0 : transitions.length);
    transitions.forEach((transition) => {
      let best: PlaceIncidence | undefined;
      for (const each of transition.incidences) if (isNeeded(each) && (!best || cost(each) < cost(best))) best = each;
      if (!best) return void this.untriggered.push(transition);
      for (const [slot] of best.takes) triggered[slot] = appended(triggered[slot], transition);
    });
  }
}
