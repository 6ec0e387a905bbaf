import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readScript } from '../../../../language/formats/conditions/statements.js';
import { decisionsIn, MOST_RULES } from '../../../../language/formats/dmn/read.js';
import { MOST_COMPONENTS, readForm } from '../../../../language/formats/form/read.js';
import { parseXml } from '../../../../language/formats/xml/parse.js';
import { DEFAULT_INPUT_LIMITS } from '../../../../language/net/limits.js';
import { reported } from '../../../support/check.js';
import { forAll, forAllAsync } from '../../../support/property.js';
import { survivesDamage } from '../../flow/damage.js';
import { definitions, escaped, flows, process, sub } from './draw.js';

const SPACES = 'xmlns:c="http://camunda.org/schema/1.0/bpmn" xmlns:z="http://camunda.org/schema/zeebe/1.0"';
const file = (text: string, nodes: Record<string, string>) =>
  definitions(process(flows(text, nodes))).replace('<definitions', `<definitions ${SPACES}`);
const node = (tag: string, extensions = '', attributes = '', id = 'A') =>
  `<${tag} id="${id}" name="${id}" ${attributes}><extensionElements>${extensions}</extensionElements></${tag}>`;
const script = (format: string, text: string, id = 'A') =>
  `<scriptTask id="${id}" name="${id}" scriptFormat="${format}"><script>${escaped(text)}</script></scriptTask>`;
const output = (source: string, target = 'x') =>
  `<z:ioMapping><z:output source='${source}' target="${target}"/></z:ioMapping>`;
const parameter = (text: string) =>
  `<c:inputOutput><c:outputParameter name="x">${text}</c:outputParameter></c:inputOutput>`;

const rule = (input: string, ...outputs: string[]) =>
  `<rule><inputEntry><text>${input}</text></inputEntry>${outputs.map((text) => `<outputEntry><text>${text}</text></outputEntry>`).join('')}</rule>`;
const table = (rules: string[], policy = 'FIRST', outputs = ['x']) =>
  `<definitions><decision id="d"><decisionTable hitPolicy="${policy}">\n${outputs.map((name) => `<output name="${name}"/>`).join('')}\n${rules.join('\n')}\n</decisionTable></decision></definitions>`;
const ABC = table([rule('1', '"a"'), rule('2', '"b"'), rule('-', '"c"')]);
const radio = (...values: string[]) => ({
  type: 'radio',
  key: 'x',
  values: values.map((value) => ({ value })),
  validate: { required: true },
});
const form = (...components: object[]) => JSON.stringify({ id: 'f', components });
const PROJECT = { 'd.dmn': ABC, 'some.form': form(radio('a', 'b', 'c')) };
const CALLS_D = '<z:calledDecision decisionId="d" resultVariable="x"/>';

async function judged(text: string, nodes: Record<string, string>, others: Record<string, string> = PROJECT) {
  const { verdict, findings } = await reported(file(text, nodes), others, 'main.bpmn');
  return { verdict, codes: findings.map(({ code }) => code), said: findings.map(({ message }) => message).join('\n') };
}

const choice = (...conditions: string[]) => conditions.map((text, at) => `g [${text}] T${at} > end:e${at}`).join('; ');
const A_OR_B = choice('=x = "a"', '=x = "b"');
const ONE_OR_TWO = choice('${x == 1}', '${x == 2}');

describe('a third value is a gap', () => {
  const values = '<c:value id="a"/><c:value id="b"/><c:value id="c"/>';
  test.each([
    ['a Camunda 8 output mapping', node('serviceTask', output('="c"'))],
    ['a Camunda 8 script', node('scriptTask', `<z:script expression='=if n then "a" else "c"' resultVariable="x"/>`)],
    ['a Camunda 8 decision', node('businessRuleTask', CALLS_D)],
    ['a decision and a mapping', node('businessRuleTask', CALLS_D.replace('"x"', '"y"') + output('=y'))],
    ['a Camunda 8 form', node('userTask', '<z:formDefinition formId="f"/>')],
    ['a Camunda 7 output parameter', node('serviceTask', parameter('c'))],
    [
      'a Camunda 7 decision',
      node('businessRuleTask', '', 'c:decisionRef="d" c:resultVariable="x" c:mapDecisionResult="singleEntry"'),
    ],
    ['a Camunda 7 form by id', node('userTask', '', 'c:formRef="f"')],
    ['a Camunda 7 form by file', node('userTask', '', 'c:formKey="camunda-forms:deployment:forms/some.form"')],
    ['a result variable', node('serviceTask', '', `c:expression="\${'c'}" c:resultVariable="x"`)],
    ['the output of a call', node('callActivity', `<c:out sourceExpression="\${'c'}" target="x"/>`)],
    ['a listener', node('task', `<c:executionListener event="end" expression="\${execution.setVariable('x', 'c')}"/>`)],
    ['an event', node('intermediateThrowEvent', parameter('c'))],
    [
      'a Flowable form property',
      node('userTask', `<c:formProperty id="p" variable="x" type="enum">${values}</c:formProperty>`),
    ],
    [
      'a Flowable decision',
      node('serviceTask', '<c:field name="decisionTableReferenceKey"><c:string>d</c:string></c:field>'),
    ],
    [
      'Groovy',
      script('groovy', 'if (n > 1) {\n execution.setVariable("x", "a")\n} else {\n execution.setVariable("x", "c")\n}'),
    ],
    ['Python', script('python', 'x = "a"  # at first\nx = "c"')],
    ['a subprocess', sub('A', flows('start:i > B > end:o', { B: script('python', 'x = "c"', 'B') }))],
  ])('from %s', async (_, A) => {
    const { verdict, said } = await judged(`start:s > A > xor:g; ${A_OR_B}`, { A });
    expect(verdict).toBe('unsound');
    expect(said).toMatch(/when x = "?c"?,/);
  });

  test('also with another step in between', async () => {
    const { said } = await judged(`start:s > A > B > xor:g; ${A_OR_B}`, { A: node('businessRuleTask', CALLS_D) });
    expect(said).toMatch(/when x = "?c"?,/);
  });

  test('in one of several outputs', async () => {
    const dmn = table([rule('1', '1', '"a"'), rule('-', '2', '"c"')], 'FIRST', ['n', 'k']);
    const { said } = await judged(
      `start:s > A > xor:g; ${A_OR_B.replaceAll('=x', '=x.k')}`,
      { A: node('businessRuleTask', CALLS_D) },
      { 'd.dmn': dmn },
    );
    expect(said).toMatch(/x\.k"? = "?c"?,/);
  });

  test('but not where it is set only after the choice', async () => {
    const { verdict } = await judged(`start:s > xor:g; ${A_OR_B}`, { T0: script('python', 'x = "done"', 'T0') });
    expect(verdict).toBe('sound');
  });
});

describe('what the file shows cannot occur is no fault', () => {
  test('a constant switches a branch off, with a warning', async () => {
    const { verdict, codes, said } = await judged(`start:s > A > xor:g; ${ONE_OR_TWO}`, {
      A: script('python', 'x = 1'),
    });
    expect([verdict, codes]).toEqual(['sound', ['unconnected']]);
    expect(said).toContain('since "x" is always 1 there');
  });

  test('a default beside all results of a decision', async () => {
    const text = `start:s > A > xor:g; ${choice('=x = "a"', '=x = "b"', '=x = "c"', 'else')}`;
    expect(await judged(text, { A: node('businessRuleTask', CALLS_D) })).toMatchObject({
      verdict: 'sound',
      codes: ['unconnected'],
    });
  });

  test('a default takes the missing result of a table that may match nothing', async () => {
    const text = `start:s > A > xor:g; ${choice('=x = "a"', 'else')}`;
    const result = await judged(text, { A: node('businessRuleTask', CALLS_D) }, { 'd.dmn': table([rule('1', '"a"')]) });
    expect(result).toMatchObject({ verdict: 'sound', codes: [] });
  });

  const SIGN = choice('${x == 0}', '${x > 0}');
  test.each([
    ['a length', script('python', 'x = len(items)')],
    ['a size', script('groovy', 'execution.setVariable("x", items.size())')],
    [
      'a field with a minimum',
      node(
        'userTask',
        '<c:formData><c:formField id="x" type="long"><c:validation><c:constraint name="min" config="0"/></c:validation></c:formField></c:formData>',
      ),
    ],
  ])('%s is not negative', async (_, A) => {
    expect((await judged(`start:s > A > xor:g; ${SIGN}`, { A })).verdict).toBe('sound');
  });

  test('nor is a counter', async () => {
    const nodes = { A: script('python', 'x = 0'), B: script('python', 'x += 1', 'B') };
    const { verdict } = await judged('start:s > A > B > xor:g [${x >= 0 && x < 3}] B; g [${x >= 3}] end:e', nodes);
    expect(verdict).toBe('sound');
  });
});

describe('assumptions are said', () => {
  test('a negative count', async () => {
    const { said } = await judged(`start:s > A > xor:g; ${choice('=x = 0', '=x > 0')}`, {});
    expect(said).toContain(
      'does not say which values "x" can have, so it is taken to be any number, a negative one too',
    );
  });

  test('a step that may change a constant', async () => {
    const { verdict, codes, said } = await judged(`start:s > A > B > xor:g; ${ONE_OR_TWO}`, {
      A: script('python', 'x = 1'),
    });
    expect([verdict, codes]).toEqual(['sound', ['approximated-import']]);
    expect(said).toContain('"B" sets, so it is taken to be able to change "x"');
  });

  test.each([
    ['is not found', {}],
    ['cannot be read (d.dmn, line 6: The file is cut short', { 'd.dmn': ABC.slice(0, -9) }],
    [
      'cannot be read (d.dmn, line 3: This rule does not have one entry for each output)',
      { 'd.dmn': table([rule('-')]) },
    ],
    ['is neither a table nor an expression', { 'd.dmn': ABC.replaceAll('decisionTable', 'invocation') }],
    ['is in several equally near files', { 'a/d.dmn': ABC, 'b/d.dmn': ABC.replace('"c"', '"d"') }],
  ])('a decision that %s', async (why, others) => {
    const { verdict, said } = await judged(
      `start:s > A > xor:g; ${A_OR_B}`,
      { A: node('businessRuleTask', CALLS_D) },
      others,
    );
    expect(verdict).toBe('sound');
    expect(said).toContain(`The decision "d" of "A" ${why}`);
  });

  test.each([
    ['{"components": [{"id": "g"}],\n"id": "f",}', 'a.form, line 2: A name in double quotes is expected here'],
    ['\n\n// new\n{"id": "f", "components": []}', 'a.form, line 3: A comment is not allowed here'],
    ['{"id": "f"}', 'a.form: It has no list of "components" or "fields"'],
  ])('the form %j, whatever the conditions test', async (text, fault) => {
    const A = node('userTask', '<z:formDefinition formId="f"/>');
    const { said } = await judged(`start:s > A > xor:g; ${choice('=x', '=not(x)')}`, { A }, { 'a.form': text });
    expect(said).toContain(`The form "f" of "A" cannot be read (${fault}), so its values are not known`);
  });
});

test('a loop that nothing in it can end is a fault, and one with a worker in it is none', async () => {
  const loop = (step: string) =>
    judged(`start:s > A > xor:g [\${x}] end:e; g [\${!x}] ${step} > g`, {
      A: node('serviceTask', parameter('${false}')),
    });
  expect((await loop('catch.timer:t')).verdict).toBe('unsound');
  expect((await loop('Work')).verdict).toBe('sound');
});

test.each([
  ['python', 'x = 1\nif a:\n  x = 2', { values: [{ exact: '1' }, { exact: '2' }], mayKeep: false }],
  ['python', 'if a: x = True', { values: [true], mayKeep: true }],
  ['python', 'if a:\n  x = "p"\nelif b:\n  x = "q"', { mayKeep: true }],
  ['python', 'x = "a # b; c"\n# x = 2\ny = """\nx = 3"""', { values: ['a # b; c'] }],
  ['script', 'if (a)\n  execution.setVariable("x", true)', { mayKeep: true }],
  ['script', 'if (a) return;\nexecution.setVariable("x", true)', { mayKeep: true }],
  ['script', 'x = true', { mayKeep: true }],
  [
    'script',
    '/* execution.setVariable("x", 1) */ execution.setVariable("x", null);',
    { values: [null], mayKeep: false },
  ],
] as const)('%s: %j', (dialect, text, expected) => {
  expect(readScript(text, dialect, () => true).sets.get('x')).toMatchObject(expected);
});

function isJson(text: string) {
  try {
    return JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}

describe('the readers of decisions and forms', () => {
  const decide = (text: string) => decisionsIn(text, DEFAULT_INPUT_LIMITS)('d');

  test('a first hit ends at the rule that takes all, and a collection has no single value', () => {
    expect(decide(table([rule('-', '"a"'), rule('1', '"b"')]))?.outputs.get('x')?.values).toEqual(['a']);
    expect(decide(table([rule('1', '"a"')], 'UNIQUE'))?.outputs.get('x')?.values).toEqual(['a', null]);
    expect(decide(table([rule('1', '"a"')], 'COLLECT'))?.collects).toBe(true);
  });

  test('groups have paths, and what cannot be edited sets nothing', () => {
    const group = { type: 'group', path: 'p', components: [radio('a')], conditional: { hide: '=h' } };
    const fields = readForm(form(group, { type: 'checkbox', key: 'y', readonly: true }, { type: 'button', key: 'z' }));
    expect([...fields.fields]).toEqual([['p.x', { values: ['a'], mayKeep: true }]]);
  });

  test("Flowable's forms have fields and an outcome", () => {
    const text = JSON.stringify({
      key: 'f',
      fields: [{ id: 'ok', type: 'boolean' }],
      outcomes: [{ name: 'Go' }, { name: 'Stop' }],
    });
    expect(Object.fromEntries(readForm(text).fields)).toMatchObject({
      ok: { values: [true, false] },
      form_f_outcome: { values: ['Go', 'Stop'] },
    });
  });

  test('they are read up to their limits, and say which is passed', () => {
    const rules = (count: number) => decide(table(Array(count).fill(rule('1', '"a"'))));
    expect(rules(MOST_RULES).outputs.get('x').values).toEqual(['a', null]);
    expect(rules(MOST_RULES + 1).reason).toBe('The table has more than 10,000 rules.');
    expect(decide(table([`${'<a>'.repeat(300)}${'</a>'.repeat(300)}`])).reason).toContain('nested more than 200 deep');
    expect(readForm(form(...Array(MOST_COMPONENTS).fill({})))).toEqual({ fields: new Map() });
    expect(readForm(form(...Array(MOST_COMPONENTS + 1).fill({}))).reason).toBe('It has more than 10,000 components.');
    expect(readForm(form({ key: 'x'.repeat(1001) })).reason).toContain('longer than 1,000 characters');
    expect(readForm('['.repeat(100_000)).reason).toContain('nested more than 200 deep');
    const groups = '{"type": "group", "components": ['.repeat(9000) + JSON.stringify(radio('a')) + ']}'.repeat(9000);
    expect(readForm(`{"components": [${groups}]}`).fields.get('x').values).toEqual(['a']);
  });

  test.each([
    ['a.dmn', ABC, node('businessRuleTask', CALLS_D)],
    [
      'a.form',
      JSON.stringify(JSON.parse(PROJECT['some.form']), null, 1),
      node('userTask', '<z:formDefinition formId="f"/>'),
    ],
  ])('%s, however damaged, is read or has a warning with one of its lines', (name, sample, A) => {
    const piece = fc.constantFrom('', '', ...'<>/&"{}[],:\\\n', '<!--', '\0', '\ud800', '😀');
    const edits = fc.tuple(fc.noBias(fc.nat(sample.length)), fc.nat(6), piece);
    return forAllAsync(edits, 60, async ([at, cut, put]) => {
      const text = sample.slice(0, at) + put + sample.slice(at + cut);
      const { said } = await judged(`start:s > A > xor:g; ${A_OR_B}`, { A }, { [name]: text });
      expect(said).not.toMatch(/checker failed|undefined/);
      const isWellFormed = name === 'a.dmn' ? parseXml(text, DEFAULT_INPUT_LIMITS).root : isJson(text);
      if (isWellFormed) return;
      const [, line = 1] = /is not found|cannot be read \(a\.\w+, line (\d+): /.exec(said) ?? expect.fail(said);
      expect(Number(line)).toBeLessThanOrEqual(text.split('\n').length);
    });
  });

  test('no text makes them throw', () => {
    const spliced = (sample: string) =>
      fc
        .tuple(fc.nat(sample.length), fc.nat(12), fc.string())
        .map(([at, cut, text]) => sample.slice(0, at) + text + sample.slice(at + cut));
    const keys = fc.constantFrom(
      'type',
      'key',
      'path',
      'id',
      'values',
      'validate',
      'components',
      'fields',
      'conditional',
    );
    const field = fc.dictionary(
      keys,
      fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom('radio', 'group', 'number')),
    );
    const forms = fc.oneof(
      spliced(PROJECT['some.form']),
      fc.array(field, { maxLength: 4 }).map((fields) => form(...fields)),
    );
    forAll(
      fc.tuple(spliced(ABC), forms, spliced('if a:\n  x += 1\nelse { e.setVariable("x", [1]) }')),
      300,
      ([dmn, json, code]) => {
        expect(() => [
          decide(dmn),
          readForm(json),
          readScript(code, 'python', () => true),
          readScript(code, 'script', () => true),
        ]).not.toThrow();
      },
    );
  });

  test('damaged mappings crash nothing', () => {
    const nodes = {
      A: node('businessRuleTask', CALLS_D + output('=1.5', 'y')),
      T0: script('python', 'x = "c"\ny += 1', 'T0'),
      T1: node('userTask', parameter('${null}'), '', 'T1'),
    };
    return survivesDamage(
      file('start:s > A > xor:g [=x = "a"] T0 > xor:h [=y > 2] end:e; g [=x = "b"] T1 > h; h [=x != null] g', nodes),
      'main.bpmn',
    );
  });
});

test('a worker between a decision and its test is said to keep the value, where another would find no flow', async () => {
  const nodes = { A: node('businessRuleTask', CALLS_D), W: node('serviceTask', '', '', 'W') };
  const after = (...conditions: string[]) => judged(`start:s > A > W > xor:g; ${choice(...conditions)}`, nodes);
  expect(await after('=x = "a"', '=x = "b"', '=x = "c"')).toMatchObject({
    verdict: 'sound',
    said: expect.stringContaining('"W" sets, and it is taken to leave "x" as it is'),
  });
  expect(await after('=x = "a"', '=not(x = "a")')).toMatchObject({ verdict: 'sound', said: '' });
});
