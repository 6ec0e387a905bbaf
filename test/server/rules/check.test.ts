import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readSource } from '../../../language/formats/read.js';
import { formatWfn } from '../../../language/formats/wfn/format.js';
import { DEFAULT_SEARCH_LIMITS } from '../../../server/analysis/budget.js';
import { checkText } from '../../../server/check/checked-file.js';
import { Checker } from '../../../server/check/checker.js';
import { fixesIn } from '../../../server/check/fix.js';
import { checked, inputOf, reported } from '../../support/check.js';
import { wfn } from '../../support/command.js';
import { temporaryFolder } from '../../support/folder.js';
import { rulesOnLargeWorkflow } from '../../support/large-workflow.js';
import { startServer } from '../../support/lsp.js';
import { viewed } from '../../support/views.js';

const example = (name: string) => readFileSync(`test/server/rules/examples/${name}`, 'utf8');
const REFUND = { 'refund.bpmn': example('refund.bpmn') };
const limits = DEFAULT_SEARCH_LIMITS;

async function statesOf(text: string, others?: Record<string, string>) {
  return (await reported(text, others)).processes.flatMap(({ rules = [] }) => rules.map(({ state }) => state));
}

/** The first finding, with the text at each related location. */
async function storyOf(text: string) {
  const [{ message, related, trace }] = (await reported(text)).findings;
  const at = ({ line, column, endColumn }) => text.split('\n')[line - 1].slice(column - 1, endColumn - 1);
  return [
    message,
    trace?.map(({ transition }) => transition).join(' '),
    ...related.map((it) => `${at(it)}: ${it.message}`),
  ];
}

test.each([
  ['claim.wfn', []],
  ['edited-after-approval.wfn', [13]],
  ['shipped-while-cancelled.wfn', [10, 11]],
  ['timeout-or-payment.wfn', [16]],
  ['on-a-net.wfn', [13, 15]],
  ['on-a-diagram.wfn', [4]],
])('%s has errors on exactly its lines', async (name, lines) => {
  const { findings, verdict } = await reported(example(name), REFUND);
  expect(findings.map(({ code, line }) => [code, line])).toEqual(lines.map((line) => ['broken-rule', line]));
  expect(verdict).toBe(lines.length > 0 ? 'unsound' : 'sound');
});

describe('a broken rule tells', () => {
  test('what lies between two steps, and the choice that allows it', async () => {
    expect(await storyOf(example('edited-after-approval.wfn'))).toEqual([
      'Pay can happen after ChangeAccount with no Check (when approved) in between.',
      'Enter Check ChangeAccount Pay',
      'ChangeAccount: ChangeAccount happens first',
      'Pay: Pay happens after it',
      'choose: here the case can go on to ChangeAccount',
      'Check: Check happens only earlier',
    ]);
  });

  test('the value and the condition that lead past a step', async () => {
    expect(await storyOf(example('on-a-net.wfn'))).toEqual([
      'Order (when total >= 1000) can happen with no Countersign before it, for example with total = 1000.',
      'Quote Small Order',
      'Order: Order happens',
      'total <= 1000: when total <= 1000, the case can go past Countersign',
      'Countersign: Countersign has not happened',
    ]);
  });

  test('of parallel branches, also in a try, by the way of least work', async () => {
    const text = `workflow W {
      choose { task Scan  task Sort } or { task Upload }
      try { parallel { task Sign } and { task Insure } and { task Other } } on Withdraw {}
      rule Insure only after Sign }`;
    expect((await storyOf(text)).slice(0, 4)).toEqual([
      'Insure can happen with no Sign before it.',
      'Upload Insure',
      'Insure: Insure happens',
      'parallel: Insure and Sign lie in parallel branches that begin here',
    ]);
  });
});

describe('judging', () => {
  test('reads a condition after the step, for numbers without bounds and for actors', async () => {
    const text = `role Clerk { ann, bob }  data tries: int = 0  data sum: real
    workflow W { task Enter by Clerk writes sum ensures sum > 0
      repeat { task Remind writes tries = tries + 1 }
      task Pay by Clerk when actor != actor(Enter)
      rule never Remind when tries == 0
      rule never Remind when tries > 5
      rule always Enter when sum > 0
      rule never Enter when sum > 1000000
      rule never Pay when actor == actor(Enter)
      rule always Pay when actor == actor(Pay)
      rule Pay when sum < 0 only after Remind }`;
    expect(await statesOf(text)).toEqual(['holds', 'broken', 'holds', 'broken', 'holds', 'holds', 'vacuous']);
  });

  test('takes a run for finished only in a final state, although an end is full before', async () => {
    const text = `data done: bool = false
    process P { start i  end a, b  place p
      task Split { in i  out a, p }
      task Last { in p  out b  writes done = true }
      rule always Last  rule finally done  rule Last leads to Split }`;
    expect(await statesOf(text)).toEqual(['holds', 'holds', 'broken']);
  });

  test('sees what a callee writes, and leaves its callers sound', async () => {
    const { processes, findings } = await reported(`data score: int 0..3 = 0
      workflow Rating { choose { task Low writes score = 1 } or { task High writes score = 2 }  rule never Low }
      workflow Loan { subnet Rate calls Rating  rule never Rate when score == 3  rule possible Rate when score == 2 }`);
    expect(findings.map(({ code }) => code)).toEqual(['broken-rule']);
    expect(processes).toMatchObject([
      { verdict: 'unsound', rules: [{ state: 'broken' }] },
      { verdict: 'sound', confirmed: true, rules: [{ state: 'holds' }, { state: 'holds' }] },
    ]);
  });

  test('waits until the process is sound', async () => {
    const { findings, processes } = await reported('data d  workflow W { task A needs d  rule never A }');
    expect([findings.map(({ code }) => code), processes[0].rules![0].state]).toEqual([['data-conflict'], 'unknown']);
  });

  test('leaves a rule that it cannot decide unknown, on its own line', async () => {
    const { findings, processes, verdict } = await reported(`data x: int  data y: int  data z: int
      workflow W { task A writes x, y, z ensures x > 0 and y > 0 and z > 0
        rule finally x * x * x + y * y * y != z * z * z
        rule once A }`);
    expect(findings.map(({ code, line }) => [code, line])).toEqual([['undecided', 3]]);
    expect([verdict, ...processes[0].rules!.map(({ state }) => state)]).toEqual(['unknown', 'unknown', 'holds']);
  });

  test('redoes only the rule that is edited, and finds a long scenario through 20 branches', async () => {
    const [text, checker] = [rulesOnLargeWorkflow(), new Checker()];
    const check = async (edited: string) =>
      (await checkText(inputOf(edited), { limits, skipsConfirmation: true }, checker)).results[0];
    expect(await check(text)).toMatchObject({ findings: [], rulesRedone: 20 });
    const scenario = Array.from({ length: 20 }, (_, n) => `Approve${19 - n}`).join(' then ');
    const after = await check(text.replace('rule once Pay9', `rule possible ${scenario} then Close`));
    expect([after.findings, after.rulesRedone, after.work]).toEqual([[], 1, undefined]);
  });
});

describe('reading', () => {
  test('an error in a rule is reported, and spoils neither the other rules nor the callers', async () => {
    const { findings, processes } = await reported(`data n: int = 0
      workflow W { task Pay writes n = 1
        rule once Pya
        rule never Pay when n
        rule never Pay when old(n) == 0
        rule never Pay }
      rules V { rule once Pay }
      workflow Caller { subnet S calls W }`);
    expect(findings.map(({ code, line }) => `${line} ${code}`)).toEqual([
      '3 unknown-name',
      '4 type-error',
      '5 type-error',
      '7 unknown-name',
      '6 broken-rule',
    ]);
    expect(processes.map(({ verdict }) => verdict)).toEqual(['invalid', 'sound']);
  });

  const NAMED = `data rule: bool = true
data d

workflow rules {
  task always gives d
  task only needs d
  task then

  rule "a \\"label\\"" \`always\` or then leads to only
  rule only only after always when rule since then
  rule possible always then then
  rule finally rule
}
`;

  test('each keyword stays a name, through the formatter and each conversion', async () => {
    expect(await statesOf(NAMED)).toEqual(['broken', 'holds', 'holds', 'holds']);
    expect(await formatWfn(NAMED.replaceAll(' only ', '   only  '))).toBe(NAMED);
    const { model } = await readSource(inputOf(NAMED));
    for (const view of ['wfn', 'net', 'pnml'] as const) {
      const { text } = await viewed(view, model);
      const [{ rules }] = (await readSource(inputOf(text))).model.nets;
      expect(rules).toEqual(model.nets[0].rules);
    }
  });

  test('a file is not converted onto itself while a rule of it has an error', () => {
    const text = 'workflow W { task A  rule once B }';
    const path = join(temporaryFolder({ 'a.wfn': text }), 'a.wfn');
    expect(wfn(['convert', path, '--to', 'wfn', '--output', path]).status).toBe(1);
    expect(readFileSync(path, 'utf8')).toBe(text);
  });
});

describe('an imported process', () => {
  const PNML = `<pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet"><page id="g">
    <place id="i"><initialMarking><text>1</text></initialMarking></place><place id="p"/><place id="o"/>
    <transition id="t1"><name><text>Sign</text></name></transition>
    <transition id="t2"><name><text>Sign</text></name></transition>
    <arc id="a" source="i" target="t1"/><arc id="b" source="t1" target="p"/>
    <arc id="c" source="p" target="t2"/><arc id="d" source="t2" target="o"/></page></net></pnml>`;
  const XPDL = `<Package xmlns="http://www.wfmc.org/2008/XPDL2.1" Id="k"><WorkflowProcesses>
    <WorkflowProcess Id="w" Name="Hire"><Activities>
    <Activity Id="a" Name="Ask"><Implementation><No/></Implementation></Activity>
    <Activity Id="b" Name="Take on"><Implementation><No/></Implementation></Activity></Activities>
    <Transitions><Transition Id="t" From="a" To="b"/></Transitions></WorkflowProcess></WorkflowProcesses></Package>`;

  test('has its work named by name or id, and a name stands for all that have it', async () => {
    const text = `import "a.pnml"  import "b.xpdl"
      rules n { rule once Sign  rule once t1 }
      rules Hire { rule \`Take on\` only after a }
      rules w { rule Ask only after b }`;
    expect(await statesOf(text, { 'a.pnml': PNML, 'b.xpdl': XPDL })).toEqual(['broken', 'holds', 'holds', 'broken']);
  });

  test('has its errors shown at the import or at its rules', async () => {
    const text = example('on-a-diagram.wfn');
    const first = async (from: string, to: string) =>
      (await reported(text, { 'refund.bpmn': REFUND['refund.bpmn'].replace(from, to) })).findings[0];
    expect(await first('</process>', '')).toMatchObject({ code: 'syntax', line: 1 });
    const stuck = await first('<parallelGateway id="split"', '<exclusiveGateway id="split"');
    expect(stuck).toMatchObject({ code: 'deadlock', line: 3 });
    expect(stuck.related[0]).toMatchObject({ path: '/refund.bpmn', element: 'join' });
  });

  test('has its locations in its own file, in JSON, text and SARIF', () => {
    const cwd = temporaryFolder({ ...REFUND, 'r.wfn': example('on-a-diagram.wfn') });
    const output = (format: string) => wfn(['check', 'r.wfn', '--format', format], { cwd }).stdout;
    const [finding] = JSON.parse(output('json')).files[0].findings;
    expect(finding.trace).toEqual([{ transition: 'Pay back', element: 'payBack' }]);
    expect(finding.related.map(({ path, line }) => `${path}:${line}`)).toEqual(
      [7, 5, 6].map((line) => `refund.bpmn:${line}`),
    );
    expect(output('text')).toMatch(/::: refund\.bpmn:5:5\n.*\n5 \| +<parallelGateway id="split"/);
    const [{ relatedLocations, codeFlows }] = JSON.parse(output('sarif')).runs[0].results;
    const inDiagram = { physicalLocation: { artifactLocation: { uri: 'refund.bpmn' }, region: { startLine: 7 } } };
    expect([relatedLocations[0], codeFlows[0].threadFlows[0].locations[0].location]).toMatchObject([
      inDiagram,
      inDiagram,
    ]);
  });

  test('is followed by the language server, in the editor and on disk', async () => {
    const server = await startServer({ files: REFUND });
    const [broken] = await server.open('r.wfn', example('on-a-diagram.wfn'));
    expect(broken.relatedInformation![0].location).toMatchObject({
      uri: server.uriOf('refund.bpmn'),
      range: { start: { line: 6 } },
    });
    const position = server.positionOf('r.wfn', 'payBack', 1);
    for (const method of ['hover', 'definition']) await server.request(`textDocument/${method}`, 'r.wfn', { position });
    const diagnosticsAfter = async (change: () => unknown, fits: (codes: string) => boolean) => {
      const isIt = ({ uri, diagnostics }) =>
        uri === server.uriOf('r.wfn') && fits(diagnostics.map(({ code }) => code).join());
      await Promise.all([server.next('textDocument/publishDiagnostics', isIt), change()]);
    };
    const inOrder = REFUND['refund.bpmn']
      .replace(/ *<sequenceFlow id="f3".*\n/, '')
      .replace('sourceRef="inspect" targetRef="join"', 'sourceRef="inspect" targetRef="payBack"');
    await diagnosticsAfter(
      () => server.open('refund.bpmn', inOrder),
      (codes) => codes === '',
    );
    await diagnosticsAfter(
      () => server.close('refund.bpmn'),
      (codes) => codes === 'broken-rule',
    );
    writeFileSync(join(server.folder, 'refund.bpmn'), inOrder);
    const changes = [{ uri: server.uriOf('refund.bpmn'), type: 2 }];
    await diagnosticsAfter(
      () => server.connection.sendNotification('workspace/didChangeWatchedFiles', { changes }),
      (codes) => codes === '',
    );
    await server.stop();
  });
});

describe('a fix', () => {
  async function titlesFor(text: string) {
    const file = await checked(text);
    return (await fixesIn(file, file.findings[0])).map(({ title }) => title);
  }

  const GAP = (rule: string) => `data total: int 0..20
    process P { start i  end o  place quoted, cleared
      task Quote { in i  out quoted  writes total }
      task Small { in quoted when total < 10  out cleared }
      task Countersign { in quoted when total > 10  out cleared }
      task Order { in cleared  out o }
      ${rule} }`;

  test('that makes a process sound breaks no rule that its runs kept', async () => {
    const [all, kept] = [
      await titlesFor(GAP('')),
      await titlesFor(GAP('rule Order when total >= 10 only after Countersign')),
    ];
    expect(all.join()).toContain('total <= 10');
    expect(kept.join()).not.toContain('total <= 10');
    expect(kept.join()).toContain('total >= 10');
  });

  test('is offered although a rule stays broken', async () => {
    expect((await titlesFor(GAP('rule never Small'))).join()).toContain('total <= 10');
  });

  test('of a workflow breaks no rule either', async () => {
    const text = (rule: string) => `data report  data damage: int 0..9000
      workflow Claim { task Register writes damage
        if damage > 2500 { task Inspect gives report } else { task CheckPhotos }
        task Pay needs report  ${rule} }`;
    expect((await titlesFor(text(''))).join()).toContain('Let CheckPhotos give report');
    expect((await titlesFor(text('rule Pay only after Inspect'))).join()).not.toContain('Let CheckPhotos give report');
  });
});
