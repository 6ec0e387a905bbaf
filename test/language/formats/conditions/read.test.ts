import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { inferTypes } from '../../../../language/formats/conditions/infer.js';
import { parseCondition } from '../../../../language/formats/conditions/parse.js';
import { accessOf, readCondition } from '../../../../language/formats/conditions/read.js';
import { evaluate } from '../../../../language/net/expression.js';
import type { DataType } from '../../../../language/net/net.js';
import { printExpr } from '../../../../language/net/notation.js';
import { exact } from '../../../../language/net/value.js';
import { forAll } from '../../../support/property.js';

const TYPES = new Map<string, DataType>([
  ['n', { kind: 'int' }],
  ['m', { kind: 'int' }],
  ['r', { kind: 'real' }],
  ['s', { kind: 'string' }],
  ['ok', { kind: 'bool' }],
  ['kind', { kind: 'enum', literals: ['PO', 'Credit'] }],
  ['Service Level', { kind: 'string' }],
  ['order.total', { kind: 'int' }],
  ['größe', { kind: 'int' }],
]);
const resolve = (name: string) => (TYPES.has(name) ? { name, type: TYPES.get(name)! } : undefined);

function read(text: string) {
  const result = readCondition(text, resolve, 200);
  return result.kind === 'read' ? printExpr(result.expr) : result;
}

describe('dialects', () => {
  test.each([
    ['n === 1 && (s !== "a" || !ok);', 'n == 1 and (s != "a" or not ok)'],
    ['s.equals("a") && !"b".equals(s)', 's == "a" and not ("b" == s)'],
    ['s.compareTo("a") == 0', 's == "a"'],
    ['n.intValue() > 5L && ok.booleanValue() == Boolean.TRUE', 'n > 5 and ok == true'],
    ['not n == 1 and ok is not False', 'not (n == 1) and ok != false'],
    ['not not ok', 'ok'],
    ['0 < n <= 5', '0 < n and n <= 5'],
    ["s in ('a', 'b') or n not in [1]", 's == "a" or s == "b" or not (n == 1)'],
    ['n = 1 AND s <> "x = y"', 'n == 1 and s != "x = y"'],
    ['= n between 1 and 5 and ok', 'n >= 1 and n <= 5 and ok'],
    ['=n in [1..5]', 'n >= 1 and n <= 5'],
    ["Service Level == 'Premium'", '`Service Level` == "Premium"'],
    ['${order.total gt 100}', '`order.total` > 100'],
    ["#{execution.getVariable('n') le -2}", 'n <= -2'],
    ["not(bpmn:getDataObject('ok')) = true()", 'not (ok == true)'],
    ['r > 0.1 + .5e1 * n', 'r > 0.1 + 5 * n'],
    ['n > -9223372036854775807', 'n > -9223372036854775807'],
    ['kind == "PO" || Credit == kind', 'kind == PO or Credit == kind'],
    ['ok == "true"', 'ok == true'],
    ['gro\u0308ße\u00a0≥\u30003', 'größe >= 3'],
    ['s == "a\\"\\u0041"', 's == "a\\"A"'],
  ])('%s', (text, expected) => expect(read(text)).toBe(expected));

  test.each([
    ['s.indexOf("B") != -1', { kind: 'unreadable', reason: 'it calls indexOf()' }],
    ['s == null', { kind: 'unreadable', reason: 'it tests for a missing value (null)' }],
    ['n / 2 > 1', { kind: 'unreadable', reason: 'it holds "/"' }],
    ['s == "a', { kind: 'unreadable', reason: 'a quotation mark is not closed' }],
    ['', { kind: 'unreadable', reason: 'it is no expression' }],
    ['n in ((1..5), 7)', { kind: 'unreadable', reason: 'it is no expression' }],
    ['staus == "Accept"', { kind: 'undeclared', name: 'staus' }],
    ['n == "a"', { kind: 'ill-typed', reason: 'it compares a number with a string' }],
    ['kind == "Cash"', { kind: 'ill-typed', reason: '"Cash" is none of the values of kind' }],
    ['n', { kind: 'ill-typed', reason: 'n is a number where a truth value is needed' }],
    [`${'!'.repeat(300)}ok`, { kind: 'too-deep' }],
    [`${'('.repeat(100_000)}ok`, { kind: 'too-deep', overflows: true }],
  ])('refuses case %#', (text, expected) => expect(read(text)).toEqual(expected));

  test('tells prose from an expression', () => {
    expect(parseCondition('Not enough information', 200)).toMatchObject({ prose: true });
    expect(parseCondition('${approved}', 200)).toMatchObject({ prose: false });
  });
});

test.each([
  ["(n'<=(m+180))&&(s=='a')", 'n <= old(m) + 180 and old(s) == "a"'],
  ['n_w > n_r', 'n > old(n)'],
])('the guard %s', (text, expected) => {
  const result = readCondition(
    text,
    (spelled) => {
      const { name, written } = accessOf(spelled, (candidate) => TYPES.has(candidate));
      return { ...resolve(name)!, ...(written ? {} : { old: true }) };
    },
    200,
  );
  expect(result.kind === 'read' && printExpr(result.expr)).toBe(expected);
});

test('infers types from use', () => {
  const conditions = ['a == b', 'b == "x"', 'c', '!d', 'e + f > 1', 'f < 2.5', 'g > 3', 'h == i'].map((text) => {
    const parsed = parseCondition(text, 200);
    return parsed.kind === 'parsed' ? parsed.expr : expect.fail(text);
  });
  const kinds = Object.fromEntries([...inferTypes(conditions)].map(([name, { kind }]) => [name, kind]));
  const [string, bool, real, int] = ['string', 'bool', 'real', 'int'];
  expect(kinds).toEqual({ a: string, b: string, c: bool, d: bool, e: real, f: real, g: int, h: int, i: int });
});

test('a condition means what it means in JavaScript', () => {
  const { truth } = fc.letrec<{ truth: string; number: string }>((tie) => ({
    number: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom('n', 'm', '1', '2', '-3'),
      fc.tuple(tie('number'), fc.constantFrom('+', '-', '*'), tie('number')).map((parts) => parts.join(' ')),
    ),
    truth: fc.oneof(
      { maxDepth: 4 },
      fc.tuple(tie('number'), fc.constantFrom('<', '>=', '==', '!=='), tie('number')).map((parts) => parts.join(' ')),
      fc.tuple(tie('truth'), fc.constantFrom('&&', '||'), tie('truth')).map((parts) => parts.join(' ')),
      tie('truth').map((inner) => `!(${inner})`),
    ),
  }));
  const small = fc.integer({ min: -3, max: 3 });
  forAll(fc.tuple(truth, small, small), 300, ([text, n, m]) => {
    const result = readCondition(text, resolve, 200);
    const environment = { value: (name: string) => exact(name === 'n' ? n : m), actor: () => undefined };
    expect(result.kind === 'read' ? evaluate(result.expr, environment) : result).toBe(
      new Function('n', 'm', `return ${text}`)(n, m),
    );
  });
});

test('no text makes it throw, and what it reads can be evaluated', () => {
  const words = "n r s ok kind x' 1 .5 1e3 'a' \" ` ( ) [ ] , . .. ! - + * == = < && || not in is between and ${ } ;";
  const pieces = fc.constantFrom(...words.split(' '), '.equals(', '.compareTo(', 'true', '\\', '😀');
  const texts = fc.tuple(fc.array(pieces, { maxLength: 7 }), fc.constantFrom('', ' '));
  const value = (name: string) => (name === 'ok' ? true : name === 's' || name === 'kind' ? 'PO' : exact(1));
  forAll(texts, 5000, ([parts, gap]) => {
    const result = readCondition(parts.join(gap), resolve, 200);
    if (result.kind === 'read') expect(evaluate(result.expr, { value, actor: () => undefined })).toBeTypeOf('boolean');
  });
});
