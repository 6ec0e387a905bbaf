import { expect, test } from 'vitest';
import { allOf, binary, datum, evaluate, holds, literal, not, type Expr } from '../../../language/net/expression.js';
import { printBag, printExpr, printName } from '../../../language/net/notation.js';
import { exact, printExact } from '../../../language/net/value.js';

const number = (text: string) => literal(exact(text));
const nobodyHasRun = { value: () => exact(3), actor: (of?: string) => (of ? undefined : 'ann') };

test.each([
  ['0.125', '0.125'],
  ['-0.05', '-0.05'],
  ['2.50', '2.5'],
  ['1/3', '1/3'],
  ['123456789012345678901234567890.000000000000000000001', '123456789012345678901234567890.000000000000000000001'],
])('the number %s is printed as %s', (text, printed) => expect(printExact(exact(text))).toBe(printed));

test('arithmetic is exact', () => {
  expect(evaluate(binary('==', binary('+', number('0.1'), number('0.2')), number('0.3')), nobodyHasRun)).toBe(true);
  expect(evaluate(binary('<', number('9007199254740992'), number('9007199254740993')), nobodyHasRun)).toBe(true);
});

test.each([
  ['<', [true, false, false]],
  ['<=', [true, true, false]],
  ['>', [false, false, true]],
  ['>=', [false, true, true]],
  ['==', [false, true, false]],
  ['!=', [true, false, true]],
] as const)('%s compares, and `not` turns it round', (operator, expected) => {
  const comparisons = ['4', '3', '2'].map((bound) => binary(operator, datum('x'), number(bound)));
  expect(comparisons.map((comparison) => evaluate(comparison, nobodyHasRun))).toEqual(expected);
  expect(comparisons.map((comparison) => !evaluate(not(comparison), nobodyHasRun))).toEqual(expected);
});

test('the actor of a transition that has not run equals nobody, not even itself', () => {
  const earlier: Expr = { kind: 'actor', of: 'Draft' };
  expect(evaluate(binary('!=', { kind: 'actor' }, earlier), nobodyHasRun)).toBe(true);
  expect(evaluate(binary('==', earlier, earlier), nobodyHasRun)).toBe(false);
});

test.each([
  ['修改计划', '修改计划'],
  ['Ship order', '`Ship order`'],
  ['not', '`not`'],
  ['a`b\\c"d', '`a\\`b\\\\c"d`'],
  ['\u001b[31m\u202e', '`\\u001b[31m\\u202e`'],
])('the name %j is written %s', (name, printed) => expect(printName(name)).toBe(printed));

test('parentheses stand only where they are needed', () => {
  const [a, b, c] = ['a', 'b', 'c'].map(datum);
  expect(printExpr(binary('and', binary('or', a, b), not(c)))).toBe('(a or b) and not c');
  expect(printExpr(binary('-', binary('-', a, b), binary('-', c, number('1'))))).toBe('a - b - (c - 1)');
});

test('a bag is written as an arc has it', () => {
  expect(
    printBag([
      { token: 'Clerk', count: 1 },
      { token: 'copy', count: 2 },
      { token: '', count: 3 },
    ]),
  ).toBe('Clerk & 2 * copy & 3');
});

test('a chain of very many conditions is not as deep as it is long', () => {
  const conditions = Array.from({ length: 50_000 }, (_, at) => binary('!=', datum('n'), literal(exact(at))));
  const holdsFor = (n: number) => holds(allOf(conditions), { value: () => exact(n), actor: () => undefined });
  expect([holdsFor(49_999), holdsFor(50_000)]).toEqual([false, true]);
  expect(printExpr(allOf(conditions)).split(' and ')).toHaveLength(50_000);
});
