// Part of `npm run package`: makes the two pages of the .vsix that come from README.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { listFiles, PackageManager } from '@vscode/vsce';
import { extensionPage, manualPage } from './pages.js';

const readme = readFileSync('README.md', 'utf8');
const files = await listFiles({ packageManager: PackageManager.None });
// vsce leaves out the first, and renames the second.
const packaged = files.filter((path) => path !== 'README.md' && path !== 'LICENSE');

writeFileSync('dist/extension-page.md', await extensionPage(readme));
// The Markdown preview shows only the images below a page's own folder.
writeFileSync('manual.md', await manualPage(readme, packaged));
