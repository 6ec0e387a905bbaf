// Projects, wfn.json, baselines and the annotations of XML, without a second process.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { ENGINE_NAMES } from '../../../language/flow/engines.js';
import { WARNING_CODES } from '../../../language/net/codes.js';
import manifest from '../../../package.json';
import schema from '../../../schemas/wfn.schema.json';
import { parseConfiguration } from '../../../server/check/configuration/configurations.js';
import { JsonFileError, readJsonText } from '../../../server/check/configuration/json-file.js';
import { ProjectIndex, type ProjectOptions } from '../../../server/check/project/project-index.js';
import { parseBaseline } from '../../../server/cli/baseline.js';
import { check } from '../../../server/library.js';
import { Projects } from '../../../server/lsp/projects.js';
import { CurrentSettings } from '../../../server/lsp/settings.js';
import { reported } from '../../support/check.js';
import { temporaryFolder } from '../../support/folder.js';
import { forAll } from '../../support/property.js';
import { APPROXIMATED, STUCK, UNUSED } from '../../support/pipeline-texts.js';

const defining = (id: string, more = '') =>
  `<b:definitions xmlns:b="http://www.omg.org/spec/BPMN/20100524/MODEL">${more}<b:process name="a id='no' >" id="${id}"/></b:definitions>`;
const P = defining('p');

afterEach(() => void vi.unstubAllEnvs());

describe('a lookup', () => {
  function found(
    files: Record<string, string>,
    from: string,
    options = (folder): ProjectOptions => ({ given: [join(folder, from)] }),
  ) {
    const folder = temporaryFolder(files);
    const project = new ProjectIndex(options(folder)).projectOf(join(folder, from));
    return project.find('process', 'p').map(({ path }) => relative(folder, path).replaceAll('\\', '/'));
  }

  test.each<[string, Record<string, string>, string[]]>([
    ['the nearest', { 'wfn.json': '', 'a/b/c/d/p.bpmn': P, 'a/p.bpmn': P }, ['a/b/c/d/p.bpmn']],
    [
      'all that are equally near',
      { '.git/x': '', 'c/p.bpmn': P, 'd/p.bpmn20.xml': `${P} ` },
      ['c/p.bpmn', 'd/p.bpmn20.xml'],
    ],
    ['one of equal copies', { '.git/x': '', 'c/p.bpmn': P, 'd/p.bpmn': P }, ['c/p.bpmn']],
    ['another module', { 'pom.xml': '', 'a/pom.xml': '', 'c/p.bpmn': P }, ['c/p.bpmn']],
    ["no build's copy", { 'pom.xml': '', 'target/p.bpmn': P, 'node_modules/p.bpmn': P }, []],
    ['a folder that only has such a name', { '.git/x': '', 'target/p.bpmn': P }, ['target/p.bpmn']],
    ['nothing outside the root', { 'a/wfn.json': '', 'p.bpmn': P, '.git/x': '' }, []],
    ['nothing in a comment', { 'a/b/q.bpmn': defining('q', '<!-- <b:process id="p"/> -->') }, []],
    ['not the file itself', { 'a/b/main.bpmn': P }, []],
  ])('finds %s', (_, files, expected) => expect(found(files, 'a/b/main.bpmn')).toEqual(expected));

  test('prefers the files that were given', () => {
    const given = (folder) => ({ given: [join(folder, 'a/main.bpmn'), join(folder, 'far')] });
    expect(found({ 'a/p.bpmn': P, 'far/x/p.bpmn': P }, 'a/main.bpmn', given)).toEqual(['far/x/p.bpmn']);
  });

  test('never searches a home folder', () => {
    const files = { '.git/x': '', 'b/p.bpmn': P };
    const atHome = (folder) => (
      ['HOME', 'USERPROFILE'].forEach((name) => vi.stubEnv(name, folder)),
      { workspaces: [folder] }
    );
    expect(found(files, 'a/main.bpmn')).toEqual(['b/p.bpmn']);
    expect([found(files, 'a/main.bpmn', atHome), found(files, 'main.bpmn', atHome)]).toEqual([[], []]);
  });

  test('finds decisions, forms and callers', () => {
    const folder = temporaryFolder({
      'd.dmn': '<definitions><decision id="d"/></definitions>',
      'f.form': '{"id": "one"}',
      'broken.form': '{',
      'seven.bpmn': defining('a', '<b:callActivity calledElement="p"/>'),
      'x/eight.bpmn': defining('b', '<zeebe:calledElement processId="p"/>'),
    });
    const project = new ProjectIndex().projectOf(join(folder, 'main.bpmn'));
    const answers = [project.find('decision', 'd'), project.find('form', 'one'), project.find('form', 'f.form')];
    expect([...answers, project.find('process', 'd'), project.callersOf('p')].map(({ length }) => length)).toEqual([
      1, 1, 1, 0, 2,
    ]);
  });

  test('finds an id however its accents are composed, and a decision or form that cannot be decoded', () => {
    const id = 'prüfung'.normalize('NFD');
    const folder = temporaryFolder({
      'a.dmn': `<definitions><decision id="${id}"/></definitions>`,
      'a.form': `{"components": [{"id": "field", "key": "field"}], "type": "id", "id": "${id}"}`,
      'a.bpmn': defining(id),
      'b.form': Buffer.from('{"id": "b",\n"label": "Größe"}', 'latin1'),
    });
    const { find } = new ProjectIndex().projectOf(join(folder, 'main.bpmn'));
    for (const kind of ['process', 'decision', 'form'] as const) expect(find(kind, 'prüfung')).toHaveLength(1);
    expect([find('form', 'field'), find('form', 'id')]).toEqual([[], []]);
    expect(find('form', 'b')).toMatchObject([{ undecoded: { line: 2, reason: expect.stringContaining('UTF-8') } }]);
  });
});

test("in the editor a caller is outdated by its callee's coming, editing, closing and going, and by nothing else", () => {
  const folder = temporaryFolder({ 'wfn.json': '', 'a/main.bpmn': '' });
  const [main, below, callee] = ['a/main.bpmn', 'b/c', 'b/c/p.bpmn'].map((name) => join(folder, name));
  const projects = new Projects(new CurrentSettings(undefined!));
  const read = () =>
    projects
      .projectOf(main)!
      .find('process', 'p')
      .map(({ text }) => text);
  expect(read()).toEqual([]);
  projects.edited(join(folder, 'a/other.bpmn'), defining('q'));
  expect(projects.isOutdated(main)).toBe(false);

  mkdirSync(below, { recursive: true });
  writeFileSync(callee, P);
  projects.changed(callee, true);
  expect([projects.isOutdated(main), read(), projects.isOutdated(main)]).toEqual([true, [P], false]);
  projects.edited(callee, `${P} `);
  expect([projects.isOutdated(main), read()]).toEqual([true, [`${P} `]]);
  projects.closed(callee);
  expect([projects.isOutdated(main), read()]).toEqual([true, [P]]);
  rmSync(below, { recursive: true });
  projects.changed(below, true);
  expect([projects.isOutdated(main), read()]).toEqual([true, []]);
});

describe('wfn.json', () => {
  test.each([
    ['{\n"engin": "flowable"}', '2:1: "engin" is not known here. Did you mean "engine"?'],
    ['{"engine": "Camunda 8"}', 'Did you mean "camunda8"?'],
    ['{"strict": true\n"engine": "flowable"}', '2:1: A comma is missing'],
    ['{"strict": "false"}', 'true or false'],
    ['{"strict": true, "strict": false}', 'given twice'],
    ['{"later": 1, "version": 2}', 'format version 2'],
    ['{"severity": {"deadlock": "off"}}', 'always an error'],
    ['{"severity": {"undecided": "hint"}}', 'can only be'],
    ['{"limits": {"timeout": 0}}', 'above zero'],
    ['{"exclude": "old"}', 'must be a list'],
    ['{"exclude": ["old\\\\drafts"]}', 'Write /'],
    ['{"exclude": ["*a*a*a*a*a*a*a*b"]}', 'wildcards'],
    ['['.repeat(100_000), 'nested more than 20'],
  ])('is refused with a line (%#)', (text, message) =>
    expect(() => parseConfiguration('/wfn.json', text)).toThrow(message),
  );

  test('is refused past its size', () => {
    const folder = temporaryFolder({ 'wfn.json': ' '.repeat(16 * 2 ** 20 + 1) });
    expect(() => readJsonText(join(folder, 'wfn.json'))).toThrow('larger than 16 MB');
  });

  test('excludes as a .gitignore does', () => {
    const { excludes } = parseConfiguration(
      '/p/wfn.json',
      '{"exclude": ["./old", "*.x.bpmn", "!keep.x.bpmn", "gen/**"]}',
    );
    const paths = ['old/a.bpmn', 'a/old/a.bpmn', 'a/b.x.bpmn', 'keep.x.bpmn', 'gen/a/b.bpmn'];
    expect(paths.map((path) => excludes(`/p/${path}`))).toEqual([true, false, true, false, true]);
  });

  test('has the schema of what is read, and of the settings', () => {
    const { engine, severity, limits } = schema.properties;
    expect([engine.enum, Object.keys(severity.properties).sort()]).toEqual([ENGINE_NAMES, WARNING_CODES.toSorted()]);
    expect(manifest.contributes.configuration.properties['wfn.engine'].enum).toEqual(['auto', ...ENGINE_NAMES]);
    const defaults = Object.fromEntries(Object.entries(limits.properties).map(([name, each]) => [name, each.default]));
    expect(parseConfiguration('/wfn.json', JSON.stringify({ limits: defaults })).settings.limits).toEqual(defaults);
  });

  test('holds for the library, whose options win', async () => {
    const folder = temporaryFolder({
      'wfn.json': '\ufeff{"severity": {"unused-data": "error"}, /* tiny */ "limits": {"fileSize": 0.00001},}',
      'a/b.wfn': UNUSED,
      'bad/wfn.json': '{\n\n?}',
    });
    const path = join(folder, 'a/b.wfn');
    expect((await check(path)).findings).toMatchObject([{ code: 'limit-exceeded' }]);
    expect(await check(path, { maxFileSize: 1 })).toMatchObject({
      verdict: 'sound',
      findings: [{ severity: 'error' }],
    });
    await expect(check(join(folder, 'bad/a.wfn'), { text: UNUSED })).rejects.toThrow('wfn.json:3:1');
  });
});

test.each([
  [
    'wfn.json',
    parseConfiguration,
    '{"version": 1, "engine": "flowable",\n"severity": {"data-race": "off"}, "exclude": ["a/[bc]*"], "limits": {"nesting": 9}}',
  ],
  [
    'a baseline',
    parseBaseline,
    '{"version": 1,\n"errors": [{"file": "a.bpmn", "code": "deadlock", "element": "Join", "count": 2}]}',
  ],
])('%s, however damaged, is read or refused at one of its lines', (_, parse, sample) => {
  const piece = fc.oneof(
    fc.json({ maxDepth: 2 }),
    fc.string({ unit: 'binary', maxLength: 3 }),
    fc.constantFrom(...'{}[]",:\\/*\n-(', '__proto__'),
  );
  forAll(fc.array(fc.tuple(fc.nat(sample.length), fc.nat(8), piece), { maxLength: 3 }), 1500, (edits) => {
    const text = edits.reduce((sofar, [at, cut, put]) => sofar.slice(0, at) + put + sofar.slice(at + cut), sample);
    try {
      const read = parse('/file.json', text);
      if ('excludes' in read) read.excludes('/a/b.bpmn');
    } catch (error) {
      if (!(error instanceof JsonFileError)) throw error;
      expect(text).not.toBe(sample);
      expect(error.line).toBeLessThanOrEqual(text.split(/[\r\n]/).length);
    }
  });
});

describe('in XML', () => {
  const silenced = (text: string, before: string, code: string) =>
    reported(text.replace(before, `<!-- wfn-ignore ${code}: agreed -->\n${before}`), {}, 'a.bpmn');

  test('a comment silences a warning on the next element, and the verdict stays inexact', async () => {
    const inexact = { processes: [{ exact: false }] };
    const warned = { ...inexact, findings: [{ code: 'approximated-import', element: 'Gate' }] };
    expect(await silenced(APPROXIMATED, '<complexGateway', 'approximated-import')).toMatchObject({
      ...inexact,
      findings: [],
    });
    expect(await silenced(APPROXIMATED, '<process', 'approximated-import')).toMatchObject({ findings: [] });
    expect(await silenced(APPROXIMATED, '<startEvent', 'approximated-import')).toMatchObject(warned);
    expect(await silenced(APPROXIMATED, '<complexGateway', 'unused-data')).toMatchObject(warned);
  });

  test('an error cannot be silenced, and names its elements', async () => {
    const { findings, processes } = await silenced(STUCK, '<parallelGateway', 'deadlock');
    expect([findings, processes]).toMatchObject([[{ code: 'deadlock', element: 'Join' }], [{ exact: true }]]);
    const parts = [...findings[0].related, ...findings[0].trace!];
    expect(parts.length).toBeGreaterThan(1);
    for (const { element } of parts) expect(STUCK).toContain(` id="${element}"`);
  });

  test.each([
    ['examples/shipping.pnml', 'source="accept" target="toPick"', 'source="ship" target="toPick"'],
    ['examples/purchase.xpdl', 'Id="ready"><Route GatewayType="Exclusive"', 'Id="ready"><Route GatewayType="Parallel"'],
  ])('%s is sound, and a mistake in it has ids', async (path, right, wrong) => {
    expect(await check(path)).toMatchObject({ verdict: 'sound', findings: [] });
    const text = readFileSync(path, 'utf8').replace(right, wrong);
    const [error] = (await check(path, { text, fixes: false })).findings;
    for (const { element } of [error, ...(error.trace ?? [])])
      expect(text.toLowerCase()).toContain(` id="${element?.toLowerCase()}"`);
  });
});
