import { canTake, hasFired, isSupplied, type Rule } from '../../../language/net/firing/rule.js';
import type { Site } from '../../../language/net/firing/slots.js';
import { Dependence, type Aims, type Group } from './dependence.js';
import { holdsWork } from './flow.js';
import type { Edge, StateSpace } from './space.js';

/** How many transitions are tried as the seed of a set before the best so far is taken. */
const MOST_SEEDS = 12;

/**
 * Valmari's strong stubborn sets: in each state, some transitions that nothing outside them can stop, enable or be
 * affected by. Following only those keeps every state in which nothing can fire, and so, where final states are such
 * states, the option to complete. Where that holds, every step of the net is also still taken somewhere.
 */
export class Stubborn {
  /** Whether any firing has been left out. */
  hasPruned = false;
  private knownDependence?: Dependence;
  /** By transition: the last closure it was in, and the last visit in which it was enabled (negative: not), or a seed. */
  private readonly inClosure: number[];
  private readonly enabledIn: number[];
  private readonly triedIn: number[];
  private closures = 0;
  private visits = 0;
  private horizon = -1;

  constructor(
    private readonly space: StateSpace,
    private readonly aims: Aims = {},
  ) {
    this.inClosure = space.rules.map(() => 0);
    this.enabledIn = this.inClosure.slice();
    this.triedIn = this.inClosure.slice();
  }

  /** The edges to follow from the loaded state. Always the same for one stored state. */
  edges(): Edge[] {
    const { space } = this;
    const first = space.supplied(MOST_SEEDS);
    if (first.length < 2) return space.edgesOf(first);
    this.visit();
    const isCut = first.length >= MOST_SEEDS;
    let seeds = first.filter(this.isEnabled);
    if (seeds.length === 0 && isCut) seeds = space.supplied().filter(this.isEnabled).slice(0, MOST_SEEDS);
    if (seeds.length < 2 && !isCut) return space.edgesOf(seeds);
    let best: Rule[] | undefined;
    // The newest token goes first, so that one branch is finished before the choices of another are opened.
    for (let at = 0; at < seeds.length; at++) {
      const found = this.close([seeds[at]], best?.length ?? Infinity);
      this.triedIn[seeds[at].index] = this.visits;
      best = found ?? best;
      if (found && (found.length === 1 || isOneChoice(found))) break;
    }
    this.hasPruned ||= isCut || best?.length !== seeds.length;
    return space.edgesOf(best ?? []);
  }

  /** Edges of which one starts a shortest run to each state in which this marked place is empty. */
  draining(site: Site | undefined): Edge[] {
    this.visit();
    return this.space.edgesOf((site && this.close(this.dependence.lowerers(site).rules, Infinity)) ?? []);
  }

  private get dependence(): Dependence {
    return (this.knownDependence ??= new Dependence(this.space, this.aims));
  }

  private visit(): void {
    this.visits++;
    this.horizon = -1;
  }

  /** A transition that hangs on an open value counts as enabled. If it is picked, the state is split first. */
  private readonly isEnabled = (rule: Rule): boolean => {
    if (Math.abs(this.enabledIn[rule.index]) !== this.visits) {
      const may = isSupplied(this.space.cursor.vector, rule) && (rule.isUnhindered || this.hasFiring(rule));
      this.enabledIn[rule.index] = may ? this.visits : -this.visits;
    }
    return this.enabledIn[rule.index] > 0;
  };

  private hasFiring(supplied: Rule): boolean {
    const edges: Edge[] = [];
    return this.space.addFirings(supplied, edges, 1) !== undefined || edges.length > 0;
  }

  /** The enabled members of the least set that holds the seeds, unless they are not fewer than `bound`. */
  private close(seeds: readonly Rule[], bound: number): Rule[] | undefined {
    const { dependence } = this;
    const stamp = ++this.closures;
    const members = seeds.slice();
    let enabled = 0;
    for (let at = 0; at < seeds.length; at++) {
      this.inClosure[seeds[at].index] = stamp;
      if (this.isEnabled(seeds[at])) enabled++;
    }
    for (let next = 0; next < members.length; next++) {
      this.space.tick();
      const member = members[next];
      const groups = this.isEnabled(member) ? dependence.conflictsOf(member) : this.enablers(member, dependence);
      for (let index = 0; index < groups.length; index++) {
        const group = groups[index];
        if (group.stamp === stamp) continue;
        group.stamp = stamp;
        for (let at = 0; at < group.rules.length; at++) {
          const rule = group.rules[at];
          if (this.inClosure[rule.index] === stamp) continue;
          this.inClosure[rule.index] = stamp;
          members.push(rule);
          if (!this.isEnabled(rule)) continue;
          if (++enabled >= bound || this.triedIn[rule.index] === this.visits) return undefined;
        }
      }
    }
    const all = enabled === members.length ? members : members.filter(this.isEnabled);
    return all.length > 1 ? all.sort(byIndex) : all;
  }

  /** Transitions of which one must fire before this disabled one can. */
  private enablers(rule: Rule, dependence: Dependence): readonly Group[] {
    const { vector } = this.space.cursor;
    if (hasFired(vector, rule)) return [];
    let best: Group | undefined;
    for (const contact of rule.contacts) {
      if (contact.inArc < 0) break;
      if (canTake(vector, contact)) continue;
      const raisers = dependence.raisers(contact.site);
      if (raisers.stamp === this.closures || this.isLeftBehind(contact.site)) return [];
      if (!best || raisers.rules.length < best.rules.length) best = raisers;
    }
    return best ? [best] : dependence.enablersOf(rule);
  }

  /** Whether no work can get to the place any more. It spares the walk back through all that has been done. */
  private isLeftBehind(site: Site): boolean {
    const { flow, cursor, game } = this.space;
    if (!flow.isDriven || !holdsWork(site)) return false;
    if (this.horizon < 0) {
      this.horizon = 0;
      for (let index = 0; index < cursor.count; index++) {
        const marked = game.slots.siteOf[cursor.occupied[index]];
        if (marked) this.horizon = Math.max(this.horizon, flow.horizon(marked));
      }
    }
    return flow.rank(site) > this.horizon;
  }
}

const byIndex = (a: Rule, b: Rule): number => a.index - b.index;

/** Whether the transitions all compete for one place. A smaller set elsewhere would only put the choice off. */
function isOneChoice([first, ...others]: readonly Rule[]): boolean {
  const takesFrom = (rule: Rule, site: Site): boolean =>
    rule.contacts.some((contact) => contact.site === site && contact.inArc >= 0);
  return first.contacts.some(({ site, inArc }) => inArc >= 0 && others.every((rule) => takesFrom(rule, site)));
}
