import { bagOf, ONE_TOKEN, PLAIN, type Bag } from '../../net/bag.js';
import { FALSE, type Expr } from '../../net/expression.js';
import { cached, closure, Lists, listsBy } from '../../net/collections.js';
import {
  makeArc,
  makePlace,
  makeTransition,
  type Arc,
  type Failure,
  type Net,
  type Place,
  type Transition,
} from '../../net/net.js';
import { UniqueNames } from '../../net/unique-names.js';
import type { Origin } from '../../net/origin.js';
import { tidy } from '../../formats/tidy.js';
import { inFlowOrder } from '../order.js';
import type { FlowNode, Performer, SequenceFlow, Variable } from '../model.js';
import { Elements } from './elements.js';

export interface Identity {
  readonly name: string;
  readonly origin: Origin;
}

export interface MutablePlace extends Identity {
  readonly kind: Place['kind'];
  /** The performers of the task that takes from it, which are the types of its tokens. */
  performers?: readonly Performer[];
  /** Its tokens count as one: whatever gives it one clears it first. */
  holdsOne?: boolean;
  /** A thread in it can be stopped from elsewhere. */
  isStoppable?: boolean;
}

export interface MutableArc {
  readonly place: MutablePlace;
  /** Without one it has its transition's. */
  readonly origin?: Origin;
  readonly when?: Expr;
  /** The flow whose condition `when` comes from. */
  readonly tested?: SequenceFlow;
}

export interface MutableTransition extends Identity {
  readonly in: MutableArc[];
  readonly out: MutableArc[];
  unless?: readonly MutablePlace[];
  clears?: readonly MutablePlace[];
  optional?: boolean;
  failure?: Failure;
  /** The node whose approximations it rests on. */
  readonly node?: FlowNode;
  /** It is the node's main transition, which has its performers and data. */
  readonly isMain: boolean;
}

const placesAfter = ({ out }: MutableTransition): MutablePlace[] => out.map(({ place }) => place);

/** A net under construction, whose parts refer to each other directly. */
export class NetBuilder {
  private readonly places: MutablePlace[] = [];
  private readonly transitions: MutableTransition[] = [];
  readonly elements = new Elements();
  readonly names = new UniqueNames();
  private readonly declarations = new UniqueNames();
  private readonly performerNames = new Map<string, string>();
  readonly performers = new Map<string, Performer>();
  readonly variables = new Map<string, Variable>();
  private readonly variableNames = new Map<Variable, string>();

  addPlace({ name, origin }: Identity, kind: Place['kind'] = 'place'): MutablePlace {
    const place = { name: this.names.claim(name), origin, kind };
    this.places.push(place);
    return place;
  }

  /** A node's main transition has claimed its name already. */
  addTransition({ name, origin }: Identity, node?: FlowNode, isMain = false): MutableTransition {
    const parts = { origin, node, isMain, failure: isMain ? node?.failure : undefined };
    const transition = { name: isMain ? name : this.names.claim(name), ...parts, in: [], out: [] };
    this.transitions.push(transition);
    return transition;
  }

  nameOf(variable: Variable): string {
    return cached(this.variableNames, variable, () => {
      const name = this.declarations.claim(variable.name);
      this.variables.set(name, variable);
      return name;
    });
  }

  private tokenOf(performer: Performer): string {
    return cached(this.performerNames, `${performer.kind} ${performer.name}`, () => {
      const name = this.declarations.claim(performer.name);
      this.performers.set(name, performer);
      return name;
    });
  }

  private takers(): Lists<MutablePlace, MutableTransition> {
    const takers = new Lists<MutablePlace, MutableTransition>();
    for (const transition of this.transitions) for (const { place } of transition.in) takers.add(place, transition);
    return takers;
  }

  /** Gives each unreachable place an input that can never fire, so that it is found dead and the net stays valid. */
  connectUnreachable(start: MutablePlace): void {
    const takers = this.takers();
    const given = new Set(this.transitions.flatMap(placesAfter));
    const reached = new Set<MutablePlace>();
    const next = (place: MutablePlace): MutablePlace[] => takers.of(place).flatMap(placesAfter);
    const reachFrom = (from: MutablePlace): void => {
      for (const place of closure([from], (at) => next(at).filter((other) => !reached.has(other)))) reached.add(place);
    };
    reachFrom(start);
    for (const place of [...this.places.filter((other) => !given.has(other)), ...this.places]) {
      if (reached.has(place)) continue;
      this.addMissingFlow(`no way to ${place.name}`, place, start, place);
      reachFrom(place);
    }
  }

  /** Gives a loop without an exit one that can never fire, if another thread can stop it or no run gets to it. */
  connectEndless(): void {
    const ends = this.places.filter(({ kind }) => kind === 'end');
    const before = new Lists<MutablePlace, MutablePlace>();
    for (const transition of this.transitions) {
      for (const place of placesAfter(transition)) for (const arc of transition.in) before.add(place, arc.place);
    }
    const leading = closure(ends, (place) => before.of(place));
    const cutOff = this.transitions.flatMap((transition) => (transition.node?.cutOff ? transition.in : []));
    for (const place of [...this.places.filter(({ isStoppable }) => isStoppable), ...cutOff.map((arc) => arc.place)]) {
      if (ends.length === 0 || leading.has(place)) continue;
      this.addMissingFlow(`no way on from ${place.name}`, place, place, ends[0]);
      for (const other of closure([place], (at) => before.of(at).filter((earlier) => !leading.has(earlier))))
        leading.add(other);
    }
  }

  private addMissingFlow(name: string, { origin }: MutablePlace, from: MutablePlace, to: MutablePlace): void {
    const transition = this.addTransition({ name, origin: { part: 'missing flow', element: origin.element } });
    transition.optional = true;
    transition.in.push({ place: from, when: FALSE });
    transition.out.push({ place: to });
  }

  build(calleeOf: (pool: string) => string | undefined): Partial<Net> {
    const takers = this.takers();
    const next = (transition: MutableTransition): MutableTransition[] =>
      placesAfter(transition).flatMap((place) => takers.of(place));
    const ordered = inFlowOrder([...this.transitions, ...takers.of(this.places[0])], next);
    const used = ordered.flatMap((transition) => [...transition.in, ...transition.out].map(({ place }) => place));
    const transitions = ordered.map((transition) => this.transitionOf(transition, calleeOf));
    const named = (kind: Performer['kind']): { name: string }[] =>
      [...this.performers].flatMap(([name, performer]) => (performer.kind === kind ? { name } : []));
    return {
      roles: named('role'),
      resources: named('resource'),
      data: [...this.variables].map(([name, { type, initial, given }]) => ({
        name,
        ...(type && { type }),
        ...(type && (initial === undefined ? given && { given } : { initial })),
      })),
      places: [...new Set([...used, ...this.places])].map(({ name, kind, origin }) =>
        makePlace(name, kind, { origin }),
      ),
      transitions,
    };
  }

  private transitionOf(transition: MutableTransition, calleeOf: (pool: string) => string | undefined): Transition {
    const { name, origin, node, failure } = transition;
    const optional = transition.optional || node?.optional || node?.cutOff;
    const cleared = [...(transition.clears ?? []), ...placesAfter(transition).filter(({ holdsOne }) => holdsOne)];
    const main = transition.isMain ? node : undefined;
    const calls = main?.calls === undefined ? undefined : calleeOf(main.calls);
    const role = main?.performers.find(({ kind }) => kind === 'role');
    const writes = new Map(
      main?.writes.map(({ variable, value, assumed }) => [this.nameOf(variable), { value, assumed }]),
    );
    // One clause is enough for a message: that of the transition's own condition, or else the node's first.
    const own = node?.approximations.find(({ span }) =>
      transition.in.some(({ tested }) => tested?.condition?.span === span),
    );
    const bearing = node?.approximations.filter(({ omitsRuns }) => !omitsRuns) ?? [];
    const approximation = own ?? bearing.find(({ omitsRepeats }) => !omitsRepeats) ?? bearing.at(0);
    return makeTransition(name, {
      kind: calls ? 'subnet' : main?.kind === 'activity' && !main.inner ? 'task' : 'silent',
      ...(calls && { calls }),
      ...(role && { by: this.tokenOf(role) }),
      ...(optional && { optional }),
      in: this.arcsOf(transition.in, origin),
      out: this.arcsOf(transition.out, origin),
      unless: [...new Set(transition.unless)].map((place) => ({ place: place.name, bags: [], origin })),
      clears: [...new Set(cleared)].map((place) => place.name),
      reads: [...new Set(main?.reads.map(({ variable }) => this.nameOf(variable)))],
      writes: [...writes].map(([datum, { value, assumed }]) => ({
        datum,
        ...(value && { value }),
        ...(assumed && { assumed }),
      })),
      ensures: main?.writes.flatMap(({ ensures }) => ensures ?? []) ?? [],
      origin,
      ...(approximation && { approximation: approximation.clause }),
      ...(approximation?.omitsRepeats && { omitsRepeats: true }),
      ...(failure && { failure, requires: [FALSE] }),
    });
  }

  private arcsOf(arcs: readonly MutableArc[], ofTransition: Origin): Arc[] {
    const byPlace = listsBy(arcs, ({ place }) => place).entries();
    return byPlace.map(([place, same]) => {
      const [{ when, tested, origin = ofTransition }] = same;
      const condition =
        tested?.condition &&
        this.elements.of(tested.condition, {
          id: tested.id,
          kind: 'condition',
          noun: 'condition',
          name: tidy(tested.condition.text),
        });
      const arc = makeArc(place.name, this.bagIn(place, same.length), when);
      return { ...arc, origin: condition ? { ...origin, condition } : origin };
    });
  }

  private bagIn({ performers = [] }: MutablePlace, count: number): Bag {
    if (performers.length === 0) return count === 1 ? ONE_TOKEN : [{ token: PLAIN, count }];
    return bagOf(
      [...new Set(performers.map((performer) => this.tokenOf(performer)))].map((token) => ({ token, count })),
    );
  }
}
