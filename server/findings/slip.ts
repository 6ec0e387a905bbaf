// Finds the line that is most likely wrong, which is often not the one where the error shows.
import type { Anchor } from '../../language/net/anchor.js';
import { callsOf } from '../../language/net/calls.js';
import { writes } from '../../language/net/access.js';
import { applyEdits, type NetEdit } from '../../language/net/edit.js';
import { graphOf } from '../../language/net/graph.js';
import type { Net } from '../../language/net/net.js';
import { sameData } from '../../language/net/sharing.js';
import type { Budget } from '../analysis/budget.js';
import { sideBudget, sizeOfNet, withinLimits } from '../analysis/meter.js';
import type { Decide } from '../analysis/outcome.js';
import { atArc, atTransition, noteAt, placesIn, transitionsIn } from './cause.js';
import { notAWorkflowNet } from './errors/not-a-workflow-net.js';
import type { Finding, Related } from './finding.js';
import { nodesEdited } from './independence.js';
import { isPool } from './paths.js';
import { weighedRepairs } from './repairs/index.js';
import { MOST_ARCS } from './repairs/misfit/steps.js';
import {
  COST_OF_WEAKENING,
  EQUALLY_LIKELY,
  FAR_FETCHED,
  PLAIN_SLIP,
  withMoreCost,
  type Repair,
} from './repairs/repair.js';
import { weakeningBy } from './repairs/safety.js';
import { sayName, sayPlaceIn, sayTransition } from './wording.js';

/** This is done on each edit, and bounded by counts so that the findings of a net are always the same. */
const MOST_NODES = 160;
const MOST_DECISIONS = 16;
const MOST_CANDIDATES = 100;
const MOST_SLIPS = 3;

/**
 * The errors, with notes on the lines that are most likely wrong. Where one safe edit makes the net sound they are one
 * error: the first, with the others as notes.
 */
export function withLikeliestSlip(net: Net, errors: readonly Finding[], decide: Decide, budget: Budget): Finding[] {
  const isMended = (edited: Net): boolean | undefined => withinLimits(() => isSound(edited, decide, budget));
  // `decide` does not look into callees, so it may miss the errors that there are.
  const hasCalls = callsOf(net).length > 0;
  if (isCostly(net) || (hasCalls && isMended(net) !== false)) return [...errors];
  const [first, ...others] = errors;
  const all = withNotes(
    first,
    others.map(({ anchor, message }) => ({ anchor, message })),
  );
  const likeliest = weighedRepairs(net, all).slice(0, MOST_CANDIDATES);
  const repairs = soundRepairs(net, likeliest, isMended);
  if (repairs.length === 0) return errors.map((error) => withNotes(error, notesOn(net, plainSlipAt(error, likeliest))));
  // An edit that goes round a part of the net also goes round the mistakes in it.
  const isOneError = !hasCalls && repairs.some(({ givesUp }) => !givesUp);
  const [told, ...rest] = isOneError ? [all] : errors;
  return [
    withNotes(
      told,
      notesOn(
        net,
        repairs.filter(({ cost }) => cost <= FAR_FETCHED),
      ),
    ),
    ...rest,
  ];
}

/** Each check of a wide split takes as long as that of a large net. */
function isCostly(net: Net): boolean {
  return sizeOfNet(net) > MOST_NODES || net.transitions.some((step) => step.in.length + step.out.length > MOST_ARCS);
}

/** One for each part of the text. */
function notesOn(net: Net, slips: readonly Repair[]): Related[] {
  const notes = slips.flatMap(({ edits }) => noteSlip(net, edits) ?? []);
  const isFirst = (note: Related): boolean => note === notes.find(({ anchor }) => sameData(anchor, note.anchor));
  return notes.filter(isFirst).slice(0, MOST_SLIPS);
}

function withNotes(error: Finding, notes: readonly Related[]): Finding {
  return notes.length === 0 ? error : { ...error, related: [...(error.related ?? []), ...notes] };
}

/** With several slips no one edit makes the net sound, but one that fits well at an error's own node still tells. */
function plainSlipAt({ anchor }: Finding, likeliest: readonly Repair[]): Repair[] {
  const nodes = [...placesIn([anchor]), ...transitionsIn([anchor])];
  const namesOf = (edit: NetEdit): string[] =>
    edit.kind === 'add-transition' ? edit.added.out.map(({ place }) => place) : nodesEdited([edit]);
  const isAtError = ({ edits }: Repair): boolean => edits.flatMap(namesOf).some((name) => nodes.includes(name));
  return likeliest.filter((repair) => repair.cost <= PLAIN_SLIP && isAtError(repair)).slice(0, 1);
}

/** The likeliest that makes the net sound, and those that are as likely. */
function soundRepairs(
  net: Net,
  likeliest: readonly Repair[],
  isMended: (edited: Net) => boolean | undefined,
): Repair[] {
  let decisions = MOST_DECISIONS;
  const found: Repair[] = [];
  const isLikely = ({ cost }: Repair): boolean => found.every((other) => cost < other.cost + EQUALLY_LIKELY);
  for (const repair of likeliest) {
    if (!isLikely(repair) || decisions === 0) break;
    const edited = applyEdits(net, repair.edits);
    if (notAWorkflowNet(edited).length > 0) continue;
    decisions--;
    if (!isMended(edited)) continue;
    const givesUp = repair.givesUp ?? weakeningBy(net, repair.edits);
    found.push(givesUp ? { ...withMoreCost(repair, COST_OF_WEAKENING), givesUp } : repair);
  }
  return found.filter(isLikely).sort((a, b) => a.cost - b.cost);
}

function isSound(net: Net, decide: Decide, budget: Budget): boolean {
  return notAWorkflowNet(net).length === 0 && decide(net, sideBudget(net, budget)).kind === 'sound';
}

/** An error already points at the bags and conditions that it is about. */
function noteSlip(net: Net, edits: readonly NetEdit[]): Related | undefined {
  const changes = edits.filter(({ kind }) => kind !== 'set-bags');
  const [edit] = changes;
  if (changes.length !== 1) return undefined;
  const ask = (anchor: Anchor, question: string): Related => noteAt(anchor, `The slip may be here: ${question}?`);
  if (edit.kind === 'add-transition') {
    const [{ place }] = edit.added.in;
    const [other] = graphOf(net).place(place).takers;
    return ask(atArc('in', other), `is another way out of ${sayPlaceIn(net, place)} missing`);
  }
  if (!('transition' in edit)) return undefined;
  const step = graphOf(net).transition(edit.transition);
  if (edit.kind === 'set-write' && !writes(step, edit.write.datum))
    return ask(atTransition(step), `should ${sayTransition(step)} write ${sayName(edit.write.datum)}`);
  if (!('arc' in edit) || edit.arc === 'unless') return undefined;
  const { transition, arc, place } = edit;
  const should = `should ${sayTransition(step)} ${arc === 'in' ? 'take from' : edit.kind === 'add-arc' && isPool(net, place) ? 'give back to' : 'lead to'}`;
  const [where, written] = [sayPlaceIn(net, place), { kind: 'arc', transition, arc, place } as const];
  switch (edit.kind) {
    case 'add-arc':
      return ask(atTransition(step), `${should} ${where}${step[arc].length > 0 && !isPool(net, place) ? ' too' : ''}`);
    case 'remove-arc':
      return ask(written, `${should} ${where} at all`);
    case 'redirect-arc':
      return ask(written, `${should} ${sayPlaceIn(net, edit.to)} instead of ${where}`);
    default:
      return undefined;
  }
}
