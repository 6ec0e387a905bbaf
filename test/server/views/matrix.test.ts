import { expect, test } from 'vitest';
import { plainTokens } from '../../../language/net/bag.js';
import { makeArc, makeNet, makePlace, makeTransition } from '../../../language/net/net.js';
import { Budget } from '../../../server/analysis/budget.js';
import { matrixView } from '../../../server/views/matrix.js';
import { caseText } from '../../support/texts.js';
import { blockNet } from '../analysis/matrix/logic-nets.js';
import { shown } from '../analysis/matrix/read.js';

const json = async (text: string) => JSON.parse((await shown(matrixView, text, 'json')).text);
const ofNet = (net, format) => matrixView({ model: { nets: [net] }, net, chosen: false, format, budget: new Budget() });
const rows = (text: string) => text.split('/').map((row) => row.trim().split(/ +/).map(Number));

test('the bank example passes through the matrices of the paper', async () => {
  const { matrix, places, steps, smooth, reduced, synchronizers } = await json(caseText('bank-location'));
  expect([matrix.length, matrix[0].length, places.at(-1)]).toEqual([14, 10, 'P14']);
  expect(synchronizers[6]).toEqual({
    place: 'P8',
    kind: 'serial',
    waitsFor: 1,
    lets: 1,
    predecessors: ['T4'],
    successors: ['T8'],
  });
  expect(steps.map(({ variant }) => variant).join(' ')).toBe('3 3 3 3 6-1 6-1 6-1 6-2 4-1 1 1 3');
  expect(steps.map(({ rule }) => rule).join('')).toBe('333366664113');
  expect(steps.slice(7).map((step) => step.matrix)).toEqual(
    [
      '-1 0 0 0 0 0 / 2 -1 -1 0 0 0 / 0 2 0 -1 -1 0 / 0 0 2 -1 -1 0 / 0 0 0 1 1 -2 / 0 0 0 0 0 1',
      '-1 0 0 0 0 0 / 2 -1 -1 0 0 0 / 0 2 2 -2 -2 0 / 0 0 0 1 1 -2 / 0 0 0 0 0 1',
      '-1 0 0 0 / 2 -1 -1 0 / 0 1 1 -2 / 0 0 0 1',
      '-1 0 / 1 -1 / 0 1',
      '-1 / 1',
    ].map(rows),
  );
  expect([smooth, reduced]).toEqual([true, true]);
});

test('two of three is smooth, unless the decision waits for three', async () => {
  expect(await json(caseText('two-of-three'))).toMatchObject({ smooth: true, reduced: true });
  expect(await json(caseText('two-of-three-stranded'))).toMatchObject({ smooth: false, reduced: false });
});

test('a net that does not reduce is settled by exploration', async () => {
  const text = 'logic process P { start i  end yes, no  task Accept {in i out yes} task Reject {in i out no} }';
  expect(await json(text)).toMatchObject({ steps: [], smooth: true, reduced: false });
});

test('the text has the matrix, the synchronizers, each step and the reason', async () => {
  const { text, status } = await shown(matrixView, caseText('two-of-three-stranded'));
  expect(status).toBe('failed');
  expect(text).toMatchInlineSnapshot(`
    "Incidence matrix of Review: 4 places by 5 transitions

               Invite  First  Second  Third  Decide
    submitted      -1      0       0      0       0
    invited         2     -1      -1     -1       0
    reported        0      1       1      1      -3
    decided         0      0       0      0       1

    Synchronizers, with their predecessor and successor sets

    invited   or-split  sync(1, 2)  {Invite} -> {First, Second, Third}
    reported  and-join  sync(3, 1)  {First, Second, Third} -> {Decide}

    Review is not smooth. \`reported\` waits for 3 of the tasks before it, but \`invited\` lets 2 of First, Second and Third run. Decide is stranded: after First and Second, no other can come.
    "
  `);
});

test('an entry counts the tokens of a bag, and a note says what no entry can', async () => {
  const text = `role R  data d: bool = any
    process P { start i: 2 * R & d  end o: R  task 修改 { in i: 2 * R & d  out o: R | 3 when d } }`;
  expect(await shown(matrixView, text)).toMatchInlineSnapshot(`
    {
      "notes": [
        "In the matrix an arc with a condition counts as if it held; of \`a | b\` the first bag counts.",
      ],
      "status": "ok",
      "text": "Incidence matrix of P: 2 places by 1 transition

       修改
    i    -3
    o     1
    ",
    }
  `);
  expect(await json(text)).toMatchObject({ logic: false, matrix: [[-3], [1]], steps: [] });
});

test('a Petri net need be no workflow net', async () => {
  const loop = makeTransition('t', { in: [makeArc('p', plainTokens(2))], out: [makeArc('p', plainTokens(5))] });
  const net = makeNet('N', { places: [makePlace('p', 'pool'), makePlace('q')], transitions: [loop] });
  expect([...(await ofNet(net, 'csv')).output].join('')).toBe('place,t\np,3\nq,0\n');
});

test('names stay text in a spreadsheet, and numbers stay numbers', async () => {
  const text = 'process P { start `=1+1`  end `a,"b"\\n`  task `-x;@y` { in `=1+1`  out `a,"b"\\n` } }';
  expect((await shown(matrixView, text, 'csv')).text).toBe(`place,"'-x;@y"\n'=1+1,-1\n"a,""b""\\u000a",1\n`);
});

test('a large net is shown row by row, without the matrices of its steps', async () => {
  const { output, notes } = await ofNet(blockNet(2, 700), 'json');
  const pieces = [...output];
  const { steps, matrix } = JSON.parse(pieces.join(''));
  expect(pieces.length).toBeGreaterThan(matrix.length);
  expect(steps.length).toBeGreaterThan(300);
  expect(steps[0].matrix).toBeUndefined();
  expect(notes).toEqual([expect.stringContaining('too large')]);
});
