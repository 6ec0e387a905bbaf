import fc from 'fast-check';
import { expect, test } from 'vitest';
import { verdictOf } from '../../../language/net/codes.js';
import type { Net } from '../../../language/net/net.js';
import { DEFAULT_SEARCH_LIMITS } from '../../../server/analysis/budget.js';
import { Checker } from '../../../server/check/checker.js';
import { applyPatch, patchFrom } from '../../../server/lsp/worker/patch.js';
import { soundNet } from '../../support/generate.js';
import { anyNets, mutated, soundNets } from '../../support/nets.js';
import { forAll } from '../../support/property.js';
import { Random } from '../../support/random.js';
import { reference, stateAfter } from '../../support/reference.js';

const options = { limits: DEFAULT_SEARCH_LIMITS };
const check = (checker: Checker, ...nets: Net[]) => checker.check(structuredClone({ nets }), options);
const relabelled = (net: Net): Net => ({
  ...net,
  transitions: net.transitions.map((t) => ({ ...t, label: `Do ${t.name}` })),
});

test('the verdict is the reference explorer’s, and every run replays', () => {
  const seen = new Set<string>();
  forAll(anyNets(9), 300, (net) => {
    const expected = reference(net, 1500).verdict;
    if (expected === 'unknown') return;
    const [{ findings }] = check(new Checker(), net);
    seen.add(expected);
    expect(verdictOf(findings)).toBe(expected);
    for (const { run } of findings) if (run) stateAfter(net, run);
  });
  expect(seen).toEqual(new Set(['sound', 'unsound']));
});

test('after any edits, sent as patches, the findings are those of a fresh check', { tags: 'long' }, () => {
  forAll(fc.tuple(soundNets(16), fc.integer()), 80, ([sound, seed]) => {
    const [random, checker] = [new Random(seed), new Checker()];
    let [net, sent, received] = [sound, undefined, undefined];
    for (let edit = 0; edit < 6; edit++) {
      const model = structuredClone({ nets: [net] });
      [sent, received] = [model, applyPatch(received, structuredClone(patchFrom(sent, model)))];
      expect(received).toEqual({ nets: [net] });
      const [{ findings }] = check(new Checker(), net);
      expect(checker.check(received, options)[0].findings).toEqual(findings);
      if (verdictOf(findings) === 'unknown') return;
      const moved = (): Net => ({ ...net, transitions: [...net.transitions.slice(1), net.transitions[0]] });
      net = random.pick([
        () => mutated(net, random, 1),
        () => mutated(sound, random, 1),
        () => relabelled(net),
        moved,
      ])();
    }
  });
});

test('an edit leaves the other processes untouched, and labels cost no analysis', () => {
  const [first, other] = [mutated(soundNet(3, 30), new Random(1), 1, ['count']), { ...soundNet(4, 30), id: 'Other' }];
  const checker = new Checker();
  const [before] = check(checker, first, other);
  expect(verdictOf(before.findings)).toBe('unsound');
  expect(before.work!.redone).toBeGreaterThan(0);

  const [after, untouched] = check(checker, relabelled(first), other);
  expect(after.work).toMatchObject({ redone: 0, searches: 0 });
  expect(after.findings[0].message).toContain('"Do t');
  expect(untouched.work).toBeUndefined();
});

test('a cancelled check is unknown and is not kept', () => {
  const [checker, net] = [new Checker(), soundNet(5, 2000, ['roles', 'documents'])];
  const [cancelled] = checker.check({ nets: [net] }, { ...options, observer: { cancelled: () => true } });
  expect(cancelled.findings.map(({ code }) => code)).toEqual(['undecided']);
  expect(verdictOf(check(checker, net)[0].findings)).toBe('sound');
});
