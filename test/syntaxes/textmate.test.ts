import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { expect, test } from 'vitest';
import { wfnServices } from '../../language/services.js';
import configuration from '../../syntaxes/language-configuration.json';
import { CASES, KEYWORDS } from '../language/formats/wfn/support.js';

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(readFileSync('syntaxes/wfn.tmLanguage.json', 'utf8')),
}).loadGrammar('source.wfn');

/** The innermost scope of each code unit. */
function scopesOf(text: string): string[] {
  let state = textmate.INITIAL;
  return text.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = grammar!.tokenizeLine(line, state);
    state = ruleStack;
    return Array.from({ length: line.length + 1 }, (_, at) =>
      tokens.findLast(({ startIndex }) => startIndex <= at)!.scopes.at(-1)!,
    );
  });
}

const KEYWORD = /^(keyword|storage|support|constant\.language|variable\.language)/;
const RARE = `import "a.wfn"  data capacity: real = -1.5  data old: enum { in, out } = any  data s: string  data b: bool = true
role 成员 { \`a b\`, end }  resource Größe  data n: int
logic process process { start start  end end, task: 2 * Größe & data  pool in capacity 1  place invited sync(1, 2), place
  optional subnet by calls process by 成员 { clears in, out  reads old  unless inü  requires false or not old == x
    ensures old(old) != x and actor(t) == x } }
data switch: enum { on, if } = on
workflow if with using, try { pool while: 2
  task else needs on  takes goto, with  gives until when on == 1
  if on { goto repeat } else if (if > 1) { end choose } else {}
  choose { task a } or when on {}  choose when on {} or {}
  parallel { while on {} } and { repeat {} until on }
  try { using try: 1 {} } on on {}
  on parallel {}
  rule "a label" only only after since when on == 1 since after
  rule possible then then to or a }
rules rule { rule leads leads to never
  rule always once
  rule never a
  rule once a
  rule finally on
  rule excludes excludes a
  rule a never after rule }`;

test('highlighting and the parser agree on what is a keyword', () => {
  const seen = new Set<string>();
  for (const text of [RARE, ...CASES.map((it) => it.text)]) {
    const scopes = scopesOf(text);
    const { tokens, recognized } = wfnServices().parser.Lexer.analyse(text);
    expect(recognized.problems).toEqual([]);
    recognized.shifts.forEach(({ token: kind }, index) => {
      const { isWord, startOffset, image } = tokens[index];
      if (!isWord || (kind === 'NAME' && tokens[index - 1].kind === '{')) return;
      seen.add(kind);
      const looks = [...new Set(scopes.slice(startOffset, startOffset + image.length))].map((scope) =>
        KEYWORD.test(scope),
      );
      expect(looks, `${image} at ${startOffset}`).toEqual([kind !== 'NAME']);
    });
  }
  expect(KEYWORDS.filter((word) => !seen.has(word))).toEqual([]);
});

test('highlighting knows no keyword that the grammar lacks', () => {
  const patterns = [...readFileSync('syntaxes/wfn.tmLanguage.json', 'utf8').matchAll(/"match": (".*")/g)];
  const words = patterns.flatMap(([, pattern]) => pattern.match(/(?<=[(|])[a-z]+/g) ?? []);

  expect(new Set(words)).toEqual(new Set(KEYWORDS));
});

test.each([
  ['task `a // b` "c"', '//', 'entity.name.function.wfn'],
  ['task T "a \\" // b"', '//', 'string.quoted.double.wfn'],
  ['task T "a\\qb"', '\\q', 'invalid.illegal.escape.wfn'],
  ['task T "open\ntask U', 'task U', 'storage.type.wfn'],
  ['/** a\n task */', 'task', 'comment.block.documentation.wfn'],
  ['/**/ task', 'task', 'storage.type.wfn'],
  ['in p // task', 'task', 'comment.line.double-slash.wfn'],
  ['data x: int 0..25', '25', 'constant.numeric.wfn'],
  ['when p12 > 1', '12', 'variable.other.wfn'],
])('in %j, %j is %s', (text, part, scope) => expect(scopesOf(text)[text.indexOf(part)]).toBe(scope));

test('the editor indents after an open brace, and takes a Unicode name for one word', () => {
  const opens = new RegExp(configuration.indentationRules.increaseIndentPattern);
  expect(['task T "a" {', 'task T { in a }', '// {'].map((line) => opens.test(line))).toEqual([true, false, false]);
  const { pattern, flags } = configuration.wordPattern;
  expect('in 修改_1: 1.5'.match(new RegExp(pattern, `${flags}g`))).toEqual(['in', '修改_1', '1.5']);
});
