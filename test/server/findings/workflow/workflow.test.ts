import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { documentFlags, isWork, stepsIn } from '../../../../language/flow/workflow/model.js';
import { applyTextEdits } from '../../../../language/formats/source.js';
import { replay } from '../../../../language/net/firing/case.js';
import type { CheckedFile } from '../../../../server/check/checked-file.js';
import { fixAll, fixesIn } from '../../../../server/check/fix.js';
import { findingReportsOf } from '../../../../server/check/report.js';
import { findingsText } from '../../../../server/cli/output/finding-text.js';
import { checked, reported } from '../../../support/check.js';
import { forAllAsync } from '../../../support/property.js';
import { errorsIn, verdictIn } from '../planted.js';
import { workflowTexts } from './random-text.js';
import { ADMISSION, HIRING, PURCHASE, SLIPS } from './realistic.js';

const example = (name: string) => readFileSync(new URL(`examples/${name}`, import.meta.url), 'utf8');
const codesIn = (file: CheckedFile) => errorsIn(file).map(({ code }) => code);

/** What the author reads. Each fix is made in the text and checked again. */
async function told(file: CheckedFile, original?: string): Promise<string> {
  const { text } = file.input;
  const lines: string[] = [];
  for (const [index, report] of findingReportsOf(file).entries()) {
    const finding = file.findings[index];
    lines.push(`${report.code} at ${text.slice(finding.span.start, finding.span.end)}: ${report.message}`);
    for (const { span, message } of finding.related ?? [])
      lines.push(`  at ${text.slice(span.start, span.end)}: ${message}`);
    if (report.trace) lines.push(`  run: ${report.trace.map(({ transition }) => transition).join(', ')}`);
    for (const { title, edits } of await fixesIn(file, finding)) {
      const edited = applyTextEdits(text, edits);
      expect(verdictIn(await checked(edited)), title).toBe('sound');
      lines.push(`  fix: ${title}${edited === original ? ' [restores the text]' : ''}`);
    }
  }
  return `\n${lines.join('\n').replaceAll('`', "'")}\n`;
}

const EXPECTED = example('expected.tsv')
  .trim()
  .split('\n')
  .map((line) => line.split('\t'));

test.each(EXPECTED)('%s is %s', async (name, verdict, codes, lines) => {
  const file = await checked(example(name));
  const errors = findingReportsOf(file).filter(({ severity }) => severity === 'error');
  expect(verdictIn(file)).toBe(verdict);
  expect(errors).toHaveLength(verdict === 'sound' ? 0 : 1);
  if (verdict === 'sound') return;
  expect(codes.split('|')).toContain(errors[0].code);
  expect(lines.split(' ').map(Number)).toContain(errors[0].line);
  expect(await told(file)).toMatchSnapshot();
});

describe('realistic workflows', () => {
  test('have no findings as they are', async () => {
    for (const text of [PURCHASE, ADMISSION, HIRING]) expect((await checked(text)).findings).toEqual([]);
  });

  test.each(SLIPS)('%s gives one error', async (_, text, right, wrong) => {
    const file = await checked(text.replace(right, wrong));
    expect(errorsIn(file)).toHaveLength(1);
    expect(await told(file, text)).toMatchSnapshot();
  });

  test('independent slips each give their error, and a fix may uncover the next', async () => {
    const slips = ['a forgotten gives', 'a gap at a bound', 'a counter that overruns', 'a loop without its write'];
    const text = SLIPS.filter(([name]) => slips.includes(name)).reduce(
      (edited, [, , right, wrong]) => edited.replace(right, wrong),
      PURCHASE,
    );
    const file = await checked(text);
    expect(codesIn(file).sort()).toEqual(['condition-gap', 'data-conflict', 'livelock']);
    expect((await fixAll(file)).file.input.text).toBe(PURCHASE);
  });

  test('a fix keeps comments and line ends', async () => {
    const crlf = (text: string) => text.replaceAll('\n', '\r\n');
    const { file } = await fixAll(await checked(crlf(PURCHASE.replace('    end rejected\n', ''))));
    expect(file.input.text).toBe(crlf(PURCHASE.replace('end rejected', 'end afterReject')));
  });
});

describe('a slip', () => {
  const original = (name: string) => readFileSync(`test/faults/originals/${name}.wfn`, 'utf8');

  /** It is one error, which shows the line that was changed. */
  async function slipped(name: string, right: string, wrong: string) {
    const text = original(name).replace(right, wrong);
    const file = await checked(text);
    const lineAt = (offset: number) => text.slice(0, offset).split('\n').length;
    expect(errorsIn(file)).toHaveLength(1);
    const [error] = errorsIn(file);
    const lines = [error, ...(error.related ?? [])].map(({ span }) => lineAt(span.start));
    expect(lines).toContain(lineAt(original(name).indexOf(right)));
    return { text, error, ...(await fixAll(file)) };
  }

  test.each([
    ['mortgage', 'Surveyor gives valuation', 'Surveyor gives deed'],
    ['mortgage', 'needs offer writes signed', 'needs offer'],
    ['mortgage', 'if amount > 400000', 'if signed > 400000'],
    ['mortgage', 'when score < 550', 'when score < 549'],
    ['mortgage', 'when score >= 700', 'when score > 700'],
    ['mortgage', 'when score < 550', 'when score < 55'],
    ['mortgage', 'if amount > 400000', 'if amount > 4000000'],
    ['mortgage', 'if amount > 400000', 'if score > 400000'],
    ['thesis', 'mark < 10 and resits < 1', 'mark < 1 and resits < 1'],
    ['thesis', 'when mark >= 10', 'when resits >= 10'],
    ['export-shipment', 'requires weight >= 12000', 'requires weight > 12000'],
    ['export-shipment', 'requires weight >= 12000', 'requires weight >= 12001'],
    ['garage', 'PayByCard needs invoice', 'PayByCard needs jobCard'],
    ['onboarding', 'takes laptop, badge', 'takes account, badge'],
    ['incident', 'while not solved', 'while not minutesDown'],
    ['incident', 'tries < 3', 'tries < 0'],
    ['incident', 'when priority == high', 'when priority == low'],
    ['incident', 'tries < 3', 'tries <= 3'],
    ['incident', 'writes solved, tries = tries + 1', 'writes solved'],
    ['garage', 'keys writes roadworthy', 'keys writes cost'],
    ['garage', 'while not inStock', 'while not roadworthy'],
    ['garage', 'using lifts, testers', 'using lifts, lifts'],
  ])('in %s is undone where "%s" became "%s"', async (name, right, wrong) => {
    expect((await slipped(name, right, wrong)).file.input.text).toBe(original(name));
  });

  test.each([
    ['garage', 'when cost <= 300', 'when cost <= 30', 'Change cost <= 30 to cost <= 300'],
    [
      'export-shipment',
      'requires weight >= 12000',
      'requires weight >= 13000',
      'Change weight >= 13000 to weight >= 12000',
    ],
    ['mortgage', 'takes deed, valuation', 'takes deed, offer', 'Let Archive take valuation instead of offer'],

    ['export-shipment', 'Book by Forwarder', 'Book by Shipper', 'Let Forwarder perform Book'],
  ])('in %s is left to the author where "%s" became "%s"', async (name, right, wrong, title) => {
    const { text, file, heldBack } = await slipped(name, right, wrong);
    expect(file.input.text).toBe(text);
    expect(heldBack.map((fix) => fix.title)).toContain(`${title} (the process is then sound)`);
  });

  test('that leaves out the value of a bound gives it to the lower branch, where no other bound shows a habit', async () => {
    const travel = readFileSync('examples/travel.wfn', 'utf8');
    expect((await fixAll(await checked(travel.replace('<=', '<')))).file.input.text).toBe(travel);
  });

  test.each([
    [
      'a write that an `ensures` speaks of',
      'data n: int 0..9  workflow W { task A writes n  task B writes n ensures n < 5  task C when n < 5 }',
      ['B writes n', 'B'],
    ],
    [
      'the write that lets a loop begin',
      'data more: bool = false  workflow W { task A writes more  while more { task B writes more } }',
      ['A writes more', 'A'],
    ],
    [
      'a document from a loop that always begins',
      `data plan  data bill  data ok: bool = false
       workflow W { while not ok { task A gives plan writes ok }  task B needs plan  task C gives bill  task D takes bill }`,
      ['needs plan', 'needs bill'],
    ],
    [
      'the last count of a loop',
      'data n: int 0..2 = 0  data ok: bool  workflow W { repeat { task A writes ok, n = n + 1 } until ok or n == 2 }',
      ['n == 2', 'n == 0'],
    ],
    [
      'the literal that a branch is named after',
      `data k: enum { mend, keep, sell } = any
       workflow W { choose when k == keep { task A } or when k == mend { task Mend } or when k == sell { task C } }`,
      ['k == mend', 'k == keep'],
    ],
  ])('in %s is undone', async (_, text, [right, wrong]) => {
    expect((await fixAll(await checked(text.replace(right, wrong)))).file.input.text).toBe(text);
  });

  test('that leaves a whole range open gets a branch offered before a bound is moved', async () => {
    const file = await checked(
      'data n: int = any  workflow W { choose when n < 5 { task A } or when n >= 8 { task B } }',
    );
    const { titles, heldBack } = await fixAll(file);
    expect(titles).toEqual([]);
    expect(heldBack[0].title).toMatch(/^Add a branch for n >= 5 and n < 8 \(/);
  });

  test('that stops a case behind a loop is not blamed on the loop', async () => {
    const { error } = await slipped('mortgage', 'QueryBureau gives creditReport', 'QueryBureau');
    expect(error.message).toBe('Score needs the creditReport, but no step gives it.');
  });

  test('that loses a branch gets the branch offered, and the case neither goes on nor ends unasked', async () => {
    const file = await checked('data n: int = any  workflow W { choose when n < 5 { task A }  task B }');
    const { titles, heldBack } = await fixAll(file);
    expect(titles).toEqual([]);
    expect(heldBack.map(({ title }) => title.replace(/ \(.*/, ''))).toEqual([
      'Add a branch for n >= 5',
      'Add a branch for n >= 5 that ends the case',
    ]);
  });

  test.each(['Reject', 'Xyzzy'])(
    'is mended alike whether the task before a forgotten end is called %s',
    async (name) => {
      const file = await checked(
        `data ok: bool  workflow W { task A writes ok  if not ok { task ${name} }  task B when ok }`,
      );
      expect((await fixAll(file)).file.input.text).toContain(`{ task ${name}  end after${name} }`);
    },
  );

  test('in a bound that a rule tells of is mended', async () => {
    const file = await checked(`data n: int = any
      workflow W { if n > 500 { task Approve }  task Pay  rule Pay when n > 100 only after Approve }`);
    expect((await fixAll(file)).file.input.text).toContain('if n > 100');
  });

  test.each(['\n    rule once B\n  ', ' task B  rule "Once" once B '])(
    'that puts a rule in a block is told as that',
    async (rule) => {
      const file = await checked(`workflow W {\n  choose {${rule}} or { task C }\n}`);
      expect(errorsIn(file).map(({ message }) => message)).toEqual([
        expect.stringMatching(/^A `rule` cannot stand inside a block/),
      ]);
    },
  );
});

test('a workflow that breaks off after an operator is invalid', async () => {
  const text = readFileSync('test/faults/originals/thesis.wfn', 'utf8');
  expect(verdictIn(await checked(text.slice(0, text.indexOf('resits + 1')) + 'resits + '))).toBe('invalid');
});

test('warnings speak of steps and tests, and none is about a document', async () => {
  const { findings } = await reported(`data memo  data x: int 0..9  data y: int 0..9 = any
    workflow W {
      parallel { task A writes x gives memo } and { if x > 1 { task B gives memo } }
      choose when y < 5 { task C } or when y > 3 { task D }
      try { task E writes y } on F when y > 1 { task G }
    }`);
  expect(findings.map(({ message }) => message)).toMatchSnapshot();
});

test('no finding of a random workflow shows its net, and what it says of a document is true', () =>
  forAllAsync(workflowTexts, 60, async (text) => {
    const file = await checked(text);
    const [net] = file.source.model.nets;
    const work = stepsIn(net.workflow!.steps).flatMap((step) => (isWork(step) ? step.name : []));
    const findings = file.findings.filter(({ finding }) => finding);
    const shown = { ...file, findings };
    const reports = findingReportsOf(shown);
    const fixes = findings.length > 0 ? await fixesIn(file, findings[0]) : [];
    const plain = new Proxy({}, { get: () => (words: string) => words }) as Parameters<typeof findingsText>[2];
    const words = [
      findingsText(shown, reports, plain),
      ...reports.flatMap(({ related }) => related.map(({ message }) => message)),
      ...fixes.map(({ title }) => title),
    ].join('\n');
    expect(words).not.toMatch(
      /\b(place|arc|transition|silent|undefined|has (memo|form)|the way (into|past|out of)|checker failed|can get to where)\b|tokens?\b/,
    );
    for (const { trace = [] } of reports) {
      for (const { transition, writes = {} } of trace) {
        expect(work).toContain(transition);
        expect(['n', 'ok']).toEqual(expect.arrayContaining(Object.keys(writes)));
      }
    }
    for (const { code, message, run } of errorsIn(file)) {
      expect(run !== undefined || code === 'dead-task', message).toBe(true);
      if (!run) continue;
      const state = replay(net, run);
      if (message.endsWith('another error first.)')) continue;
      const ran = (name: string) => run.steps.some(({ transition }) => transition === name);
      const [, document] = /^T\d+ (?:needs|takes) the (\w+)/.exec(message) ?? [];
      if (document) expect(state.value(documentFlags(net).get(document)!), message).toBe(false);
      const [, skipped] = /(?:skips?|without|jumps past|before) (T\d+)(?:, which gives| has given)/.exec(message) ?? [];
      if (skipped) expect(ran(skipped), message).toBe(false);
      const [, fired] = /(T\d+) (?:has taken it|can stop the|and so skip)/.exec(message) ?? [];
      if (fired) expect(ran(fired), message).toBe(true);
    }
  }));
