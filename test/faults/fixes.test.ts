import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixAll, fixesIn } from '../../server/check/fix.js';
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
  ['refused-gets-paid', 'not-a-workflow-net', 'Let Prepare lead to `payable` instead of `payReady`', [1]],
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
  expect(heldBack.filter(({ hasRival }) => hasRival).map(({ title }) => title)).toEqual([
    expect.stringContaining('lead to `extra`'),
    expect.stringContaining('lead to `extra`'),
  ]);
  expect(file.input.text).toBe(text);
});
