import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { eventually } from './eventually.js';

const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'wfn', 'code-server');
const NODE = join(CACHE, 'node/bin/node');
const ENTRY = join(CACHE, 'node_modules/code-server/out/node/entry.js');

/** Nothing pops up, moves, saves or calls out by itself. Built-in extensions heed only this telemetry setting. */
const QUIET = {
  'telemetry.telemetryLevel': 'off',
  'json.schemaDownload.enable': false,
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'workbench.colorTheme': 'Light Modern',
  'chat.disableAIFeatures': true,
  'security.workspace.trust.startupPrompt': 'never',
  'extensions.ignoreRecommendations': true,
  'workbench.editor.restoreViewState': false,
  'files.autoSave': 'off',
  'git.enabled': false,
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'editor.quickSuggestions': { other: 'off' },
  'editor.suggestOnTriggerCharacters': false,
  'editor.cursorBlinking': 'solid',
};

export interface CodeServerOptions {
  vsix?: string;
  settings?: object;
  flags?: string[];
}

export async function startCodeServer(scratch: string, { vsix, settings, flags = [] }: CodeServerOptions) {
  execFileSync('sh', ['test/editor/install-code-server.sh', CACHE], { stdio: 'inherit' });
  const [config, data] = [join(scratch, 'config.yaml'), join(scratch, 'data')];
  writeFileSync(config, 'auth: none\n');
  mkdirSync(join(data, 'User'), { recursive: true });
  writeFileSync(join(data, 'User/settings.json'), JSON.stringify({ ...QUIET, ...settings }));
  const common = [ENTRY, '--config', config, '--user-data-dir', data, '--extensions-dir', join(scratch, 'extensions')];
  // Inside a VS Code terminal these would make it hand its work to that VS Code.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(VSCODE_|NODE_OPTIONS$|PORT$)/.test(name));
  const env = { ...Object.fromEntries(inherited), EXTENSIONS_GALLERY: '{}' };
  if (vsix) execFileSync(NODE, [...common, '--install-extension', vsix], { env, stdio: 'pipe' });

  const offline = [
    '--bind-addr',
    '127.0.0.1:0',
    '--disable-telemetry',
    '--vscode-option',
    'telemetry-level=off',
    '--disable-update-check',
    '--disable-proxy',
  ];
  const child = spawn(NODE, [...common, ...offline, ...flags], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (log += chunk));
  const exited = once(child, 'exit');
  // Its whole process group, with the extension host and the language server.
  const kill = () => child.exitCode === null && child.signalCode === null && process.kill(-child.pid!, 'SIGKILL');
  process.once('exit', kill);

  const host = await eventually(() => {
    const address = /listening on http:\/\/([\d.]+:\d+)/.exec(log);
    if (!address) throw new Error(`code-server did not start:\n${log}`);
    return address[1];
  });
  const stop = async () => {
    process.off('exit', kill);
    kill();
    await exited;
  };
  return { host, stop };
}
