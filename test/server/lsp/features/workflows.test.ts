import { expect, test } from 'vitest';
import snippets from '../../../../syntaxes/workflow-snippets.json';
import { wfnServices } from '../../../../language/services.js';
import { explainKeyword, explainRuleKeyword } from '../../../../server/lsp/features/keywords.js';
import { errorsIn, KEYWORDS, ORDER } from '../../../language/formats/wfn/support.js';
import { reported } from '../../../support/check.js';
import { startServer } from '../../../support/lsp.js';
import { documentOf, useServer, withEdits } from './support.js';

const server = useServer();

/** Sends the text without its `§`, and asks there. */
function ask(method: string, from = '', to = '§', more = {}) {
  const marked = ORDER.replace(from, to);
  const text = marked.replace('§', '');
  server().sendChange('main.wfn', text);
  const position = documentOf(text).positionAt(marked.indexOf('§'));
  return server().request(`textDocument/${method}`, 'main.wfn', { position, ...more });
}

const at = (method: string, marked: string, more = {}) => ask(method, marked.replace('§', ''), marked, more);

async function offered(from: string, to: string, isWanted: (item) => boolean = () => true): Promise<string[]> {
  const { items } = await ask('completion', from, to);
  return items
    .filter(isWanted)
    .sort((a, b) => a.sortText.localeCompare(b.sortText))
    .map(({ label }) => label);
}

test.each([
  ['Accept by Clerk', 'Accept by §', ['Clerk']],
  ['Withdraw by Clerk', 'Withdraw by §', ['Clerk']],
  ['calls Archive', 'calls §', ['Archive']],
  ['using vans', 'using §', ['vans']],
  ['using vans', 'using vans, §', []],
  ['using vans', 'using vans: §', ['Van']],
  ['pool vans', 'pool §', ['vans']],
  ['Pack needs parcel', 'Pack needs §', ['order', 'parcel', 'total', 'paid']],
  ['Pack needs parcel', 'Pack needs order, §', ['parcel', 'total', 'paid']],
  ['Pick gives parcel', 'Pick gives §', ['parcel', 'order', 'total', 'paid']],
  ['with order', 'with §', ['order', 'parcel', 'total', 'paid']],
  ['goto Accept', 'goto §', ['Accept', 'Review', 'Note', 'Post', 'Remind', 'File']],
  ['task Pack needs parcel', 'task Pack\n      goto §', ['Pick', 'Pack']],
  ['end empty', 'end §', ['withdrawn']],
  ['actor(Accept)', 'actor(§)', ['Accept', 'Review', 'Withdraw']],
  ['!= actor(Accept)', '!= §', expect.arrayContaining(['ann', 'bob'])],
  ['while not paid', 'while §', expect.arrayContaining(['total', 'paid', 'not'])],
  ['task Note', 'task Note §', expect.arrayContaining(['by', 'needs', 'when', 'writes'])],
  ['task Note', 'task Note §', expect.not.arrayContaining(['in', 'out', 'if-else', 'data'])],
  ['task Note', 'task Note ensures §', expect.arrayContaining(['old'])],
  ['task Note', 'task Note ensures paid\n    if §', expect.not.arrayContaining(['old'])],
])('%j as %j offers what fits', async (from, to, expected) => expect(await offered(from, to)).toEqual(expected));

test('each step has a snippet, in any block', async () => {
  const steps = Object.values(snippets).map(({ prefix }) => prefix);
  for (const before of ['task Note', 'pool vans: 2 * Van']) {
    expect(await offered(before, `${before}\n  §`, (item) => item.insertTextFormat === 2)).toEqual(steps.slice(1));
  }
  const keywords = await offered('task Note', '§', (item) => item.insertTextFormat !== 2);
  expect(keywords.filter((keyword) => !steps.includes(keyword))).toEqual(['optional']);
});

test.each(Object.entries(snippets))('the snippet %s is sound as it comes', async (_, { prefix, body }) => {
  const text = body.join('\n').replace('$0', '');
  const defaults = new Map([...text.matchAll(/\$\{(\d):(\w+)\}/g)].map(([, stop, name]) => [stop, name]));
  const filled = text.replace(/\$\{(\d).*?\}/g, (_, stop) => defaults.get(stop)!);
  const around = `role Clerk  data approved: bool  workflow Delivery { task Drive }
    workflow W { pool rooms  task Prepare writes approved  choose { ${filled} } or { task Other } }`;
  expect((await reported(prefix === 'workflow' ? filled : around)).verdict).toBe('sound');
});

test.each([
  ['data §parcel', '- **Given by** `Pick`\n- **Needed by** `Pack`\n- **Taken by** `Post`, `Drive`'],
  ['data §order', '- **Comes with the case of** `Order`\n- **Needed by** `Accept`'],
  ['data §paid', '- **Written by** `Bill`\n- **Tested by** `until paid` on line 26, `while not paid` on line 36'],
  ['using §vans', '```wfn\npool vans: 2 * Van\n```\n\n- **Borrowed by** `using vans` on line 34'],
  ['goto §Accept', '```wfn\ntask Accept by Clerk needs order writes total\n```'],
  ['goto §Accept', '**Reached by** `goto Accept` on line 38'],
  ['on §Withdraw', '```wfn\non Withdraw by Clerk\n```'],
  ['workflow §Archive', '```wfn\nworkflow Archive\n```\n\n- **Called by** `File` in `Order`'],
  ['§parallel', '**`parallel`** Starts all branches'],
  ['§end empty', 'finishes the case with this outcome'],
  ['} §and {', 'Another branch'],
])('the hover at %j', async (marked, expected) => {
  expect((await at('hover', marked)).contents.value).toContain(expected);
});

test('every keyword is explained, but for types, constants and `not`', () => {
  expect(
    KEYWORDS.filter(
      (word) => !explainKeyword(word, true) && !explainKeyword(word, false) && !explainRuleKeyword(word, false),
    ).sort(),
  ).toEqual('bool enum false int not real string true'.split(' '));
});

test.each([
  ['goto §Accept', 'Accept', 'if'],
  ['using §vans', 'vans', 'using'],
  ['gives §parcel', 'parcel', 'needs'],
  ['until §paid', 'paid', 'until'],
  ['calls §Archive', 'Archive', 'workflow'],
])('rename at %j', async (marked, name, newName) => {
  const { changes } = await at('rename', marked, { newName });
  const renamed = withEdits(ORDER, changes[server().uriOf('main.wfn')]);
  expect(renamed).toBe(ORDER.replaceAll(name, newName));
  expect(await errorsIn(renamed)).toEqual([]);
});

test('the ends of one name are one outcome', async () => {
  const found = await ask('references', 'end empty', 'end §withdrawn', { context: { includeDeclaration: true } });
  expect(found.map(({ range }) => range.start.line + 1)).toEqual([15, 29]);
  await expect(at('rename', 'end §empty', { newName: 'withdrawn' })).rejects.toThrow('already the name of an outcome');
  await expect(at('rename', 'task §Bill', { newName: 'Drive' })).rejects.toThrow('already the name of a task');
});

test('the outline follows the blocks', async () => {
  const shown = ({ name, children }) => (children.length > 0 ? `${name} [${children.map(shown).join(', ')}]` : name);
  expect((await ask('documentSymbol')).at(-2).children.map(shown)).toEqual([
    'vans',
    'Accept',
    'if total > 500 [Review, else if total == 0 [empty], else [Note]]',
    'try [parallel [branch 1 [Pick, Pack], branch 2 [repeat until paid [Bill]]], Withdraw [withdrawn]]',
    'choose [when total < 100 [Post], branch 2 [using vans [Drive]]]',
    'while not paid [Remind, goto Accept]',
    'File',
  ]);
});

test('each branch folds by itself', async () => {
  expect((await ask('foldingRange')).map(({ startLine, endLine }) => `${startLine + 1}-${endLine + 1}`).join(' ')).toBe(
    '8-40 12-13 14-15 16-17 19-27 20-22 23-26 24-25 28-29 31-32 33-34 36-38 43-44',
  );
});

test('semantic tokens cover every name, in order', async () => {
  const { data } = await ask('semanticTokens/full');
  const lines = ORDER.split('\n');
  const words: string[] = [];
  for (let [index, line, column] = [0, 0, 0]; index < data.length; index += 5) {
    [line, column] = [line + data[index], data[index + 1] + (data[index] > 0 ? 0 : column)];
    words.push(lines[line].slice(column, column + data[index + 2]));
  }
  const { tokens } = wfnServices().parser.Lexer.scan(ORDER);
  expect(words).toEqual(tokens.filter(({ kind }) => kind === 'NAME').map(({ image }) => image));
});

test('the hover on a shared pool says who borrows it, and while holding what', async () => {
  const text = `pool rooms, doctors
workflow Visit {
  using rooms { task Admit }
  using doctors { subnet Move calls Transfer }
}
process Transfer {
  start i  end o  place p
  task Call { in i, rooms  out p }
  task Go { in p  out o, rooms }
}`;
  server().sendChange('main.wfn', text);
  const { contents } = await server().request('textDocument/hover', 'main.wfn', {
    position: { line: 0, character: 6 },
  });
  expect(contents.value.split('\n').slice(-3)).toEqual([
    '- **Borrowed by** `Visit` on line 3, holding nothing',
    '- **Borrowed by** `Visit` in a call of `Transfer`, while holding `doctors`',
    '- **Borrowed by** `Transfer` in `Call`, holding nothing',
  ]);
});

test('the hover of a pool reads its borrowers under a raised limit', async () => {
  const own = await startServer({ settings: { limits: { nesting: 400 } } });
  const work = `task Admit requires ${'not '.repeat(300)}true`;
  await own.open('deep.wfn', `pool rooms\nworkflow Visit { using rooms { ${work} } }`);
  const { contents } = await own.request('textDocument/hover', 'deep.wfn', { position: { line: 0, character: 6 } });
  await own.stop();
  expect(contents.value).toContain('`Visit` on line 2, holding nothing');
});
