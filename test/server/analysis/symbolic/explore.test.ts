import { describe, expect, it } from 'vitest';
import { readWfn } from '../../../../language/formats/wfn/read.js';
import { replay } from '../../../../language/net/firing/case.js';
import { printExpr, printValue } from '../../../../language/net/notation.js';
import { Budget, LimitReached } from '../../../../server/analysis/budget.js';
import { exploreSymbolically } from '../../../../server/analysis/symbolic/explore.js';
import { inputOf } from '../../../support/check.js';
import { statesAlong } from '../../../support/reference-firing.js';

/** The places `i`, `o`, `p`, `q` and `r` are declared, as far as they are used. */
async function netOf(body: string) {
  const places = ['p', 'q', 'r'].filter((place) => new RegExp(`(in|out|,) ${place}\\b`).test(body));
  const text = `process P { start i  end o  ${places.map((place) => `place ${place}`).join(' ')} ${body} }`;
  const { model, problems } = await readWfn(inputOf(text));
  expect(problems.filter(({ code }) => code !== 'unused-declaration')).toEqual([]);
  return model.nets[0];
}

/** The outcome in a line: its kind, then the run with its values, which is replayed. */
async function decided(body: string): Promise<string> {
  const net = await netOf(body);
  const outcome = exploreSymbolically(net, new Budget({ seconds: 200, megabytes: 1024 }));
  if (outcome.kind === 'sound') return 'sound';
  if (outcome.kind === 'dead') return `dead ${outcome.transitions.join(' ')}`;
  if (outcome.kind === 'unknown') {
    const { reason } = outcome;
    return 'expr' in reason ? `${reason.kind} ${printExpr(reason.expr)}` : reason.kind;
  }
  const { run, kind } = outcome.fault;
  statesAlong(net, run);
  replay(net, run);
  const values = (assigned = []) => assigned.map(({ datum, value }) => `${datum}=${printValue(value)}`);
  const steps = run.steps.map(({ transition, actor, writes }) =>
    [transition, actor ?? [], values(writes)].flat().join(' '),
  );
  const shown = steps.length > 8 ? [`${steps.length} steps`] : steps;
  return `${kind}: ${[...values(run.initial), ...shown].join(', ')}`;
}

const AMOUNTS = 'data amount: real = any  data limit: real = any';
const choice = (first: string, second: string) =>
  `task A { in i when ${first} out o } task B { in i when ${second} out o }`;
const loop = (first: string, again: string, exit: string) =>
  `task Open { in i out p ${first} } task Again { in p ${again} out p } task Close { in p ${exit} out o }`;

describe('data compared with data', () => {
  it.each([
    [`${AMOUNTS} ${choice('amount > limit', 'amount <= limit')}`, 'sound'],
    [`${AMOUNTS} ${choice('amount > limit', 'amount < limit')}`, 'deadlock: amount=0, limit=0'],
    [`${AMOUNTS} ${choice('amount >= limit + 1', 'amount <= limit')}`, 'deadlock: amount=0.1, limit=0'],
    [`data a: int = any data b: int = any ${choice('a >= b + 1', 'a <= b')}`, 'sound'],
    [`data a: int = any data b: int = any ${choice('2 * a != 2 * b + 1', '2 * a == 2 * b + 1')}`, 'dead B'],
    [`data a: int = any data b: real = any ${choice('a >= b + 0.5', 'a <= b')}`, 'deadlock: a=0, b=-0.1'],
    [`data a: string = any data b: string = any ${choice('a == b', 'a != b')}`, 'sound'],
    [`data a: string = any data b: string = any ${choice('a < b', 'a >= b')}`, 'sound'],
    [
      `data a: string = any data b: string = any ${choice('a == b', 'a == "" or b == ""')}`,
      /^deadlock: a="other.*b="other/,
    ],
    [
      `data a: string = any data b: string = any ${choice('a <= b', 'b <= "m" or a >= "n"')}`,
      'deadlock: a="mb", b="ma"',
    ],
    [`data a: enum { x, y } = any data b: enum { x, y } = any ${choice('a == b', 'a == x')}`, 'deadlock: a=y, b=x'],
  ])('%s', async (body, expected) => expect((await decided(body)).replace(/"([xy])"/g, '$1')).toMatch(expected));

  it('asks that every value of a symbolic state can finish, not just some', async () => {
    const body = loop('writes a ensures a > 0', 'writes b ensures b > a', 'when b < 3');
    expect(await decided(`data a: real = 0 data b: real = 0 ${body}`)).toBe('livelock: Open a=3, Again b=4');
  });

  it('knows that no integer lies between neighbours, and a real does', async () => {
    const between = (type) => `data a: ${type} data b: ${type} data c: ${type}
      task A { in i out p writes a, b ensures a < b } task B { in p out o writes c ensures a < c and c < b }`;
    expect(await decided(between('real'))).toBe('sound');
    expect(await decided(between('int'))).toMatch(/^deadlock: A a=(0 b=1|-1 b=0)$/);
    // "a" and "a\0" are neighbours too.
    expect(await decided(between('string'))).toBe('nonlinear a < b');
  });

  it('knows which named strings have none between them', async () => {
    const gap = (high) => `data s: string = any ${choice('s <= "a"', `s >= "${high}"`)}`;
    expect(await decided(gap('a\\u0000'))).toBe('sound');
    expect(await decided(gap('a\\u0000\\u0000'))).toBe('deadlock: s="a\\u0000"');
    expect(await decided(gap('a\\u0001'))).toBe('deadlock: s="a\\u0000\\u0000a"');
  });

  it('keeps the divisibility that a projection leaves', async () => {
    const halve = (factor) => `data n: int data total: int data half: int
      task Pick { in i out p writes n } task Scale { in p out q writes total = ${factor} * n }
      task Halve { in q out o writes half ensures 2 * half == total }`;
    expect(await decided(halve(6))).toBe('sound');
    expect(await decided(halve(3))).toMatch(/^deadlock: Pick n=-?1, Scale total=-?3$/);
  });
});

describe('contracts, ranges, actors and conditions on outputs', () => {
  it.each([
    [
      'data a: int 0..1000000 = any data b: int 0..1000000 = any task T { in i out o writes a = a + b }',
      'out-of-range',
    ],
    [
      `data a: int 0..1000000 = any data b: int 0..1000000 = any
       task T { in i when a >= b out o writes a = a - b } task U { in i when a < b out o }`,
      'sound',
    ],
    [
      `${AMOUNTS} task A { in i out p writes amount ensures amount <= limit } task B { in p out o requires amount < limit }`,
      'unmet-requirement: limit=0, A amount=0',
    ],
    [
      `${AMOUNTS} task A { in i out p when amount > limit, q when amount <= limit writes amount } task B { in p out o } task C { in q out o }`,
      'sound',
    ],
    [
      `${AMOUNTS} task A { in i out p when amount >= limit, q when amount <= limit } task B { in p out o } task C { in q out o }`,
      'overfull-end',
    ],
    [
      `role Clerk ${AMOUNTS} task A by Clerk { in i out p }
       task B by Clerk { in p when amount > limit and actor != actor(A) out o } task C { in p when amount <= limit out o }`,
      'sound',
    ],
    [
      `role Clerk { ann, bob } role Boss { bob } ${AMOUNTS} task A by Clerk { in i out p }
       task B by Boss { in p when amount > limit and actor != actor(A) out o } task C { in p when amount <= limit out o }`,
      /^deadlock: .*A bob$/,
    ],
  ])('%s', async (body, expected) => expect(await decided(body)).toMatch(expected));
});

describe('loops', () => {
  const COUNTER = 'data n: int = 0 data max: int 0..1000000 = any';
  it.each([
    [`${COUNTER} ${loop('', 'when n < max writes n = n + 1', 'when n >= max')}`, 'sound'],
    [`${COUNTER} ${loop('', 'when n < max writes n = n + 1', 'when n == max')}`, 'sound'],
    [`${COUNTER} ${loop('', 'when n < max writes n = n + 2', 'when n == max')}`, 'deadlock: max=1, Open, Again n=2'],
    [`data n: int = 0 ${loop('', 'writes n = n + 1', 'when n < 500')}`, 'livelock: 501 steps'],
    [`data n: int = 0 ${loop('', 'writes n = n + 1', 'when n > 1000000000')}`, 'sound'],
    [`data n: int = 0 ${loop('', 'writes n = n + 2', 'requires n != 7')}`, 'sound'],
    [`data n: int 0..300 = 0 ${loop('', 'writes n = n + 1', '')}`, 'out-of-range: 301 steps'],
    [`data x: real = 0 ${loop('', 'when x < 5000 writes x = x + 0.25', 'when x == 5000')}`, 'sound'],
    [`data debt: real = any ${loop('', 'when debt > 0 writes debt = debt - 12.5', 'when debt <= 0')}`, 'sound'],
    [
      `${AMOUNTS} ${loop('', 'when amount > limit writes amount ensures amount < old(amount)', 'when amount <= limit')}`,
      'sound',
    ],
    [
      `data paid: int = 0 data due: int = any data part: int 1..500
       task Open { in i out p } task Choose { in p when paid < due out q writes part }
       task Pay { in q out p writes paid = paid + part } task Close { in p when paid >= due out o }`,
      'sound',
    ],
    [
      `data paid: int = 0 data due: int = any data rate: int 1..5000 = any
       ${loop('', 'when paid < due writes paid = paid + rate', 'when paid >= due')}`,
      'sound',
    ],
    [
      `data paid: int = 0 data due: int = any data rate: int 0..5000 = any
       ${loop('', 'when paid < due writes paid = paid + rate', 'when paid >= due')}`,
      'livelock: due=1, rate=0, Open',
    ],
    [`data n: int = 1 data max: int = any ${loop('', 'when n < max writes n = 2 * n', 'when n >= max')}`, 'sound'],
    [
      `data n: int = 1 ${loop('', 'writes n = 2 * n', 'when n < 100')}`,
      'livelock: Open, Again n=2, Again n=4, Again n=8, Again n=16, Again n=32, Again n=64, Again n=128',
    ],
    [`data n: int = 1 ${loop('', 'writes n = 2 * n', 'requires n != 48 and n != 64')}`, /^unmet-requirement: .*n=64$/],
    [
      `data paid: real = 0 data due: real = any data rate: real
       ${loop('writes rate ensures rate > 0', 'when paid < due writes paid = paid + rate', 'when paid >= due')}`,
      'sound',
    ],
    [
      `data a: int = 0 data b: int = 0 data rows: int 0..1000 = any data columns: int 0..1000 = any
      task Open { in i out p } task Row { in p when a < rows out q writes b = 0 }
      task Cell { in q when b < columns out q writes b = b + 1 } task Next { in q when b >= columns out p writes a = a + 1 }
      task Close { in p when a >= rows out o }`,
      'sound',
    ],
    [`data n: int 0..100000000 = 0 ${loop('', 'writes n = n + 1', '')}`, 'diverges n + 1'],
  ])('%s', async (body, expected) => expect(await decided(body)).toMatch(expected));

  it('finds growth that needs new values in every round', async () => {
    const body = `data n: int = 0 task Open { in i out p } task Spawn { in p when n >= 0 out p, q writes n = n + 1 }
      task Drop { in q, p out p } task Close { in p out o }`;
    expect(await decided(body)).toBe('unbounded: Open, Spawn n=1');
  });

  it('does not take growth that the data bound for endless', async () => {
    const body = `data n: int = 0 data max: int 0..5 = any task Open { in i out p }
      task Spawn { in p when n < max out p, q writes n = n + 1 } task Drop { in q, p out p }
      task Close { in p unless q out o }`;
    expect(await decided(body)).toBe('sound');
  });
});

describe('what is not decided', () => {
  const PRODUCT = 'data a: real = any data b: real = any';

  it('names a condition that is not linear', async () => {
    expect(await decided(`${PRODUCT} ${choice('a * b > 1', 'a * b <= 1')}`)).toBe('nonlinear a * b > 1');
  });

  it('decides a product where one factor has few values', async () => {
    const data = 'data count: int 1..10 = any data price: real = any';
    expect(await decided(`${data} ${choice('count * price > 100', 'count * price <= 100')}`)).toBe('sound');
    expect(await decided(`${data} ${choice('count * price > 100', 'price <= 10')}`)).toMatch(/^deadlock/);
  });

  it('ignores a product on which nothing depends', async () => {
    expect(await decided(`${PRODUCT} data c: real task T { in i out o writes c = a * b }`)).toBe('sound');
  });

  it('finds a fault beside what it cannot decide', async () => {
    const body = `${PRODUCT} task A { in i out p } task B { in i out q }
      task C { in p when a * b > 1 out o } task D { in q when a < b out o }`;
    expect(await decided(body)).toBe('deadlock: a=0, b=0, B');
  });

  it('names the value that keeps it from converging', async () => {
    const body = `data x: int = 1 data y: int = 1
      ${loop('', 'writes x = y, y = x + y', 'requires x != 4 and x != 100000')}`;
    expect(await decided(body)).toMatch(/^diverges (x \+ y|y)$/);
  });

  it('stops at the limits of its budget', async () => {
    const net = await netOf(`${AMOUNTS} ${choice('amount > limit', 'amount <= limit')}`);
    expect(() => exploreSymbolically(net, new Budget({ seconds: 30, megabytes: 0 }))).toThrow(LimitReached);
  });
});
