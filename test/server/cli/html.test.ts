// What the page says without a browser. test/install/html.test.ts opens it in one.
import { expect, test } from 'vitest';
import type { PageData } from '../../../server/cli/output/html/data.js';
import { wfn } from '../../support/command.js';
import { temporaryFolder } from '../../support/folder.js';
import { caseText } from '../../support/texts.js';

const cwd = temporaryFolder({
  'a.wfn': caseText('claim'),
  '<b>.wfn': caseText('condition-gap'),
  'loop.wfn': caseText('loop-never-exits'),
  'two.wfn': 'workflow One { task A "</script><!--" }\nworkflow Two { task B }',
});

function pageOf(...parameters: string[]) {
  const { status, stdout } = wfn(['check', '--format', 'html', ...parameters], { cwd });
  const [, words, json] = /<body.*?>(.*?)<script type="application\/json" id="data">(.*?)<\/script>/s.exec(stdout)!;
  return { status, words, data: JSON.parse(json) as PageData };
}

test('it has the worst file first, with its findings and fixes, and the exit status of any check', () => {
  const { status, words, data } = pageOf('a.wfn', '<b>.wfn');
  expect(status).toBe(1);
  expect(words).toMatch(/2 files: 1 unsound, 1 sound.*&lt;b>\.wfn.*a\.wfn.*error\[condition-gap\].*line \d+.*Fix: /s);
  expect(pageOf('loop.wfn').words).toMatch(/Fix: [^<]*\(unsafe: /);
  expect(words).not.toContain('<b>');
  expect(data.files.map(({ snapshot }) => snapshot.processes[0].verdict)).toEqual(['unsound', 'sound']);
  expect(data.preview.scripts, 'bpmn-js is left out').toHaveLength(1);
});

test('it names what could not be read, and has only the process that was asked for', () => {
  const { status, words, data } = pageOf('two.wfn', 'missing.wfn', '--process', 'One');
  expect(status).toBe(2);
  expect(words).toContain('Not checked: cannot read missing.wfn');
  expect(data.files[0].snapshot.model.nets.map(({ name }) => name)).toEqual(['One']);
  expect(JSON.stringify(data.files)).toContain('</script><!--');
});
