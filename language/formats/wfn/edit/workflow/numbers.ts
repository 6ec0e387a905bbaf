// Edits for a comparison whose datum and number do not fit each other.
import type * as ast from '../../../../generated/ast.js';
import { OPPOSITE } from '../../../../net/expression.js';
import type { Datum } from '../../../../net/net.js';
import { printName } from '../../../../net/notation.js';
import { stepsIn } from '../../../../steps.js';
import { enclosing } from '../../../../tree.js';
import type { TextFix } from '../../../source.js';
import type { Binary } from '../../model/precedence.js';
import { binariesIn, change, conditionsAt, isCounter, namesIn, testsOf, treeOf } from './conditions.js';
import type { Site } from './site.js';

/** In the points of `flow/workflow/slips`. */
const COSTS = { backed: 0.5, wrongDigit: 1.5, wrongName: 2 };

/** Of a numeric datum with a number. */
interface Comparison {
  readonly term: Binary;
  readonly condition: ast.Expression;
  readonly datum: Datum;
  readonly number: number;
}

const numericData = ({ net }: Site): Datum[] =>
  net.data.filter(({ type }) => type?.kind === 'int' || type?.kind === 'real');

function comparisonsIn(site: Site, conditions: readonly ast.Expression[]): Comparison[] {
  return conditions
    .flatMap((condition) => binariesIn(treeOf(condition)).map((term) => ({ term, condition })))
    .flatMap(({ term, condition }) => {
      const [left, right] = [term.left, term.right].map((side) => site.textOf(side.span()));
      const datum = numericData(site).find(({ name }) => printName(name) === left);
      return datum && term.operator in OPPOSITE && !Number.isNaN(Number(right))
        ? { term, condition, datum, number: Number(right) }
        : [];
    });
}

function rangeOf({ type }: Datum): [number, number] {
  const range = type?.kind === 'int' ? type.range : undefined;
  return range ? [Number(range.min.exact), Number(range.max.exact)] : [-Infinity, Infinity];
}

function canBe(datum: Datum, number: number): boolean {
  const [min, max] = rangeOf(datum);
  return min <= number && number <= max && (datum.type?.kind === 'real' || Number.isInteger(number));
}

/** A number that its datum cannot reach loses or gains a digit, and a counter that may not begin runs to its end. */
export function numberFixes(site: Site): TextFix[] {
  return comparisonsIn(site, conditionsAt(site)).flatMap(({ term, datum, number }) => {
    const [min, max] = rangeOf(datum);
    if (term.operator === '<' && number === min && isCounter(site, datum.name))
      return { ...change(site, term, '<', `${max}`), cost: COSTS.backed };
    if (canBe(datum, number)) return [];
    const changed = (to: number): TextFix => ({
      ...change(site, term, term.operator, `${to}`),
      cost: COSTS.wrongDigit,
    });
    if (canBe(datum, number / 10)) return changed(number / 10);
    // Nothing tells which digit was lost.
    return canBe(datum, number * 10) ? { ...changed(number * 10), isUncertain: true } : [];
  });
}

/** Lets a test for one value of a counter that overruns ask for the end of its range. */
export function lastCountFixes(site: Site): TextFix[] {
  const overrun = enclosing(site.nodes[0], 'Write');
  const countsDown = overrun?.value?.operators[0] === '-';
  return comparisonsIn(site, stepsIn(site.process).flatMap(testsOf)).flatMap(({ term, datum, number }) => {
    const end = rangeOf(datum)[countsDown ? 0 : 1];
    const isForOneValue = term.operator === '==' || term.operator === '!=';
    return datum.name === overrun?.datum.$refText && isForOneValue && number !== end
      ? change(site, term, term.operator, `${end}`)
      : [];
  });
}

/**
 * Compares another datum with the number, where the text shows that it was meant: another test compares the two, or the
 * number is the end of a counter that overruns, or it cannot be a value of this datum and the other is never tested.
 */
export function comparedDatumFixes(site: Site): TextFix[] {
  const tests = stepsIn(site.process).flatMap(testsOf);
  const all = comparisonsIn(site, tests);
  const tested = tests.flatMap(namesIn);
  const overrun = enclosing(site.nodes[0], 'Write')?.datum.$refText;
  const timesCompared = (datum: Datum, number: number): number =>
    all.filter((it) => it.datum === datum && it.number === number).length;
  return (overrun === undefined ? comparisonsIn(site, conditionsAt(site)) : all).flatMap(
    ({ term, condition, datum, number }) => {
      if (timesCompared(datum, number) > 1) return [];
      const isMeant = (other: Datum): boolean => {
        if (overrun !== undefined) return other.name === overrun && rangeOf(other).includes(number);
        const isUntested = !tested.includes(other.name);
        return (number !== 0 && timesCompared(other, number) > 0) || (isUntested && !canBe(datum, number));
      };
      return numericData(site)
        .filter((other) => !namesIn(condition).includes(other.name) && canBe(other, number) && isMeant(other))
        .map((other) => {
          const [old, text] = [datum.name, other.name].map(printName);
          return {
            title: `Change ${old} to ${text} in \`${site.textOf(term.span())}\``,
            edits: [{ ...term.left.span(), text }],
            cost: timesCompared(other, number) > 0 ? COSTS.backed : COSTS.wrongName,
          };
        });
    },
  );
}
