import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatWfn, Unformattable } from '../../../../language/formats/wfn/format.js';
import { writeWfn } from '../../../../language/formats/wfn/write.js';
import { anyNets } from '../../../support/nets.js';
import { forAllAsync, randoms } from '../../../support/property.js';
import { CASES, commentsOf, ORDER, scrambled, tokensOf } from './support.js';

test.each(CASES)('$name is already formatted', async ({ text }) => expect(await formatWfn(text)).toBe(text));

test('formatting is idempotent, and keeps every token and comment', async () => {
  const texts = fc.oneof(
    fc.constantFrom(...CASES.map(({ text }) => text)),
    fc.constant(ORDER),
    anyNets(8).map((net) => writeWfn({ nets: [net] })),
  );
  await forAllAsync(fc.tuple(texts, randoms), 120, async ([clean, random]) => {
    const text = scrambled(clean, random);
    const formatted = await formatWfn(text);
    expect(await formatWfn(formatted)).toBe(formatted);
    expect(tokensOf(formatted)).toEqual(tokensOf(text));
    expect(commentsOf(formatted)).toEqual(commentsOf(text));
  });
});

test('the style', async () => {
  const text = `

role  R{a,b}data x:int - 1 .. 5=-1
// About P.
logic
process P{start i:2*R&x end o // The end.


      place p sync ( 1 , 2 ),
 q
task   T
{in i when not(x>- 1)
 and actor ( T )==a out o
      // Last.
}
silent S{in p out q}silent E {
}}data y`;
  expect(await formatWfn(text)).toBe(`role R { a, b }
data x: int -1..5 = -1

// About P.
logic process P {
  start i: 2 * R & x
  end o // The end.

  place p sync(1, 2),
    q
  task T {
    in  i when not (x > -1)
      and actor(T) == a
    out o
    // Last.
  }
  silent S { in p  out q }
  silent E {}
}

data y
`);
});

test('the style of a workflow', async () => {
  const text = `workflow W with a,b{task A by R
needs a
if(x){task B  end e}
else if x{
task C}
// Otherwise.
else{
}
repeat{task D}
until x}`;
  expect(await formatWfn(text)).toBe(`workflow W with a, b {
  task A by R
    needs a
  if (x) { task B  end e } else if x {
    task C
  }
  // Otherwise.
  else {}
  repeat { task D } until x
}
`);
  expect(await formatWfn(ORDER)).toBe(ORDER);
});

test('a byte-order mark and line ends stay', async () => {
  expect(await formatWfn('\ufeff data a\r\ndata b data c')).toBe('\ufeffdata a\r\ndata b\r\ndata c\r\n');
  expect([await formatWfn(' \n'), await formatWfn(' // a')]).toEqual(['', '// a\n']);
});

test('text with a syntax error is refused', async () => {
  await expect(formatWfn('process P {')).rejects.toBeInstanceOf(Unformattable);
});
