import { expect, test } from 'vitest';
import snippets from '../../../../syntaxes/snippets.json';
import { damaged } from '../../../language/syntax/damage.js';
import { reported } from '../../../support/check.js';
import { parameters } from '../../../support/property.js';
import { Random } from '../../../support/random.js';
import { documentOf, MAIN, useServer, withEdits } from './support.js';

const server = useServer();

/** Asks at the `§` as soon as the text is sent, as an editor does. */
async function complete(from: string, to: string, triggerCharacter?: string) {
  const marked = MAIN.replace(from, to);
  const text = marked.replace('§', '');
  server().sendChange('main.wfn', text);
  const position = documentOf(text).positionAt(marked.indexOf('§'));
  const context = { triggerKind: triggerCharacter ? 2 : 1, triggerCharacter };
  const { items, isIncomplete } = await server().request('textDocument/completion', 'main.wfn', { position, context });
  items.sort((a, b) => a.sortText.localeCompare(b.sortText));
  return {
    items,
    isIncomplete,
    labels: items.map(({ label }) => label),
    accept: (index = 0) => withEdits(text, [items[index].textEdit]),
  };
}

const TAKING = 'in  assessed: Clerk & 2 * claim when actor != ann or door == open';
const BLANK = '\n\n  task Assess';

test.each([
  ['what the place is given', TAKING, 'in assessed: §', ['Clerk & 2 * claim', 'Clerk', 'claim', 'Boss']],
  ['the rest of that bag', TAKING, 'in assessed: Clerk & §', ['claim', 'Clerk']],
  ['what the start holds', 'in  received: Clerk & claim', 'in received: §', ['Clerk & claim']],
  ['what is taken from the place', 'out assessed: Clerk & 2 * claim', 'out assessed: §', ['Clerk & 2 * claim']],
  ['the place that nothing drains yet', TAKING, 'in §', ['assessed', 'received']],
  ['the place that nothing feeds yet', 'out end', 'out §', ['end', 'assessed']],
  ['the literals of the other operand', 'door == open', 'door == §', ['open', 'ajar', 'state']],
  ['the literals of the written datum', 'state = open', 'state = §', ['open', 'shut']],
  ['the members of the role', 'actor != ann', 'actor != §', ['ann', 'bob']],
])('first comes %s', async (_, from, to, expected) => {
  expect((await complete(from, to)).labels.slice(0, expected.length)).toEqual(expected);
});

test.each([
  ['by Clerk', 'by §', ['Clerk', 'Boss']],
  ['calls Audit', 'calls Au§', ['Audit']],
  ['actor != ann', 'actor != actor(§)', ['Assess', 'Check']],
  ['ajar } = open', 'ajar } = §', ['open', 'ajar', 'any', 'true', 'false']],
  ['door: enum', 'x: §\ndata door: enum', ['bool', 'real', 'string', 'int', 'enum']],
  ['place assessed', 'place §', ['assessed']],
  ['place assessed', 'place assessed §', expect.not.arrayContaining(['sync', 'in'])],
  ['out end', 'out end\n    §', expect.arrayContaining(['in', 'out', 'writes', 'requires'])],
  ['out end', 'out end  requires §', expect.not.arrayContaining(['old', 'claim'])],
  ['out end', 'out end  ensures §', expect.arrayContaining(['old', 'state', 'not'])],
  ['"lib/shared.wfn"', '"§"', ['"lib/shared.wfn"']],
  ['"Second look"', '"Second §look"', []],
  ['out end', 'out end // in §', []],
  ['Waiting', '§', []],
])('%j as %j offers only what fits', async (from, to, expected) => {
  expect((await complete(from, to)).labels).toEqual(expected);
});

test.each([
  [TAKING, 'in §', ['assessed', 'received']],
  ['out end', 'out §', ['end', 'assessed']],
  ['out end', 'out end, §', ['assessed']],
  ['by Clerk', 'by §', ['Clerk', 'Boss']],
  ['by Clerk', 'by Clerk §', []],
  ['out end', 'out end §', []],
  ['out end', 'out end // in §', []],
  ['"Second look"', '"Look in §"', []],
  ['place assessed', 'place waiting, §', []],
  ['door: enum', 'x: §\ndata door: enum', []],
  [BLANK, `\n  task §${BLANK}`, []],
  [BLANK, `\n  task out §${BLANK}`, []],
])('with %j as %j, the space opens %j', async (from, to, expected) => {
  expect(server().capabilities.completionProvider.triggerCharacters).toContain(' ');
  expect((await complete(from, to, ' ')).labels).toEqual(expected);
});

test('a draft is offered the names that it has yet to declare', async () => {
  const draft = (text: string) => `\n  task A by Chief { in assessed  out \`on hold\` }\n  task B ${text}${BLANK}`;
  expect((await complete(BLANK, draft('{ in § }'), ' ')).labels[0]).toBe('`on hold`');
  expect((await complete(BLANK, draft('by Ch§ {}'))).labels).toEqual(['Clerk', 'Boss', 'Chief']);
});

test('an item replaces the whole word, with back-quotes where it needs them', async () => {
  const declared = 'data door';
  const { accept, items } = await complete(
    `${declared}: enum { open, ajar } = open`,
    `${declared}: enum { \`wide open\` } = wi§x`,
  );
  expect(accept()).toContain('} = `wide open`\n');
  expect(items[0].filterText).toBe('wide open');
  expect((await complete(TAKING, 'in assessed:§')).accept()).toContain('in assessed: Clerk & 2 * claim\n');
});

test('a long list is narrowed by what is typed', async () => {
  const places = Array.from({ length: 400 }, (_, index) => `p${index}`).join(', ');
  const { labels, isIncomplete } = await complete(BLANK, `\n place ${places}\n task New { in p399§ }${BLANK}`);
  expect([labels, isIncomplete]).toEqual([['p399'], true]);
});

test('snippets are offered where a task may stand', async () => {
  const offered = async (from: string, to: string) =>
    (await complete(from, to)).items.filter(({ insertTextFormat }) => insertTextFormat === 2).map(({ label }) => label);
  expect(await offered(BLANK, `\n  §${BLANK}`)).toEqual([
    'task',
    'sequence',
    'choice',
    'parallel',
    'loop',
    'four-eyes',
  ]);
  expect(await offered('\nprocess', '\n§\nprocess')).toEqual(['workflow', 'process']);
  expect(await offered('out end', 'out end\n§')).toEqual([]);
});

test.each(Object.entries(snippets))('the snippet %s is sound as it comes', async (_, { prefix, body }) => {
  const text = body.join('\n').replace('$0', '');
  const defaults = new Map([...text.matchAll(/\$\{(\d):(\w+)\}/g)].map(([, stop, name]) => [stop, name]));
  const filled = text.replace(/\$\{(\d).*?\}/g, (_, stop) => defaults.get(stop)!);
  const whole = prefix === 'process' ? filled : `process P {\nstart before\nend after\n${filled}\n}`;
  expect(await reported(whole)).toMatchObject({ verdict: 'sound', findings: [] });
});

test('every feature answers anywhere in damaged text', async () => {
  const { seed, numRuns } = parameters(40);
  const random = new Random(seed);
  const positional = ['completion', 'hover', 'definition', 'references', 'documentHighlight', 'prepareRename'];
  const whole = ['documentSymbol', 'foldingRange', 'semanticTokens/full', 'formatting'];
  for (let run = 0; run < numRuns; run++) {
    const text = damaged(random);
    server().sendChange('main.wfn', text);
    const asked = [...positional, ...positional, ...positional, ...whole].map((method) => {
      const position = documentOf(text).positionAt(random.between(0, text.length));
      return server().request(`textDocument/${method}`, 'main.wfn', { position, context: {}, options: {} });
    });
    await expect(Promise.all(asked), text).resolves.toBeDefined();
  }
});
