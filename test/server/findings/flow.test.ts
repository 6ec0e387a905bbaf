import { describe, expect, it } from 'vitest';
import { checked } from '../../support/check.js';
import { explained } from './explained.js';

describe('deadlock', () => {
  it('names the choice in one branch, and leaves the other branches out of the run', async () => {
    const text = `
      process P { start i  end o  place a, b, x, y, c, d
        silent Split { in i  out a, b }
        task Other { in b  out d }
        task Accept { in a  out x }
        task Reject { in a  out y }
        task Archive { in x, y  out c }
//           ^^^^^^^ deadlock
        silent Join { in c, d  out o } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Archive waits for ever, so the case never finishes: it needs 'y' as well as 'x', but Accept is chosen instead of Reject.
        at a: Accept takes the work from 'a'
        at a: Reject is the way to Archive
        at y: Archive needs 'y' as well as 'x'
        run: Split, Accept
        fix: Make the join at Archive a merge: either way leads to 'x' ✓
      "
    `);
  });

  it('blames an inhibitor that waits for a join behind it', async () => {
    const text = `
      process P { start i  end o  place a, b, c
        silent Split { in i  out a, b }
        task Pack { in a  unless b  out c }
//           ^^^^ deadlock
        silent Join { in b, c  out o } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Pack and Join wait for each other, so the case never finishes: Pack is held back while there is work in 'b', and Join needs 'c' as well as 'b'.
        at b: Pack is held back while there is work in 'b'
        at b: Split puts work in 'b'
        at c: Join needs 'c' as well as 'b'
        run: Split
        fix: Remove the inhibitor, so that Pack no longer waits for 'b' to be empty ✓
      "
    `);
  });

  it('names the arc that leads back into one branch', async () => {
    const text = `
      process P { start i  end o  place a, b, c, d
        silent Split { in i  out a, b }
        task Work { in a  out c }
        silent Join { in b, c  out d }
//             ^^^^ deadlock
        task Redo { in d  out a }
        task Close { in d  out o } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Join waits for ever, so the case never finishes: it needs 'b' as well as 'c', but it has run before, and 'b' is not filled again.
        at a: Redo leads back to 'a'
        at b: Join needs 'b' as well as 'c'
        run: Split, Work, Join, Redo, Work
        fix: Let Redo take from 'c' instead of 'd' ✓
        fix: Add an arc from Redo to 'b' ✓
        fix: Let Redo lead to 'o' instead of 'a' ✓ (unsafe)
      "
    `);
  });

  it('says what a step cannot ensure', async () => {
    const text = `
      data stock: int 0..9 = any
      process P { start i  end o
        task Take { in i  out o  writes stock  ensures stock < old(stock) } }
//           ^^^^ deadlock`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Take waits for ever, so the case never finishes: it cannot ensure stock < old(stock) when stock = 0.
        at ensures stock < old(stock): Take ensures stock < old(stock)
        run: none
        fix: Change ensures stock < old(stock) to stock <= old(stock) in Take ✓
      "
    `);
  });
});

describe('livelock', () => {
  it('takes no branch of the loop for its way out, whichever value opens that branch', async () => {
    const text = `
      data ok: bool = false  data size: int 1..3 = 1
      process P { start i  end o  place todo, sized, large
        silent Begin { in i  out todo }
        task Measure { in todo  out sized  writes size }
        task Large { in sized when size == 3  out large }
        task Split { in large  out todo }
        task Small { in sized when size < 3  out todo }
        silent Done { in todo when ok  out o } }
//                                 ^^ livelock`;
    expect(await explained(text)).toContain('the way out, Done, needs ok, but ok = false');
  });

  it('names what stops the way out when it has all its tokens', async () => {
    const text = `
      process P { start i  end o  place a, b, side, ready
        silent Begin { in i  out a, side }
        task Forth { in a  out b }
        task Back { in b  out a }
        task Prepare { in side  out ready }
        task Done { in b, ready  out o  unless b } }`;
    const { findings } = await checked(text);
    expect(findings[0].message).toContain('the way out, Done, is held back while there is work in `b`');
  });

  it('blames a write that keeps the exit closed', async () => {
    const text = `
      data ok: bool
      process P { start i  end o  place todo, checked
        silent Begin { in i  out todo }
        task Work { in todo  out checked  writes ok = false }
        silent Again { in checked when not ok  out todo }
        silent Done { in checked when ok  out o } }
//                                    ^^ livelock`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      A case can go round Work and Again for ever and never finish: the way out, Done, needs ok, which the loop never brings about.
        at not ok: Again needs not ok
        at ok = false: Work writes ok
        at Work: Work is part of the loop
        at Again: Again is part of the loop
        run: Begin
        fix: Let Work write any value to ok ✓ (unsafe)
        fix: Drop the condition ok from Done ✓ (unsafe)
      "
    `);
  });

  it('blames an inhibitor on the way out', async () => {
    const text = `
      process P { start i  end o  place p, q
        task Open { in i  out p }
        task Write { in p  out q }
        task Revise { in q  out p }
        task Close { in q  unless q  out o } }
//           ^^^^^ livelock`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      A case can go round Write and Revise for ever and never finish: the way out, Close, is held back while there is work in 'q'.
        at q: Close is held back while there is work in 'q'
        at q: Write puts work in 'q'
        at Write: Write is part of the loop
        at Revise: Revise is part of the loop
        run: Open
        fix: Remove the inhibitor, so that Close no longer waits for 'q' to be empty ✓
      "
    `);
  });
});

describe('leftover-tokens', () => {
  it('joins three branches that each end the case', async () => {
    const text = `
      process P { start i  end o  place a, b, c
        silent Split { in i  out a, b, c }
        task Ship { in a  out o }
        task Bill { in b  out o }
//                            ^ leftover-tokens
        task Thank { in c  out o } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      The parallel branches that Split starts are merged in 'o' without being joined, so the case ends twice: once from Ship and once from Bill.
        at Split: Split starts branches in parallel
        at a: Split starts a branch in 'a'
        at b: Split starts a branch in 'b'
        at o: Ship also leads to 'o'
        run: Split, Ship, Bill
        fix: Make the merge in 'o' a join that waits for the branches of Split ✓
      "
    `);
  });

  it('reports a way round the join', async () => {
    const text = `
      process P { start i  end o  place a, note
        task Open { in i  out a, note }
        task Finish { in a, note  out o }
        task Cancel { in a  out o } }
//                              ^ leftover-tokens`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      A case can end in 'o' with work left behind in 'note': Open starts parallel branches, and Cancel goes on without waiting for the others, so Finish never collects it.
        at Open: Open starts branches in parallel
        at a: Open starts a branch in 'a'
        at note: Open starts a branch in 'note'
        at a: Cancel takes the work from 'a'
        at a: Finish needs 'a' as well as 'note'
        at Cancel: The slip may be here: should Cancel take from 'note' too?
        run: Open, Cancel
        fix: Add an arc from 'note' to Cancel ✓
        fix: Let Cancel take from 'i' instead of 'a' ✓
      "
    `);
  });

  it('names the conditions that both hold', async () => {
    const text = `
      data size: int
      process P { start i  end o  place a, b
        task Weigh { in i  writes size  out a when size <= 5  out b when size >= 5 }
        task Post { in a  out o }
        task Truck { in b  out o } }
//                             ^ leftover-tokens`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      The parallel branches that Weigh starts are merged in 'o' without being joined, so the case ends twice: once from Post and once from Truck.
        at Weigh: Weigh starts branches in parallel
        at size <= 5: Weigh goes this way when size <= 5
        at size >= 5: Weigh goes this way when size >= 5
        at o: Post also leads to 'o'
        run: Weigh, Post, Truck
        fix: Change size >= 5 to size > 5 in Weigh ✓
        fix: Change size <= 5 to size < 5 in Weigh ✓
      "
    `);
  });
});

describe('unbounded', () => {
  it('stands on the arc that leaves the loop, not on the places after it', async () => {
    const text = `
      process P { start i  end o  place p, q, letters, posted
        task Open { in i  out p }
        task Remind { in p  out q  out letters }
//                                     ^^^^^^^ unbounded
        task Wait { in q  out p }
        task Post { in letters  out posted }
        task Close { in p, posted  out o } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Work piles up in 'letters' without limit: Remind and Wait can run again and again, and each time Remind adds 1 token.
        at p: Wait leads back to 'p'
        run: Open, Remind, Wait
      "
    `);
  });
});

describe('several mistakes', () => {
  it('reports wrong roles in sequence at once', async () => {
    const text = `
      role Clerk  role Manager
      process P { start i  end o  place p, q
        task Open { in i  out p: Clerk }
        task Check { in p: Manager  out q: Manager }
//                         ^^^^^^^ resource-conflict
        task Close { in q: Clerk  out o } }
//                         ^^^^^ resource-conflict`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Check asks for Manager, but Clerk holds the work, so the case stops there: Open delivers Clerk to 'p'.
        at Clerk: Open gives Clerk to 'p'
        run: Open
        fix: Let Check take Clerk from 'p'
        fix: Let Open give Manager to 'p'
      Close asks for Clerk, but Manager holds the work, so the case stops there: Check delivers Manager to 'q'. (The run shown stops at another error first.)
        at Manager: Check gives Manager to 'q'
        at Manager: The run stops at this other error
        run: Open
        fix: Let Close take Manager from 'q'
        fix: Let Check give Clerk to 'q'
      "
    `);
  });

  it('gives each of two gaps a run of its own', async () => {
    const text = `
      data amount: int = any
      process P { start i  end o  place p
        task Low { in i when amount < 10  out p }
//                           ^^^^^^^^^^^ condition-gap
        task High { in i when amount > 10  out p }
        task Pay { in p when amount < 20  out o }
//                           ^^^^^^^^^^^ condition-gap
        task Ask { in p when amount > 20  out o } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Nothing handles amount = 10: Low needs amount < 10 and High needs amount > 10, so the case stops in 'i'.
        at amount > 10: High needs amount > 10
        run: none
        fix: Change amount < 10 to amount <= 10 in Low
        fix: Change amount > 10 to amount >= 10 in High
      Nothing handles amount = 20: Pay needs amount < 20 and Ask needs amount > 20, so the case stops in 'p'.
        at amount > 20: Ask needs amount > 20
        at amount > 10: High needs amount > 10
        run: High
        fix: Change amount < 20 to amount <= 20 in Pay
        fix: Change amount > 20 to amount >= 20 in Ask
      "
    `);
  });

  it('finds a run round the first mistake to the second', async () => {
    const text = `
      data order
      process P { start i  end o  place p, q, r, x, y
        task Buy { in i  out p }
        task Book { in p: order  out r }
//                        ^^^^^ data-conflict
        task Rent { in i  out q }
        task Sign { in q  out r }
        task Left { in r  out x }
        task Right { in r  out y }
        task Close { in x, y  out o } }
//           ^^^^^ deadlock`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Book needs order, but Buy delivers 1 token to 'p', so the case stops there.
        at p: Buy gives 1 token to 'p'
        run: Buy
        fix: Let Buy give order to 'p'
        fix: Let Book take 1 token from 'p'
      Close waits for ever, so the case never finishes: it needs 'y' as well as 'x', but Left is chosen instead of Right.
        at r: Left takes the work from 'r'
        at r: Right is the way to Close
        at y: Close needs 'y' as well as 'x'
        run: Rent, Sign, Left
        fix: Make the join at Close a merge: either way leads to 'x'
      "
    `);
  });
});

describe('fixes for not-a-workflow-net', () => {
  it('add the forgotten arc', async () => {
    const text = `
      process P { start i  end o  place p
        task Open { in i }
//           ^^^^ not-a-workflow-net
        task Close { in p  out o } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Nothing follows Open, and nothing leads into 'p', so the way from the start to an end is broken. An arc between them seems to be missing.
        at p: Nothing leads into 'p'
        at Open: The slip may be here: should Open lead to 'p'?
        fix: Add an arc from Open to 'p' ✓
      "
    `);
  });

  it('redirect an arc that goes past a place', async () => {
    const text = `
      data order
      process P { start i  end o  place p, q
//                                      ^ not-a-workflow-net
        task Open { in i  out q: order }
        task Work { in p: order  out q }
        task Close { in q  out o } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Nothing leads into 'p', so Work would wait there for ever.
        at p: order: 'p' leads to Work
        at q: order: The slip may be here: should Open lead to 'p' instead of 'q'?
        fix: Let Open lead to 'p' instead of 'q' ✓
      "
    `);
  });

  it('lead a loop back to the place after the start', async () => {
    const text = `
      process P { start i  end o  place p, q
        task Open { in i  out p }
        task Work { in p  out q }
        task Redo { in q  out i }
//                            ^ not-a-workflow-net
        task Close { in q  out o } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Redo leads back into the start, 'i', so a case would begin twice. Loop back to a place after it.
        at i: The slip may be here: should Redo lead to 'p' instead of 'i'?
        fix: Let Redo lead to 'p' instead of 'i' ✓
        fix: Let Redo lead to 'o' instead of 'i' ✓ (unsafe)
      "
    `);
  });
});
