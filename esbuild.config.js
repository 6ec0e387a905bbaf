// Builds dist/. `node esbuild.config.js wfn worker` builds only the bundles named.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { build } from 'esbuild';
import writeFileAtomic from 'write-file-atomic';

const node = { platform: 'node', format: 'cjs', target: 'node20', mainFields: ['module', 'main'] };
const browser = { platform: 'browser', format: 'iife', target: 'es2022' };

const BUNDLES = {
  extension: { ...node, entry: 'client/extension.ts', outfile: 'dist/extension.cjs', external: ['vscode'] },
  wfn: { ...node, entry: 'server/cli/main.ts', outfile: 'dist/wfn.cjs', banner: { js: '#!/usr/bin/env node' } },
  worker: { ...node, entry: 'server/lsp/worker/main.ts', outfile: 'dist/worker.cjs' },
  library: { ...node, entry: 'server/library.ts', outfile: 'dist/library.cjs' },
  preview: { ...browser, entry: 'client/webview/main.ts', outfile: 'dist/preview.js' },
  'preview-worker': { ...browser, entry: 'client/webview/worker/main.ts', outfile: 'dist/preview-worker.js' },
};

function generateParser() {
  const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = Math.max(changed('language/wfn.langium'), changed('langium-config.json'));
  if (changed('language/generated/grammar.ts') >= sources) return;
  const generator = ['node_modules/langium-cli/bin/langium.js', 'generate', '--mode=production'];
  execFileSync(process.execPath, ['--import', './language/object-group-by.js', ...generator], { stdio: 'inherit' });
}

async function bundle({ entry, ...options }) {
  const { outputFiles } = await build({
    ...options,
    entryPoints: [entry],
    bundle: true,
    write: false,
    // Names stay, so that a stack trace or a profile can be read.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    legalComments: 'none',
    logLevel: 'warning',
  });
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    await writeFileAtomic(path, text, { fsync: false, mode: text.startsWith('#!') ? 0o755 : 0o644 });
  }
}

generateParser();
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BUNDLES);
const results = await Promise.allSettled(
  names.filter((name) => existsSync(BUNDLES[name].entry)).map((name) => bundle(BUNDLES[name])),
);
for (const { status, reason } of results) {
  if (status === 'fulfilled') continue;
  // esbuild has already printed its own errors.
  if (!reason.errors) console.error(reason);
  process.exitCode = 1;
}
