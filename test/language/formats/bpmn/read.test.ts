import { expect, test } from 'vitest';
import { judge } from '../../flow/judge.js';
import { survivesDamage } from '../../flow/damage.js';
import { collaboration, definitions, flows, handler, process, sub } from './draw.js';

const read = (text: string) => judge(text, 'main.bpmn');
const GAP = definitions(process(flows('start:s > Prüfen > xor:x [=größe > 5] end:e; x [=größe < 5] e')));

test.each([
  [
    'prefixes',
    GAP.replace(/<(\/?)/g, '<$1b:')
      .replace('xmlns=', 'xmlns:b=')
      .replace('targetRef="e"', 'targetRef="tns:e"'),
  ],
  ['CDATA', GAP.replace('=größe &lt; 5', '<![CDATA[=größe < 5]]>')],
  ['no-break spaces', GAP.replace('größe > 5', 'größe\u00a0>\u00a05').replace('<task id', '<task\u00a0id')],
  ['decomposed accents', GAP.replace('Prüfen', 'Pru\u0308fen').replace('größe', 'gro\u0308ße')],
  ['CRLF and characters outside the BMP', GAP.replaceAll('\n', '\r\n').replace('<process', '<!-- 😀 --><process')],
  ['ids that are numbers', GAP.replaceAll('"x"', '"1"')],
])('%s change nothing', async (_, text) => {
  const { errors, transition } = await read(text);
  expect(errors).toMatchObject([{ code: 'condition-gap', at: expect.stringMatching(/^=gr.*5$/) }]);
  expect(transition('Prüfen').kind).toBe('task');
});

test.each([
  ['not-a-workflow-net', 'nowhere', '<startEvent id="s"/><sequenceFlow id="f" sourceRef="s" targetRef="nowhere"/>'],
  [
    'not-a-workflow-net',
    '<sequenceFlow sourceRef="s">',
    '<startEvent id="s"/><sequenceFlow sourceRef="s"></sequenceFlow>',
  ],
  [
    'not-a-workflow-net',
    'In',
    `<task id="A"/>${sub('S', '<task id="In"/>')}<sequenceFlow sourceRef="A" targetRef="In"/>`,
  ],
  ['not-a-workflow-net', '<boundaryEvent id="b"/>', '<task id="A"/><boundaryEvent id="b"/>'],
  [
    'not-a-workflow-net',
    '<sequenceFlow sourceRef="e" targetRef="A"/>',
    '<task id="A"/><endEvent id="e"/><sequenceFlow sourceRef="e" targetRef="A"/>',
  ],
  ['duplicate-name', 'A', '<task id="A"/><task id="A"/>'],
  ['limit-exceeded', `${'!'.repeat(300)}x`, flows(`A [${'!'.repeat(300)}x] B`)],
])('%s at %s', async (code, at, content) => {
  expect(await read(definitions(process(content)))).toMatchObject({ verdict: 'invalid', errors: [{ code, at }] });
});

test('what bpmn-moddle drops is reported on its line', async () => {
  const { verdict, approximations } = await read(
    definitions(process(`${flows('start:s > A')}\n<tusk id="t"><more/></tusk>`)),
  );
  expect(verdict).toBe('sound');
  expect(approximations).toMatchObject([{ at: '<tusk id="t">' }]);
});

test('a process without activities is skipped with a warning', async () => {
  expect(await read(definitions(process('')))).toMatchObject({
    verdict: 'sound',
    nets: [],
    approximations: [{ at: '<process id="P">' }],
  });
});

test('any name is kept, and equal names are told apart', async () => {
  const named = (id: string, name: string) => `<task id="${id}" name="${name}"/>`;
  const tasks = { A: named('A', '__proto__'), B: named('B', '审批 `100%` $&amp;'), C: named('C', '__proto__') };
  const { nets } = await read(definitions(process(flows('A > B > C', tasks))));
  expect(nets[0].transitions.map(({ name }) => name)).toEqual(['__proto__', '审批 `100%` $&', '__proto__ (2)']);
});

test('damaged files crash nothing', { tags: 'long' }, () => {
  const inner = sub(
    'S',
    `${flows('start:i > or:o [=n > 1] X > or:j > end.error:t; o > Y > j')}\n${handler('H', 'start.timer~:h > Z')}`,
  );
  const loop = '<task id="Ask"><standardLoopCharacteristics/></task>';
  const client = flows(
    'start:s > Ask > event:g > catch.message:got > S > end:e; g > catch.timer:late > e; on.error@S:c > e',
    { S: inner, Ask: loop },
  );
  const server = flows('start.message:asked > and:f > Reply > end.terminate:u; f > W; on.timer~@W:w > V');
  return survivesDamage(collaboration([client, server], 'Ask>asked Reply>got'), 'main.bpmn');
});
