import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isWarning } from '../../language/net/codes.js';
import { checked } from '../support/check.js';

test('a gap is underlined on the condition that comes nearest to holding', async () => {
  const text = readFileSync('test/faults/messages/gap-on-the-wrong-condition.wfn', 'utf8');
  const [{ span }] = (await checked(text)).findings;
  expect(text.slice(span.start, span.end)).toBe('ok and n < 5');
});

test('a loan that a loop takes twice is not said to have no return', async () => {
  const [{ message }] = (await checked(readFileSync('test/faults/messages/taken-twice.wfn', 'utf8'))).findings;
  expect(message).toContain('the case goes on without FreeBed giving it back');
});

const errorsOf = async (text: string) =>
  (await checked(text)).findings
    .filter(({ code }) => !isWarning(code))
    .map(({ span, message, related = [] }) => ({
      line: text.slice(text.lastIndexOf('\n', span.start) + 1, text.indexOf('\n', span.start)),
      message,
      notes: related.map((note) => note.message),
    }));

const textOf = (name: string) => readFileSync(`test/faults/${name}.wfn`, 'utf8');

test('a loop out of one parallel branch is blamed on the step that leads back, and is no merge', async () => {
  expect(await errorsOf(textOf('messages/innocent-line'))).toEqual([
    {
      line: expect.stringContaining('task Rework'),
      message:
        'Rework leads back to `coding` from only one of the parallel branches that FanOut starts, so FanOut starts the other again too, and the same case arrives in `written` twice.',
      notes: expect.arrayContaining(['ScanFails goes on from `toScan` without waiting for the other branch']),
    },
  ]);
});

test('a join that cannot fire is not said to get the case twice', async () => {
  const [{ message }] = await errorsOf(textOf('messages/not-twice'));
  expect(message).toContain('so the same case arrives there twice');
  expect(message).toContain('Assess then waits for ever for `valued`');
});

test('an error that only a wrong repair of the first would cause is not reported', async () => {
  const errors = await errorsOf(textOf('messages/nothing-piles-up'));
  expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining('t11 needs 2 tokens')]);
});

test.each([
  ['  writes creditOk', '', 'but nothing writes creditOk in this process, so creditOk = false throughout'],
  ['  writes inStock', '', 'nothing in the loop writes inStock'],
  [
    'Confirm by Sales { in accepted',
    'Confirm by Sales { in packed',
    'Nothing takes from `accepted`, and no way leads from the start to Confirm, CheckStock',
  ],
  [
    'out packed: order,',
    'out toPick: order,',
    'The loop through CheckStock, Backorder, ReceiveGoods and 2 more has no way out',
  ],
  ['out packed: order,', 'out', 'Nothing follows Pack, and nothing leads into `packed`'],
])('"%s" as "%s" is one error, with a note on its line: %s', async (right, wrong, said) => {
  const original = textOf('fixes/correct-order-to-cash');
  const text = original.replace(right, wrong);
  const errors = (await checked(text)).findings.filter(({ code }) => !isWarning(code));
  expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining(said)]);
  const lineAt = (offset: number) => text.slice(0, offset).split('\n').length;
  const shown = [errors[0], ...(errors[0].related ?? [])].map(({ span }) => lineAt(span.start));
  expect(shown).toContain(lineAt(original.indexOf(right)));
});

test('data is not said to be read unset where the conditions rule that out', async () => {
  const warningsFor = async (condition: string) => {
    const { findings } = await checked(`data big: bool = any  data limit: int
      process P { start i  end o  place p
        task Ask { in i when big  out p  writes limit }  silent Skip { in i when not big  out p }
        task Use { in p when ${condition}  out o  reads limit }  silent Pass { in p when not (${condition})  out o } }`);
    return findings.map(({ message }) => message);
  };
  expect(await warningsFor('big')).toEqual([]);
  expect(await warningsFor('not big')).toEqual([expect.stringContaining('Use can read limit before Ask')]);
});
