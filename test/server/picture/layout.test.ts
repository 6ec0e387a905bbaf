import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { closure } from '../../../language/net/collections.js';
import { makeArc, makeNet, makePlace, makeTransition, type Net } from '../../../language/net/net.js';
import { layOut } from '../../../server/picture/layout.js';
import { isReadable, neighbourhoodOf } from '../../../server/picture/neighbourhood.js';
import { diagramOf } from '../../../server/picture/net-diagram.js';
import type { Picture } from '../../../server/picture/picture.js';
import { arrangeTopDown } from '../../../server/picture/top-down.js';
import { checked } from '../../support/check.js';
import { soundNet } from '../../support/generate.js';
import { anyNets, tangledNets } from '../../support/nets.js';
import { forAll } from '../../support/property.js';
import { faultsOf } from './faults.js';

function sequence(length: number): Net {
  const kindOf = (index: number) => (index === 0 ? 'start' : index === length ? 'end' : 'place');
  return makeNet('Long', {
    places: Array.from({ length: length + 1 }, (_, index) => makePlace(`p${index}`, kindOf(index))),
    transitions: Array.from({ length }, (_, index) =>
      makeTransition(`t${index}`, { in: [makeArc(`p${index}`)], out: [makeArc(`p${index + 1}`)] }),
    ),
  });
}

describe('layOut', () => {
  it('keeps text and shapes apart, inside the picture, and clear of every line', () => {
    forAll(anyNets(10), 40, (net) => {
      expect(faultsOf(layOut(net))).toEqual([]);
      expect(faultsOf(arrangeTopDown(diagramOf(net)))).toEqual([]);
    });
  });

  it('draws every node and arc, with the start to the left of the ends', () => {
    forAll(anyNets(8), 20, (net) => {
      const { nodes, edges } = layOut(net);
      const arcs = net.transitions.flatMap((each) => [...each.in, ...each.out, ...each.unless, ...each.clears]);
      expect([nodes.length, edges.length]).toEqual([net.places.length + net.transitions.length, arcs.length]);
      const start = nodes.find(({ shape }) => shape === 'start')!;
      for (const end of nodes.filter(({ shape }) => shape === 'end')) expect(end.x).toBeGreaterThan(start.x);
    });
  });

  it('draws four arcs between one place and one transition apart', () => {
    const arcs = { in: [makeArc('p')], out: [makeArc('p')], unless: [makeArc('p')], clears: ['p'] };
    const picture = layOut(makeNet('N', { places: [makePlace('p')], transitions: [makeTransition('t', arcs)] }));
    expect(new Set(picture.edges.map(({ label }) => label.y)).size).toBe(4);
    expect(faultsOf(picture)).toEqual([]);
  });

  it('takes an empty net, loose nodes and any name', () => {
    expect(layOut(makeNet('N')).nodes).toEqual([]);
    const places = ['__proto__', 'constructor', '', '\u0001'].map((name) => makePlace(name));
    const picture = layOut(
      makeNet('N', { places, transitions: [makeTransition('t', { in: [makeArc('__proto__')] })] }),
    );
    expect(picture.nodes).toHaveLength(5);
    expect(faultsOf(picture)).toEqual([]);
  });

  it('lays out a sequence far deeper than the stack', { tags: 'long' }, () => {
    const xs = new Map(layOut(sequence(6000)).nodes.map(({ id, x }) => [id, x]));
    expect(xs.get('p6000')).toBeGreaterThan(xs.get('t5999')!);
    expect(xs.get('t0')).toBeGreaterThan(xs.get('p0')!);
  });

  it('keeps text apart in a net too large for dagre', { tags: 'long' }, () => {
    expect(faultsOf(layOut(soundNet(1, 500)), { lines: false })).toEqual([]);
  });

  it('keeps the way up of the previous picture', () => {
    const branch = (name: string) => makeTransition(name, { in: [makeArc('i')], out: [makeArc('o')] });
    const net = (...names: string[]) =>
      makeNet('N', { places: [makePlace('i', 'start'), makePlace('o', 'end')], transitions: names.map(branch) });
    const fromTop = ({ nodes }: ReturnType<typeof layOut>) =>
      nodes
        .filter(({ shape }) => shape === 'task')
        .sort((a, b) => a.y - b.y)
        .map(({ id }) => id);
    expect(fromTop(layOut(net('a', 'b')))).toEqual(['a', 'b']);
    expect(fromTop(layOut(net('b', 'a')))).toEqual(['b', 'a']);
    expect(fromTop(layOut(net('b', 'a'), layOut(net('a', 'b'))))).toEqual(['a', 'b']);
  });
});

/** The transitions whose input places can all get a token while one transition never fires. */
function suppliedWithout({ places, transitions }: Net, withheld?: string): Set<string> {
  const isGiven = (name: string) => transitions.some(({ out }) => out.some(({ place }) => place === name));
  const isMarked = ({ name, kind, bag }: Net['places'][number]) => (kind !== 'end' && bag.length > 0) || !isGiven(name);
  const marked = new Set(places.filter(isMarked).map(({ name }) => name));
  const supplied = new Set<string>();
  for (let known = -1; known < supplied.size;) {
    known = supplied.size;
    for (const { name, out, in: inputs } of transitions) {
      if (!inputs.every(({ place }) => marked.has(place))) continue;
      supplied.add(name);
      if (name !== withheld) for (const { place } of out) marked.add(place);
    }
  }
  return supplied;
}

/** Tasks that are not drawn after one that they wait for, and arcs that run back and close no loop. */
function disorderIn(net: Net, { nodes, edges, topDown }: Picture): string[] {
  const along = new Map(nodes.map(({ id, x, y }) => [id, topDown ? y : x]));
  const isAfter = (a: string, b: string) => along.get(a)! > along.get(b)!;
  const live = [...suppliedWithout(net)];
  const flow = edges.filter(({ aside }) => !aside);
  const reachedFrom = (id: string) => closure([id], (at) => flow.filter(({ from }) => from === at).map(({ to }) => to));
  return [
    ...live.flatMap((awaited) => {
      const free = suppliedWithout(net, awaited);
      return live
        .filter((task) => !free.has(task) && !isAfter(task, awaited))
        .map((task) => `${task} before ${awaited}`);
    }),
    ...flow
      .filter(({ from, to }) => !isAfter(to, from) && !reachedFrom(to).has(from))
      .map(({ id }) => `${id} runs back`),
  ];
}

/** By dagre and, with more nodes than that takes, in plain columns. Each in both directions. */
function layoutsOf(net: Net): Picture[] {
  const loose = Array.from({ length: 700 }, (_, index) => makePlace(`loose ${index}`));
  return [net, { ...net, places: [...net.places, ...loose] }].flatMap((it) => [
    layOut(it),
    arrangeTopDown(diagramOf(it)),
  ]);
}

describe('the order of a layout', () => {
  const REWORK = `process Offer {
    start asked  end sent
    place toPrice, toWord, priced, worded, reviewed
    task Split { in asked  out toPrice, toWord }
    task Price { in toPrice  out priced }
    task Word { in toWord  out worded }
    task Review { in priced, worded  out reviewed }
    task Reword { in reviewed  out toWord, priced }
    task Send { in reviewed  out sent }
  }`;

  it('has a join after each of its branches, where a loop leads back into one of them', async () => {
    const [net] = (await checked(REWORK)).source.model.nets;
    for (const { nodes, edges, topDown } of layoutsOf(net)) {
      const along = new Map(nodes.map(({ id, x, y }) => [id, topDown ? y : x]));
      const back = edges.filter(({ from, to }) => along.get(to)! <= along.get(from)!);
      expect(back.map(({ from, to }) => `${from} ${to}`)).toEqual(['Reword toWord', 'Reword priced']);
    }
  });

  it('has no task before one that it waits for, and only loops run back, in generated nets', () => {
    for (const nets of [anyNets(8), tangledNets()])
      forAll(nets, 15, (net) => {
        expect(layoutsOf(net).flatMap((picture) => disorderIn(net, picture))).toEqual([]);
      });
  });

  it.each(['examples', 'test/faults/fixes'])('is so in the processes of %s', async (folder) => {
    const names = readdirSync(folder).filter((name) => /^(correct-.*|claim|modify-plan|order)\.wfn$/.test(name));
    const files = await Promise.all(names.map((name) => checked(readFileSync(`${folder}/${name}`, 'utf8'))));
    const nets = files.flatMap(({ source }) => source.model.nets).filter(({ invalid }) => !invalid);
    expect(nets.length).toBeGreaterThan(1);
    for (const net of nets) expect(layoutsOf(net).flatMap((picture) => disorderIn(net, picture))).toEqual([]);
  });
});

describe('neighbourhoodOf', () => {
  it('is the nodes nearest to the centre, and says where the net goes on', () => {
    const whole = diagramOf(sequence(1000));
    expect([isReadable(whole), isReadable(diagramOf(sequence(100)))]).toEqual([false, true]);
    const { diagram, continued } = neighbourhoodOf(whole, ['t500']);
    expect(diagram.nodes).toHaveLength(60);
    expect(diagram.edges).toHaveLength(59);
    expect(continued.toSorted()).toEqual(['p515', 't485']);
  });

  it('is about the start where the centre is gone', () => {
    expect(neighbourhoodOf(diagramOf(sequence(1000)), ['gone']).continued).toEqual(['t29']);
  });
});
