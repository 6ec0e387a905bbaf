import { ONE_TOKEN, sameBag } from '../../../language/net/bag.js';
import { digraphOf } from '../../../language/net/digraph.js';
import type { Arc, Net, Place, Transition } from '../../../language/net/net.js';
import type { Budget } from '../budget.js';
import { markCalmRows } from './calm.js';
import { flowOrder } from './order.js';
import { RULE_1, RULE_1_BRANCH } from './rules/rule-1.js';
import { RULE_2, RULE_2_BRANCH } from './rules/rule-2.js';
import { RULE_3 } from './rules/rule-3.js';
import { RULE_4_1, RULE_4_2 } from './rules/rule-4.js';
import { RULE_5_1, RULE_5_2 } from './rules/rule-5.js';
import { RULE_6_1, RULE_6_2 } from './rules/rule-6.js';
import type { Apply, Rule, Touched } from './rules/rule.js';
import { Row, SparseMatrix } from './sparse.js';

/** In the paper's order. The first that fits is applied, and then they are tried from the top. */
export const RULES: readonly Rule[] = [
  RULE_3,
  RULE_6_1,
  RULE_6_2,
  RULE_2,
  RULE_4_1,
  RULE_4_2,
  RULE_5_1,
  RULE_5_2,
  RULE_1,
  RULE_1_BRANCH,
  RULE_2_BRANCH,
];

export type LogicStep = Omit<Rule, 'start'> & Touched;

/** Reduces a logic net step by step. The same net always takes the same steps. */
export class Reducer {
  readonly matrix: SparseMatrix;
  private readonly rules: readonly (Rule & { readonly apply: Apply })[] = [];

  constructor(net: Net, budget: Budget, rules = RULES) {
    const matrix = (this.matrix = new SparseMatrix(net));
    const { rows, columns } = matrix;
    const order = flowOrder(net);
    if (order.length < digraphOf(net).size || !isPlainLogic(net, matrix)) return;
    const nodes = order.map((node) => (node < rows.length ? rows[node] : columns[node - rows.length]));
    markCalmRows(nodes, budget);
    // From the start on, so that a long chain is not carried along by each step.
    for (const node of nodes) if (node instanceof Row) matrix.touch(node);
    matrix.settle();
    this.rules = rules.map((rule) => ({ ...rule, apply: rule.start(matrix, budget) }));
  }

  /** Whether the net is one that the rules are meant for. */
  get applies(): boolean {
    return this.rules.length > 0;
  }

  next(): LogicStep | undefined {
    for (const { rule, variant, title, apply } of this.rules) {
      const touched = apply();
      if (!touched) continue;
      this.matrix.settle();
      return { rule, variant, title, places: touched.places, transitions: touched.transitions };
    }
    return undefined;
  }
}

/** Whether the matrix says all about the net's tokens. No rule is applied to any other net. */
function isPlainLogic(net: Net, { rows }: SparseMatrix): boolean {
  const isPlainArc = ({ bags, when }: Arc): boolean => !when && bags.length === 1 && sameBag(bags[0], ONE_TOKEN);
  const isPlainSide = (arcs: readonly Arc[]): boolean => arcs.length > 0 && arcs.every(isPlainArc);
  const isPlainTransition = (transition: Transition): boolean =>
    transition.unless.length + transition.clears.length === 0 &&
    isPlainSide(transition.in) &&
    isPlainSide(transition.out);
  const isPlainPlace = ({ kind, bag, capacity }: Place): boolean =>
    capacity === undefined && (kind === 'place' || (kind !== 'pool' && sameBag(bag, ONE_TOKEN)));
  const isWired = ({ place, before, after }: Row): boolean =>
    (before.size === 0) === (place.kind === 'start') && (after.size === 0) === (place.kind === 'end');
  return (
    net.logic === true &&
    net.transitions.every(isPlainTransition) &&
    net.places.every(isPlainPlace) &&
    rows.every(isWired)
  );
}
