// The error for a thread that can never go on.
import { isWork } from '../../../language/flow/workflow/model.js';
import { writes } from '../../../language/net/access.js';
import { covers, PLAIN, sizeOf, type Bag } from '../../../language/net/bag.js';
import { allOf, conjunctsOf, holds, namesActor } from '../../../language/net/expression.js';
import { environmentOf } from '../../../language/net/firing/data-step.js';
import { printExpr } from '../../../language/net/notation.js';
import { findingOf, noteAt } from '../cause.js';
import { noteClauses, sayValuesOf } from '../causes/conditions.js';
import { sayObstacle } from '../causes/obstacles.js';
import { noActor } from '../errors/no-actor.js';
import type { Finding, Related } from '../finding.js';
import type { History } from '../runs/history.js';
import { say, sayBag, sayClauses, sayList, sayName, sentence } from '../wording.js';
import { missingDocument, verbOf } from './missing-document.js';
import { around, outlineOf, type Outline, type OutlineStep } from './outline.js';
import { likeliestWay, type Dependence, type Thread, type Way } from './threads.js';
import { dataInAll, noteValues } from './values.js';
import { noteDocument, sayDocument, sayStep } from './wording.js';

/** For a thread that waits for no other. */
export function stuckThread(history: History, thread: Thread, way = likeliestWay(thread)): Finding {
  const outline = outlineOf(history.net);
  const { step, transition, document, pool } = way;
  if (document !== undefined) return missingDocument(outline, step, document, history);
  if (way.isGuardFalse) {
    const unstaffed = thread.ways.find((each) => lacksActor(history, each));
    const when = unstaffed?.step.conditions[0];
    if (!when) return conditionGap(history, thread);
    const guard = { transition: unstaffed.transition, arc: unstaffed.transition.in[0], side: 'in', when } as const;
    return findingOf(noActor(history.net, [guard], history));
  }
  if (pool !== undefined) return poolTooSmall(history, way, pool);
  const why = sayObstacle(history.state, transition, { kind: 'ensures' });
  const [first, ...others] = noteClauses(transition, 'ensures');
  return {
    code: 'deadlock',
    message: `${sayStep(step)} ${why}, so the case stops there.`,
    anchor: first?.anchor ?? outline.atStep(step),
    related: [
      ...others,
      ...noteValues(
        history,
        dataInAll(transition.ensures).filter((name) => !writes(transition, name)),
      ),
    ],
  };
}

function lacksActor({ state }: History, { step, transition, document }: Way): boolean {
  const [when] = step.conditions;
  if (!when || transition.by === undefined || document !== undefined) return false;
  return (
    namesActor(when) &&
    conjunctsOf(when).every((term) => namesActor(term) || holds(term, environmentOf(state, undefined)))
  );
}

function conditionGap(history: History, { step: own, ways }: Thread): Finding {
  const outline = outlineOf(history.net);
  const tests = ways.flatMap(({ step, transition }) => {
    const block = transition.origin?.branch ?? 0;
    const condition = step.conditions[block];
    return condition ? { condition, anchor: outline.atCondition(step, block) } : [];
  });
  const conditions = tests.map(({ condition }) => condition);
  const data = dataInAll(conditions);
  const values = sayValuesOf(history, data);
  const open = sayList(
    conditions.map((condition) => printExpr(condition)),
    'or',
  );
  const message = isWork(own)
    ? `${sayStep(own)} waits for ever: it runs only when ${printExpr(allOf(conditions))}, but ${values ? `a case can get there with ${values}` : 'that does not hold'}.`
    : `${values ? `No branch handles ${values}` : 'No branch is open'}: the \`choose\` goes on only when ${open}, so the case stops there.`;
  const others = tests
    .slice(1)
    .map(({ anchor, condition }) => noteAt(anchor, `${printExpr(condition)} does not hold either`));
  return {
    code: 'condition-gap',
    message,
    anchor: tests.at(0)?.anchor ?? outline.atStep(own),
    related: [...others, ...noteValues(history, data)],
  };
}

/** What has no type is only counted. */
function sayLoan(bag: Bag): string {
  return bag.every(({ token }) => token === PLAIN) ? `${sizeOf(bag)}` : sayBag(bag);
}

function poolTooSmall({ net, graph }: History, { step, transition }: Way, name: string): Finding {
  const outline = outlineOf(net);
  const { place } = graph.place(name);
  const [wanted] = transition.in.find((arc) => arc.place === name)?.bags ?? [place.bag];
  const holders = around(step).filter(({ loans }) => loans.includes(name));
  const isShort = !covers(place.bag, wanted);
  const isOfKind = wanted.every(({ token }) => place.bag.some((item) => item.token === token));
  const has = `has ${isOfKind ? 'only ' : ''}${sayLoan(place.bag)}`;
  const why =
    isShort || holders.length === 0
      ? `which ${has}`
      : `which ${has}, and the \`using\` around it has borrowed from that already`;
  return {
    code: isOfKind ? 'count-mismatch' : 'resource-conflict',
    message: `${sayStep(step)} waits for ever: it asks for ${sayLoan(wanted)} from ${say(place)}, ${why}.`,
    anchor: outline.atLoan(step, name),
    related: [
      noteAt({ kind: 'place', place: name, part: 'bag' }, `${say(place)} ${has}`),
      ...holders.map((holder) => noteAt(outline.atLoan(holder, name), 'this loan is held meanwhile')),
    ],
  };
}

export interface Link {
  readonly way: Way;
  readonly on: Dependence;
}

/** Each waits for the thread of the next, and the last for that of the first. */
export function circularWait(outline: Outline, links: readonly Link[]): Finding {
  const waits = links.map((link) => describeWait(outline, link));
  const [first, ...others] = waits.flatMap(({ notes }) => notes);
  const isOfDocuments = links.every(({ way }) => way.document !== undefined);
  return {
    code: isOfDocuments ? 'data-conflict' : 'deadlock',
    message: `${links.length === 2 ? 'Two' : links.length} parallel branches ${isOfDocuments ? '' : 'can '}wait for each other, so the case never finishes: ${sayClauses(waits.map(({ text }) => text))}.`,
    anchor: first.anchor,
    related: others,
  };
}

function describeWait(outline: Outline, { way, on }: Link): { text: string; notes: Related[] } {
  const { step, document, pool = '' } = way;
  const held = around(step).flatMap(({ loans }) => loans);
  if (document !== undefined) {
    const verb = verbOf(step, document);
    const holding = held.length > 0 ? `, while its branch holds from ${sayList(held.map(sayName))}` : '';
    return {
      text: `${sayStep(step)} ${verb} ${sayDocument(outline, document)} from ${sayStep(on.by)}${holding}`,
      notes: [noteDocument(outline, step, verb, document), noteDocument(outline, on.by, 'gives', document)],
    };
  }
  const holds = held.length > 0 ? `holds ${sayList(held.map(sayName))} and ` : '';
  return {
    text: `${sayBranchOf(outline, step)} ${holds}waits for ${sayName(pool)}`,
    notes: [
      { message: sentence(`a branch waits for ${sayName(pool)} here`), anchor: outline.atLoan(step, pool) },
      noteAt(outline.atLoan(on.by, pool), `a branch has borrowed from ${sayName(pool)} here`),
    ],
  };
}

function sayBranchOf({ steps }: Outline, step: OutlineStep): string {
  const work = steps.slice(step.index, step.last + 1).find(isWork);
  return work ? `that of ${sayStep(work)}` : 'one';
}
