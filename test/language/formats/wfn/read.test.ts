import { describe, expect, test } from 'vitest';
import { WfnGrammar } from '../../../../language/generated/grammar.js';
import { makeArc, makeTransition } from '../../../../language/net/net.js';
import { printExpr, RESERVED_WORDS } from '../../../../language/net/notation.js';
import { WfnLexer } from '../../../../language/syntax/lexer.js';
import { CASES, errorsIn, netOf, read, withTask } from './support.js';

const DATA = 'role R { ann, bob }  data x: int  data y: real  data b: bool  data s: string';
const conditionOf = async (text: string, declarations = DATA) =>
  (await netOf(withTask(declarations, `ensures ${text}`, 'task T by R'))).transitions[0].ensures[0];

test.each(CASES)('$name has no problem', async ({ text }) => {
  expect((await read(text)).problems).toEqual([]);
});

test('every construct reaches the model', async () => {
  const net = await netOf(`
    process P "Label" {
      optional subnet S "Step" calls Q by R {
        in i: 2 * R & 1 & R | d when b  unless q, p: d  clears q, q  out o  reads b  reads b
        writes n = n + 1, b  requires b  requires true
      }
      start i: 3 & d capacity 9  end o  pool p: 0  place q "Queue" capacity 0
      data n "Count": int -2..5 = -1  data b: bool = any
    }
    role R { a }  resource d
    logic process Q { place m sync(2, 3) }`);
  const [b, n] = ['b', 'n'].map((name) => ({ kind: 'datum', name }) as const);
  const item = (token: string, count = 1) => ({ token, count });
  expect(net).toEqual({
    ...{ id: 'P', name: 'P', label: 'Label', roles: [{ name: 'R', members: ['a'] }], resources: [{ name: 'd' }] },
    data: [
      {
        name: 'n',
        label: 'Count',
        type: { kind: 'int', range: { min: { exact: '-2' }, max: { exact: '5' } } },
        initial: { exact: '-1' },
      },
      { name: 'b', type: { kind: 'bool' }, given: true },
    ],
    places: [
      { name: 'i', kind: 'start', bag: [item('', 3), item('d')], capacity: 9 },
      { name: 'o', kind: 'end', bag: [item('')] },
      { name: 'p', kind: 'pool', bag: [] },
      { name: 'q', label: 'Queue', kind: 'place', bag: [], capacity: 0 },
    ],
    transitions: [
      makeTransition('S', {
        ...{ kind: 'subnet', label: 'Step', calls: 'Q', by: 'R', optional: true, clears: ['q'], reads: ['b'] },
        in: [{ place: 'i', bags: [[item('R', 3), item('')], [item('d')]], when: b }],
        unless: [{ place: 'q', bags: [] }, makeArc('p', [item('d')])],
        out: [makeArc('o')],
        writes: [
          {
            datum: 'n',
            value: { kind: 'binary', operator: '+', left: n, right: { kind: 'literal', value: { exact: '1' } } },
          },
          { datum: 'b' },
        ],
        requires: [b, { kind: 'literal', value: true }],
      }),
    ],
  });
});

describe('names', () => {
  const keywords = Object.keys(new WfnLexer(WfnGrammar()).definition).filter((word) => /^\w/.test(word));

  test.each(keywords)('%s is a name wherever it cannot be mistaken', async (word) => {
    const value = RESERVED_WORDS.has(word) && word !== 'any' ? `\`${word}\`` : word;
    const asPlace = await netOf(`
      data ${word}: int
      process ${word} {
        start ${word}: ${word}
        end o
        task t {
          in ${word}: ${word} & 2 * ${word} | ${word} when ${value} > 1 and 2 < ${value}
          out o
          writes ${word} = ${value}
          ensures old(${word}) < ${value}
        }
      }`);
    expect([asPlace.name, asPlace.data[0].name, asPlace.transitions[0].in[0].place]).toEqual([word, word, word]);
    const asTask = await netOf(
      `role ${word} { ${word} } process p { task ${word} by ${word} { requires actor(${word}) == ${value} } }`,
    );
    expect(asTask.transitions[0]).toMatchObject({
      name: word,
      by: word,
      requires: [{ left: { of: word }, right: { name: word } }],
    });
  });

  test('may be Unicode, back-quoted, or begin with a keyword', async () => {
    const net = await netOf(
      'process 修改计划 { place invited, `Ship \\`it\\` \\u0041\\n`, __proto__, 𠮷野家, inü, `"` }',
    );
    expect(net.places.map(({ name }) => name)).toEqual(['invited', 'Ship `it` A\n', '__proto__', '𠮷野家', 'inü', '"']);
  });

  test('are equal however their accents are composed or quoted', async () => {
    const net = await netOf('process P { start cafe\u0301  task t { in `caf\u00e9` } }');
    expect(net.transitions[0].in[0].place).toBe('café');
    expect(await errorsIn('data cafe\u0301 data caf\u00e9')).toEqual([expect.stringMatching(/^duplicate-name/)]);
  });
});

test('a byte-order mark, any line end and any space give the same model', async () => {
  const text = withTask('// note\ndata x: int', 'writes x');
  const clean = await netOf(text);
  for (const newline of ['\r\n', '\r']) {
    for (const space of ['\u00a0', '\u3000', '\t']) {
      expect(await netOf(`\ufeff${text.replaceAll('\n', newline).replaceAll(' ', space)}`)).toEqual(clean);
    }
  }
});

test('spans are right after astral characters', async () => {
  expect(await errorsIn('/* 😀 */ process 𠮷 "😀" { task t { in nowhere } }')).toEqual([
    "unknown-name 'nowhere': There is no place named `nowhere`.",
  ]);
});

describe('expressions', () => {
  const grouped = (expr): string =>
    expr.kind === 'binary'
      ? `(${grouped(expr.left)} ${expr.operator} ${grouped(expr.right)})`
      : expr.operand
        ? `(${expr.kind} ${grouped(expr.operand)})`
        : printExpr(expr);

  test.each([
    ['b or b and not x + 1 * -x < 2', '(b or (b and (not ((x + (1 * (negate x))) < 2))))'],
    ['not not b and b', '((not (not b)) and b)'],
    ['x - 1 - 2 == -3 * x', '(((x - 1) - 2) == (-3 * x))'],
    ['x-1 == --1', '((x - 1) == (negate -1))'],
    ['(x < 1) == (not b)', '((x < 1) == (not b))'],
    ['b or not x == 1 or b', '((b or (not (x == 1))) or b)'],
    ['actor != actor(T) and old(x) < x', '((actor != actor(T)) and (old(x) < x))'],
  ])('%s', async (text, expected) => expect(grouped(await conditionOf(text))).toBe(expected));

  test.each([
    ['9007199254740993', '9007199254740993'],
    [`1${'0'.repeat(400)}`, `1${'0'.repeat(400)}`],
    ['0.10000000000000000000001', `1${'0'.repeat(21)}1/1${'0'.repeat(23)}`],
    ['-2.50', '-5/2'],
    ['2/6', '1/3'],
    ['-0', '0'],
    ['007', '7'],
  ])('the number %s is exact', async (text, exact) => {
    expect(await conditionOf(`y == ${text}`)).toMatchObject({ right: { value: { exact } } });
  });

  test.each([
    ['e == open', 'datum', 'symbol'],
    ['(open) != e', 'symbol', 'datum'],
    ['open == true', 'datum', 'literal'],
    ['f == open', 'datum', 'symbol'],
    ['e == twin', 'datum', 'datum'],
    ['actor == open', 'actor', 'symbol'],
    ['old(f) == e', 'datum', 'symbol'],
  ])('the other operand tells what a name means in %s', async (text, left, right) => {
    const declarations = `role R { open }  data open: bool  data e: enum { open, twin }  data f: enum { e, open }
      data twin: enum { twin, open }`;
    expect(await conditionOf(text, declarations)).toMatchObject({ left: { kind: left }, right: { kind: right } });
  });
});
