import Fraction from 'fraction.js';
import { distinctBy, lookUp } from '../../../../language/net/collections.js';
import { dataIn, partsOf, type Expr } from '../../../../language/net/expression.js';
import { isOfType, typesOf } from '../../../../language/net/firing/types.js';
import { expressionsOf, type Net } from '../../../../language/net/net.js';
import { exact, fraction, isExact } from '../../../../language/net/value.js';
import { intervalOfType } from '../products/intervals.js';

const MOST_SAMPLES = 32;
const MOST_CONSTANTS = 16;
const MOST_DIVISIONS = 10_000;

export const distinct = (values: readonly Fraction[]): Fraction[] => distinctBy(values, (value) => value.toFraction());

/** Values of a number that are worth trying, the likeliest first: small ones, its bounds, and those near constants. */
export function samplesOf(net: Net, datum: string): Fraction[] {
  const type = lookUp(typesOf(net), datum);
  const { low, high } = intervalOfType(type);
  const parts = net.transitions.flatMap(expressionsOf).flatMap(partsOf);
  const isOwn = (part: Expr): boolean =>
    part.kind === 'binary' && /[<>=]/.test(part.operator) && dataIn(part).join() === datum;
  const [own, all] = [parts.filter(isOwn).flatMap(partsOf), parts].map(constantsIn);
  const near = (at: Fraction): Fraction[] => [at, at.floor().add(1), at.ceil().sub(1)];
  const between = own.slice(1).map((at, index) => at.add(own[index]).div(2));
  const numbers = (...values: number[]): Fraction[] => values.map((value) => new Fraction(value));
  const candidates = [
    ...numbers(1, 0),
    ...[low, high].flatMap((end) => end?.at ?? []),
    ...own.flatMap(near),
    ...between,
    ...numbers(2, -1, 0.5, 3),
    ...all.flatMap((at) => largestDivisor(at, high?.at) ?? []),
    ...all.flatMap((at) =>
      Number.isFinite(at.valueOf()) ? near(new Fraction(BigInt(Math.round(Math.sqrt(at.abs().valueOf()))))) : [],
    ),
    ...all.flatMap(near),
    ...(low && high ? [low.at.add(1), high.at.sub(1), low.at.add(high.at).div(2).floor()] : []),
    ...numbers(-2, 10, 0.1, 100),
    ...all.flatMap((at) => near(at.neg())),
  ];
  return distinct(candidates.filter((value) => isOfType(exact(value), type))).slice(0, MOST_SAMPLES);
}

function constantsIn(parts: readonly Expr[]): Fraction[] {
  const constants = parts.flatMap((part): Fraction[] => {
    const number = part.kind === 'negate' ? part.operand : part;
    if (number.kind !== 'literal' || !isExact(number.value)) return [];
    return [fraction(number.value).mul(number === part ? 1 : -1)];
  });
  return distinct(constants).slice(0, MOST_CONSTANTS);
}

/** With this as one factor, a product of ints can hit the constant with the smallest other factor. */
function largestDivisor(constant: Fraction, most: Fraction | undefined): Fraction | undefined {
  if (constant.d !== 1n) return undefined;
  const divisors: bigint[] = [];
  for (let divisor = 2n; divisor <= MOST_DIVISIONS && divisor * divisor <= constant.n; divisor++) {
    if (constant.n % divisor === 0n) divisors.push(divisor, constant.n / divisor);
  }
  return divisors
    .map((divisor) => new Fraction(divisor))
    .filter((divisor) => !most || divisor.lte(most))
    .sort((a, b) => b.compare(a))
    .at(0);
}
