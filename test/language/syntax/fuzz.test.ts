import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyTextEdits } from '../../../language/formats/source.js';
import type { File } from '../../../language/generated/ast.js';
import { wfnServices } from '../../../language/services.js';
import { syntaxOf } from '../../../language/syntax/parser.js';
import { forAllAsync, randoms } from '../../support/property.js';
import { CLAIM, ORDER, read } from '../formats/wfn/support.js';
import { damaged } from './damage.js';

async function assertReadable(text: string): Promise<void> {
  const { problems, model, locate, ignores } = await read(text);
  const { parserErrors, value } = wfnServices().parser.LangiumParser.parse<File>(text);
  expect(parserErrors).toEqual([]);
  expect(syntaxOf(value).problems.length > 0).toBe(syntaxOf(value).errorSpans.length > 0);
  const errors = problems.filter(({ code }) => code !== 'unused-declaration');
  for (const { message, span, related = [], candidates, code } of problems) {
    expect(message).not.toMatch(/undefined|[\n\r]|Expecting/);
    const edits = (candidates?.() ?? []).flatMap((fix) => (applyTextEdits(text, fix.edits), fix.edits));
    for (const { start, end } of [span, ...related.map((it) => it.span), ...edits]) {
      expect(0 <= start && start <= end && end <= text.length).toBe(true);
    }
    expect(ignores!(code, span)).toBe(false);
  }
  for (const net of model.nets) {
    const isExplained = errors.some(({ process }) => process === net.id || process === undefined);
    expect(net.invalid ? isExplained : errors.every(({ process }) => process !== net.id)).toBe(true);
    expect(locate(net.id, { kind: 'process' }).end).toBeGreaterThan(0);
    expect(JSON.parse(JSON.stringify(net))).toStrictEqual(net);
  }
}

test('text that is cut off is read', async () => {
  for (let end = 0; end < CLAIM.length; end += 3) await assertReadable(CLAIM.slice(0, end));
  for (let end = 0; end < ORDER.length; end += 3) await assertReadable(ORDER.slice(0, end));
});

test('text that is truncated, spliced and mutated is read', async () => {
  await forAllAsync(randoms.map(damaged), 300, assertReadable);
});

test('any characters are read', async () => {
  await forAllAsync(fc.string({ unit: 'binary', maxLength: 60 }), 100, assertReadable);
});

test.each([
  '"',
  '`',
  '/*',
  'a',
  'é',
  '9',
  '}',
  '{ ',
  '@ ',
  'task ',
  'process P { task ',
  'workflow W { if x { ',
  'else ',
  '\\',
])('a flood of %j is read', async (piece) => {
  expect((await read(`data x: int = 1 } ${piece.repeat(10_000)}`)).problems[0].code).toBe('syntax');
});
