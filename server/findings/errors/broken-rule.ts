import { isDocumentFlag } from '../../../language/flow/workflow/model.js';
import { writes } from '../../../language/net/access.js';
import { dataIn, partsOf, type Expr } from '../../../language/net/expression.js';
import type { Net, Transition } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import type { Rule } from '../../../language/net/rule.js';
import { sameData } from '../../../language/net/sharing.js';
import type { Value } from '../../../language/net/value.js';
import type { Match } from '../../analysis/rules/match.js';
import { atTransition, atWrite, MOST_RELATED, noteAt } from '../cause.js';
import type { Related } from '../finding.js';
import { decisionAgainst, decisionFor, firingsBefore, forkBetween, type Decision } from '../rules/decisions.js';
import { shortMatch } from '../rules/short-run.js';
import { sayEvent, transitionsOf, type RuleFinding } from '../rules/wording.js';
import { History, type Firing } from '../runs/history.js';
import { sayList, sayMember, sayName, sayTransition, sayTransitions, sayValues, sentence } from '../wording.js';

/** `found` is a run that breaks it, which `possible` has not. */
export function brokenRule(net: Net, rule: Rule, found: Match | undefined): RuleFinding {
  if (!found) return impossible(net, rule);
  const match = shortMatch(net, rule, found);
  const story = new Story(net, rule, match);
  const message = sentence(`${story.tell()}${story.sayExample()}.`);
  return { code: 'broken-rule', message, related: story.related.slice(0, MOST_RELATED), run: match.run };
}

function impossible(net: Net, { events }: Rule): RuleFinding {
  const said = events.map((event) => sayEvent(net, event));
  const steps = new Set(events.flatMap((event) => transitionsOf(net, event)));
  const related = [...steps].slice(0, MOST_RELATED).map((step) => noteAt(atTransition(step), sayTransition(step)));
  const order = said.length > 2 ? `${said.join(', then ')}, in this order` : said.join(' and later ');
  return { code: 'broken-rule', message: `No case has ${order}.`, related };
}

/** What happens in a run that breaks a rule. Telling it gathers the related locations, and the values that matter. */
class Story {
  readonly related: Related[] = [];
  private readonly history: History;
  private readonly values = new Map<string, Value>();
  private readonly actors = new Map<Transition, string>();

  constructor(
    private readonly net: Net,
    private readonly rule: Rule,
    private readonly match: Match,
  ) {
    this.history = new History(net, match.run);
  }

  tell(): string {
    const { net, rule, history } = this;
    const { firings } = history;
    const shown = this.match.occurrences.map(({ step }) => firings[step]);
    const [[first, second], [firstSaid, secondSaid]] = [shown, this.sayOccurrences()];
    const wanted = rule.events[rule.form === 'always' ? 0 : 1];
    switch (rule.form) {
      case 'once':
        this.noteStep(first, 'happens');
        this.noteStep(second, first.transition === second.transition ? 'happens again' : 'happens too');
        this.noteWayTo(second, first);
        return firstSaid === secondSaid
          ? `${firstSaid} can happen twice`
          : `${firstSaid} and ${secondSaid} can both happen`;
      case 'never after':
      case 'excludes':
        this.noteStep(first, 'happens first');
        this.noteStep(second, rule.form === 'excludes' ? 'happens too' : 'happens after it');
        this.noteFork(second, [first.transition]);
        for (const firing of shown) this.noteWayTo(firing);
        return rule.form === 'excludes'
          ? `${firstSaid} and ${secondSaid} can both happen in one case`
          : `${secondSaid} can happen after ${firstSaid}`;
      case 'only after': {
        const last = second ?? first;
        if (second) this.noteStep(first, 'happens first');
        this.noteStep(last, second ? 'happens after it' : 'happens');
        const isParallel = this.noteFork(last, second ? [first.transition] : transitionsOf(net, wanted));
        if (second) this.noteWayTo(first);
        const past = firingsBefore(history, last).filter(({ index }) => !second || index > first.index);
        this.noteMissing(past.reverse(), second || isParallel ? undefined : last.transition, !second && !isParallel);
        return second
          ? `${secondSaid} can happen after ${firstSaid} with no ${sayEvent(net, wanted)} in between`
          : `${firstSaid} can happen with no ${sayEvent(net, wanted)} before it`;
      }
      case 'always':
        this.noteMissing(firings);
        return `a case can finish with no ${sayEvent(net, wanted)}`;
      case 'leads to':
        this.noteStep(first, 'happens');
        this.noteMissing(firings.slice(first.index));
        this.noteFork(first, transitionsOf(net, wanted));
        return `${firstSaid} can happen, and the case finish with no ${sayEvent(net, wanted)} after it`;
      case 'finally':
        return this.tellEnd();
      default:
        this.noteStep(first, 'happens');
        this.noteWayTo(first);
        return `${firstSaid} can happen`;
    }
  }

  sayExample(): string {
    const values = [...this.values].map(([datum, value]) => ({ datum, value }));
    const actors = [...this.actors].map(([step, actor]) => `${sayTransition(step)} by ${sayMember(actor)}`);
    const parts = [...(values.length > 0 ? [sayValues(this.net, values)] : []), ...actors];
    return parts.length > 0 ? `, for example with ${sayList(parts)}` : '';
  }

  private tellEnd(): string {
    const { net, history } = this;
    const condition = this.rule.condition as Expr;
    this.keepValues(condition, history.firings.length);
    for (const datum of dataIn(condition)) {
      const last = history.firings.findLast(({ transition }) => writes(transition, datum));
      if (last)
        this.note(
          noteAt(atWrite(last.transition, datum), `${sayTransition(last.transition)} writes ${sayName(datum)} last`),
        );
      const writers = net.transitions.filter((step) => writes(step, datum) && step !== last?.transition);
      const decision = decisionAgainst(net, history.firings.slice(last?.index), writers);
      this.noteDecision(decision, `go past ${sayTransitions(writers, 'or')}, which would write ${sayName(datum)}`);
      if (last && !decision) this.noteWayTo(last);
    }
    return `a case can finish although ${printExpr(condition)} does not hold`;
  }

  private sayOccurrences(): string[] {
    return this.match.occurrences.map(({ step, event }) => {
      const [firing, written] = [this.history.firings[step], this.rule.events[event]];
      this.keepValues(written.when, step + 1, firing);
      return sayEvent(this.net, written, [firing.transition]);
    });
  }

  private noteStep({ transition }: Firing, verb: string): void {
    this.note(noteAt(atTransition(transition), `${sayTransition(transition)} ${verb}`));
  }

  private noteWayTo(firing: Firing, earlier?: Firing): void {
    const isRepeat = earlier?.transition === firing.transition;
    const decision = decisionFor(this.history, firing);
    // The step itself has its note already.
    if (sameData(decision?.anchor, atTransition(firing.transition))) return;
    const way = isRepeat && decision && decision.firing.index > earlier.index ? 'back' : 'on';
    this.noteDecision(decision, `go ${way} to ${sayTransition(firing.transition)}`);
  }

  /** Why these firings do not have the event that the rule asks for. */
  private noteMissing(firings: readonly Firing[], before?: Transition, seeksDecision = true): void {
    const { net, rule } = this;
    const wanted = rule.events[rule.form === 'always' ? 0 : 1];
    const steps = transitionsOf(net, wanted);
    const tooEarly = rule.form === 'leads to' ? firings[0] : rule.form === 'only after' ? firings.at(-1) : undefined;
    const near = wanted.when && firings.findLast((each) => each !== tooEarly && steps.includes(each.transition));
    if (wanted.when && near) {
      this.keepValues(wanted.when, near.index + 1, near);
      return this.noteStep(near, `happens, but ${printExpr(wanted.when)} does not hold after it`);
    }
    if (seeksDecision)
      this.noteDecision(decisionAgainst(net, firings, steps, before), `go past ${sayTransitions(steps, 'or')}`);
    for (const step of steps) {
      const fired = this.history.lastFiringOf(step);
      if (fired !== tooEarly || !fired)
        this.note(
          noteAt(atTransition(step), `${sayTransition(step)} ${fired ? 'happens only earlier' : 'has not happened'}`),
        );
    }
  }

  private noteFork(firing: Firing, others: readonly Transition[]): boolean {
    const found = forkBetween(this.history, firing, others);
    if (!found) return false;
    const both = sayTransitions([firing.transition, found.other]);
    this.note(noteAt(atTransition(found.fork.transition), `${both} lie in parallel branches that begin here`));
    return true;
  }

  private noteDecision(decision: Decision | undefined, way: string): void {
    if (!decision) return;
    const { firing, anchor, condition, isAfterStep } = decision;
    this.keepValues(condition, firing.index + Number(isAfterStep === true), firing);
    const isWritten = condition && dataIn(condition).every((datum) => !isDocumentFlag(this.net, datum));
    this.note(noteAt(anchor, `${isWritten ? `when ${printExpr(condition)},` : 'here'} the case can ${way}`));
  }

  private note(note: Related): void {
    if (!this.related.some((other) => sameData(other, note))) this.related.push(note);
  }

  /** What a condition reads after a number of steps. `firing` is the step that `actor` means. */
  private keepValues(condition: Expr | undefined, steps: number, firing?: Firing): void {
    if (!condition) return;
    const { graph } = this.history;
    const state = this.history.stateAfter(steps);
    for (const part of partsOf(condition)) {
      if (part.kind === 'datum' && !isDocumentFlag(this.net, part.name) && !this.values.has(part.name))
        this.values.set(part.name, state.value(part.name));
      if (part.kind !== 'actor') continue;
      const step = part.of === undefined ? firing?.transition : graph.transition(part.of);
      const actor = part.of === undefined ? firing?.step.actor : state.lastActor(part.of);
      if (step && actor !== undefined && !this.actors.has(step)) this.actors.set(step, actor);
    }
  }
}
