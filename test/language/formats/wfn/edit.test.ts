import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyTextEdits } from '../../../../language/formats/source.js';
import { writeWfn } from '../../../../language/formats/wfn/write.js';
import { bagOf, ONE_TOKEN, PLAIN } from '../../../../language/net/bag.js';
import { applyEdits, type NetEdit } from '../../../../language/net/edit.js';
import { binary, datum, literal, not, partsOf } from '../../../../language/net/expression.js';
import {
  ARC_KINDS,
  expressionsOf,
  makeArc,
  makePlace,
  makeTransition,
  type Net,
} from '../../../../language/net/net.js';
import { exact } from '../../../../language/net/value.js';
import { anyNets } from '../../../support/nets.js';
import { forAllAsync, randoms } from '../../../support/property.js';
import type { Random } from '../../../support/random.js';
import { CLAIM, commentsOf, netOf, read, scrambled } from './support.js';

async function edited(text: string, edits: NetEdit[]): Promise<string> {
  const source = await read(text);
  const changes = source.textEdits!(source.model.nets[0].id, edits);
  changes.forEach(({ start }, index) => expect(start).toBeGreaterThanOrEqual(changes[index - 1]?.end ?? 0));
  return applyTextEdits(text, changes);
}

/** Edits that leave the text valid, close together so that they meet. */
function editsOf(net: Net, random: Random, fresh: string): NetEdit[] {
  const bag = () =>
    bagOf(
      [PLAIN, 'n', 'Extra'].filter(() => random.chance(0.5)).map((token) => ({ token, count: random.between(1, 2) })),
    );
  const bags = () =>
    [bag(), ...(random.chance(0.2) ? [bag()] : [])].map((items) => (items.length > 0 ? items : ONE_TOKEN));
  const comparison = () => binary(random.pick(['<', '>='] as const), datum('n'), literal(exact(random.between(-1, 1))));
  const condition = () =>
    random.pick([
      comparison(),
      not(binary('or', comparison(), comparison())),
      binary('and', comparison(), comparison()),
    ]);
  const maybe = () => (random.chance(0.3) ? undefined : condition());
  const target = random.pick(net.transitions.slice(0, 2));
  const { name: transition } = target;
  const arc = random.pick(ARC_KINDS);
  const free = random.pick(net.places.filter(({ name }) => target[arc].every(({ place }) => place !== name)))?.name;
  const place = random.pick(target[arc])?.place;
  const clause = random.pick(['requires', 'ensures'] as const);
  const any = random.pick(net.places);
  const isNamed = net.transitions
    .flatMap(expressionsOf)
    .flatMap(partsOf)
    .some((part) => part.kind === 'actor' && part.of === transition);
  const unlinked = net.transitions.flatMap((t) =>
    ARC_KINDS.filter((kind) => t[kind].some((it) => it.place === any.name)).map(
      (kind) => ({ kind: 'remove-arc', transition: t.name, arc: kind, place: any.name }) as const,
    ),
  );
  const isCleared = net.transitions.some(({ clears }) => clears.includes(any.name));
  const options: (NetEdit | NetEdit[] | false | '' | undefined)[] = [
    free && { kind: 'add-arc', transition, arc, place: free, bags: bags(), when: maybe() },
    free && { kind: 'add-arc', transition, arc, place: free, bags: arc === 'unless' ? [] : [ONE_TOKEN] },
    place && { kind: 'remove-arc', transition, arc, place },
    place && free && { kind: 'redirect-arc', transition, arc, place, to: free },
    place && { kind: 'set-bags', transition, arc, place, bags: arc === 'unless' && random.chance(0.5) ? [] : bags() },
    place && { kind: 'set-condition', transition, arc, place, when: maybe() },
    target.kind !== 'silent' && { kind: 'set-performer', transition, by: 'Extra' },
    { kind: 'set-write', transition, write: { datum: 'n', value: random.chance(0.5) ? literal(exact(2)) : undefined } },
    { kind: 'remove-write', transition, datum: random.pick(target.writes)?.datum ?? 'n' },
    { kind: 'set-contract', transition, clause, index: random.between(0, target[clause].length), condition: maybe() },
    any.kind !== 'place' && any.capacity === undefined && { kind: 'set-place-bag', place: any.name, bag: bags()[0] },
    { kind: 'set-capacity', place: any.name, capacity: random.between(50, 60) },
    { kind: 'add-place', added: makePlace(`p${fresh}`, random.pick(['place', 'end', 'pool'] as const)) },
    net.places.length > 1 && !isCleared && [...unlinked, { kind: 'remove-place', place: any.name }],
    net.transitions.length > 1 && !isNamed && { kind: 'remove-transition', transition },
    {
      kind: 'add-transition',
      after: transition,
      added: makeTransition(`t${fresh}`, {
        in: [makeArc(any.name, bags()[0], maybe())],
        requires: [1, 2, 3].slice(random.between(0, 3)).map(condition),
      }),
    },
  ];
  return [random.pick(options.filter(Boolean)) as NetEdit | NetEdit[]].flat();
}

test('the edited text is the edited net, with every comment', async () => {
  await forAllAsync(fc.tuple(anyNets(4), randoms), 200, async ([generated, random]) => {
    const clean = `role Extra\ndata n: int\n${writeWfn({ nets: [generated] })}`;
    const text = random.chance(0.3) ? clean : scrambled(clean, random);
    const net = await netOf(text);
    const edits: NetEdit[] = [];
    for (let count = random.between(1, 7); count > 0; count--)
      edits.push(...editsOf(applyEdits(net, edits), random, `_${count}`));
    const after = await edited(text, edits);
    expect(await netOf(after), after).toEqual(applyEdits(net, edits));
    expect(commentsOf(after)).toEqual(commentsOf(text));
    if (text.includes('\r')) expect(after).not.toMatch(/[^\r]\n|\r[^\n]/);
  });
});

const claim = { token: 'claim', count: 1 };
const arc = (transition: string, kind: 'in' | 'out', place: string) => ({ transition, arc: kind, place });
const atMost = (operator: '<' | '<=') => binary(operator, datum('amount'), literal(exact(500)));

test.each<[NetEdit, string, string]>([
  [
    { kind: 'set-bags', ...arc('Pay', 'in', 'approved'), bags: [[{ token: 'Clerk', count: 1 }]] },
    'in approved: claim',
    'in approved: Clerk',
  ],
  [{ kind: 'set-bags', ...arc('Pay', 'in', 'approved'), bags: [ONE_TOKEN] }, 'in approved: claim', 'in approved'],
  [{ kind: 'set-condition', ...arc('Waive', 'in', 'assessed'), when: atMost('<') }, 'amount <= 500', 'amount < 500'],
  [{ kind: 'set-condition', ...arc('Waive', 'in', 'assessed') }, ' when amount <= 500', ''],
  [{ kind: 'remove-arc', ...arc('Assess', 'out', 'assessed') }, '    out assessed: Clerk & claim\n', ''],
  [
    { kind: 'add-arc', ...arc('Assess', 'in', 'approved'), bags: [[claim]] },
    '\n    out assessed',
    '\n    in  approved: claim\n    out assessed',
  ],
  [
    { kind: 'add-arc', ...arc('Pay', 'out', 'approved'), bags: [ONE_TOKEN] },
    'settled: claim }',
    'settled: claim  out approved }',
  ],
  [{ kind: 'set-performer', transition: 'Pay', by: 'Clerk' }, 'task Pay', 'task Pay by Clerk'],
  [{ kind: 'add-place', added: makePlace('on hold') }, 'assessed, approved', 'assessed, approved, `on hold`'],
  [{ kind: 'remove-transition', transition: 'Pay' }, '  task Pay { in approved: claim  out settled: claim }\n', ''],
  [{ kind: 'add-transition', after: 'Waive', added: makeTransition('New') }, '  task Pay', '  task New {}\n  task Pay'],
])('%j changes no more than it must', async (edit, from, to) => {
  const expected = CLAIM.replace(from, to);
  expect(await edited(CLAIM, [edit])).toBe(expected);
  const tabbed = (text: string) =>
    text.replace(/^ +/gm, (indent) => '\t'.repeat(indent.length / 2)).replaceAll('\n', '\r\n');
  expect(await edited(tabbed(CLAIM), [edit])).toBe(tabbed(expected));
});

test('a bound is changed inside its own parentheses', async () => {
  const text = CLAIM.replace('amount <= 500', '( amount<=500 /* limit */ )');
  const edit: NetEdit = { kind: 'set-condition', ...arc('Waive', 'in', 'assessed'), when: atMost('<') };
  expect(await edited(text, [edit])).toBe(text.replace('<=', '<'));
});

test('a synchronizer is added or changed', async () => {
  const edits = ['a', 'b'].map((place) => ({ kind: 'set-sync', place, sync: { waitsFor: 2, lets: 3 } }) as const);
  expect(await edited('logic process P { place a, b sync(1,1) }', edits)).toBe(
    'logic process P { place a sync(2, 3), b sync(2, 3) }',
  );
});
