import { expect, test } from 'vitest';
import { check } from '../../server/library.js';
import { caseText } from '../support/texts.js';

test('it checks a file, or a text that imports what lies beside its path', async () => {
  expect(await check('test/cases/condition-gap.wfn')).toMatchObject({
    verdict: 'unsound',
    findings: [{ code: 'condition-gap' }],
  });
  const text = 'import "choice-into-join.wfn"\nprocess Top { start i  end o  subnet S calls Order { in i  out o } }';
  expect((await check('test/cases/unsaved.wfn', { text })).findings).toMatchObject([
    { code: 'unsound-subprocess', line: 2 },
  ]);
});

test('a value that a double cannot hold is reported as text', async () => {
  const text = caseText('condition-gap').replaceAll('1000', '9007199254740993');
  const [{ trace, fixes }] = (await check('a.wfn', { text, fixes: false })).findings;
  expect([trace, fixes]).toEqual([[{ transition: 'Enter', writes: { amount: '9007199254740993' } }], []]);
});

test('it rejects a wrong call', async () => {
  await expect(check('missing.wfn')).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(check('test/cases/claim.wfn', { timeout: 0 })).rejects.toThrow(/timeout/);
  await expect(check('test/cases/claim.wfn', { process: 'Other' })).rejects.toThrow(/no process Other/);
  await expect(check('a.wfn', { text: 'role R', process: 'Other' })).rejects.toThrow(/no process Other/);
});
