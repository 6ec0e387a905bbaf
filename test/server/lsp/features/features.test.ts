import { describe, expect, test } from 'vitest';
import { CLAIM, errorsIn } from '../../../language/formats/wfn/support.js';
import { documentOf, FILES, MAIN, SHARED, useServer, withEdits } from './support.js';

const server = useServer();
const at = (method: string, needle: string, offset = 0, more = {}, name = 'main.wfn') =>
  server().request(`textDocument/${method}`, name, { position: server().positionOf(name, needle, offset), ...more });
const nameOf = (uri: string) => Object.keys(FILES).find((name) => server().uriOf(name) === uri)!;
const shown = (uri: string, range) =>
  `${nameOf(uri)}:${range.start.line + 1} ${documentOf(FILES[nameOf(uri)]).getText(range)}`;

describe('hover', () => {
  const hover = async (...where: Parameters<typeof at> extends [string, ...infer Rest] ? Rest : never) =>
    (await at('hover', ...where)).contents.value;

  test('of a place says who feeds and drains it', async () => {
    expect(await hover('assessed: Clerk')).toBe(
      [
        '```wfn\nplace assessed\n```',
        'Waiting for a decision\\.',
        '- **Fed by** `Assess` (`Clerk & 2 * claim`)\n- **Drained by** `Check` (`Clerk & 2 * claim`)',
      ].join('\n\n'),
    );
  });

  test('of a datum says who reads and writes it, in any file', async () => {
    expect(await hover('state = open')).toContain(
      '- **Written by** `Assess` in `Claim`\n- **Read by** `Look` in `Audit`, `Assess` in `Claim`',
    );
  });

  test('of a role shows its comment as text', async () => {
    const text = await hover('by Clerk', 4);
    expect(text).toContain('Handles \\*claims\\*\\, see \\[this\\]\\(command\\:evil\\) \\<b\\>\\.');
    expect(text).toContain('**Performs** `Assess`, `Check`');
    expect(await hover('ann')).toContain('A member of `Clerk`, `Boss`.');
  });

  test('of a synchronizer names its kind, and no name breaks out of its quotes', async () => {
    const tasks = 'task A { out m } task B { out m } task `\\`\\`\\`<i>` { in m }';
    await server().open('logic.wfn', `logic process L { place m sync(2, 1) ${tasks} }`);
    const text = await hover('m sync', 0, {}, 'logic.wfn');
    expect(text).toContain('Synchronizer (and-join): waits for 2 of the 2 before it');
    expect(text).toContain('**Drained by** ```` ```<i> ````');
  });

  test('of a keyword says what it does', async () => {
    expect(await hover('end end')).toContain('A place where a case finishes');
    expect(await at('hover', 'or door', 1)).toBeNull();
  });
});

test.each([
  ['assessed: Clerk', 8, 'main.wfn:9 assessed'],
  ['out end', 5, 'main.wfn:7 end'],
  ['Audit', 0, 'lib/shared.wfn:6 Audit'],
  ['state = open', 9, 'lib/shared.wfn:5 open'],
  ['door == open', 9, 'main.wfn:2 open'],
  ['ann', 0, 'lib/shared.wfn:2 ann'],
  ['lib/', 0, 'lib/shared.wfn:1 '],
])('the definition at %j', async (needle, offset, expected) => {
  const [{ targetUri, targetSelectionRange }] = await at('definition', needle, offset);
  expect(shown(targetUri, targetSelectionRange)).toBe(expected);
});

test('references reach across imports, and highlights stay in the file', async () => {
  const found = (includeDeclaration: boolean) =>
    at('references', 'state = open', 0, { context: { includeDeclaration } });
  const uses = ['lib/shared.wfn:9 state', 'main.wfn:14 state', 'main.wfn:14 state'];
  expect((await found(false)).map(({ uri, range }) => shown(uri, range))).toEqual(uses);
  expect((await found(true)).map(({ uri, range }) => shown(uri, range))).toEqual(['lib/shared.wfn:5 state', ...uses]);
  expect((await at('documentHighlight', 'state = open')).map(({ kind }) => kind)).toEqual([3, 2]);
});

describe('rename', () => {
  async function renamed(needle: string, offset: number, newName: string): Promise<string[]> {
    const { changes } = await at('rename', needle, offset, { newName });
    const [shared, main] = Object.entries(FILES).map(([name, text]) =>
      withEdits(text, changes[server().uriOf(name)] ?? []),
    );
    expect(await errorsIn(main, { 'lib/shared.wfn': shared })).toEqual([]);
    return [shared, main];
  }

  test.each(['Case worker', '`Case worker`'])('to %s adds back-quotes in every file', async (newName) => {
    expect(await renamed('Clerk', 0, newName)).toEqual(
      [SHARED, MAIN].map((text) => text.replaceAll('Clerk', '`Case worker`')),
    );
  });

  test('of a member renames the person in every role', async () => {
    expect(await renamed('ann', 0, 'not')).toEqual([SHARED, MAIN].map((text) => text.replaceAll('ann', '`not`')));
  });

  test('of a literal reaches the enums that are assigned to one another, and no others', async () => {
    expect(await renamed('state = open', 9, 'new')).toEqual([
      SHARED.replaceAll('open', 'new'),
      MAIN.replace('open, shut', 'new, shut').replace('state = open', 'state = new'),
    ]);
  });

  test('leaves a keyword of the same spelling alone', async () => {
    expect((await renamed('out end', 5, 'done'))[1]).toBe(
      MAIN.replace('end end', 'end done').replace('out end', 'out done'),
    );
  });

  test.each([
    ['assessed', 'Check', 'already the name of a subnet'],
    ['Clerk', 'door', 'already the name of a datum'],
    ['Claim', 'Audit', 'already the name of a process'],
    ['ann', 'bob', 'already the name of a member'],
    ['ajar', 'door', 'already the name of a datum'],
    ['door', ' ', 'cannot be empty'],
  ])('of %s to %j is refused', async (needle, newName, reason) => {
    await expect(at('rename', needle, 0, { newName })).rejects.toThrow(reason);
  });

  test('is offered on names only', async () => {
    expect(server().textOf('main.wfn', await at('prepareRename', 'assessed', 3))).toBe('assessed');
    expect(await at('prepareRename', 'process', 2)).toBeNull();
  });
});

test('the outline nests what a file declares', async () => {
  const brief = ({ name, children }) => (children.length > 0 ? `${name}(${children.map(brief).join(' ')})` : name);
  const symbols = await server().request('textDocument/documentSymbol', 'main.wfn');
  expect(symbols.map(brief)).toEqual([
    'door(open ajar)',
    'copy(open shut)',
    'Claim(received end assessed Assess Check)',
  ]);
  expect(symbols[2].detail).toBe('Settle a claim');
});

test('workspace symbols are found by name or label, also in closed files', async () => {
  const symbols = await server().connection.sendRequest<{ location }[]>('workspace/symbol', { query: 'look' });
  expect(symbols.map(({ location }) => shown(location.uri, location.range)).sort()).toEqual([
    'lib/shared.wfn:9 Look',
    'main.wfn:16 Check',
  ]);
});

test('blocks and comments fold', async () => {
  await server().open('folds.wfn', `// One\n// two.\n${CLAIM}`);
  const ranges = await server().request('textDocument/foldingRange', 'folds.wfn');
  expect(ranges.map(({ startLine, endLine, kind }) => `${startLine}-${endLine} ${kind ?? ''}`)).toEqual([
    '0-1 comment',
    '6-21 ',
    '11-14 ',
    '16-18 ',
  ]);
});

test('semantic tokens tell names apart, keywords used as names too', async () => {
  const { tokenTypes } = server().capabilities.semanticTokensProvider.legend;
  const decoded = ({ data }) => {
    const words = [];
    for (let [index, line, column] = [0, 0, 0]; index < data.length; index += 5) {
      [line, column] = [line + data[index], (data[index] > 0 ? 0 : column) + data[index + 1]];
      words.push(
        `${MAIN.split('\n')[line].slice(column, column + data[index + 2])} ${tokenTypes[data[index + 3]]} ${data[index + 4]}`,
      );
    }
    return words;
  };
  const all = decoded(await server().request('textDocument/semanticTokens/full', 'main.wfn'));
  const some = [
    'end property 1',
    'Clerk class 0',
    'Assess function 1',
    'state variable 2',
    'Audit namespace 0',
    'ann enumMember 0',
  ];
  expect(all).toEqual(expect.arrayContaining(some));
  const range = { start: { line: 17, character: 0 }, end: { line: 18, character: 0 } };
  expect(decoded(await server().request('textDocument/semanticTokens/range', 'main.wfn', { range }))).toEqual([
    'end property 0',
  ]);
});

test('formatting takes the whole text or a range, and no broken text', async () => {
  const options = { tabSize: 2, insertSpaces: true };
  const messy = CLAIM.replaceAll('\n', '\r\n').replaceAll(' & ', '&');
  await server().open('messy.wfn', messy);
  expect(withEdits(messy, await server().request('textDocument/formatting', 'messy.wfn', { options }))).toBe(
    CLAIM.replaceAll('\n', '\r\n'),
  );
  const range = { start: { line: 5, character: 0 }, end: { line: 6, character: 0 } };
  expect(
    withEdits(messy, await server().request('textDocument/rangeFormatting', 'messy.wfn', { options, range })),
  ).toBe(messy.replace('&', ' & '));
  await server().change('messy.wfn', `${messy}{`);
  expect(await server().request('textDocument/formatting', 'messy.wfn', { options })).toEqual([]);
});

test('a document of another format gets no answer and no error', async () => {
  server().sendOpen('net.pnml', '<pnml/>');
  const position = { line: 0, character: 1 };
  for (const method of ['hover', 'completion', 'documentSymbol', 'foldingRange', 'references', 'semanticTokens/full']) {
    expect(await server().request(`textDocument/${method}`, 'net.pnml', { position })).toBeNull();
  }
  expect(server().stderr()).toBe('');
});
