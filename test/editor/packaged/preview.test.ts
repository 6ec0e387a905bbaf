import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { eventually } from '../support/eventually.js';
import { Preview } from '../support/preview.js';
import { useEditor } from './session.js';

describe('the preview', () => {
  const current = useEditor();

  it('follows the text, also while that is broken', async () => {
    const editor = current();
    const preview = await Preview.open(editor, 'modify-plan.wfn');
    await preview.says('✓ sound');
    assert.equal(await preview.nodes.count(), 20);
    assert.deepEqual(await preview.collisions(), []);

    await editor.typeOver('modify-plan.wfn', 'in  p7: Recorder', 'Recorder', 'Mem');
    await preview.says('as much of it as could be read');
    assert.equal(await preview.nodes.count(), 20);
    await preview.settled();
    const before = (await preview.shape('t8').boundingBox())!;

    await editor.page.keyboard.type('ber');
    await preview.says('✕ unsound');
    await preview.marks('.error', 't8');
    assert.match((await preview.frame.locator('.arc.error .label').textContent())!, /^Member/);
    await preview.settled();
    const after = (await preview.shape('t8').boundingBox())!;
    assert.ok(Math.hypot(after.x - before.x, after.y - before.y) < 15, 'The node at the cursor has jumped');
  });

  it('goes from a click to the source, and from the cursor to its node', async () => {
    const editor = current();
    const preview = await Preview.open(editor, 'claim.wfn');
    await preview.shape('Approve').click();
    await editor.cursorIsOnLine(15);
    await editor.command('View: Focus First Editor Group');
    await editor.goTo('claim.wfn', 'writes amount', 'amount');
    await preview.frame.locator('.at-cursor[data-node="Assess"]').waitFor();
  });

  it('opens by its shortcut, and works by keyboard', async () => {
    const editor = current();
    const { keyboard } = editor.page;
    await editor.open('claim.wfn');
    await editor.verdict('sound');
    await keyboard.press('Control+k');
    await keyboard.press('v');
    const preview = new Preview(editor);
    await preview.settled();
    const width = async () => (await preview.shape('Assess').boundingBox())!.width;
    const fitted = await width();
    await preview.frame.locator('.stage').press('+');
    await eventually(async () => assert.ok((await width()) > 1.2 * fitted));
    await keyboard.press('0');
    await eventually(async () => assert.ok(Math.abs((await width()) - fitted) < 1));
    for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await keyboard.press(key);
    await editor.cursorIsAt(10, 8);
  });

  it("replays a finding's run to what waits for what", async () => {
    const editor = current();
    await editor.open('modify-plan-wrong-role.wfn');
    await editor.text.locator('.codelens-decoration a', { hasText: 'Show the run' }).click();
    const preview = new Preview(editor);
    await preview.says(/Step 0 of [1-9]/);
    await preview.marks('.token', 'i');
    await preview.button('Forward').click();
    await preview.marks('.token', 'p1');
    assert.equal(await preview.frame.locator('.moving').count(), 2);
    await preview.button('Forward').click();
    await preview.marks('.token', 'p2', 'p3');
    await preview.frame.locator('.state .changed', { hasText: /Ask for a change by \w/ }).waitFor();
    await eventually(async () =>
      assert.deepEqual(await editor.highlighted(), ['task t1 "Ask for a change" by Member {']),
    );
    await preview.button('Back').click();
    await preview.marks('.token', 'p1');

    await preview.button('To the end').click();
    await preview.says('"File the plan" needs Member & plan in p7, which holds Recorder & plan.');
    await preview.marks('.waiting', 't8');
    await eventually(async () => assert.deepEqual(await editor.highlighted(), ['in  p7: Member & plan']));
    assert.deepEqual(await preview.collisions(), []);
  });

  it('lets a person fire steps and choose values', async () => {
    const editor = current();
    const preview = await Preview.open(editor, 'claim.wfn');
    await preview.tab('Run');
    const choice = preview.frame.locator('.choice');
    await choice.getByLabel('by').selectOption('bob');
    await choice.getByLabel('amount').fill('100001');
    await preview.says('Give a whole number from 0 to 100000.');
    await choice.getByLabel('amount').fill('777');
    await preview.button('Assess').click();
    await preview.frame.locator('.state .changed', { hasText: 'amount = 777' }).waitFor();
    await preview.marks('.enabled', 'Approve');

    await choice.getByLabel('by').selectOption('bob');
    await preview.button('Second pair of eyes').click();
    await preview.says('cannot fire so');
    await choice.getByLabel('by').selectOption('ann');
    await preview.button('Second pair of eyes').click();
    await preview.marks('.enabled', 'Pay');
    await preview.settled();
    await preview.shape('Pay').dblclick();
    await preview.says('The case has finished');
  });

  it('steps through a reduction to start, one transition, end', async () => {
    const preview = await Preview.open(current(), 'modify-plan.wfn');
    await preview.tab('Reduction');
    await preview.says(/Step 0 of [1-9]/);
    const rules = await preview.frame
      .locator('.steps .rule-name')
      .allInnerTexts()
      .then((names) => names.map((name) => name.trim()));
    assert.ok(rules.includes('R13') && rules.includes('R14'), rules.join());
    for (const [index, rule] of rules.entries()) {
      await preview.frame.locator('.outlook .rule-name', { hasText: new RegExp(`^${rule} $`) }).waitFor();
      assert.deepEqual(await preview.collisions(), []);
      assert.notDeepEqual(await preview.nodesWith('.fused'), []);
      await preview.button('Forward').click();
      await preview.says(`Step ${index + 1} of`);
    }
    await preview.says('the rules alone prove the process sound');
    assert.equal(await preview.nodes.count(), 3);
  });

  it('leaves the conflict standing at the end of a reduction', async () => {
    const preview = await Preview.open(current(), 'modify-plan-wrong-role.wfn');
    await preview.says('✕ unsound');
    await preview.tab('Reduction');
    await preview.button('To the end').click();
    await preview.says('No further rule applies');
    assert.match((await preview.frame.locator('.arc.error .label').textContent())!, /Member/);
  });

  it('draws the states, marks deadlocks, and leads from one to its run', async () => {
    const preview = await Preview.open(current(), 'choice-into-join.wfn');
    await preview.tab('States');
    await preview.says('3 states, 2 edges, 2 deadlocks.');
    await preview.marks('.error', '1', '2');
    assert.deepEqual(await preview.collisions(), []);
    await preview.node('1').click();
    await preview.says('Nothing can fire');
  });

  it('opens the callee of a subnet, in this file or another', async () => {
    const editor = current();
    const preview = await Preview.open(editor, 'unsound-callee.wfn');
    await preview.shape('Pay').dblclick();
    await preview.marks('.error', 'Book');
    await preview.button('Back to Order').click();
    await preview.marks('.error', 'Pay');

    await editor.reset();
    await Preview.open(editor, 'shop.wfn');
    await preview.shape('Bill').click();
    await preview.button('Open Billing').click();
    await editor.page.locator('.tab.active', { hasText: 'Preview billing.wfn' }).waitFor();
    await eventually(() => preview.node('Invoice').waitFor());
  });

  it('draws an imported file, and goes to its XML', async () => {
    const editor = current();
    const preview = await Preview.open(editor, 'leave.xpdl');
    await preview.says('✕ unsound');
    assert.deepEqual(await preview.collisions(), []);
    await preview.nodes.filter({ has: preview.frame.getByText('Refuse', { exact: true }) }).click();
    await editor.cursorIsOnLine(11);
  });

  it('lists what an import approximates under its verdict, and goes there', async () => {
    const editor = current();
    const prose = '<Condition Type="CONDITION">if the team can spare the person</Condition>';
    const xml = editor
      .onDisk('leave.xpdl')
      .replace('"AND"', '"XOR"')
      .replace('To="grant"/>', `To="grant">${prose}</Transition>`);
    writeFileSync(editor.path('prose.xpdl'), xml);
    const preview = await Preview.open(editor, 'prose.xpdl');
    await preview.says('✓ sound');
    await preview.says('A verdict is about the net as it was read.');
    await preview.button(/approximated-import/).click();
    await editor.cursorIsOnLine(18);
  });

  it('shows the neighbourhood of the cursor in a large net, and says so', async () => {
    const editor = current();
    const tasks = Array.from({ length: 400 }, (_, index) => `  task T${index} { in p${index}  out p${index + 1} }\n`);
    const places = Array.from({ length: 399 }, (_, index) => `p${index + 1}`);
    writeFileSync(
      editor.path('long.wfn'),
      `process Long {\n  start p0\n  end p400\n  place ${places.join(', ')}\n${tasks.join('')}}\n`,
    );
    const preview = await Preview.open(editor, 'long.wfn');
    await preview.says('60 of its 801 nodes, around the start');
    await editor.goTo('long.wfn', 'task T200', 'T200');
    await preview.says('around the cursor');
    await preview.frame.locator('.at-cursor[data-node="T200"]').waitFor();
  });

  it('keeps names as text, under a policy that allows no loading, and exports them so', async () => {
    const editor = current();
    const preview = await Preview.open(editor, 'markup.wfn');
    await preview.says('</title><h1>Heading</h1>');
    assert.equal(await preview.frame.locator('main :is(b, i, img)').count(), 0);
    const policy = await preview.frame.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute('content');
    assert.match(policy!, /^default-src 'none';/);
    assert.doesNotMatch(policy!, /unsafe|https?:|\*/);

    await preview.button('Export as SVG').click();
    await eventually(async () =>
      assert.equal(await editor.page.locator('.quick-input-box input').inputValue(), editor.path('markup.svg')),
    );
    await editor.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    await eventually(() => assert.match(editor.onDisk('markup.svg'), /^<\?xml.*&lt;i>Tom &amp;.*<\/svg>\n$/s));
  });
});
