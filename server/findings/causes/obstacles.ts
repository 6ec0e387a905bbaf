import { writes } from '../../../language/net/access.js';
import { allOf, partsOf, type Expr } from '../../../language/net/expression.js';
import type { Case } from '../../../language/net/firing/case.js';
import type { Obstacle } from '../../../language/net/firing/obstacles.js';
import { graphOf } from '../../../language/net/graph.js';
import type { Transition } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import { isPool } from '../paths.js';
import { sayBags, sayCount, sayPlaceIn } from '../wording.js';
import { guardsOf, sayCondition, sayValuesOf } from './conditions.js';

/** What keeps a transition from firing, worded to follow its name. Findings and the preview's run both use it. */
export function sayObstacle(state: Case, transition: Transition, obstacle: Obstacle): string {
  const { net } = state;
  const where = 'place' in obstacle ? sayPlaceIn(net, obstacle.place) : '';
  switch (obstacle.kind) {
    case 'tokens': {
      const wanted = net.logic ? 'more tokens' : sayBags(transition.in[obstacle.arc].bags);
      return `needs ${wanted} ${isPool(net, obstacle.place) ? 'from' : 'in'} ${where}`;
    }
    case 'closed':
      return `needs ${where} to fill up`;
    case 'blocked':
      return `is held back while there is work in ${where}`;
    case 'capacity': {
      const { capacity = 0 } = graphOf(net).place(obstacle.place).place;
      return `finds no room in ${where}, which holds at most ${sayCount(capacity, 'token')}`;
    }
    case 'ensures': {
      const ensured = allOf(transition.ensures);

      const fixedIn = (part: Expr): string[] =>
        part.kind === 'datum' && (part.old || !writes(transition, part.name)) ? [part.name] : [];
      const fixed = partsOf(ensured).flatMap(fixedIn);
      return `cannot ensure ${printExpr(ensured)}${fixed.length > 0 ? ` when ${sayValuesOf({ state }, fixed)}` : ''}`;
    }
    case 'condition':
    case 'actor':
      return `needs ${sayCondition(guardsOf(transition, 'in'))}`;
    case 'already-fired':
      return 'has fired already';
    case 'out-of-range':
      return 'would write a value outside its range';
  }
}
