import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { extensionPage, manualPage } from '../../client/packaging/pages.js';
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

describe('the pages that are made from the README', () => {
  const README = [
    '# Title',
    '![A net](docs/images/net.png) [![badge](https://example.org/b.png)](docs/a.md)',
    '| [**A** `b`](./docs/a.md#part) | [licence](LICENSE), [up](#title) |\n| - | - |',
    '> 图 [gone][g], ![Also][n] and `[code](docs/a.md)`',
    '<p><a href="LICENSE">In</a> <img alt="HTML" src="docs/images/net.png"></p>',
    '```md\n![kept](x.png)\n```',
    '[g]: gone.md',
    '[n]: docs/images/net.png',
  ];
  const paragraphs = (page: string) => page.trim().split('\n\n');

  it('leave the Extensions view no link and no image that it cannot show', async () => {
    expect(paragraphs(await extensionPage(README.join('\n\n')))).toEqual([
      '# Title',
      expect.stringContaining(`WFN: ${commands.find(({ command }) => command === 'wfn.openManual')!.title}`),
      '*Picture: A net* ![badge](https://example.org/b.png)',
      '| **A** `b` | licence, [up](#title) |\n| - | - |',
      '> 图 gone, *Picture: Also* and `[code](docs/a.md)`',
      '<p><a>In</a> <em>Picture: HTML</em></p>',
      README[5],
    ]);
    expect(await extensionPage(readFileSync('README.md', 'utf8'))).not.toMatch(/\]\((?!#|https:)/);
  });

  it('keep in the manual what is packaged', async () => {
    const readme = README.join('\n\n');
    const gone = readme
      .replace('[licence](LICENSE)', 'licence')
      .replace('[gone][g]', 'gone')
      .replace(' href="LICENSE"', '');
    expect(await manualPage(readme, ['docs/a.md', 'docs/images/net.png'])).toBe(gone.replace('[g]: gone.md', ''));
  });
});
