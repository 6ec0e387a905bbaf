import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../../support/folder.js';
import { FILES, useServer } from './support.js';

const server = useServer({ ...FILES, 'middle.wfn': 'import "deep.wfn"', 'deep.wfn': '', 'roles.wfn': 'role R' });
const using = (path: string) =>
  `import ${JSON.stringify(path)}\nprocess P { start i  end o  task T by R { in i  out o } }`;
const codes = (diagnostics) => diagnostics.map(({ code }) => code);
const onDisk = (name: string, type: 1 | 2 | 3) =>
  server().connection.sendNotification('workspace/didChangeWatchedFiles', {
    changes: [{ uri: server().uriOf(name), type }],
  });

/** The codes of the first diagnostics of a document, after something is done, that are not `before`. */
async function changed(name: string, before: string[], act: () => unknown): Promise<string[]> {
  const isNew = ({ uri, diagnostics }) => uri === server().uriOf(name) && String(codes(diagnostics)) !== String(before);
  const [{ diagnostics }] = await Promise.all([server().next('textDocument/publishDiagnostics', isNew), act()]);
  return codes(diagnostics);
}

test('a file outside the workspace is loaded, and read again when its user changes', async () => {
  const path = join(temporaryFolder({ '角色 list.txt': Buffer.from('\ufeffrole R', 'utf16le') }), '角色 list.txt');
  expect(await server().open('outside.wfn', using(path))).toEqual([]);
  writeFileSync(path, 'role S');
  expect(codes(await server().change('outside.wfn', `${using(path)} `))).toEqual(['unknown-name']);
});

test('an unsaved edit counts for those who import the file, until it is closed', async () => {
  await server().open('user.wfn', using('roles.wfn'));
  expect(await changed('user.wfn', [], () => server().open('roles.wfn', 'role S'))).toEqual(['unknown-name']);
  expect(await changed('user.wfn', ['unknown-name'], () => server().close('roles.wfn'))).toEqual([]);
});

test('a file that is broken, deleted and made again reaches its indirect users', async () => {
  const path = join(server().folder, 'deep.wfn');
  await server().open('top.wfn', 'import "middle.wfn"');
  expect(await changed('top.wfn', [], () => (writeFileSync(path, '{'), onDisk('deep.wfn', 2)))).toEqual(['syntax']);
  expect(await changed('top.wfn', ['syntax'], () => (rmSync(path), onDisk('deep.wfn', 3)))).toEqual(['unknown-name']);
  expect(await changed('top.wfn', ['unknown-name'], () => (writeFileSync(path, ''), onDisk('deep.wfn', 1)))).toEqual(
    [],
  );
});

test('what only an importer uses is not unused', async () => {
  const library = 'role R\nrole Spare\nprocess L { start i  end o  task T { in i  out o } }';
  server().sendOpen('library.wfn', library);
  await server().open('client.wfn', using('library.wfn'));
  expect((await server().change('library.wfn', `${library} `)).map(({ message }) => message)).toEqual([
    'The role `Spare` is never used.',
  ]);
});

test('an untitled document has every feature, and says why it cannot import', async () => {
  const name = 'untitled:Untitled-1';
  expect((await server().open(name, using('roles.wfn')))[0].message).toContain('not saved yet');
  const hover = await server().request('textDocument/hover', name, { position: server().positionOf(name, 'in i', 3) });
  expect(hover.contents.value).toContain('start i');
});
