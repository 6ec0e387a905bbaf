import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readSource } from '../../../../language/formats/read.js';
import { writeWfn } from '../../../../language/formats/wfn/write.js';
import { parseXml } from '../../../../language/formats/xml/parse.js';
import type { Model } from '../../../../language/net/net.js';
import { dataNets } from '../../../server/analysis/symbolic/data-nets.js';
import { inputOf, reported } from '../../../support/check.js';
import { anyNets, soundNets } from '../../../support/nets.js';
import { forAllAsync } from '../../../support/property.js';
import { reference } from '../../../support/reference.js';
import { filesIn } from '../../../support/shared.js';
import { viewed } from '../../../support/views.js';
import { survivesDamage } from '../../flow/damage.js';
import { asWfn, check, errorsIn, problemsIn, read } from './draw.js';

async function written(model: Model, extensions?: boolean) {
  const { text, notes } = await viewed('pnml', model, { extensions });
  return { text, notes: notes.join('\n') };
}
const converted = async (wfn: string, extensions?: boolean) =>
  written((await readSource(inputOf(wfn))).model, extensions);
const withoutKept = (text: string) => text.replace(/<toolspecific tool="wfn"[^]*?<\/toolspecific>/, '');

const CLAIM = `role Clerk { ann, bob }  data claim  data amount: int 0..900
  process Claim { start i: Clerk & claim  end o: claim  place p
    task Assess by Clerk { in i: Clerk & claim  out p: Clerk & claim  writes amount }
    task Pay "Pay <it>" by Clerk { in p: Clerk & claim when amount > 500 and actor != actor(Assess)  out o: claim }
    silent Waive { in p: Clerk & claim when amount < 500  out o: claim } }`;

describe('a round trip', () => {
  it('keeps the verdict of generated nets', () => {
    const verdicts = new Set<string>();
    const trips = forAllAsync(fc.oneof(anyNets(7), dataNets('finite')), 40, async (net) => {
      const { model, problems } = await read((await written({ nets: [net] })).text);
      expect(problems.filter(({ code }) => code !== 'unused-declaration')).toEqual([]);
      const [before, after] = [net, model.nets[0]].map((each) => reference(each, 150));
      if (before.complete) expect([after.verdict, after.states.length]).toEqual([before.verdict, before.states.length]);
      verdicts.add(before.verdict);
    });
    return trips.then(() => expect([...verdicts]).toEqual(expect.arrayContaining(['sound', 'unsound'])));
  });

  it('keeps a generated caller with its callee', () =>
    forAllAsync(fc.tuple(soundNets(4, []), anyNets(5)), 8, async ([outer, inner]) => {
      const [first, ...others] = outer.transitions;
      const caller = { ...outer, transitions: [{ ...first, kind: 'subnet', calls: 'Callee' } as const, ...others] };
      const wfn = writeWfn({ nets: [caller, { ...inner, id: 'Callee', name: 'Callee' }] });
      expect(writeWfn((await read((await converted(wfn)).text)).model)).toBe(wfn);
    }));

  it.each(filesIn('test/cases', /(two-of-three|callee|wrong-role).*\.wfn$/))(
    'keeps the findings of %s',
    async (path) => {
      const wfn = readFileSync(path, 'utf8');
      const errors = ({ verdict, findings }) => [
        verdict,
        findings.flatMap((f) => (f.severity === 'error' ? f.code : [])),
      ];
      expect(errors(await check((await converted(wfn)).text))).toEqual(errors(await reported(wfn)));
    },
  );

  it('keeps any name', () =>
    forAllAsync(
      fc.string({ unit: fc.constantFrom(...'a_x1 <&"`\\\n\0\uffff审😀'), minLength: 1 }),
      15,
      async (name) => {
        const quoted = `\`${JSON.stringify(name).slice(1, -1).replaceAll('`', '\\`')}\``;
        const wfn = `data ${quoted}: int = any process P { start I end O task ${quoted} { in I when ${quoted} > 0 out O } }`;
        const { text } = await converted(wfn);
        const [{ transitions, data }] = (await read(text)).model.nets;
        expect([transitions[0].name, data[0].name]).toEqual([name, name]);
        expect(await errorsIn(withoutKept(text))).toEqual([expect.stringMatching(/^condition-gap at \(.+&gt;0\)$/)]);
      },
    ));
});

describe('the plain net', () => {
  it('is all there is where it says everything', async () => {
    const wfn = 'process P { start i end o place p task A { in i out p: 2 } silent B { in p: 2 out o } }';
    const { text, notes } = await converted(wfn);
    expect([text.includes('tool="wfn"'), notes, await asWfn(text)]).toEqual([false, '', wfn]);
  });

  it('has the data, roles and weights that other tools can show, and the notes say what it lacks', async () => {
    const { text, notes } = await converted(
      CLAIM.replace(' and actor != actor(Assess)', '').replace('writes amount', 'writes amount requires true'),
    );
    expect(await asWfn(withoutKept(text))).toBe(
      'role Clerk { ann, bob } process Claim { data amount: int 0..900 start i: 2 end o place p ' +
        'task Assess by Clerk { in i: 2 out p: 2 writes amount } ' +
        'task `Pay <it>` by Clerk { in p: 2 when amount > 500 out o reads amount } ' +
        'silent Waive { in p: 2 when amount < 500 out o reads amount } }',
    );
    expect(notes).toContain('PNML cannot hold the types of tokens or `requires`');
  });

  it('has what WoPeD needs: one page, a weight on each arc, distinct ids and whole coordinates', async () => {
    const root = parseXml((await converted(CLAIM)).text, { nesting: 20 }).root!;
    const ids = root.descendants().flatMap(({ attributes }) => attributes.id || []);
    const nodes = [...root.descendants('transition'), ...root.child('net', 'page')!.childrenNamed('place')];
    const positions = nodes.map((node) => Object.values(node.child('graphics', 'position')!.attributes).join());
    expect(root.descendants('page')).toHaveLength(1);
    expect(
      root
        .descendants('arc')
        .map((arc) => arc.child('inscription', 'text')!.text)
        .join(''),
    ).toBe('222121');
    expect([new Set(ids).size, new Set(positions).size]).toEqual([ids.length, 6]);
    for (const position of positions) expect(position).toMatch(/^\d+,\d+$/);
  });
});

describe('ISO/IEC 15909-2', () => {
  const ALL = CLAIM.replace('place p', 'place p capacity 2, q').replace(
    'writes amount',
    'writes amount  unless p  clears q',
  );
  /** What the standard's grammar for P/T nets lets each element hold: children, and attributes after `@`. */
  const ALLOWED = {
    pnml: '@xmlns net',
    net: '@id @type name page toolspecific',
    page: '@id place transition arc',
    place: '@id name graphics initialMarking',
    transition: '@id name graphics toolspecific',
    arc: '@id @source @target inscription graphics',
    name: 'text graphics',
    initialMarking: 'text',
    inscription: 'text',
    text: '',
    graphics: 'position dimension offset',
    position: '@x @y',
    dimension: '@x @y',
    offset: '@x @y',
    toolspecific: '@tool @version',
  };
  const beyondStandard = ({ name, attributes, children }) => {
    const checked = name === 'toolspecific' ? [] : children;
    const parts = [...Object.keys(attributes).map((key) => `@${key}`), ...checked.map((child) => child.name)];
    const inner = checked.filter((child) => child.name in ALLOWED).flatMap(beyondStandard);
    return [...parts.filter((part) => !ALLOWED[name].split(' ').includes(part)), ...inner];
  };
  const rootOf = ({ text }) => parseXml(text, { nesting: 20 }).root!;

  it('is the namespace of a P/T net, to which only the extensions are added', async () => {
    const root = rootOf(await converted(ALL));
    expect([root.namespace, root.child('net')!.attributes.type]).toEqual([
      'http://www.pnml.org/version-2009/grammar/pnml',
      'http://www.pnml.org/version-2009/grammar/ptnet',
    ]);
    expect([...new Set(beyondStandard(root))].sort().join(' ')).toBe(
      '@activity @guard arctype capacity finalmarkings readVariable variables writeVariable',
    );
  });

  it('is all there is without the extensions, and the process still reads back whole', async () => {
    const standard = await converted(ALL, false);
    expect(beyondStandard(rootOf(standard))).toEqual([]);
    expect(rootOf(standard).descendants('arc')).toHaveLength(6);
    expect(standard.notes).toMatch(/^PNML without extensions cannot hold data and conditions, inhibitor arcs, .*$/);
    expect(await asWfn(standard.text)).toBe(await asWfn((await converted(ALL)).text));
  });
});

describe('what is kept beside it', () => {
  it('still counts under a raised limit that lets a long guard be read', async () => {
    const { text } = await converted(CLAIM.replace('amount < 500', `amount${' + 1'.repeat(250)} < 750`));
    const input = inputOf(text, {}, 'main.pnml');
    expect((await readSource({ ...input, limits: { ...input.limits, nesting: 600 } })).problems).toEqual([]);
  });

  it('has its findings at the plain elements', async () => {
    const { text } = await converted(
      CLAIM.replace('in p: Clerk & claim when amount < 500', 'in p: Clerk & plan').replace(
        'data claim',
        'data claim data plan',
      ),
    );
    expect(await errorsIn(text)).toEqual([
      expect.stringMatching(/^data-conflict at <arc .* source="p" target="Waive">$/),
    ]);
  });

  it('still counts after nodes are moved and the file is saved otherwise', async () => {
    const { text } = await converted(CLAIM);
    const moved = text.replaceAll('<position x="', '<position x="1').replace(/^ +/gm, '').replaceAll('\n', '\r\n');
    expect([await asWfn(moved), await problemsIn(moved)]).toEqual([await asWfn(text), []]);
  });

  it.each([
    ['a weight', (text) => text.replace(/(<inscription>\s*<text>)2/, '$13'), 'in i: 3'],
    ['a guard', (text) => text.replace('(amount&lt;500)', '(amount&lt;=500)'), 'amount <= 500'],
    ['a name', (text) => text.replace('<text>Waive', '<text>Skip'), 'silent Skip'],
    ['the kept text', (text) => text.replace('amount &lt; 500', 'amount &lt; 7'), 'amount < 500'],
  ])('gives way, with a warning, once %s is edited', async (_, edit, expected) => {
    const text = edit((await converted(CLAIM)).text);
    expect(await asWfn(text)).toContain(expected);
    expect(await problemsIn(text)).toEqual([
      expect.stringMatching(/^approximated-import at <toolspecific tool="wfn".*edited/),
    ]);
  });

  it('survives damage', async () => survivesDamage((await converted(CLAIM)).text, 'main.pnml'));
});
