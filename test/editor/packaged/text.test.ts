import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { BRIEFLY } from '../support/editor.js';
import { eventually } from '../support/eventually.js';
import { Preview } from '../support/preview.js';
import { useEditor } from './session.js';

describe('writing a process', () => {
  const current = useEditor();

  it('underlines a wrong role as it is typed, says why, and mends it', async () => {
    const editor = current();
    await editor.open('modify-plan.wfn');
    await editor.verdict('sound');
    await editor.typeOver('modify-plan.wfn', 'in  p7: Recorder', 'Recorder', 'Member');
    await editor.underlines('Member');
    const message = await (await editor.hover(/resource-conflict/)).innerText();
    for (const word of ['Member', 'Recorder', 'plan']) assert.ok(message.includes(word), message);

    await editor.quickFix(/Recorder/);
    await editor.underlines();
    await editor.page.keyboard.press('Control+Home');
    await editor.verdict('sound');
    await editor.saves('modify-plan.wfn', (text) =>
      assert.equal(text, readFileSync('test/cases/modify-plan.wfn', 'utf8')),
    );
  });

  it("opens a code's section of the manual", async () => {
    const editor = current();
    await editor.open('unsound-callee.wfn');
    await editor.underlines('Payment', 'Book');
    await editor.goTo('unsound-callee.wfn', 'task Book', 'Book');
    await (await editor.hover(/deadlock/)).locator('a.code-link').click();
    const heading = new Preview(editor).frame.getByRole('heading', { name: 'deadlock', exact: true });
    await eventually(async () => {
      assert.ok(Math.abs(await heading.evaluate((it) => it.getBoundingClientRect().top)) < 100);
      assert.equal(await editor.page.locator('.tabs-container .tab').count(), 2);
    });
  });

  it('closes a gap between conditions', async () => {
    const editor = current();
    await editor.open('condition-gap.wfn');
    await editor.verdict('unsound');
    await editor.page.keyboard.press('F8');
    await editor.quickFix(/[<>]= 1000/);
    await editor.verdict('sound');
    await editor.saves('condition-gap.wfn', (text) => assert.match(text, /amount [<>]= 1000/));
  });

  it('offers the name that was meant', async () => {
    const editor = current();
    await editor.open('claim.wfn');
    await editor.verdict('sound');
    await editor.typeOver('claim.wfn', 'task Pay', 'approved', 'aproved');
    await editor.underlines('aproved');
    await editor.quickFix(/approved/);
    await editor.underlines();
    await editor.verdict('sound');
  });

  it('completes an arc with what its place is given', async () => {
    const editor = current();
    await editor.open('modify-plan-wrong-role.wfn');
    await editor.verdict('unsound');
    await editor.goTo('modify-plan-wrong-role.wfn', 'in  p7: Member', 'Member & plan', true);
    await editor.page.keyboard.press('Delete');
    await editor.page.keyboard.press('Control+Space');
    await editor.page.locator('.suggest-widget .monaco-list-row.focused', { hasText: 'Recorder & plan' }).waitFor();
    await editor.page.keyboard.press('Enter');
    await editor.page.keyboard.press('Control+Home');
    await editor.verdict('sound');
  });

  it('renames a process across an import', async () => {
    const editor = current();
    await editor.open('shop.wfn');
    await editor.verdict('sound');
    await editor.goTo('shop.wfn', 'calls Billing', 'Billing');
    await editor.page.keyboard.press('F2');
    await editor.page.locator('.rename-box input').fill('开票');
    await editor.page.keyboard.press('Enter');
    await editor.text.getByText('开票').waitFor();
    await editor.saves('shop.wfn', (text) => assert.match(text, /calls 开票 /));
    await eventually(() => assert.match(editor.onDisk('billing.wfn'), /^process 开票 /));
    await editor.verdict('sound');
  });

  it('formats, and keeps comments', async () => {
    const editor = current();
    writeFileSync(editor.path('untidy.wfn'), 'process   P{\nstart i // first\n      end o\ntask T{\nin i\nout o\n}\n}');
    await editor.open('untidy.wfn');
    await editor.verdict('sound');
    await editor.command('Format Document');
    await editor.saves('untidy.wfn', (text) =>
      assert.match(text, /^process P \{\n {2}start i \/\/ first\n {2}end o\n+ {2}task T \{\n {4}in {2}i\n/),
    );
  });

  it('checks an untitled file', async () => {
    const editor = current();
    await editor.command('WFN: New Process');
    await editor.verdict('sound');
    // As the walkthrough asks.
    await editor.text
      .locator('.view-line', { hasText: /end\s+refused/ })
      .getByText('refused')
      .click();
    await editor.page.keyboard.press('Control+Shift+k');
    await editor.underlines('approval');
    await editor.text
      .locator('.view-line', { hasText: /task\s+Pay/ })
      .getByText('approval')
      .click();
    await editor.quickFix(/after Refuse/);
    await editor.verdict('sound');
  });

  it('has a walkthrough with its pictures', async () => {
    const { page } = current();
    await current().command('Welcome: Open Walkthrough');
    await current().picks.filter({ hasText: 'Get Started with Workflow Nets' }).click();
    await eventually(async () => {
      await page.locator('.getting-started-step', { hasText: 'Break it, and mend it' }).click(BRIEFLY);
      assert.ok(
        await page
          .locator('.getting-started-media img')
          .evaluate(
            (image: HTMLImageElement) => image.currentSrc.includes('conflict.png') && image.naturalWidth > 0,
            undefined,
            BRIEFLY,
          ),
      );
    });
  });
});
