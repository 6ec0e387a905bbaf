import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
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
