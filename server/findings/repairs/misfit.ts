// How far a net is from what people write. Of the edits that mend a net, the one that leaves the least misfit is the
// likeliest to be meant. The unit is that of a repair's cost.
import { countIn, sameBag, type Bag } from '../../../language/net/bag.js';
import { cached, NONE, sum } from '../../../language/net/collections.js';
import { applyEdits, editTransition, type NetEdit, type TransitionEdit } from '../../../language/net/edit.js';
import { dataIn, type Expr } from '../../../language/net/expression.js';
import { graphOf, type Link, type PlaceNode } from '../../../language/net/graph.js';
import type { Arc, Named, Net, Place, Transition } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import { printExact } from '../../../language/net/value.js';
import { perNet } from '../../../language/net/per-net.js';
import { shareAWord } from '../../../language/net/words.js';
import { coverageOf, numbersIn, onValues } from './coverage.js';
import { TextOrder } from './text-order.js';

const MISFIT = {
  /** Nothing leads in or out, or an arc leads into the start or out of an end. */
  looseEnd: 3,
  /** An arc carries a kind of token that the other side of its place does not. */
  foreignToken: 2,
  otherBag: 0.6,
  /** A step gives more or fewer of a resource than it takes, and not only to or from a pool. */
  unbalancedResource: 0.7,
  unevenLoan: 0.2,
  gap: 1.6,
  overlap: 1.2,
  constantTest: 0.8,
  /** For each digit of a bound before its last zeros. */
  digit: 0.2,
  freeChoice: 0.5,
  merge: 0.35,
  mergeAtEnd: 0.5,
  selfLoop: 0.8,
  /** Once for a task with several arcs on one side. A silent step is there for that. */
  splitOrJoin: 0.7,
  joinInChoice: 0.6,
  /** A step ends the case and also hands work on. */
  partialEnd: 1.5,
  /** Two tasks that are ways of one choice lead to the same place. */
  outcomesMeet: 0.2,
  /** Two silent ones do. */
  pointlessChoice: 1.5,
  sharedWord: -0.45,
  /** Other givers write the datum that is tested next, and this one does not. */
  unwrittenBeforeTest: 0.6,
};

/** The arcs of a place that has more tell nothing about each other. */
const MOST_ARCS = 16;

const tested = new WeakMap<Expr, string[]>();
const testedBy = ({ when }: Arc): string[] => (when ? cached(tested, when, () => dataIn(when)) : NONE);

class Misfit {
  private readonly order: TextOrder;
  private readonly ofWrittenPlaces = new Map<string, number>();
  private readonly ofChoices = new Map<string, number>();
  private readonly likenesses = new Map<string, boolean>();

  constructor(private readonly net: Net) {
    this.order = new TextOrder(net);
  }

  /** Negative where the edits make the net fit better. */
  changeBy(edits: readonly NetEdit[]): number {
    // Where a write belongs is in its own cost.
    if (edits.every(({ kind }) => kind === 'set-write')) return 0;
    const [first] = edits;
    const isOfOneArc = (edit: NetEdit): edit is ArcEdit =>
      'arc' in edit && 'arc' in first && edit.transition === first.transition && edit.place === first.place;
    if (edits.every(isOfOneArc)) return this.changeAtOneArc(edits);
    return misfitOf(applyEdits(this.net, edits)).total() - this.total();
  }

  /** Whether a place or step lacks an arc, or has one that cannot be right. */
  isLoose(name: string): boolean {
    const graph = graphOf(this.net);
    const node = graph.places.get(name);
    return node ? looseEndsOf(node) > 0 : this.looseSidesOf(graph.transition(name)) > 0;
  }

  private total(): number {
    const { places, transitions } = this.net;
    return sum(places, ({ name }) => this.ofWrittenPlace(name)) + sum(transitions, (step) => this.ofStep(step));
  }

  /** From its step and its places alone, since a search asks this of thousands of edits. */
  private changeAtOneArc(edits: readonly ArcEdit[]): number {
    const graph = graphOf(this.net);
    const old = graph.transition(edits[0].transition);
    const transition = edits.reduce(editTransition, old);
    const names = new Set(edits.flatMap((edit) => ('to' in edit ? [edit.place, edit.to] : edit.place)));
    const atPlaces = sum([...names], (name) => {
      const node = graph.place(name);
      const relink = (links: readonly Link[], arcs: readonly Arc[]): Link[] => [
        ...links.filter((link) => link.transition !== old),
        ...arcs.filter(({ place }) => place === name).map((arc) => ({ transition, arc })),
      ];
      const [givers, takers] = [relink(node.givers, transition.out), relink(node.takers, transition.in)];
      return this.ofPlace({ ...node, givers, takers }) - this.ofWrittenPlace(name);
    });
    return atPlaces + this.ofStep(transition) - this.ofStep(old);
  }

  private ofWrittenPlace(name: string): number {
    return cached(this.ofWrittenPlaces, name, () => this.ofPlace(graphOf(this.net).place(name)));
  }

  private ofPlace(node: PlaceNode): number {
    const { place, givers, takers } = node;
    const loose = looseEndsOf(node) * MISFIT.looseEnd;
    if (givers.length + takers.length > MOST_ARCS) return loose;
    const named = [...givers, ...takers].filter(({ transition }) => this.areAlike(place, transition));
    const always = loose + ofBags(node) + named.length * MISFIT.sharedWord;
    if (place.kind === 'pool')
      return always + Math.abs(givers.length - takers.length) * MISFIT.unevenLoan + this.order.ofPool(node);
    const choice = this.ofChoice(takers.map(({ arc }) => arc));
    return always + this.ofMerge(node) + choice + ofWrites(node) + this.order.ofPlace(node);
  }

  private ofMerge({ place, givers }: PlaceNode): number {
    if (givers.length < 2) return 0;
    const meetingsOf = (isSilent: boolean): number => {
      const ways = givers.filter(({ transition }) => (transition.kind === 'silent') === isSilent);
      const choices = ways.flatMap(({ transition }) => this.flowsOf(transition.in).map((arc) => arc.place));
      return choices.length - new Set(choices).size;
    };
    return (
      (givers.length - 1) * (place.kind === 'end' ? MISFIT.mergeAtEnd : MISFIT.merge) +
      meetingsOf(false) * MISFIT.outcomesMeet +
      meetingsOf(true) * MISFIT.pointlessChoice
    );
  }

  private ofStep(step: Transition): number {
    const [taken, given] = [this.flowsOf(step.in), this.flowsOf(step.out)];
    const [always, guarded] = [given.filter(({ when }) => !when), given.filter(({ when }) => when)];
    const loops = given.filter(({ place }) => taken.some((arc) => arc.place === place));
    const wideSides = step.kind === 'silent' ? [] : [taken, always].filter(({ length }) => length > 1);
    const endsInPart = always.length > 1 && always.some(({ place }) => this.kindOf(place) === 'end');
    const isUnbalanced = ({ name }: Named): boolean => {
      const countOn = (arcs: readonly Arc[]): number => sum(arcs, ({ bags }) => countIn(bags[0], name));
      return countOn([...taken, ...given]) > 0 && countOn(step.in) !== countOn(step.out);
    };
    return (
      this.looseSidesOf(step) * MISFIT.looseEnd +
      loops.length * MISFIT.selfLoop +
      wideSides.length * MISFIT.splitOrJoin +
      (taken.length > 1 && taken.some(({ when }) => when) ? MISFIT.joinInChoice : 0) +
      (endsInPart ? MISFIT.partialEnd : 0) +
      this.net.resources.filter(isUnbalanced).length * MISFIT.unbalancedResource +
      this.ofChoice(guarded)
    );
  }

  private ofChoice(ways: readonly Arc[]): number {
    if (ways.length > MOST_ARCS) return 0;
    if (ways.flatMap(testedBy).length === 0) return Math.max(0, ways.length - 1) * MISFIT.freeChoice;
    const conditions = ways.map(({ when }) => when);
    return cached(this.ofChoices, conditions.map((when) => when && printExpr(when)).join('\n'), () => {
      const { hasGap, hasOverlap, constantParts } = coverageOf(this.net, conditions);
      const digits = numbersIn(conditions.flatMap(onValues)).map((n) => printExact(n).replace(/\D|^0+|0+$/g, ''));
      return (
        (hasGap ? MISFIT.gap : 0) +
        (hasOverlap ? MISFIT.overlap : 0) +
        constantParts * MISFIT.constantTest +
        Math.max(0, ...digits.map(({ length }) => length - 1)) * MISFIT.digit
      );
    });
  }

  private kindOf(place: string): Place['kind'] {
    return graphOf(this.net).place(place).place.kind;
  }

  private flowsOf(arcs: readonly Arc[]): Arc[] {
    return arcs.filter(({ place }) => this.kindOf(place) !== 'pool');
  }

  private looseSidesOf(step: Transition): number {
    return [step.in, step.out].filter((arcs) => this.flowsOf(arcs).length === 0).length;
  }

  private areAlike(place: Named, step: Named): boolean {
    return cached(this.likenesses, `${place.name}\n${step.name}`, () => shareAWord(place, step));
  }
}

type ArcEdit = Extract<TransitionEdit, { arc: unknown }>;

export const misfitOf: (net: Net) => Misfit = perNet((net) => new Misfit(net));

function looseEndsOf({ place: { kind }, givers, takers }: PlaceNode): number {
  const leadingIn = kind === 'start' ? givers.length : Number(givers.length === 0);
  const leadingOut = kind === 'end' ? takers.length : Number(takers.length === 0);
  // What nothing uses is one loose end.
  return Math.min(leadingIn + leadingOut, Math.max(1, givers.length + takers.length));
}

function ofBags({ place, givers, takers }: PlaceNode): number {
  const [given, taken] = [givers, takers].map((links) => links.flatMap(({ arc }) => arc.bags));
  const foreign = (bags: readonly Bag[], others: readonly Bag[]): number =>
    bags.filter((bag) => bag.some(({ token }) => others.every((other) => countIn(other, token) === 0))).length;
  if (place.kind === 'pool') return foreign([...given, ...taken], [place.bag]) * MISFIT.foreignToken;
  if (place.kind === 'start') given.push(place.bag);
  if (place.kind === 'end') taken.push(place.bag);
  if (given.length === 0 || taken.length === 0) return 0;
  const isUniform = [...given, ...taken].every((bag) => sameBag(bag, given[0]));
  if (isUniform) return 0;
  return MISFIT.otherBag + Math.max(foreign(given, taken), foreign(taken, given)) * MISFIT.foreignToken;
}

function ofWrites({ givers, takers }: PlaceNode): number {
  const testedNext = takers.flatMap(({ arc }) => testedBy(arc));
  const writers = givers.filter(({ transition }) => transition.writes.some(({ datum }) => testedNext.includes(datum)));
  return writers.length > 0 ? (givers.length - writers.length) * MISFIT.unwrittenBeforeTest : 0;
}
