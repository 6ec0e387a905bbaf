// The error for a case that goes round a loop and can never leave it.
import { isWork } from '../../../language/flow/workflow/model.js';
import { allOf } from '../../../language/net/expression.js';
import { printExpr } from '../../../language/net/notation.js';
import type { Transition } from '../../../language/net/net.js';
import { minBy, noteAt } from '../cause.js';
import { noteWrite, sayValuesOf } from '../causes/conditions.js';
import type { Finding } from '../finding.js';
import { History } from '../runs/history.js';
import { simulateLoop, untakenExits } from '../runs/loop-exits.js';
import { sayList, sayName } from '../wording.js';
import { around, isInside, outlineOf, type Outline, type OutlineStep } from './outline.js';
import { stuckThread } from './stuck-thread.js';
import { threadsOf, wayOf } from './threads.js';
import { dataInAll, noteValues } from './values.js';
import { sayStep, saySteps } from './wording.js';

export interface EndlessLoop {
  readonly finding: Finding;
  /** The way out that never opens, or where there is none a transition of the loop. */
  readonly inside: Transition;
}

/** `round` is one cycle that can be gone round for ever from the end of the run. */
export function endlessLoop(history: History, round: readonly Transition[]): EndlessLoop {
  const { net, run, graph } = history;
  const outline = outlineOf(net);
  const simulation = simulateLoop(history.state);
  const repeated = [...simulation.fired].flatMap(([name, count]) => (count > 1 ? graph.transition(name) : []));
  const transitions = [...new Set([...round, ...repeated])];
  const steps = [...new Set(transitions.flatMap((each) => outline.stepOf(each) ?? []))].sort(
    (a, b) => a.index - b.index,
  );
  const jumps = steps.filter(
    ({ kind, name, index }) => kind === 'goto' && (outline.workNamed(name)?.index ?? index) < index,
  );
  const exits = untakenExits(history.state, simulation).flatMap((exit) => {
    const rank = rankOfExit(outline, exit.transition, steps, jumps);
    return rank === undefined ? [] : { ...exit, rank };
  });
  const exit = minBy(exits, ({ rank }) => rank);
  const step = exit && outline.stepOf(exit.transition);
  const isLoop =
    (step?.kind === 'while' || step?.kind === 'repeat') &&
    jumps.every((jump) => !isInside(jump, step) || isInside(outline.workNamed(jump.name) ?? jump, step));
  const members = isLoop ? steps.filter((each) => isInside(each, step)) : steps;
  const work = members.filter(isWork);
  const opening = `A case can ${work.length > 0 ? `repeat ${saySteps(work)}` : 'go round this loop'} for ever and never finish`;
  const related = [
    ...(isLoop ? [] : jumps).map((jump) => noteAt(outline.atStep(jump), `${sayStep(jump)} leads back`)),
    ...work.map((each) => noteAt(outline.atStep(each), `${sayStep(each)} is part of the loop`)),
  ];
  if (!exit || !step) {
    const back = jumps.at(-1);
    const message = `${opening}: ${back ? `${sayStep(back)} leads back, and no way leads out` : 'no way out of the loop opens'}.`;
    const anchor = back || steps.length > 0 ? outline.atStep(back ?? steps[0]) : ({ kind: 'process' } as const);
    return {
      finding: {
        code: 'livelock',
        message,
        anchor,
        related: related.filter((_, index) => index !== jumps.length - 1),
        run,
      },
      inside: round[0],
    };
  }
  const then = new History(net, { ...run, steps: [...run.steps, ...simulation.steps.slice(0, exit.after)] });
  const found = { inside: exit.transition };
  const way = wayOf(then, exit.transition);
  const thread = threadsOf(then).find(({ ways }) => ways.some(({ transition }) => transition === exit.transition));
  if (way && thread && (!way.isGuardFalse || way.document !== undefined)) {
    const finding = stuckThread(then, thread, way);
    return { ...found, finding: { ...finding, message: `${finding.message} ${opening}.`, run: then.run } };
  }
  const condition = allOf(
    [isWork(step) ? step.conditions[0] : exit.transition.in[0].when].flatMap((when) => when ?? []),
  );
  const data = dataInAll([condition]);
  const inLoop = outline.steps.filter((each) => (isLoop ? isInside(each, step) : isJumpedOver(outline, each, jumps)));
  const writes = inLoop
    .flatMap((each) => outline.transitionOf(each) ?? [])
    .flatMap((writer) => writer.writes.flatMap(({ datum }) => (data.includes(datum) ? noteWrite(writer, datum) : [])));
  const why =
    writes.length > 0 || data.length === 0
      ? 'which it never brings about'
      : `but ${sayValuesOf(then, data)} and nothing in it writes ${sayList(data.map(sayName), 'or')}`;
  const block = exit.transition.origin?.branch ?? 0;
  const finding: Finding = {
    code: 'livelock',
    message: `${opening}: the loop ends only when ${printExpr(condition)}, ${why}.`,
    anchor: outline.atCondition(step, block),
    related: [
      ...(writes.length > 0 ? writes : noteValues(then, data).filter(({ anchor }) => anchor.kind === 'writes')),
      ...related,
    ],
    run: then.run,
  };
  return { ...found, finding };
}

function isJumpedOver(outline: Outline, { index }: OutlineStep, jumps: readonly OutlineStep[]): boolean {
  return jumps.some((jump) => (outline.workNamed(jump.name)?.index ?? Infinity) <= index && index <= jump.index);
}

/** Lowest for the likeliest way out. Nothing for a transition that would stay in the loop. */
function rankOfExit(
  outline: Outline,
  exit: Transition,
  loop: readonly OutlineStep[],
  jumps: readonly OutlineStep[],
): number | undefined {
  const step = outline.stepOf(exit);
  if (!step || step.kind === 'on') return undefined;
  const entered = outline.blockEnteredBy(exit);
  if (step.kind === 'while' || step.kind === 'repeat')
    return entered === undefined && loop.includes(step) ? around(step).length : undefined;
  const first = [step, ...around(step)].find(({ parent }) => parent?.kind === 'choose');
  const isDecision = step.kind === 'if' || step.kind === 'choose';
  const decision = isDecision ? step : first?.parent?.blocks[first.block][0] === first ? first?.parent : undefined;
  const block = decision?.blocks[isDecision ? (entered ?? -1) : (first?.block ?? -1)] ?? [];
  const inBlock = outline.steps.filter((each) => block.some((member) => isInside(each, member)));
  const leaves = inBlock.some((each) => each.kind === 'end' || (each.kind === 'goto' && !jumps.includes(each)));
  const avoidsJump =
    decision !== undefined && jumps.some((jump) => isInside(jump, decision) && !inBlock.includes(jump));
  return leaves || avoidsJump ? outline.steps.length + Number(!avoidsJump) : undefined;
}
