import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEdits } from '../../../../language/net/edit.js';
import { Budget } from '../../../../server/analysis/budget.js';
import { explore } from '../../../../server/analysis/states/explore.js';
import { logicCandidates } from '../../../../server/findings/logic/candidates.js';
import { explainLogic } from '../../../../server/findings/logic/explain.js';
import { forAll, seeds } from '../../../support/property.js';
import { Random } from '../../../support/random.js';
import { caseText } from '../../../support/texts.js';
import { blockNets, logicNets, withWrongNumber } from '../../analysis/matrix/logic-nets.js';
import { netOf } from '../../analysis/matrix/read.js';

function findingOf(net) {
  const outcome = explore(net, new Budget());
  return outcome.kind === 'fault' ? explainLogic(net, outcome.fault) : undefined;
}

const mends = (net, { edits }) => explore(applyEdits(net, edits), new Budget()).kind === 'sound';

async function explained(text: string) {
  const net = await netOf(text);
  const finding = findingOf(net)!;
  const { code, message, anchor, related = [] } = finding;
  const fixes = logicCandidates(net, finding).filter((fix) => mends(net, fix));
  return [
    `${code} at ${Object.values(anchor).join(' ')}`,
    message,
    ...related.map((note) => note.message),
    ...fixes.map(({ title }) => title),
  ];
}

const review = (numbers: string) =>
  caseText('two-of-three').replace('invited sync(1, 2), reported sync(2, 1)', numbers);

test('a join that waits for more than a choice lets through', async () => {
  expect(await explained(caseText('two-of-three-stranded'))).toMatchInlineSnapshot(`
    [
      "count-mismatch at place reported sync",
      "\`reported\` waits for 3 of the tasks before it, but \`invited\` lets 2 of First, Second and Third run. Decide is stranded: after First and Second, no other can come.",
      "\`invited\` lets 2 of First, Second and Third run. Here it passed over Third.",
      "Make \`reported\` wait for 2 tasks: sync(2, 1)",
      "Make \`invited\` let 3 tasks run: sync(1, 3)",
    ]
  `);
});

test('a join that waits for fewer than come', async () => {
  expect(await explained(review('invited sync(1, 3), reported sync(2, 1)'))).toMatchInlineSnapshot(`
    [
      "leftover-tokens at place reported sync",
      "\`reported\` waits for 2 of the tasks before it, but 3 can come, so work is left over: after First and Second, nothing takes what Third brings.",
      "\`invited\` lets First, Second and Third run.",
      "Make \`reported\` wait for 3 tasks: sync(3, 1)",
      "Make \`invited\` let 2 tasks run: sync(1, 2)",
    ]
  `);
});

test('a join that waits for more than there are', async () => {
  expect(await explained(review('invited sync(1, 3), reported sync(4, 1)'))).toMatchInlineSnapshot(`
    [
      "count-mismatch at place reported sync",
      "\`reported\` waits for 4 of the tasks before it, but there are only 3. Decide is stranded: after First, Second and Third, no other can come.",
      "Make \`reported\` wait for 3 tasks: sync(3, 1)",
    ]
  `);
});

test('a split that lets more run than there are', async () => {
  expect(await explained(review('invited sync(1, 2), reported sync(2, 2)'))).toMatchInlineSnapshot(`
    [
      "count-mismatch at place reported sync",
      "\`reported\` lets 2 tasks run, but only Decide comes after it. A task runs only once, so a turn is left over.",
      "Make \`reported\` let 1 task run: sync(2, 1)",
    ]
  `);
});

test('a task that needs both branches of a choice', async () => {
  const text = `logic process P { start i  end o  place c, a, b
    task Open {in i out c} task Accept {in c out a} task Reject {in c out b} task Archive {in a, b out o} }`;
  expect(await explained(text)).toMatchInlineSnapshot(`
    [
      "deadlock at transition Archive",
      "Archive is stranded: it needs \`b\` as well as \`a\`, but \`c\` lets 1 of Accept and Reject run, and the case went to Accept.",
      "\`c\` lets 1 of Accept and Reject run. Here it passed over Reject.",
      "This is left waiting.",
      "Make \`c\` let 2 tasks run: sync(1, 2)",
    ]
  `);
});

test('an end that is reached twice', async () => {
  const text = `logic process P { start i  end o  place c sync(1, 2)
    task Open {in i out c} task Mail {in c out o} task Call {in c out o} }`;
  expect(await explained(text)).toMatchInlineSnapshot(`
    [
      "leftover-tokens at place o",
      "Mail and Call can each reach the end \`o\` in one case, so it ends more than once and work is left over.",
      "\`c\` lets Mail and Call run.",
      "Make \`c\` let 1 task run: sync(1, 1)",
    ]
  `);
});

test('a task that `unless` holds up is not blamed on the numbers', async () => {
  const text = `logic process P { start i  end o  place a, b, j sync(2, 1)
    task Open {in i out a, b} task A {in a unless b out j} task B {in b unless a out j} task Close {in j out o} }`;
  const net = await netOf(text);
  expect([explore(net, new Budget()).kind, findingOf(net)]).toEqual(['fault', undefined]);
});

test('every other deadlock and every end reached twice is explained', () => {
  const codes = new Set();
  forAll(logicNets(8), 400, (net) => {
    const outcome = explore(net, new Budget());
    if (outcome.kind !== 'fault' || 'step' in outcome.fault) return;
    if (net.places.some(({ capacity }) => capacity) || net.transitions.some((t) => t.unless.length + t.ensures.length))
      return;
    const finding = explainLogic(net, outcome.fault)!;
    expect(finding.message).not.toMatch(/undefined| {2}| [.,:]/);
    codes.add(finding.code);
  });
  expect(codes).toEqual(new Set(['deadlock', 'count-mismatch', 'leftover-tokens']));
});

test('one wrong number is nearly always pointed at, and mended by a candidate', () => {
  let [broken, pointed, mended] = [0, 0, 0];
  forAll(fc.tuple(blockNets(14), seeds), 300, ([sound, seed]) => {
    const net = withWrongNumber(sound, new Random(seed));
    const finding = findingOf(net);
    if (!finding) return;
    const changed = net.places.find((place, index) => place !== sound.places[index])!;
    const anchors = [finding.anchor, ...(finding.related ?? []).map(({ anchor }) => anchor)];
    broken++;
    if (anchors.some((anchor) => anchor.kind === 'place' && anchor.place === changed.name)) pointed++;
    if (logicCandidates(net, finding).some((fix) => mends(net, fix))) mended++;
  });
  expect(broken).toBeGreaterThan(80);
  expect(Math.min(pointed, mended) / broken).toBeGreaterThan(0.9);
});
