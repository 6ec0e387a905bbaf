import type { Problem, Span, TextFix } from '../formats/source.js';
import { RESERVED_WORDS } from '../net/notation.js';
import { enumerated } from '../net/words.js';
import { withArticle } from '../tree.js';
import type { Shift, ParserState } from './automaton.js';
import { quote } from './quoting.js';
import { isRespelling, type Repair } from './repair.js';
import {
  clausesAt,
  headOf,
  isTopLevel,
  lastTopLevelStart,
  startsStatement,
  statementsAt,
  statementsInside,
} from './statements.js';
import { END, endOf, isKeyword, isPunctuation, spanOfToken, UNKNOWN, type Token } from './token.js';

/** What a message calls a terminal, and more precisely what some slots take. */
const NOUNS = new Map(
  Object.entries({
    ...{ NAME: 'a name', INT: 'a whole number', STRING: 'a label' },
    'Arc.place': 'a place',
    'Clear.place': 'a place',
    'Item.token': 'a role, resource, datum or count',
    'Read.datum': 'a datum',
    'Write.datum': 'a datum',
    'Transition.by': 'a role',
    'Transition.calls': 'a process',
    'Operand.of': 'a task',
    'Operand.value': 'a value',
    'Operand.prefixes': 'a value',
    'Literal.prefixes': 'a value',
    'Literal.number': 'a value',
    'Import.path': 'a path in double quotes',
    'DataType.kind': 'a type',
    'Process.elements': 'a place, a task or a declaration',
    'Workflow.elements': 'a step such as `task` or `if`',
    'Block.elements': 'a step such as `task` or `if`',
    'Work.by': 'a role',
    'Handler.by': 'a role',
    'Handler.name': 'a name for the event',
    'Work.calls': 'a process',
    'Document.datum': 'a datum',
    'Loan.pool': 'a pool',
    'Goto.target': 'a task',
    'End.name': 'a name for the outcome',
    'Rules.process': 'a process',
    'EventStep.step': 'a task',
    'Rule.relation': '`only after`, `never after`, `leads to` or `excludes`',
    'Rules.elements': 'a `rule`',
  }),
);

/** What is said of a token that does not fit, by its kind and the slot of the token before it or `*`. */
const HINTS = new Map(
  Object.entries({
    ': Place.name': 'Only a `start`, an `end` or a `pool` has a bag.',
    '= Datum.name': 'A datum needs a type before its first value, as in `data count: int = 0`.',
    'by Transition.name': 'Only a `task` or a `subnet` has `by`, which comes last before the `{`.',
    'calls Transition.name': 'Only a `subnet` calls a process.',
    'calls Work.name': 'Only a `subnet` calls a process.',
    'after EventStep.step': 'A rule of order reads `A only after B` or `A never after B`.',
    '/ *': 'There is no division: multiply the other side, or multiply by a fraction such as `1/3`.',
    '# *': 'A comment starts with `//`.',
    '; *': 'Nothing ends with `;` in this language.',
  }),
);

/** One sentence about a syntax error, from the repairs that get past it. `shifts` lead up to the first repair. */
export function explain(
  tokens: readonly Token[],
  start: ParserState,
  shifts: readonly Shift[],
  repairs: readonly Repair[],
): Problem {
  const last = shifts.at(-1);
  const state = last?.to ?? start;
  const quotings = backQuotes(tokens, shifts, repairs[0].at);
  const candidates = (): TextFix[] => {
    const fixes = [...quotings, ...repairs.flatMap((repair) => fixOf(tokens, repair))];
    return fixes.filter((fix, index) => fixes.findIndex(({ title }) => title === fix.title) === index);
  };
  const [repair] = repairs;
  const [found, previous] = [tokens[repair.at], tokens[repair.at - 1] as Token | undefined];
  const isIncomplete = repair.skipped === 0 && repair.inserted[0] === state.closing;
  const isAtBoundary =
    found.beginsLine || found.kind === END || statementsInside(start.shifts.get(found.kind)).length > 0;
  if (previous && isIncomplete && isAtBoundary) {
    return { code: 'syntax', message: describeMissing(previous, state), span: spanOfToken(previous), candidates };
  }
  const hint = HINTS.get(`${found.image} ${last?.slot}`) ?? HINTS.get(`${found.image} *`);
  const message = hint ?? describe(tokens, state, repair, misplacement(found, start, shifts, repair));
  return { code: 'syntax', message, span: spanOfToken(found), candidates };
}

function describeMissing(previous: Token, state: ParserState): string {
  if (isPunctuation(state.closing.token)) return `A ${quote(state.closing.token)} is missing after this.`;
  return `Expected ${describeClosing(state)} after ${quote(previous.image)}.`;
}

/** Where a keyword belongs that stands at the wrong level, such as `inside a process`. */
function misplacement(
  { kind }: Token,
  start: ParserState,
  shifts: readonly Shift[],
  repair: Repair,
): string | undefined {
  const state = shifts.at(-1)?.to ?? start;
  const nounOf = (statement: Shift): string =>
    withArticle((headOf(statement).findLast(({ token }) => isKeyword(token)) ?? statement).token);
  if (state.shifts.has(kind)) return undefined;
  const owners = statementsAt(start).filter((owner) => statementsInside(owner).some(({ token }) => token === kind));
  if (isTopLevel(state) && owners.length > 0) return `inside ${enumerated([...new Set(owners.map(nounOf))], 'or')}`;
  const isInside = !isTopLevel(state) && statementsAt(state).length > 0;
  if (isInside && owners.length > 0 && !start.shifts.has(kind)) return `inside ${nounOf(owners[0])}`;
  const { skipped, inserted } = repair;
  if (skipped === 0 && inserted.length > 1 && startsStatement(inserted[0])) return `inside ${nounOf(inserted[0])}`;
  // Before a statement with a block, such as the next process, a `}` is more likely missing.
  const outer = start.shifts.get(kind);
  const isOuter = startsStatement(outer) && headOf(outer).length === 0 && owners.length === 0;
  return isInside && isOuter ? `outside ${nounOf(shifts[lastTopLevelStart(shifts)])}` : undefined;
}

function describe(tokens: readonly Token[], state: ParserState, repair: Repair, belongs: string | undefined): string {
  const { at, skipped, inserted } = repair;
  const { kind, image, beginsLine } = tokens[at];
  const found = quote(image);
  const missing = skipped === 0 && !beginsLine ? inserted[0] : undefined;
  if (isRespelling(tokens, repair)) return `${found} does not fit here: did you mean ${quote(inserted[0].token)}?`;
  if (kind === UNKNOWN) return `${describeCharacter(image)} is not part of this language.`;
  if (skipped === 1 && inserted.length === 0 && isPunctuation(kind)) {
    return `This ${found} ${kind === '}' ? 'is one too many' : 'does not belong here'}.`;
  }
  if (belongs) return `${found} can only stand ${belongs}.`;
  if (missing?.slot === 'Expression.operators') return `An operator is missing before ${found}.`;
  if (missing && isPunctuation(missing.token)) return `A ${quote(missing.token)} is missing before ${found}.`;
  const mayEnd = state.shifts.has('}') || isTopLevel(state);
  if (mayEnd && !beginsLine) return `${found} cannot follow ${quote(tokens[at - 1].image)} here.`;
  return `Expected ${expectedIn(state)}, but found ${found}.`;
}

function describeCharacter(character: string): string {
  const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  if (/\p{C}/u.test(character)) return `The invisible character ${code}`;
  return character < '\x7f' ? quote(character) : `${quote(character)} (${code})`;
}

function expectedIn(state: ParserState): string {
  const [statements, clauses] = [statementsAt(state), clausesAt(state)];
  if (statements.length === 0) {
    return clauses.length > 0 ? `a clause such as ${keywordsOf(clauses.slice(0, 2))}` : describeClosing(state);
  }
  // A modifier such as `logic` is left out. Statements with a block come first, and then the other declarations.
  const plain = statements.filter(({ to }) => !startsStatement(state.shifts.get(to.closing.token)));
  const rank = (shift: Shift): number => (headOf(shift).length > 0 ? 0 : declaresName(shift) ? 1 : 2);
  return NOUNS.get(statements[0].list ?? '') ?? keywordsOf(plain.sort((a, b) => rank(a) - rank(b)));
}

function describeClosing({ closing: { token, slot }, shifts }: ParserState): string {
  const noun = NOUNS.get(slot);
  if (!slot.endsWith('.kind')) return noun ?? NOUNS.get(token) ?? quote(token);
  const kinds = keywordsOf([...shifts.values()].filter((shift) => shift.slot === slot));
  return noun ? `${noun} (${kinds})` : kinds;
}

const keywordsOf = (shifts: readonly Shift[]): string =>
  enumerated(
    shifts.map(({ token }) => quote(token)),
    'or',
  );

/** Whether the name that this keyword's own rule declares comes next. */
function declaresName({ token, to }: Shift): boolean {
  return isKeyword(token) && to.closing.slot.endsWith('.name') && to.closing.to.depth === to.depth;
}

/** For a reserved word that was meant as a name, and for a name with spaces or hyphens. */
function backQuotes(tokens: readonly Token[], shifts: readonly Shift[], at: number): TextFix[] {
  const fixes = tokens
    .slice(Math.max(0, at - 2), at + 1)
    .filter(({ kind }) => RESERVED_WORDS.has(kind))
    .map((token) => backQuote(token.image, spanOfToken(token)));
  const inName = ({ kind }: Token): boolean => ['NAME', 'INT', '-', UNKNOWN].includes(kind);
  if (!inName(tokens[at])) return fixes;
  let [first, last] = [at, at];
  while (first > 0 && !tokens[first].beginsLine && inName(tokens[first - 1])) first--;
  while (inName(tokens[last + 1]) && !tokens[last + 1].beginsLine) last++;
  const words = tokens.slice(first, last + 1);
  const name = words.map((word, i) => (i > 0 && word.startOffset > endOf(words[i - 1]) ? ' ' : '') + word.image);
  const span = { start: tokens[first].startOffset, end: endOf(tokens[last]) };
  const keyword = shifts.at(first - at - 1);
  const declares = keyword && keyword.token === tokens[first - 1]?.kind && declaresName(keyword);
  return declares && !/[`\\]/.test(name.join('')) ? [...fixes, backQuote(name.join(''), span)] : fixes;
}

export function backQuote(name: string, span: Span): TextFix {
  return { title: `Put ${quote(name)} in back-quotes`, edits: [{ ...span, text: `\`${name}\`` }] };
}

/** Only punctuation is added or removed: a guess at words could change what the process means. */
function fixOf(tokens: readonly Token[], repair: Repair): TextFix[] {
  const { at, skipped, inserted } = repair;
  const found = tokens[at];
  const text = inserted.map(({ token }) => token).join('');
  if (isRespelling(tokens, repair)) {
    return [{ title: `Replace ${quote(found.image)} with ${quote(text)}`, edits: [{ ...spanOfToken(found), text }] }];
  }
  if (skipped === 1 && isPunctuation(found.kind) && inserted.length === 0) return [removal(found)];
  if (skipped === 0 && tokens[at - 1]?.kind === ',') return [removal(tokens[at - 1])];
  if (skipped > 0 || at === 0 || !inserted.every(({ token }) => /^[,:&{})]$|^\.\.$/.test(token))) return [];
  const end = endOf(tokens[at - 1]);
  const spaced = /^[&{}]/.test(text) ? ` ${text}` : text;
  return [{ title: `Add the missing ${quote(text)}`, edits: [{ start: end, end, text: spaced }] }];
}

function removal(token: Token): TextFix {
  const title = `Remove ${/\p{C}/u.test(token.image) ? 'the invisible character' : quote(token.image)}`;
  return { title, edits: [{ ...spanOfToken(token), text: '' }] };
}
