import { isDocumentFlag } from '../../../language/flow/workflow/model.js';
import { covers } from '../../../language/net/bag.js';
import { digraphOf } from '../../../language/net/digraph.js';
import { allOf, dataIn, namesActor, not, type Expr } from '../../../language/net/expression.js';
import type { Link } from '../../../language/net/graph.js';
import type { Arc, Net, Transition } from '../../../language/net/net.js';
import { printExpr } from '../../../language/net/notation.js';
import type { Assignment } from '../../../language/net/run.js';
import { sameData } from '../../../language/net/sharing.js';
import type { Budget } from '../../analysis/budget.js';
import type { Decide } from '../../analysis/outcome.js';
import { atArc } from '../cause.js';
import type { Finding } from '../finding.js';
import { valuesWhere } from '../probe.js';
import { sayTransition, sayValues } from '../wording.js';

/** Of a wider choice only the first branches are compared, since pairs grow with the square. */
const MOST_BRANCHES = 24;

interface Branch extends Link {
  readonly when: Expr;
}

/** Finds choices in which two conditions hold at once. It remembers each pair's answer while the pair is unchanged. */
export class Overlaps {
  private known = new WeakMap<Transition, WeakMap<Transition, readonly Assignment[] | null>>();
  private data?: Net['data'];

  constructor(private readonly decide: Decide) {}

  find(net: Net, budget: Budget): Finding[] {
    if (net.data !== this.data) [this.data, this.known] = [net.data, new WeakMap()];
    const graph = digraphOf(net);
    const findings: Finding[] = [];
    net.places.forEach(({ name }, node) => {
      if (graph.successors[node].length < 2) return;
      const takers = graph.successors[node].map((taker) => graph.transition(taker));
      const branches = takers.flatMap((transition) => branchFrom(net, name, transition) ?? []).slice(0, MOST_BRANCHES);
      const finding = this.firstOverlap(net, branches, budget);
      if (finding) findings.push(finding);
    });
    return findings;
  }

  private firstOverlap(net: Net, branches: readonly Branch[], budget: Budget): Finding | undefined {
    for (const [index, later] of branches.entries()) {
      for (const earlier of branches.slice(0, index)) {
        const values = this.overlap(net, earlier, later, budget);
        if (values) return warning(net, earlier, later, values);
      }
    }
    return undefined;
  }

  private overlap(net: Net, a: Branch, b: Branch, budget: Budget): readonly Assignment[] | null {
    const answers = this.known.get(a.transition) ?? new WeakMap<Transition, readonly Assignment[] | null>();
    this.known.set(a.transition, answers);
    let values = answers.get(b.transition);
    if (values !== undefined) return values;
    const mayOverlap = takeTheSame(a.transition, b.transition) && !sameData(not(a.when), b.when);
    values = (mayOverlap && valuesWhere(net, allOf([a.when, b.when]), this.decide, budget)) || null;
    // Throws if a limit cut the search short, so that its answer is not cached.
    budget.checkLimits();
    answers.set(b.transition, values);
    return values;
  }
}

/** Conditions on the actor differ by who takes the work, which is no overlap. */
function branchFrom(net: Net, place: string, transition: Transition): Branch | undefined {
  const arc = transition.in.find(({ when }) => when);
  if (arc?.place !== place || transition.unless.length > 0 || transition.approximation) return undefined;
  const when = allOf(transition.in.flatMap((input) => input.when ?? []));
  const isFlag = (name: string): boolean => isDocumentFlag(net, name);
  const isMadeUp =
    net.workflow !== undefined && (transition.origin?.element.noun === 'event' || dataIn(when).some(isFlag));
  return namesActor(when) || isMadeUp ? undefined : { transition, arc, when };
}

function takeTheSame(a: Transition, b: Transition): boolean {
  const compete = (x: Arc, y: Arc): boolean =>
    x.place === y.place && x.bags.some((one) => y.bags.some((other) => covers(one, other) || covers(other, one)));
  return a.in.length === b.in.length && a.in.every((x) => b.in.some((y) => compete(x, y)));
}

function warning(net: Net, earlier: Branch, later: Branch, values: readonly Assignment[]): Finding {
  const needs = ({ transition, when }: Branch): string =>
    `${net.workflow && transition.kind === 'silent' ? (transition === earlier.transition ? 'one branch' : 'another') : sayTransition(transition)} needs ${printExpr(when)}`;
  const example = values.length > 0 ? ` for ${sayValues(net, values)}` : '';
  return {
    code: 'overlapping-conditions',
    message: `Two ways are open${example}: ${needs(earlier)} and ${needs(later)}, so either may be taken.`,
    anchor: atArc('in', later, 'when'),
    related: [{ message: 'the other condition', anchor: atArc('in', earlier, 'when') }],
  };
}
