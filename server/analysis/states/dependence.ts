import { dataIn } from '../../../language/net/expression.js';
import { countOf } from '../../../language/net/firing/move.js';
import type { Contact, Rule } from '../../../language/net/firing/rule.js';
import { NO_SLOT, type Counts, type Site } from '../../../language/net/firing/slots.js';
import { conditionsOf } from '../../../language/net/firing/uses.js';
import { lookUp } from '../../../language/net/graph.js';
import { printExpr } from '../../../language/net/notation.js';
import type { StateSpace } from './space.js';
import type { Variable } from './variables.js';

const FEW_RESULTS = 16;

/** What a pruned search is to keep. */
export interface Aims {
  /** The most that these places can hold is kept, as nothing drains them ahead of what feeds them. */
  readonly measured?: ReadonlySet<Site>;
  /**
   * A step may go ahead of a reset that would wipe it out. Then a loop can put the reset off for ever, so a set of
   * states with no way out proves nothing. If there is none, all is kept as before.
   */
  readonly putsOffResets?: boolean;
}

/** Transitions that do the same thing to one place or variable. */
export class Group {
  /** For the search that is going on: whether it has been here. */
  stamp = 0;

  constructor(readonly rules: Rule[] = []) {}
}

/** A watcher can be stopped by more tokens in the place, through an `unless` arc or the capacity. */
class Parties {
  readonly takers = new Group();
  readonly watchers = new Group();
  readonly raisers = new Group();
  readonly lowerers = new Group();
  /** The lowerers are these two. */
  readonly drainers = new Group();
  readonly clearers = new Group();
}

class Users {
  readonly readers = new Group();
  readonly writers = new Group();
  /** Writers that always leave the same, a constant or any value, commute with each other. The rest are `varying`. */
  readonly varying = new Group();
  readonly steady = new Map<string, Group>();

  addWriter(rule: Rule, result: string | undefined): void {
    this.writers.rules.push(rule);
    if (result !== undefined && !this.steady.has(result)) this.steady.set(result, new Group());
    (result === undefined ? this.varying : lookUp(this.steady, result)).rules.push(rule);
  }

  rivalsOf(result: string | undefined): Group[] {
    if (result === undefined || this.steady.size > FEW_RESULTS) return [this.readers, this.writers];
    return [
      this.readers,
      this.varying,
      ...[...this.steady].flatMap(([other, group]) => (other === result ? [] : [group])),
    ];
  }
}

/** Which transitions can stop, enable or fail to commute with which, whatever the state. */
export class Dependence {
  private readonly places: Parties[];
  private readonly variables: Users[];
  private readonly conflicts: (readonly Group[] | undefined)[];

  constructor(
    private readonly space: StateSpace,
    private readonly aims: Aims,
  ) {
    this.places = space.net.places.map(() => new Parties());
    this.variables = space.variables.all.map(() => new Users());
    this.conflicts = space.rules.map(() => undefined);
    for (const rule of space.rules) {
      for (const contact of rule.contacts) {
        const { takers, watchers, raisers, lowerers, drainers, clearers } = this.places[contact.site.index];
        if (takes(contact)) takers.rules.push(rule);
        if (isLimited(contact)) watchers.rules.push(rule);
        if (raises(contact)) raisers.rules.push(rule);
        if (lowers(rule, contact)) lowerers.rules.push(rule);
        if (lowers(rule, contact)) (contact.clears ? clearers : drainers).rules.push(rule);
      }
      for (const { site } of rule.watches) this.places[site.index].watchers.rules.push(rule);
      const { reads, writes } = space.variables.access[rule.index];
      for (const { slot } of reads) this.variableAt(slot).readers.rules.push(rule);
      for (const variable of writes) this.variableAt(variable.slot).addWriter(rule, steadyResult(rule, variable));
    }
  }

  raisers(site: Site): Group {
    return this.places[site.index].raisers;
  }

  lowerers(site: Site): Group {
    return this.places[site.index].lowerers;
  }

  /** For a transition that can fire: all that could stop it, change what it does, or be changed by it. */
  conflictsOf(rule: Rule): readonly Group[] {
    return (this.conflicts[rule.index] ??= this.findConflicts(rule));
  }

  /** For a supplied transition: all that could give it a way to fire that it has not got now. */
  enablersOf(rule: Rule): Group[] {
    const groups = this.space.variables.access[rule.index].reads.map(({ slot }) => this.variableAt(slot).writers);
    for (const { site } of rule.watches) groups.push(this.lowerers(site));
    for (const contact of rule.contacts) {
      if (contact.takes.length > 1) groups.push(this.raisers(contact.site));
      if (isLimited(contact)) groups.push(this.lowerers(contact.site));
    }
    return groups;
  }

  private findConflicts(rule: Rule): Group[] {
    const groups: Group[] = [];
    for (const contact of rule.contacts) {
      const { takers, watchers, raisers, drainers, clearers } = this.places[contact.site.index];
      if (takes(contact)) groups.push(drainers);
      if (raises(contact)) groups.push(watchers);
      if (takes(contact) || raises(contact)) groups.push(this.notWiping(rule, clearers));
      if (contact.clears || isLimited(contact)) groups.push(raisers);
      if (lowers(rule, contact)) groups.push(takers);
      if (this.aims.measured?.has(contact.site) && lowers(rule, contact)) groups.push(raisers);
    }
    for (const { site } of rule.watches) groups.push(this.raisers(site));
    const { reads, writes } = this.space.variables.access[rule.index];
    for (const { slot } of reads) groups.push(this.variableAt(slot).writers);
    for (const variable of writes)
      groups.push(...this.variableAt(variable.slot).rivalsOf(steadyResult(rule, variable)));
    const { unless, out } = rule.transition;
    const varies = rule.branches || unless.some(({ when }) => when) || out.some(({ when }) => when);
    return (varies ? [...groups, ...this.enablersOf(rule)] : groups).filter(({ rules }) => rules.length > 0);
  }

  /** Leaves out those that clear all that the transition changes: before them it makes no difference. */
  private notWiping(rule: Rule, clearers: Group): Group {
    const { writes } = this.space.variables.access[rule.index];
    if (!this.aims.putsOffResets || clearers.rules.length === 0 || writes.length > 0) return clearers;
    const changed = rule.contacts.filter((contact) => raises(contact) || lowers(rule, contact));
    const wipes = (clearer: Rule): boolean =>
      changed.every(({ site }) => this.places[site.index].clearers.rules.includes(clearer));
    return new Group(clearers.rules.filter((clearer) => !wipes(clearer)));
  }

  private variableAt(slot: number): Users {
    return this.variables[slot - this.space.game.slots.count];
  }
}

/** A name for what the transition leaves in the variable, if that is always the same. */
function steadyResult({ transition }: Rule, { name, domain }: Variable): string | undefined {
  const write = domain && transition.writes.findLast(({ datum }) => datum === name);
  if (!write) return undefined;
  if (write.value)
    return write.value.kind === 'literal' || write.value.kind === 'symbol' ? printExpr(write.value) : undefined;
  return conditionsOf(transition).some((condition) => dataIn(condition).includes(name)) ? undefined : '';
}

// Whether a synchronizer opens depends on the order of all steps at it, so each of them counts as doing everything.
const isGated = ({ site }: Contact): boolean => site.gate !== NO_SLOT;

function takes(contact: Contact): boolean {
  return contact.inArc >= 0 || isGated(contact);
}

function raises(contact: Contact): boolean {
  return isGated(contact) || canExceed(contact.gives, contact.clears ? [] : contact.takes);
}

function lowers({ transition }: Rule, contact: Contact): boolean {
  const mayGiveNothing = contact.outArc < 0 || transition.out[contact.outArc].when !== undefined;
  return isGated(contact) || contact.clears || canExceed(contact.takes, mayGiveNothing ? [] : contact.gives);
}

/** A place that starts above its capacity limits even a step that leaves it alone. */
function isLimited(contact: Contact): boolean {
  const { site } = contact;
  return site.capacity < Infinity && (raises(contact) || site.place.bag.length > 0);
}

/** Whether one of `bags` has more of some token than one of `others`. No bags at all stand for nothing. */
function canExceed(bags: readonly Counts[], others: readonly Counts[]): boolean {
  if (others.length === 0) return bags.length > 0;
  const exceeds = (bag: Counts, other: Counts): boolean =>
    bag.some((slot, at) => at % 2 === 0 && bag[at + 1] > countOf(other, slot));
  return bags.some((bag) => others.some((other) => exceeds(bag, other)));
}
