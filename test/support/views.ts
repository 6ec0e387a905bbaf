import type { Model } from '../../language/net/net.js';
import { Budget } from '../../server/analysis/budget.js';
import { show, type ViewName } from '../../server/views/index.js';

/** What a view prints, as one text. */
export async function viewed(view: ViewName, model: Model, options: Partial<Parameters<typeof show>[2]> = {}) {
  const { output, status, notes = [] } = await show(view, model, { format: 'text', budget: new Budget(), ...options });
  return { text: [...output].join(''), status, notes };
}
