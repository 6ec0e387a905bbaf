// What is just within the highest limits goes through every way of using wfn, without running out of stack.
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DEEPEST_ELEMENT, HIGHEST_INPUT_LIMITS } from '../../language/net/limits.js';
import { wfn } from '../support/command.js';
import { temporaryFolder } from '../support/folder.js';
import { startServer } from '../support/lsp.js';
import { nestedBlocks, nestedGuard, nestedSubprocesses } from '../support/nested.js';

const deepest = HIGHEST_INPUT_LIMITS.nesting - 2;
const FILES = {
  'subprocesses.bpmn': nestedSubprocesses(DEEPEST_ELEMENT - 4, deepest),
  'blocks.xpdl': nestedBlocks(DEEPEST_ELEMENT - 1),
  'guard.pnml': nestedGuard(deepest),
  'condition.wfn': `data x: bool = true  process P { start i  end o  task T { in i when ${'not '.repeat(deepest)}x  out o } }`,
};
const cwd = temporaryFolder({ ...FILES, 'wfn.json': '{ "limits": { "nesting": 20000 } }' });

describe.each(Object.entries(FILES))('%s', (name, text) => {
  test.each(['check --format html', 'convert --to wfn'])('goes through %s', (call) => {
    const { status, stderr } = wfn([...call.split(' '), name], { cwd });
    expect(status, stderr).toBe(0);
  });

  test('is sound in the library', async () => {
    const { check } = createRequire(import.meta.url)(resolve('dist/library.cjs'));
    expect((await check(join(cwd, name))).verdict).toBe('sound');
  });

  test('is sound in the server', async () => {
    const server = await startServer({ settings: { limits: { nesting: 20000, memory: 1e15, timeout: 1e15 } } });
    await server.open(name, text);
    const { processes } = await server.request('wfn/snapshot', name, { uri: server.uriOf(name) });
    await server.stop();
    expect(processes.map(({ verdict }) => verdict)).toEqual(['sound']);
  });
});
