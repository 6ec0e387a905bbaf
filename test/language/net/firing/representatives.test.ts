import fc from 'fast-check';
import { expect, test } from 'vitest';
import { representatives } from '../../../../language/net/firing/representatives.js';
import { isOfType } from '../../../../language/net/firing/types.js';
import { compareValues, exact } from '../../../../language/net/value.js';
import { forAll } from '../../../support/property.js';

const sixths = Array.from({ length: 49 }, (_, index) => exact(`${index - 24}/6`));
const thirds = sixths.filter((_, index) => index % 2 === 0).slice(3, -3);
const words = ['', '\0', ' ', '0', 'a', 'a\0', 'a ', 'aa', 'ab', 'b', '计'];

test.each([
  [{ kind: 'real' }, thirds, sixths],
  [{ kind: 'int' }, thirds, sixths],
  [{ kind: 'int', range: { min: exact(-1), max: exact(2) } }, thirds, sixths],
  [{ kind: 'string' }, words, words.flatMap((word) => [word, `${word}\0`])],
])('for %j there is exactly one value for each way to answer the conditions', (type, constants, universe) => {
  const cuts = fc.array(fc.record({ at: fc.constantFrom(...constants), side: fc.constantFrom('below', 'above') }));
  forAll(cuts, 300, (all) => {
    const answers = (value) => all.map(({ at, side }) => compareValues(value, at) >= (side === 'below' ? 0 : 1)).join();
    const values = representatives(type, all);
    expect(values.every((value) => isOfType(value, type))).toBe(true);
    expect(values.map(answers).sort()).toEqual(
      [...new Set(universe.filter((v) => isOfType(v, type)).map(answers))].sort(),
    );
  });
});
