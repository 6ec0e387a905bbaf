import { expect, test } from 'vitest';
import { parseFile } from '../../../../language/formats/wfn/read.js';
import { sourceOf } from '../../../../language/formats/wfn/source.js';
import { writeWfn } from '../../../../language/formats/wfn/write.js';
import { DEFAULT_INPUT_LIMITS } from '../../../../language/net/limits.js';
import { wfnServices } from '../../../../language/services.js';
import { reparse } from '../../../../language/syntax/reparse.js';
import { soundNet } from '../../../support/generate.js';
import { forAll, randoms } from '../../../support/property.js';
import type { Random } from '../../../support/random.js';
import { slip } from '../../syntax/damage.js';

function read(root, nesting = DEFAULT_INPUT_LIMITS.nesting) {
  const limits = { ...DEFAULT_INPUT_LIMITS, nesting };
  const { model, problems } = sourceOf({ path: '', root }, { open: () => undefined }, limits);
  return { model, problems: problems.map(({ code, message, span }) => ({ code, message, span })) };
}

/** Edits that change what text far from them means. */
const REACHING: [RegExp, string][] = [
  [/\bplace p\d+/g, 'place gone'],
  [/\bplace (p\d+)\n/g, 'task $1 { in p0  out p1 }\n'],
  [/\bplace (p\d+)\n/g, 'place $1, $1\n'],
  [/: (bool|real|string)\b/g, ': int'],
  [/\bint 0\.\.\d/g, 'int 9..0'],
  [/\bhigh\b/g, 'top'],
  [/\brole (Agent)/g, 'resource $1'],
  [/\bdata order/g, 'data form'],
  [/ by \w+/g, ''],
  [/\bresource Printer/g, 'resource Scanner'],
  [/\bplace (p\d+)\n/g, 'place $1\ndata low: bool\n'],
];

function reaching(text: string, random: Random): string {
  const [pattern, replacement] = random.pick(REACHING);
  const found = random.pick([...text.matchAll(pattern)]);
  if (!found) return text;
  return (
    text.slice(0, found.index) + found[0].replace(pattern, replacement) + text.slice(found.index + found[0].length)
  );
}

test('after any edits the model and the problems are those of a fresh read', () => {
  let kept = 0;
  forAll(randoms, 25, (random) => {
    const first = writeWfn({ nets: [soundNet(random.between(0, 1e6), 60)] });
    let { root } = parseFile('', first);
    const seen = new Set(read(root).model.nets[0].transitions);
    for (let count = 0; count < 8; count++) {
      const text = count % 2 ? first : random.chance(0.8) ? reaching(first, random) : slip(first, random);
      const nesting = random.chance(0.1) ? 1 : undefined;
      root = reparse(wfnServices(), root, text).value;
      const again = read(root, nesting);
      expect(again).toEqual(read(parseFile('', text).root, nesting));
      kept += again.model.nets.flatMap(({ transitions }) => transitions).filter((each) => seen.has(each)).length;
    }
  });
  expect(kept).toBeGreaterThan(500);
});
