import { describe, expect, it } from 'vitest';
import { explained } from './explained.js';

describe('resource-conflict', () => {
  it('prefers to change the giver where the taker agrees with its `by`', async () => {
    const text = `
      role Clerk  role Manager  data claim
      process P { start i: claim  end o  place p
        task Open { in i: claim  out p: Manager & claim }
        task Check by Clerk { in p: Clerk & claim  out o } }
//                                  ^^^^^ resource-conflict`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Check asks for Clerk, but Manager holds claim, so the case stops there: Open delivers Manager & claim to 'p'.
        at Manager: Open gives Manager & claim to 'p'
        run: Open
        fix: Let Open give Clerk & claim to 'p' ✓
        fix: Let Check take Manager & claim from 'p' and be performed by Manager ✓ (unsafe)
      "
    `);
  });

  it('is pinned to `by` where the arcs agree with each other', async () => {
    const text = `
      role Clerk  role Manager
      process P { start i  end o  place p
        task Open { in i  out p: Clerk }
        task Check by Manager { in p: Clerk  out o } }
//                    ^^^^^^^ resource-conflict`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Check is performed by Manager, but the work in 'p' is handed to Clerk, so it falls to a role that was never given it.
        at Clerk: Check takes Clerk
        at Clerk: Open gives Clerk to 'p'
        run: Open
        fix: Hand the work in 'p' to Manager ✓
        fix: Let Clerk perform Check ✓ (unsafe)
      "
    `);
  });

  it('is found on a way that no case needs, with a run to the place', async () => {
    const text = `
      role Clerk  role Manager
      process P { start i  end o  place p
        task Open { in i  out p: Clerk }
        task Accept { in p: Clerk  out o }
        task Refuse { in p: Manager  out o } }
//                          ^^^^^^^ resource-conflict`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Refuse asks for Manager, but Clerk holds the work, so Refuse can never run: Open delivers Clerk to 'p'.
        at Clerk: Open gives Clerk to 'p'
        at Clerk: Accept takes Clerk from 'p'
        run: Open
        fix: Let Refuse take Clerk from 'p' ✓
      "
    `);
  });

  it('names the step that keeps a borrowed resource', async () => {
    const text = `
      resource Printer
      process P { start i  end o  pool printers: Printer  place p, q
        task Print { in i  in printers: Printer  out p: Printer }
//                                      ^^^^^^^ resource-conflict
        task Collect { in p: Printer  out q }
        task Send { in q  out o } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Print takes Printer from the pool 'printers', and nothing gives it back, so the case cannot finish properly: 'printers' is left with nothing instead of Printer.
        at Collect: Collect is the last to hold it, and does not give it back
        at Printer: 'printers' holds Printer at first
        at Collect: The slip may be here: should Collect give back to 'printers'?
        run: Print, Collect
        fix: Let Collect return Printer to 'printers' ✓
        fix: Let Send return Printer to 'printers' ✓
        fix: Let Print return Printer to 'printers' ✓
      "
    `);
  });

  it('reports a pool that gets back something else', async () => {
    const text = `
      resource Van  resource Bike
      process P { start i  end o  pool vans: Van  place p
        task Load { in i  in vans: Van  out p }
//                                 ^^^ resource-conflict
        task Unload { in p  out o  out vans: Bike } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Load takes Van from the pool 'vans', and Unload gives back Bike, so the case cannot finish properly: 'vans' is left with Bike instead of Van.
        at Bike: Unload gives Bike to 'vans'
        at Van: 'vans' holds Van at first
        run: Load, Unload
        fix: Let Unload give Van to 'vans' ✓
      "
    `);
  });

  it('is found on the way out of a loop', async () => {
    const text = `
      role Clerk  role Manager
      process P { start i  end o  place p
        task Open { in i  out p: Clerk }
        task Edit { in p: Clerk  out p: Clerk }
        task Close { in p: Manager  out o } }
//                         ^^^^^^^ resource-conflict`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Close asks for Manager, but Clerk holds the work, so Close can never run: Open delivers Clerk to 'p'.
        at Clerk: Open gives Clerk to 'p'
        at Clerk: Edit takes Clerk from 'p'
        at Clerk: Edit gives Clerk to 'p'
        run: Open
        fix: Let Close take Clerk from 'p' ✓
        fix: Let Edit give Manager to 'p' ✓
      "
    `);
  });
});

describe('data-conflict', () => {
  it('reports a datum that nothing takes', async () => {
    const text = `
      data order  data invoice
      process P { start i  end o  place p
        task Sell { in i  out p: order & invoice }
        task Ship { in p: order  out o } }
//                        ^^^^^ data-conflict`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      invoice is left behind in 'p', so the case cannot finish properly: Sell delivers order & invoice to 'p', and Ship takes only order.
        at invoice: Sell gives order & invoice to 'p'
        run: Sell, Ship
        fix: Let Ship take order & invoice from 'p' ✓
        fix: Let Sell give order to 'p' ✓
      "
    `);
  });

  it('reports a datum that is lacking on one way only', async () => {
    const text = `
      data order  data invoice
      process P { start i  end o  place p
        task Sell { in i  out p: order & invoice }
        task Lend { in i  out p: order }
        task Ship { in p: order & invoice  out o } }
//                                ^^^^^^^ data-conflict`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Ship needs invoice, but Lend delivers only order to 'p', so the case stops there.
        at order: Lend gives order to 'p'
        at invoice: Sell gives order & invoice to 'p'
        run: Lend
        fix: Let Lend give order & invoice to 'p' ✓
      "
    `);
  });

  it('stands on the giving arc where the place is an end', async () => {
    const text = `
      data order  data invoice
      process P { start i  end o: invoice
        task Sell { in i  out o: order } }
//                               ^^^^^ data-conflict`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      A case must end with invoice in 'o', but Sell delivers order to 'o', so the case cannot finish properly.
        at invoice: 'o' must hold invoice at the end
        run: Sell
        fix: Let Sell give invoice to 'o' ✓
        fix: Let 'o' hold order ✓
      "
    `);
  });
});

describe('count-mismatch', () => {
  it('reports a number that is too high for what is given', async () => {
    const text = `
      data copy
      process P { start i  end o  place p
        task Copy { in i  out p: 2 * copy }
        task File { in p: 3 * copy  out o } }
//                        ^^^^^^^^ count-mismatch`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      File needs 3 * copy, but Copy delivers only 2 * copy to 'p', so the case stops there.
        at 2 * copy: Copy gives 2 * copy to 'p'
        run: Copy
        fix: Let File take 2 * copy from 'p' ✓
        fix: Let Copy give 3 * copy to 'p' ✓
      "
    `);
  });

  it('blames the arc that doubles the work, not the end that is reached twice', async () => {
    const text = `
      process P { start i  end o  place p, q
        task Open { in i  out p: 2 }
        task Work { in p  out q }
//                     ^ count-mismatch
        task Close { in q  out o } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Open delivers 2 tokens to 'p', but Work takes only 1 token, so Work and what follows it run more than once for one case.
        at 2: Open gives 2 tokens to 'p'
        run: Open, Work, Close, Work, Close
        fix: Let Work take 2 tokens from 'p' ✓
        fix: Let Open give 1 token to 'p' ✓
      "
    `);
  });

  it('reports a bag that is larger than the capacity and than what is taken', async () => {
    const text = `
      data form
      process P { start i  end o  place tray capacity 1
        task Fill { in i  out tray: 2 * form }
        task Sign { in tray: form  out o } }
//                           ^^^^ count-mismatch`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Fill gives 2 * form, but 'tray' has no room for that and Sign takes only form, so the case stops before Fill.
        at 2 * form: Fill gives 2 * form to 'tray'
        at capacity 1: 'tray' holds at most 1 token
        run: none
        fix: Let Fill give form to 'tray' ✓
      "
    `);
  });

  it('looks back to where the work was multiplied', async () => {
    const text = `
      process P { start i  end o  place todo, done
        task Ask { in i  out todo: 3 }
        task Review { in todo  out done }
        task Decide { in done: 2  out o } }
//                             ^ count-mismatch`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Review delivers 3 tokens in all to 'done', but Decide takes only 2 tokens, so the case is left with 1 token too many and cannot finish properly.
        at done: Review gives 1 token to 'done'
        at 3: Ask gives 3 tokens to 'todo'
        at todo: Review takes 1 token from 'todo'
        run: Ask, Review, Review, Decide, Review
        fix: Let Decide take 3 tokens from 'done' ✓
        fix: Let Ask give 2 tokens to 'todo' ✓
      "
    `);
  });

  it('reports a pool that gets back less than was taken', async () => {
    const text = `
      resource Van
      process P { start i  end o  pool vans: 2 * Van  place p
        task Load { in i  in vans: 2 * Van  out p }
//                                 ^^^^^^^ count-mismatch
        task Unload { in p  out o  out vans: Van } }`;
    expect(await explained(text)).toMatchInlineSnapshot(`
      "
      Load takes 2 * Van from the pool 'vans', and Unload gives back Van, so the case cannot finish properly: 'vans' is left with Van instead of 2 * Van.
        at Van: Unload gives Van to 'vans'
        at 2 * Van: 'vans' holds 2 * Van at first
        run: Load, Unload
        fix: Let Unload give 2 * Van to 'vans' ✓
        fix: Let Load take Van from 'vans' ✓
      "
    `);
  });
});
