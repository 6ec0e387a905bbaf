import { describe, expect, it } from 'vitest';
import { explained } from './explained.js';

describe('condition-gap', () => {
  it('names an enum value that no way takes', async () => {
    const text = `
      data kind: enum { small, large, bulky } = any
      process P { start i  end o
        task Post { in i when kind == small  out o }
//                            ^^^^^^^^^^^^^ condition-gap
        task Truck { in i when kind == large  out o } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Nothing handles kind = bulky: Post needs kind == small and Truck needs kind == large, so the case stops in 'i'.
        at kind == large: Truck needs kind == large
        run: none
        fix: Add a task Otherwise that takes from 'i' when kind == bulky, and ends the case ✓
        fix: Change kind == small to kind != large in Post ✓ (unsafe)
        fix: Change kind == large to kind != small in Truck ✓ (unsafe)
      "
    `);
  });

  it('is found among conditional outputs', async () => {
    const text = `
      data score: int
      process P { start i  end o  place good, bad
        task Rate { in i  writes score  out good when score > 5  out bad when score < 5 }
//                                                    ^^^^^^^^^ condition-gap
        task Hire { in good  out o }
        task Decline { in bad  out o } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Nothing handles score = 5: Rate passes the work on only when score > 5 or score < 5, so the case stops there.
        at score < 5: Rate goes this way when score < 5
        run: Rate
        fix: Change score < 5 to score <= 5 in Rate ✓
        fix: Change score > 5 to score >= 5 in Rate ✓
      "
    `);
  });

  it('is not taken for a missing actor, and its preferred fix keeps the second pair of eyes', async () => {
    const text = `
      role Clerk { ann, bob }  data amount: int
      process P { start i  end o  place p
        task Assess by Clerk { in i  out p  writes amount }
        task Pay by Clerk { in p when amount > 500 and actor != actor(Assess)  out o }
//                                    ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ condition-gap
        silent Waive { in p when amount < 500  out o } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Nothing handles amount = 500: Pay needs amount > 500 and actor != actor(Assess), and Waive needs amount < 500, so the case stops in 'p'.
        at amount < 500: Waive needs amount < 500
        at amount: Assess writes amount
        run: Assess
        fix: Change amount > 500 and actor != actor(Assess) to amount >= 500 and actor != actor(Assess) in Pay ✓
        fix: Change amount < 500 to amount <= 500 in Waive ✓
      "
    `);
  });
});

describe('no-actor', () => {
  it('prefers another role to dropping the rule', async () => {
    const text = `
      role Clerk { ann }  role Auditor { ann, cy }
      process P { start i  end o  place p
        task Draft by Auditor { in i  out p }
        task Approve by Clerk { in p when actor != actor(Draft)  out o } }
//                                        ^^^^^^^^^^^^^^^^^^^^^ no-actor`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      No member of Clerk may perform Approve, so the case stops there: it needs actor != actor(Draft); ann performed Draft; Clerk has only ann.
        at Draft: ann performed Draft
        at Clerk: Clerk has only ann
        run: Draft
        fix: Add a member clerk2 to Clerk ✓
        fix: Let Auditor perform Approve ✓ (unsafe)
        fix: Drop the condition actor != actor(Draft) from Approve ✓ (unsafe)
      "
    `);
  });

  it('is found where another way is always open', async () => {
    const text = `
      role Clerk { ann }
      process P { start i  end o  place p
        task Draft by Clerk { in i  out p }
        task Approve by Clerk { in p when actor != actor(Draft)  out o }
//                                        ^^^^^^^^^^^^^^^^^^^^^ no-actor
        task Withdraw { in p  out o } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      No member of Clerk may perform Approve, so it never runs: it needs actor != actor(Draft); Draft is performed by Clerk; Clerk has only ann.
        at Draft: Draft is performed by Clerk
        at Clerk: Clerk has only ann
        run: Draft
        fix: Add a member clerk2 to Clerk ✓
        fix: Drop the condition actor != actor(Draft) from Approve ✓ (unsafe)
      "
    `);
  });
});

describe('unmet-requirement', () => {
  it('ends its run just before the step, without the parallel branch', async () => {
    const text = `
      data age: int 0..120
      process P { start i  end o  place a, b, c, d, e
        silent Split { in i  out a, b }
        task Ask { in a  out c  writes age }
        task Greet { in b  out d }
        task Sell { in c  out e  requires age >= 18 }
//                               ^^^^^^^^^^^^^^^^^^ unmet-requirement
        silent Join { in d, e  out o } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Sell requires age >= 18, but nothing before it makes sure of that: a case can get there with age = 17 from Ask.
        at age: Ask writes age
        run: Split, Ask
        fix: Let Ask ensure age >= 18 ✓
      "
    `);
  });
});

describe('out-of-range', () => {
  it('offers to correct the bound of a counter', async () => {
    const text = `
      data tries: int 0..2 = 0
      process P { start i  end o  place p
        task Open { in i  out p }
        task Retry { in p when tries <= 2  out p  writes tries = tries + 1 }
//                                                       ^^^^^^^^^^^^^^^^^ out-of-range
        task Close { in p  out o } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Retry can take tries out of its range 0..2: with tries = 2, tries + 1 is 3.
        at tries: tries has the range 0..2
        at tries <= 2: Retry needs tries <= 2
        at tries = tries + 1: Retry writes tries
        run: Open, Retry, Retry
        fix: Change tries <= 2 to tries < 2 in Retry ✓
        fix: Let Retry write any tries in its range ✓ (unsafe)
      "
    `);
  });
});

describe('dead-task', () => {
  it('names the condition that never sends work', async () => {
    const text = `
      data rush: bool = false
      process P { start i  end o  place fast, slow, sent
        task Sort { in i  out fast when rush  out slow when not rush }
        task Courier { in fast  out sent }
//           ^^^^^^^ dead-task
        task Track { in sent  out o }
        task Post { in slow  out o } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Courier can never run, nor can Track: work comes to 'fast' only when rush, but nothing writes rush in this process, so rush = false throughout.
        at rush: Sort goes this way when rush
        at Sort: Sort comes before it, and does not write rush
        at Sort: The slip may be here: should Sort write rush?
        fix: Let Sort write rush ✓
        fix: Delete Courier and Track, which can never run ✓ (unsafe)
      "
    `);
  });
});
