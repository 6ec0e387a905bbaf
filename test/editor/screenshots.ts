// Retakes the pictures in docs/images/ from the packaged extension: all, or those that are named.
import { execSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { Editor } from './support/editor.js';
import { Preview } from './support/preview.js';

const BARE = {
  'workbench.activityBar.location': 'hidden',
  'breadcrumbs.enabled': false,
  'editor.hover.above': false,
  'editor.occurrencesHighlight': 'off',
  'editor.selectionHighlight': false,
  'workbench.editor.openSideBySideDirection': 'down',
};

async function take(
  name: string,
  screen: { width: number; height: number },
  stage: (editor: Editor) => Promise<unknown>,
  settings = {},
) {
  if (process.argv.length > 2 && !process.argv.includes(name)) return;
  const editor = await Editor.start({ settings: { ...BARE, ...settings }, screen: { ...screen, scale: 1.5 } });
  try {
    await editor.command('View: Toggle Primary Side Bar Visibility');
    await stage(editor);
    await editor.page.locator('.part.editor').screenshot({ path: `docs/images/${name}.png` });
  } finally {
    await editor.stop();
  }
}

async function dividePanesAt(editor: Editor, y: number) {
  const sash = (await editor.page
    .locator('.part.editor .monaco-sash.horizontal:not(.disabled)')
    .first()
    .boundingBox())!;
  await editor.page.mouse.move(700, sash.y + sash.height / 2);
  await editor.page.mouse.down();
  await editor.page.mouse.move(700, y, { steps: 5 });
  await editor.page.mouse.up();
}

async function showsFixes(editor: Editor, preview: Preview) {
  await preview
    .button(/^Fix: /)
    .first()
    .waitFor();
  await editor.page.mouse.move(0, 0);
  await preview.settled();
}

// The heights leave room for an odd number of lines, so that a text which is centred on one shows none in part.
if (!process.env.WFN_VSIX) execSync('npm run --silent package', { stdio: 'inherit' });

await take(
  'workflow',
  { width: 1400, height: 720 },
  async (editor) => {
    copyFileSync('examples/travel.wfn', editor.path('travel.wfn'));
    const preview = await Preview.open(editor, 'travel.wfn');
    await editor.command('View: Focus First Editor Group');
    await editor.typeOver('travel.wfn', 'choose when', '<=', '<');
    await editor.underlines('cost < 500');
    await preview.says('✕ unsound');
    await editor.verdict('unsound');
    // No hover, which would cover the text: the preview lists the finding and its fixes.
    await editor.page.keyboard.press('Control+Home');
    await showsFixes(editor, preview);
  },
  { 'workbench.editor.openSideBySideDirection': 'right' },
);

await take('conflict', { width: 1000, height: 760 }, async (editor) => {
  // What the walkthrough asks for.
  const starter = readFileSync('client/assets/starter.wfn', 'utf8');
  writeFileSync(editor.path('expenses.wfn'), starter.replace(/ *end refused\n/, ''));
  await editor.open('expenses.wfn');
  await editor.underlines('approval');
  await editor.verdict('unsound');
  await editor.goTo('expenses.wfn', 'task Pay', 'pproval');
  await editor.hover(/data-conflict.*Quick Fix/s);
});

await take('preview', { width: 1400, height: 1000 }, async (editor) => {
  await editor.open('modify-plan-wrong-role.wfn');
  await editor.text.locator('.codelens-decoration a', { hasText: 'Show the run' }).click();
  const preview = new Preview(editor);
  await preview.says(/Step 0 of [1-9]/);
  await dividePanesAt(editor, 279);
  await preview.button('To the end').click();
  await preview.marks('.waiting', 't8');
  await editor.page.mouse.move(0, 0);
  await preview.settled();
  await editor.underlines('Member');
});

await take('diagram', { width: 1200, height: 860 }, async (editor) => {
  const preview = await Preview.open(editor, 'shipping.bpmn');
  await dividePanesAt(editor, 241);
  await preview.signs('error', 'Ready');
  await preview.button(/deadlock$/).click();
  await showsFixes(editor, preview);
});
