// What was released keeps working. recorded/ holds what the first release's build did, and pnml/ what that build and a
// later one wrote. A failure here is a break to mend: the records are never renewed.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { AstUtils, GrammarAST } from 'langium';
import { describe, expect, test } from 'vitest';
import { formatWfn } from '../../language/formats/wfn/format.js';
import { writeWfn } from '../../language/formats/wfn/write.js';
import { WfnGrammar } from '../../language/generated/grammar.js';
import { CODES } from '../../language/net/codes.js';
import manifest from '../../package.json';
import { reportOf } from '../../server/check/report.js';
import { createProgram } from '../../server/cli/program.js';
import { checked } from '../support/check.js';
import { WFN } from '../support/command.js';
import { temporaryFolder } from '../support/folder.js';
import { endlessCheck } from '../support/texts.js';
import { fieldsOf, observe } from './observe.js';
import files from './recorded/files.json';
import released from './recorded/interface.json';
import written from './recorded/pnml.json';

const texts = Object.fromEntries(Object.entries(files).map(([path, { text }]) => [path, text]));
const wordsOf = (text: string) =>
  text
    .replace(/\/\/.*/g, '')
    .trim()
    .split(/\s+/)
    .join(' ');
const missing = (promised: string[], present: string[]) => promised.filter((item) => !present.includes(item));

/** The same verdicts, errors and processes. A later version may warn of more, but not of a loss. */
async function expectWhole(name: string, text: string, { verdicts, codes, printed }) {
  const file = await checked(text, texts, name);
  const { processes, findings } = await reportOf(file, false);
  const telling = (all: string[]) =>
    all.filter((code) => CODES[code].severity === 'error' || code === 'approximated-import');
  expect(Object.fromEntries(processes.map((process) => [process.name, process.verdict]))).toEqual(verdicts);
  expect(telling(findings.map(({ code }) => code))).toEqual(telling(codes));
  if (printed) expect(wordsOf(writeWfn(file.source.model))).toBe(wordsOf(printed));
}

describe('files', () => {
  test.each(Object.entries(files))('%s opens whole', (path, record) => expectWhole(path, record.text, record));

  test.each(Object.entries(written))('%s, which wfn wrote, reads back whole', (name, record) =>
    expectWhole(name, readFileSync(`test/promises/pnml/${name}`, 'utf8'), record),
  );
});

describe('a new keyword', () => {
  const keywords = AstUtils.streamAst(WfnGrammar())
    .filter(GrammarAST.isKeyword)
    .map(({ value }) => value);
  const added = missing(
    keywords
      .filter((word) => /^\w/.test(word))
      .distinct()
      .toArray(),
    released.keywords,
  );
  const step = 'task T { in i  out o }';
  /** Together they have `NAME` wherever the first grammar had a name: first in a list, later in it, and at its end. */
  const USES = {
    process: `process NAME { start i  end o  ${step} }  process P { start i  end o  subnet S calls NAME { in i  out o } }`,
    'logic process': `logic process NAME "Label" { start i  end o  place NAME sync(1, 1)
      task A { in i  out NAME }  task B { in NAME  out o } }`,
    role: `role NAME "Label" { ann }  process Q { start i  end o  ${step} }
      process P { role Other  start i: NAME  end o: Other  place p
        task A by NAME { in i: NAME  out p: Other & NAME }  subnet B calls Q by NAME { in p: NAME & Other  out o: Other } }`,
    member: `role R { NAME, bob }  role S { ann, NAME }  data who: string = "a"  process P { start i  end o  place p
      task A by R { in i when actor == NAME  out p }  task B by S { in p when NAME != actor or actor == NAME  out o } }`,
    resource: `process P { resource NAME  start i  end o  pool free: 2 * NAME capacity 2  place p
      task A { in i, free: NAME | 2 * NAME  out p: NAME }  task B { in p: 1 | NAME  out o, free: NAME } }`,
    number: `data NAME: int 0..9 = 1  data n: int 0..9 = 0  process P { start i: NAME  end o  place p
      task A { in i: NAME when NAME > 0 and 0 < NAME  out p  reads NAME, n  writes NAME = NAME, n = 1 * NAME
        ensures NAME == old(NAME)  requires -NAME + (NAME) <= NAME - NAME }
      task B { reads n, NAME  writes n, NAME  in p  out o } }`,
    truth: `process P { data NAME "Label": bool = any  start i  end o
      task A { in i when NAME  out o when NAME  requires NAME  ensures NAME }
      task B { in i when not NAME  unless o when NAME or NAME and NAME  out o } }`,
    'enum value': `data a: enum { NAME, x } = NAME  process P { data b: enum { y, NAME } = NAME  start i  end o
      task A { in i when a == NAME  writes a = NAME  out o when NAME == b } }`,
    place: `process P { start i  end o  place NAME "Label" capacity 1, q
      task A { in i  unless NAME  clears NAME  out NAME, q }  task B { in NAME, q  out o } }
      process Q { start i  end o  place q, NAME
      task A { in i  unless q, NAME  clears q, NAME  out q, NAME }  task B { in q, NAME  out o } }`,
    'marked place': `process P { start NAME  end o  task T { in NAME  out o } }
      process Q { start i  end NAME  task T { in i  out NAME } }
      process R { start i  end o, NAME: 1  ${step}  task U { in i  out NAME: 1 } }
      process S { start i  end o  pool NAME: 1  task T { in i, NAME  out o, NAME } }`,
    step: `role R  process P { start i  end o  place p
        optional task NAME by R { in i  out p }  task B by R { in p when actor != actor(NAME)  out o } }
      process Q { start i  end o  silent NAME { in i  out o } }
      process S { start i  end o  subnet NAME "Label" calls Q { in i  out o } }`,
  };
  const outcomeOf = async (text: string) => {
    const { source, findings } = await checked(text);
    return { codes: findings.map(({ code }) => code), printed: wordsOf(writeWfn(source.model)) };
  };

  test('is found in the grammar', () => expect(added).toEqual(expect.arrayContaining(['workflow', 'rule', 'if'])));

  test.each(Object.entries(USES))('can name a %s', async (_, use) => {
    const { codes, printed } = await outcomeOf(use);
    expect(codes.filter((code) => CODES[code].verdict === 'invalid')).toEqual([]);
    const formatted = wordsOf((await formatWfn(use))!);
    for (const keyword of added) {
      const named = (text: string) => text.replaceAll('NAME', keyword);
      expect(await outcomeOf(named(use)), keyword).toEqual({ codes, printed: named(printed) });
      expect(wordsOf((await formatWfn(named(use)))!), keyword).toBe(named(formatted));
    }
  });
});

describe('the command', () => {
  const cwd = temporaryFolder({ ...texts, 'endless.wfn': endlessCheck() });

  test.each(Object.entries(released.flags))('%s has its flags and their choices', (name, promised) => {
    const { options } = createProgram(() => {}).commands.find((command) => command.name() === name)!;
    const flags = options.flatMap((option) =>
      ['<>', ...(option.argChoices ?? [])].map((it) => option.flags.replace(/<.*>/, it)),
    );
    expect(missing(promised, flags)).toEqual([]);
  });

  test.each(Object.entries(released.calls))('wfn %s has its status and its fields', (call, promised) => {
    const { status, fields } = observe(WFN, call, cwd);
    expect([status, missing(promised.fields, fields)]).toEqual([promised.status, []]);
  });

  test('each code means what it meant for the verdict', () => {
    const kindOf = (code: string) => (CODES[code].severity === 'warning' ? 'warning' : CODES[code].verdict);
    for (const [kind, codes] of Object.entries(released.codes))
      expect(codes.filter((code) => kindOf(code) !== kind)).toEqual([]);
  });

  test('the library takes its options and gives its fields', async () => {
    const { check } = createRequire(import.meta.url)(resolve(manifest.exports['.'].default));
    const limits = { timeout: 60, maxMemory: 512, maxFileSize: 10, maxNesting: 100, maxImportDepth: 10 };
    const paths = ['condition-gap', 'modify-plan-wrong-role', 'four-eyes-one-person'].map((name) =>
      join(cwd, `test/cases/${name}.wfn`),
    );
    const reports = await Promise.all(paths.map((path) => check(path, { ...limits, encoding: 'utf-8', fixes: true })));
    expect(missing(released.libraryFields, fieldsOf(reports))).toEqual([]);
    const options = { text: texts['test/cases/unsound-callee.wfn'], process: 'Order', fixes: false };
    expect((await check('unsaved.wfn', options)).processes).toMatchObject([{ name: 'Order', verdict: 'unsound' }]);
    await expect(check(join(cwd, 'missing.wfn'))).rejects.toThrow();
    await expect(check(paths[0], { timeout: 0 })).rejects.toThrow(RangeError);
  });
});

test('the package keeps its entry points, and the editor its commands, keys and settings', () => {
  const { commands, keybindings, configuration } = manifest.contributes;
  expect(manifest).toMatchObject(released.manifest);
  expect(
    missing(
      released.editorCommands,
      commands.map(({ command }) => command),
    ),
  ).toEqual([]);
  for (const key of released.keys) expect(keybindings).toContainEqual(expect.objectContaining(key));
  expect(configuration.properties).toMatchObject(released.settings);
});
