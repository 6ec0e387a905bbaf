import {
  applyTextEdits,
  sayFix,
  type Source,
  type Span,
  type TextEdit,
  type TextFix,
} from '../../language/formats/source.js';
import { originAt } from '../../language/net/anchor.js';
import { isWarning, verdictOf } from '../../language/net/codes.js';
import type { Net } from '../../language/net/net.js';
import { listsBy } from '../../language/net/collections.js';
import { identityOf } from '../findings/independence.js';
import { checkText, type CheckedFile } from './checked-file.js';
import { Checker } from './checker.js';
import { fixNames } from './fix-names.js';
import { likeliestFirst, type CheckedFix } from './likeliest-fixes.js';
import { verdictOfProcess, type Located } from './locate.js';
import { endsDeadlock, stuckCasesOf } from './pool-fix.js';
import { isWorse, keyOfRule } from './rule-checker.js';

const MOST_CANDIDATES = 6;
/** More fixes than a file has mistakes; it only ends a series that makes no progress. */
const MOST_ROUNDS = 500;
const THEN_SOUND = ' (the process is then sound)';

interface Candidate extends TextFix {
  /** It was tried on the net first, which showed that it causes no error in its process or in a caller. */
  readonly isTried?: true;
}

const errorsIn = ({ findings }: CheckedFile): Located[] => findings.filter(({ code }) => !isWarning(code));
const netOf = ({ source }: CheckedFile, process?: string): Net | undefined =>
  source.model.nets.find(({ id }) => id === process);

/** Whether it was found in a net that was made from a workflow or a diagram. */
const isInLowered = (file: CheckedFile, { finding, process }: Located): boolean =>
  finding !== undefined && (netOf(file, process)?.workflow ?? file.source.diagrams) !== undefined;

/** False where `fixesIn` is sure to find nothing. */
export function mayHaveFixes({ textEdits, proposeFixes }: Source, { code, candidates, finding }: Located): boolean {
  return Boolean(candidates ?? (finding && code !== 'undecided' && (textEdits ?? proposeFixes)));
}

/** The fixes for a finding, the preferred one first. Each is verified by reading and checking the edited text. */
export async function fixesIn(file: CheckedFile, target: Located, options = file.options): Promise<TextFix[]> {
  const candidates = candidatesFor(file, target, options).slice(0, MOST_CANDIDATES);
  // An edit that was not tried on the net may harm a caller, so all processes are compared.
  const whole = { ...options, process: undefined };
  const needsWhole = target.finding && file.options.process !== undefined && candidates.some(({ isTried }) => !isTried);
  const before = needsWhole ? await checkText(file.input, whole) : file;
  const checker = new Checker();
  const kept: (CheckedFix & { errors: number })[] = [];
  for (const candidate of candidates) {
    const { isTried, ...proposed } = candidate;
    const { title, edits } = proposed;
    const input = { ...file.input, text: applyTextEdits(file.input.text, edits) };
    // A tried edit was decided in the time for the search, so the little that is left of that time must not drop it.
    const scope = isTried
      ? { process: target.process, limits: file.options.limits }
      : { process: before.options.process };
    const after = await checkText(input, { ...options, ...scope }, checker);
    const uncovered = verified(before, after, target, candidate);
    if (uncovered === undefined || breaksARule(file, after, options)) continue;
    if (target.code === 'broken-rule' && !makesRuleHold(before, after, target)) continue;
    const net = netOf(after, target.process);
    const isSound = (net ? verdictOfProcess(net, after.findings) : verdictOf(after.findings)) === 'sound';
    const becomesSound = isSound && !isWarning(target.code) && after.results.length > 0;
    const fix = { ...proposed, title: title + (becomesSound ? THEN_SOUND : '') };
    // Tried edits come ranked.
    const errorsLeft = errorsIn(after).length;
    kept.push({ fix, net, errorsLeft, errors: isTried ? Number.MAX_SAFE_INTEGER : errorsLeft - uncovered });
  }
  if (kept.some(({ fix }) => fix.cost !== undefined)) return likeliestFirst(kept);
  // Nothing tells which of several ways to keep a rule the author wants.
  const hasRivals = target.code === 'broken-rule' && kept.length > 1;
  const rank = ({ givesUp, isUncertain }: TextFix): number => (givesUp ? 2 : Number(isUncertain ?? false));
  return kept
    .sort((a, b) => rank(a.fix) - rank(b.fix) || a.errors - b.errors)
    .map(({ fix }) => (hasRivals ? { ...fix, isUncertain: true } : fix));
}

/** A rule's error also goes where the process gets another fault, or where the work that rules speak of is cut off. */
function makesRuleHold(before: CheckedFile, after: CheckedFile, { process, finding }: Located): boolean {
  const vacuousIn = ({ findings }: CheckedFile): number =>
    findings.filter(({ code }) => code === 'vacuous-rule').length;
  const states = after.results.find(({ id }) => id === process)?.rules;
  const holds = finding?.anchor.kind === 'rule' && states?.at(finding.anchor.index) === 'holds';
  return holds && vacuousIn(after) <= vacuousIn(before);
}

/** How many errors an edit brings to light. Nothing if it does not mend the target, or does harm. */
function verified(before: CheckedFile, after: CheckedFile, target: Located, candidate: Candidate): number | undefined {
  const deadlock = target.finding?.deadlock;
  if (deadlock) return endsDeadlock(before, after, deadlock) ? 0 : undefined;
  if (isInLowered(before, target) && target.code !== 'broken-rule')
    return errorsUncovered(before, after, target, candidate.edits);
  return mends(before, after, target, candidate) ? 0 : undefined;
}

/** In any process of the file, since a callee's data reach the rules of its callers. */
function breaksARule(before: CheckedFile, after: CheckedFile, options: CheckedFile['options']): boolean {
  return before.source.model.nets.some(({ id, rules = [] }) => {
    const keys = netOf(after, id)?.rules?.map(keyOfRule) ?? [];
    return rules.some((rule, index) => {
      const later = keys.indexOf(keyOfRule(rule));
      // No fix edits a rule or takes away what it names.
      if (later < 0) return !netOf(before, id)?.invalid;
      const state = after.checker.ruleStates(id, options).at(later);
      return isWorse(() => before.checker.ruleStates(id, options).at(index), state);
    });
  });
}

/** A problem's own, those that the source proposes for a finding, and the edits of the net that it can write. */
function candidatesFor(file: CheckedFile, target: Located, options: CheckedFile['options']): readonly Candidate[] {
  const { source, checker } = file;
  const { finding } = target;
  const net = netOf(file, target.process);
  if (!finding || !net || net.invalid || net.imported || !mayHaveFixes(source, target))
    return target.candidates?.() ?? [];
  const { code, run, related = [] } = finding;
  const stuckCases = finding.deadlock && stuckCasesOf(finding.deadlock);
  const here = [finding, ...related.filter(({ process = net.id }) => process === net.id)];
  const anchors = here.map(({ anchor }) => ({ anchor, origin: originAt(net, anchor) }));
  const tried = (source.textEdits && !net.workflow ? checker.fixes(net.id, finding, options) : []).map(
    (fix): Candidate => ({ ...fix, edits: source.textEdits?.(net.id, fix.edits) ?? [], isTried: true }),
  );
  return [...(source.proposeFixes?.({ process: net.id, code, anchors, run, stuckCases }) ?? []), ...tried];
}

/** Equal for one finding before and after an edit. The names of lowered parts can change, so those go by their element. */
function keyIn(file: CheckedFile, { code, message, process, finding }: Located): string {
  const net = netOf(file, process);
  if (!finding || !net) return JSON.stringify([code, message]);
  const element = originAt(net, finding.anchor)?.element;
  return JSON.stringify([process, element ? [code, element.kind, element.id] : identityOf(finding)]);
}

function mends(before: CheckedFile, after: CheckedFile, target: Located, { edits, isTried }: Candidate): boolean {
  const [earlier, later] = [before, after].map((file) => listsBy(file.findings, (found) => keyIn(file, found)));
  const growth = (key: string): number => later.of(key).length - earlier.of(key).length;
  if (growth(keyIn(before, target)) >= 0) return false;
  const appeared = after.findings.filter((found) => growth(keyIn(after, found)) > 0);
  const errors = appeared.filter(({ code }) => !isWarning(code));
  if (target.finding) return verdictOf(appeared) !== 'unknown' && errors.every(({ finding }) => isTried && finding);
  if (isWarning(target.code)) return errorsIn(after).length <= errorsIn(before).length;
  // Invalid text hides the errors behind it, so only those in the new text count as added.
  const written = spansAfter(edits);
  // A name that was just declared has yet to be connected, as in any draft.
  const declares = target.code === 'unknown-name' && edits.every(({ start, end }) => start === end);
  const mayBeAdded = errors.filter(({ finding }) => !finding || (target.code !== 'syntax' && !declares));
  return !mayBeAdded.some(({ span }) => written.some(({ start, end }) => start <= span.start && span.start < end));
}

/**
 * How many errors an edit of a workflow or a diagram brings to light. Nothing if the target stays, or if an error is new
 * that has to do with the target or the edit. Steps have no names that outlast an edit, so findings are matched
 * by their positions.
 */
function errorsUncovered(
  before: CheckedFile,
  after: CheckedFile,
  target: Located,
  edits: readonly TextEdit[],
): number | undefined {
  const moved = (offset: number): number =>
    edits.reduce(
      (to, { start, end, text }) =>
        end <= offset ? to + text.length - (end - start) : start < offset ? to + start - offset : to,
      offset,
    );
  const isSame = (old: Located, found: Located): boolean =>
    old.code === found.code && moved(old.span.start) === found.span.start;
  if (after.findings.some((found) => isSame(target, found))) return undefined;
  const appeared = after.findings.filter((found) => !before.findings.some((old) => isSame(old, found)));
  const errors = appeared.filter(({ code }) => !isWarning(code));
  const involved = [...spansAfter(edits), { start: moved(target.span.start), end: moved(target.span.end) }];
  const isApart = ({ span, related = [] }: Located): boolean =>
    [span, ...related.map((note) => note.span)].every(({ start, end }) =>
      involved.every((other) => end < other.start || other.end < start),
    );
  // Work that is dead only after the edit was cut off by it, however far away it stands.
  const isUncovered = (error: Located): boolean =>
    error.finding !== undefined && error.process === target.process && error.code !== 'dead-task' && isApart(error);
  return appeared.every(({ code }) => code !== 'undecided') && errors.every(isUncovered) ? errors.length : undefined;
}

/** Where the edits' texts stand once they are made. */
function spansAfter(edits: readonly TextEdit[]): Span[] {
  let shift = 0;
  return edits
    .toSorted((a, b) => a.start - b.start)
    .map(({ start, end, text }) => {
      const span = { start: start + shift, end: start + shift + text.length };
      shift += text.length - (end - start);
      return span;
    });
}

/**
 * Applies preferred fixes, one at a time and root cause first, until none is left. `heldBack` are those for the errors
 * that remain: unsafe ones, unless they are allowed, and those that are equally likely.
 */
export async function fixAll(
  original: CheckedFile,
  mayFix: (finding: Located) => boolean = () => true,
  allowsUnsafe = false,
): Promise<{ file: CheckedFile; titles: string[]; heldBack: TextFix[] }> {
  let file = original;
  let heldBack: TextFix[] = [];
  const titles: string[] = [];
  const tried = new Set([file.input.text]);
  const nextFix = async (): Promise<{ titles: string[]; text: string } | undefined> => {
    // While an error stands, what looks unused may be what the wrong line should have named.
    const errors = errorsIn(file);
    heldBack = [];
    for (const finding of (errors.length > 0 ? errors : file.findings).filter(mayFix)) {
      const named = finding.code === 'unknown-name' ? await fixNames(file, mayFix) : undefined;
      if (named && !tried.has(named.text)) return named;
      const textAfter = ({ edits }: TextFix): string => applyTextEdits(file.input.text, edits);
      const fixes = (await fixesIn(file, finding)).filter((fix) => !tried.has(textAfter(fix)));
      const fix = fixes.at(0);
      if (fix && !fix.isUncertain && (allowsUnsafe || !fix.givesUp))
        return { titles: [sayFix(fix)], text: textAfter(fix) };
      heldBack.push(...fixes);
    }
    return undefined;
  };
  for (let fix = await nextFix(); fix && tried.size <= MOST_ROUNDS; fix = await nextFix()) {
    tried.add(fix.text);
    titles.push(...fix.titles);
    file = await checkText({ ...file.input, text: fix.text }, file.options, file.checker);
  }
  return { file, titles, heldBack };
}
