import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { AstUtils } from 'langium';
import { describe, expect, test } from 'vitest';
import { applyTextEdits } from '../../../language/formats/source.js';
import { isRule, type File } from '../../../language/generated/ast.js';
import { wfnServices } from '../../../language/services.js';
import { syntaxOf } from '../../../language/syntax/parser.js';
import { checkText } from '../../../server/check/checked-file.js';
import { inputOf } from '../../support/check.js';
import { forAllAsync, randoms } from '../../support/property.js';
import type { Random } from '../../support/random.js';
import { CLAIM, ORDER, read } from '../formats/wfn/support.js';
import { damaged, slip } from './damage.js';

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
  // A wrong rule is left out, and its process is checked without it.
  const rules = AstUtils.streamAllContents(value).filter(isRule).toArray();
  const isInRule = ({ start }) => rules.some(({ $cstNode }) => $cstNode!.offset <= start && start <= $cstNode!.end);
  const fatal = errors.filter(({ span }) => !isInRule(span));
  for (const net of model.nets) {
    const isExplained = errors.some(({ process }) => process === net.id || process === undefined);
    expect(net.invalid ? isExplained : fatal.every(({ process }) => process !== net.id)).toBe(true);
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

describe('workflows and rules', () => {
  const textOf = (path: string) => readFileSync(path, 'utf8');
  const ruled = ['claim', 'edited-after-approval', 'on-a-diagram', 'on-a-net', 'timeout-or-payment'];
  const texts = [
    ...['hiring', 'travel'].map((name) => textOf(`examples/${name}.wfn`)),
    ...ruled.map((name) => textOf(`test/server/rules/examples/${name}.wfn`)),
  ];
  const others = { 'refund.bpmn': textOf('test/server/rules/examples/refund.bpmn') };

  /** A word or a line in the place of another mostly keeps the syntax, and so gets as far as the search. */
  function swap(text: string, random: Random): string {
    const parts = [...text.matchAll(random.pick([/\b[A-Z]\w+/g, /\b[a-z]\w+/g, /(?<=^ +)[^{}\n]+$/gm]))];
    const target = random.pick(parts);
    if (!target) return text;
    return text.slice(0, target.index) + random.pick(parts)[0] + text.slice(target.index + target[0].length);
  }

  async function survive(runs: number) {
    const codes = new Set();
    await forAllAsync(randoms, runs, async (random) => {
      let text = random.pick(texts);
      for (let count = random.between(1, 2); count > 0; count--) text = random.pick([slip, swap, swap])(text, random);
      await assertReadable(text).catch((cause) => Promise.reject(new Error(text, { cause })));
      const { findings } = await checkText(inputOf(text, others), { limits: { seconds: 20, megabytes: 256 } });
      for (const { code, message, span } of findings) {
        codes.add(code);
        expect(message, text).not.toMatch(/checker failed|undefined|\[object/);
        expect(0 <= span.start && span.start <= span.end && span.end <= text.length, text).toBe(true);
      }
    });
    expect([...codes]).toEqual(expect.arrayContaining(['syntax', 'unknown-name', 'broken-rule']));
  }

  test('a block without its head leaves no process invalid without an error', () =>
    assertReadable('workflow W { task A takes parcel } or { task B }'));

  test('get a verdict, however they are damaged', () => survive(50));
  test('get a verdict after many more kinds of damage', { tags: 'long' }, () => survive(800));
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
  'rule A only after ',
  'try { } on ',
  '\\',
])('a flood of %j is read', async (piece) => {
  expect((await read(`data x: int = 1 } ${piece.repeat(10_000)}`)).problems[0].code).toBe('syntax');
});
