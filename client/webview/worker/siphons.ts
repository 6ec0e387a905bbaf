import type { Net } from '../../../language/net/net.js';
import { minimalSiphons, type Siphons } from '../../../server/analysis/siphons/siphons.js';
import { previewBudget } from './budget.js';

export function siphonsOf(net: Net, most: number): Siphons {
  return minimalSiphons(net, previewBudget(), most);
}
