import { describe, expect, test } from 'vitest';
import { readSource } from '../../../../language/formats/read.js';
import { formatWfn } from '../../../../language/formats/wfn/format.js';
import { writeWfn } from '../../../../language/formats/wfn/write.js';
import { RESERVED_WORDS } from '../../../../language/net/notation.js';
import { MOST_BLOCKS } from '../../../../language/syntax/recognizer.js';
import { inputOf, reported } from '../../../support/check.js';
import { CLAIM, errorsIn, KEYWORDS, mended, netOf, ORDER, read } from './support.js';

const DECLARED = 'role R { ann }  resource Van  resource Car  data doc  data n: int 0..9 = any';
const withSteps = (steps: string) => `${DECLARED}\nworkflow W {\n  ${steps}\n}\n`;

describe('every keyword is a name', () => {
  const keywords = KEYWORDS.filter((word) => !RESERVED_WORDS.has(word));
  const positions = [
    'role % { a }  workflow W { task T by %  try { task U by % } on E by % {} }',
    'role R { % }  workflow W { task T by R when actor == %  task U }',
    'data %: bool = any  workflow W with % { task T needs % takes % gives % reads % writes % when %  task U }',
    'data %: bool = any  workflow W { if % {} else if % {} while % {} repeat {} until %  choose when % {} or when % {} }',
    'data e: enum { % } = %  workflow W { task T writes e = %  if % == e {} }',
    'resource %  workflow W { pool p: %  using p: % { task T } }',
    'workflow W { pool %  using % { task T } }',
    'role R  workflow W { task % by R  task U by R when actor != actor(%)  goto %  task V }',
    'workflow W { try { task T } on % {}  end %  task U }',
    'workflow % { task T }  workflow W { subnet % calls %  task U }',
    'role % { % }  process % { start %: %  end o  task T by % { in %: % when actor == %  out o } }',
    'data %: bool = any  process P { start i  end o  subnet % calls % { in i when %  out o  writes % = % } }  process % {}',
  ];
  test.each(positions)('in %s', async (template) => {
    for (const keyword of keywords) expect(await errorsIn(template.replaceAll('%', keyword)), keyword).toEqual([]);
  });
});

test.each([
  ['task A  task A', "duplicate-name 'A': `A` is already the name of a task."],
  ['pool A  if n > 1 { task A }', "duplicate-name 'A': `A` is already the name of a pool."],
  ['try { task A } on E {} on E {}', "duplicate-name 'E': `E` is already the name of an event."],
  ['task A needs R', "type-error 'R': `R` is a role, but a datum is needed here."],
  ['task A gives Van', "type-error 'Van': `Van` is a resource, but a datum is needed here."],
  ['task A needs dok', "unknown-name 'dok': There is no datum named `dok`. Did you mean `doc`?"],
  ['task Assess  goto Asess', "unknown-name 'Asess': There is no task named `Asess`. Did you mean `Assess`?"],
  ['pool p  goto p', "type-error 'p': `p` is a pool, but a task is needed here."],
  ['task A  using A {}', "type-error 'A': `A` is a task, but a pool is needed here."],
  ['using Van {}', "unknown-name 'Van': There is no pool named `Van`. `Van` is a resource."],
  ['if n { task A }', "type-error 'n': `n` is an `int`, but a condition is needed here."],
  ['task A when old(n) > 1', "type-error 'old(n)': `old` has a meaning only in `ensures`."],
  ['task A when actor == ann', "type-error 'actor': `A` has no `by`, so it has no actor."],
  ['while actor == ann {}', /^type-error 'actor': Only a task has an `actor`/],
  ['try { task A } on E {}  goto E', /^type-error 'E': `E` is an event/],
  ['pool p  goto A  using p { task A }', /^type-error 'A': `A` stands in a `using` block/],
  ['goto A  try { if n > 1 { task A } } on E {}', /^type-error 'A': `A` stands in a `try` block/],
  ['try { task A } on E { goto A }', /^type-error 'A': `A` stands in a `try` block/],
  ['parallel { task A } and { goto A }', /^type-error 'A': `A` stands in a parallel branch/],
  ['task A  parallel { task B } and { goto A }', /^type-error 'A': `A` stands outside this parallel branch/],
  ['pool p: Van & Car  using p {}', /^type-error 'p': `p` holds `Van` and `Car`/],
  ['pool p: 2  using p, p {}', /^duplicate-name 'p': This `using` already borrows from `p`/],
  ['if n > 1 {} else {} else if n > 2 {}', /^syntax 'else': This `if` already has an `else`/],
])('%s is one error', async (steps, expected) => {
  const errors = await errorsIn(withSteps(steps));
  expect(errors).toEqual([typeof expected === 'string' ? expected : expect.stringMatching(expected)]);
});

test.each([
  'task A  pool p  using p { try { goto A } on E { goto A } }',
  'goto A  if n > 1 { task A }  goto B  repeat { task B }',
  'goto A  try { task B } on E { task A }',
  'parallel { task A  goto A } and {}',
  'end a  end a  task a',
])('%s has no error', async (steps) => expect(await errorsIn(withSteps(steps))).toEqual([]));

test.each([
  ['task A needs memo', 'Declare `data memo`'],
  ['task A by Boss', 'Declare `role Boss`'],
  ['using rooms { task A }', 'Declare `pool rooms: 1`'],
  ['using vans: 2 * Van { task A }', 'Declare `pool vans: 2 * Van`'],
  ['if late { task A }', 'Declare `data late: bool = any`'],
  ['subnet A calls Other', 'Declare the workflow `Other`'],
  ['task Assess  goto Asess', 'Change to `Assess`'],
  ['pool p: Van & Car  using p { task A }', 'Borrow `Car`'],
])('%s is mended by: %s', async (steps, title) => {
  expect(await errorsIn((await mended(withSteps(steps))).get(title)!)).toEqual([]);
});

test('a declaration that only routing uses is used, and a pool that nothing borrows from is not', async () => {
  const { problems } = await read(
    `data a  data b: bool = any  data c  workflow W with a { pool p, q  using p { if b {} } }`,
  );
  expect(problems.map(({ message }) => message)).toEqual([
    'The datum `c` is never used.',
    'The pool `q` is never used.',
  ]);
});

test('workflows and processes call each other, also through imports', async () => {
  const others = {
    'lib.wfn': `data doc  workflow Inner with doc { task T takes doc }
      process Middle { start i: doc  end o  subnet S calls Inner { in i: doc  out o } }`,
  };
  const calling = (clause: string) => `import "lib.wfn"  workflow W with doc { subnet S calls Middle ${clause} }`;
  expect((await reported(calling('needs doc'), others)).verdict).toBe('sound');
  expect((await reported(calling(''), others)).verdict).toBe('unsound');
});

test('a workflow is known by its content', async () => {
  expect((await readSource(inputOf(ORDER, {}, 'order.xml'))).problems).toEqual([]);
});

describe('limits', () => {
  const nested = (depth: number, inner: string) =>
    withSteps(`${'choose { task X% } or { '.repeat(depth)}${inner}${' }'.repeat(depth)}  goto A`).replace(
      /%/g,
      (_, at) => at,
    );

  test('the deepest blocks hold the deepest condition', async () => {
    const condition = `${'('.repeat(250)}n > 1${')'.repeat(250)}`;
    const input = inputOf(nested(MOST_BLOCKS, `task A when ${condition}`));
    const { problems } = await readSource({ ...input, limits: { ...input.limits, nesting: 250 } });
    expect(problems.filter(({ code }) => code !== 'unused-declaration')).toEqual([]);
  });

  test.each([MOST_BLOCKS + 1, 5000])('%i blocks within each other are one error', async (depth) => {
    expect(await errorsIn(withSteps(`${'if n > 1 { '.repeat(depth)}task A${' }'.repeat(depth)}  goto A`))).toEqual([
      expect.stringMatching(/^limit-exceeded '\{': Blocks are nested more than 64 deep/),
    ]);
  });

  test('a long chain of `else if` does not nest', async () => {
    const chain = Array.from({ length: 3000 }, (_, index) => `if n == ${index} { task T${index} }`).join(' else ');
    const net = await netOf(withSteps(chain));
    expect(structuredClone(net).transitions.filter(({ kind }) => kind === 'task')).toHaveLength(3000);
  });
});

describe('a draft', () => {
  const codesOf = async (steps: string) => {
    const { verdict, findings } = await reported(withSteps(steps));
    expect(verdict).toBe('invalid');
    return findings.map(({ code }) => code);
  };

  test.each([
    ['choose when n < 5 { task A } or when n > 5 {}\n  task B by', ['syntax', 'condition-gap']],
    ['if n > 5 { task A by Nobody }\n  task B requires n > 1', ['unknown-name', 'unmet-requirement']],
    ['task A needs doc\n  task B by', ['syntax', 'data-conflict']],
    ['while n > 5 { task A }\n  if', ['syntax', 'livelock']],
    ['task A by Nobody\n  task B needs nothing\n  if 1 {}', ['unknown-name', 'unknown-name', 'type-error']],
  ])('shows the errors that do not depend on its broken step: %j', async (steps, codes) => {
    expect(await codesOf(steps)).toEqual(codes);
  });

  test.each([
    'task A gives dok\n  task B needs doc',
    'task A give doc\n  task B needs doc',
    'task A\n  give doc\n  task B needs doc',
    'parallel { task A needs doc } and {\n    task B gives\n  }',
    'while n > 5 { task A writes m }',
    'goto Nowhere\n  task A',
    'goto B\n  task A\n  task B gives dok\n  task C needs doc',
    'try {\n    task A needs doc\n  } on {}',
    'choose when n > 5 { task A } or when m <= 5 { task B }',
    'choose { task A needs doc } or {\n    tas\n  }',
    'if n > 5 {\n    task A gives doc\n  task B needs doc',
    'task A needs doc\n  pool',
    'task A gives doc\n  task A\n  end done\n  task B',
  ])('invents no error: %j', async (steps) => expect(await codesOf(steps)).toHaveLength(1));

  test('has no run checked while its head is broken', async () => {
    const { findings } = await reported('data doc  workflow W with dok { task A needs doc }');
    expect(findings.map(({ code }) => code)).toEqual(['unknown-name']);
  });
});

test.each([
  ['every step', ORDER],
  [
    'a workflow beside a process',
    `${CLAIM}\nworkflow W with claim { subnet \`S 1\` "s" calls Claim by Clerk takes claim }`,
  ],
])('%s is written so that it reads the same', async (_, text) => {
  const { model } = await read(text);
  const written = writeWfn(model);
  expect(await formatWfn(written)).toBe(written);
  expect(written).toContain('workflow ');
  expect((await read(written)).model).toEqual(model);
});
