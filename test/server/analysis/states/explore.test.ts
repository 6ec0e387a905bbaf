import { describe, expect, test } from 'vitest';
import { replay } from '../../../../language/net/firing/case.js';
import { exact } from '../../../../language/net/value.js';
import { Budget, LimitReached } from '../../../../server/analysis/budget.js';
import { explore, isEnumerable } from '../../../../server/analysis/states/explore.js';
import { times } from '../../../support/lists.js';
import { caseNet, netOf } from './net-of.js';

// A search that multiplied independent choices would run out of this long before it ended.
const smallBudget = () => new Budget({ seconds: 60, megabytes: 16 });
const outcomeOf = async (text) => explore(await netOf(text), smallBudget());
const namesIn = (run) => run.steps.map(({ transition }) => transition).join(' ');
const around = (body, data = '') => `${data} process P { start i end o place p, q  task Open { in i out p } ${body} }`;

const parallel = (count, branch, outside = '') => `${outside} process P {
  start i  end o  ${times(count, (n) => `place a${n}, m${n}, b${n}`)}
  silent Split { in i out ${times(count, (n) => `a${n}`, ',')} }
  ${times(count, branch)}
  silent Join { in ${times(count, (n) => `b${n}`, ',')} out o } }`;

describe('growth', () => {
  test('is told rather than the leftovers that follow from it', async () => {
    const { fault } = explore(await caseNet('growing-queue'), new Budget());
    expect([fault.kind, fault.place, namesIn(fault.run), fault.loopStart]).toEqual([
      'unbounded',
      'letters',
      'Open Remind',
      1,
    ]);
    const leavesFirst = await outcomeOf(
      around('task Close { in p out o } task More { in p out p, q } task Use { in p, q out o }'),
    );
    expect(leavesFirst.fault.kind).toBe('unbounded');
  });

  test.each([
    ['an inhibitor', 'task More { in p unless q: 50 out p, q }', ''],
    ['a reset', 'task More { in p clears q out p, q }', ''],
    ['a counter', 'task More { in p when n < 9 out p, q writes n = n + 1 }', 'data n: int = 0'],
  ])('that %s stops is none', async (_, more, data) => {
    const rest = 'task Use { in p, q out p } task Close { in p unless q out o }';
    expect(await outcomeOf(around(`${more} ${rest}`, data))).toEqual({ kind: 'sound' });
  });

  test.each([
    ['waited for', 'task Use { in c, q out c } task Close { in r, c unless q out o }'],
    ['cleared', 'task Use { in c, q out c } task Close { in r, c clears q out o }'],
    ['swallowed', 'pool z task Use { in z, q out z } task Close { in r, c, z out o, z }'],
  ])('is found where what grows is %s, so that every run can end', async (_, rest) => {
    const outcome = await outcomeOf(`process P { start i end o place p, q, r, c, m
      task Open { in i out p, c } task More { in p out q, m } task Again { in m out p } task Stop { in p out r } ${rest} }`);
    expect(outcome.fault).toMatchObject({ kind: 'unbounded', place: 'q' });
  });
});

test('a loop whose only way out is a reset is no livelock', async () => {
  const outcome = await outcomeOf(`process P { start i end o place spin, turn, armed, due
    silent Split { in i out spin, armed } task Spin { in spin out turn } task Turn { in turn out spin }
    task Wait { in armed out due } task Cancel { in due clears spin, turn out o } }`);
  expect(outcome).toEqual({ kind: 'sound' });
});

describe('values', () => {
  test('a gap in a huge range is found at its boundary', async () => {
    const { fault } = await outcomeOf(
      around('task A { in p when 2 * x < 4 * 500 out o } task B { in p when x - 1 > 999 out o }', 'data x: int = any'),
    );
    expect(fault.run.initial).toEqual([{ datum: 'x', value: exact(1000) }]);
  });

  test.each([
    ['int', 'sound'],
    ['real', 'fault'],
  ])('nothing lies between 1 and 2 for an %s: %s', async (type, kind) => {
    const body = 'task A { in p when x <= 1 out o } task B { in p when x >= 2 out o }';
    expect((await outcomeOf(around(body, `data x: ${type} = any`))).kind).toBe(kind);
  });

  test('a value picked late is written where it was chosen, and copied on', async () => {
    const net = await netOf(`data x: real data y: real data z: string = any data w: string
      process P { start i end o place p, q
        task Write { in i out p writes x, w = z } task Copy { in p out q writes y = x }
        task Close { in q when y <= 0.1 or y >= 0.2 out o } }`);
    const state = replay(net, explore(net, new Budget()).fault.run);
    expect([state.value('x'), state.value('y')]).toEqual([exact('0.15'), exact('0.15')]);
  });

  test('a counter that only rises is followed until nothing tells its values apart', async () => {
    const body = (exit) =>
      around(`task Again { in p out p writes n = n + 1 } task Close { in p when ${exit} out o }`, 'data n: int = 0');
    expect(await outcomeOf(body('n >= 3'))).toEqual({ kind: 'sound' });
    const { fault } = await outcomeOf(body('n <= 3'));
    expect([fault.kind, fault.loop, fault.run.steps.at(-1).writes[0].value]).toEqual(['livelock', ['Again'], exact(4)]);
  });

  test.each(['writes n = n * n', 'writes n = 1 - 2 * n'])('%s is given up on', async (write) => {
    const body = `task Again { in p out p ${write} } task Close { in p when n != 0 out o }`;
    const outcome = await outcomeOf(around(body, 'data n: int = 2'));
    expect(outcome).toMatchObject({ kind: 'unknown', reason: { kind: 'diverges', transition: 'Again' } });
  });

  test('a fault beside an endless counter is still found', async () => {
    const body =
      'task Again { in p out p writes n = 2 * n } task Stray { in p out q } task Close { in p, q when n > 0 out o }';
    expect((await outcomeOf(around(body, 'data n: int = 1'))).fault.kind).toBe('deadlock');
  });

  test.each([
    ['int', 'x + 1 > 5 and y != 2', true],
    ['int 0..9', 'x < y', true],
    ['int 0..999', 'x < y', false],
    ['int 0..99', 'x * y > 5', true],
    ['int', 'x * y > 5', false],
    ['real', 'x < y', false],
    ['string', 'x == y', false],
    ['string', 'x < "m" or y == "n"', true],
    ['bool', 'x == y', true],
  ])('%s with %s is enumerable: %s', async (type, condition, enumerable) => {
    const data = `data x: ${type} = any  data y: ${type} = any`;
    const net = await netOf(around(`task Close { in p when ${condition} out o }`, data));
    expect(isEnumerable(net)).toBe(enumerable);
  });

  test('where no few values stand for all, nothing is claimed', async () => {
    const outcome = await outcomeOf(around('task Close { in p when x * x >= 0 out o }', 'data x: real = any'));
    expect(outcome).toMatchObject({ kind: 'unknown', reason: { kind: 'nonlinear', transition: 'Close' } });
  });
});

describe('what is independent is not multiplied', () => {
  const loop = (n) =>
    `task A${n} { in a${n} out m${n} } task Redo${n} { in m${n} out a${n} } task B${n} { in m${n} out b${n} }`;

  test('parallel loops, with and without a fault', async () => {
    expect(await outcomeOf(parallel(200, loop))).toEqual({ kind: 'sound' });
    const { fault } = await outcomeOf(
      parallel(200, (n) => loop(n) + (n === 99 ? 'task Stray { in a99 out b100 }' : '')),
    );
    expect([fault.kind, fault.run.steps.length]).toEqual(['deadlock', 400]);
  });

  test('parallel loops that one step can cancel', async () => {
    const cancel = `task Cancel { in m0 out o clears ${times(40, (n) => `a${n}, m${n}, b${n}`, ',')} }`;
    expect(await outcomeOf(parallel(40, (n) => loop(n) + (n === 0 ? cancel : '')))).toEqual({ kind: 'sound' });
  });

  test('data that each branch tests', async () => {
    const branch = (n) => `task A${n} { in a${n} when x${n} > 5 out m${n} } task B${n} { in m${n} out b${n} }
      task C${n} { in a${n} when x${n} <= 5 out b${n} }`;
    expect(
      await outcomeOf(
        parallel(
          60,
          branch,
          times(60, (n) => `data x${n}: int = any`),
        ),
      ),
    ).toEqual({ kind: 'sound' });
  });

  test('branches that all write any value to one datum', async () => {
    const branch = (n) => `task A${n} { in a${n} out m${n} writes x } task B${n} { in m${n} out b${n} }`;
    const text = parallel(60, branch, 'data x: bool').replace('out o }', 'out o requires x or not x }');
    expect(await outcomeOf(text)).toEqual({ kind: 'sound' });
  });

  test('pairs of eyes in a large role', async () => {
    const check = (n) => (n < 30 ? '' : `when actor != actor(T${n - 30})`);
    const text = `role R { ${times(50, (n) => `m${n}`, ',')} } process P { start p0 end p60 ${times(59, (n) => `place p${n + 1}`)}
      ${times(60, (n) => `task T${n} by R { in p${n} ${check(n)} out p${n + 1} }`)} }`;
    expect(await outcomeOf(text)).toEqual({ kind: 'sound' });
  });
});

describe('limits', () => {
  const long = around('task Many { in p out q: 900000000 } task One { in q: 2 out q } task Close { in q out o }');

  test('memory', async () => {
    const net = await netOf(long);
    expect(() => explore(net, new Budget({ seconds: 60, megabytes: 1 }))).toThrow(new LimitReached('memory'));
  });

  test('cancelling', async () => {
    const net = await netOf(long);
    expect(() => explore(net, new Budget(undefined, { cancelled: () => true }))).toThrow(new LimitReached('cancelled'));
  });

  test('more tokens than can be counted', async () => {
    const outcome = await outcomeOf(`process P { start i end o place p, q
      task A { in i out p, q: 900000000 } task B { in p out q: 900000000 } task C { in q: 1000000000 out o } }`);
    expect(outcome).toEqual({ kind: 'unknown', reason: { kind: 'token-count' } });
  });
});
