import type { Problem, TextEdit, TextFix } from '../formats/source.js';
import type { ParserState, Shift } from './automaton.js';
import { groupedNumber } from './digit-groups.js';
import { quote } from './quoting.js';
import type { Repair } from './repair.js';
import { clausesAt, statementsAt } from './statements.js';
import { columnOfLine, END, endOf, spanOfToken, type Token } from './token.js';

/** A mistake that comes from another language, or in a workflow from a process with places, and how to read on. */
export interface Habit {
  readonly problem: Problem;
  /** Without it the cheapest repair is sought. */
  readonly repair?: Repair;
  /** The index of a later `}` that belongs to the mistake. */
  readonly closingBrace?: number;
}

const NO_PLACES = 'A workflow has no places: its steps run in their order. For places, write a `process`.';
const LOOPS = 'a loop is `while condition { … }` or `repeat { … } until condition`';

/** What is said of a word that is found where a step may start. */
const ADVICE: readonly (readonly [words: readonly string[], advice: string])[] = [
  [['for', 'foreach', 'loop', 'do'], LOOPS],
  [['switch', 'case', 'match', 'select'], 'write `if … else if …`, or `choose when … { … } or when … { … }`'],
  [['fork', 'split', 'par', 'concurrent'], 'write `parallel { … } and { … }`'],
  [['break', 'continue'], 'write `goto` and the task to go on at'],
  [['return', 'stop', 'exit', 'abort'], 'write `end` and a name for the outcome'],
  [['catch', 'except'], 'an event that stops a `try` is written `on Name { … }`'],
  [['endif', 'endwhile', 'fi'], 'a block ends with `}`'],
  [['then'], 'the steps follow the condition between `{` and `}`'],
];
const ADVICE_BY_WORD = new Map(ADVICE.flatMap(([words, advice]) => words.map((word) => [word, advice])));

/** By the rule: the word that joins its blocks, and what is said where only one is written. */
const JOINED: ReadonlyMap<string, { readonly word: string; readonly lacking: string }> = new Map([
  ['Choose', { word: 'or', lacking: 'A `choose` needs a second branch: `choose { … } or { … }`.' }],
  ['Parallel', { word: 'and', lacking: 'A `parallel` needs a second branch: `parallel { … } and { … }`.' }],
  ['Handler.kind', { word: 'on', lacking: 'A `try` needs an event that stops it: `try { … } on Name { … }`.' }],
]);

/** `shifts` lead up to the token at `at`, which does not fit, and `read` has their tokens. */
export function habitAt(
  tokens: readonly Token[],
  at: number,
  shifts: readonly Shift[],
  read: readonly (Token | undefined)[],
): Habit | undefined {
  const last = shifts.at(-1);
  if (!last) return undefined;
  return (
    groupedNumber(tokens, at) ??
    afterBlock(tokens, at, last.to) ??
    afterTask(tokens, at, last.to) ??
    foreignWord(tokens, at, last.to) ??
    lackingBlock(tokens[at], shifts, read)
  );
}

function said(message: string, token: Token, fix?: TextFix): Problem {
  return { code: 'syntax', message, span: spanOfToken(token), ...(fix && { candidates: () => [fix] }) };
}

/** Leaves one space, or the line break, between the token's neighbours. Comments stay. */
function removal(tokens: readonly Token[], at: number): TextEdit {
  const [token, next] = [tokens[at], tokens[at + 1]];
  const takesSpace = !token.beginsLine && token.startOffset === endOf(tokens[at - 1]) + 1;
  const text = next.startOffset === endOf(token) ? ' ' : '';
  return { start: token.startOffset - Number(takesSpace), end: endOf(token), text };
}

/** Reads a word as these keywords. */
function replaced(tokens: readonly Token[], at: number, state: ParserState, message: string, words: string[]): Habit {
  const inserted: Shift[] = [];
  for (const word of words) inserted.push((inserted.at(-1)?.to ?? state).shifts.get(word) as Shift);
  const [found, text] = [tokens[at], words.join(' ')];
  const fix = { title: `Replace ${quote(found.image)} with ${quote(text)}`, edits: [{ ...spanOfToken(found), text }] };
  return { problem: said(message, found, fix), repair: { at, skipped: 1, inserted } };
}

function afterBlock(tokens: readonly Token[], at: number, state: ParserState): Habit | undefined {
  const { image } = tokens[at];
  const instead = (message: string, ...words: string[]): Habit => replaced(tokens, at, state, message, words);
  const fits = (word: string, slot: string): boolean => state.shifts.get(word)?.slot === slot;
  if (['elif', 'elsif', 'elseif'].includes(image) && fits('else', 'Else')) {
    return instead(`There is no ${quote(image)}: write \`else if\`.`, 'else', 'if');
  }
  if (image === 'else' && fits('or', 'Choose')) {
    const message =
      'A `choose` has no `else`. A branch `or { … }` may be taken at any time; for "in all other cases" use `if … else`.';
    return { ...instead(message, 'or'), problem: said(message, tokens[at]) };
  }
  if (image === 'and' && fits('or', 'Choose')) {
    return instead('The branches of a `choose` are joined by `or`. For both at once, write `parallel`.', 'or');
  }
  if (image === 'or' && fits('and', 'Parallel')) {
    return instead('The branches of a `parallel` are joined by `and`. For one of them, write `choose`.', 'and');
  }
  if ((image === 'catch' || image === 'except') && fits('on', 'Handler.kind') && tokens[at + 1].isWord) {
    return instead(`There is no ${quote(image)}: ${ADVICE_BY_WORD.get(image)}.`, 'on');
  }
  return undefined;
}

function afterTask(tokens: readonly Token[], at: number, state: ParserState): Habit | undefined {
  const found = tokens[at];
  if (clausesAt(state).at(0)?.list !== 'Work.clauses') return undefined;
  if (found.kind === 'by' && !found.beginsLine) {
    return { problem: said('A task has one `by`, which comes before its clauses.', found) };
  }
  if (found.kind !== '{') return undefined;
  const message = 'In a workflow a task has no braces: its clauses follow it, as in `task Pay by Clerk needs bill`.';
  let closingBrace = at + 1;
  while (!['{', '}', 'task', END].includes(tokens[closingBrace].kind)) closingBrace++;
  if (tokens[closingBrace].kind !== '}') return undefined;
  const edits = [removal(tokens, at), removal(tokens, closingBrace)];
  const problem = said(message, found, { title: 'Remove the braces', edits });
  return { problem, repair: { at, skipped: 1, inserted: [] }, closingBrace };
}

function foreignWord(tokens: readonly Token[], at: number, state: ParserState): Habit | undefined {
  const found = tokens[at];
  const { image } = found;
  const advice = ADVICE_BY_WORD.get(image);
  if (image === 'then' || image === 'do') {
    const opensBlock = state.shifts.get('{')?.slot === 'Block';
    const message = `There is no ${quote(image)}: ${ADVICE_BY_WORD.get('then')}.`;
    const edits = [removal(tokens, at)];
    const fix = tokens[at + 1].kind === '{' ? { title: `Remove ${quote(image)}`, edits } : undefined;
    if (opensBlock) return { problem: said(message, found, fix) };
  }
  const startsStep = found.beginsLine || ['{', '}'].includes(tokens[at - 1].kind);
  const isBeforeStep = statementsAt(state).some(({ token }) => token === 'goto');
  if (['in', 'out', 'unless', 'clears', 'place', 'start'].includes(image) && isBeforeStep) {
    return startsStep || tokens[at + 1].isWord ? { problem: said(NO_PLACES, found) } : undefined;
  }
  if (image === 'rule' && isBeforeStep && (!found.beginsLine || isIndented(tokens, at))) return ruleInBlock(tokens, at);
  if (!startsStep) return undefined;
  if (advice && (isBeforeStep || JOINED.has(state.closing.slot))) {
    return { problem: said(`There is no ${quote(image)}: ${advice}.`, found) };
  }
  if (!isBeforeStep) return undefined;
  if (image === 'silent')
    return { problem: said('A workflow needs no `silent` steps: its routing is implied.', found) };
  const owner = { else: 'an `if`', or: 'a `choose`', and: 'a `parallel`', on: 'a `try`', until: 'a `repeat`' }[
    found.kind
  ];
  // At the start of a line, a `}` is more likely missing before it.
  if (owner && tokens[at - 1].kind === '}' && !found.beginsLine) {
    return { problem: said(`${quote(image)} can only follow the block of ${owner}.`, found) };
  }
  if (['role', 'resource', 'data', 'pool'].includes(image) && isIndented(tokens, at)) {
    return { problem: said(`${quote(image)} cannot stand inside a block: move it to the top of the workflow.`, found) };
  }
  return undefined;
}

/** Reads on behind the rule: at the end of its block, or at the next line that is not indented further. */
function ruleInBlock(tokens: readonly Token[], at: number): Habit {
  const column = columnOfLine(tokens, at);
  const isBehind = ({ kind, beginsLine, startColumn }: Token): boolean =>
    kind === '}' || kind === END || (beginsLine && startColumn <= column);
  let end = at + 1;
  while (!isBehind(tokens[end])) end++;
  const message = 'A `rule` cannot stand inside a block, since it speaks of the whole workflow: move it to the end.';
  return { problem: said(message, tokens[at]), repair: { at, skipped: end - at, inserted: [] } };
}

/** Whether a token is indented at least as far as the line before it, so that no `}` seems to be missing between. */
function isIndented(tokens: readonly Token[], at: number): boolean {
  return tokens[at].startColumn >= columnOfLine(tokens, at - 1) + Number(tokens[at - 1].kind === '{');
}

/** A `choose`, `parallel` or `try` that has one block, before the next step. */
function lackingBlock(found: Token, shifts: readonly Shift[], read: readonly (Token | undefined)[]): Habit | undefined {
  const { to: state } = shifts[shifts.length - 1];
  const joined = JOINED.get(state.closing.slot);
  if (!joined || state.closing.token !== joined.word || found.kind === 'NAME' || found.kind === '{') return undefined;
  const outer = state.closing.to.depth - Number(joined.word === 'on');
  const keyword = read[shifts.findLastIndex(({ list, to }) => list?.endsWith('.elements') && to.depth <= outer)];
  return keyword && { problem: said(joined.lacking, keyword) };
}
