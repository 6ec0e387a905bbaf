import { NONE } from '../../../language/net/collections.js';
import { asOld, binary, datum, FALSE, not, rewrite, TRUE, type Expr } from '../../../language/net/expression.js';
import { freshName } from '../../../language/net/graph.js';
import { makeArc, makePlace, makeTransition } from '../../../language/net/net.js';
import type { Datum, Net, Place, Transition } from '../../../language/net/net.js';
import type { Rule, RuleEvent } from '../../../language/net/rule.js';
import type { Run, Step } from '../../../language/net/run.js';
import { beforeStep } from '../calls/step.js';
import { asProbe, withoutRequires } from '../probes.js';
import { monitorOf, type Monitor } from './monitor.js';

/**
 * When a case counts as finished. `at-an-end` is as soon as one end is full, which leaves the net open to reduction.
 * It misses no finished run, but may take a run for finished that is not.
 */
export type Finishing = 'at-an-end' | 'when-final';

/**
 * A net with a rule's monitor in its data. It has the same runs, and one breaks a `requires` exactly where the monitor
 * finds what it looks for. Only the steps that the rule names are changed, so the others can be reduced.
 */
export class WatchedNet {
  readonly net: Net;
  private readonly monitor: Monitor;
  private readonly flags: readonly string[];
  /** Each added transition, with the one that it is a copy of. */
  private readonly added = new Map<string, string | undefined>();

  constructor(
    private readonly plain: Net,
    private readonly rule: Rule,
    finishing: Finishing,
  ) {
    this.monitor = monitorOf(rule);
    this.flags = Array.from({ length: this.monitor.flags }, (_, index) => freshName(plain, `rule flag ${index}.`));
    const named = new Set(rule.events.flatMap(({ transitions }) => transitions));
    const transitions: Transition[] = [];
    for (const each of withoutRequires(plain)) {
      if (named.has(each.name)) transitions.push(...this.watching(each));
      else transitions.push(each);
    }
    const flags = this.flags.map((name): Datum => ({ name, type: { kind: 'bool' }, initial: false }));
    const net = { ...plain, data: [...plain.data, ...flags], transitions };
    const found = this.monitor.atEnd?.(this.flags.map(datum));
    this.net = found ? this.withFinish(net, found, finishing) : net;
  }

  /** A run of it as a run of the plain net. */
  plainRun({ initial, steps }: Run): Run {
    const isPlain = (assignment: { readonly datum: string }): boolean => !this.flags.includes(assignment.datum);
    const plainStep = ({ writes, ...step }: Step): Step | [] => {
      const transition = this.added.has(step.transition) ? this.added.get(step.transition) : step.transition;
      const kept = writes?.filter(isPlain) ?? [];
      return transition === undefined ? [] : { ...step, transition, ...(kept.length > 0 && { writes: kept }) };
    };
    return { initial: initial.filter(isPlain), steps: steps.flatMap(plainStep) };
  }

  private watching(transition: Transition): Transition[] {
    const before = this.flags.map((flag) => asOld(datum(flag)));
    const events = this.rule.events.map((event) => occurrenceOf(event, transition));
    const { flags, found = FALSE } = this.monitor.step(before, events);
    const [writes, ensures] = [[...transition.writes], [...transition.ensures]];
    flags.forEach((after, index) => {
      if (after === before[index]) return;
      const [flag, value] = [this.flags[index], beforeStep(transition, after)];
      writes.push(value ? { datum: flag, value } : { datum: flag });
      if (!value) ensures.push(binary('==', datum(flag), after));
    });
    const watching = { ...transition, writes, ensures };
    if (found === FALSE) return [watching];
    const known = beforeStep(transition, found);
    if (known) return [{ ...watching, requires: [not(known)] }];
    // A `requires` cannot see a value that the step chooses. So a probe makes just those choices that are looked for.
    const name = this.add(`${transition.name} probe`, transition.name);
    return [watching, { ...asProbe(transition, name), ensures: [...transition.ensures, found] }];
  }

  /** One more step after each end, which requires that the run is not one that is looked for. */
  private withFinish(net: Net, found: Expr, finishing: Finishing): Net {
    const ofKind = (...kinds: Place['kind'][]): Place[] => net.places.filter(({ kind }) => kinds.includes(kind));
    const [ends, finished] = [ofKind('end'), freshName(this.plain, 'rule finished')];
    const finishAt = (end: Place): Transition => {
      const finish = makeTransition(this.add(`${end.name} finish`, undefined), {
        kind: 'silent',
        optional: true,
        in: [makeArc(end.name, end.bag)],
        out: [makeArc(finished)],
        requires: [not(found)],
      });
      if (finishing === 'at-an-end') return finish;
      const pools = ofKind('pool').flatMap(({ name, bag }) => (bag.length > 0 ? makeArc(name, bag) : []));
      const emptyPools = ofKind('pool').filter(({ bag }) => bag.length === 0);
      return {
        ...finish,
        in: [...finish.in, ...pools],
        out: [...finish.out, ...pools],
        unless: [...ofKind('start', 'place'), ...emptyPools].map(({ name }) => ({ place: name, bags: NONE })),
        clears: ends.filter((other) => other !== end).map(({ name }) => name),
      };
    };
    const places = net.places.map((place): Place =>
      place.kind === 'end' ? { ...place, kind: 'place', bag: NONE } : place,
    );
    return {
      ...net,
      places: [...places, makePlace(finished, 'end')],
      transitions: [...net.transitions, ...ends.map(finishAt)],
    };
  }

  private add(stem: string, original: string | undefined): string {
    const name = freshName(this.plain, stem, [...this.added.keys()]);
    this.added.set(name, original);
    return name;
  }
}

/** Whether a step of the transition is the event, as an `ensures` would say it. */
function occurrenceOf({ transitions, when }: RuleEvent, { name }: Transition): Expr {
  if (!transitions.includes(name)) return FALSE;
  // After its own step, the last actor of a task is that step's.
  return when ? rewrite(when, (part) => (part.kind === 'actor' && part.of === name ? { kind: 'actor' } : part)) : TRUE;
}
