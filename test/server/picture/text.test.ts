import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { widthOf, wrap } from '../../../server/picture/text.js';
import { forAll } from '../../support/property.js';

const linesOf = (text: string, width = 100) => wrap(text, 'title', width).map((line) => line.text);

describe('wrap', () => {
  it('breaks at spaces, and inside a word only where that is far too long', () => {
    expect(linesOf('Fill in the change record')).toEqual(['Fill in the', 'change record']);
    expect(linesOf('Acknowledgement')).toEqual(['Acknowledgement']);
    expect(linesOf('& DBConnection', 40)).toEqual(['&', 'DBConnection']);
    expect(linesOf('callToTask.s00001356.output')).toEqual(['callToTask.', 's00001356.', 'output']);
    expect(linesOf('修改项目计划并且通知所有成员')).toEqual(['修改项目计划并', '且通知所有成员']);
  });

  it('loses nothing, and keeps near the width', () => {
    forAll(fc.string({ unit: fc.constantFrom(...'aiW 订é._'), maxLength: 40 }), 200, (text) => {
      const lines = linesOf(text);
      expect(lines.join('').replaceAll(' ', '')).toBe(text.replaceAll(' ', ''));
      for (const line of lines) expect(widthOf(line, 'title')).toBeLessThanOrEqual(140);
    });
  });

  it('ends a very long text in an ellipsis', () => {
    const lines = linesOf('word '.repeat(10_000));
    expect([lines.length, lines.at(-1)]).toEqual([12, '…']);
  });
});
