import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { BRIEFLY, type Editor } from '../support/editor.js';
import { eventually } from '../support/eventually.js';
import { Preview } from '../support/preview.js';
import { useEditor } from './session.js';

async function convertFromExplorer({ page }: Editor, name: string) {
  const item = page.getByRole('menuitem', { name: 'Convert to .wfn' });
  await eventually(async () => {
    await page.keyboard.press('Escape');
    await page.locator('.explorer-item', { hasText: name }).click({ button: 'right', ...BRIEFLY });
    await item.hover(BRIEFLY);
  });
  await page.keyboard.press('Enter');
}

const report = ({ page }: Editor, text: RegExp) =>
  page.locator('.monaco-editor[data-uri^="wfn-report"] .view-line', { hasText: text }).first().waitFor();

describe('imported files and commands', () => {
  const current = useEditor();

  for (const [name, title] of [
    ['leave.xpdl', 'Inform the employee'],
    ['order.pnml', 'Book the payment'],
  ]) {
    it(`underlines a finding in ${name}, in the file's own names`, async () => {
      const editor = current();
      await editor.open(name);
      await editor.text.locator('.squiggly-error').first().waitFor();
      await editor.page.keyboard.press('F8');
      await editor.page.locator('.marker-widget', { hasText: title }).filter({ hasText: 'deadlock' }).waitFor();
      assert.equal(
        await editor.page
          .locator('#status\\.editor\\.mode')
          .innerText()
          .then((mode) => mode.trim()),
        'XML',
      );
    });
  }

  it('converts to .wfn from the explorer, with the same verdict', async () => {
    const editor = current();
    await convertFromExplorer(editor, 'leave.xpdl');
    await editor.text.and(editor.page.locator('[data-uri$="leave.wfn"]')).waitFor();
    await editor.verdict('unsound');
    assert.match(editor.onDisk('leave.wfn'), /Inform the employee/);
  });

  it('asks before it converts over a file', async () => {
    const editor = current();
    writeFileSync(editor.path('order.wfn'), '// mine\n');
    const dialog = editor.page.locator('.monaco-dialog-box', { hasText: 'order.wfn already exists' });
    await convertFromExplorer(editor, 'order.pnml');
    await dialog.getByRole('button', { name: 'Cancel' }).click();
    await convertFromExplorer(editor, 'order.pnml');
    await dialog.waitFor();
    assert.equal(editor.onDisk('order.wfn'), '// mine\n');
    await dialog.getByRole('button', { name: 'Replace' }).click();
    await editor.verdict('unsound');
    assert.match(editor.onDisk('order.wfn'), /Book the payment/);
  });

  it('lists the siphons, and highlights one in the text and in the picture', async () => {
    const editor = current();
    const preview = await Preview.open(editor, 'software-test-merged-loops.wfn');
    await editor.command('WFN: List the Siphons');
    await eventually(async () =>
      assert.deepEqual(
        await editor.picks
          .locator('.label-name')
          .allInnerTexts()
          .then((texts) => texts.filter((text) => /^P\d/.test(text))),
        ['P1', 'P5', 'P8'],
      ),
    );
    await editor.picks.filter({ hasText: 'P5' }).click();
    await eventually(async () => assert.deepEqual([...new Set(await editor.highlighted())], ['P5']));
    await preview.marks('.siphon', 'P5');
  });

  it('shows the matrix, and asks which process where there are several', async () => {
    const editor = current();
    await editor.open('unsound-callee.wfn');
    await editor.command('WFN: Show the Incidence Matrix');
    await editor.picks.filter({ hasText: 'Payment' }).click();
    await report(editor, /ByCard\s+InCash\s+Book/);
    await report(editor, /card\s+1\s+0\s+-1/);
  });

  it('checks the CSP assertions, and shows the CSPm', async () => {
    const editor = current();
    await editor.open('choice-into-join.wfn');
    await editor.command('WFN: Check the CSP Assertions');
    await report(editor, /DF.*fails|fails.*DF/);
    await editor.command('WFN: Show as CSPm');
    await report(editor, /^channel\s/);
  });

  it('cancels a long search', async () => {
    const editor = current();
    const branches = Array.from({ length: 40 }, (_, index) => index);
    const [before, after] = ['a', 'b'].map((stage) => branches.map((index) => stage + index).join(', '));
    const tasks = branches.map((index) => `task T${index} { in a${index}  out b${index} }`).join('\n');
    writeFileSync(
      editor.path('wide.wfn'),
      `process Wide { start i  end o  place ${before}, ${after}\nsilent Split { in i  out ${before} }\n${tasks}\nsilent Join { in ${after}  out o } }`,
    );
    await editor.open('wide.wfn');
    await editor.command('WFN: Show the States as Text');
    const progress = editor.page.locator('.notification-toast', { hasText: 'Exploring the states of Wide' });
    await progress.getByRole('button', { name: 'Cancel' }).click();
    await progress.waitFor({ state: 'hidden' });
    await editor.open('wide.wfn');
    await editor.command('WFN: Show the Incidence Matrix');
    await report(editor, /Split\s+T0/);
    assert.equal(await editor.page.locator('.tab', { hasText: 'states.txt' }).count(), 0);
  });
});
