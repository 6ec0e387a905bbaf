import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import type { Editor } from '../support/editor.js';
import { eventually } from '../support/eventually.js';
import { Preview } from '../support/preview.js';
import { useEditor } from './session.js';

/** The other suites turn these off. */
const EDITOR_DEFAULTS = { 'editor.quickSuggestions': undefined, 'editor.suggestOnTriggerCharacters': undefined };

const status = ({ page }: Editor, text: RegExp) =>
  page.locator('.statusbar-item[id$=".verdict"]', { hasText: text }).waitFor();
const suggests = ({ page }: Editor, name: string) =>
  page.locator('.suggest-widget.visible .monaco-list-row.focused', { hasText: name }).waitFor();

describe('drafting', () => {
  const current = useEditor({ settings: EDITOR_DEFAULTS });

  it('suggests, draws and declares while a process is typed', async () => {
    const editor = current();
    const { keyboard } = editor.page;
    const type = (text: string) => keyboard.type(text, { delay: 50 });
    writeFileSync(
      editor.path('return.wfn'),
      'process Return {\n  task Register by Clerk { in asked  out registered }\n}\n',
    );
    const preview = await Preview.open(editor, 'return.wfn');
    await editor.command('View: Focus First Editor Group');
    await status(editor, /invalid: 3 errors/);
    await editor.goTo('return.wfn', 'task Register', '}');
    await keyboard.press('End');

    await type('\ntask Inspect by ');
    await suggests(editor, 'Clerk');
    await type('\n {\nin ');
    await suggests(editor, 'registered');
    await type('registered');
    await suggests(editor, 'registered');
    await type('\nout inspected');
    await preview.node('inspected').waitFor();
    await preview.marks('.error', 'Register', 'asked', 'registered', 'inspected');

    await keyboard.press('Escape');
    await keyboard.press('ArrowDown');
    await type('\ntask');
    await suggests(editor, 'task');
    await keyboard.press('ArrowDown');
    await type('\nRefund');
    await keyboard.press('Tab');
    await type('inspected');
    await suggests(editor, 'inspected');
    await keyboard.press('Tab');
    await type('refunded');
    await preview.node('refunded').waitFor();

    await editor.command('Fix All');
    await status(editor, /^\s*sound/);
    await editor.saves('return.wfn', (text) =>
      assert.equal(
        text,
        `role Clerk

process Return {
  start asked
  place registered, inspected
  end refunded
  task Register by Clerk { in asked  out registered }
  task Inspect by Clerk {
    in registered
    out inspected
  }
  task Refund { in inspected  out refunded }
}
`,
      ),
    );
  });

  it('turns the net with its pane', async () => {
    const editor = current();
    const preview = await Preview.open(editor, 'claim.wfn');
    const runs = (along: 'x' | 'y', across: 'x' | 'y') =>
      eventually(async () => {
        const [first, last] = await Promise.all(['Assess', 'Pay'].map((name) => preview.shape(name).boundingBox()));
        assert.ok(last![along] - first![along] > 2 * Math.abs(last![across] - first![across]));
        assert.deepEqual(await preview.collisions(), []);
      });
    await runs('y', 'x');
    await editor.command('Toggle Vertical/Horizontal Editor Layout');
    await runs('x', 'y');
    await editor.command('Toggle Vertical/Horizontal Editor Layout');
  });

  it('gives its files an icon', async () => {
    const label = current().page.locator('.explorer-item', { hasText: 'claim.wfn' }).first();
    await eventually(async () =>
      assert.match(await label.evaluate((it) => getComputedStyle(it, '::before').backgroundImage), /file-light\.svg/),
    );
  });

  it('has a page on which nothing is broken, and a manual with the pictures', async () => {
    const editor = current();
    const { frame } = new Preview(editor);
    await editor.command('Extensions: Show Installed Extensions');
    await editor.page.locator('.extension-list-item', { hasText: 'Workflow Nets' }).first().click();
    await frame.getByText('WFN: Open the Manual').first().waitFor();
    assert.equal(await frame.locator('img:not([src]), a:not([href])').count(), 0);

    await editor.command('WFN: Open the Manual');
    await eventually(async () => {
      const widths = await frame
        .locator('img')
        .evaluateAll((all: HTMLImageElement[]) => all.map((it) => it.naturalWidth));
      assert.ok(widths.length > 0 && !widths.includes(0));
    });
    await frame.locator('a[href$="docs/editor.md"]').first().click();
    await eventually(() => frame.getByRole('heading', { name: 'The editor' }).waitFor());
  });
});
