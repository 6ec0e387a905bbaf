import { spawnSync } from 'node:child_process';
import { SaxesParser } from 'saxes';
import { describe, expect, it } from 'vitest';
import { binary, datum, literal } from '../../../language/net/expression.js';
import { makeArc, makeNet, makePlace, makeTransition, type Net } from '../../../language/net/net.js';
import { exact } from '../../../language/net/value.js';
import { Budget } from '../../../server/analysis/budget.js';
import { dotView } from '../../../server/views/dot.js';
import { svgView } from '../../../server/views/svg.js';
import type { View } from '../../../server/views/view.js';

async function textOf(view: View, net: Net) {
  const { output } = await view({ model: { nets: [net] }, net, chosen: false, format: 'text', budget: new Budget() });
  return [...output].join('');
}

/** It throws on XML that is not well-formed. */
function read(svg: string) {
  const parser = new SaxesParser();
  const [tags, texts, classes] = [new Set<string>(), [] as string[], [] as string[]];
  let inside = '';
  parser.on('opentag', ({ name, attributes }) => {
    tags.add((inside = name));
    classes.push(attributes.class ?? '');
  });
  parser.on('closetag', () => (inside = ''));
  parser.on('text', (text) => inside === 'text' && texts.push(text));
  parser.write(svg).close();
  return { tags: [...tags].sort(), texts, classes };
}

const claim = makeNet('Claim', {
  roles: [{ name: 'Clerk' }, { name: 'Idle' }],
  places: [makePlace('i', 'start'), makePlace('tray', 'place', { capacity: 2 }), makePlace('o', 'end')],
  transitions: [
    makeTransition('Assess', {
      by: 'Clerk',
      in: [makeArc('i')],
      out: [makeArc('tray', [{ token: 'Clerk', count: 2 }])],
    }),
    makeTransition('Skip', {
      kind: 'silent',
      in: [makeArc('i', undefined, binary('<', datum('n'), literal(exact(5))))],
      out: [makeArc('o')],
    }),
    makeTransition('Pay', {
      kind: 'subnet',
      calls: 'Cash',
      in: [makeArc('tray')],
      unless: [{ place: 'i', bags: [] }],
      out: [makeArc('o')],
    }),
  ],
});

const AWKWARD = ['</text><a>', '&amp;', ']]>', 'a"b\\', '\\N\\l', '{a|<b>}', '订单', '__proto__'];
const awkward = makeNet('</title>"', {
  roles: [{ name: '<g>' }],
  places: [...AWKWARD, 'a\u0000', 'b\ud800', 'c\uffff'].map((name) => makePlace(name)),
  transitions: [makeTransition('t', { by: '<g>', in: AWKWARD.map((name) => makeArc(name)) })],
});
const SHOWN = [...AWKWARD, 'a\\u0000', 'b\ufffd', 'c\ufffd'];

describe('SVG', () => {
  it('shows each kind of node and arc, bags, conditions and a legend', async () => {
    const { texts, classes } = read(await textOf(svgView, claim));
    expect(texts).toEqual(
      expect.arrayContaining([
        'Assess',
        'by Clerk',
        '2 * Clerk',
        'when n < 5',
        'capacity 2',
        'calls Cash',
        'Clerk',
        'unless',
      ]),
    );
    expect(texts).not.toContain('Idle');
    expect(classes).toEqual(
      expect.arrayContaining([
        'node task role-0',
        'node silent',
        'node subnet',
        'node start',
        'node end',
        'arc inhibitor',
        'token',
      ]),
    );
  });

  it('stands alone, and keeps names as text', async () => {
    const svg = await textOf(svgView, awkward);
    const { tags, texts } = read(svg);
    expect(tags).toEqual(['circle', 'g', 'path', 'rect', 'style', 'svg', 'text', 'title']);
    expect(texts).toEqual(expect.arrayContaining(SHOWN));
    expect(svg).not.toMatch(/href|url\(|var\(|@import/);
  });
});

describe('DOT', () => {
  it('has the nodes and arcs', async () => {
    const dot = await textOf(dotView, claim);
    expect(dot.match(/->/g)).toHaveLength(7);
    expect(dot).toContain('label="Assess\\nby Clerk"');
    expect(dot).toContain('n0 -> n3 [arrowhead=odot, style=dashed];');
  });

  it.skipIf(spawnSync('dot', ['-V']).error)('keeps names as text in Graphviz', async () => {
    const { stdout, status } = spawnSync('dot', ['-Tsvg'], { input: await textOf(dotView, awkward), encoding: 'utf8' });
    expect(status).toBe(0);
    expect(read(stdout).texts).toEqual(expect.arrayContaining(SHOWN));
  });
});
