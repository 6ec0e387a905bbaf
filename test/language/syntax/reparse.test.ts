import { expect, test } from 'vitest';
import { parseFile } from '../../../language/formats/wfn/read.js';
import { writeWfn } from '../../../language/formats/wfn/write.js';
import type { File } from '../../../language/generated/ast.js';
import { wfnServices } from '../../../language/services.js';
import { syntaxOf } from '../../../language/syntax/parser.js';
import { reparse } from '../../../language/syntax/reparse.js';
import { stepsIn } from '../../../language/steps.js';
import { processesIn } from '../../../language/tree.js';
import { soundNet } from '../../support/generate.js';
import { forAll, randoms } from '../../support/property.js';
import { Random } from '../../support/random.js';
import { scrambled } from '../formats/wfn/support.js';
import { slip } from './damage.js';

/** All that can be told from a tree: both its sides, how they point at each other, and what the lexer reports. */
function dump(root: File): string {
  const concrete = (node) =>
    node.content
      ? `${node.offset} ${node.range.end.line}(${node.content.map((part) => (part.container === node ? concrete(part) : 'adrift'))})`
      : `${node.offset}+${node.length}`;
  const tree = JSON.stringify(root, function (key, value) {
    if (key === '$container') return [value[this.$containerProperty]].flat()[this.$containerIndex ?? 0] === this;
    if (key === '$cstNode') return [value.offset, value.end, value.root === root.$cstNode, value.astNode === this];
    return value?.$refNode ? [value.$refText, value.$refNode.offset] : value;
  });
  return [tree, concrete(root.$cstNode), JSON.stringify({ ...syntaxOf(root), text: undefined })].join('\n');
}

function textOf(random: Random): string {
  const sizes = random.pick([[45], [30, 30], Array.from({ length: 22 }, () => 1)]);
  const nets = sizes.map((size, index) => ({
    ...soundNet(random.between(0, 1e6), size),
    name: `P${index}`,
    id: `P${index}`,
  }));
  const declarations = Array.from({ length: random.pick([0, 25]) }, (_, index) => `data spare${index} // ${index}\n`);
  const text = declarations.join('') + writeWfn({ nets });
  return random.chance(0.3) ? scrambled(text, random) : text;
}

/** Long lists of steps, at several depths. */
function workflowOf(random: Random, size = 30): string {
  let count = 0;
  const steps = (indent: string, length: number): string =>
    Array.from({ length }, () => {
      const block = () => `{\n${steps(`${indent}  `, random.chance(0.4 / indent.length) ? 22 : 2)}${indent}}`;
      const forms = [
        () => `if x ${block()} else if y ${block()} else ${block()}`,
        () => `parallel ${block()} and ${block()}`,
        () => `choose when x ${block()} or ${block()}`,
        () => `repeat ${block()} until x`,
        () => `try ${block()} on E${count++} ${block()}`,
        () => `using p ${block()}`,
      ];
      const plain = random.pick([`task T${count++}`, `task T${count++} by R needs d // c`, 'goto T1', 'end e']);
      return `${indent}${indent.length < 6 && random.chance(0.12) ? random.pick(forms)() : plain}\n`;
    }).join('');
  return `workflow W {\n  pool p\n${steps('  ', size)}  try {\n${steps('    ', size)}  } on Last {}\n}\n`;
}

const nodesOf = (root: File) => [
  ...new Set([...root.elements, ...processesIn(root).flatMap((process) => [...process.elements, ...stepsIn(process)])]),
];

test.each([
  ['processes', textOf],
  ['workflows', (random: Random) => (random.chance(0.3) ? scrambled(workflowOf(random), random) : workflowOf(random))],
])('after any edits the tree of %s is that of a fresh parse', (_, generate) => {
  let [edits, reusing] = [0, 0];
  forAll(randoms, 12, (random) => {
    const texts = [generate(random)];
    let { root } = parseFile('', texts[0]);
    for (let count = 0; count < 8; count++) {
      const text = random.chance(0.3) ? random.pick(texts) : slip(texts.at(-1)!, random);
      texts.push(text);
      const before = new Set(nodesOf(root));
      dump(root);
      root = reparse(wfnServices(), root, text).value;
      expect(dump(root) === dump(parseFile('', text).root), JSON.stringify(texts)).toBe(true);
      edits++;
      if (nodesOf(root).some((node) => before.has(node))) reusing++;
    }
  });
  expect(reusing / edits).toBeGreaterThan(0.5);
});

test('a keystroke in a large process parses a few elements, also while the text is broken', () => {
  let text = writeWfn({ nets: [soundNet(1, 300)] });
  let { root } = parseFile('', text);
  let at = text.indexOf('  task', text.length / 2);
  for (const key of 'task New { in p1  out p2 }\n') {
    text = text.slice(0, at) + key + text.slice(at++);
    const before = new Set(nodesOf(root));
    root = reparse(wfnServices(), root, text).value;
    expect(nodesOf(root).filter((node) => !before.has(node)).length).toBeLessThan(45);
  }
});

test('a keystroke in a block of a large workflow parses a small part of it', () => {
  let text = workflowOf(new Random(1), 300);
  let { root } = parseFile('', text);
  let at = text.indexOf('\n    task', text.length * 0.8);
  for (const key of '\n    task New by R needs d\n    if x > 1') {
    text = text.slice(0, at) + key + text.slice(at++);
    const before = new Set(nodesOf(root));
    root = reparse(wfnServices(), root, text).value;
    expect(nodesOf(root).filter((node) => !before.has(node)).length, key).toBeLessThan(before.size / 5);
  }
});
