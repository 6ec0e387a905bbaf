import type { Problem, Span, TextFix } from '../formats/source.js';
import { RESERVED_WORDS } from '../net/notation.js';
import type { Move, State } from './automaton.js';
import { quote } from './quoting.js';
import { isRespelling, type Repair } from './repair.js';
import { END, endOf, spanOfToken, UNKNOWN, type Token } from './token.js';

const BY_SLOT = new Map(
  Object.entries({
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
    'DataType.kind': 'a type (`bool`, `int`, `real`, `string` or `enum`)',
    'Transition.kind': '`task`, `subnet` or `silent`',
  }),
);

const isMark = (kind: string): boolean => !/^[A-Za-z]/.test(kind);

/** One sentence about a syntax error, from the repairs that get past it. `state` is that before the first repair. */
export function explain(tokens: readonly Token[], state: State, repairs: readonly Repair[]): Problem {
  const candidates = (): TextFix[] => {
    const fixes = [...backQuotes(tokens, repairs[0].at), ...repairs.flatMap((repair) => fixOf(tokens, repair))];
    return [...new Map(fixes.toReversed().map((fix) => [fix.title, fix])).values()].sort(
      (a, b) => fixes.indexOf(a) - fixes.indexOf(b),
    );
  };
  return { code: 'syntax', ...describe(tokens, state, repairs[0]), candidates };
}

function describe(tokens: readonly Token[], state: State, repair: Repair): { message: string; span: Span } {
  const { at, skipped, inserted } = repair;
  const found = tokens[at];
  const previous = at > 0 ? tokens[at - 1] : undefined;
  const here = (message: string): { message: string; span: Span } => ({ message, span: spanOfToken(found) });
  if (isRespelling(tokens, repair)) {
    return here(`${quote(found.image)} does not fit here: did you mean ${quote(inserted[0].token)}?`);
  }
  if (found.kind === UNKNOWN) return here(`${describeCharacter(found.image)} is not part of this language.`);
  if (skipped === 1 && inserted.length === 0 && isMark(found.kind)) {
    return here(`This ${quote(found.image)} ${found.kind === '}' ? 'is one too many' : 'does not belong here'}.`);
  }
  if (skipped > 0 || !previous) return here(`Expected ${expectedIn(state)}, but found ${quote(found.image)}.`);
  const missing = `Expected ${describeMove(inserted[0])} after ${quote(previous.image)}`;
  if (found.kind === END) return { message: `${missing}, but the file ends.`, span: spanOfToken(previous) };
  if (found.beginsLine && inserted[0].token === state.moves.keys().next().value) {
    return { message: `${missing}.`, span: spanOfToken(previous) };
  }
  if (found.beginsLine) return here(`Expected ${expectedIn(state)}, but found ${quote(found.image)}.`);
  return here(`${missing}, but found ${quote(found.image)}.`);
}

function describeCharacter(character: string): string {
  const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  if (/\p{C}/u.test(character)) return `The invisible character ${code}`;
  return character < '\x7f' ? quote(character) : `${quote(character)} (${code})`;
}

function expectedIn({ moves }: State): string {
  if (moves.has('in')) return 'a clause such as `in` or `out`';
  if (moves.has('pool')) return 'a place, a task or a declaration';
  if (moves.has('import')) return '`process`, `role`, `resource`, `data` or `import`';
  return describeMove([...moves.values()][0]);
}

function describeMove({ token, slot }: Move): string {
  const terminal = token === 'NAME' ? 'a name' : token === 'INT' ? 'a whole number' : undefined;
  return BY_SLOT.get(slot) ?? terminal ?? (token === 'STRING' ? 'a label' : quote(token));
}

/** For a reserved word that was meant as a name, and for a name with spaces or hyphens. */
function backQuotes(tokens: readonly Token[], at: number): TextFix[] {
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
  const declares = ['task', 'subnet', 'silent', 'process', 'role', 'resource', 'data'].includes(
    tokens[first - 1]?.kind,
  );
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
  if (skipped === 1 && isMark(found.kind) === true && inserted.length === 0) return [removal(found)];
  if (skipped === 1 && found.kind === UNKNOWN && inserted.length === 0) return [removal(found)];
  if (skipped > 0 || at === 0 || !inserted.every(({ token }) => /^[,:&{})]$|^\.\.$/.test(token))) return [];
  const end = endOf(tokens[at - 1]);
  const spaced = /^[&{}]/.test(text) ? ` ${text}` : text;
  return [{ title: `Add the missing ${quote(text)}`, edits: [{ start: end, end, text: spaced }] }];
}

function removal(token: Token): TextFix {
  const title = `Remove ${/\p{C}/u.test(token.image) ? 'the invisible character' : quote(token.image)}`;
  return { title, edits: [{ ...spanOfToken(token), text: '' }] };
}
