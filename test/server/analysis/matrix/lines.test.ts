import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Lines } from '../../../../server/analysis/matrix/lines.js';
import { forAll } from '../../../support/property.js';

test('lines hold what sets would, as they outgrow their room and shrink again', () => {
  const change = fc.tuple(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 36 }));
  forAll(fc.array(change, { minLength: 300, maxLength: 300 }), 20, (changes) => {
    const lines = new Lines<number, number>([[], [0], Array.from({ length: 20 })]);
    const sets = [0, 1, 2, 3].map(() => new Set<number>());
    for (const [line, item] of changes) {
      expect(lines.has(line, item)).toBe(sets[line].has(item));
      if (sets[line].delete(item)) lines.delete(line, item);
      else {
        sets[line].add(item);
        lines.add(line, item);
      }
    }
    const again = new Lines<number, number>([[], [], []]);
    for (const line of [1, 2, 3]) {
      expect(lines.items(line).sort()).toEqual([...sets[line]].sort());
      for (const item of sets[line]) again.add(line, item);
      expect(again.hash(line)).toBe(lines.hash(line));
    }
  });
});
