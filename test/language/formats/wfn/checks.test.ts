import { describe, expect, test } from 'vitest';
import { readWfn } from '../../../../language/formats/wfn/read.js';
import { MOST_PARENTHESES } from '../../../../language/syntax/recognizer.js';
import { inputOf } from '../../../support/check.js';
import { CLAIM, errorsIn, mended, netOf, read, withTask } from './support.js';

const DATA = `role R { ann }  resource D  data doc  data x: int  data y: real  data b: bool  data s: string
  data e: enum { on, off }  data f: enum { on, up }`;
const heads = async (text: string) => (await errorsIn(text)).map((error) => error.slice(0, error.indexOf("': ") + 1));
const invalid = async (text: string) => (await read(text)).model.nets.filter((net) => net.invalid).map(({ id }) => id);

test.each([
  ['requires x', "type-error 'x'"],
  ['requires not x + 1', "type-error 'x + 1'"],
  ['requires x + b > 1 and true', "type-error 'b'"],
  ['requires -s == 1', "type-error 's'"],
  ['requires x == s', "type-error 'x == s'"],
  ['requires b < b', "type-error 'b < b'"],
  ['requires e < on', "type-error 'e < on'"],
  ['requires e == f', "type-error 'e == f'"],
  ['requires e == up', "type-error 'e == up'"],
  ['requires e == "on"', `type-error 'e == "on"'`],
  ['requires e == of', "unknown-name 'of'"],
  ['requires doc', "type-error 'doc'"],
  ['requires R == ann', "type-error 'R'"],
  ['requires actor == ann', "type-error 'actor'"],
  ['requires actor(T) == ann', "type-error 'actor(T)'"],
  ['requires actor(i) == ann', "type-error 'i'"],
  ['requires old(x) > 1', "type-error 'old(x)'"],
  ['requires 0 < x < 9', "syntax '<'"],
  ['requires b == not b', "syntax 'not'"],
  ['writes x = y', "type-error 'y'"],
  ['writes x = 0.5 * 2', "type-error '0.5 * 2'"],
  ['writes e = up', "type-error 'up'"],
  ['writes e = f', "type-error 'f'"],
  ['writes doc = 1', "type-error '1'"],
  ['writes R', "type-error 'R'"],
  ['writes x, x = 1', "duplicate-name 'x'"],
  ['in i', "duplicate-name 'i'"],
  ['unless T', "type-error 'T'"],
  ['unless o: 0', "type-error '0'"],
  ['unless o: ann', "unknown-name 'ann'"],
  ['unless o: 1000000001', "limit-exceeded '1000000001'"],
  ['unless o: 1000000000 * R & R', "limit-exceeded '1000000000 * R & R'"],
])('%s is one error', async (clause, expected) => {
  expect(await heads(withTask(DATA, clause))).toEqual([expected]);
  expect(await invalid(withTask(DATA, clause))).toEqual(['P']);
});

test.each(['writes y = x, e = on, doc', 'requires x < y and s < "a" and e != on and f == on', 'reads doc'])(
  '%s is well typed',
  async (clause) => expect(await errorsIn(withTask(DATA, clause))).toEqual([]),
);

test.each([
  ['data x: int 5..1', "type-error '5..1'"],
  ['data x: int 0..5 = 6', "type-error '6'"],
  ['data x: int = 1.5', "type-error '1.5'"],
  ['data x: bool = "true"', `type-error '"true"'`],
  ['data x: string = a', "type-error 'a'"],
  ['data x: enum { a } = "a"', `type-error '"a"'`],
  ['data x: enum { a } = c', "unknown-name 'c'"],
  ['data x: enum { a, a }', "duplicate-name 'a'"],
  ['role x { a, a }', "duplicate-name 'a'"],
  ['data x  role x', "duplicate-name 'x'"],
  ['data x: int 0..', "syntax '..'"],
])('%s is one error, and spoils only the processes that use it', async (declaration, expected) => {
  const text = `${withTask(declaration, 'unless o: x')}process Other { start i }`;
  expect(await heads(text)).toEqual([expected]);
  expect(await invalid(text)).toEqual(['P']);
});

test.each([
  ['process P { place a  task a {} }', "duplicate-name 'a'"],
  ['process P {}  process P {}', "duplicate-name 'P'"],
  ['data d  process P { data d }', "duplicate-name 'd'"],
  ['process P { data d }  process Q { start i: d }', "unknown-name 'd'"],
  ['resource D  process P { task t by D {} }', "type-error 'D'"],
  ['process P { subnet t calls Q {} }', "unknown-name 'Q'"],
  ['process P { start i: 2 capacity 1 }', "type-error '1'"],
  ['process P { place p capacity 99999999999999999999 }', "limit-exceeded '99999999999999999999'"],
  ['process P { place p sync(1, 2) }', "type-error 'sync(1, 2)'"],
  ['logic process P { place p sync(0, 2) }', "type-error 'sync(0, 2)'"],
  ['logic process P { place p sync(99999, 99999) }', "limit-exceeded 'sync(99999, 99999)'"],
  ['logic process P { start i: 2  task t { in i: 2 } }', "type-error '2'"],
  ['logic process P { start i  task t { in i when true } }', "type-error 'true'"],
  ['logic process P { place p  task t { clears p } }', "type-error 'clears p'"],
  ['logic process P { pool p }', "type-error 'pool'"],
])('%s is one error', async (text, expected) => expect(await heads(text)).toEqual([expected]));

test('a logic process may have all but bags and conditions on arcs', async () => {
  await netOf(
    'role R  data x: int  logic process P { place p capacity 2  task t by R { unless p  writes x  ensures x > 0 } }',
  );
});

describe('an unknown name', () => {
  test('is reported once, and mended everywhere', async () => {
    const text = CLAIM.replaceAll('amount >', 'amuont >').replaceAll('amount <', 'amuont <');
    const [problem, ...others] = (await read(text)).problems;
    expect(problem.message).toBe('There is no datum named `amuont`. Did you mean `amount`?');
    expect([others, problem.related!.length]).toEqual([[], 1]);
    expect((await mended(text)).get('Change to `amount`')).toBe(CLAIM);
  });

  test.each([
    [', approved', 'Declare the place `approved`'],
    ['role Clerk { ann, bob }\n', 'Declare `role Clerk`'],
    ['data claim\n', 'Declare `data claim`'],
    ['data amount: int 0..100000\n', 'Declare `data amount: int`'],
  ])('can be declared when %j is gone', async (gone, title) => {
    const [[first, text]] = await mended(CLAIM.replace(gone, ''));
    expect([first, await errorsIn(text)]).toEqual([title, []]);
  });

  test.each([
    ['requires e == standby', 'Add `standby` to `e`'],
    ['requires actor == carl', 'Add `carl` to `R`'],
  ])('in %s can join its list', async (clause, title) => {
    await netOf((await mended(withTask(DATA, clause, 'task T by R'))).get(title)!);
  });

  test('can become a process', async () => {
    const [text] = (await mended(withTask('', '', 'subnet S calls Q'))).values();
    expect((await read(text)).model.nets.map(({ name, invalid }) => [name, invalid])).toEqual([
      ['P', undefined],
      ['Q', undefined],
    ]);
  });
});

test.each([
  ['data actor: int', 'requires actor > 1', 'actor'],
  ['data true: int', 'requires true > 1', 'true'],
  ['data not: bool', 'requires not', 'not'],
])('%s gets its back-quotes', async (declaration, clause, word) => {
  const text = (await mended(withTask(declaration, clause))).get(`Put \`${word}\` in back-quotes`)!;
  expect((await read(text)).problems).toEqual([]);
});

describe('nesting', () => {
  const nested = (depth: number) => withTask('', `requires ${'(true and '.repeat(depth)}true${')'.repeat(depth)}`);
  const within = (text: string, nesting: number) => {
    const input = inputOf(text);
    return readWfn({ ...input, limits: { ...input.limits, nesting } });
  };

  test('has a limit that can be raised', async () => {
    await netOf(nested(200));
    expect(await errorsIn(nested(201))).toEqual([expect.stringMatching(/^limit-exceeded.*--max-nesting/)]);
    expect((await within(nested(MOST_PARENTHESES), 1e6)).problems).toEqual([]);
  });

  test.each([
    ['parentheses', `${'('.repeat(10_000)}true${')'.repeat(10_000)}`],
    ['unclosed parentheses', '('.repeat(10_000)],
    ['negations', `${'not '.repeat(10_000)}true`],
    ['signs', `${'-'.repeat(10_000)}1 > 0`],
    ['a chain', `${'1 + '.repeat(10_000)}1 > 0`],
    ['negations in parentheses', `${`${'not '.repeat(150)}(`.repeat(150)}true${')'.repeat(150)}`],
  ])('of %s never overflows the stack', async (_, condition) => {
    const { problems, model } = await within(`${withTask('', `requires ${condition}`)}process Q {}`, 1e6);
    expect(problems.map(({ code }) => code)).toEqual(['limit-exceeded']);
    expect(model.nets.map((net) => net.invalid)).toEqual([true, undefined]);
  });
});

describe('an unused declaration', () => {
  const warned = async (text: string) => (await read(text)).problems.map(({ message }) => message);

  test('draws a warning, unless a member or a literal of it is used', async () => {
    const text = withTask(
      'role A { a }  role B { b }  role C  resource D',
      'requires actor != b  ',
      'data l  task T by A',
    );
    expect(await warned(text)).toEqual(
      ['C', 'D', 'l'].map((name) => expect.stringContaining(`\`${name}\` is never used`)),
    );
  });

  test('draws none in a file without processes, or beside an error', async () => {
    expect(await warned('role Clerk')).toEqual([]);
    expect(await warned(withTask('data amount: int', 'writes amont'))).toHaveLength(1);
  });

  test('is removed with its line and its doc comment', async () => {
    const text = CLAIM.replace('data claim\n', '// Kept.\n/** Gone. */\nresource Spare\ndata claim\n');
    expect([...(await mended(text))]).toEqual([
      ['Remove the resource `Spare`', CLAIM.replace('data claim', '// Kept.\ndata claim')],
    ]);
  });
});
