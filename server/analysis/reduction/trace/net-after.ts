import type { Net } from '../../../../language/net/net.js';
import { Budget, NO_LIMITS } from '../../budget.js';

/** A reduction that goes one step at a time. */
interface Stepper {
  next(): unknown;
  net(): Net;
}

/** Finds the net after any step by reducing again. Asking for one after another costs each step once. */
export function netsAfterSteps(
  written: Net,
  steps: number,
  remainder: Net,
  begin: (budget: Budget) => Stepper,
): (count: number) => Net {
  let again: { readonly stepper: Stepper; done: number } | undefined;
  return (count) => {
    if (count <= 0) return written;
    if (count >= steps) return remainder;
    if (!again || again.done > count) {
      // The work is known to end, and may be asked for long after its budget has run out.
      again = { stepper: begin(new Budget(NO_LIMITS)), done: 0 };
    }
    for (; again.done < count; again.done++) again.stepper.next();
    return again.stepper.net();
  };
}
