import { describe, expect, it } from 'vitest';
import { lowerWorkflow } from '../../../../language/flow/workflow/lower.js';
import { isWork, stepIds, stepsIn } from '../../../../language/flow/workflow/model.js';
import { relowerWorkflow } from '../../../../language/flow/workflow/relower.js';
import { sameData } from '../../../../language/net/sharing.js';
import { reported } from '../../../support/check.js';
import { parameters } from '../../../support/property.js';
import { Random } from '../../../support/random.js';
import { viewed } from '../../../support/views.js';
import { assertSameOutcome, assertSameVerdict, assertSameWork } from '../../../support/workflow-agreement.js';
import { nestings, netsOf, randomRow, randomWorkflows } from '../../../support/workflow-generator.js';

function seeds(runs: number): number[] {
  const { seed, numRuns } = parameters(runs);
  return Array.from({ length: numRuns }, (_, index) => seed * 10_000 + index);
}

describe('against the interpreter', () => {
  it('decides random workflows, with runs that replay', () => {
    const results = seeds(60).flatMap((seed) => assertSameOutcome(randomWorkflows(seed, 3 + (seed % 6))) ?? []);
    for (const kind of ['sound', 'fault']) {
      expect(results.filter((it) => it.kind === kind && it.hasStretch).length, kind).toBeGreaterThan(0);
      expect(results.filter((it) => it.kind === kind && it.hasSections).length, kind).toBeGreaterThan(0);
    }
  });

  it('decides each kind of block inside each step', () => {
    const results = [...nestings(1)].map(assertSameOutcome);
    expect(new Set(results.map((it) => it?.kind))).toEqual(new Set(['sound', 'dead', 'fault']));
  });

  it('decides rows of small blocks section by section', () => {
    const results = seeds(25).flatMap((seed) => assertSameOutcome(randomRow(seed)) ?? []);
    const kinds = results.filter((it) => it.hasSections).map((it) => it.kind);
    expect(new Set(kinds)).toEqual(new Set(['sound', 'dead', 'fault']));
  });

  it('lowers to a net in which the same work can occur', () => {
    expect(seeds(10).filter((seed) => assertSameWork(randomWorkflows(seed, 4))).length).toBeGreaterThan(5);
  });

  it('lowers to the same net whatever was lowered before', () => {
    let kept = 0;
    for (const seed of seeds(150)) {
      const random = new Random(seed);
      const { roles, data, workflows } = randomWorkflows(seed, 6, seed % 3 === 0);
      const declared = { roles, data, resources: [] };
      let earlier = relowerWorkflow('Main', workflows.Main, declared);
      for (let edit = 0; edit < 4; edit++) {
        const workflow = structuredClone(earlier.workflow);
        const work = stepsIn(workflow.steps).filter(isWork);
        const clause = random.pick(['by', 'needs', 'takes', 'gives', 'when', 'writes', 'requires', 'optional']);
        if (work.length > 0) random.pick(work)[clause] = random.pick(work)[clause];
        const lowered = relowerWorkflow('Main', workflow, declared);
        expect(JSON.stringify(lowered)).toBe(JSON.stringify(lowerWorkflow(workflow, declared)));
        kept += Number(lowered.places === earlier.places && !sameData(lowered.transitions, earlier.transitions));
        earlier = lowered;
      }
    }
    expect(kept).toBeGreaterThan(20);
  });

  it('checks the text, with calls, and gives traces that replay', async () => {
    const results = [];
    for (const seed of seeds(20)) results.push(await assertSameVerdict(randomWorkflows(seed, 4, seed % 2 === 0)));
    expect(results.filter((it) => it?.verdict === 'sound').length).toBeGreaterThan(1);
    expect(results.filter((it) => it?.traces).length).toBeGreaterThan(1);
  });
});

describe('a workflow', () => {
  const verdictOf = async (text: string) => (await reported(text)).verdict;

  it.each([
    ['sound', 'workflow W {}'],
    ['sound', 'workflow W { parallel {} and {} choose {} or {} repeat {} if false {} }'],
    ['unsound', 'workflow W { task A goto A }'],
    ['unsound', 'workflow W { try {} on Late {} }'],
    ['sound', 'workflow W { task begin task started task `before A` task A end A }'],
    ['sound', 'workflow W { try { try { parallel { task A } and { task B } } on X {} task C } on Y {} }'],
    // The jump goes on at B, and not at the choice that B begins.
    ['unsound', 'data d workflow W with d { choose { task A } or { task B takes d goto B } }'],
    ['sound', 'data d workflow W with d { repeat { choose { task A } or { task B takes d } } }'],
  ])('is %s: %s', async (verdict, text) => expect(await verdictOf(text)).toBe(verdict));

  const callee = `role Clerk resource Car data form
    process P { start s: Clerk & Car & form  end e  task T { in s: Clerk & Car & form  out e } }`;
  it.each([
    ['sound', 'using cars { subnet S calls P by Clerk needs form }'],
    ['sound', 'using cars { choose { subnet S calls P by Clerk takes form } or { task Other } }'],
    ['unsound', 'using cars { subnet S calls P needs form }'],
    ['unsound', 'using cars { subnet S calls P by Clerk }'],
    ['unsound', 'subnet S calls P by Clerk needs form'],
  ])('is %s if it calls a process by %s', async (verdict, steps) => {
    expect(await verdictOf(`${callee} workflow W with form { pool cars: Car  ${steps} }`)).toBe(verdict);
  });

  it.each([
    ['sound', 'form'],
    ['unsound', '1'],
  ])('makes %s a process that calls it with %s', async (verdict, bag) => {
    const caller = `process P { start s: ${bag}  end e  subnet S calls W { in s: ${bag}  out e } }`;
    expect(await verdictOf(`data form workflow W with form { task A takes form } ${caller}`)).toBe(verdict);
  });

  it('keeps the ids of its steps when others are added', () => {
    const steps = [{ kind: 'if' }, { kind: 'task', name: 'A' }, { kind: 'end' }] as const;
    expect(stepIds([{ kind: 'if' }, { kind: 'task', name: 'B' }, { kind: 'end' }, ...steps]).slice(3)).toEqual(
      stepIds(steps),
    );
  });
});

describe('the views of a workflow', () => {
  it('print a process with the same verdict, and no name in back-quotes', async () => {
    for (const seed of seeds(12)) {
      const nets = netsOf(randomWorkflows(seed, 4, seed % 4 === 0));
      const [process, workflow] = [(await viewed('net', { nets })).text, (await viewed('wfn', { nets })).text];
      expect(process).not.toMatch(/workflow|`/);
      expect(workflow).toContain('workflow Main');
      expect((await reported(process)).verdict, process).toBe((await reported(workflow)).verdict);
    }
  });
});
