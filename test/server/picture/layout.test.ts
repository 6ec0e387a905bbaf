import { describe, expect, it } from 'vitest';
import { makeArc, makeNet, makePlace, makeTransition, type Net } from '../../../language/net/net.js';
import { layOut } from '../../../server/picture/layout.js';
import { isReadable, neighbourhoodOf } from '../../../server/picture/neighbourhood.js';
import { diagramOf } from '../../../server/picture/net-diagram.js';
import { soundNet } from '../../support/generate.js';
import { anyNets } from '../../support/nets.js';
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

  it('lays out a sequence far deeper than the stack', () => {
    const xs = new Map(layOut(sequence(6000)).nodes.map(({ id, x }) => [id, x]));
    expect(xs.get('p6000')).toBeGreaterThan(xs.get('t5999')!);
    expect(xs.get('t0')).toBeGreaterThan(xs.get('p0')!);
  });

  it('keeps text apart in a net too large for dagre', () => {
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
