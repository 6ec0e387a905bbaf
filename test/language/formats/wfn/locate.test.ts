import { describe, expect, test } from 'vitest';
import type { Anchor } from '../../../../language/net/anchor.js';
import { read } from './support.js';

const TEXT = `import "lib.wfn"
role Member  data plan  data n: int
process P {
  start i: 2 * Member & plan capacity 5  end o  place p
  subnet T calls Q by Member {
    in i: Member & plan | 3 when n > far  out o  clears p
    writes n = 1  requires true  requires n < 2
  }
}
logic process Q { place s sync(1, 2) }`;

const arc = { kind: 'arc', transition: 'T', arc: 'in', place: 'i' } as const;

test.each<[Anchor, string]>([
  [{ kind: 'process' }, 'P'],
  [{ kind: 'declaration', name: 'plan' }, 'plan'],
  [{ kind: 'declaration', name: 'far' }, 'far'],
  [{ kind: 'place', place: 'i' }, 'i'],
  [{ kind: 'place', place: 'i', part: 'bag' }, '2 * Member & plan'],
  [{ kind: 'place', place: 'i', part: 'bag', token: 'Member' }, '2 * Member'],
  [{ kind: 'place', place: 'i', part: 'capacity' }, 'capacity 5'],
  [{ kind: 'place', place: 'o', part: 'bag' }, 'o'],
  [{ kind: 'transition', transition: 'T' }, 'T'],
  [{ kind: 'transition', transition: 'T', part: 'by' }, 'Member'],
  [{ kind: 'transition', transition: 'T', part: 'calls' }, 'Q'],
  [arc, 'i: Member & plan | 3 when n > far'],
  [{ ...arc, part: 'bag' }, 'Member & plan | 3'],
  [{ ...arc, part: 'bag', token: 'Member' }, 'Member'],
  [{ ...arc, part: 'bag', token: '' }, '3'],
  [{ ...arc, part: 'when' }, 'n > far'],
  [{ ...arc, arc: 'out', place: 'o', part: 'when' }, 'o'],
  [{ ...arc, place: 'nowhere' }, 'T'],
  [{ kind: 'clears', transition: 'T', place: 'p' }, 'p'],
  [{ kind: 'writes', transition: 'T', datum: 'n' }, 'n = 1'],
  [{ kind: 'writes', transition: 'T', datum: 'far' }, 'Q'],
  [{ kind: 'reads', transition: 'T', datum: 'far' }, 'far'],
  [{ kind: 'requires', transition: 'T', index: 1 }, 'requires n < 2'],
  [{ kind: 'transition', transition: 'nowhere' }, 'P'],
])('%j is %s', async (anchor, expected) => {
  const { start, end } = (await read(TEXT, { 'lib.wfn': 'data far: int' })).locate('P', anchor);
  expect(TEXT.slice(start, end)).toBe(expected);
});

test('a synchronizer is its sync', async () => {
  const { start, end } = (await read(TEXT)).locate('Q', { kind: 'place', place: 's', part: 'sync' });
  expect(TEXT.slice(start, end)).toBe('sync(1, 2)');
});

describe('wfn-ignore', () => {
  const text = `data a // wfn-ignore unused-data, data-race because of the audit
data b
// wfn-ignore unused-data
// More on it.
data c
data d // not wfn-ignore unused-data
process P {
  /* wfn-ignore unused-data */
  task T {
    writes e
  }
  task U {
    // wfn-ignore unused-data
    writes f
    writes g
  }
}
// wfn-ignore unused-data deadlock
process Q {
  task V { writes h }
}`;
  const silenced = async (code) => {
    const { ignores } = await read(text);
    const spans = [...text.matchAll(/(?<=data |writes )[a-h]\b/g)];
    return spans.filter(({ index }) => ignores!(code, { start: index, end: index + 1 })).join('');
  };

  test('covers its line, or what follows it', async () => expect(await silenced('unused-data')).toBe('acefh'));
  test('covers only the warnings that it names', async () => {
    expect([await silenced('data-race'), await silenced('deadlock')]).toEqual(['a', '']);
  });
});
