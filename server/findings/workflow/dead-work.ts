// The errors for work that no case gets to do.
import { isWork } from '../../../language/flow/workflow/model.js';
import { bagOf, covers } from '../../../language/net/bag.js';
import { allOf, dataIn, FALSE, namesActor, not, TRUE, type Expr } from '../../../language/net/expression.js';
import { freshName, graphOf } from '../../../language/net/graph.js';
import { makeTransition, type Net, type Transition } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import type { Run } from '../../../language/net/run.js';
import type { Budget } from '../../analysis/budget.js';
import { sideBudget, withinLimits } from '../../analysis/meter.js';
import type { Decide } from '../../analysis/outcome.js';
import { MOST_ERRORS, noteAt } from '../cause.js';
import { neverWritten, noteWrites } from '../causes/conditions.js';
import type { Finding, Related } from '../finding.js';
import { runEnabling } from '../probe.js';
import { History } from '../runs/history.js';
import { sayList, sayName } from '../wording.js';
import { around, choosesBranch, isInside, outlineOf, type Outline, type OutlineStep } from './outline.js';
import { stuckThread } from './stuck-thread.js';
import { wayOf } from './threads.js';
import { dataInAll } from './values.js';
import { sayStep, saySteps } from './wording.js';

/** Each costs a search. */
const MOST_PROBES = 12;

interface Reason {
  readonly text: string;
  readonly related: readonly Related[];
  /** The step whose blocks hold all the work that is dead for this reason, with the block if it is one alone. */
  readonly scope: { readonly step: OutlineStep | undefined; readonly block: number };
}

/** One error for each group of dead work. `isExplained` holds for a step at which another error stops the case. */
export function deadWork(
  net: Net,
  names: readonly string[],
  isExplained: (step: OutlineStep) => boolean,
  decide: Decide,
  budget: Budget,
): Finding[] {
  const outline = outlineOf(net);
  const dead = [...new Set(names.flatMap((name) => outline.stepOf(graphOf(net).transition(name)) ?? []))].sort(
    (a, b) => a.index - b.index,
  );
  let probes = MOST_PROBES;
  const runTo = (step: OutlineStep): Run | undefined =>
    probes-- > 0 ? withinLimits(() => searchRunTo(outline, step, decide, sideBudget(net, budget))) : undefined;
  const findings: Finding[] = [];
  const told = new Set<OutlineStep>();
  for (const work of dead) {
    if (told.has(work) || findings.length === MOST_ERRORS) continue;
    const exit = cutOff(outline, work);
    const using = exit ? undefined : around(work).findLast((step) => asksTooMuch(outline, step));
    const waiter = using ?? work;
    const hasOwnObstacle =
      work.conditions[0] !== undefined ||
      work.needs.length + work.takes.length > 0 ||
      outline.transitionOf(work)?.ensures.length !== 0;
    const run = !exit && (using || hasOwnObstacle) && waiter.kind !== 'on' ? runTo(waiter) : undefined;
    const own = waiter.kind === 'on' ? { step: waiter, block: 0 } : { step: waiter.parent, block: waiter.block };
    const reason = exit ??
      (run ? undefined : neverEntered(outline, work, dead)) ?? {
        ...neverReady(outline, work, run !== undefined),
        scope: own,
      };
    const { step: owner, block } = reason.scope;
    const steps = owner?.blocks[block] ?? outline.steps;
    const isBehind = (each: OutlineStep): boolean =>
      steps.some((step) => isInside(each, step)) || (!exit && followsFrom(waiter, each));
    const group = dead.filter((each) => each === work || (each.index > work.index && isBehind(each)));
    for (const each of group) told.add(each);
    const earlier = outline.steps.slice(0, work.index + 1);
    const waitsForDeadWork = [...work.needs, ...work.takes].some((name) => {
      const givers = outline.giversOf(name);
      return (
        findings.length > 0 && givers.length > 0 && givers.every((giver) => told.has(giver) && !group.includes(giver))
      );
    });
    // A `choose` that no case gets past may lack just the branch that goes on.
    const explains = (step: OutlineStep): boolean => isExplained(step) && (!exit || exitsOf(step) !== undefined);
    if (earlier.some(explains) || waitsForDeadWork) continue;
    const others = group.length > 1 ? `, nor can ${saySteps(group.slice(1), 'or')}` : '';
    const message = `${sayStep(work)} can never ${work.kind === 'on' ? 'occur' : 'run'}${others}: ${reason.text}.`;
    const general: Finding = { code: 'dead-task', message, anchor: outline.atStep(work), related: reason.related };
    findings.push((run && moreSpecific(outline, waiter, run)) ?? general);
  }
  return findings;
}

/** Whether a step comes after the blocks around another, which no case can get through while that one waits. */
function followsFrom(waiter: OutlineStep, later: OutlineStep): boolean {
  const path = [waiter, ...around(waiter)];
  const outermost =
    path.find(({ parent }) => !parent || !['parallel', 'using', 'repeat'].includes(parent.kind)) ?? waiter;
  const isCertain = waiter.kind !== 'on' && !choosesBranch(waiter);
  return (
    isCertain &&
    later.index > outermost.last &&
    [later, ...around(later)].some(({ parent, block }) => parent === outermost.parent && block === outermost.block)
  );
}

/** Whether it is a `using` that its pools cannot serve beside the loans around it. */
function asksTooMuch(outline: Outline, step: OutlineStep): boolean {
  return step.loans.some((pool) => {
    const arcs = [step, ...around(step)].flatMap((each) =>
      each.kind === 'using' ? (outline.entryOf(each)?.in ?? []) : [],
    );
    const wanted = bagOf(arcs.flatMap(({ place, bags }) => (place === pool ? bags[0] : [])));
    return !covers(graphOf(outline.net).place(pool).place.bag, wanted);
  });
}

/** A run to where a thread stands before some work, or a `using`. */
function searchRunTo(outline: Outline, work: OutlineStep, decide: Decide, budget: Budget): Run | undefined {
  const { net } = outline;
  const own = outline.transitionOf(work);
  if (own) {
    // A change of clauses alone lets the analyser use the workflow's steps.
    const open = own.in.map(({ place, bags }) => ({ place, bags }));
    const forbidden = { ...own, in: open, by: undefined, writes: [], ensures: [], requires: [FALSE] };
    const outcome = decide({ ...net, transitions: net.transitions.map((it) => (it === own ? forbidden : it)) }, budget);
    if (outcome.kind !== 'fault') return undefined;
    if ('step' in outcome.fault && outcome.fault.step.transition === own.name) return outcome.fault.run;
  }
  const arcs = (outline.entryOf(work)?.in ?? []).slice(0, 1).map(({ place, bags }) => ({ place, bags }));
  const probe: Transition = makeTransition(freshName(net, 'probe'), {
    kind: 'silent',
    optional: true,
    in: arcs,
    out: arcs,
  });
  return runEnabling(net, probe, TRUE, decide, budget);
}

/** Work that never runs for want of a document, of a loan or of someone to perform it, is reported as that. */
function moreSpecific(outline: Outline, work: OutlineStep, run: Run): Finding | undefined {
  const history = new History(outline.net, run);
  const transition = outline.entryOf(work);
  const way = transition && wayOf(history, transition);
  const [when] = work.conditions;
  const isAboutActors = when !== undefined && namesActor(when) && dataIn(when).length === 0;
  const givers = way?.document === undefined ? [] : outline.giversOf(way.document);
  const lacksDocument = way?.document !== undefined && (!when || givers.length === 0);
  if (!way || way.obstacles.length === 0 || !(lacksDocument || isAboutActors || way.pool !== undefined))
    return undefined;
  const finding = stuckThread(history, { place: transition.in[0].place, step: work, ways: [way] });
  return { ...finding, message: finding.message.replace(', so the case stops there:', ', so it never runs:'), run };
}

/** The `end`, `goto` or step that no case gets past, between the work and the last place where a case can come in. */
function cutOff(outline: Outline, work: OutlineStep): Reason | undefined {
  const targets = new Set(outline.steps.filter(({ kind }) => kind === 'goto').map(({ name }) => name));
  const isTarget = (step: OutlineStep): boolean => isWork(step) && targets.has(step.name);
  for (const step of [work, ...around(work)]) {
    const siblings = step.parent
      ? (step.parent.blocks[step.block] ?? [])
      : outline.steps.filter(({ parent }) => !parent);
    for (const before of siblings.slice(0, siblings.indexOf(step) + 1).reverse()) {
      const exits = before === step ? undefined : exitsOf(before);
      if (exits) {
        const text =
          exits[0] === before
            ? `it stands after ${sayStep(before)}, and nothing leads to it`
            : `no case gets past the \`${before.kind}\` before it, because of ${saySteps(exits)}`;
        const related = exits.map((exit) =>
          noteAt(outline.atStep(exit), exit.kind === 'end' ? 'the case ends here' : 'the case jumps away here'),
        );
        return { text, related, scope: { step: step.parent, block: step.block } };
      }
      if (before !== work && isTarget(before)) return undefined;
    }
  }
  return undefined;
}

/** The `end`s and `goto`s by which every case leaves a step. Nothing if a case may go on behind it. */
function exitsOf(step: OutlineStep): OutlineStep[] | undefined {
  if (step.kind === 'end' || step.kind === 'goto') return [step];
  const ofBlock = (block: readonly OutlineStep[]): OutlineStep[] | undefined =>
    block.length > 0 ? exitsOf(block[block.length - 1]) : undefined;
  const exits = step.blocks.map(ofBlock);
  const isOptional =
    step.kind === 'while' || (step.kind === 'if' && step.conditions[step.blocks.length - 1] !== undefined);
  const leaves =
    step.kind === 'parallel' ? exits.some(Boolean) : exits.length > 0 && exits.every(Boolean) && !isOptional;
  return leaves ? exits.flatMap((each) => each ?? []) : undefined;
}

/** The outermost tested block around the work in which nothing ever runs. */
function neverEntered(outline: Outline, work: OutlineStep, dead: readonly OutlineStep[]): Reason | undefined {
  const isDead = (block: readonly OutlineStep[]): boolean =>
    outline.steps.every((each) => !isWork(each) || dead.includes(each) || !block.some((step) => isInside(each, step)));
  const tested = [work, ...around(work)].filter(
    ({ parent, block }) =>
      parent &&
      parent.kind !== 'repeat' &&
      !isWork(parent) &&
      (parent.kind === 'if' || parent.conditions[block]) &&
      isDead(parent.blocks[block]),
  );
  const { parent: step, block = 0 } = tested.at(-1) ?? {};
  if (!step) return undefined;
  const own = step.conditions[block];
  const failed = step.kind === 'if' ? step.conditions.slice(0, block).flatMap((each) => each ?? []) : [];
  const data = dataInAll(own ? [own] : failed);
  const before = failed.filter((test) => dataIn(test).some((name) => data.includes(name)));
  // A test inside that block may be the false one, so all of them are named.
  const inner = tested
    .slice(0, -1)
    .reverse()
    .flatMap(({ parent, block: index }) => parent?.conditions[index] ?? []);
  const condition = allOf([...(own ? [own] : failed.map(not)), ...inner]);
  const after =
    own && before.length > 0
      ? ` once ${sayList(before.map((test) => printExpr(test)))} ${before.length > 1 ? 'are' : 'is'} false`
      : '';
  const notes = step.conditions.slice(step.kind === 'if' ? 0 : block, block + 1).flatMap((test, offset) => {
    const index = step.kind === 'if' ? offset : block;
    const message = index === block ? 'this keeps every case out' : 'this is tested first';
    return test ? noteAt(outline.atCondition(step, index), message) : [];
  });
  const text = `no case gets there with ${printExpr(condition)}${after}${sayUnwritten(outline, data)}`;
  return { text, related: [...notes.reverse(), ...noteSources(outline, step, data)], scope: { step, block } };
}

/** Unless a case is known to get there, the last test before it may be what keeps all out. */
function neverReady(outline: Outline, work: OutlineStep, isReached: boolean): Omit<Reason, 'scope'> {
  const [when] = work.conditions;
  const ensures = outline.transitionOf(work)?.ensures ?? [];
  const guard = dataInAll([outline.transitionOf(work)?.in.at(0)?.when ?? TRUE]);
  // The guard leaves out the documents that the case is sure to have.
  const documents = [...work.needs, ...work.takes].filter((name) => guard.includes(outline.flagOf(name)));
  const wanted = [
    ...(when ? [printExpr(when)] : []),
    ...documents.map((name) => `the ${sayName(name)}`),
    ...(ensures.length > 0 ? [`a way to ensure ${printExpr(allOf(ensures))}`] : []),
  ];
  const where = work.kind === 'on' ? 'waits for work in the `try`' : 'gets there';
  const tests = outline.steps.slice(0, work.index).filter((step) => !isWork(step) && step.conditions.some(Boolean));
  const turnsAway = (step: OutlineStep): boolean =>
    step.blocks.some((block) => block.length > 0 && exitsOf(block[block.length - 1]));
  const lastTests = [tests.findLast(turnsAway) ?? tests.slice(-1)].flat();
  const data = dataInAll(
    wanted.length > 0 ? [when ?? TRUE] : lastTests.flatMap((step) => step.conditions.flatMap((it) => it ?? [])),
  );
  return {
    text: `no case ${where}${wanted.length > 0 ? ` with ${sayList(wanted)}` : ''}${sayUnwritten(outline, data)}`,
    related: [
      ...(when ? [noteAt(outline.atCondition(work, 0), 'its condition')] : []),
      ...(when || (wanted.length > 0 && isReached)
        ? noteSources(outline, work, data)
        : lastTests.flatMap((step) => noteTests(outline, step, () => true))),
    ],
  };
}

function sayUnwritten({ net }: Outline, data: readonly string[]): string {
  const fixed = neverWritten(net, data);
  return fixed.length > 0 ? `, and nothing writes ${sayList(fixed.map(sayName), 'or')}` : '';
}

function noteTests(outline: Outline, step: OutlineStep, matters: (test: Expr) => boolean): Related[] {
  return step.conditions.flatMap((test, block) =>
    test && matters(test) ? noteAt(outline.atCondition(step, block), `${printExpr(test)} is tested before`) : [],
  );
}

/** The earlier writes and tests of some data, the nearest first. */
function noteSources(outline: Outline, step: OutlineStep, data: readonly string[]): Related[] {
  return outline.steps
    .slice(0, step.index)
    .reverse()
    .flatMap((earlier) => {
      const transition = outline.transitionOf(earlier);
      const written = data.filter((name) => transition?.writes.some(({ datum }) => datum === name));
      const tests = noteTests(outline, earlier, (test) => dataIn(test).some((name) => data.includes(name)));
      return [...(transition && written.length > 0 ? noteWrites(transition, written) : []), ...tests];
    });
}
