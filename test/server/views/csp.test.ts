import { describe, expect, test } from 'vitest';
import { Budget } from '../../../server/analysis/budget.js';
import { cspView } from '../../../server/views/csp.js';
import { cspmView } from '../../../server/views/cspm.js';
import { CannotShow } from '../../../server/views/view.js';
import { readTable } from '../../support/shared.js';
import { caseText } from '../../support/texts.js';
import { parseScript } from '../analysis/csp/parse.js';
import { assertWellTyped } from '../analysis/csp/types.js';
import { shown } from '../analysis/matrix/read.js';

async function checked(text: string, budget?: Budget) {
  const { text: json, status, notes } = await shown(cspView, text, 'json', budget);
  const { assertions } = JSON.parse(json);
  return { assertions, holds: assertions.map(({ holds }) => holds), status, notes };
}

describe('the cases', () => {
  test.each([
    ['modify-plan', [true, true, true]],
    ['choice-into-join', [false, true, true]],
    ['broken-contract', [true, false, true]],
    ['modify-plan-wrong-role', [false, true, false]],
    ['two-of-three-stranded', [false, true, true]],
    ['growing-queue', [false, true, true]],
    ['unsound-callee', [false, true, true]],
    ['callee-gets-value', [true, false, true]],
  ])('%s has DF, DIO and GL as %j', async (name, expected) => {
    const { assertions, holds, status } = await checked(caseText(name));
    expect(assertions.map(({ kind }) => kind)).toEqual(['deadlock', 'data', 'resource']);
    expect(holds).toEqual(expected);
    expect(assertions.map(({ trace }) => trace === undefined)).toEqual(expected);
    expect(status).toBe(expected.includes(false) ? 'failed' : 'ok');
  });

  test.each(readTable('test/cases/expected.tsv'))('$file prints as well-typed CSPm', async ({ file, verdict }) => {
    const text = caseText(file.replace('.wfn', ''));
    assertWellTyped(parseScript((await shown(cspmView, text)).text));
    if (verdict === 'sound') expect((await checked(text)).status).toBe('ok');
  });
});

test('the text gives each counterexample an activity to a line', async () => {
  expect((await shown(cspView, caseText('broken-contract'))).text).toMatchInlineSnapshot(`
    "CSP assertions of Sale

    DF (deadlock) holds: no run deadlocks
      assert DF [F= WF \\ diff(Events, AlphaWF)

    DIO (data) fails: the last event of this trace breaks a requires or a range
      assert DIO [T= WF \\ diff(Events, AlphaDIO)
        start, out_discount.30
        init.Quote, anyone.work.Quote, out_discount.40, tra_Quote_quoted, done
        init.Invoice, in_discount.40, anyone.work.Invoice

    GL (resource) holds: all work is offered to, and done by, whom it asks for
      assert GL [T= WF \\ diff(Events, AlphaGL)

    discount is chosen from 30, 40, 41: each stands for all the values that the conditions treat alike.
    "
  `);
});

test('a name that CSPm cannot spell stands beside its events', async () => {
  const { text } = await shown(cspView, caseText('missing-document'));
  expect(text).toMatch(/init\.u[0-9a-f]{4}.* {2}-- \p{Script=Han}+\n/u);
});

test('a join that is partly supplied takes nothing from its rival', async () => {
  const text = `process P { start i  end o  place a, b, c  task Left {in i out a, b}  task Right {in i out a, c}
    task WithB {in a, b out o}  task WithC {in a, c out o} }`;
  expect((await checked(text)).holds).toEqual([true, true, true]);
});

test('GL fails where `by` is not the role that was handed the work', async () => {
  const { assertions } = await checked('role A  role B  process P { start i: A  end o  task T by B {in i: A out o} }');
  expect(assertions[2].trace.slice(-2)).toEqual(['A.acquire.T', 'B.work.T']);
});

test('a callee is checked for the values that the call allows, and needs its start bag', async () => {
  const allowing = (bound: number) =>
    caseText('callee-gets-value')
      .replace('writes amount', `writes amount ensures amount < ${bound}`)
      .replace('out end', `out end requires amount < ${bound}`);
  expect((await checked(allowing(5))).holds).toEqual([true, true, true]);
  expect((await checked(allowing(6))).holds).toEqual([true, false, true]);
  const text = `resource Van  process P { start i  end o  subnet S calls Q {in i out o} }
    process Q { start i: Van  end o  task T {in i: Van out o} }`;
  expect((await checked(text)).holds).toEqual([true, true, false]);
});

describe('what is not finite', () => {
  const counting = (type: string, exit: string) => `data n: ${type} = 0  process P { start i  end o  place p, pile
    task Begin {in i out p}  task More {in p when n < 30  out p, pile  writes n = n + 1}  task Stop {in p when n == 30  ${exit}  out o} }`;

  test('a place that outgrows the script is checked with more room', async () => {
    const cleared = await checked(counting('int 0..30', 'in pile: 1  clears pile'));
    expect(cleared).toMatchObject({ holds: [true, true, true], notes: [expect.stringContaining('Headroom = 32')] });
    expect((await checked(counting('int', 'in pile'))).holds).toEqual([false, true, true]);
  });

  test('a counter is followed beyond the values that the script lists', async () => {
    const text = `data n: int = 0  process P { start i  end o  place p  task Begin {in i out p}
      task Up {in p when n < 300 out p writes n = n + 2}  task Down {in p when n == 7 out p writes n = n - 1}
      task Stop {in p when n >= 300 out o requires n != 300} }`;
    expect((await checked(text)).holds).toEqual([true, false, true]);
  });

  test('growth without bound leaves open only what it can affect', async () => {
    const text = `process P { start i  end o  place p, pile  task Begin {in i out p}  task More {in p out p, pile}
      task Stop {in p, pile clears pile out o} }`;
    expect(await checked(text)).toMatchObject({
      holds: [null, true, true],
      status: 'incomplete',
      notes: [expect.stringContaining('overflow.pile')],
    });
  });

  test('data that no few values stand for are refused, and not guessed at', async () => {
    const text = `data x: real = any  data y: real = any
      process P { start i  end o  task A {in i when x < y out o}  task B {in i when x > y out o} }`;
    expect(await checked(text)).toMatchObject({
      holds: [null, null, null],
      status: 'incomplete',
      notes: [expect.stringContaining('x < y')],
    });
    await expect(shown(cspmView, text)).rejects.toThrow(CannotShow);
  });

  test.each([
    ['--timeout', { seconds: 0, megabytes: 1000 }],
    ['--max-memory', { seconds: 100, megabytes: 4 }],
  ])('a limit names %s and proves nothing', async (flag, limits) => {
    const branches = Array.from({ length: 30 }, (_, index) => index);
    const text = `process P { start i  end o  task Split {in i out ${branches.map((n) => `a${n}`)}}  task Join {in ${branches.map((n) => `b${n}`)} out o}
      ${branches.map((n) => `place a${n}, b${n}  task T${n} {in a${n} out b${n}}`).join('\n')} }`;
    const { holds, status, notes } = await checked(text, new Budget(limits));
    expect([holds[0], status, notes]).toEqual([null, 'incomplete', [expect.stringContaining(flag)]]);
  });
});
