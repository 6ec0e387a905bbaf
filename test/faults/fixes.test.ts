import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isWarning } from '../../language/net/codes.js';
import { fixAll, fixesIn } from '../../server/check/fix.js';
import { behavesAlike } from '../bench/mistakes/behaviour.js';
import { checked } from '../support/check.js';
import { wfn } from '../support/command.js';
import { temporaryFolder } from '../support/folder.js';

const textOf = (name: string) => readFileSync(`test/faults/fixes/${name}.wfn`, 'utf8');

test.each([
  ['forgotten-write', 'correct-order-to-cash'],
  ['skips-picking', 'correct-order-to-cash'],
  ['returned-goods-booked', 'correct-procurement'],
  ['pasted-name', 'correct-procurement'],
])('%s is restored to %s', async (name, original) => {
  expect((await fixAll(await checked(textOf(name)))).file.input.text).toBe(textOf(original));
});

test.each([
  ['fix-hides-behind-another-error', 'condition-gap', 'Change ok and amount < 5000 to ok and amount <= 5000', [1]],
  ['fix-uncovers-the-next-error', 'condition-gap', 'Change ok and amount < 5000 to ok and amount <= 5000', [1]],
  ['first-task', 'unknown-name', 'Declare the place `b`', []],
  ['no-end', 'not-a-workflow-net', 'Make `rejected` an end', []],
  ['four-eyes', 'no-actor', 'Add a member finance2 to Finance', []],
  ['refused-gets-paid', 'not-a-workflow-net', 'Let Prepare lead to `payable` instead of `payReady`', []],
  ['bad-credit-released', 'condition-gap', 'takes from `rated` when not creditOk, and ends the case', []],
])('%s: the %s is first offered "%s"', async (name, code, title, otherSafeOnes) => {
  const file = await checked(textOf(name));
  const fixes = await fixesIn(
    file,
    file.findings.find((finding) => finding.code === code)!,
  );
  expect(fixes[0].title).toContain(title);
  const safe = fixes.flatMap(({ givesUp }, index) =>
    givesUp || (/Otherwise/.test(fixes[index].title) && index > 0) ? [] : index,
  );
  expect(safe).toEqual([0, ...otherSafeOnes]);
});

test('a fix that weakens a control is marked, and is applied only with --unsafe', () => {
  const text = `role Clerk  role Boss
    process P { start i: Clerk  end o  data n: int = any
      task A by Clerk { in i: Clerk  out o  requires n > 0 and n != 5 } }`;
  const cwd = temporaryFolder({ 'p.wfn': text });
  const [{ fixes }] = JSON.parse(wfn(['check', '--format', 'json', 'p.wfn'], { cwd }).stdout).files[0].findings;
  expect(fixes.length).toBeGreaterThan(0);
  for (const fix of fixes)
    expect(fix).toMatchObject({ safe: false, givesUp: expect.stringContaining('no longer held to') });
  expect(wfn(['fix', 'p.wfn'], { cwd })).toMatchObject({
    status: 1,
    stdout: text,
    stderr: expect.stringContaining('not applied'),
  });
  expect(wfn(['fix', '--unsafe', 'p.wfn'], { cwd })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('(unsafe: '),
  });
});

test('equally likely fixes that differ in meaning are listed, and none is applied', async () => {
  const text = `process P { start i  end o  place p, extra, q
    task Left { in p  out q }
    task Right { in p  out q }
    task Begin { in i  out p }
    task Check { in extra  out q }
    task Close { in q  out o } }`;
  const { file, heldBack } = await fixAll(await checked(text));
  expect(heldBack.filter(({ isUncertain }) => isUncertain).map(({ title }) => title)).toEqual([
    expect.stringContaining('lead to `extra`'),
    expect.stringContaining('lead to `extra`'),
  ]);
  expect(file.input.text).toBe(text);
});

const ORDERS = textOf('correct-order-to-cash');
const originalOf = (name: string) => readFileSync(`test/faults/originals/${name}.wfn`, 'utf8');
const errorsIn = ({ findings }) => findings.filter(({ code }) => !isWarning(code));
const squeezed = (text: string) => text.replace(/\s+/g, ' ');

function slipped(original: string, ...slips: [right: string, wrong: string][]) {
  for (const [right] of slips) expect(original.split(right)).toHaveLength(2);
  return slips.reduce((text, [right, wrong]) => text.replace(right, wrong), original);
}

function linesShown(text: string, { span, related }) {
  return [span, ...related.map((note) => note.span)].map(
    ({ start }) => text.split('\n')[text.slice(0, start).split('\n').length - 1],
  );
}

test.each([
  ['a wrong place to take from', ORDERS, 'in packed: order', 'in settled: order'],
  ['a forgotten arc with its condition', ORDERS, 'in rated: order when not creditOk ', ''],
  ['a forgotten count of rounds', ORDERS, ' writes reminders = reminders + 1', ''],
  ['a bound that is one off', ORDERS, 'total > 5000', 'total > 5001'],
  ['a forgotten input of a join', originalOf('day-surgery'), ' examDone, consentDone  out', ' consentDone  out'],
  ['a forgotten bag', ORDERS, 'out drafted: invoice', 'out drafted'],
  ['a place named twice', ORDERS, 'in shipped: order, invoiced', 'in invoiced: order, invoiced'],
  ['a forgotten arc for one of two tokens', originalOf('journal-article'), ' out reviews: review', ''],
  ['a forgotten write in a loop', originalOf('journal-article'), ' writes proofsClean', ''],
])('%s is one error that shows its line, and is undone', async (_, original, right, wrong) => {
  const text = slipped(original, [right, wrong]);
  const file = await checked(text);
  const [error, ...others] = errorsIn(file);
  expect(others).toEqual([]);
  const [line] = text.split('\n').filter((each) => !original.split('\n').includes(each));
  expect(linesShown(text, error)).toContain(line);
  const [fixed, wanted] = [(await fixAll(file)).file, await checked(original)];
  expect(behavesAlike(wanted.source.model.nets[0], fixed.source.model.nets[0])).toBe(true);
});

test('a forgotten branch leads to the work that it cut off', async () => {
  const [escalate] = ORDERS.match(/ {2}task Escalate.*\n/)!;
  const { file } = await fixAll(await checked(slipped(ORDERS, [escalate, ''])));
  expect(squeezed(file.input.text)).toContain(
    'in checked: order & invoice when not paid and reminders >= 3 out overdue: order & invoice } task WriteOff',
  );
});

test.each([
  ['which of two bounds is wrong', 'total > 5000', 'total > 50000'],
  [
    'where a forgotten branch led',
    'silent SmallOrder { in entered: order when total <= 5000  out accepted: order }',
    '',
  ],
  ['which task gives back what was borrowed', 'out packed: order, forklifts: Forklift', 'out packed: order'],
])('nothing tells %s, so the fixes are only listed', async (_, right, wrong) => {
  const text = slipped(ORDERS, [right, wrong]);
  const { file, heldBack } = await fixAll(await checked(text));
  expect(file.input.text).toBe(text);
  expect(heldBack).not.toEqual([]);
});

test('two slips stay two errors, each shows its line, and both are undone', async () => {
  const text = slipped(ORDERS, ['out shipped: order', 'out declined: order'], ['out settled:', 'out overdue:']);
  const file = await checked(text);
  expect(errorsIn(file).map((error) => linesShown(text, error).at(-1))).toEqual([
    expect.stringContaining('task Ship'),
    expect.stringContaining('task BookPayment'),
  ]);
  expect((await fixAll(file)).file.input.text).toBe(ORDERS);
});

test('a plain slip is undone although that brings a gap to light', async () => {
  const text = slipped(ORDERS, ['out settled:', 'out overdue:'], ['total <= 5000', 'total < 5000']);
  expect((await fixAll(await checked(text))).file.input.text).toBe(ORDERS);
});

test('a refusal that lacks its end is not mended by letting it give the approval', async () => {
  const text = slipped(readFileSync('client/assets/starter.wfn', 'utf8'), ['      end refused\n', '']);
  const file = await checked(text);
  const safe = (await fixesIn(file, file.findings[0])).filter(({ givesUp }) => !givesUp);
  expect(safe.map(({ title }) => title)).toEqual([expect.stringMatching(/^Add `end \w+` after Refuse/)]);
  expect((await fixAll(file)).file.input.text).toMatch(/task Refuse by Manager\s+end /);
});
