import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Case, replay } from '../../../../language/net/firing/case.js';
import { exact } from '../../../../language/net/value.js';
import { logicNets } from '../../../server/analysis/matrix/logic-nets.js';
import { entangledNets } from '../../../server/analysis/states/entangled-nets.js';
import { caseNet, netOf } from '../../../server/analysis/states/net-of.js';
import { times } from '../../../support/lists.js';
import { anyNets } from '../../../support/nets.js';
import { forAll } from '../../../support/property.js';
import { Random } from '../../../support/random.js';
import { fire, firingsOf, isFinal, statesAlong } from '../../../support/reference-firing.js';

const FAULTS = ['unmet-requirement', 'out-of-range', 'wrong-performer'] as const;

test('along random runs a case does what the reference does', () => {
  forAll(fc.tuple(fc.oneof(anyNets(), logicNets(), entangledNets), fc.integer()), 150, ([net, seed]) => {
    const random = new Random(seed);
    const running = new Case(net);
    const initial = net.data.flatMap(({ name, type }) => (type ? [{ datum: name, value: running.value(name) }] : []));
    let [state] = statesAlong(net, { initial, steps: [] });
    const earlier = [];
    for (let length = 0; length < 12; length++) {
      const firings = firingsOf(net, state);
      expect(running.isFinal()).toBe(isFinal(net, state));
      expect(running.marked().sort()).toEqual([...state.tokens.keys()].sort());
      for (const [place, held] of state.tokens) {
        expect(new Map(running.tokens(place).map(({ token, count }) => [token, count]))).toEqual(held);
      }
      for (const { name } of net.transitions) {
        const can = firings.some((firing) => firing.state && firing.step.transition === name);
        const steps = running.steps(name);
        expect([steps.length > 0, running.obstacles(name).length === 0]).toEqual([can, can]);
        expect(steps.filter((step) => !fire(net, state, step)?.state)).toEqual([]);
      }
      earlier.push(...firings.slice(-4).map(({ step }) => step));
      const unchosen = net.transitions.filter(({ by, writes }) => by === undefined && writes.length === 0);
      for (const step of [...earlier, ...unchosen.map(({ name }) => ({ transition: name }))]) {
        const firing = fire(net, state, step);
        expect([running.canFire(step), running.faultOf(step)]).toEqual([
          firing?.state !== undefined,
          FAULTS.find((fault) => firing?.faults.includes(fault)),
        ]);
      }
      const next = random.pick(firings.filter((firing) => firing.state));
      if (!next) break;
      running.fire(next.step);
      state = next.state;
    }
  });
});

test('a free write offers the values on both sides of each boundary, and takes any of its type', async () => {
  const running = new Case(await caseNet('claim'));
  expect(running.steps('Assess').map(({ writes }) => writes[0].value)).toEqual(
    expect.arrayContaining([exact(500), exact(501)]),
  );
  const assess = (value, actor = 'ann') => ({ transition: 'Assess', actor, writes: [{ datum: 'amount', value }] });
  expect([77, 100001, '1/2'].map((value) => running.canFire(assess(exact(value))))).toEqual([true, false, false]);
  expect(running.canFire(assess(exact(77), 'eve'))).toBe(false);
});

test('a clone goes its own way, and a step that cannot fire changes nothing', async () => {
  const net = await caseNet('software-test');
  const running = replay(net, { initial: [], steps: [{ transition: 'A' }] });
  running.clone().fire({ transition: 'B' });
  expect(() => running.fire({ transition: 'A' })).toThrow('cannot fire');
  expect(running.marked()).toEqual(['P2']);
});

test('a step that only moves tokens has no actor', async () => {
  const running = new Case(await netOf('process P { start i end o task T { in i out o } }'));
  expect([{}, { actor: 'ann' }].map((rest) => running.canFire({ transition: 'T', ...rest }))).toEqual([true, false]);
});

test('data that are compared with each other get values beside the ones they have', async () => {
  const net = await netOf(
    'data x: real = 7.5 process P { start i end o task Raise { in i out o writes x ensures x > old(x) } }',
  );
  expect(new Case(net).steps('Raise').map(({ writes }) => writes[0].value)).toEqual([exact('8.5')]);
});

test('looking for values that satisfy `ensures` ends, however many there are', async () => {
  const net = await netOf(`data x: int 0..9999 data y: int 0..9999
    process P { start i end o task T { in i out o writes x, y ensures x * y < 0 } }`);
  expect(new Case(net).steps('T')).toEqual([]);
});

test('one of very many ways is had without the others', async () => {
  const net = await netOf(`role A role B process P { start i ${times(60, (n) => `end o${n}`)}
    silent Split { in i out ${times(60, (n) => `o${n}: A | B`, ',')} } }`);
  expect(new Case(net).steps('Split', 2)).toHaveLength(2);
});

test.each([
  ['in i, p out o', [{ kind: 'tokens', arc: 1, place: 'p' }]],
  ['in i when n > 1 out o', [{ kind: 'condition', arc: 0, place: 'i' }]],
  ['in i when actor == ann, r when actor == bob out o', [{ kind: 'actor' }]],
  ['in i unless r out o', [{ kind: 'blocked', arc: 0, place: 'r' }]],
  ['in i out p: 2', [{ kind: 'capacity', place: 'p' }]],
  ['in i out o writes n ensures n > 1', [{ kind: 'ensures' }]],
  ['in i out o writes n = n + 1', [{ kind: 'out-of-range', step: expect.objectContaining({ transition: 'T' }) }]],
])('the obstacles of { %s }', async (body, obstacles) => {
  const net = await netOf(`role R { ann, bob } data n: int 0..1 = 1
    process P { start i end o pool r place p capacity 1 task T by R { ${body} } }`);
  expect(new Case(net).obstacles('T')).toEqual(obstacles);
});

test('a synchronizer opens when it is full, and stays open until it is empty', async () => {
  const running = new Case(
    await netOf(`logic process P { start i end o place a sync(1, 2), s sync(2, 2), z sync(2, 1)
      task Go { in i out a } task A { in a out s } task B { in a out s } task C { in s out z } task D { in s out z } task End { in z out o } }`),
  );
  const obstaclesAfter = (transition, of) => (
    running.fire({ transition }),
    running.obstacles(of).map(({ kind }) => kind)
  );
  expect(obstaclesAfter('Go', 'C')).toEqual(['tokens']);
  expect(obstaclesAfter('A', 'C')).toEqual(['closed']);
  expect(obstaclesAfter('B', 'C')).toEqual([]);
  expect(obstaclesAfter('C', 'C')).toEqual(['already-fired']);
  expect(running.obstacles('D')).toEqual([]);
});
