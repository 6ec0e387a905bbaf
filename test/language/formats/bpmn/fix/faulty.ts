// Faulty diagrams with a layout, as a modeller saves them, and the fixes that each one needs.
import { definitions, flows, process } from '../draw.js';

const NAMESPACES =
  'xmlns:bpmndi="http://www.omg.org/spec/BPMN/20100524/DI" xmlns:dc="http://www.omg.org/spec/DD/20100524/DC" xmlns:di="http://www.omg.org/spec/DD/20100524/DI"';

/** `grid` has a line for each row, with the ids of its columns or a dot. The first row is one lane, and the rest another. */
export function drawn(notation: string, grid: string): string {
  let count = 0;
  const ids = new Map<string, string>();
  let model = flows(notation).replace(/flow\d+/g, (id) => ids.get(id) ?? ids.set(id, `f${++count}`).get(id)!);
  const edges = [...model.matchAll(/<sequenceFlow id="(\w+)" sourceRef="(\w+)" targetRef="(\w+)"/g)];
  const rows = grid.split('/').map((row) => row.trim().split(/ +/));
  const boxes = new Map(
    rows.flatMap((row, line) =>
      row.map((id, column) => {
        const [width, height] = /^[A-Z]/.test(id)
          ? [100, 80]
          : model.includes(`Gateway id="${id}"`)
            ? [50, 50]
            : [36, 36];
        return [id, { x: 100 + column * 190, y: 80 + line * 160, width, height }] as const;
      }),
    ),
  );
  boxes.delete('.');
  for (const id of boxes.keys()) {
    const list = (name: string, end: number) =>
      edges.flatMap((edge) => (edge[end] === id ? `\n  <${name}>${edge[1]}</${name}>` : [])).join('');
    model = model.replace(new RegExp(`<\\w+ id="${id}"[^>]*>`), `$&${list('incoming', 3)}${list('outgoing', 2)}\n`);
  }
  const shape = (id: string, x: number, y: number, width: number, height: number) =>
    `<bpmndi:BPMNShape id="${id}_di" bpmnElement="${id}">\n  <dc:Bounds x="${x}" y="${y}" width="${width}" height="${height}"/>\n</bpmndi:BPMNShape>`;
  const lines = edges.map(([, id, source, target]) => {
    const [a, b] = [boxes.get(source)!, boxes.get(target)!];
    const [right, left] = [`x="${a.x + a.width / 2}" y="${a.y}"`, `x="${b.x - b.width / 2}" y="${b.y}"`];
    const down = [`x="${a.x}" y="${a.y + a.height / 2}"`, `x="${a.x}" y="${b.y}"`, left];
    const up = [right, `x="${b.x}" y="${a.y}"`, `x="${b.x}" y="${b.y + b.height / 2}"`];
    const points = (a.y === b.y ? [right, left] : a.y < b.y ? down : up).map((at) => `  <di:waypoint ${at}/>`);
    return [`<bpmndi:BPMNEdge id="${id}_di" bpmnElement="${id}">`, ...points, '</bpmndi:BPMNEdge>'].join('\n');
  });
  const lanes = [rows[0], rows.slice(1).flat()].map((members, index) => {
    const refs = members.filter((id) => id !== '.').map((id) => `  <flowNodeRef>${id}</flowNodeRef>\n`);
    return `<lane id="lane${index}">\n${refs.join('')}</lane>`;
  });
  const width = rows[0].length * 190 + 100;
  const layout = [
    '<bpmndi:BPMNDiagram id="diagram"><bpmndi:BPMNPlane id="plane" bpmnElement="P">',
    shape('lane0', 0, 0, width, 160),
    shape('lane1', 0, 160, width, rows.length * 160 - 160),
    ...[...boxes].map(([id, box]) => shape(id, box.x - box.width / 2, box.y - box.height / 2, box.width, box.height)),
    ...lines,
    '</bpmndi:BPMNPlane></bpmndi:BPMNDiagram>',
  ];
  const content = process(`<!-- kept -->\n<laneSet id="lanes">\n${lanes.join('\n')}\n</laneSet>\n${model}`);
  return definitions([content, ...layout].join('\n')).replace('<definitions', `$& ${NAMESPACES}`);
}

export const block = (split: string, join: string, [first, second] = ['>', '>']) =>
  drawn(`start:s > ${split}:g ${first} A > ${join}:j > C > end:e; g ${second} B > j`, 's g A j C e / . . B');

const labelled = (text: string, ...names: string[]) =>
  names.reduce((result, name, index) => result.replace(`id="${['f2', 'f6'][index]}"`, `$& name="${name}"`), text);
const unnamed = (text: string) => text.replace(' name="g"', '');
const row = drawn('start:s > A > B > end:e', 's A B e / .');
const timed = drawn('start:s > A > end:e; on.timer@A:t > B > end:f', 's A e . / . t B f').replace(
  'x="272" y="222"',
  'x="272" y="102"',
);

export const FAULTY: Record<string, [text: string, ...titles: string[]]> = {
  'a choice that is joined': [block('xor', 'and', ['[x]', '[else]']), 'Make the gateway "j" an exclusive gateway'],
  'a bare choice that is joined': [unnamed(block('xor', 'and')), 'Make the gateway "j" an exclusive gateway'],
  'a bare split in a process that is to run': [
    unnamed(block('xor', 'and')).replace('<process', '$& isExecutable="true"'),
    'Make the gateway after "s" a parallel gateway',
  ],
  'the same where 1 stands for true': [
    unnamed(block('xor', 'and')).replace('<process', '$& isExecutable="1"'),
    'Make the gateway after "s" a parallel gateway',
  ],
  'threads that are merged': [block('and', 'xor'), 'Make the gateway "j" a parallel gateway'],
  'one labelled thread': [labelled(block('and', 'xor'), 'goods'), 'Make the gateway "j" a parallel gateway'],
  'a label on each flow': [
    labelled(block('and', 'xor'), 'small', 'large'),
    'Make the gateway "g" an exclusive gateway',
  ],
  'yes and no on a parallel split': [
    labelled(block('and', 'xor'), 'yes', 'no'),
    'Make the gateway "g" an exclusive gateway',
  ],
  'a question on a parallel split': [
    block('and', 'xor').replace('name="g"', 'name="Paid?"'),
    'Make the gateway "Paid?" an exclusive gateway',
  ],
  'an inclusive split that is joined': [block('or', 'and'), 'Make the gateway "j" an inclusive gateway'],
  'threads that meet in a task': [
    drawn('start:s > and:g > A > C > end:e; g > B > C', 's g A C e / . . B'),
    'Join the flows into "C" with a parallel gateway',
  ],
  'yes and no out of a task': [
    labelled(drawn('start:s > G > A > xor:j > C > end:e; G > B > j', 's G A j C e / . . B'), 'yes', 'no'),
    'Choose one flow after "G" with an exclusive gateway',
  ],
  'alternatives and a thread at one join': [
    drawn('start:s > and:g > xor:x > A > and:j > end:e; x > B > j; g > C > j', 's g x A j e / . . . B / . . C'),
    'Merge the alternatives into the gateway "j" with an exclusive gateway',
  ],
  'threads and an alternative at one merge': [
    drawn('start:s > xor:x > and:g > A > xor:j > D > end:e; g > B > j; x > C > j', 's x g A j D e / . . . B / . . C'),
    'Join the parallel flows into the gateway "j" with a parallel gateway',
  ],
  'a loop back into a parallel split': [
    drawn('start:s > and:g > A > and:j > xor:x > end:e; g > B > j; x > g', 's g A j x e / . . B'),
    'Merge the flows into the gateway "g" with an exclusive gateway',
  ],
  'one mistake behind another': [
    drawn(
      'start:s > xor:g > A > and:j > and:h > C > xor:k > E > end:e; g > B > j; h > D > k',
      's g A j h C k E e / . . B . . D',
    ),
    'Make the gateway "j" an exclusive gateway',
    'Make the gateway "k" a parallel gateway',
  ],
  'one question that two threads ask': [
    drawn(
      'start:s > and:g > xor:x > and:j > A > end:e; g > xor:y > j; x > and:k > B > end:f; y > k',
      's g x j A e / . . y k B f',
    ).replace(/name="[xy]"/g, 'name="Urgent?"'),
    'Make the gateway "j" an inclusive gateway',
    'Make the gateway "k" an inclusive gateway',
  ],
  'a blank event before events': [
    drawn('start:s > throw:g > catch.timer:a > xor:j > C > end:e; g > catch.message:b > j', 's g a j C e / . . b'),
    'Make the event "g" an event-based gateway',
  ],
  'a value between two bounds': [block('xor', 'xor', ['[${x < 5}]', '[${x > 5}]']), 'Change x > 5 to x >= 5'],
  'a branch for the rest': [
    labelled(block('xor', 'xor', ['[= paid and stocked]', '[= not(paid)]']), 'yes', 'no'),
    'Make the flow "no" the default of the gateway "g", in place of its condition',
  ],
  'no branch for the rest': [
    block('xor', 'xor', ['[${x < 5}]', '[${x > 50}]']),
    'Add a default flow from the gateway "g" to a new end event "Unhandled case"',
  ],
  'an inclusive split that may take nothing': [
    block('or', 'or', ['[${a}]', '[${b}]']),
    'Add a default flow from the gateway "g" past its branches',
  ],
  'a loose flow': [row.replace(' targetRef="B"', ''), 'Attach the end of the flow to "B"'],
  'a flow from a deleted node': [
    row.replace('sourceRef="A"', 'sourceRef="Old"'),
    'Attach the start of the flow to "A"',
  ],
  'a missing flow': [drawn('start:s > A; B > end:e', 's A B e / .'), 'Add a flow from "A" to "B"'],
  'a loose boundary event': [timed.replace(' attachedToRef="A"', ''), 'Attach the event "t" to "A"'],
  'an event that only lies on a border': [
    timed.replace(' attachedToRef="A"', '').replaceAll('boundaryEvent', 'intermediateCatchEvent'),
    'Attach the event "t" to "A"',
  ],
};
