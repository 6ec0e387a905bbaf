// A process can neither catch the end of its own heap nor enlarge its stack. So the command hands large files and deep
// nesting to a child, and reports for it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { constants } from 'node:os';
import { createInterface } from 'node:readline';
import { HOW_TO_RAISE_HEAP } from '../../language/formats/heap.js';
import { BYTES_IN_ANY_HEAP, heapSize } from '../../language/net/heap-size.js';
import type { SettingFlags } from '../check/configuration/settings.js';
import { Workspace } from '../check/workspace.js';
import { UsageError } from './exit.js';
import { expandFolders, ignoringErrors, isProcessFile } from './files.js';

/** Several times what a byte of a dense net takes. */
const HEAP_FOR_A_BYTE = 600;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const REPORT_OF_V8 = /^<--- Last few GCs --->|^FATAL ERROR: .*out of memory/;

/** Node's own stack is about 1 MB, and holds this much nesting. The system gives a main thread 8 MB. */
const NESTING_ON_OWN_STACK = 1000;
const LARGER_STACK = '--stack-size=4000';

/** Returns where this process is to do the work itself. Otherwise it ends as the child did. */
export async function superviseIfDemanding(given: readonly string[], flags: SettingFlags): Promise<void> {
  if (process.env.WFN_SUPERVISED) return;
  const paths = expandFolders(given, isProcessFile);
  const [largest] = paths
    .map((path) => ({ path, bytes: HEAP_FOR_A_BYTE * (ignoringErrors(() => statSync(path).size) ?? 0) }))
    .sort((a, b) => b.bytes - a.bytes);
  if (!largest) return;
  const workspace = new Workspace(flags);
  const isDeep = paths.some(
    (path) => (ignoringErrors(() => workspace.settingsOf(path).reading.limits.nesting) ?? 0) > NESTING_ON_OWN_STACK,
  );
  if (!isDeep && (largest.bytes <= BYTES_IN_ANY_HEAP || largest.bytes <= heapSize())) return;

  const options = [...(isDeep ? [LARGER_STACK] : []), ...process.execArgv];
  const child = spawn(process.execPath, [...options, ...process.argv.slice(1)], {
    env: { ...process.env, WFN_SUPERVISED: '1' },
    stdio: ['inherit', 'inherit', 'pipe'],
  });
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  const closed = once(child, 'close') as Promise<[number | null, NodeJS.Signals]>;
  let isHeapFull = false;
  // V8's report begins with an empty line, so those wait for the next.
  let waiting = '';
  for await (const line of createInterface({ input: child.stderr })) {
    isHeapFull ||= REPORT_OF_V8.test(line);
    waiting += `${line}\n`;
    if (isHeapFull || line === '') continue;
    await new Promise((written) => process.stderr.write(waiting, written));
    waiting = '';
  }
  const [status, signal] = await closed;
  if (!isHeapFull) process.exit(status ?? 128 + constants.signals[signal]);
  const heap = `Node's heap of ${Math.round(heapSize() / 2 ** 20)} MB`;
  throw new UsageError(`${heap} is full, and the largest file is ${largest.path}. ${HOW_TO_RAISE_HEAP}`);
}
