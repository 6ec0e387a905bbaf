import { actorsTestedBy, dataTestedBy } from '../../net/access.js';
import { cached, lookUp, NONE } from '../../net/collections.js';
import { ignoresValues, type Transition } from '../../net/net.js';
import { BitSets, BranchSets } from './bit-sets.js';
import type { ControlFlow } from './control-flow.js';
import { blocksOf, type Block, type Try, type WorkflowStep } from './model.js';
import type { Move, ThreadPosition, Region, StepScope } from './moves.js';

/** What a step does, with all that is inside it. */
export interface Effect {
  /** The data, documents and actors that it sets. */
  readonly writes: bigint;
  /** A condition may keep it from ever being through. */
  readonly mayWait: boolean;
  readonly ends: boolean;
  /** It has a `goto`, the target of one, or a step that is left in some other way. */
  readonly jumps: boolean;
}

interface Access {
  readonly reads: bigint;
  readonly writes: bigint;
}

const NO_EFFECT: Effect = { writes: 0n, mayWait: false, ends: false, jumps: false };
const NO_ACCESS: Access = { reads: 0n, writes: 0n };

const both = (a: Effect, b: Effect): Effect => ({
  writes: a.writes | b.writes,
  mayWait: a.mayWait || b.mayWait,
  ends: a.ends || b.ends,
  jumps: a.jumps || b.jumps,
});

/** Which steps of a workflow can affect which. The clauses are those of the transitions, where calls have summaries. */
export class Effects {
  private readonly variables = new BitSets();
  private readonly accesses = new Map<Move, Access>();
  /** Of the moves of each step alone, by its id. */
  private readonly own = new Map<string, Effect>();
  private readonly effects = new Map<WorkflowStep, Effect>();
  private readonly reads: BranchSets;
  private readonly liveAfter = new Map<Move, bigint>();
  private readonly liveAtEvents = new Map<string, bigint>();

  /** `transitions` has one for each move, in their order. `leftOtherwise` are ids of steps. */
  constructor(
    private readonly flow: ControlFlow,
    transitions: readonly Transition[],
    private readonly leftOtherwise: ReadonlySet<string>,
  ) {
    const actors = new Set(transitions.flatMap((each) => (ignoresValues(each) ? NONE : actorsTestedBy(each))));
    flow.moves.forEach((move, index) => {
      const transition = transitions[index];
      const access = this.accessOf(transition, actors.has(move.name));
      const mayWait = transition.ensures.length > 0 || (!!move.work && !!transition.in[0].when);
      const { id } = move.origin.element;
      this.accesses.set(move, access);
      if (access.writes === 0n && !mayWait) return;
      this.own.set(id, both(this.own.get(id) ?? NO_EFFECT, { ...NO_EFFECT, writes: access.writes, mayWait }));
    });
    this.reads = new BranchSets(flow.moves, (move) => lookUp(this.accesses, move).reads);
    this.findLiveVariables();
  }

  of(step: WorkflowStep): Effect {
    return cached(this.effects, step, () => {
      const ids = step.kind === 'try' ? [step, ...step.handlers] : [step];
      const itself: Effect = {
        writes: 0n,
        mayWait: dependsOnConditions(step),
        ends: step.kind === 'end',
        jumps: step.kind === 'goto' || this.flow.jumpedTo.has(step.id) || this.leftOtherwise.has(step.id),
      };
      const own = ids.reduce((sum, { id }) => both(sum, this.own.get(id) ?? NO_EFFECT), itself);
      return blocksOf(step).reduce((sum, block) => both(sum, this.ofBlock(block)), own);
    });
  }

  ofBlock(block: Block): Effect {
    return block.reduce((sum, step) => both(sum, this.of(step)), NO_EFFECT);
  }

  /** What other threads can read while one is in this scope. */
  readBeside({ branches }: StepScope): bigint {
    return this.reads.beside(branches);
  }

  /** What one of its events, or a step after that, can read before it is written again. */
  readAfterEvents({ handlers }: Try): bigint {
    return handlers.reduce((set, { id }) => set | lookUp(this.liveAtEvents, id), 0n);
  }

  /** Whether any thread can read the value that the move gives this datum. */
  isReadAfter(move: Move, datum: string): boolean {
    const read = lookUp(this.liveAfter, move) | this.readBeside(move.scope);
    return (read & this.variables.of([`datum ${datum}`])) !== 0n;
  }

  private accessOf(transition: Transition, isActorRead: boolean): Access {
    if (!isActorRead && ignoresValues(transition)) return NO_ACCESS;
    const reads = [
      ...dataTestedBy(transition).map((datum) => `datum ${datum}`),
      ...actorsTestedBy(transition).map((work) => `actor ${work}`),
    ];
    const writes = transition.writes.map(({ datum }) => `datum ${datum}`);
    if (isActorRead && transition.by !== undefined) writes.push(`actor ${transition.name}`);
    return { reads: this.variables.of(reads), writes: this.variables.of(writes) };
  }

  private findLiveVariables(): void {
    const live = new Map<ThreadPosition | Region, bigint>();
    const add = (set: bigint, key: ThreadPosition | Region): bigint => set | (live.get(key) ?? 0n);
    const at = (position: ThreadPosition): bigint => position.scope.regions.reduce(add, add(0n, position));
    const backwards = this.flow.moves.toReversed();
    for (let hasChanged = true; hasChanged;) {
      hasChanged = false;
      for (const move of backwards) {
        const { reads, writes } = lookUp(this.accesses, move);
        const after = move.to.reduce((sum, position) => sum | at(position), 0n);
        const set = reads | (after & ~writes);
        if (writes !== 0n) this.liveAfter.set(move, after);
        if (move.interrupts) this.liveAtEvents.set(move.origin.element.id, set);
        for (const key of move.interrupts ? [move.interrupts] : move.from) {
          const grown = add(set, key);
          hasChanged ||= grown !== (live.get(key) ?? 0n);
          live.set(key, grown);
        }
      }
    }
  }
}

function dependsOnConditions(step: WorkflowStep): boolean {
  if (step.kind === 'choose') return step.branches.every(({ condition }) => condition);
  return (step.kind === 'while' || step.kind === 'repeat') && step.condition !== undefined;
}
