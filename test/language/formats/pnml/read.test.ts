import { describe, expect, it } from 'vitest';
import {
  arc,
  asWfn,
  check,
  ENDS,
  errorsIn,
  label,
  net,
  path,
  place,
  pnml,
  problemsIn,
  read,
  SIMPLE,
  transition,
} from './draw.js';

const PLAIN = 'process N { start i end o task t { in i out o } }';
const marked = (id: string, count = 1) => place(id, label('initialMarking', count));
const named = (text: string) => label('name', text);

describe('the shapes of a document', () => {
  it.each([
    ['bare', pnml(SIMPLE)],
    ['with a namespace', pnml(SIMPLE).replace('<pnml', '<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml"')],
    [
      'with a prefix',
      pnml(SIMPLE)
        .replace(/<(\/?)/g, '<$1p:')
        .replace('<p:pnml', '<p:pnml xmlns:p="urn:p"'),
    ],
    ['in a module', `<pnml><module><ports/>${net(SIMPLE)}</module></pnml>`],
    ['on nested pages', pnml('<page id="a">', ENDS, '<page id="b">', SIMPLE.slice(2), '</page></page>')],
    [
      'with references to references',
      pnml(
        ['<page id="a">', ...ENDS, transition('t'), '<referencePlace id="r2" ref="r1"/></page><page id="b">'],
        ['<referencePlace id="r1" ref="i"/><referenceTransition id="u" ref="t"/>', ...path('r2', 'u', 'o'), '</page>'],
      ),
    ],
  ])('%s', async (_, text) => {
    expect(await asWfn(text)).toBe(PLAIN);
    expect(await problemsIn(text)).toEqual([]);
  });

  it('checks each of several nets, though one is broken', async () => {
    const { processes } = await check(`<pnml>${net(SIMPLE, arc('t', 'nowhere'))}${net(SIMPLE)}</pnml>`);
    expect(processes.map(({ name, verdict }) => `${name} ${verdict}`)).toEqual(['N invalid', 'N (2) sound']);
  });

  it('does not call places outside any net sound', async () => {
    expect(await errorsIn(`<pnml><page>${SIMPLE.join('')}</page></pnml>`)).toEqual(['syntax at <place id="i">']);
  });

  it('names a node by its name where that is unique, and otherwise by its id', async () => {
    const nodes = [
      place('i', named('t2')),
      place('__proto__'),
      transition('t1', named('Pay')),
      transition('t2', named('Pay')),
    ];
    const { places, transitions } = (await read(pnml(nodes))).model.nets[0];
    expect([...places, ...transitions].map(({ name, label }) => [name, label])).toEqual([
      ['t2', undefined],
      ['__proto__', undefined],
      ['t1', 'Pay'],
      ['t2 (2)', 'Pay'],
    ]);
  });
});

describe('markings', () => {
  const back = [arc('r', 't'), arc('t', 'r')];
  const final = (...ids) =>
    `<finalmarkings><marking>${ids.map((id) => `<place idref="${id}"><text>2</text></place>`).join('')}</marking></finalmarkings>`;
  it.each([
    [[marked('i', 2), ...SIMPLE.slice(1)], 'start i: 2 end o '],
    [[place('i', '<initialMarking><value>Default,3</value></initialMarking>'), ...SIMPLE.slice(1)], 'start i: 3 '],
    [[place('i', '<initialMarking tokens="4"/>'), ...SIMPLE.slice(1)], 'start i: 4 '],
    [['<place id="i" initialMarking="5"/>', ...SIMPLE.slice(1)], 'start i: 5 '],
    [[...SIMPLE, final('o')], 'end o: 2 '],
    [[place('i'), place('o', label('finalMarking', 3)), ...SIMPLE.slice(2)], 'end o: 3 '],
    [[marked('i'), marked('r', 2), ...SIMPLE.slice(1), ...back], 'start i end o pool r: 2 '],
    [[...SIMPLE, place('o2'), arc('t', 'o2')], 'end o end o2 '],
    [
      [place('i', label('capacity', 0)), place('o', label('capacity', 2)), ...SIMPLE.slice(2)],
      'start i end o capacity 2 ',
    ],
  ])('%j', async (parts, expected) => {
    expect(await asWfn(pnml(parts))).toContain(expected);
    expect(await problemsIn(pnml(parts))).toEqual([]);
  });

  it('says so where the final marking is not the one that is checked', async () => {
    const text = pnml(SIMPLE, place('o2'), arc('t', 'o2'), final('o'));
    expect(await problemsIn(text)).toEqual([
      expect.stringMatching(/^approximated-import at <marking>: The final marking/),
    ]);
  });

  it('keeps the marking of a net that is no workflow net', async () => {
    const text = pnml(marked('a'), marked('b', 2), transition('t'), path('a', 't', 'b', 't', 'a'));
    expect(await asWfn(text)).toContain('pool a pool b: 2');
    expect(await errorsIn(text)).toEqual(['not-a-workflow-net at <net id="N">']);
  });
});

describe('arcs', () => {
  const withArc = (extra: string) => pnml(SIMPLE, place('p'), extra);
  it.each([
    [arc('p', 't', label('inscription', 3)), 'in i in p: 3'],
    [arc('p', 't', '<inscription><value> 2 </value></inscription>') + arc('p', 't'), 'in i in p: 3'],
    [arc('p', 't', named('3')), 'in i, p '],
    [`${arc('p', 't', named('3'))}<variables/>`, 'in i in p: 3'],
    [arc('p', 't', label('arctype', 'inhibitor')), 'unless p '],
    [arc('p', 't', label('inscription', 2), 'type="inhibitor"'), 'unless p: 2'],
    [arc('p', 't', '<type value="inhibitor"/>'), 'unless p '],
    ['<inhibitorArc source="p" target="t" inscription="[0,inf)" weight="4"/>', 'unless p: 4'],
    [arc('t', 'p', label('type', 'reset')), 'clears p'],
    [arc('p', 't', label('arctype', 'reset')), 'clears p'],
    [arc('p', 't', label('type', 'biflow')), 'in i, p out o, p'],
  ])('%s', async (extra, expected) => {
    expect(await asWfn(withArc(extra))).toContain(expected);
    expect(await problemsIn(withArc(extra))).toEqual([]);
  });

  it("takes one arc in and one out at Yasper's XOR", async () => {
    const split = (type) =>
      pnml(ENDS, place('a'), place('b'), transition('x', label('type', type)), transition('u'), transition('v'), [
        ...path('i', 'x', 'a', 'u', 'o'),
        ...path('x', 'b', 'v', 'o'),
      ]);
    expect([(await check(split('XOR'))).verdict, (await check(split('AND'))).verdict]).toEqual(['sound', 'unsound']);
  });
});

describe('WoPeD', () => {
  const woped = (inside: string) => `<toolspecific tool="WoPeD">${inside}</toolspecific>`;

  it('reads a subprocess as a process that is called, and finds its fault there', async () => {
    const inner = [
      ...ENDS,
      place('p'),
      transition('a'),
      transition('b'),
      ...path('i', 'a', 'p', 'b', 'o'),
      arc('a', 'o'),
    ];
    const call = transition('sub1', named('Check') + woped('<subprocess>true</subprocess>'));
    const text = pnml(ENDS, call, path('i', 'sub1', 'o'), `<page id="sub1"><net>\n${inner.join('\n')}</net></page>`);
    expect(await asWfn(text)).toContain('subnet Check calls Check');
    const { findings } = await check(text);
    expect(findings.map(({ process, code }) => `${process} ${code}`).sort()).toEqual([
      'Check leftover-tokens',
      'N unsound-subprocess',
    ]);
  });

  it('gives a task to those of its role who are in its unit', async () => {
    const by = (id, unit) =>
      transition(id, woped(`<transitionResource roleName="Clerk" organizationalUnitName="${unit}"/>`));
    const mappings = ['Clerk ann', 'Clerk bob', 'Sales bob', 'All ann', 'All bob'].map((pair) => pair.split(' '));
    const resources = mappings.map(([group, id]) => `<resourceMapping resourceClass="${group}" resourceID="${id}"/>`);
    const text = await asWfn(
      pnml(ENDS, by('t', 'All'), by('u', 'Sales'), woped(`<resources>${resources.join('')}</resources>`)),
    );
    expect(text).toMatch(
      /role Clerk { ann, bob } role `Clerk in Sales` { bob }.*task t by Clerk .*task u by `Clerk in Sales`/,
    );
  });
});

describe('what is wrong or left out', () => {
  it.each([
    [arc('t', 'gone'), /^not-a-workflow-net at gone: The target of this arc is "gone", but no place/],
    [arc('i', 'o'), /^not-a-workflow-net at <arc .*joins two places/],
    ['<arc source="i"/>', /^syntax at <arc source="i"\/>: This arc has no target/],
    [place('t'), /^duplicate-name at t: /],
    ['<place/>', /^syntax at <place\/>: This <place> has no id/],
    ['<referencePlace id="a" ref="b"/><referencePlace id="b" ref="a"/>', /^unknown-name at b: /],
    ['<referencePlace id="a" ref="t"/>', /^unknown-name at t: .* no place/],
    [arc('i', 't', label('inscription', 'x')), /^syntax at x: The weight of an arc must be a whole number/],
    [arc('i', 't', label('inscription', 0)), /^syntax at 0: /],
    [arc('i', 't', label('arctype', 'stopwatch')), /^syntax at stopwatch: /],
    [marked('p', 2_000_000_000), /^limit-exceeded at 2000000000: /],
    [place('p', '<hlinitialMarking/>'), /^syntax at <hlinitialMarking\/>: This is a high-level/],
    [transition('u', '<delay/>') + transition('v', '<delay/>'), /^approximated-import at <delay\/>: Time is not read/],
    ['<inputArc source="i" target="t" inscription="[2,5]"/>', /^approximated-import at \[2,5\]: Time/],
    [transition('u', label('priority', 2)), /^approximated-import at <transition id="u">: Priorities/],
    [transition('u', '<receive idref="x"/>'), /^approximated-import at <receive idref="x"\/>: Ports/],
    [place('p', '<queue/>'), /^approximated-import at <queue\/>: <queue> is not read/],
  ])('%s', async (extra, expected) => {
    expect(await problemsIn(pnml(SIMPLE, extra))).toEqual([expect.stringMatching(expected)]);
  });
});
