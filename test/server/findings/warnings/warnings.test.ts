import { describe, expect, test } from 'vitest';
import { reported } from '../../../support/check.js';
import { assertMarked } from '../../../support/marked.js';

function each(cases: Record<string, string>) {
  test.each(Object.entries(cases))('%s', async (_, text) => {
    const { findings } = await assertMarked(text);
    expect(findings.map(({ message }) => message)).toMatchSnapshot();
  });
}

describe('unset-data', () =>
  each({
    'read on a way that skips the write': `
      data n: int
      process P { start i  end o  place p
        task Count { in i  out p  writes n }  task Skip { in i  out p }
        task Use { in p  out o  reads n }
      //                              ^ unset-data
      }`,
    'never written': `
      data n: int
      process P { start i  end o  task Use { in i  out o  reads n } }
      //                                                        ^ unset-data`,
    'written in one of two branches that are joined': `
      data n: int
      process P { start i  end o  place a, b, c, d
        task Split { in i  out a, b }  task Count { in a  out c  writes n }  task Next { in c  out d }
        task Use { in d, b  out o  reads n }
      }`,
    'it comes with the case, or the caller writes it': `
      data given: int = any  data handed: int
      process A { start i  end o  place p  task W { in i  out p  writes handed }  subnet S calls B { in p  out o } }
      process B { start i  end o  task Use { in i  out o  reads given, handed } }`,
  }));

describe('unused-data', () =>
  each({
    'written and never read': `
      data n: int
      process P { start i  end o  task Count { in i  out o  writes n  ensures n > 0 } }
      //                                                           ^ unused-data`,
    'a comment silences it': `
      data n: int
      process P { start i  end o
        task Count { in i  out o  writes n } // wfn-ignore unused-data
      }`,
    'handed on as a token, or tested by its own step': `
      data form  data ok: bool
      process P { start i  end yes: form, no: form
        task Fill { in i  writes form, ok  out yes: form when ok, no: form when not ok }
      }`,
  }));

describe('overlapping-conditions', () =>
  each({
    'both bounds include the value between them': `
      data x: int = any
      process P { start i  end o
        task Low { in i when x <= 10  out o }
        task High { in i when x >= 10  out o }
      //                      ^^^^^^^ overlapping-conditions
      }`,
    'they meet only outside the type': `
      data x: int = any
      process P { start i  end o
        task Low { in i when x < 11  out o }  task High { in i when x > 10  out o }
      }`,
  }));

const parallel = (left: string, right: string, mark = '') => `
  data n: int = 0  data flag: bool = any
  process P { start i  end o  place a, b, c, d
    task Split { in i  out a, b  reads flag }
    task Left { in a  out c  writes n ${left} }${mark}
    task Right { in b  out d  ${right} }
    task Join { in c, d  out o  reads n }
  }`;
const MARK = `\n  //${' '.repeat(32)}^ data-race`;

describe('data-race', () =>
  each({
    'a write beside a read': parallel('', 'reads n', MARK),
    'an inhibitor orders them': parallel('', 'reads n  unless a'),
    'alternatives do not race': `
      data n: int = 0
      process P { start i  end o  task Write { in i  out o  writes n }  task Read { in i  out o  reads n } }`,
    'nor do branches of which a value allows only one': `
      data n: int = 0  data flag: bool = any
      process P { start i  end o  place a, b
        task Split { in i  out a when flag, b when not flag }
        task Write { in a  out o  writes n }  task Read { in b  out o  reads n }
      }`,
  }));

test('two parallel writes race', async () => {
  const { findings } = await reported(parallel('', 'writes n'));
  expect(findings.map(({ code }) => code)).toEqual(['data-race']);
  expect(findings[0].message).toMatch(/both write n/);
  expect(findings[0].trace).toEqual([{ transition: 'Split' }]);
});
