import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { applyTextEdits } from '../../../language/formats/source.js';
import type { UnfinishedNet } from '../../../language/net/net.js';
import { fixNames } from '../../../server/check/fix-names.js';
import { fixAll, fixesIn } from '../../../server/check/fix.js';
import { diagramOf } from '../../../server/picture/net-diagram.js';
import { ranksOf } from '../../../server/picture/ranks.js';
import { previewModelOf } from '../../../server/views/preview.js';
import { damaged } from '../../language/syntax/damage.js';
import { checked } from '../../support/check.js';
import { startServer, type Server } from '../../support/lsp.js';
import { parameters } from '../../support/property.js';
import { Random } from '../../support/random.js';
import { withEdits } from './features/support.js';

const DRAFT = `process Order {
  task Pick by Picker { in received: order  out picked: order }
  task Pack by Packer { in picked: order  out packed  writes heavy = true }
  task Ship by Packer { in packed when heavy  out shipped }
}
`;

const WHOLE = `role Clerk
role Manager
data amount: int = any
process Claim {
  start received
  end paid
  place picked, approved, p1
  task Pick by Clerk { in received  out picked }
  task Approve by Manager { in picked when amount > 0  out approved }
  task Waive by Manager { in picked when amount <= 0  out approved }
  task Book by Clerk { in approved  out p1 }
  task Pay by Clerk { in p1  out paid }
}
`;

describe('fixing all names', () => {
  it('declares each name of a draft, and takes none for a misspelling of one that it has just declared', async () => {
    const { file, titles } = await fixAll(await checked(DRAFT));
    expect(titles.filter((title) => !title.startsWith('Declare'))).toEqual([]);
    expect(file.findings).toEqual([]);
    for (const line of ['role Picker', 'role Packer', 'start received: order', 'place picked, packed', 'end shipped'])
      expect(file.input.text).toContain(`${line}\n`);
  });

  it('keeps declarations of a kind together', async () => {
    const more =
      '  task Check by Inspector { in packed  out checked }\n  task Redo by Inspecter { in checked  out packed }\n}';
    const { text } = await fixNames(await checked(DRAFT.replace(/^}/m, more)));
    expect(text).toContain('role Packer\nrole Inspector\ndata order\n');
    expect(text).toContain('  place picked, packed, checked\n  end shipped\n');
  });

  it('corrects a misspelling of a name that is itself missing', async () => {
    const { text } = await fixNames(
      await checked(DRAFT.replace('Ship by Packer', 'Ship by Pakcer').replace('in packed', 'in packd')),
    );
    expect(text).toBe((await fixNames(await checked(DRAFT))).text);
  });

  it.each([
    ['Book by Clerk', 'Book by Clerck'],
    ['Book by Clerk', 'Book by clerk'],
    ['Book by Clerk', 'Book by Clerc'],
    ['Waive by Manager', 'Waive by Managar'],
    ['amount > 0', 'amuont > 0'],
    ['in approved', 'in aproved'],
    ['0  out approved', '0  out approvd'],
    ['in picked', 'in pocked'],
    ['out picked', 'out packed'],
    ['in received', 'in recieved'],
    ['out paid', 'out payd'],
  ])('corrects %j written as %j', async (right, wrong) => {
    const { file, titles } = await fixAll(await checked(WHOLE.replace(right, wrong)));
    expect([file.input.text, titles.length]).toEqual([WHOLE, 1]);
  });

  it.each([
    ['p2', 'Declare the place `p2`'],
    ['packed', 'Declare the place `packed`'],
    ['unapproved', 'Declare the place `unapproved`'],
  ])('declares %j, which is only spelt like another place', async (name, title) => {
    const file = await checked(WHOLE.replace('in p1 ', `in p1  out ${name} }\n  task Sign { in ${name} `));
    expect((await fixNames(file)).titles).toEqual([title]);
    expect((await fixesIn(file, file.findings[0]))[0].title).toContain(title);
  });

  it('leaves a name that may be either, and offers both', async () => {
    const text = WHOLE.replace('Book by Clerk', 'Book by Clark');
    const { file, heldBack } = await fixAll(await checked(text));
    expect(file.input.text).toBe(text);
    expect(heldBack.map(({ title }) => title).join()).toMatch(/Change to `Clerk`.*Declare `role Clark`/);
  });

  it('corrects a misspelling among more missing names than get a hint', async () => {
    const reads = Array.from({ length: 55 }, (_, index) => `d${index}`).join(', ');
    const text = WHOLE.replace('out picked', `out picked  writes ${reads}`).replace('Pay by Clerk', 'Pay by Clrek');
    const { titles } = await fixNames(await checked(text));
    expect([titles.length, titles.at(-1)]).toEqual([56, 'Change to `Clerk`']);
  });
});

describe('a habit from elsewhere', () => {
  const workflow = (steps: string) =>
    `role Clerk\ndata cost: real = any\nworkflow W {\n  task Assess by Clerk\n  ${steps}\n}\n`;
  const guarded = (condition: string) => WHOLE.replace('amount > 0', condition);

  it.each([
    [workflow('task Pay by Clerk when actor != §'), 'Assess', 'actor(Assess)'],
    [workflow('task Pay by Clerk when § != actor'), 'Assess', 'actor(Assess)'],
    [guarded('amount > 0 or actor == §'), 'Pick', 'actor(Pick)'],
    [guarded('amount > 0 or amount > §'), '5,000', '5000'],
    [workflow('if cost > § { task Pay }'), '5,000', '5000'],
    [workflow('if cost > § { task Pay }'), '1,250,000.50', '1250000.50'],
    [workflow('if cost > § { task Pay }'), '5_000', '5000'],
    [workflow('if cost > § { task Pay }'), '10 000', '10000'],
    [workflow('if cost > § { task Pay }'), '12,50', '12.50'],
    [workflow('if cost > § { task Pay }'), '0,125', '0.125'],
    [workflow('task Pay writes cost = §\n  task File reads cost'), '5,000', '5000'],
    [WHOLE.replace('int = any', 'int 0..§ = any'), '10,000', '10000'],
  ])('is one error, with its fix (%#)', async (template, wrong, right) => {
    const text = template.replace('§', wrong);
    const file = await checked(text);
    const errors = file.findings.filter(
      ({ code }) => code === 'syntax' || code === 'unknown-name' || code === 'type-error',
    );
    expect(errors.map(({ message, span }) => [text.slice(span.start, span.end), message])).toEqual([
      [wrong, expect.stringContaining(`write \`${right}\`.`)],
    ]);
    const [fix] = await fixesIn(file, errors[0]);
    expect(applyTextEdits(text, fix.edits)).toBe(template.replace('§', right));
  });
});

describe('the preview of an unfinished process', () => {
  async function previewed(text: string): Promise<readonly UnfinishedNet[]> {
    const { source, input, findings } = await checked(text);
    return previewModelOf(source, text, findings, input.limits).model.nets;
  }

  it('has its undeclared places, and marks them', async () => {
    const [net] = await previewed(DRAFT.replace(/ by \w+|: order|writes.*true/g, ''));
    const { nodes, edges } = diagramOf(net);
    expect(nodes.map(({ id }) => id)).toEqual(['Pick', 'Pack', 'Ship', 'received', 'picked', 'packed', 'shipped']);
    expect(edges.at(-2)?.description).toBe('Ship: in packed when heavy');
    expect(net.faults?.map(({ node }) => node)).toEqual(['received', 'picked', 'packed', 'Ship', 'shipped']);
  });

  it('is drawn as the whole one is, but for the error', async () => {
    const [[whole], [unfinished]] = await Promise.all([WHOLE, WHOLE.replace('role Clerk', '')].map(previewed));
    expect(unfinished.invalid).toBe(true);
    expect(diagramOf(unfinished)).toEqual(diagramOf(whole));
  });

  it('keeps every other task at each keystroke of a new line', async () => {
    const line = 'task Remind "Send a reminder" by Clerk { in p1: 2 * note when amount > 10  out p1 }';
    for (let typed = 1; typed < line.length; typed++) {
      const [net] = await previewed(WHOLE.replace('  task Book', `  ${line.slice(0, typed)}\n  task Book`));
      const joined = diagramOf(net).edges.map(({ from, to }) => `${from} ${to}`);
      expect(joined, line.slice(0, typed)).toEqual(
        expect.arrayContaining(['Pick picked', 'Waive approved', 'Book p1', 'Pay paid']),
      );
    }
  });

  it('can be drawn whatever the text is', async () => {
    const { seed, numRuns } = parameters(60);
    const random = new Random(seed);
    for (let run = 0; run < numRuns; run++) {
      const text = damaged(random);
      for (const diagram of (await previewed(text)).map(diagramOf)) {
        expect(ranksOf(diagram).size, text).toBe(diagram.nodes.length);
        expect(new Set(diagram.edges.map(({ id }) => id)).size, text).toBe(diagram.edges.length);
      }
    }
  });
});

describe('the server', () => {
  let server: Server;
  beforeAll(async () => {
    server = await startServer({ initializationOptions: { preview: true } });
  });
  afterAll(() => server.stop());

  const actionsAt = (name: string, word: string, only?: string[]) => {
    const position = server.positionOf(name, word);
    const params = { range: { start: position, end: position }, context: { diagnostics: [], only } };
    return server.request('textDocument/codeAction', name, params);
  };
  const lastCheck = () => server.received.findLast(({ method }) => method === 'wfn/checked')!.params;

  it('fixes all names when it is asked to, and tells each verdict', async () => {
    const draft = DRAFT.replaceAll('\n', '\r\n');
    await server.open('draft.wfn', draft);
    expect(lastCheck()).toMatchObject({ verdict: 'invalid', errors: 8 });
    expect((await actionsAt('draft.wfn', 'Picker')).map(({ kind, command }) => command?.command ?? kind)).toEqual([
      'quickfix',
      'editor.action.fixAll',
    ]);
    const [{ kind, edit }] = await actionsAt('draft.wfn', 'process', ['source.fixAll']);
    expect(kind).toBe('source.fixAll.wfn');
    expect(await server.change('draft.wfn', withEdits(draft, edit.changes[server.uriOf('draft.wfn')]))).toEqual([]);
    expect(lastCheck()).toMatchObject({ verdict: 'sound', errors: 0 });
    await server.change('draft.wfn', '// Nothing yet.');
    expect(lastCheck().verdict).toBeUndefined();
  });

  it('lists an unsafe fix last, says what it gives up, and never prefers it', async () => {
    const [{ range }] = await server.open('eyes.wfn', readFileSync('test/faults/fixes/four-eyes.wfn', 'utf8'));
    expect(lastCheck().verdict).toBe('unsound');
    expect(await actionsAt('eyes.wfn', 'task', ['source.fixAll'])).toEqual([]);
    const actions = await server.request('textDocument/codeAction', 'eyes.wfn', {
      range,
      context: { diagnostics: [] },
    });
    const first = actions.findIndex(({ title }) => title.startsWith('Unsafe: '));
    expect(first).toBeGreaterThan(0);
    for (const action of actions.slice(first))
      expect(action).toMatchObject({ title: expect.stringMatching(/^Unsafe: \S.+ \(\S.+\)$/), isPreferred: false });
  });
});
