import { Budget } from '../../../server/analysis/budget.js';

/** Less than the checker has: somebody is looking at an empty page meanwhile. */
export function previewBudget(seconds = 10): Budget {
  return new Budget({ seconds, megabytes: 256 });
}
