import { describe, expect, test } from 'vitest';
import { readSource } from '../../../../language/formats/read.js';
import { verdictOf } from '../../../../language/net/codes.js';
import { Case } from '../../../../language/net/firing/case.js';
import { DEFAULT_SEARCH_LIMITS } from '../../../../server/analysis/budget.js';
import { modelToRun } from '../../../../server/check/calls-as-steps.js';
import { checkText } from '../../../../server/check/checked-file.js';
import { fixAll, fixesIn } from '../../../../server/check/fix.js';
import { reportOf } from '../../../../server/check/report.js';
import { checked, inputOf, reported } from '../../../support/check.js';
import { assertMarked } from '../../../support/marked.js';
import { viewed } from '../../../support/views.js';

/** P prepares, calls C, and then requires something. */
const calling = (data: string, before: string, body: string, after: string, call = '') => `${data}
  process P { start i  end o  place p, q
    task Before { in i  out p  ${before} }
    subnet S calls C { in p  out q  ${call} }
    task After { in q  out o  requires ${after} }
  }
  process C { start a  end z  ${body} }`;

const one = (clauses: string) => `task T { in a  out z  ${clauses} }`;
const verdict = async (text: string, others?) => (await reported(text, others)).processes[0].verdict;
const errors = (report) => report.findings.filter(({ severity }) => severity === 'error');

const branches = Array.from({ length: 24 }, (_, index) => index);
const WIDE = `place ${branches.map((b) => `b${b}, c${b}`).join(', ')}
  task Split { in a  out ${branches.map((b) => `b${b}`).join(', ')} }
  ${branches.map((b) => `task W${b} { in b${b}  out c${b} }`).join(' ')}
  task Join { in ${branches.map((b) => `c${b}`).join(', ')}  out z  writes x  ensures x > y }`;

describe('a call leaves exactly what its callee can', () => {
  const INTS = 'data x: int = 0  data y: int = 0';
  test.each([
    ['unbounded ints', INTS, 'writes x, y  ensures x == y', one('writes x = x + 3'), 'x == y + 3', 'x > y + 3'],
    ['a swap', INTS, 'writes x, y  ensures x < y', one('writes x = y, y = x'), 'x > y', 'x > y + 1'],
    [
      'reals',
      'data x: real = 0  data y: real = 0',
      'writes y  ensures y > 0',
      one('writes x  ensures x >= 0.5 * y and x < y + 1'),
      'x > 0',
      'x > 0.001',
    ],
    [
      'reals in steps',
      'data x: real = 0',
      '',
      `data k: int 0..2 = any  ${one('writes x = 0.5 * k')}`,
      'x == 0 or x == 0.5 or x == 1',
      'x != 0.5',
    ],
    [
      'strings',
      'data s: string = "new"  data t: string = ""',
      'writes s',
      one('writes t = s, s  ensures s != "new"'),
      's != "new"',
      's != "old"',
    ],
    [
      'a loop of any length',
      INTS,
      'writes y  ensures y >= 0',
      `place l  task T { in a  out l  writes x = 0 }
       optional task U { in l when x < y  out l  writes x = x + 1 }  task V { in l when x >= y  out z }`,
      'x == y',
      'x < 1000',
    ],
    ['a product of known values', INTS, 'writes x = 6, y = 7', one('writes x = x * y'), 'x == 42', 'x == 41'],
    [
      'a product of values that a loop makes',
      INTS,
      'writes y = 3',
      `data k: int = 0  place l  task T { in a  out l  writes x = 1 }
       optional task U { in l when k < y  out l  writes x = x * y, k = k + 1 }  task V { in l when k >= y  out z }`,
      'x == 27',
      'x == 9',
    ],
    [
      'a product of any values',
      'data x: int = 0  data y: int = 0',
      'writes y  ensures y > 1',
      one('writes x = y * y'),
      'x > 0',
      'x != 49',
    ],
    [
      'multiples',
      'data x: int 0..40 = 0',
      '',
      `data k: int 0..10 = any  ${one('writes x = 4 * k')}`,
      'x != 6',
      'x != 8',
    ],
  ])('%s', async (_, data, before, body, holding, failing) => {
    expect(await verdict(calling(data, before, body, holding))).toBe('sound');
    const report = await reported(calling(data, before, body, failing));
    expect(errors(report).map(({ code }) => code)).toEqual(['unmet-requirement']);
    expect(await verdict(calling(data, before, body, 'true', `ensures ${holding}`))).toBe('sound');
    expect(await verdict(calling(data, before, body, 'true', `ensures ${failing}`))).toBe('unsound');
  });

  test('in a callee with millions of states', async () => {
    const text = (after: string) => calling(INTS, 'writes y', WIDE, after);
    const verdicts: string[] = [];
    for (const after of ['x > y', 'x > y + 1']) {
      const file = await checkText(inputOf(text(after)), { limits: DEFAULT_SEARCH_LIMITS, skipsConfirmation: true });
      verdicts.push(verdictOf(file.results[0].findings));
    }
    expect(verdicts).toEqual(['sound', 'unsound']);
  });

  test('in a logic process', async () => {
    const text = (after: string) =>
      calling('data x: int 0..9 = 0', '', one('writes x = 4'), after).replace('process C', 'logic process C');
    expect([await verdict(text('x == 4')), await verdict(text('x == 0'))]).toEqual(['sound', 'unsound']);
  });
});

test('what cannot be worked out is unknown, unless nothing looks at it or the fault lies elsewhere', async () => {
  const doubling = `data k: int = any  ${one('writes x = 2 * k')}`;
  const report = await reported(calling('data x: int = 0', '', doubling, 'x != 1'));
  expect(report.processes[0].verdict).toBe('unknown');
  expect(report.findings[0].message).toContain('it could not be worked out what C does when S calls it');
  expect(await verdict(calling('data x: int = 0', '', doubling, 'true'))).toBe('sound');
  expect(await verdict(calling('data x: int = 0', 'requires x > 0', doubling, 'x != 1'))).toBe('unsound');
});

test('a callee that only reads is judged from the values that it gets', async () => {
  const text = (limit: number) =>
    calling(
      'data x: real = 0  data y: real = 1',
      `writes x, y  ensures x + ${limit} <= y`,
      one('requires x < y'),
      'true',
    );
  expect([await verdict(text(1)), await verdict(text(0))]).toEqual(['sound', 'unsound']);
});

test('a callee that never finishes from its values is one error', async () => {
  const report = await reported(
    calling('data x: int 0..9 = 0', 'writes x', 'task T { in a when x < 5  out z  writes x = 1 }', 'x == 1'),
  );
  expect(errors(report).map(({ code }) => code)).toEqual(['unsound-subprocess']);
});

test('a second call is not blamed for values that cannot get past the first', async () => {
  const report = await reported(`data x: int 0..9 = 0
    process P { start i  end o  place p, q  task T { in i  out p  writes x }
      subnet One calls C { in p  out q }  subnet Two calls C { in q  out o } }
    process C { start a  end z  task T { in a when x < 5  out z } }`);
  expect(errors(report)).toMatchObject([{ message: expect.stringMatching(/^One calls C/) }]);
});

test('a broken ensures is one error, on the claim', async () => {
  const report = await assertMarked(`
    data ok: bool = false
    process P { start i  end o  place p
      subnet S calls C { in i  out p  ensures ok }
    //                                ^^^^^^^^^^ unmet-requirement
      task Pay { in p  out o  requires ok }
    }
    process C { start a  end z  task W { in a  out z  writes ok = false } }`);
  expect(report.findings[0].message).toBe('S ensures ok, but C can finish with ok = false.');
});

test('ensures narrows what the call itself writes, and is a claim about the rest', async () => {
  const text = (claim: string) =>
    calling(
      'data x: int 0..9 = 0  data y: int 0..9 = 0',
      '',
      one('writes y = 2'),
      'x > 2',
      `writes x  ensures x > y and ${claim}`,
    );
  expect([await verdict(text('y == 2')), await verdict(text('y == 3'))]).toEqual(['sound', 'unsound']);
});

describe('a datum that a process in between cannot see', () => {
  const others = {
    'count.wfn': `data n: int 0..2 = 0  process Count { start a  end z  ${one('writes n = n + 1')} }`,
    'inner.wfn': 'import "count.wfn"  process Inner { start a  end z  subnet S calls Count { in a  out z } }',
    'middle.wfn': `import "inner.wfn"
      process Middle { data n: bool = true  start a  end z  subnet S calls Inner { in a when n  out z } }`,
  };
  const text = (imports: string, last: string) => `import "middle.wfn"  ${imports}
    process P { start i  end o  place p, q
      subnet One calls Middle { in i  out p }  subnet Two calls Middle { in p  out q }  ${last} }`;

  test('reaches the caller', async () => {
    const requiring = (n: number) => text('import "count.wfn"', `task T { in q  out o  requires n == ${n} }`);
    expect([await verdict(requiring(2), others), await verdict(requiring(1), others)]).toEqual(['sound', 'unsound']);
  });

  test('is kept from call to call', async () => {
    expect(await verdict(text('', 'task T { in q  out o }'), others)).toBe('sound');
    const report = await reported(text('', 'subnet Three calls Middle { in q  out o }'), others);
    expect(errors(report)).toMatchObject([
      { message: expect.stringContaining('Three calls Middle, which goes wrong') },
    ]);
  });
});

test('an edit of the callee of a callee reaches the caller', async () => {
  const text = (value: number) =>
    `${calling('data x: int 0..9 = 0', '', 'subnet T calls D { in a  out z }', 'x == 1')}
     process D { start a  end z  ${one(`writes x = ${value}`)} }`;
  const first = await checked(text(1));
  const second = await checkText(inputOf(text(2)), { limits: DEFAULT_SEARCH_LIMITS }, first.checker);
  expect((await reportOf(second, false)).processes[0].verdict).toBe('unsound');
});

test('no fix lets a call claim what its callee does not keep', async () => {
  const file = await checked(calling('data x: int 0..9 = 0', '', one('writes x  ensures x <= 5'), 'x < 5'));
  const titles = (await fixesIn(file, file.findings[0])).map(({ title }) => title);
  expect(titles.filter((title) => title.includes('Let S'))).toEqual([]);
  const claimed = await checked(
    calling('data x: int 0..9 = 0', '', one('writes x  ensures x <= 5'), 'true', 'ensures x < 5'),
  );
  expect((await fixAll(claimed)).file.input.text).toContain('out q  ensures x <= 5');
});

test('the states, the CSP and the preview see what the callee does', async () => {
  const text = calling('data x: int 0..9 = 0', 'writes x = 3', one('requires x < 4  writes x = x + 1'), 'x == 4');
  const { model } = await readSource(inputOf(text));
  const shown = async (view) => JSON.parse((await viewed(view, model, { format: 'json' })).text);
  expect(await shown('states')).toMatchObject({ states: 4, edges: 3 });
  expect((await shown('csp')).assertions.map(({ holds }) => holds)).toEqual([true, true, true]);
  const running = new Case(modelToRun(model).nets[0]);
  running.fire(running.steps('Before')[0]);
  expect(running.steps('S')).toEqual([{ transition: 'S', writes: [{ datum: 'x', value: { exact: '4' } }] }]);
});

test('the CSP says what it leaves out of a call', async () => {
  const { model } = await readSource(
    inputOf(`data d  data ok: bool = false
      process P { start i: d  end o  subnet S calls C { in i: d  out o  ensures ok } }
      process C { start a: 2 * d  end z  task T { in a: 2 * d  out z } }`),
  );
  expect((await viewed('csp', model, { process: 'P' })).notes).toEqual([
    'Whether the callee keeps what S ensures is left out here: wfn check tells.',
    'Whether S takes all that its callee starts with is left out here: wfn check tells.',
  ]);
});
