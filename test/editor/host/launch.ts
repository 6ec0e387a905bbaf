import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { runTests } from '@vscode/test-electron';
import { build } from 'esbuild';
import { openPage } from '../support/browser.js';
import { startCodeServer } from '../support/code-server.js';
import { PATIENCE } from '../support/eventually.js';
import { makeScratch } from '../support/workspace.js';
import type { Outcome } from './index.js';

const ON_LINUX = ['/usr/share/code/code'];

/** The desktop VS Code to use: the path of its program, or a version for @vscode/test-electron to download. */
function desktop(): string | undefined {
  if (process.env.WFN_VSCODE) return process.env.WFN_VSCODE;
  if (process.platform !== 'linux') return 'stable';
  return process.env.DISPLAY ? ON_LINUX.find((path) => existsSync(path)) : undefined;
}

/** Runs the extension-host suite on the extension as it is built in the checkout. */
export async function runHostSuite(): Promise<Outcome[]> {
  const { scratch, workspace } = makeScratch();
  const suite = join(scratch, 'suite.cjs');
  try {
    await build({
      entryPoints: ['test/editor/host/index.ts'],
      outfile: suite,
      bundle: true,
      platform: 'node',
      external: ['vscode'],
      logLevel: 'error',
    });
    const vscode = desktop();
    await (vscode ? inDesktop(vscode, scratch, workspace, suite) : inCodeServer(scratch, workspace, suite));
    return JSON.parse(readFileSync(join(scratch, 'outcomes.json'), 'utf8'));
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function inDesktop(vscode: string, scratch: string, workspace: string, suite: string) {
  await runTests({
    ...(existsSync(vscode) ? { vscodeExecutablePath: vscode } : { version: vscode }),
    extensionDevelopmentPath: resolve('.'),
    extensionTestsPath: suite,
    launchArgs: [workspace, '--disable-extensions', `--user-data-dir=${join(scratch, 'data')}`],
  });
}

async function inCodeServer(scratch: string, workspace: string, suite: string) {
  const flags = ['--disable-workspace-trust', '--vscode-option', 'enable-smoke-test-driver'];
  const { host, stop } = await startCodeServer(scratch, { flags });
  const { page, close } = await openPage();
  try {
    let log = '';
    await page.exposeFunction('codeAutomationLog', (_: string, words: unknown[]) => (log += `${words.join(' ')}\n`));
    await page.addInitScript('globalThis.codeAutomationExit = (status) => (globalThis.suiteEnded = { status })');
    const payload = [
      ['extensionDevelopmentPath', `vscode-remote://${host}${resolve('.')}`],
      ['extensionTestsPath', `vscode-remote://${host}${suite}`],
    ];
    await page.goto(`http://${host}/?${new URLSearchParams({ folder: workspace, payload: JSON.stringify(payload) })}`);
    const ended = await page.waitForFunction(() => Reflect.get(globalThis, 'suiteEnded'), undefined, {
      timeout: 15 * PATIENCE,
      polling: 250,
    });
    if ((await ended.jsonValue()).status !== 0) throw new Error(`The extension host failed:\n${log}`);
  } finally {
    await close();
    await stop();
  }
}
