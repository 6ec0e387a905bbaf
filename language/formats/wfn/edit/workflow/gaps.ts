// Edits that close a gap between the bounds of two branches.
import { OPPOSITE } from '../../../../net/expression.js';
import { printName } from '../../../../net/notation.js';
import { stepsIn } from '../../../../steps.js';
import { contractsIn } from '../../../../tree.js';
import type { TextFix } from '../../../source.js';
import type { Binary } from '../../model/precedence.js';
import { boundsIn, change, isCounter, isRounder, meetsAnother, testsOf } from './conditions.js';
import type { Site } from './site.js';

/** In the points of `flow/workflow/slips`. Where no typing slip explains a gap, a forgotten branch is likelier. */
const COSTS = { backed: 0.5, typingSlip: 1.5, wholeRange: 3.2 };

/** A bound with the texts of its sides. */
interface Bound {
  readonly term: Binary;
  readonly left: string;
  readonly operator: string;
  readonly right: string;
}

/** Moves a bound of one branch of a `choose` to where that of another begins, the shortest move first. */
export function gapFixes(site: Site): TextFix[] {
  const choice = site.step;
  if (choice?.$type !== 'Choose') return [];
  const boundOf = (term: Binary): Bound => ({
    term,
    left: site.textOf(term.left.span()),
    operator: term.operator,
    right: site.textOf(term.right.span()),
  });
  const branches = testsOf(choice).map((condition) => boundsIn(condition).map(boundOf));
  const own = branches.flat();
  const elsewhere = stepsIn(site.process)
    .filter((step) => step !== choice)
    .flatMap((step) => [
      ...testsOf(step),
      ...(step.$type === 'Transition' ? contractsIn(step, 'requires').map(({ condition }) => condition) : []),
    ])
    .flatMap(boundsIn)
    .map(boundOf);
  const terms = own.map(({ term }) => term);
  const moves = own
    // A bound that already meets another is not at the gap.
    .filter(({ term }) => !meetsAnother(site, term, terms))
    .flatMap((bound) =>
      branches
        .flatMap((branch) => (branch.includes(bound) ? [] : branch))
        .flatMap((other) => {
          const distance = gapBetween(bound, other);
          return distance === undefined ? [] : { bound, other, distance };
        }),
    )
    .sort((a, b) => a.distance - b.distance);
  return moves
    .filter((move) => move === moves.find(({ bound }) => bound === move.bound))
    .slice(0, 2)
    .map(({ bound, other }) => ({
      ...change(site, bound.term, OPPOSITE[other.operator], other.right),
      cost: costOfMove(site, bound, other, own, elsewhere),
    }));
}

/** How far apart two bounds are that face each other and leave values between them. */
function gapBetween(bound: Bound, other: Bound): number | undefined {
  const operator = OPPOSITE[other.operator];
  if (bound.left !== other.left || operator[0] !== bound.operator[0]) return undefined;
  if (bound.right === other.right) return operator.length > bound.operator.length ? 0 : undefined;
  const distance = (Number(other.right) - Number(bound.right)) * (operator[0] === '<' ? 1 : -1);
  return distance > 0 ? distance : undefined;
}

/** Whether its own value goes with the lower values, as with `<=` and `>`. */
const joinsLower = ({ operator }: Bound): boolean => operator === '<=' || operator === '>';

/**
 * The other bound is more likely right if another step has it too, if it is written as the author's other bounds are, if
 * it is the round one of two neighbouring numbers, or if it has as many digits as the other bounds of its datum.
 */
function costOfMove(
  site: Site,
  bound: Bound,
  other: Bound,
  own: readonly Bound[],
  elsewhere: readonly Bound[],
): number {
  const isTestedElsewhere = (it: Bound): boolean =>
    elsewhere.some((each) => each.left === it.left && each.right === it.right && joinsLower(each) === joinsLower(it));
  const backedIf = (isBacked: boolean): number =>
    (isTestedElsewhere(bound) === isTestedElsewhere(other) ? isBacked : isTestedElsewhere(other))
      ? COSTS.backed
      : COSTS.typingSlip;
  const rest = [...own, ...elsewhere].filter(
    ({ left, right }) => left !== bound.left || (right !== bound.right && right !== other.right),
  );
  const ofDatum = rest.filter(({ left }) => left === bound.left);
  if (bound.right === other.right) {
    const habit = habitOf(ofDatum) || habitOf(rest.filter((it) => !isIdiom(site, it)));
    return backedIf(joinsLower(other) === habit >= 0);
  }
  const [low, high] = [bound, other].map(({ right }) => Math.abs(Number(right))).sort((a, b) => a - b);
  if (high - low === 1) return backedIf(isRounder(other.right, bound.right));
  if (Math.floor(high / 10) === low && joinsLower(bound) === joinsLower(other))
    return backedIf(ofDatum.length > 0 && ofDatum.every(({ right }) => right.length === other.right.length));
  return isTestedElsewhere(other) && !isTestedElsewhere(bound) ? COSTS.backed : COSTS.wholeRange;
}

/** Above 0 where most are written with `<=` and `>`, and below where most are with `<` and `>=`. */
function habitOf(bounds: readonly Bound[]): number {
  return bounds.reduce((sum, bound) => sum + (joinsLower(bound) ? 1 : -1), 0);
}

/** Everybody writes `n > 0`, and `tries < 3` of a counter, so these show no habit. */
function isIdiom(site: Site, { left, right }: Bound): boolean {
  return right === '0' || site.net.data.some(({ name }) => printName(name) === left && isCounter(site, name));
}
