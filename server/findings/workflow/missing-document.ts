// Why the case lacks a document that a step waits for.
import { isWork } from '../../../language/flow/workflow/model.js';
import { firstOf, noteAt } from '../cause.js';
import type { Finding, Related } from '../finding.js';
import type { History } from '../runs/history.js';
import { areParallel, around, choosesBranch, isInside, outlineOf, type Outline, type OutlineStep } from './outline.js';
import { dataInAll, sayValuesBefore } from './values.js';
import { noteDecision, noteDocument, sayDocument, sayStep, saySteps, testsInto } from './wording.js';

interface Reason {
  /** Worded to follow `but`. */
  readonly text: string;
  readonly related: readonly Related[];
}

export const verbOf = (work: OutlineStep, name: string): 'needs' | 'takes' =>
  work.takes.includes(name) ? 'takes' : 'needs';

/** Without a history the step never runs, in whatever way a case comes to it. */
export function missingDocument(outline: Outline, waiter: OutlineStep, name: string, history?: History): Finding {
  const verb = verbOf(waiter, name);
  const givers = outline.giversOf(name);
  const reason =
    (history && (taken(history, name) ?? passedOver(history, waiter, givers))) ?? notYetGiven(waiter, givers);
  return {
    code: 'data-conflict',
    message: `${sayStep(waiter)} ${verb} ${sayDocument(outline, name)}, but ${reason.text}.`,
    anchor: outline.atDocument(waiter, verb, name),
    related: [...reason.related, ...givers.map((giver) => noteDocument(outline, giver, 'gives', name))],
  };
}

function taken({ net, firings }: History, name: string): Reason | undefined {
  const outline = outlineOf(net);
  const taker = firings
    .map(({ transition }) => outline.workOf(transition))
    .findLast((work) => work?.takes.includes(name));
  if (!taker) return undefined;
  const text = `${sayStep(taker)} has taken it before, and nothing has given it again`;
  return { text, related: [noteDocument(outline, taker, 'takes', name)] };
}

function notYetGiven(waiter: OutlineStep, givers: readonly OutlineStep[]): Reason {
  const others = givers.filter((giver) => giver !== waiter);
  if (givers.length === 0) return { text: 'no step gives it', related: [] };
  if (others.length === 0) return { text: 'no other step gives it', related: [] };
  const isLater = others.every(
    (giver) => giver.index > waiter.index && !areParallel(giver, waiter) && !areAlternatives(giver, waiter),
  );
  const text = isLater
    ? `it is given only later, by ${saySteps(others, 'or')}`
    : `the case gets there without ${saySteps(others, 'or')}, which ${others.length > 1 ? 'give' : 'gives'} it`;
  return { text, related: [] };
}

function areAlternatives(first: OutlineStep, second: OutlineStep): boolean {
  const [own, other] = [first, second].map((step) => [step, ...around(step)]);
  return own.some((a) => other.some((b) => a.parent !== undefined && a.parent === b.parent && a.block !== b.block));
}

/** The decision, event or jump by which the run went past a giver, for the nearest giver that has one. */
function passedOver(history: History, waiter: OutlineStep, givers: readonly OutlineStep[]): Reason | undefined {
  const inTime = givers.filter(
    (giver) => giver.index < waiter.index || areParallel(giver, waiter) || areAlternatives(giver, waiter),
  );
  return firstOf(inTime.toReversed(), (giver) => whyNotRun(history, giver));
}

function whyNotRun(history: History, giver: OutlineStep): Reason | undefined {
  const outline = outlineOf(history.net);
  const path = [giver, ...around(giver)];
  const gives = `${sayStep(giver)}, which gives it`;
  for (const firing of history.firings.toReversed()) {
    const step = outline.stepOf(firing.transition);
    if (!step) continue;
    const inner = path.find(({ parent }) => parent === step);
    const stopped =
      step.kind === 'on' && step.parent && path.find(({ parent, block }) => parent === step.parent && block === 0);
    if (stopped && outline.workOf(firing.transition)) {
      const text = `${sayStep(step)} can stop the \`try\` before ${sayStep(giver)} has given it, and the case then goes on`;
      return { text, related: [noteAt(outline.atStep(step), `${sayStep(step)} stops the \`try\``)] };
    }
    if (step.kind === 'goto' && step.index < giver.index && giver.index < (outline.workNamed(step.name)?.index ?? 0)) {
      return {
        text: `${sayStep(step)} jumps past ${gives}`,
        related: [noteAt(outline.atStep(step), 'the case jumps here')],
      };
    }
    const entered = outline.blockEnteredBy(firing.transition);
    const isDecision = step.kind === 'if' || step.kind === 'while' || step.kind === 'choose';
    if (inner && isDecision && !history.firings.some((other) => isInBlock(outline.stepOf(other.transition), inner))) {
      const data = dataInAll(
        testsInto(
          step,
          step.kind === 'choose' ? (entered ?? inner.block) : Math.min(entered ?? inner.block, inner.block),
        ),
      );
      const values = sayValuesBefore(history, firing, data);
      const note = noteDecision(outline, step, inner.block, `the case does not go to ${sayStep(giver)} here`);
      if (entered !== inner.block)
        return { text: `${values}the case ${values ? 'skips' : 'can skip'} ${gives}`, related: [note] };
    }
    if (choosesBranch(step) && path.some(({ parent, block }) => parent === step.parent && block !== step.block)) {
      const text = isWork(step)
        ? `the case can choose ${sayStep(step)} and so skip ${gives}`
        : `the case can skip ${gives}`;
      return { text, related: [noteAt(outline.atStep(step), 'the case goes another way here')] };
    }
  }
  const event = path.find(({ kind }) => kind === 'on');
  const hasOccurred = history.firings.some(({ transition }) => outline.workOf(transition) === event);
  if (!event || hasOccurred) return undefined;
  const text = event === giver ? `${gives}, need not occur` : `${gives}, runs only if ${sayStep(event)} occurs`;
  return { text, related: [] };
}

function isInBlock(step: OutlineStep | undefined, { parent, block }: OutlineStep): boolean {
  return step !== undefined && (parent?.blocks[block] ?? []).some((member) => isInside(step, member));
}
