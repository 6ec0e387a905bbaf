// What is just within the highest limits goes through every way of using wfn, without running out of stack.
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DEEPEST } from '../../language/formats/wfn/model/precedence.js';
import { DEEPEST_CONDITION, DEEPEST_SUBPROCESS } from '../../language/net/limits.js';
import { wfn } from '../support/command.js';
import { temporaryFolder } from '../support/folder.js';
import { startServer } from '../support/lsp.js';
import { nestedBlocks, nestedGuard, nestedPages, nestedSubprocesses } from '../support/nested.js';

const deepest = DEEPEST - 2;
const FILES = {
  'subprocesses.bpmn': nestedSubprocesses(DEEPEST_SUBPROCESS, deepest),
  'blocks.xpdl': nestedBlocks(DEEPEST_SUBPROCESS - 1),
  'guard.pnml': nestedGuard(deepest),
  'deepest.pnml': nestedGuard(DEEPEST_CONDITION - 2),
  'pages.pnml': nestedPages(15_000),
  'condition.wfn': `data x: bool = true  process P { start i  end o  task T { in i when ${'not '.repeat(deepest)}x  out o } }`,
};
const cwd = temporaryFolder({ ...FILES, 'wfn.json': '{ "limits": { "nesting": 20000 } }' });

describe.each(Object.entries(FILES))('%s', (name, text) => {
  test.each(['check --format html', 'convert --to wfn'])('goes through %s', (call) => {
    const { status, stderr } = wfn([...call.split(' '), name], { cwd });
    expect(status, stderr).toBe(0);
  });

  // The library and the server read on the stack that they are given, which holds fewer levels than the command's.
  const verdict = name === 'deepest.pnml' ? expect.stringMatching(/^(sound|invalid)$/) : 'sound';

  test('gets a verdict in the library', async () => {
    const { check } = createRequire(import.meta.url)(resolve('dist/library.cjs'));
    expect((await check(join(cwd, name))).verdict).toEqual(verdict);
  });

  test.skipIf(verdict !== 'sound')('is sound in the server', async () => {
    const server = await startServer({ settings: { limits: { nesting: 20000, memory: 1e15, timeout: 1e15 } } });
    await server.open(name, text);
    const { processes } = await server.request('wfn/snapshot', name, { uri: server.uriOf(name) });
    await server.stop();
    expect(processes.map(({ verdict }) => verdict)).toEqual(['sound']);
  });
});
