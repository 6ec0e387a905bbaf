import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { WARNING_CODES } from '../../language/net/codes.js';
import { DEFAULT_INPUT_LIMITS } from '../../language/net/limits.js';
import manifest from '../../package.json';
import { DEFAULT_SEARCH_LIMITS } from '../../server/analysis/budget.js';

const { commands, configuration } = manifest.contributes;

describe('the manifest', () => {
  it("gives the checker's own defaults and warning codes", () => {
    expect(configuration.properties).toMatchObject({
      'wfn.limits.timeout': { default: DEFAULT_SEARCH_LIMITS.seconds },
      'wfn.limits.memory': { default: DEFAULT_SEARCH_LIMITS.megabytes },
      'wfn.limits.fileSize': { default: DEFAULT_INPUT_LIMITS.fileMegabytes },
      'wfn.limits.nesting': { default: DEFAULT_INPUT_LIMITS.nesting },
      'wfn.limits.importDepth': { default: DEFAULT_INPUT_LIMITS.importDepth },
    });
    expect(Object.keys(configuration.properties['wfn.severity'].properties)).toEqual(WARNING_CODES);
  });

  it('has each command and setting in the manual', () => {
    const manual = readFileSync('docs/editor.md', 'utf8');
    for (const name of [...commands.map(({ title }) => title), ...Object.keys(configuration.properties)])
      expect(manual).toContain(name);
  });

  // An error of a second copy is no `instanceof` the first, and reaches the editor without its code.
  it('pins the protocol packages so that Langium, the server and the client share one copy of each', () => {
    const installed = Object.keys(JSON.parse(readFileSync('package-lock.json', 'utf8')).packages);
    for (const name of ['vscode-jsonrpc', 'vscode-languageserver-protocol', 'vscode-languageserver-types'])
      expect(installed.filter((path) => path.endsWith(`/${name}`))).toEqual([`node_modules/${name}`]);
  });

  it('names only assets that exist', () => {
    const paths = JSON.stringify(manifest).match(/(?<="(\.\/)?)(client|docs|syntaxes)\/[^"]+/g)!;
    expect(paths.length).toBeGreaterThan(5);
    expect(paths.filter((path) => !existsSync(path))).toEqual([]);
  });
});
